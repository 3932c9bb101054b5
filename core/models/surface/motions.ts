// The ways to move a calibrated model by one map of one driver. Each gives the same law at an expiry, and differs on the way there.
import { firstPeriod, nextPeriod, spreadOf, type Period } from "./bass.ts";
import { blended, forChords, sampled, smoothed, type GridFunction } from "./grid-function.ts";
import { kernelLawAt, type KernelLaw } from "./kernels.ts";
import type { Surface } from "./surface.ts";
import { refuse } from "../../base/errors.ts";
import { formula } from "../../numerics/formula/build.ts";
import { named, type Expression } from "../../numerics/formula/expression.ts";
import { readTable } from "../../numerics/formula/table.ts";
import { formatNumber, formatPercent } from "../../base/text.ts";
import type { OwnStep } from "../parts/dynamics.ts";
import { overState, overTime, type Rows } from "./tabulated.ts";

/** The state behind the price, which is `x`. */
const DRIVER: string = "driver";
export const JUMPS: string = "jumps";
export const driver: Expression = named(DRIVER);

/** A drift that adds up to this share of the price's spread is refused. */
const LARGEST_DRIFT: number = 0.02;
/** Rows are thinned so that a table stays within 64 MB. */
const MOST_ENTRIES: number = 2 ** 23;
const KERNEL_POINTS: number = 1024;
/** The kernel's map is computed at times this share apart, and interpolated between them. */
const KERNEL_FRAME: number = 1 / 32;
/** A period under this share of the time so far has a grid twice as fine as its tables need. */
const SHORT_PERIOD: number = 1 / 16;

export interface Market {
  readonly surface: Surface;
  readonly spot: number;
  /** Years. */
  readonly expiries: readonly number[];
}

export interface Motion {
  /** What drives the price, as a variable of a system. */
  readonly driver: { variable: string; name: string; x0: number; parameters: Record<string, number> };
  /** The value from which the driver takes its next step, where that is not its own. */
  readonly restart?: Expression;
  /** A factor in the driver's volatility. */
  readonly leverage?: Expression;
  /** The step of a further variable, `JUMPS`, which starts at 1. */
  readonly jumps?: OwnStep;
  readonly price: Expression;
}

export function following(name: string, x0: number, parameters: Record<string, number>): Motion["driver"] {
  return { variable: DRIVER, name, x0, parameters };
}

const brownian: Motion["driver"] = following("bm", 0, { mu: 0, sigma: 1 });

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
 * The rows that end periods of `stretch` steps, or of `stretch × share` of the time so far where that is longer. Periods
 * also end at each expiry and at the horizon. Their count grows only as the logarithm of the steps.
 */
export function periodRows(expiries: readonly number[], rows: Rows, share: number, stretch: number = 1): number[] {
  const ends: number[] = [];
  let row = 0;
  for (const expiry of expiryRows(expiries, rows)) {
    for (const stop = Math.min(expiry, rows.count - 1); row < stop; ends.push(row))
      row = Math.min(row + stretch * Math.max(1, Math.round(share * row)), stop);
  }
  return ends;
}

/** Row 0 is exactly 1 at the start. It has the slope that `next` has there, which gives the first bridge its variance. */
function startRow(start: number, next: GridFunction): GridFunction {
  const { from, spacing, values } = next;
  const at = (shift: number): number => readTable(values, (start - from) / spacing + shift);
  const slope = (at(0.5) - at(-0.5)) / spacing;
  return { from: start - 1, spacing: 1, values: Float64Array.of(1 - slope, 1, 1 + slope) };
}

/** The forward curve gives the spot only to rounding, and a payoff may compare the start with it. */
function forwardOf({ surface, spot }: Market, { dt }: Rows): (row: number) => number {
  return (row) => (row === 0 ? spot : surface.forward(row * dt));
}

export function forwardOver(market: Market, rows: Rows): Expression {
  return overTime(rows, forwardOf(market, rows));
}

/** The forward times the level. One table holds both, which saves the kernel a product at each date. */
function priceFrom(market: Market, rows: Rows, state: Expression, levels: () => GridFunction[]): Expression {
  return overState(rows, state, levels, forwardOf(market, rows));
}

interface KernelFrame {
  readonly row: number;
  readonly law: KernelLaw;
  readonly map: (x: number) => number;
}

