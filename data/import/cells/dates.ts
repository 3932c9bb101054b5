// One cell to a time. Nothing here consults the machine's time zone, locale or clock.
import type { ReadOptions } from "../../../core/datasets/read-options.ts";
import { DAY, HOUR, MINUTE } from "../../../core/datasets/time.ts";
import { visibleText } from "./numbers.ts";
import { parsePeriodCode, withWesternYear } from "./periods.ts";
import { dateFillerWords, monthWords, plainText, zoneOffsets } from "./vocabulary.ts";

export type DateOrder = NonNullable<ReadOptions["dateOrder"]>;
export const dateOrders: readonly DateOrder[] = ["day-first", "month-first", "year-first"];

/** Milliseconds since 1970 on the clock as written, and how far that clock is ahead of UTC. */
export interface Stamp {
  readonly wall: number;
  readonly offset: number;
}

/** Two-digit years are first read as the hundred years from this one. */
export const EARLIEST_YEAR: number = 1950;

export function calendarDay(year: number, month: number, day: number): number {
  const fullYear = year < 100 ? EARLIEST_YEAR + ((year + 100 - (EARLIEST_YEAR % 100)) % 100) : year;
  if (!(fullYear >= 1600 && fullYear < 2300 && month >= 1 && month <= 12 && day >= 1 && day <= 31)) return NaN;
  const time = Date.UTC(fullYear, month - 1, day);
  return day > 28 && time >= Date.UTC(fullYear, month, 1) ? NaN : time;
}

const monthCache: Map<string, number> = new Map();

/** 1 to 12 for a month's name, 0 for a filler word, and NaN for any other word. */
export function monthNumber(word: string): number {
  let month = monthCache.get(word);
  if (month === undefined) {
    const plain = plainText(word);
    month = monthWords.findIndex((words) => words.has(plain)) + 1 || (dateFillerWords.has(plain) ? 0 : NaN);
    if (!Number.isNaN(month)) monthCache.set(word, month);
  }
  return month;
}

function digitsAt(text: string, start: number, count: number): number {
  let value = 0;
  for (let i = start; i < start + count; i++) {
    const digit = text.charCodeAt(i) - 48;
    value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
  }
  return value;
}

function sinceMidnight(hours: number, minutes: number, seconds: number): number {
  const time = hours * HOUR + minutes * MINUTE + Math.round(seconds * 1000);
  return minutes < 60 && seconds < 61 && time <= DAY ? time : NaN;
}

/** `2024-01-31` or `2024-01-31 09:30:00`, the forms of most large files. */
function parsePlainIso(text: string): number {
  if (text[4] !== "-" || text[7] !== "-") return NaN;
  const day = calendarDay(digitsAt(text, 0, 4), digitsAt(text, 5, 2), digitsAt(text, 8, 2));
  if (text.length === 10) return day;
  if (text.length !== (text[19] === "Z" ? 20 : 19) || text[13] !== ":" || text[16] !== ":") return NaN;
  return day + sinceMidnight(digitsAt(text, 11, 2), digitsAt(text, 14, 2), digitsAt(text, 17, 2));
}

/** `31.01.2024 09:30` and the like, the other form of large files. */
const NUMERIC_STAMP: RegExp = /^(\d\d?)([./-])(\d\d?)\2(1\d{3}|2[0-2]\d\d)(?: (\d\d?):(\d\d)(?::(\d\d))?)?$/;

const INTERVAL: RegExp = /^(.{7,}?)(?: [-–] | to |[~〜]|(?<=-\d\d|Z)\/(?=\d{4}-))(.+)$/;

const TIME_OF_DAY: RegExp =
  /^(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|uhr|[a-z]{1,3}t)? ?(?:([+-])(\d\d?):?(\d\d)?)?(?: ?\([a-z ]+\)| [a-z]+\/[a-z_]+)?$/;

/** "09:00 - 09:30". With no spaces and no seconds, "09:00-10:00" is one too, since an offset follows seconds or a T. */
const CLOCK_RANGE: RegExp = /^(\d\d?:\d\d(?::\d\d(?= ))?) ?[-–~] ?\d\d?:\d\d(?::\d\d)?$/;

/** `09:30`, `4:05:10 PM` or `14:03+01:00`, as a stamp on the first day of 1970. */
export function parseTimeOfDay(text: string): Stamp | null {
  const match: (string | undefined)[] | null = TIME_OF_DAY.exec(text.trim().toLowerCase().replace(CLOCK_RANGE, "$1"));
  if (!match) return null;
  const [, hours, minutes, seconds = "0", half, zone = "", sign, zoneHours, zoneMinutes = "0"] = match;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (half === "p" ? 12 : 0);
  const wall = sinceMidnight(hour, Number(minutes), Number(seconds.replace(",", ".")));
  const ahead = sign
    ? Number(`${sign}1`) * (Number(zoneHours) + Number(zoneMinutes) / 60)
    : (zoneOffsets.get(zone) ?? 0);
  return Number.isNaN(wall) ? null : { wall, offset: ahead * HOUR };
}

