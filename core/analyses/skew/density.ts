// The log density of one step of a skew process, as a formula. With Y = (Z − γ)/σ± and φ normal of variance dt, it is
// [φ(y₁ − y₀) + β·sign(y₁)·φ(|y₀| + |y₁|)] / σ(z₁). Near a wall, the second term gives way to the image in that wall.
import { formula } from "../../numerics/formula/build.ts";
import { named, type Expression } from "../../numerics/formula/expression.ts";
import { ColumnFormula, type Columns } from "../../numerics/kernel/column-formula.ts";
import { LOG_SQRT_TWO_PI } from "../../numerics/math/normal.ts";
import { sum } from "../../numerics/math/statistics.ts";
import { wallPositions, type SkewSeries } from "./series.ts";
import { shapeAt } from "./shape.ts";

/** The scalars of the formula, in order. The drift is push − kappa·offset, with a push for each side. */
const INPUTS = ["bias", "below", "above", "pushBelow", "pushAbove", "kappa"] as const;
export type DensityInputs = Readonly<Record<(typeof INPUTS)[number], number>>;

export interface Features {
  readonly twoSided: boolean;
  /** A drift of the model's, or the one that a typed volatility gives Z. */
  readonly drifts: boolean;
}

/** Stopping an exponent here keeps the exponential on its fast path. */
const LEAST_EXPONENT: number = -100;
/** `side` is 1 or −1 for a step that ends above or below the threshold, times this if a wall is what it may have met. */
const AT_WALL: number = 2;

/** Steps are pooled by their side and by √(−touch), in cells this fine. That moves the log-likelihood by about 1e-8 a step. */
const CELLS_PER_UNIT: number = 400;
const CELLS_PER_SIDE: number = CELLS_PER_UNIT * Math.sqrt(-LEAST_EXPONENT) + 1;

/**
 * Sums over steps, in units of √dt at the volatility of the series, of the move m and of its part a above the threshold.
 * `touch` is the mean logarithm of a bridge's chance to touch the threshold or a wall, whichever is likelier.
 */
function stepColumns(series: SkewSeries, threshold: number, isPooled: boolean): Columns {
  const { positions, steps, sigma } = series;
  const { lower, upper } = wallPositions(series);
  const size = isPooled ? (2 * AT_WALL + 1) * CELLS_PER_SIDE : steps.length;
  const [count, side, touch, m, a, mm, ma, aa] = Array.from({ length: 8 }, () => new Float64Array(size));
  for (let i = 0; i < steps.length; i++) {
    const unit = 1 / (sigma * Math.sqrt(steps[i]));
    const from = positions[i] - threshold;
    const to = positions[i + 1] - threshold;
    const wall = (to > 0 ? upper : lower) - threshold;
    const nearWall = (from - wall) * (to - wall);
    const nearThreshold = Math.max(from * to, 0);
    const own = Math.sign(to) * (nearWall < nearThreshold ? AT_WALL : 1);
    const depth = Math.min(2 * unit * unit * Math.min(nearWall, nearThreshold), -LEAST_EXPONENT);
    const cell = isPooled ? (own + AT_WALL) * CELLS_PER_SIDE + Math.ceil(CELLS_PER_UNIT * Math.sqrt(depth)) : i;
    const move = (to - from) * unit;
    const above = (Math.max(to, 0) - Math.max(from, 0)) * unit;
    side[cell] = own;
    touch[cell] += (-depth - touch[cell]) / ++count[cell];
    m[cell] += move;
    a[cell] += above;
    mm[cell] += move * move;
    ma[cell] += move * above;
    aa[cell] += above * above;
  }
  const columns = Object.entries({ count, side, touch, m, a, mm, ma, aa });
  return Object.fromEntries(
    columns.map(([name, column]) => [name, isPooled ? column.filter((_, cell) => count[cell] > 0) : column]),
  );
}

