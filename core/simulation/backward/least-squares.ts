// Longstaff and Schwartz's rule: exercise when the payoff beats a regression of what waiting has paid.
import { Regression } from "../../math/regression.ts";
import { momentsOf } from "../../math/moments.ts";
import type { Snapshot } from "./walker.ts";

export interface RegressionRule {
  /** The mean and the spread of each level, and then of the payoff. */
  readonly scales: readonly (readonly [centre: number, spread: number])[];
  readonly coefficients: readonly number[];
  readonly intercept: number;
}

const FEWEST_IN_THE_MONEY: number = 100;

function indicesInTheMoney({ payoff }: Snapshot): Int32Array {
  const indices = new Int32Array(payoff.length);
  let count = 0;
  for (let path = 0; path < payoff.length; path++) if (payoff[path] > 0) indices[count++] = path;
  return indices.subarray(0, count);
}

function gathered(column: Float64Array, paths: Int32Array, [centre, spread]: readonly number[] = [0, 1]): Float64Array {
  const values = new Float64Array(paths.length);
  for (let i = 0; i < paths.length; i++) values[i] = (column[paths[i]] - centre) / spread;
  return values;
}

function product(a: Float64Array, b: Float64Array): Float64Array {
  const values = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) values[i] = a[i] * b[i];
  return values;
}

/** Every monomial in the levels up to a degree that falls with their number, and with several, powers of the payoff. */
function basisOf(snapshot: Snapshot, paths: Int32Array, scales: RegressionRule["scales"]): Float64Array[] {
  const levels = snapshot.levels.map((level, i) => gathered(level, paths, scales[i]));
  const degree = [5, 3, 3, 2, 2, 2][levels.length - 1] ?? 1;
  let latest = levels.map((column, last) => ({ column, last }));
  const basis = [...levels];
  for (let power = 2; power <= degree; power++) {
    latest = latest.flatMap(({ column, last }) =>
      levels.slice(last).map((level, i) => ({ column: product(column, level), last: last + i })),
    );
    basis.push(...latest.map(({ column }) => column));
  }
  if (levels.length === 1) return basis;
  const payoff = gathered(snapshot.payoff, paths, scales[levels.length]);
  const square = product(payoff, payoff);
  return [...basis, payoff, square, product(square, payoff), product(square, square)];
}

/** 1 for each path that the rule exercises. No rule means never. */
export function regressionStops(rule: RegressionRule | undefined, snapshot: Snapshot): Uint8Array {
  const stops = new Uint8Array(snapshot.payoff.length);
  if (!rule) return stops;
  const paths = indicesInTheMoney(snapshot);
  const waiting = new Float64Array(paths.length).fill(rule.intercept);
  basisOf(snapshot, paths, rule.scales).forEach((column, k) => {
    const coefficient = rule.coefficients[k];
    for (let i = 0; i < paths.length; i++) waiting[i] += coefficient * column[i];
  });
  for (let i = 0; i < paths.length; i++) stops[paths[i]] = Number(snapshot.payoff[paths[i]] >= waiting[i]);
  return stops;
}

/** A rule for each date before the last. `discounts` are from each date to the start. */
export function fitRegressionRules(
  snapshots: readonly Snapshot[],
  discounts: readonly number[],
): (RegressionRule | undefined)[] {
  const last = snapshots.length - 1;
  const cash = snapshots[last].payoff.map((payoff) => payoff * discounts[last]);
  const rules = new Array<RegressionRule | undefined>(last).fill(undefined);
  for (let date = last - 1; date > 0; date--) {
    const snapshot = snapshots[date];
    const paths = indicesInTheMoney(snapshot);
    if (paths.length < FEWEST_IN_THE_MONEY) continue;
    const scales = [...snapshot.levels, snapshot.payoff].map((column): [number, number] => {
      const { mean, squares, count } = momentsOf(gathered(column, paths));
      return [mean, Math.sqrt(squares / count) || 1];
    });
    const basis = basisOf(snapshot, paths, scales);
    const regression = new Regression(basis.length);
    regression.add(gathered(cash, paths, [0, discounts[date]]), basis);
    const rule = { scales, ...regression.fit() };
    rules[date] = rule;
    regressionStops(rule, snapshot).forEach(
      (stops, path) => stops && (cash[path] = snapshot.payoff[path] * discounts[date]),
    );
  }
  return rules;
}
