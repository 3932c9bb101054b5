// A dataset as the page looks at it: a thinned picture, and its rows.
import type { Row } from "../base/result.ts";
import { rankOf, thinnedIndices } from "../numerics/math/statistics.ts";
import type { Dataset, OptionChain, Series } from "./dataset.ts";
import type { Sketch } from "./summary.ts";
import { DAY, timeLabel } from "./time.ts";

const SKETCH_POINTS: number = 1500;
const MOST_CELLS: number = 500_000;

/** A column of a series between two times, in the units of its `time`. */
export interface SketchRange {
  readonly column?: string;
  readonly from?: number;
  readonly to?: number;
}

function seriesSketch({ time, timeKind, columns, defaultColumn }: Series, window: SketchRange): Sketch {
  const { column = defaultColumn, from = -Infinity, to = Infinity } = window;
  const { name, values: all } = columns.find((each) => each.name === column) ?? columns[0];
  // A point beyond each end carries the line to the edge.
  const ends = [Math.max(0, rankOf(time, from) - 1), rankOf(time, to) + 1];
  const parts = [all, time].map((whole) => whole.subarray(ends[0], ends[1]));
  const [values, times] = parts[0].includes(NaN)
    ? parts.map((part) => part.filter((_, row) => !Number.isNaN(parts[0][row])))
    : parts;
  return {
    x: timeKind === "elapsed" ? "Time (years)" : timeKind === "index" ? "Row" : "Date",
    y: name,
    points: thinnedIndices(values, SKETCH_POINTS).map((i) => [timeLabel(times[i], timeKind), values[i]] as const),
  };
}

function chainSketch({ quotes, hasMarkets }: OptionChain): Sketch {
  const prices = hasMarkets ? quotes.bid.map((bid, i) => (bid + quotes.ask[i]) / 2) : quotes.price;
  const [y, values] = prices.some(Number.isFinite) ? ["Price", prices] : ["Implied volatility", quotes.volatility];
  // Deltas run as strikes do: from the puts, through the money, to the calls.
  const levels = quotes.delta?.map((delta) => (delta === 0 ? 0.5 : delta < 0 ? -delta : 1 - delta)) ?? quotes.strike;
  const points = Array.from(values, (value, i) => [levels[i], value] as const).filter((point) =>
    point.every(Number.isFinite),
  );
  // An odd stride takes calls and puts alike where they alternate.
  const stride = Math.ceil(points.length / SKETCH_POINTS) | 1;
  return { x: quotes.delta ? "Put delta" : "Strike", y, points: points.filter((_, i) => i % stride === 0) };
}

export function sketchOf(dataset: Dataset, window: SketchRange = {}): Sketch {
  return dataset.kind === "series" ? seriesSketch(dataset, window) : chainSketch(dataset);
}

type Column = readonly [name: string, values: Float64Array, show?: (value: number) => string | number];

function columnsOf(dataset: Dataset): Column[] {
  if (dataset.kind === "series") {
    const { time, timeKind, columns } = dataset;
    const heading = columns.some(({ name }) => name === "time") ? "(time)" : "time";
    return [
      [heading, time, (value): string | number => timeLabel(value, timeKind)],
      ...columns.map(({ name, values }): Column => [name, values]),
    ];
  }
  const { line, root, side, expiry, quoted, ...figures } = dataset.quotes;
  const date = (time: number): string | number => timeLabel(time, time % DAY === 0 ? "date" : "moment");
  const columns: Column[] = [
    ["line", line],
    ["root", root, (index): string => dataset.roots[index] ?? ""],
    ["type", side, (sign): string => ["put", "both", "call"][sign + 1]],
    ["expiry", expiry, date],
    ...Object.entries(figures),
    ["quoted", quoted, date],
  ];
  return columns.filter(([, values]) => values.some(Number.isFinite));
}

/** The last rows, as many as a page can hold. */
export function lastRows(dataset: Dataset): Row[] {
  const columns = columnsOf(dataset);
  const total = columns[0][1].length;
  const count = Math.min(total, Math.floor(MOST_CELLS / Math.max(columns.length, 10)));
  return Array.from({ length: count }, (_, i) =>
    Object.fromEntries(
      columns.map(([name, values, show = Number]) => {
        const value = values[total - count + i];
        return [name, Number.isNaN(value) ? null : show(value)];
      }),
    ),
  );
}
