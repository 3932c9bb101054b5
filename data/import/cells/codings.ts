// The ways in which a bare number can be a time.
import type { TimeCoding } from "../../../core/datasets/read-options.ts";
import { DAY, HOUR } from "../../../core/datasets/time.ts";
import { calendarDay, fromSerial, parseCodedTime } from "./dates.ts";
import { MINGUO, periodStart } from "./periods.ts";

/** NaN where the number is out of the coding's range. */
type Decode = (value: number, text: string) => number;

/** MATLAB counts days from the year 0, and Excel from 1900. */
const MATLAB_SHIFT: number = 693_960;

/** Reads the groups of digits that a pattern finds in the number. */
function byDigits(pattern: RegExp, timeOf: (parts: number[]) => number): Decode {
  return (value) => {
    const match = pattern.exec(String(value));
    return match ? timeOf(match.slice(1).map(Number)) : NaN;
  };
}

const YEAR: string = String.raw`(1[789]\d\d|2[01]\d\d)`;
const after = (rest: string): RegExp => new RegExp(`^${YEAR}${rest}$`);
const yearLast: RegExp = new RegExp(String.raw`^(\d\d?)(\d\d)${YEAR}$`);
const withinDay = (time: number): number => (time >= 0 && time <= DAY + HOUR ? Math.round(time * 1000) / 1000 : NaN);

/** The places of the year, the month and the day among three pairs of digits. A leading zero may be lost. */
function sixDigits(...places: number[]): Decode {
  return (value, text) => {
    const [year, month, day] = places.map((place) => Math.floor(value / 100 ** (2 - place)) % 100);
    return Number.isInteger(value) && value < 1e6 && text.trim().length > 4 + Number(places[0] === 0)
      ? calendarDay(year, month, day)
      : NaN;
  };
}

export const decoders: Readonly<Record<TimeCoding, Decode>> = {
  compact: (value) => parseCodedTime(value, "compact"),
  epoch: (value) => parseCodedTime(value, "epoch"),
  serial: (value) => parseCodedTime(value, "serial"),
  year: byDigits(after(""), ([year]) => periodStart(year, 1, 1)),
  "year-quarter": byDigits(after(String.raw`\.?0?(\d)`), ([year, quarter]) => periodStart(year, quarter, 4)),
  "year-month": (value) => {
    const month = 100 * (value % 1);
    return Math.abs(month - Math.round(month)) < 1e-2 ? periodStart(Math.floor(value), Math.round(month), 12) : NaN;
  },
  "year-month-text": (value, text) => periodStart(Math.floor(value), Number(/[.,](\d\d?)\s*$/.exec(text)?.[1]), 12),
  "year-week": byDigits(after(String.raw`(\d\d)`), ([year, week]) => periodStart(year, week, 53)),
  "year-day": byDigits(after(String.raw`(\d{3})`), ([year, day]) => periodStart(year, day, 366)),
  yymmdd: sixDigits(0, 1, 2),
  ddmmyy: sixDigits(2, 1, 0),
  mmddyy: sixDigits(2, 0, 1),
  cyymmdd: byDigits(/^(1[0-3]\d|[7-9]\d)(\d\d)(\d\d)$/, ([year, month, day]) => calendarDay(1900 + year, month, day)),
  "month-year": (value) => periodStart(Math.round(1e4 * (value % 1)), Math.floor(value), 12),
  "days-1960": (value) =>
    Number.isInteger(value) && value > 10_000 && value < 27_000 ? Date.UTC(1960, 0, 1 + value) : NaN,
  "days-1970": (value) => (Number.isInteger(value) && value > 10_000 && value < 23_000 ? value * DAY : NaN),
  ddmmyyyy: byDigits(yearLast, ([day, month, year]) => calendarDay(year, month, day)),
  mmddyyyy: byDigits(yearLast, ([month, day, year]) => calendarDay(year, month, day)),
  minguo: byDigits(/^(1[0-4]\d|[5-9]\d)(\d\d)(\d\d)$/, ([year, month, day]) => calendarDay(MINGUO + year, month, day)),
  matlab: (value) => (value > 700_000 && value < 770_000 ? fromSerial(value - MATLAB_SHIFT) : NaN),
  seconds: (value) => withinDay(1000 * value),
  milliseconds: withinDay,
};
