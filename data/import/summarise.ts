import { inferClock, typical } from "../../core/datasets/clock.ts";
import type { Dataset, OptionChain, Series, SeriesColumn } from "../../core/datasets/dataset.ts";
import type { ColumnSummary, OptionsSummary, SeriesSummary, Summary } from "../../core/datasets/summary.ts";
import { isoDate, startOfDay, timeLabel, whenOf } from "../../core/datasets/time.ts";
import { doubtsOn, warningOf } from "../../core/datasets/doubts.ts";
import { describeUnread, mergeUnread } from "../../core/datasets/unread.ts";
import { extent } from "../../core/numerics/math/statistics.ts";
import { countOf, quoted } from "../../core/base/text.ts";
import type { Reading } from "./cells/reading.ts";

type Facts<Kind> = Omit<Kind, "notes" | "unread" | "read">;

function countWhere(values: Float64Array, test: (value: number, index: number) => boolean): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (test(values[i], i)) count++;
  return count;
}

function columnFacts({ name, values }: SeriesColumn): ColumnSummary {
  const [min, max] = extent(values);
  let missing = 0;
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) missing++;
  return { name, missing, min: min <= max ? min : null, max: min <= max ? max : null };
}

/** Notes the step, gaps and missing values of the default column, and returns the usual step. */
function describeTimes({ time, timeKind, columns, defaultColumn }: Series, reading: Reading): number | null {
  const { values } = columns.find(({ name }) => name === defaultColumn) ?? columns[0];
  if (columns.length > 1) reading.note(`The default column is ${quoted(defaultColumn)}.`);
  const missing = countWhere(values, Number.isNaN);
  if (missing > 0) reading.note(`${quoted(defaultColumn)} has no value in ${countOf(missing, "row")}.`);
  const known = missing === 0 ? time : time.filter((_, row) => !Number.isNaN(values[row]));
  const times = known.filter((moment, row) => row === 0 || moment > known[row - 1]);
  if (times.length < 2) return null;
  const { steps, description } = inferClock(times, timeKind);
  const usual = typical(steps);
  reading.note(description);
  const gaps = countWhere(steps, (step) => step > 1.5 * usual);
  const longest = whenOf(times[steps.indexOf(extent(steps)[1])], timeKind);
  if (gaps > 0)
    reading.note(`${countOf(gaps, "gap is", "gaps are")} longer than the usual step. The longest starts ${longest}.`);
  return usual;
}

function seriesFacts(series: Series, reading: Reading): Facts<SeriesSummary> {
  const { time, timeKind, defaultColumn } = series;
  const [first, last] = [time[0], time[time.length - 1]].map((moment) =>
    timeKind === "index" ? null : timeLabel(moment, timeKind),
  );
  return {
    kind: "series",
    rows: time.length,
    first,
    last,
    columns: series.columns.map(columnFacts),
    defaultColumn,
    step: describeTimes(series, reading),
  };
}

function chainFacts({ quotes, spot, valuation }: OptionChain, reading: Reading): Facts<OptionsSummary> {
  const dated = quotes.expiry.some(Number.isFinite);
  const expiries = (dated ? quotes.expiry.map(startOfDay) : quotes.years).filter(Number.isFinite);
  const [firstExpiry, lastExpiry] = extent(expiries).map((end) =>
    expiries.length === 0 ? null : dated ? isoDate(end) : end,
  );
  if (!quotes.side.some(Boolean) && !quotes.volatility.some(Number.isFinite))
    reading.note("No column says which quotes are calls and which are puts. Calibration needs one.");
  if (dated && valuation === null) reading.note("The file does not say when it was quoted. Calibration will ask.");
  return {
    kind: "options",
    quotes: quotes.strike.length,
    calls: countWhere(quotes.side, (side) => side === 1),
    puts: countWhere(quotes.side, (side) => side === -1),
    twoSided: countWhere(quotes.bid, (bid, i) => bid > 0 && quotes.ask[i] > 0),
    expiries: Math.max(1, new Set(expiries).size),
    firstExpiry,
    lastExpiry,
    spot,
    valuationDate: valuation === null ? null : isoDate(valuation),
    ...(quotes.delta && { byDelta: true }),
  };
}

export function summarise(dataset: Dataset, reading: Reading): Summary {
  const facts = dataset.kind === "series" ? seriesFacts(dataset, reading) : chainFacts(dataset, reading);
  const columns = dataset.kind === "series" ? dataset.columns : [];
  const unread = mergeUnread([dataset, ...columns].map((part) => part.unread));
  if (unread.count > 0) reading.note(`${describeUnread(unread)}. They count as missing.`);
  const read = Object.fromEntries(Object.entries(reading.choices).filter(([option]) => !reading.doubted.has(option)));
  const shown = dataset.kind === "series" ? [dataset.defaultColumn] : [];
  const doubts = doubtsOn(dataset.doubts ?? [], shown, -Infinity, Infinity).map(warningOf);
  return {
    ...facts,
    notes: reading.notes,
    ...(doubts.length > 0 && { doubts }),
    unread: unread.cells,
    read,
  };
}
