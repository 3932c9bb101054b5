// The frame that every chart is drawn in.
import type { EChartsOption, SeriesOption } from "echarts";
import type { Result } from "../../base/result.ts";
import { formatNumber } from "../../base/text.ts";
import type { ChartPoint } from "./points.ts";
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
  /** Charts of one group, such as one for each parameter, share a card on the page. `label` chooses this one. */
  readonly choice?: { readonly group: string; readonly label: string };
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

/** Ticks are round numbers, so they keep all their digits: close ones would otherwise read alike. */
function compactNumber(value: number): string {
  const [size, suffix] = Math.abs(value) >= 1e9 ? [1e9, "B"] : Math.abs(value) >= 1e6 ? [1e6, "M"] : [1, ""];
  return formatNumber(value / size, 11) + suffix;
}

/** Characters of an axis's name that fit a chart's height. A longer one keeps its start, and its end with the unit. */
const LONGEST_NAME: number = 38;

/** It has no width. */
export const JOINER: string = "\u2060";
const OBJECT_KEYS: RegExp = new RegExp(Object.getOwnPropertyNames(Object.prototype).join("|"), "g");

/** ECharts keeps the widths of texts in a plain object, so drawing "__proto__" would write to every object's prototype. */
export function drawable(text: string): string {
  return text.replace(OBJECT_KEYS, (key) => key[0] + JOINER + key.slice(1));
}

function axisStyle(theme: Theme, name: string): Record<string, unknown> {
  return {
    name: drawable(name.length > LONGEST_NAME ? `${name.slice(0, 18)}…${name.slice(19 - LONGEST_NAME)}` : name),
    nameLocation: "middle",
    nameGap: 28,
    nameTextStyle: { color: theme.muted, fontSize: 12 },
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: theme.rule } },
  };
}

export function categoryAxis(theme: Theme, name: string, data: string[], label: object): Record<string, unknown> {
  return {
    ...axisStyle(theme, name),
    type: "category",
    data,
    axisLabel: { color: theme.muted, fontSize: 11, ...label },
  };
}

function axisOption(theme: Theme, { name, type = "value", tight, min, max, inverse }: Axis): Record<string, unknown> {
  const ends = tight ? { showMinLabel: false, showMaxLabel: false } : {};
  return {
    ...axisStyle(theme, name),
    type,
    inverse,
    scale: true,
    min: min ?? (tight ? "dataMin" : undefined),
    max: max ?? (tight ? "dataMax" : undefined),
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
          : { formatter: ({ value }: { value: number }): string => `${drawable(name)}: ${formatNumber(value)}` },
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

/** Keeps the axes' names and labels inside the chart. */
export function gridOption(top: number, right: number): EChartsOption["grid"] {
  return { left: 12, right, top, bottom: 8, outerBoundsMode: "same", outerBoundsContain: "all" };
}

export function baseOption(theme: Theme): EChartsOption {
  return {
    animation: false,
    useUTC: true,
    backgroundColor: "transparent",
    textStyle: { fontFamily: FONT, color: theme.text },
  };
}

/** The unit is what the axis's name ends with, in brackets. */
function withUnit(value: number, axisName: string): string {
  const unit = /\(([^()]+)\)$/.exec(axisName)?.[1];
  if (unit === undefined || unit === "count" || !Number.isFinite(value)) return formatNumber(value);
  return `${formatNumber(value)}${unit === "%" ? "" : " "}${drawable(unit)}`;
}

/** Series with a name appear in the legend when there are several. */
export function plot(
  theme: Theme,
  x: Axis,
  y: Axis,
  marks: readonly SeriesOption[],
  hasLegend: boolean = true,
): EChartsOption {
  const series = marks.map((mark) => (typeof mark.name === "string" ? { ...mark, name: drawable(mark.name) } : mark));
  const names = [...new Set(series.flatMap(({ name }) => (typeof name === "string" ? name : [])))];
  const showLegend = hasLegend && names.length > 1;
  return {
    ...baseOption(theme),
    grid: gridOption(showLegend ? 34 : 14, 18),
    legend: {
      show: showLegend,
      type: "scroll",
      pageIconColor: theme.muted,
      pageTextStyle: { color: theme.muted },
      data: names,
      top: 2,
      right: 12,
      itemGap: 14,
      itemWidth: 16,
      itemHeight: 9,
      textStyle: { color: theme.muted, fontSize: 12 },
    },
    tooltip: {
      ...tooltipStyle(theme),
      show: hasLegend,
      trigger: "axis",
      valueFormatter: (value) => withUnit(Number(value ?? NaN), y.name),
    },
    xAxis: {
      ...axisOption(theme, x),
      splitLine: { show: false },
      axisLine: { onZero: false, lineStyle: { color: theme.rule } },
    },
    yAxis: axisOption(theme, y),
    series,
  };
}

/** For the times of a result's table `series`. */
export function timeAxis({ tables, conventions: { step = "" } }: Result): Axis {
  const [{ time }] = tables.series;
  if (typeof time === "string") return { name: time.length > 10 ? "Time (UTC)" : "Date", type: "time" };
  return { name: step.startsWith("The time column") ? "Time (years)" : "Time (as in the file)", tight: true };
}

/** A chart's parts, as `plot` lays them out. */
export function partsOf({ option }: Chart): {
  x?: Axis & { data?: string[] };
  y?: Axis & { data?: string[] };
  series: (SeriesOption & { data: ChartPoint[] })[];
} {
  const { xAxis, yAxis, xAxis3D, yAxis3D, series } = option as Record<string, never>;
  return { x: xAxis ?? xAxis3D, y: yAxis ?? yAxis3D, series };
}
