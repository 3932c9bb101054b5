// Chooses among the rival readings of a column of numbers as times, by how regular each makes them.
import { inferClock, typical } from "../../../core/datasets/clock.ts";
import { timeCodingTitles, type TimeCoding } from "../../../core/datasets/read-options.ts";
import { DAY, isoMoment, YEAR } from "../../../core/datasets/time.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { listOf, quoted } from "../../../core/base/text.ts";
import { filledCells, numberIn } from "../cells/cells.ts";
import { decoders } from "../cells/codings.ts";
import { timeCodings } from "../cells/dates.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import { counterWords, dateWords } from "../cells/vocabulary.ts";
import { countOnWeekends, distinctTimes, regularityOf, restsMidweek } from "../tables/regularity.ts";

interface Rival {
  readonly coding: TimeCoding;
  readonly times: Float64Array;
  readonly score: number;
}

const ROWS_SCORED: number = 2000;
/** A rarer coding must be this much more regular than a common one, and this regular at least. */
const [HANDICAP, LEAST_REGULAR]: readonly number[] = [0.02, 0.8];

/** Seconds in a day and serial dates have the same range, so the steps must tell them apart. */
function isCalendarStep(times: Float64Array): boolean {
  const { kind, steps } = inferClock(distinctTimes(times), "moment");
  return kind !== "calendar" || [1, 7, 14].includes(Math.round((typical(steps) * YEAR) / (DAY / 100)) / 100);
}

function isPlausible(coding: TimeCoding, { key, label }: Column, values: readonly number[]): boolean {
  const [least, greatest] = extent(values);
  const isClock =
    !/dat|day|fecha|日/.test(key) && (/time|sec|zeit|^ts?$/.test(key) || values.some((value) => value % 1 !== 0));
  if (coding === "seconds") return isClock && (least >= 10_000 || /\bsec|\(s\)/i.test(label));
  if (coding === "milliseconds") return isClock && least >= 3.6e6;
  if (coding === "minguo" || coding === "cyymmdd") return greatest >= 1e6;
  return coding !== "year" || dateWords.has(key) || !counterWords.has(key);
}

/** The codings that read nearly all of the column, the best first. */
export function rivalCodings(table: Table, column: Column): Rival[] {
  if (column.type !== "number") return [];
  const [sample, start] = [
    sampleOf(table, column),
    filledCells(table.rows.slice(0, ROWS_SCORED).map((row) => cellOf(row, column))),
  ];
  const values = sample.map(numberIn);
  const rivals = (Object.keys(decoders) as TimeCoding[]).flatMap((coding, place): Rival[] => {
    const read = (cells: string[]): Float64Array =>
      Float64Array.from(cells, (cell) => decoders[coding](numberIn(cell), cell));
    if (read(sample).filter(Number.isFinite).length <= 0.9 * sample.length || !isPlausible(coding, column, values))
      return [];
    const times = read(start);
    const [isCommon, regularity] = [(timeCodings as readonly string[]).includes(coding), regularityOf(times)];
    const isNamed = dateWords.has(column.key) && /^year$|^yy|yyyy|minguo|matlab/.test(coding);
    // Any counter reads as days from some origin, so those need a name and a week.
    if (/^days-|dd(mm)?yy$/.test(coding) && !(dateWords.has(column.key) || countOnWeekends(times) === 0)) return [];
    if (!isCommon && !isNamed && !coding.endsWith("seconds") && regularity < LEAST_REGULAR) return [];
    const isOdd = coding === "serial" && times.length > 2 && !isCalendarStep(times);
    return [
      {
        coding,
        times,
        score: regularity * (isOdd ? 0.5 : restsMidweek(times) ? 0.9 : 1) - (isCommon ? 0 : HANDICAP) - place / 1e4,
      },
    ];
  });
  return rivals.sort((a, b) => b.score - a.score);
}

/** Ticks are irregular either way, but as serial dates they would run for years. */
function isTicks(serial: Rival): boolean {
  const [first, last] = extent(serial.times);
  return serial.score < LEAST_REGULAR && last - first > 2 * YEAR && serial.times.some((time) => time % DAY !== 0);
}

function areClose([best, next]: readonly Rival[]): boolean {
  const pair = [best.coding, next.coding].sort().join();
  if (pair === "ddmmyyyy,mmddyyyy" || pair === "ddmmyy,mmddyy") return best.score - next.score < HANDICAP;
  const seconds = [best, next].find(({ coding }) => coding === "seconds");
  if (pair !== "seconds,serial" || !seconds) return false;
  // A session starts on a round five minutes.
  return best.score < LEAST_REGULAR || (best.score - next.score < 2 * HANDICAP && seconds.times[0] % 300_000 === 0);
}

/** Undefined where the numbers are no times on a calendar or a clock. */
export function decideCoding(table: Table, column: Column, reading: Reading): TimeCoding | undefined {
  if (column.type !== "number") return undefined;
  if (reading.asked.timeCoding) return reading.asked.timeCoding;
  const all = rivalCodings(table, column);
  const rivals = all.filter((rival) => !(rival.coding === "serial" && all.length > 1 && isTicks(rival)));
  if (rivals.length > 1 && areClose(rivals)) {
    const choices = rivals.slice(0, 2).map(({ coding, times }) => {
      const example = isoMoment(times[0]).replace(/^1970-01-01T|T00:00:00Z$|Z$/g, "");
      return { label: `${example} (${timeCodingTitles[coding]})`, value: coding };
    });
    const meanings = listOf(
      choices.map(({ label }) => label),
      "or",
    );
    const message = `The times in ${quoted(column.name)} are ambiguous: ${quoted(sampleOf(table, column)[0].trim())} could be ${meanings}. Say how they are written.`;
    throw readError("ambiguous", message, "timeCoding", choices);
  }
  return (reading.choices.timeCoding = rivals.at(0)?.coding);
}
