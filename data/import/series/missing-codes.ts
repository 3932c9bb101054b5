// Numbers that stand for no value: those that a title declares, codes such as −99.99, and zeros on days without trade.
import type { SeriesColumn } from "../../../core/datasets/dataset.ts";
import { DAY } from "../../../core/datasets/time.ts";
import { extent, median, quantileOfSorted, sorted } from "../../../core/numerics/math/statistics.ts";
import { countOf, listOf, quoted } from "../../../core/base/text.ts";
import type { GridRow } from "../cells/grid.ts";
import type { Reading } from "../cells/reading.ts";
import { keyOf, volumeWords } from "../cells/vocabulary.ts";

const DECLARATION: RegExp =
  /missing|absent|not available|unavailable|no data|no value|\bn\/?a\b|fill ?value|fehlend|manquant|欠損/i;
/** Names of what is traded in a session. By the hour, a bare "price" may be one of power, which can be zero. */
const [TRADED, PRICE]: readonly RegExp[] = [
  /close|settle|\b(open|high|low|last|bid|ask|nav|prc)\b|schluss|收盘|收盤|終値|종가/i,
  /price|preis|kurs|prix|cours|precio|prezzo|preço|цена/i,
];
/** A zero is no price if the prices beside it are this many typical moves above it. */
const FAR: number = 10;
const REACH: number = 10;

/** The ends of the integer types, and CRSP's codes. */
const KNOWN_CODES: ReadonlySet<number> = new Set([
  32_767,
  -32_768,
  65_535,
  2 ** 31 - 1,
  -(2 ** 31),
  2 ** 32 - 1,
  -66,
  -77,
  -88,
  -888,
  -6666,
  -7777,
  -8888,
]);

/** Those, and runs of nines from 99 up. */
function isCodeLike(value: number): boolean {
  const size = Math.abs(value);
  return size >= 1e30 || KNOWN_CODES.has(value) || (size >= 99 && size % 10 >= 9 && /^9+(\.9+)?$/.test(String(size)));
}

/** Only a number that could be a code is taken from the sentence, which may also hold years and counts. */
export function declaredCodes(surroundings: readonly GridRow[]): number[] {
  const sentences = surroundings.flatMap((row) => row.join(" ").split(/\.\s/)).filter((text) => DECLARATION.test(text));
  return sentences.flatMap((text) =>
    [...text.replace(/[−–]/g, "-").matchAll(/(?<![\w.-])-?\d+(?:\.\d+)?(?![\w/-])/g)]
      .filter(
        ({ 0: digits, index }) =>
          digits.startsWith("-") ||
          isCodeLike(Number(digits)) ||
          (digits === "0" && /(=|:|as|by|coded?|with)\W*$/.test(text.slice(0, index))),
      )
      .map(([digits]) => Number(digits)),
  );
}

/** A code is plain if it lies far outside all the other values, and suspect if it repeats just outside them. */
function codesIn(values: Float64Array, isTraded: boolean): { plain: number[]; suspect: number[] } {
  const [least, greatest] = extent(values);
  // −1 is a code only among prices that stay well above zero.
  const isCode = (value: number): boolean => isCodeLike(value) || (value === -1 && isPrice);
  const isPrice = least === -1 && values.every((value) => !(value > -1 && value < 5));
  if (![least, greatest].some(isCode)) return { plain: [], suspect: [] };
  const rest = sorted(values.filter((value) => Number.isFinite(value) && !isCode(value)));
  const [low, high, spread] = [
    rest[0],
    rest[rest.length - 1],
    quantileOfSorted(rest, 0.75) - quantileOfSorted(rest, 0.25),
  ];
  const outside = values.filter((value) => value < low || value > high);
  const judged = [...new Set(outside)].map((code) => {
    const [gap, count] = [Math.max(low - code, code - high), outside.filter((value) => value === code).length];
    const isPlain =
      rest.length > 5 &&
      (code !== -1 || isTraded) &&
      (code < 0 ? gap > high - low || (count > 2 && gap > 2 * spread) : gap > 3 * (high - low) && gap > code / 2);
    return { code, isPlain, isSuspect: !isPlain && count > 1 && gap > spread && gap > Math.abs(code) / 10 };
  });
  return {
    plain: judged.filter(({ isPlain }) => isPlain).map(({ code }) => code),
    suspect: judged.filter(({ isSuspect }) => isSuspect).map(({ code }) => code),
  };
}

