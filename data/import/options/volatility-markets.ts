// Whether a file's bids and asks are volatilities. As prices they would break what prices must obey.
import type { Role } from "../../../core/datasets/read-options.ts";
import { extent, median, quantileOfSorted, sorted } from "../../../core/numerics/math/statistics.ts";
import { numberIn } from "../cells/cells.ts";
import { cellOf, columnsWith, type Table } from "../cells/table.ts";

const ROWS_EXAMINED: number = 2000;
/** A smile's volatilities lie within this factor, and prices across a chain seldom do. */
const NARROW: number = 25;

const most = (tests: readonly boolean[]): boolean =>
  tests.length >= 4 && tests.filter(Boolean).length > 0.8 * tests.length;

export function quotesVolatilities(table: Table, roles: readonly Role[]): boolean {
  const rows =
    table.rows.length > ROWS_EXAMINED
      ? table.rows.slice((table.rows.length - ROWS_EXAMINED) >> 1).slice(0, ROWS_EXAMINED)
      : table.rows;
  const cells = (...wanted: Role[]): string[] => {
    const column = wanted.flatMap((role) => columnsWith(table, roles, role)).at(0);
    return column ? rows.map((row) => cellOf(row, column)) : [];
  };
  const numbers = (...wanted: Role[]): number[] => cells(...wanted).map((cell) => numberIn(cell) || NaN);
  const [asks, strikes, prices] = [
    numbers("ask", "callAsk"),
    numbers("strike", "moneyness"),
    numbers("price", "callPrice"),
  ];
  const bids = numbers("bid", "callBid");
  const ascending = sorted(asks.filter(Number.isFinite));
  const [least, greatest] = [0.05, 0.95].map((share) => quantileOfSorted(ascending, share));
  if (!(least > 0.005 && greatest < NARROW * least && greatest < 400) || bids.length === 0) return false;
  const areAlike = (a: number, b: number): boolean[] => (Number.isNaN(a / b) ? [] : [Math.abs(Math.log(a / b)) < 0.2]);
  const hasSides = roles.some((role) => /^(type|symbol|(call|put)(Ask|Symbol))$/.test(role));
  // A price lies near its market. A last trade need not, so this decides only where the market has no side.
  if (!hasSides && prices.some(Number.isFinite))
    return most(
      asks.flatMap((ask, i) =>
        Number.isNaN(ask * bids[i] * prices[i]) ? [] : prices[i] > 1.2 * ask || prices[i] < bids[i] / 1.2,
      ),
    );
  const [expiries, twins] = [cells("expiry", "term"), numbers("putAsk")];
  // Two trades in one option are alike too, so a pair must be a call and a put.
  const sides = cells("type", "symbol");
  const byContract = [...Map.groupBy(asks.keys(), (i) => `${expiries[i]} ${strikes[i]}`).values()].filter(
    (own) => own.length === 2 && sides[own[0]] !== sides[own[1]],
  );
  const pairs =
    twins.length > 0 ? asks.map((ask, i) => [ask, twins[i]]) : byContract.map((own) => own.map((i) => asks[i]));
  const [lowest, highest] = extent(strikes);
  // A call and a put differ in price everywhere but at the money.
  if (pairs.length >= 4) return most(pairs.flatMap(([a, b]) => areAlike(a, b))) && highest > 1.05 * lowest;
  // On one side alone, options in the money would be worth more than these, and would fall steeply with the strike.
  const reach = extent(numbers("forward", "spot").map((level) => Math.min(level - lowest, highest - level)))[1];
  if (hasSides)
    return (
      (greatest < reach / 4 && greatest < 4 * least) ||
      (reach > lowest / 10 && greatest < 1.6 * least && greatest - least < 0.15 * (highest - lowest))
    );
  // With no side named, prices could not be fitted at all. These are too flat across the strikes to be prices.
  return (
    (greatest < 3 && median(strikes.filter(Number.isFinite)) > 30 * greatest) ||
    greatest - least < 0.05 * (highest - lowest)
  );
}
