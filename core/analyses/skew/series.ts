// From observations and a spec to the series that the skew estimators see.
import { typical } from "../../datasets/clock.ts";
import type { Observations } from "../../datasets/observations.ts";
import { refuse } from "../../base/errors.ts";
import { extent } from "../../numerics/math/statistics.ts";
import { formatNumber } from "../../base/text.ts";
import type { Walls } from "../../models/skew/process.ts";
import { typedShape, toLevel, toPosition, type TypedShape } from "./shape.ts";
import type { SkewSpec } from "./definition.ts";

/** The likelihood takes a step to meet the threshold or a wall but not both, so they are kept this many strides apart. */
export const WALL_CLEARANCE: number = 3;
const FEWEST_STRIDES: number = 9;
const MOST_LEVELS: number = 4000;

export interface SkewSeries extends Walls {
  readonly values: Float64Array;
  /** The values on the scale Z of a typed volatility, and otherwise the values themselves. */
  readonly positions: Float64Array;
  readonly shape?: TypedShape;
  readonly steps: Float64Array;
  /** Of the positions: the volatility, as given or from their squared moves, and the size of a typical step. */
  readonly sigma: number;
  readonly stride: number;
  /** The lattice that the values lie on, or 0 when it is too fine to matter. */
  readonly tick: number;
}

/** The smallest move, if nearly every move is a multiple of it and it is over a hundredth of a typical one. */
function tickOf(values: Float64Array): number {
  const moves = values.subarray(1, 20_001).map((value, i) => Math.abs(value - values[i]));
  const stride = Math.sqrt(moves.reduce((total, move) => total + move * move, 0) / moves.length);
  const [smallest] = extent(moves.filter((move) => move > 1e-6 * stride));
  const tick = Number(smallest.toPrecision(6));
  const onLattice = moves.filter((move) => Math.abs(move / tick - Math.round(move / tick)) < 0.01);
  return tick > stride / 100 && onLattice.length > 0.99 * moves.length ? tick : 0;
}

function checkLevels(
  { lower = -Infinity, upper = Infinity, threshold, data }: SkewSpec,
  least: number,
  greatest: number,
): void {
  const span = `${formatNumber(least)} to ${formatNumber(greatest)}`;
  const units = data.log ? " With logarithms on, give the logarithm of the level." : "";
  if (lower > least || upper < greatest) {
    const [field, wall] = lower > least ? ["lower", lower] : ["upper", upper];
    refuse(
      field,
      `The series runs from ${span}, beyond the ${field} wall at ${formatNumber(wall)}. Move it, leave it out, or choose another date range.${units}`,
      "outside-walls",
    );
  }
  if (threshold !== undefined && !(threshold > least && threshold < greatest))
    refuse(
      "threshold",
      `The series never crosses the threshold ${formatNumber(threshold)}. Choose one from ${span}, or leave it out.${units}`,
    );
}

function quadraticVolatility(positions: Float64Array, steps: Float64Array): number {
  let total = 0;
  for (let i = 0; i < steps.length; i++) total += (positions[i + 1] - positions[i]) ** 2 / steps[i];
  return Math.sqrt(total / steps.length);
}

export function skewSeriesOf(observations: Observations, spec: SkewSpec): SkewSeries {
  const {
    values,
    clock: { steps },
  } = observations;
  const [least, greatest] = extent(values);
  checkLevels(spec, least, greatest);
  if (spec.volatility === "two-sided" && (spec.sigma ?? spec.diffusion) !== undefined)
    refuse(
      "volatility",
      "A volatility on each side is estimated, so it cannot also be given or typed. Remove one or the other.",
    );
  const { lower = spec.walls ? least : -Infinity, upper = spec.walls ? greatest : Infinity } = spec;
  const range = [spec.lower ?? least, spec.upper ?? greatest];
  const shape = typedShape(spec, observations, range);
  const positions = shape ? values.map((value) => toPosition(shape, value)) : values;
  const isKnown = shape ? shape.factor === undefined : spec.sigma !== undefined;
  const sigma = !isKnown ? quadraticVolatility(positions, steps) : shape ? 1 : (spec.sigma ?? NaN);
  const stride = sigma * Math.sqrt(typical(steps));
  const strides = (toPosition(shape, greatest) - toPosition(shape, least)) / stride;
  if (strides < FEWEST_STRIDES) {
    const message = `The series spans only ${formatNumber(strides, 2)} typical steps, and it takes ${FEWEST_STRIDES} to tell a threshold from the ends of its range. Use more frequent or more observations${isKnown ? ", or check the volatility" : ""}.`;
    refuse(!isKnown ? "data.column" : shape ? "diffusion" : "sigma", message, "steps-too-coarse");
  }
  return { values, positions, shape, steps, lower, upper, sigma, stride, tick: tickOf(values) };
}

export function firstSteps(series: SkewSeries, count: number): SkewSeries {
  const [values, positions] = [series.values, series.positions].map((all) => all.subarray(0, count + 1));
  return { ...series, values, positions, steps: series.steps.subarray(0, count) };
}

export function wallPositions({ shape, lower, upper }: SkewSeries): Walls {
  return { lower: toPosition(shape, lower), upper: toPosition(shape, upper) };
}

/** The place midway between two ticks that is nearest to a position. */
export function betweenTicks({ shape, tick, values }: SkewSeries, position: number): number {
  if (tick === 0) return position;
  return toPosition(shape, values[0] + (Math.floor((toLevel(shape, position) - values[0]) / tick) + 0.5) * tick);
}

/** Positions half a stride apart, clear of the walls and a stride inside the extremes of `positions`. */
export function searchLevels(
  series: SkewSeries,
  positions: Float64Array = series.positions,
  walls: Walls = wallPositions(series),
): Float64Array {
  const { stride } = series;
  const [least, greatest] = extent(positions);
  const first = Math.max(least + stride, walls.lower + WALL_CLEARANCE * stride);
  const last = Math.min(greatest - stride, walls.upper - WALL_CLEARANCE * stride);
  const spacing = Math.max(stride / 2, (last - first) / MOST_LEVELS);
  const count = Math.max(0, Math.floor((last - first) / spacing) + 1);
  return Float64Array.from(new Set(Array.from({ length: count }, (_, i) => betweenTicks(series, first + i * spacing))));
}

export function crossings(values: Float64Array, level: number): number {
  let count = 0;
  for (let i = 1; i < values.length; i++) count += Number(values[i] >= level !== values[i - 1] >= level);
  return count;
}