/** Rows between two frames follow each point of the grid as the kernel's mean and spread carry it. */
function kernelRows(surface: Surface, ends: readonly number[], { dt }: Rows): GridFunction[] {
  const frameAt = (row: number): KernelFrame => ({
    row,
    law: kernelLawAt(surface.kernel, row * dt),
    map: surface.mapAt(row * dt),
  });
  const frames = ends.map(frameAt);
  return frames.flatMap(({ row, law, map }, i) => {
    const edges = [law.points[0], law.points[law.points.length - 1]];
    const last = forChords(sampled(edges[0], edges[1], KERNEL_POINTS, map));
    const before = frames[i - 1];
    if (i === 0 || before.row === row - 1) return [last];
    const [low, high] = edges.map((x) => before.law.mean + (before.law.spread * (x - law.mean)) / law.spread);
    const first = forChords(sampled(low, high, KERNEL_POINTS, before.map));
    return Array.from({ length: row - before.row }, (_, step) => {
      const share =
        (Math.sqrt(before.row + step + 1) - Math.sqrt(before.row)) / (Math.sqrt(row) - Math.sqrt(before.row));
      return blended(first, last, share);
    });
  });
}

export function kernelMotion(market: Market, rows: Rows): Motion {
  const { surface, expiries } = market;
  const {
    name,
    parameters: { x0 = 0, ...parameters },
  } = surface.kernel;
  const price = priceFrom(market, rows, name === "heston" ? formula`log(${driver})` : driver, () => {
    const later = kernelRows(surface, periodRows(expiries, rows, KERNEL_FRAME), rows);
    return [startRow(x0, later[0]), ...later];
  });
  const models = {
    brownian,
    ou: following("ou", x0, parameters),
    "square-root": following("cir", x0, parameters),
    heston: following("heston", 1, { ...parameters, mu: 0 }),
  };
  return { driver: models[name], price };
}

/** Bass's periods to each of the ascending `times`, in years. A drift that adds up to too much is refused. */
export function periodsTo({ surface: { splines }, expiries }: Market, times: readonly number[]): Period[] {
  const periods = [firstPeriod(splines.mapAt(times[0]), times[0])];
  let drift = 0;
  for (const end of times.slice(1)) {
    const market = splines.mapAt(end);
    periods.push(nextPeriod(periods[periods.length - 1], market, end));
    drift += periods[periods.length - 1].drift;
    if (drift < LARGEST_DRIFT * spreadOf(market)) continue;
    const last = expiries[expiries.length - 1];
    const remedy =
      end > last
        ? `The surface is extrapolated after ${formatNumber(last, 3)} years, and its wings grow too heavy. Shorten the horizon.`
        : "Calibrate with more smoothing.";
    const message = `No martingale was found that has the surface's law at ${formatNumber(end, 3)} years: the nearest drifts by ${formatPercent(drift, 2)} of the forward. ${remedy}`;
    refuse("model.dynamics", message, "not-converged");
  }
  return periods;
}

/** Within a period the price is the heat-smoothed end map, so each row is the next one smoothed over a step. */
function levelRows(periods: readonly Period[], ends: readonly number[], { dt, count }: Rows): GridFunction[] {
  const functions = new Array<GridFunction>(count);
  periods.forEach(({ law }, i) => {
    const [first, last] = [ends[i - 1] ?? 0, Math.min(ends[i], count - 1)];
    // Small tables stay in the processor's cache. The horizon's row, which most payoffs read, is kept whole.
    const stride = Math.max(
      ends[i] - first < SHORT_PERIOD * first ? 2 : 1,
      Math.ceil((law.masses.length * count) / MOST_ENTRIES),
    );
    let map = smoothed(law.map, (ends[i] - last) * dt);
    for (let row = last; row > first; row--, map = smoothed(map, dt))
      functions[row] = forChords(map, row === count - 1 ? 1 : stride);
    if (i === 0) functions[0] = startRow(0, map);
  });
  return functions;
}

/** Within a period the restart leaves the driver where it is. */
function restartRows(periods: readonly Period[], ends: readonly number[], { count }: Rows): GridFunction[] {
  const functions = new Array<GridFunction>(count);
  periods.forEach(({ law: { map }, restart }, i) => {
    const unmoved = sampled(map.from, map.from + map.spacing * (map.values.length - 1), 2, (x) => x);
    functions.fill(unmoved, ends[i - 1] ?? 0);
    if (restart) functions[ends[i - 1]] = forChords(restart);
  });
  return functions;
}

/**
 * At each of `ends` the price has the surface's law, and the Brownian motion restarts where the next map has that price.
 * With short periods this is a scheme for Dupire's diffusion. Euler's is biased by whole volatility points where local
 * volatility is rough.
 */
export function martingaleMotion(market: Market, ends: readonly number[], rows: Rows): Motion {
  let solved: Period[] | undefined;
  const times = ends.map((row) => row * rows.dt);
  const periods = (): Period[] => (solved ??= periodsTo(market, times));
  return {
    driver: brownian,
    price: priceFrom(market, rows, driver, () => levelRows(periods(), ends, rows)),
    restart: ends.length > 1 ? overState(rows, driver, () => restartRows(periods(), ends, rows)) : undefined,
  };
}
