// A column has one unit. A move by a round factor, far beyond its neighbours, is a change of unit or a split.
import type { SeriesColumn, TimeKind } from "../../../core/datasets/dataset.ts";
import { DAY, HOUR, whenOf } from "../../../core/datasets/time.ts";
import { frequencies, median } from "../../../core/numerics/math/statistics.ts";
import { countOf, formatNumber, listOf, quoted } from "../../../core/base/text.ts";
import type { Reading } from "../cells/reading.ts";

interface Break {
  /** The first row in the new unit, and the row with a value before it. */
  readonly row: number;
  readonly before: number;
  /** The new unit's values over the old one's. */
  readonly factor: number;
  readonly isSplit: boolean;
}

const UNITS: readonly number[] = [10, 100, 1e3, 1e4, 1e5, 1e6];
const SPLITS: readonly number[] = [1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50];
/** The moves on each side that set the typical one, and the typical move in logarithms beyond which nothing can be said. */
const [REACH, WILDEST]: readonly number[] = [15, 0.08];
/** A break is this many typical moves, and misses its round factor by no more than this many. */
const [LEAST_MOVES, MOST_MISSED]: readonly number[] = [12, 6];

/** The greatest other move of a calm series, and the lowest price from which a share is split. */
const [CALM, LEAST_SPLIT_PRICE]: readonly number[] = [0.15, 8];

/** The logarithm of a factor that no market moves by in a step. */
const CLEAR: number = Math.log(2.5);

/** Over a gap this long, a price can double by itself. */
const LONG_GAP: number = 120 * DAY;

const HALVED: number = 0.57;

const sizeOf = (ratio: number): number => Math.abs(Math.log(Math.abs(ratio)));

/** The round factor that a ratio stands for, if any. CRSP marks the middle of a quote by a minus sign. */
function factorOf(ratio: number, typical: number, lasts: boolean): Pick<Break, "factor" | "isSplit"> | undefined {
  const size = sizeOf(ratio);
  const near = (factors: readonly number[], slack: number): number | undefined =>
    factors
      .filter((factor) => Math.abs(size - Math.log(factor)) < slack)
      .sort((a, b) => Math.abs(size - Math.log(a)) - Math.abs(size - Math.log(b)))
      .at(0);
  const slack = MOST_MISSED * typical + 0.005;
  if (ratio < 0)
    return size < Math.min(slack, 0.15) && typical < WILDEST / 2 ? { factor: -1, isSplit: false } : undefined;
  const split =
    lasts && size > LEAST_MOVES * typical && !(ratio > 1 && ratio < 1.75)
      ? near(SPLITS, Math.min(slack, size / 8))
      : undefined;
  const factor = split ?? near(UNITS, size > 4 ? 0.3 + slack : Math.min(slack, 0.2));
  return factor === undefined ? undefined : { factor: ratio > 1 ? factor : 1 / factor, isSplit: split !== undefined };
}

