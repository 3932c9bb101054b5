// A volatility grid as a heat map or as a 3D surface.
import type { EChartsOption } from "echarts";
import type { Row } from "../../base/result.ts";
import { quantileOfSorted, sorted } from "../../numerics/math/statistics.ts";
import { formatNumber } from "../../base/text.ts";
import { baseOption, categoryAxis, drawable, gridOption, tooltipStyle } from "./chart.ts";
import { numberIn, percent } from "./points.ts";
import { FONT, RAMP, type Theme } from "./theme.ts";

type ColourBar = { min: number; max: number } & Record<string, unknown>;

/** Colours the third value of each point. `labels` are of the two ends. */
export function colourBar(theme: Theme, [min, max]: readonly number[], labels: readonly string[]): ColourBar {
  return {
    ...{ min, max, dimension: 2, inRange: { color: [...RAMP] }, text: labels.toReversed(), hoverLink: false },
    ...{ right: 2, top: "middle", itemWidth: 10, itemHeight: 130, textStyle: { color: theme.muted, fontSize: 11 } },
  };
}

/** The tooltip of a chart of cells, which `describe` writes from a cell's two places and its value. */
export function cellTooltip(theme: Theme, describe: (cell: number[]) => string): EChartsOption["tooltip"] {
  return { ...tooltipStyle(theme), formatter: (hovered) => drawable(describe((hovered as { value: number[] }).value)) };
}

/** Colours span all but the outer few percent, so that one corner cannot flatten the rest. */
function colourScale(rows: readonly Row[], theme: Theme): ColourBar {
  const values = sorted(rows.flatMap(({ vol }) => percent(vol) ?? []));
  const [low, high] = values.length === 0 ? [0, 1] : [0.01, 0.95].map((p) => quantileOfSorted(values, p));
  const [min, max] = [Math.floor(low - 0.01), Math.ceil(high + 0.01)];
  return colourBar(theme, [min, max], [`${min}%`, `${max}%+`]);
}

function distinct(rows: readonly Row[], column: string): number[] {
  return [...new Set(rows.map((row) => numberIn(row[column])))];
}

export function heatMap(rows: readonly Row[], name: string, theme: Theme): EChartsOption {
  const [strikes, times] = [distinct(rows, "strike"), distinct(rows, "years")];
  const axis = (title: string, values: readonly number[], digits: number): Record<string, unknown> => {
    const texts = values.map((value) => formatNumber(value, digits));
    return categoryAxis(theme, title, texts, { interval: Math.floor(values.length / 7) });
  };
  const cells = rows.flatMap(({ strike, years, vol }) =>
    vol === null ? [] : [[strikes.indexOf(numberIn(strike)), times.indexOf(numberIn(years)), 100 * numberIn(vol)]],
  );
  const describe = ([strike, time, vol]: number[]): string =>
    `${name} ${formatNumber(vol, 4)}%\nStrike ${formatNumber(strikes[strike])}\n${formatNumber(times[time], 3)} years`;
  return {
    ...baseOption(theme),
    grid: gridOption(10, 56),
    tooltip: cellTooltip(theme, describe),
    xAxis: axis("Strike", strikes, 4),
    yAxis: axis("Time (years)", times, 2),
    visualMap: colourScale(rows, theme),
    series: [{ type: "heatmap", name, data: cells, progressive: 0 }],
  };
}

/** The surface is cut off at twice the top of the colour scale. */
export function surface3d(rows: readonly Row[], name: string, theme: Theme): Record<string, unknown> {
  const visualMap = colourScale(rows, theme);
  const text = { color: theme.muted, fontFamily: FONT, fontSize: 11, lineHeight: 14 };
  const axis = (title: string): Record<string, unknown> => ({
    type: "value",
    scale: true,
    name: title,
    nameGap: 26,
    nameTextStyle: { ...text, fontSize: 12 },
    axisLabel: text,
    splitNumber: 4,
  });
  const data = rows.map(({ strike, years, vol }) => [
    strike,
    years,
    vol === null ? NaN : Math.min(100 * numberIn(vol), 2 * visualMap.max),
  ]);
  return {
    ...baseOption(theme),
    visualMap,
    xAxis3D: axis("Strike"),
    yAxis3D: axis("Time (years)"),
    zAxis3D: axis(`${name} (%)`),
    grid3D: {
      boxHeight: 65,
      top: -30,
      axisPointer: { show: false },
      viewControl: { alpha: 22, beta: 35, distance: 215, zoomSensitivity: 0 },
      axisLine: { lineStyle: { color: theme.muted, width: 1 } },
      splitLine: { lineStyle: { color: theme.rule } },
    },
    series: [
      {
        type: "surface",
        shading: "color",
        data,
        dataShape: [distinct(rows, "years").length, distinct(rows, "strike").length],
        wireframe: { lineStyle: { opacity: 0.15 } },
      },
    ],
  };
}