/** What a drift needs besides: the start's side and level, a typed σ(x) and σ′(x), and each end's way to what it may have met. */
function driftColumns(series: SkewSeries, threshold: number, centre: number, side: Float64Array): Columns {
  const { values, positions, steps, shape, sigma } = series;
  const { lower, upper } = wallPositions(series);
  const starts = values.subarray(0, -1);
  const width = shape ? shape.levels[1] - shape.levels[0] : 1;
  const root = steps.map(Math.sqrt);
  const met = (i: number): number => (side[i] === AT_WALL ? upper : side[i] === -AT_WALL ? lower : threshold);
  const [startGap, endGap] = [0, 1].map((end) =>
    root.map((own, i) => Math.abs(positions[i + end] - met(i)) / (sigma * own)),
  );
  return {
    ...{ root, startGap, endGap },
    startSide: positions.subarray(0, -1).map((start) => Math.sign(start - threshold)),
    offset: starts.map((x) => x - centre),
    shape: starts.map((x) => shapeAt(shape, x)),
    slope: starts.map((x) => (shapeAt(shape, x + width) - shapeAt(shape, x - width)) / (2 * width)),
  };
}

/** Boyd's (1959) approximation of Φ(−z)/φ(z), within 1.2%. */
function millsRatio(z: Expression): Expression {
  return formula`pi / ((pi - 1) * ${z} + sqrt(${z}^2 + 2 * pi))`;
}

/** `below` and `above` are the volatilities over that of the series, and `reference` is that. */
function logDensity({ twoSided, drifts }: Features): Expression {
  const on = (side: string, f: (sigma: Expression) => Expression): Expression =>
    twoSided ? formula`if(${named(side)} > 0, ${f(named("above"))}, ${f(named("below"))})` : f(named("below"));
  const rate = on("side", (sigma) => formula`1 / ${sigma}^2`);
  // The move in Y is whole·m + extra·a.
  const [whole, extra] = [formula`1 / below`, twoSided ? formula`1 / above - 1 / below` : 0];
  const squares = formula`${whole}^2 * mm + 2 * ${whole} * ${extra} * ma + ${extra}^2 * aa`;
  const [touch, atWall] = [formula`exp(touch * ${rate})`, formula`abs(side) == ${AT_WALL}`];
  const factor = formula`if(${atWall}, 1, bias * side) * ${touch} + 1`;
  const driftless = formula`-0.5 * ${squares} + count * (log(${factor}) - ${on("side", (sigma) => formula`log(${sigma})`)})`;
  if (!drifts) return driftless;
  // Girsanov's term μ·ΔW − μ²dt/2, where ΔW is the move less the pushes that the local times are expected to have given.
  const [atStart, atEnd] = [on("startSide", (sigma) => sigma), on("side", (sigma) => sigma)];
  const push = formula`if(${atWall}, -2 * sign(side), bias * (1 + bias * side)) * ${touch} * ${millsRatio(formula`startGap / ${atStart} + endGap / ${atEnd}`)}`;
  const sigma = formula`reference * ${atStart}`;
  const mu = formula`root * ((if(startSide > 0, pushAbove, pushBelow) - kappa * offset) / (${sigma} * shape) - ${sigma} * slope / 2)`;
  return formula`${driftless} + ${mu} * (${whole} * m + ${extra} * a - ${push} / ${factor} - ${mu} / 2)`;
}

const compiled: Map<string, ColumnFormula> = new Map();

export interface Density {
  /** The log-likelihood, less `constant`. */
  readonly total: (inputs: DensityInputs) => number;
  readonly constant: () => number;
}

/** At a threshold on the scale of the positions. A reverting drift's level is measured from `centre`. */
export function densityOf(series: SkewSeries, threshold: number, centre: number, features: Features): Density {
  const { sigma, steps, shape, values } = series;
  const key = JSON.stringify(features);
  const density = compiled.get(key) ?? new ColumnFormula(logDensity(features), [...INPUTS, "reference"]);
  compiled.set(key, density);
  const columns = stepColumns(series, threshold, !features.drifts);
  const bound = density.bind({
    ...columns,
    ...(features.drifts && driftColumns(series, threshold, centre, columns.side)),
  });
  const listed = (inputs: DensityInputs): number[] => [
    ...INPUTS.map((name) => inputs[name] / (name === "below" || name === "above" ? sigma : 1)),
    sigma,
  ];
  return {
    total: (inputs) => bound.sum(listed(inputs)),
    constant: () =>
      -sum(steps.map((dt, i) => Math.log(sigma * Math.sqrt(dt) * shapeAt(shape, values[i + 1])) + LOG_SQRT_TWO_PI)),
  };
}
