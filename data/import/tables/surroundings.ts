// What a chain's title rows, footer and file name say of it.
import { dateOrders, parseCodedTime, parseStamp, type DateOrder } from "../cells/dates.ts";
import type { GridRow } from "../cells/grid.ts";
import { parseNumber, type DecimalMark } from "../cells/numbers.ts";
import { expiryInFileName, spotInTitle } from "../cells/vocabulary.ts";

const DAY_PATTERN: string = String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\p{L}{3,9}\.? \d\d?,? \d{4}|\d\d?[-. ]*\p{L}{3,9}[-. ]*(?:\d{4}|\d\d)`;
const STAMP_PATTERN: RegExp = new RegExp(
  String.raw`(?<!\d)(?=(${DAY_PATTERN})(?!\d)(?:[ ,T@]+(?:at )?(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?))?)`,
  "giu",
);

/** The first date in some text, on the clock as written. Undefined if there is none, or its order is in doubt. */
export function findTime(text: string, order: DateOrder | undefined): number | undefined {
  for (const [, day, clock = "00:00"] of text.slice(0, 500).matchAll(STAMP_PATTERN)) {
    const meanings = (orders: readonly DateOrder[]): number[] => [
      ...new Set(orders.flatMap((each) => parseStamp(`${day} ${clock}`, each)?.wall ?? [])),
    ];
    const either = meanings(dateOrders.slice(0, 2));
    if (either.length > 0) return either.length === 1 ? either[0] : order && meanings([order]).at(0);
  }
  return undefined;
}

export function holdsDate(text: string): boolean {
  return findTime(text, "month-first") !== undefined;
}

export interface StatedDates {
  readonly valuation?: number;
  readonly expiry?: number;
}

export function datesAround(rows: readonly GridRow[], order: DateOrder | undefined): StatedDates {
  const lines = rows.map((row) => row.join(" ").replace(/\s+/g, " "));
  const phrases = lines.flatMap((line) => line.split(/(?=\b(?:expir|exp\b|matur|as of|valuation))/i));
  const first = (wanted: boolean): number | undefined =>
    phrases
      .filter((phrase) => /^(exp|matur)(?!ort)/i.test(phrase) === wanted)
      .map((phrase) => findTime(phrase, order))
      .find((time) => time !== undefined);
  return { valuation: first(false), expiry: first(true) };
}

export function expiryFromName(fileName: string): number | undefined {
  const rest = expiryInFileName.map((pattern) => pattern.exec(fileName)?.[1]).find((match) => match !== undefined);
  if (rest === undefined) return undefined;
  const compact = /^(\d{8}|\d{6})(?!\d)/.exec(rest)?.[1];
  if (compact === undefined) return findTime(rest.replaceAll("_", "-").slice(0, 12), undefined);
  const time = parseCodedTime(Number(compact.padStart(8, "20")), "compact");
  return Number.isNaN(time) ? undefined : time;
}

/** A labelled price, or else the number after the underlying's name. It must be of the size of the strikes. */
export function spotAround(
  rows: readonly GridRow[],
  mark: DecimalMark,
  [least, greatest]: readonly [number, number],
): number | undefined {
  const labelled = rows.map((row) => spotInTitle.exec(row.join(" ").normalize("NFKC"))?.[1] ?? "");
  const afterName = rows.slice(0, 3).map((row) => (/\(.*\)|^\^/.test(row.at(0) ?? "") ? (row.at(1) ?? "") : ""));
  return [...labelled, ...afterName]
    .flatMap((text) => [mark, "." as const, "," as const].map((each) => parseNumber(text, each)))
    .find((value) => value > least / 2 && value < 2 * greatest);
}
