// Codes for a quarter, a month or a week, and years that are counted from an era.
import { DAY, weekdayOf } from "../../../core/datasets/time.ts";

/** The first day of a numbered period. Week 1 is ISO's: it holds the 4th of January. */
export function periodStart(year: number, number: number, perYear: number): number {
  if (!(Number.isInteger(year) && year >= 1600 && year < 2300 && Number.isInteger(number) && number >= 1)) return NaN;
  if (perYear <= 12) return number <= perYear ? Date.UTC(year, ((number - 1) * 12) / perYear) : NaN;
  if (perYear > 53) return Date.UTC(year, 0, number) < Date.UTC(year + 1, 0) ? Date.UTC(year, 0, number) : NaN;
  const fourth = Date.UTC(year, 0, 4);
  return number <= 53 ? fourth + (7 * (number - 1) - ((weekdayOf(fourth) + 6) % 7)) * DAY : NaN;
}

/** By the letters that mark a period: in English, and T for trimestre, K for Kwartaal and KW for Kalenderwoche. */
const PER_YEAR: ReadonlyMap<string, number> = new Map(
  Object.entries({
    a: 1,
    h: 2,
    s: 2,
    q: 4,
    qtr: 4,
    quarter: 4,
    t: 4,
    k: 4,
    m: 12,
    mm: 12,
    w: 53,
    wk: 53,
    week: 53,
    kw: 53,
  }),
);
const INITIALS: string = "djfmamjjasondj";
const ROMAN: readonly string[] = ["i", "ii", "iii", "iv"];

/** "Q1", "M01", "1Q" or "IV", as its number and how many a year has. */
export function parsePeriod(text: string): readonly [number: number, perYear: number] | undefined {
  const plain = text.trim().toLowerCase();
  // A running season, such as DJF, is dated by its middle month.
  if (/^[A-Z]{3}$/.test(text) && INITIALS.includes(plain)) return [INITIALS.indexOf(plain) + 1, 12];
  if (ROMAN.includes(plain)) return [ROMAN.indexOf(plain) + 1, 4];
  const match: (string | undefined)[] | null =
    /^([a-z]{1,7})\.? ?(\d\d?)$|^(\d)(?:st|nd|rd|th|\.)? ?([a-z]{1,7})\.?$/.exec(plain);
  const perYear = PER_YEAR.get(match?.[1] ?? match?.[4] ?? "");
  return match && perYear ? [Number(match[2] ?? match[3]), perYear] : undefined;
}

/** 1990-91 or 1990/1991. */
export function fiscalYearStart(text: string): number {
  const [, first, second] = /^\s*(?:FY ?)?(\d{4})[-/–](\d\d|\d{4})\s*$/.exec(text) ?? [];
  return (Number(first) + 1 - Number(second)) % 100 === 0 ? periodStart(Number(first), 1, 1) : NaN;
}

/** 2024Q1, 2024-W05, 2024M01, Q1 2024, 1Q24, 2024-01 or 01/2024. */
export function parsePeriodCode(text: string): number {
  const month = /^(\d{4})[-/:](\d\d?)$|^(\d\d?)[-/](\d{4})$/.exec(text);
  const start = month ? periodStart(Number(month.at(1) ?? month[4]), Number(month.at(2) ?? month[3]), 12) : NaN;
  if (!Number.isNaN(start)) return start;
  if (!Number.isNaN(fiscalYearStart(text))) return fiscalYearStart(text);
  const [, lead, after] = /^(\d{4})[-/ :._]{0,3}(\D.*|\d\D+)$/.exec(text) ?? [];
  const [, before, tail] =
    /^(.*?)[-/ ']{0,3}(\d{4})$/.exec(text) ?? /^(\d[QH]|[QH]\d)[-/ ']{0,2}(\d\d)$/.exec(text) ?? [];
  for (const [year, code] of [
    [lead, after],
    [tail, before],
  ] as (string | undefined)[][]) {
    const period = code === undefined ? undefined : parsePeriod(code);
    const century = year?.length === 2 ? (Number(year) < 50 ? 2000 : 1900) : 0;
    if (period) return periodStart(century + Number(year), ...period);
  }
  return NaN;
}

/** The year before each era's first. */
const ERAS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    M: 1867,
    明治: 1867,
    T: 1911,
    大正: 1911,
    S: 1925,
    昭和: 1925,
    H: 1988,
    平成: 1988,
    R: 2018,
    令和: 2018,
    民國: 1911,
    民国: 1911,
  }),
);
export const MINGUO: number = 1911;
const BUDDHIST: number = 543;

/** A Japanese, Taiwanese or Thai year as a Western one: H31.4.30, 令和元年5月7日, 113/01/02, 02/01/2567. */
export function withWesternYear(text: string): string {
  const era = /^(?:中華)?([MTSHR](?=\d\d?([./])\d\d?\2\d)|\p{Script=Han}{2}) ?(\d{1,3}|元)(?!\d)(.+)$/u.exec(text);
  const start = ERAS.get(era?.[1] ?? "");
  if (era && start) return `${start + (Number(era[3]) || 1)}${era[4]}`;
  return text
    .replace(/^[01]\d\d(?=([/.-])\d\d?\1\d\d?$|\/\d\d$|年)/, (year) => String(MINGUO + Number(year)))
    .replace(/(?<=^\d\d?\/\d\d?\/)25\d\d$|^25\d\d(?=[-/]\d\d?[-/]\d)/, (year) => String(Number(year) - BUDDHIST));
}
