// The marks that charts are made of.
import type { CustomSeriesRenderItemReturn, LineSeriesOption, ScatterSeriesOption, SeriesOption } from "echarts";
import type { Row } from "../../base/result.ts";
import { clamp, extent } from "../../numerics/math/statistics.ts";
import { triples, type Point } from "./chart.ts";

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

/** An upright line at `at`, from `from` to `to`. */
export function upright(
  name: string | undefined,
  at: string | number,
  [from, to]: readonly number[],
  colour: string,
  style: LineSeriesOption["lineStyle"] = { type: "dashed", width: 1.4 },
): LineSeriesOption {
  return {
    ...line(
      name,
      [
        [at, from],
        [at, to],
      ],
      colour,
      style,
    ),
    z: 5,
  };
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

/** Counts in equal bins, as `bars` takes them. Values beyond the ends count in the outer bins. */
export function binCounts(
  values: readonly number[],
  [from, to]: readonly number[] = extent(values),
  count: number = 30,
): [number, number, number][] {
  const width = (to - from || 1) / count;
  const bins = Array.from({ length: count }, (_, bin): [number, number, number] => [
    from + bin * width,
    from + (bin + 1) * width,
    0,
  ]);
  for (const value of values) bins[clamp(Math.floor((value - from) / width), 0, count - 1)][2]++;
  return bins;
}
