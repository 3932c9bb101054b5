// The parts that every chart is built from.
import type {
  CustomSeriesRenderItemReturn,
  EChartsOption,
  LineSeriesOption,
  ScatterSeriesOption,
  SeriesOption,
} from "echarts";
import type { Cell, Row } from "../analyses/result.ts";
import { formatNumber } from "../text.ts";
import { FONT, type Theme } from "./theme.ts";

export interface Chart {
  readonly id: string;
  readonly title: string;
  /** How to read it. */
  readonly note?: string;
  /** Takes a whole row. */
  readonly wide?: boolean;
  /** Needs WebGL. */
  readonly is3d?: boolean;
  readonly option: EChartsOption;
}

export interface Axis {
  /** With its unit. */
  readonly name: string;
  readonly type?: "value" | "time" | "log";
  readonly min?: number;
  readonly max?: number;
  readonly inverse?: boolean;
  /** Spans the data exactly. */
  readonly tight?: boolean;
}

export type Point = (string | number | null)[];

export function numberIn(cell: Cell | undefined): number {
  return typeof cell === "number" ? cell : NaN;
}

export function percent(cell: Cell | undefined): number | null {
  return typeof cell === "number" ? 100 * cell : null;
}

export function pointsOf(
  rows: readonly Row[],
  x: string,
  y: string,
  convert: (cell: Cell) => number | null = numberIn,
): Point[] {
  return rows.map((row) => [row[x] as string | number, row[y] === null ? null : convert(row[y])]);
}

export function compactNumber(value: number): string {
  const [size, suffix] = Math.abs(value) >= 1e9 ? [1e9, "B"] : Math.abs(value) >= 1e6 ? [1e6, "M"] : [1, ""];
  return formatNumber(value / size) + suffix;
}

export function axisStyle(theme: Theme, name: string): Record<string, unknown> {
  return {
    name: name.length > 48 ? `${name.slice(0, 47)}…` : name,
    nameLocation: "middle",
    nameGap: 28,
    nameTextStyle: { color: theme.muted, fontSize: 12 },
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: theme.rule } },
  };
}

function axisOption(theme: Theme, { name, type = "value", tight, min, max, inverse }: Axis): Record<string, unknown> {
  const ends = tight ? { showMinLabel: false, showMaxLabel: false } : {};
  return {
    ...axisStyle(theme, name),
    ...{
      type,
      inverse,
      scale: true,
      min: min ?? (tight ? "dataMin" : undefined),
      max: max ?? (tight ? "dataMax" : undefined),
    },
    axisLabel: {
      color: theme.muted,
      fontSize: 11,
      hideOverlap: true,
      ...ends,
      ...(type !== "time" && { formatter: compactNumber }),
    },
    axisPointer: {
      label:
        type === "time"
          ? {}
          : { formatter: ({ value }: { value: number }): string => `${name}: ${formatNumber(value)}` },
    },
  };
}

/** Tooltips are drawn as text, never as HTML, so a file's column names stay inert. */
export function tooltipStyle(theme: Theme): Record<string, unknown> {
  return {
    renderMode: "richText",
    confine: true,
    backgroundColor: theme.surface,
    borderColor: theme.rule,
    textStyle: { color: theme.text, fontSize: 12 },
  };
}

export function baseOption(theme: Theme): EChartsOption {
  return {
    animation: false,
    useUTC: true,
    backgroundColor: "transparent",
    textStyle: { fontFamily: FONT, color: theme.text },
  };
}

/** Series with a name appear in the legend when there are several. */
export function plot(
  theme: Theme,
  x: Axis,
  y: Axis,
  series: readonly SeriesOption[],
  hasLegend: boolean = true,
): EChartsOption {
  const names = [...new Set(series.flatMap(({ name }) => (typeof name === "string" ? name : [])))];
  const showLegend = hasLegend && names.length > 1;
  return {
    ...baseOption(theme),
    grid: {
      left: 12,
      right: 18,
      top: showLegend ? 34 : 14,
      bottom: 8,
      outerBoundsMode: "same",
      outerBoundsContain: "all",
    },
    legend: {
      show: showLegend,
      data: names,
      top: 2,
      right: 12,
      itemWidth: 16,
      itemHeight: 9,
      textStyle: { color: theme.muted, fontSize: 12 },
    },
    tooltip: {
      ...tooltipStyle(theme),
      show: hasLegend,
      trigger: "axis",
      valueFormatter: (value) => formatNumber(Number(value ?? NaN)),
    },
    xAxis: {
      ...axisOption(theme, x),
      splitLine: { show: false },
      axisLine: { onZero: false, lineStyle: { color: theme.rule } },
    },
    yAxis: axisOption(theme, y),
    series: [...series],
  };
}

export function line(
  name: string | undefined,
  data: Point[],
  colour: string,
  style: LineSeriesOption["lineStyle"] = {},
): LineSeriesOption {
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

export function dots(name: string, data: Point[], colour: string, size: number = 5): ScatterSeriesOption {
  return { type: "scatter", name, data, color: colour, symbolSize: size, itemStyle: { opacity: 0.85 }, progressive: 0 };
}

/** The area between two curves, given as [x, low, high]. */
export function band(
  name: string,
  rows: readonly (readonly [number, number, number])[],
  colour: string,
  opacity: number = 0.2,
): SeriesOption {
  const known = rows.filter((row) => row.every(Number.isFinite)).map((row) => [...row]);
  return {
    ...{
      type: "custom",
      name,
      color: colour,
      data: known,
      encode: { x: 0, y: [1, 2] },
      clip: true,
      silent: true,
      z: 1,
    },
    itemStyle: { opacity: Math.min(1, 2 * opacity) },
    tooltip: { show: false },
    renderItem({ dataIndexInside }, api): CustomSeriesRenderItemReturn {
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
export function bars(name: string, rows: readonly (readonly [number, number, number])[], colour: string): SeriesOption {
  return {
    ...{
      type: "custom",
      name,
      color: colour,
      data: rows.map((row) => [...row]),
      encode: { x: [0, 1], y: 2, tooltip: 2 },
      clip: true,
    },
    renderItem({ dataIndex }, api): CustomSeriesRenderItemReturn {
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

/** A dashed level across a chart, from `from` to `to`. */
export function level(
  name: string | undefined,
  value: number,
  [from, to]: readonly (string | number)[],
  colour: string,
): LineSeriesOption {
  return {
    ...line(
      name,
      [
        [from, value],
        [to, value],
      ],
      colour,
      { type: "dashed", width: 1.4 },
    ),
    z: 5,
  };
}

export function endsOf(points: readonly Point[]): (string | number)[] {
  return [points[0][0] ?? 0, points[points.length - 1][0] ?? 0];
}

export function timeAxis(rows: readonly Row[], step: string = ""): Axis {
  if (typeof rows[0].time === "string") return { name: rows[0].time.length > 10 ? "Time (UTC)" : "Date", type: "time" };
  return { name: step.startsWith("The time column") ? "Time (years)" : "Time (as in the file)", tight: true };
}
