// Local volatility as a table for a solver. Each row holds from `from` to `years`, and keeps that interval's variance.
import { warningsFrom, type Row, type Warning } from "../../base/result.ts";
import { formatNumber } from "../../base/text.ts";
import { impliedTotalVolatility } from "../../models/diffusions/black.ts";
import { gridVariances, intervalMeans, solverStrikes } from "../../models/surface/intervals.ts";
import type { Surface } from "../../models/surface/surface.ts";
import { callsFromTable } from "../../models/surface/table-solver.ts";
import { clamp, linspace, range } from "../../numerics/math/statistics.ts";

const [GRID_TIMES, EARLY_TIMES]: readonly number[] = [40, 10];
const [STRIKES, SOLVER_STEPS]: readonly number[] = [201, 4];
/** A solver on the table may miss a volatility by this much. */
const ALLOWED: number = 0.001;

export const rounded =
  (digits: number) =>
  (value: number): number =>
    Number(value.toPrecision(digits));

/** Even in √t. */
export function gridTimes(last: number): number[] {
  return linspace(1 / GRID_TIMES, 1, GRID_TIMES).map((share) => (share === 1 ? last : rounded(6)(last * share ** 2)));
}

/** Every expiry and ex-date ends an interval. Before the first expiry, the smile narrows as √t, which a few long intervals would miss. */
function intervalEnds({ expiries, exDates }: Surface): number[] {
  const [first, last] = [expiries[0], expiries[expiries.length - 1]];
  const early = first < last / 16 ? range(1, EARLY_TIMES).map((i) => rounded(6)(first * (i / EARLY_TIMES) ** 2)) : [];
  const isApart = (years: number): boolean =>
    expiries.every((expiry) => Math.abs(Math.sqrt(years) - Math.sqrt(expiry)) > Math.sqrt(last) / GRID_TIMES / 3);
  const between = gridTimes(last).filter((years) => isApart(years) && (years > first || early.length === 0));
  return [...new Set([...early, ...between, ...expiries, ...exDates])].sort((a, b) => a - b);
}

/** The most by which a solver on these rows misses the surface's volatility, at any expiry and out to two standard deviations. */
function solverError(surface: Surface, rows: readonly Row[]): number {
  const calls = callsFromTable(rows, surface.forward, SOLVER_STEPS);
  const misses = surface.expiries.flatMap((years) =>
    [-2, -1, 0, 1, 2].map((score) => {
      const reach = 2 * Math.sqrt(years) * surface.impliedVolatility(years, surface.forward(years));
      const k = clamp(Math.log(surface.lawAt(years).level(score)), -reach, reach);
      const value = (calls.get(years)?.(k) ?? NaN) - Math.max(-Math.expm1(k), 0);
      const solved = impliedTotalVolatility(k, Math.log(value)) / Math.sqrt(years);
      return Math.abs(solved - surface.impliedVolatility(years, surface.forward(years) * Math.exp(k))) || 0;
    }),
  );
  return Math.max(...misses);
}

function rowsOn(
  ends: readonly number[],
  strikes: readonly number[],
  variancesOf: (from: number, to: number) => Float64Array,
): Row[] {
  return ends.flatMap((years, i) => {
    const from = ends[i - 1] ?? 0;
    const variances = variancesOf(from, years);
    return strikes.map((strike, j) => ({ years, strike, vol: Math.sqrt(variances[j]), from }));
  });
}

/** The default table is tried on a solver, and is made finer if it misses. One on `given` strikes is the user's to judge. */
export function localTable(surface: Surface, given?: readonly number[]): { rows: Row[]; warnings: Warning[] } {
  const ends = intervalEnds(surface);
  if (given)
    return { rows: rowsOn(ends, given, (from, to) => intervalMeans(surface, from, to, given).variances), warnings: [] };
  const tried = (times: readonly number[], count: number): { rows: Row[]; error: number } => {
    const strikes = solverStrikes(surface, count);
    const rows = rowsOn(times, strikes, (from, to) => gridVariances(surface, from, to, strikes));
    return { rows, error: solverError(surface, rows) };
  };
  const halved = ends.flatMap((years, i) => [
    rounded(8)(((Math.sqrt(ends[i - 1] ?? 0) + Math.sqrt(years)) / 2) ** 2),
    years,
  ]);
  const coarse = tried(ends, STRIKES);
  const { rows, error } = coarse.error > ALLOWED ? tried(halved, 2 * STRIKES - 1) : coarse;
  const message = `The local volatility is so rough that a solver on its table is off by up to ${formatNumber(100 * error, 2)} volatility points. For a solver, calibrate with more smoothing.`;
  return { rows, warnings: warningsFrom({ "rough-local-volatility": error > ALLOWED && message }) };
}