/** `order` matters only for dates such as 01/02/2024. Bare numbers are left to `parseCodedTime`. */
export function parseStamp(text: string, order: DateOrder): Stamp | null {
  const iso = parsePlainIso(text);
  if (!Number.isNaN(iso)) return { wall: iso, offset: 0 };
  const numeric = NUMERIC_STAMP.exec(text);
  if (numeric) {
    if (order === "year-first") return null;
    const [first, second, year] = [Number(numeric[1]), Number(numeric[3]), Number(numeric[4])];
    const day = order === "day-first" ? calendarDay(year, second, first) : calendarDay(year, first, second);
    const wall = day + sinceMidnight(Number(numeric[5] ?? 0), Number(numeric[6] ?? 0), Number(numeric[7] ?? 0));
    return Number.isNaN(wall) ? null : { wall, offset: 0 };
  }
  if (text.length > 100) return null;
  const clean = visibleText(text);
  if (/^\d{4}-\d\d-\d\dT\d\d(Z|[+-]\d\d)?$/.test(clean))
    return parseStamp(`${clean.slice(0, 13)}:00:00${clean.slice(13)}`, order);
  const microsoft = /^\\?\/Date\((-?\d{1,14})(?:[+-]\d{4})?\)\\?\/$/.exec(clean);
  if (microsoft) return { wall: Number(microsoft[1]), offset: 0 };
  // An interval is timed by its start.
  const [, start, end] = INTERVAL.exec(clean) ?? [];
  const interval = start && /\d/.test(end) ? parseStamp(start, order) : null;
  if (interval) return interval;
  const compact = /^(\d{8})[T ](\d\d)(\d\d)(\d\d)?Z?$/.exec(clean);
  if (compact) return parseStamp(`${compact[1]} ${compact[2]}:${compact[3]}:${compact.at(4) ?? "00"}`, order);
  const split = /(?:T|[ ,@]+(?:at )?)(?=\d\d?:\d\d)/.exec(clean);
  const clock = split
    ? parseTimeOfDay(
        clean.slice(split.index + split[0].length).replace(/^\d\d:\d\d(?=-)/, split[0] === "T" ? "$&:00" : "$&"),
      )
    : { wall: 0, offset: 0 };
  const date = split ? clean.slice(0, split.index) : clean;
  const day = split && /^\d{8}$/.test(date) ? parseCodedTime(Number(date), "compact") : parseDay(date, order);
  return clock && !Number.isNaN(day) ? { wall: day + clock.wall, offset: clock.offset } : null;
}

/** "Jan-15" or "15-Jan", as Excel shows a month. The number is taken as the year. */
export const MONTH_AND_NUMBER: RegExp = /^(?:\p{L}+[-']\d\d|\d\d?-\p{L}+)$/u;

function parseDay(given: string, order: DateOrder): number {
  const text = withWesternYear(given).replace(/^(\d{4})[年년] ?(\d\d?)[月월]份?$/, "$1-$2");
  const period = parsePeriodCode(text);
  if (!Number.isNaN(period)) return period;
  if (/[^\p{L}\d .,/'-]/u.test(text)) return NaN;
  const numbers: string[] = text.match(/\d+/g) ?? [];
  const words = (text.match(/\p{L}+/gu) ?? []).map(monthNumber);
  if (words.some(Number.isNaN) || numbers.some((digits) => digits.length === 3 || digits.length > 4)) return NaN;
  const month = words.findLast((word) => word > 0);
  const [a, b, c] = numbers.map(Number);
  const yearLeads = numbers.at(0)?.length === 4;
  if (month !== undefined) {
    if (numbers.length === 1) return yearLeads || MONTH_AND_NUMBER.test(text) ? calendarDay(a, month, 1) : NaN;
    return numbers.length !== 2 ? NaN : yearLeads ? calendarDay(a, month, b) : calendarDay(b, month, a);
  }
  if (numbers.length !== 3 || (words.length === 0 && !/^\d+([./-]) ?\d+\1 ?\d+\.?$/.test(text))) return NaN;
  if (yearLeads || order === "year-first") return numbers[2].length > 2 ? NaN : calendarDay(a, b, c);
  if (numbers[2].length === 1) return NaN;
  return order === "day-first" ? calendarDay(c, b, a) : calendarDay(c, a, b);
}

/** The common ones. */
export const timeCodings = ["compact", "epoch", "serial"] as const;

/** Days from Excel's day 0 to the start of 1970. */
const SERIAL_OF_EPOCH: number = 25_569;

export function fromSerial(serial: number): number {
  return Math.round((serial - SERIAL_OF_EPOCH) * 86_400) * 1000;
}

/** A time written as a bare number, or NaN when it is out of that coding's range. */
export function parseCodedTime(value: number, coding: (typeof timeCodings)[number]): number {
  if (coding === "serial") return value >= 10_000 && value < 80_000 ? fromSerial(value) : NaN;
  if (coding === "epoch") {
    // Seconds, milliseconds, microseconds or nanoseconds, from 1973 to 2100.
    const perSecond = [1, 1e3, 1e6, 1e9].find((unit) => value >= 1e8 * unit && value < 4.1e9 * unit);
    return perSecond === undefined ? NaN : Math.round((value / perSecond) * 1000);
  }
  const match = /^(1[89]\d\d|2[01]\d\d)(\d\d)(?:(\d\d)(?:(\d\d)(?:(\d\d)(\d\d)?)?)?)?$/.exec(String(value));
  if (!match) return NaN;
  const [year, month, day = 1, hours = 0, minutes = 0, seconds = 0] = match.slice(1).filter(Boolean).map(Number);
  return calendarDay(year, month, day) + sinceMidnight(hours, minutes, seconds);
}
