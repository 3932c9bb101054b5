// When a chain was quoted. Each expiry less its term must be one date, and that date comes before them all.
import { DAY, HOUR, isoDate, parseIso, startOfDay, weekdayOf } from "../../../core/datasets/time.ts";
import { extent, median } from "../../../core/numerics/math/statistics.ts";
import { listOf } from "../../../core/base/text.ts";
import type { Reading } from "../cells/reading.ts";
import type { Quotes } from "./quotes.ts";
import type { StatedDate } from "./surroundings.ts";

function weekdaysBefore(day: number, count: number): number {
  let time = day - 7 * Math.floor(count / 5) * DAY;
  for (let left = count % 5; left > 0; left -= Number(weekdayOf(time) % 6 !== 0)) time -= DAY;
  return time;
}

/** The ways in which a term is counted, as the day from which it was. Terms in days were stored over 365. */
const DAY_COUNTS: readonly ((expiry: number, years: number) => number)[] = [
  ...[365, 365.25, 360, 252].map(
    (days) =>
      (expiry: number, years: number): number =>
        expiry - Math.round(years * days) * DAY,
  ),
  ...[252, 365].map(
    (days) =>
      (expiry: number, years: number): number =>
        weekdaysBefore(expiry, Math.round(years * days)),
  ),
];

const newYork: Intl.DateTimeFormatOptions = { timeZone: "America/New_York", timeZoneName: "shortOffset" };

/** US options settle by New York's clock, so a stamp in UTC is put on it. */
export function inNewYork(times: Float64Array): Float64Array {
  const [format, offsets] = [new Intl.DateTimeFormat("en-US", newYork), new Map<number, number>()];
  return times.map((time) => {
    const hour = Math.floor(time / HOUR);
    if (!(time > startOfDay(time))) return time;
    if (!offsets.has(hour)) offsets.set(hour, HOUR * Number(/GMT(-\d)/.exec(format.format(time))?.[1]));
    return time + (offsets.get(hour) ?? 0);
  });
}

/** How many days a term may be off: tenors such as 1M and terms rounded to two decimals are rough. */
function slackOf(terms: readonly number[]): number {
  const isWhole =
    (factor: number) =>
    (term: number): boolean =>
      Math.abs(term * factor - Math.round(term * factor)) < 1e-6;
  return terms.every((term) => [12, 365 / 7, 100].some((factor) => isWhole(factor)(term)) || term < 0.01) ? 7 : 1;
}

/** The dates on which the expiries agree, under each day count that makes them, the best first. */
function impliedDates(pairs: readonly (readonly [number, number])[]): number[] {
  const slack = slackOf(pairs.map(([, years]) => years));
  return DAY_COUNTS.map((start) => pairs.map(([expiry, years]) => start(expiry, years)))
    .map((days, place) => ({ day: startOfDay(median(days)), spread: (extent(days)[1] - extent(days)[0]) / DAY, place }))
    .filter(({ spread }) => spread <= slack)
    .sort((a, b) => (slack > 1 ? 0 : a.spread - b.spread) || a.place - b.place)
    .map(({ day }) => day);
}

/** One expiry fits every day count, but a term that is a whole number of 252nds was probably counted in weekdays. */
function fromOneTerm([expiry, years]: readonly [number, number], reading: Reading): number {
  const isWhole = (days: number): boolean => Math.abs(years * days - Math.round(years * days)) < 0.005;
  if (!isWhole(252) || [365, 365.25, 12, 100].some(isWhole)) return DAY_COUNTS[0](expiry, years);
  reading.doubt({
    code: "valuation-date",
    message:
      "The one expiry's term is taken to count weekdays, 252 to a year, and holidays are not known. Give the valuation date.",
  });
  return weekdaysBefore(expiry, Math.round(252 * years));
}

/** The best-labelled date outside the table. Dates that compete leave it open. */
function statedValuation(
  stated: readonly StatedDate[],
  [firstExpiry, lastExpiry]: readonly number[],
  reading: Reading,
): number | undefined {
  for (const meaning of ["valuation", "unlabelled", "download"] as const) {
    const own = stated.filter((date) => date.meaning === meaning);
    const all = own.flatMap(({ times }) => times).filter((time) => !(startOfDay(time) > lastExpiry));
    // A chain may list options that have just expired, so a date before them all is only preferred.
    const earlier = all.filter((time) => time < firstExpiry);
    const times = earlier.length > 0 && (meaning !== "valuation" || own.length === 1) ? earlier : all;
    const days = [...new Set(times.map(isoDate))];
    if (days.length === 1) return times.find((time) => time > startOfDay(time)) ?? times[0];
    if (days.length === 0) continue;
    reading.note(`The lines around the table could mean ${listOf(days, "or")} as the valuation date.`);
    return undefined;
  }
  return undefined;
}

function latestQuoted({ quoted }: Quotes, reading: Reading): number | undefined {
  const [earliest, latest] = extent(quoted);
  if (latest - earliest >= DAY / 2)
    reading.note(
      `The quotes run from ${isoDate(earliest)} to ${isoDate(latest)}. Only those of the valuation date are calibrated.`,
    );
  return latest > -Infinity ? latest : undefined;
}

/** Terms that no day count reconciles with the expiries are dropped, so that calibration asks for the date. */
export function findValuation(quotes: Quotes, stated: readonly StatedDate[], reading: Reading): number | undefined {
  if (reading.asked.valuationDate !== undefined) return parseIso(reading.asked.valuationDate);
  if (quotes.quoted.some(Number.isFinite)) return latestQuoted(quotes, reading);
  const all = Array.from(quotes.expiry, (expiry, i) => [startOfDay(expiry), quotes.years[i]] as const);
  const pairs = [
    ...new Map(all.filter((pair) => pair.every(Number.isFinite)).map((pair) => [pair.join(), pair])).values(),
  ];
  const [implied, expiries] = [
    pairs.length > 0 ? impliedDates(pairs) : [],
    new Set(pairs.map(([expiry]) => expiry)).size,
  ];
  if (implied.length === 0 && pairs.length > expiries) {
    reading.note("One expiry has several terms, so each quote is dated by its expiry less its term.");
    quotes.quoted = Float64Array.from(all, ([expiry, years]) => DAY_COUNTS[0](expiry, years));
    return latestQuoted(quotes, reading);
  }
  const agreeing = stated
    .filter(({ meaning }) => meaning !== "expiry")
    .flatMap(({ times }) => times)
    .find((time) => implied.includes(startOfDay(time)));
  const isSettled = implied.length > 0 && expiries > 1;
  const titled =
    agreeing ??
    (isSettled
      ? undefined
      : statedValuation(stated, extent(quotes.expiry.some(Number.isFinite) ? quotes.expiry : [Infinity]), reading));
  const valuation = titled ?? (pairs.length === 1 ? fromOneTerm(pairs[0], reading) : implied.at(0));
  if (valuation !== undefined)
    reading.note(
      `The valuation date, ${isoDate(valuation)}, comes from ${titled === undefined ? "each expiry less its time to run" : "the lines around the table"}.`,
    );
  else if (pairs.length > 0) {
    reading.note(
      "Each expiry less its term gives another date, under every usual day count, so the terms are not used.",
    );
    quotes.years.fill(NaN);
  }
  return valuation;
}