function breaksIn(all: Float64Array): Break[] {
  const breaks: Break[] = [];
  let [rows, count] = [new Int32Array(all.length), 0];
  for (let row = 0; row < all.length; row++) if (Math.abs(all[row]) > 0) rows[count++] = row;
  rows = rows.subarray(0, count);
  const ratioAt = (k: number, from: number = k - 1): number => all[rows[k]] / all[rows[from]];
  const isLarge = (ratio: number): boolean => ratio < 0.72 || ratio > 1.4;
  let [large, record] = [0, 0];
  for (let k = 1; k < rows.length; k++) {
    if (isLarge(ratioAt(k))) large++;
    else record = Math.max(record, Math.abs(ratioAt(k) - 1));
  }
  if (large === 0 || large > 0.4 * rows.length || rows.length < 8) return [];
  for (let [k, left] = [1, large]; k < rows.length; k++) {
    if (!isLarge(ratioAt(k))) continue;
    // Power prices and rates near zero leap by every factor, and so by round ones too.
    if (large > 3 * (breaks.length + left--) + 2) return [];
    const moves: number[] = [];
    for (let j = Math.max(1, k - REACH); j < Math.min(rows.length, k + REACH); j++)
      if (!isLarge(ratioAt(j)) && ratioAt(j) !== 1) moves.push(sizeOf(ratioAt(j)));
    // Among stale prices, only a factor of 100 or more stands out.
    const typical = moves.length >= 5 ? median(moves) : Math.abs(Math.log(ratioAt(k))) > 4 ? 0.01 : Infinity;
    const [first, last] = [Math.max(0, k - 6), Math.min(rows.length - 1, k + 5)];
    const lasts = !isLarge(ratioAt(last, k)) && !isLarge(ratioAt(k - 1, first));
    const found = typical < WILDEST ? factorOf(ratioAt(k), typical, lasts) : undefined;
    // No share splits from a price of a few units, but a rate is cut from there by any factor.
    if (found?.isSplit && found.factor < 1 && all[rows[k - 1]] < LEAST_SPLIT_PRICE) continue;
    // Markets do crash by a third, so three for two is believed only of a series that has no other great move.
    if (found && !(found.factor === 1 / 1.5 && (record > CALM || typical > CALM / 6)))
      breaks.push({ row: rows[k], before: rows[k - 1], ...found });
  }
  if (large > 3 * breaks.length + 2) return [];
  // Once a large factor is known, any move by it or by its inverse is a break too, however short the stretch.
  const known = [...new Map(breaks.filter(({ factor }) => sizeOf(factor) > CLEAR).map((each) => [each.factor, each]))];
  const found = new Set(breaks.map(({ row }) => row));
  for (let k = 1; k < rows.length && known.length > 0; k++) {
    const like = known.find(([factor]) => Math.abs(sizeOf(ratioAt(k)) - sizeOf(factor)) < CLEAR / 5)?.[1];
    if (!like || found.has(rows[k])) continue;
    const factor = ratioAt(k) > 1 === like.factor > 1 ? like.factor : 1 / like.factor;
    breaks.push({ ...like, row: rows[k], before: rows[k - 1], factor });
  }
  breaks.sort((a, b) => a.row - b.row);
  // A fall that a later rise undoes was a stretch in another unit.
  const isUndone = ({ factor }: Break): boolean =>
    UNITS.includes(Math.round(Math.max(factor, 1 / factor))) &&
    breaks.some((other) => Math.abs(other.factor * factor - 1) < 1e-9);
  return breaks.length > 1000 ? breaks : breaks.map((each) => ({ ...each, isSplit: each.isSplit && !isUndone(each) }));
}

/** What each row must be multiplied by: to the latest number of shares, and to the unit that most rows have. */
function scalesFor(values: Float64Array, breaks: readonly Break[]): Float64Array {
  const [ofSplits, ofUnits] = [true, false].map((isSplit) => {
    const factors = new Map(breaks.filter((each) => each.isSplit === isSplit).map(({ row, factor }) => [row, factor]));
    const scales = new Float64Array(values.length).fill(1);
    for (let row = values.length - 1; row > 0; row--)
      scales[row - 1] = factors.has(row)
        ? Number((scales[row] * (factors.get(row) ?? 1)).toPrecision(12))
        : scales[row];
    return scales;
  });
  const [[usual]] = frequencies(ofUnits.filter((_, row) => Math.abs(values[row]) > 0));
  const sign = breaks.some(({ factor }) => factor < 0)
    ? Math.sign(ofUnits[breaks[0].row] * values[breaks[0].row] * usual)
    : 1;
  return ofSplits.map((scale, row) => (sign * scale * ofUnits[row]) / usual);
}

