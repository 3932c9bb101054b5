// The marks that charts are made of.
import type { CustomSeriesOption, LineSeriesOption, ScatterSeriesOption, SeriesOption } from "echarts";
import type { Row } from "../../base/result.ts";
import { clamp, extent } from "../../numerics/math/statistics.ts";
import { pointsOf, triples, type ChartPoint, type Triple } from "./points.ts";
import type { Theme } from "./theme.ts";

type Drawn = ReturnType<NonNullable<CustomSeriesOption["renderItem"]>>;
type Name = string | undefined;
type Line = LineSeriesOption;
type Style = Line["lineStyle"];

const DASHED: Style = { type: "dashed", width: 1.4 };

/** With no name, it stays out of the legend and the tooltip. */
export function line(name: Name, data: ChartPoint[], colour: string, style: Style = {}): Line {
  const quiet = name === undefined ? { silent: true, tooltip: { show: false } } : {};
  return {
    type: "line",
    name,
    data,
    symbol: "none",
    color: colour,
    lineStyle: { width: 1.6, ...style },
    emphasis: { disabled: true },
    ...quiet,
  };
}

/** A line with a dot at each point. */
export function dottedLine(name: string, data: ChartPoint[], colour: string, symbolSize: number = 6): Line {
  return { ...line(name, data, colour), symbol: "circle", symbolSize };
}

export function dots(name: string, data: ChartPoint[], colour: string, size: number = 5): ScatterSeriesOption {
  return { type: "scatter", name, data, color: colour, symbolSize: size, itemStyle: { opacity: 0.85 }, progressive: 0 };
}

function custom(name: Name, rows: readonly Triple[], colour: string): CustomSeriesOption {
  return { type: "custom", name, color: colour, data: rows.map((row) => [...row]), clip: true };
}

/** The area between two curves, given as [x, low, high]. */
export function band(name: Name, rows: readonly Triple[], colour: string, opacity: number = 0.2): SeriesOption {
  const known = rows.filter((row) => row.every(Number.isFinite));
  return {
    ...custom(name, known, colour),
    encode: { x: 0, y: [1, 2] },
    silent: true,
    z: 1,
    itemStyle: { opacity: Math.min(1, 2 * opacity) },
    tooltip: { show: false },
    renderItem({ dataIndexInside }, api): Drawn {
      if (dataIndexInside > 0) return undefined;
      const points = [
        ...known.map(([x, low]) => api.coord([x, low])),
        ...known.toReversed().map(([x, , high]) => api.coord([x, high])),
      ];
      return { type: "polygon", shape: { points }, style: { fill: colour, opacity } };
    },
  };
}

/** Bars from [from, to, height]. One of no width is drawn as a spike. */
export function bars(name: string, rows: readonly Triple[], colour: string): SeriesOption {
  return {
    ...custom(name, rows, colour),
    encode: { x: [0, 1], y: 2, tooltip: 2 },
    renderItem({ dataIndex }, api): Drawn {
      const [from, to, height] = rows[dataIndex];
      const [[left, top], [right, bottom]] = [api.coord([from, height]), api.coord([to, 0])];
      const width = from === to ? 6 : Math.max(right - left - 1, 1);
      return {
        type: "rect",
        shape: { x: from === to ? left - 3 : left, y: top, width, height: bottom - top },
        style: { fill: colour, opacity: 0.8 },
      };
    },
  };
}

/** A dashed level across a chart, between two ends. */
export function level(name: Name, value: number, ends: readonly (string | number)[], colour: string): Line {
  const points = ends.map((end) => [end, value]);
  return { ...line(name, points, colour, DASHED), z: 5 };
}

export function endsOf(points: readonly ChartPoint[]): (string | number)[] {
  return [points[0][0] ?? 0, points[points.length - 1][0] ?? 0];
}

/** An upright line that spans some heights. */
export function upright(name: Name, at: number, heights: number[], colour: string, style: Style = DASHED): Line {
  const points = extent(heights).map((end) => [at, end]);
  return { ...line(name, points, colour, style), z: 5 };
}

/** The column `value` against `x`, in the band from `low` to `high`. */
export function curveInBand(
  name: string,
  bandName: string,
  rows: readonly Row[],
  x: string,
  theme: Theme,
): SeriesOption[] {
  const [blue] = theme.colours;
  return [band(bandName, triples(rows, x, "low", "high"), blue), line(name, pointsOf(rows, x, "value"), blue)];
}

/** The bands of a table with the columns p05, p25, p75 and p95. */
export function fanBands(
  rows: readonly Row[],
  x: string,
  colour: string,
  names: readonly string[] = ["5% to 95%", "25% to 75%"],
): SeriesOption[] {
  return [
    band(names[0], triples(rows, x, "p05", "p95"), colour, 0.14),
    band(names[1], triples(rows, x, "p25", "p75"), colour, 0.26),
  ];
}

const BINS: number = 30;

/** Counts in equal bins, and a line at `at`. Values beyond the ends count in the outer bins. */
export function markedHistogram(
  [barsName, lineName]: readonly string[],
  values: readonly number[],
  [from, to]: readonly number[],
  at: number,
  { colours: [blue, orange] }: Theme,
): SeriesOption[] {
  const [width, counts] = [(to - from || 1) / BINS, new Array<number>(BINS).fill(0)];
  for (const value of values) counts[clamp(Math.floor((value - from) / width), 0, BINS - 1)]++;
  const bins = counts.map((count, bin): Triple => [from + bin * width, from + (bin + 1) * width, count]);
  return [bars(barsName, bins, blue), upright(lineName, at, [0, ...counts], orange, { width: 2.5 })];
}