/** Whether the series drops to zero and comes straight back, and otherwise never goes near it. */
function hasEmptyZeros(all: Float64Array): boolean {
  if (!all.includes(0) || extent(all)[0] < 0) return false;
  const values = all.filter(Number.isFinite);
  const prices = values.filter((value) => value > 0);
  if (prices.length < Math.max(REACH, values.length / 3)) return false;
  const [levels, far] = [[] as number[], [] as boolean[]];
  for (let i = 0, seen = 0; i < values.length; seen += Number(values[i++] > 0)) {
    if (values[i] !== 0 || values[i - 1] === 0) continue;
    const near = prices.subarray(Math.max(0, seen - REACH), seen + REACH);
    const moves = near
      .subarray(1)
      .map((price, k) => Math.abs(price - near[k]))
      .filter((move) => move > 0);
    levels.push(extent(prices.subarray(Math.max(0, seen - 1), seen + 1))[0]);
    far.push(moves.length > 2 && levels[levels.length - 1] > FAR * median(moves));
  }
  const rises =
    extent(prices)[0] > extent(levels)[0] / 5 ||
    extent(prices)[0] > FAR * median(prices.subarray(1, 30).map((price, k) => Math.abs(price - prices[k])));
  return rises && far.filter(Boolean).length >= 0.9 * far.length;
}

/** Marks them missing in place. A column's values are in the order of their `time`. */
export function markMissing(
  columns: readonly SeriesColumn[],
  time: Float64Array,
  declared: readonly number[],
  reading: Reading,
): void {
  const isIntraday = time.length > 2 && time[0] > DAY && time[2] - time[0] < DAY;
  const found = new Map<number, { count: number; names: string[] }>();
  for (const { name, values } of columns) {
    const mark = (code: number): void => {
      let count = 0;
      for (let row = values.indexOf(code); row >= 0; row = values.indexOf(code, row + 1), count++) values[row] = NaN;
      const { count: before, names } = found.get(code) ?? { count: 0, names: [] };
      if (count > 0) found.set(code, { count: before + count, names: [...names, quoted(name)] });
    };
    const isTraded = TRADED.test(name) || (!isIntraday && PRICE.test(name));
    declared.forEach(mark);
    const { plain, suspect } = codesIn(values, isTraded);
    plain.forEach(mark);
    const hasZeros = !volumeWords.has(keyOf(name)) && hasEmptyZeros(values);
    // A price that ends at zero may have defaulted, and any other series may truly be zero.
    if (hasZeros && isTraded && values.findLast(Number.isFinite) !== 0) mark(0);
    else if (hasZeros && values.lastIndexOf(0) > 0) suspect.push(0);
    for (const code of suspect) {
      const times = [...time.filter((_, row) => values[row] === code)];
      const message = `${quoted(name)} is ${code} in ${countOf(times.length, "row")}, well outside its other values. If that stands for no value, give it as a code (--missing ${code}).`;
      reading.doubt({ code: "missing-code", column: name, times, message });
    }
  }
  for (const [code, { count, names }] of found) {
    const reason = declared.includes(code)
      ? "as the file declares"
      : code === 0
        ? "as on days without trade"
        : "since it lies far outside the others";
    reading.note(`${code} is read as no value, ${reason}: ${countOf(count, "cell")} in ${listOf(names, "and", 3)}.`);
  }
}
