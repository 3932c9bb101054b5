// The three ways to move a calibrated model. Each gives the same law at an expiry, and differs on the way there.
import { nextPeriod, type Period } from "../collocation/bass.ts";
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
const DRIVER: string = "driver";
const driver: Expression = named(DRIVER);

/** Fixed-point iterations, shared among the periods. */
const ITERATIONS: number = 1200;
/** A law that misses by this share of its spread is refused. */
const LARGEST_MISS: number = 0.02;

export interface Motion {
  /** The driver's model. */
  readonly model: ModelSpec;
  /** The value from which the driver takes its next step, where that is not its own. */
  readonly restart?: Expression;
  /** The price over the forward. */
  readonly level: Expression;
}

function following(name: string, x0: number, parameters: Readonly<Record<string, number>>): ModelSpec {
  return { variables: [{ variable: DRIVER, name, x0, parameters }] };
}

const brownian: ModelSpec = following("bm", 0, { mu: 0, sigma: 1 });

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
export function expiryRows(expiries: readonly number[], rows: Rows): number[] {
  const horizon = rows.count - 1;
  const snapped = expiries.map((years) => Math.round(years / rows.dt));
  return [
    ...new Set(snapped.filter((row) => row > 0 && row < horizon)),
    snapped.find((row) => row >= horizon) ?? horizon,
  ];
}

/**
 * With a period for every substep, Bass's construction is a scheme for Dupire's diffusion: a martingale with the
 * surface's law at every step. Euler's scheme is biased by whole volatility points where local volatility is rough.
 */
export function substepRows(rows: Rows, stretch: number): number[] {
  const last = rows.count - 1;
  return Array.from({ length: Math.ceil(last / stretch) }, (_, period) => Math.min((period + 1) * stretch, last));
}

/** At each of `ends` the price goes on unbroken, and the Brownian motion restarts where the next map has that price. */
export function martingaleMotion({ splines }: Surface, ends: readonly number[], rows: Rows): Motion {
  const periods: Period[] = [];
  const endMap = (period: number): GridFunction => {
    while (periods.length <= period) {
      const next = nextPeriod(
        splines,
        periods.at(-1),
        ends[periods.length] * rows.dt,
        Math.max(10, Math.floor(ITERATIONS / ends.length)),
      );
      if (!(next.miss < LARGEST_MISS)) {
        const message = `No martingale was found that has the surface's law at ${formatNumber(next.end, 3)} years. Calibrate with more smoothing.`;
        throw new DriftlabError("not-converged", message, { field: "model.dynamics" });
      }
      periods.push(next);
    }
    return periods[period].map;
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
