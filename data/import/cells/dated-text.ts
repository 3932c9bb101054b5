// Dates inside a line of text.
import { HOUR, startOfDay } from "../../../core/datasets/time.ts";
import { dateOrders, parseStamp, parseTimeOfDay, type DateOrder } from "./dates.ts";

export interface FoundDate {
  readonly text: string;
  /** The text since the date before. */
  readonly before: string;
  /** On the clock as written. There are two if the order of day and month is in doubt. */
  readonly times: readonly number[];
  /** The order, if only one can read it. */
  readonly order?: DateOrder;
  /** How far its clock is ahead of UTC, if it names UTC or an offset. A US zone is put on New York's clock instead. */
  readonly offset?: number;
}

const DAY_PATTERN: string = String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d{4}年\d\d?月\d\d?日|(?<!\p{L})\p{L}{3,9}\.? ?\d\d?(?:,? \d{4}| ?'\d\d)|\d\d?[-. ]*\p{L}{3,9}[-. ']*(?:\d{4}|\d\d)`;
const STAMP_PATTERN: RegExp = new RegExp(
  String.raw`(?<!\d)(?=((${DAY_PATTERN})(?!\d)(?:(?: ?г\.)?[ ,T@]+(?:(?:at|um|à|alle|a las|às|om|в) )?(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?)(?:\.\d+)? ?(Z\b|(?:UTC|GMT)(?:[+-]\d\d?(?::?\d\d)?)?|[+-]\d\d:\d\d|[CMP][SD]?T\b)?)?))`,
  "giu",
);

/** A stamp from further west is put on New York's clock, unless the market had closed by then. */
function inSession(wall: number, hoursBehind: number): number {
  const time = wall + Math.max(0, hoursBehind) * HOUR;
  return time - startOfDay(wall) < 17 * HOUR ? time : wall;
}

export function datesIn(line: string, order: DateOrder | undefined): FoundDate[] {
  const found: FoundDate[] = [];
  let end = 0;
  for (const match of line.slice(0, 500).matchAll(STAMP_PATTERN)) {
    const [, whole, text, clock = "00:00", zone = ""] = match;
    const behind = /^[CMP]/.test(zone) ? "ECMP".indexOf(zone[0]) : -1;
    const offset = zone && behind < 0 ? parseTimeOfDay(`0:00:00 ${zone}`)?.offset : undefined;
    const timeIn = (each: DateOrder): number[] =>
      [parseStamp(`${text} ${clock}`, each)?.wall ?? []].flat().map((wall) => inSession(wall, behind));
    const readable = dateOrders.slice(0, 2).filter((each) => timeIn(each).length > 0);
    if (match.index < end || readable.length === 0) continue;
    const either = [...new Set(readable.flatMap(timeIn))];
    const times = either.length > 1 && order ? timeIn(order) : either;
    const before = line.slice(end, match.index);
    found.push({
      text,
      before,
      times,
      order: readable.length === 1 ? readable[0] : undefined,
      offset,
    });
    end = match.index + whole.length;
  }
  return found;
}

/** The first date in some text. Undefined if there is none, or its order is in doubt. */
export function findTime(text: string, order: DateOrder | undefined): number | undefined {
  const times = datesIn(text, order).at(0)?.times;
  return times?.length === 1 ? times[0] : undefined;
}

export function holdsDate(text: string): boolean {
  return datesIn(text, undefined).length > 0;
}
