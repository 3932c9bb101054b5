// In a long table, the columns that say which series a row belongs to. With them, a time has one row.
import { listOf, quoted } from "../../../core/base/text.ts";
import type { Reading } from "../cells/reading.ts";
import { isBlank, isMissing } from "../cells/cells.ts";
import { visibleText } from "../cells/numbers.ts";
import { cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import { identifierWords, priceWords } from "../cells/vocabulary.ts";

/** Each row's number among the distinct values, which are numbered from 0 as they first appear. */
interface Labels {
  readonly codes: Int32Array;
  readonly count: number;
}

const MOST_KEYS: number = 5;
/** Keys must leave no more than this share of the rows with another's time. */
const LEFT_OVER: number = 0.02;
/** A number is a key only if its series, on average, fill this share of the times. A volume or a price never does. */
const LEAST_FILL: number = 0.4;

function labelled<T>(length: number, valueAt: (row: number) => T): Labels {
  const [seen, codes] = [new Map<T, number>(), new Int32Array(length)];
  for (let row = 0; row < length; row++) {
    const value = valueAt(row);
    codes[row] = seen.get(value) ?? seen.set(value, seen.size).size - 1;
  }
  return { codes, count: seen.size };
}

function crossed(first: Labels, second: Labels): Labels {
  return labelled(first.codes.length, (row) => first.codes[row] * second.count + second.codes[row]);
}

/** Without the differences that a reader cannot see, such as a no-break space, or the ".0" of an identifier. */
export function keyText(cell: string): string {
  return visibleText(cell)
    .replace(/\s+/g, " ")
    .replace(/^(\d+)\.0+$/, "$1");
}

/** A report may name a series on its first row alone, so a key that is mostly blank is filled down. */
function keyCells({ rows }: Table, column: Column): string[] {
  const cells = rows.map((row) => cellOf(row, column));
  if (isBlank(cells[0]) || cells.filter(isBlank).length <= cells.length / 2) return cells;
  let last = "";
  return cells.map((cell) => (last = isBlank(cell) ? last : cell));
}

function labelsOf(cells: readonly string[]): Labels {
  const cleaned = new Map<string, string>();
  return labelled(
    cells.length,
    (row) => cleaned.get(cells[row]) ?? cleaned.set(cells[row], keyText(cells[row])).get(cells[row]),
  );
}

function mayBeKey(table: Table, column: Column): boolean {
  const cells = sampleOf(table, column, 3000);
  const distinct = new Set(cells).size;
  if (column.type !== "number") return distinct > 1 && distinct <= Math.max(2, 0.8 * cells.length);
  const isWhole = cells.length > 0 && !cells.some(isMissing);
  return distinct > 1 && distinct <= cells.length / 2 && isWhole && !priceWords.has(column.key);
}

/** Adds the column that tells most rows apart, until a time has one row. Rows that are wholly alike count once. */
export function findKeys(table: Table, times: Float64Array, free: readonly Column[]): Column[] {
  const { rows } = table;
  if ([1, -1].some((sign) => times.every((time, row) => row === 0 || !(sign * (time - times[row - 1]) <= 0))))
    return [];
  const moments = labelled(rows.length, (row) => times[row]);
  if (moments.count > 0.9 * rows.length) return [];
  // Among equals, a short code under a name such as "symbol" makes the best heading.
  const rank = ({ key, type }: Column): number => (identifierWords.has(key) ? 0 : 2) + Number(type === "number");
  const candidates = free
    .filter((column) => mayBeKey(table, column))
    .toSorted((a, b) => rank(a) - rank(b))
    .map((column) => ({ column, labels: labelsOf(keyCells(table, column)) }))
    .filter(({ column, labels }) => {
      if (column.type !== "number" || identifierWords.has(column.key)) return true;
      const needed = LEAST_FILL * moments.count * labels.count;
      return rows.length >= needed && crossed(moments, labels).count >= needed;
    });
  if (candidates.length === 0) return [];
  if (crossed(moments, candidates[0].labels).count === rows.length) return [candidates[0].column];
  const distinct = new Set(rows.map((row) => row.join("\u001f"))).size;
  const keys: Column[] = [];
  for (let known = moments; known.count < distinct && keys.length < MOST_KEYS;) {
    const trials = candidates.map(({ column, labels }) => ({ column, next: crossed(known, labels) }));
    // Text comes first, since a number that only happens to differ, such as a volume, also tells rows apart.
    const gaining = trials.filter(({ next }) => next.count - known.count > (LEFT_OVER / 4) * distinct);
    const sound = gaining.filter(({ column }) => rank(column) < 3);
    const best = (sound.length > 0 ? sound : gaining).reduce<(typeof trials)[number] | undefined>(
      (a, b) => (a && a.next.count >= b.next.count ? a : b),
      undefined,
    );
    if (!best) return known.count >= (1 - 5 * LEFT_OVER) * distinct ? keys.sort((a, b) => a.index - b.index) : [];
    keys.push(best.column);
    known = best.next;
    if (known.count >= (1 - LEFT_OVER / 4) * distinct) return keys.sort((a, b) => a.index - b.index);
  }
  return [];
}

/** The rows of each series, as places in `order`, by its name. The file's first series comes first. */
export function groupsOf(table: Table, keys: readonly Column[], order: readonly number[]): Map<string, number[]> {
  const cells = keys.map((key) => keyCells(table, key));
  const { codes, count } = cells.map(labelsOf).reduce(crossed);
  const members = Array.from({ length: count }, (): number[] => []);
  order.forEach((row, place) => members[codes[row]].push(place));
  const nameOf = ([place]: number[]): string => cells.map((own) => keyText(own[order[place]]) || "(blank)").join(" ");
  return new Map(members.filter((places) => places.length > 0).map((places) => [nameOf(places), places]));
}

/** Names that differ only in case or a full stop, and never share a time, are one series under its commoner name. */
export function withoutMisspellings(
  groups: Map<string, number[]>,
  time: Float64Array,
  reading: Reading,
): Map<string, number[]> {
  const alike = Map.groupBy(groups, ([name]) => name.toLowerCase().replace(/\.(?= |$)/g, ""));
  const entries = [...alike.values()].flatMap((own): [string, number[]][] => {
    const rows = own.length > 1 ? own.flatMap(([, places]) => places).sort((a, b) => a - b) : [];
    if (own.length === 1 || new Set(rows.map((row) => time[row])).size < rows.length) return own;
    reading.note(`${listOf(own.map(([name]) => quoted(name)))} are taken as one series.`);
    return [[own.reduce((a, b) => (b[1].length > a[1].length ? b : a))[0], rows]];
  });
  return new Map(entries);
}