/** A price's own move can hide a split's round factor. A fall by half is then named, but cannot be mended. */
function doubtHalvings({ name, values }: SeriesColumn, time: Float64Array, kind: TimeKind, reading: Reading): void {
  const rows = [...values.keys()].filter((row) => values[row - 1] >= LEAST_SPLIT_PRICE && values[row] > 0);
  const falls = rows.filter((row) => values[row] < HALVED * values[row - 1]);
  if (falls.length === 0 || falls.length > 1 + rows.length / 30) return;
  const described = falls
    .slice(0, 4)
    .map((row) => `from ${formatNumber(values[row - 1])} to ${formatNumber(values[row])} ${whenOf(time[row], kind)}`);
  reading.doubt({
    code: "unadjusted-split",
    column: name,
    times: falls.map((row) => (time[row] + time[row - 1]) / 2),
    message: `${quoted(name)} falls ${listOf(described, "and", 3)}. That may be a split, whose factor the price's own steps hide. If so, use adjusted prices, or a column of returns (--returns).`,
  });
}

/** Names each break, or under `adjust` mends it in place. */
export function checkUnits(column: SeriesColumn, time: Float64Array, kind: TimeKind, reading: Reading): void {
  const named = reading.doubts.length;
  const breaks = checkBreaks(column, time, kind, reading);
  const isSlow = kind === "date" && time[time.length - 1] - time[0] > 20 * DAY * time.length;
  const isRawClose = /\bprc\b|close|last/i.test(column.name) && !/adj/i.test(column.name);
  const mayHideSplits = (isSlow && isRawClose) || breaks.some(({ isSplit }) => isSplit);
  if (mayHideSplits && reading.doubts.length === named) doubtHalvings(column, time, kind, reading);
}

function checkBreaks({ name, values }: SeriesColumn, time: Float64Array, kind: TimeKind, reading: Reading): Break[] {
  // A rate can change by any factor, only CRSP's prices change their sign, and shares split overnight.
  const isOvernight = (gap: number): boolean =>
    kind === "moment" ? gap >= 4 * HOUR && gap < LONG_GAP : gap < Math.max(LONG_GAP, (3 * span) / time.length);
  const span = time[time.length - 1] - time[0];
  const isCredible = ({ factor, isSplit, row, before }: Break): boolean =>
    factor < 0
      ? /\bprc\b/i.test(name)
      : !isSplit || (!/rate\b|yield|%/i.test(name) && isOvernight(time[row] - time[before]));
  const breaks = breaksIn(values).filter(isCredible);
  if (breaks.length === 0) return breaks;
  const describe = ({ row, before }: Break): string =>
    `from ${formatNumber(values[before])} to ${formatNumber(values[row])} ${whenOf(time[row], kind)}`;
  if (reading.asked.adjust) {
    const scales = scalesFor(values, breaks);
    const count = scales.filter((scale, row) => scale !== 1 && !Number.isNaN(values[row])).length;
    reading.note(
      `${countOf(count, "row")} of ${quoted(name)} ${count > 1 ? "were" : "was"} rescaled, for the move ${describe(breaks[0])}${breaks.length > 1 ? ` and ${breaks.length - 1} more` : ""}.`,
    );
    values.set(values.map((value, row) => (scales[row] === 1 ? value : Number((value * scales[row]).toPrecision(15)))));
    return breaks;
  }
  for (const isSplit of [false, true]) {
    const own = breaks.filter((each) => each.isSplit === isSplit);
    if (own.length === 0) continue;
    const [{ factor }] = own;
    const size = formatNumber(Math.max(factor, 1 / factor));
    const cause = isSplit
      ? `${own.length > 1 ? "The first" : "That"} is a factor of about ${size}, as from a ${factor < 1 ? "split" : "reverse split"} or a new base that was not adjusted for.`
      : factor < 0
        ? "Only the sign changes, as where a minus marks a price that is the middle of a quote."
        : `Some rows are ${size} times too small or too large, as pounds are among pence.`;
    reading.doubt({
      code: isSplit ? "unadjusted-split" : "unit-change",
      column: name,
      times: own.map(({ row, before }) => (time[row] + time[before]) / 2),
      message: `${quoted(name)} moves ${listOf(own.slice(0, 4).map(describe), "and", 3)}. ${cause} If so, turn on "Adjust units and splits" (--adjust), which rescales those rows.`,
    });
  }
  return breaks;
}
