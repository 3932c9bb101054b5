// Dates inside a line of text.
import { dateOrders, parseStamp, type DateOrder } from "./dates.ts";

export interface FoundDate {
  readonly text: string;
  /** The text since the date before. */
  readonly before: string;
  /** On the clock as written. There are two if the order of day and month is in doubt. */
  readonly times: readonly number[];
  /** The order, if only one can read it. */
  readonly order?: DateOrder;
  readonly isUtc: boolean;
}

const DAY_PATTERN: string = String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d{4}年\d\d?月\d\d?日|(?<!\p{L})\p{L}{3,9}\.? ?\d\d?(?:,? \d{4}| ?'\d\d)|\d\d?[-. ]*\p{L}{3,9}[-. ']*(?:\d{4}|\d\d)`;
const STAMP_PATTERN: RegExp = new RegExp(
  String.raw`(?<!\d)(?=((${DAY_PATTERN})(?!\d)(?:[ ,T@]+(?:at )?(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?)((?:\.\d+)?(?:Z| ?UTC| ?GMT))?)?))`,
  "giu",
);

export function datesIn(line: string, order: DateOrder | undefined): FoundDate[] {
  const found: FoundDate[] = [];
  let end = 0;
  for (const match of line.slice(0, 500).matchAll(STAMP_PATTERN)) {
    const [, whole, text, clock = "00:00"] = match;
    const timeIn = (each: DateOrder): number[] => [parseStamp(`${text} ${clock}`, each)?.wall ?? []].flat();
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
      isUtc: Boolean(match[4]),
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
