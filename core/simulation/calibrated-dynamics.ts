// The three ways to move a calibrated model. Each gives the same law at an expiry, and differs on the way there.
import { bassMap } from "../collocation/bass.ts";
import { sampled, smoothed, type GridFunction } from "../collocation/grid-function.ts";
import { kernelLawAt } from "../collocation/kernels.ts";
import type { Surface } from "../collocation/surface.ts";
import { DriftlabError } from "../errors.ts";
import { formula } from "../formula/build.ts";
import { named, type Expression } from "../formula/expression.ts";
import { interpolate } from "../math/statistics.ts";
import { formatNumber } from "../text.ts";
import type { ModelSpec } from "./spec.ts";
import { overState, overTime, type Rows } from "./tabulated.ts";

/** The state behind the price, which is `x`. */
export const DRIVER: string = "driver";
const driver: Expression = named(DRIVER);

export interface Motion {
  /** The driver's model. */
  readonly model: ModelSpec;
  /** Replaces the model's own coefficients. */
  readonly coefficients?: { readonly drift: Expression; readonly diffusion: Expression };
  /** The value from which the driver takes its next step, where that is not its own. */
  readonly restart?: Expression;
  /** The price over the forward. */
  readonly level: Expression;
}

function following(name: string, x0: number, parameters: Readonly<Record<string, number>>): ModelSpec {
  return { variables: [{ variable: DRIVER, name, x0, parameters }] };
}

const brownian: ModelSpec = following("bm", 0, { mu: 0, sigma: 1 });

/** Euler's scheme on log(S/F). Each step has the mean local variance over it, so no short expiry is stepped over. */
export function dupireMotion({ splines }: Surface, rows: Rows): Motion {
  const volatility = overState(rows, driver, (row) => {
    const law = splines.lawOver(row * rows.dt, (row + 1) * rows.dt);
    return sampled(Math.log(law.level(-5)), Math.log(law.level(5)), (k) => Math.sqrt(law.localVariance(k)));
  });
  const model = { variables: [{ variable: DRIVER, drift: "0", diffusion: "1", x0: 0 }] };
  return {
    model,
    coefficients: { drift: formula`-0.5 * (${volatility} * ${volatility})`, diffusion: volatility },
    level: formula`exp(${driver})`,
  };
}

export function kernelMotion(surface: Surface, rows: Rows): Motion {
  const {
    name,
    parameters: { x0 = 0, ...parameters },
  } = surface.kernel;
  const level = overState(rows, name === "heston" ? formula`log(${driver})` : driver, (row) => {
    if (row === 0) return sampled(0, 1, () => 1);
    const { points } = kernelLawAt(surface.kernel, row * rows.dt);
    return sampled(points[0], points[points.length - 1], surface.mapAt(row * rows.dt));
  });
  const models = {
    brownian,
    ou: following("ou", x0, parameters),
    "square-root": following("cir", x0, parameters),
    heston: following("heston", 1, { ...parameters, mu: 0 }),
  };
  return { model: models[name], level };
}

/** The rows that end Bass's periods: each expiry, moved to the nearest substep, up to one at or past the horizon. */
function periodEnds(expiries: readonly number[], rows: Rows, rowsPerSubstep: number): number[] {
  const horizon = rows.count - 1;
  const snapped = expiries.map((years) => rowsPerSubstep * Math.round(years / (rows.dt * rowsPerSubstep)));
  return [
    ...new Set(snapped.filter((row) => row > 0 && row < horizon)),
    snapped.find((row) => row >= horizon) ?? horizon,
  ];
}

/** At an expiry the price goes on unbroken, and the Brownian motion restarts where the next period's map has that price. */
export function bassMotion(
  { splines }: Surface,
  expiries: readonly number[],
  rows: Rows,
  rowsPerSubstep: number,
): Motion {
  const ends = periodEnds(expiries, rows, rowsPerSubstep);
  const maps: GridFunction[] = [];
  const endMap = (period: number): GridFunction => {
    if (period in maps) return maps[period];
    const [start, end] = [period === 0 ? 0 : ends[period - 1], ends[period]].map((row) => row * rows.dt);
    const { map, converged } = bassMap(splines, start, end);
    if (converged) return (maps[period] = map);
    const message = `Bass's construction did not converge between ${formatNumber(start, 3)} and ${formatNumber(end, 3)} years. Calibrate with more smoothing, or use Dupire's dynamics.`;
    throw new DriftlabError("not-converged", message, { field: "model.dynamics" });
  };
  const mapAt = (row: number, period: number): GridFunction => smoothed(endMap(period), (ends[period] - row) * rows.dt);
  const level = overState(rows, driver, (row) =>
    row === 0
      ? sampled(0, 1, () => 1)
      : mapAt(
          row,
          ends.findIndex((end) => end >= row),
        ),
  );
  const restarts = (row: number): boolean => ends.includes(row) && row < rows.count - 1;
  const restarted = overState(rows, driver, (row) => {
    if (!restarts(row)) return undefined;
    const [before, after] = [endMap(ends.indexOf(row)), mapAt(row, ends.indexOf(row) + 1)];
    const points = Array.from(after.values, (_, i) => after.from + i * after.spacing);
    return { ...before, values: before.values.map((price) => interpolate(after.values, points, price)) };
  });
  return {
    model: brownian,
    level,
    restart: formula`if(${overTime(rows, (row) => Number(restarts(row)))}, ${restarted}, ${driver})`,
  };
}
