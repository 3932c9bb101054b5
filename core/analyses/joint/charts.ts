import type { Result } from "../../base/result.ts";
import { extent } from "../../numerics/math/statistics.ts";
import { formatNumber } from "../../base/text.ts";
import { categoryAxis, drawable, plot, timeAxis, type Chart } from "../../presentation/charts/chart.ts";
import { band, bars, dottedLine, level, line } from "../../presentation/charts/marks.ts";
import { groupedBy, numberIn, percent, pointsOf, triples } from "../../presentation/charts/points.ts";
import { intervalName } from "../../presentation/text/figures.ts";
import { cellTooltip, colourBar } from "../../presentation/charts/surfaces.ts";
import { colourOf, type Theme } from "../../presentation/charts/theme.ts";

const EIGENVALUES_SHOWN: number = 5;

function withColours(option: Chart["option"], theme: Theme, range: readonly number[]): Chart["option"] {
  const labels = range.map((end) => formatNumber(end, 3));
  return { ...option, grid: { ...option.grid, right: 56 }, visualMap: colourBar(theme, range, labels) };
}

function seriesChart(result: Result, theme: Theme): Chart {
  const curves = groupedBy(result.tables.series, "series").map(([name, rows], i, all) => {
    const [least, greatest] = extent(rows.map(({ value }) => numberIn(value)));
    const points = pointsOf(rows, "time", "value", (value) => (100 * (numberIn(value) - least)) / (greatest - least));
    return line(name, points, colourOf(theme, i, all.length), { width: 1 });
  });
  return {
    id: "series",
    title: "The aligned series",
    wide: true,
    note: "Each is drawn between its own least and greatest value.",
    option: plot(theme, timeAxis(result), { name: "Place in its range (%)", min: 0, max: 100 }, curves),
  };
}

function matrixChart({ tables }: Result, theme: Theme): Chart {
  const names = tables.alignment.map(({ series }) => String(series));
  const cells = tables.correlations.flatMap(({ first, second, residual, plain }) => {
    const [i, j] = [first, second].map((name) => names.indexOf(String(name)));
    return [
      [j, i, numberIn(residual)],
      [i, j, numberIn(plain)],
    ];
  });
  const axis = categoryAxis(theme, "Series", names.map(drawable), { width: 70, overflow: "truncate" });
  const label = {
    show: names.length <= 8,
    fontSize: 11,
    formatter: ({ value }: { value: unknown }): string => (value as number[])[2].toFixed(2),
  };
  const frame = plot(theme, { name: "" }, { name: "" }, [{ type: "heatmap", name: "Correlation", data: cells, label }]);
  const option = { ...frame, xAxis: { ...axis, inverse: false }, yAxis: { ...axis, inverse: true } };
  const describe = ([i, j, value]: number[]): string => `${names[i]} and ${names[j]}: ${formatNumber(value, 3)}`;
  return {
    id: "correlations",
    title: "Correlation matrix",
    note: "Below the diagonal, of the residuals' ranks. Above it, of the moves themselves, which one jump can lead.",
    option: { ...withColours(option, theme, [-1, 1]), tooltip: cellTooltip(theme, describe) },
  };
}

function spectrumChart({ tables: { spectrum }, spec }: Result, theme: Theme): Chart {
  const [blue, orange, green] = theme.colours;
  const shares = spectrum.map(
    ({ rank, share }) => [numberIn(rank) - 0.35, numberIn(rank) + 0.35, 100 * numberIn(share)] as const,
  );
  const motions = { name: "Brownian motions (count)", min: 0, max: spectrum.length + 1 };
  const option = plot(theme, motions, { name: "Share of the variance (%)", min: 0, max: 100 }, [
    bars("Each", shares, blue),
    dottedLine("Together", pointsOf(spectrum, "rank", "cumulative", percent), green),
    level("Needed", 100 * Number(spec.explained), [0, motions.max], orange),
  ]);
  return {
    id: "spectrum",
    title: "Variance that each motion carries",
    note: "The count is where the curve first reaches the dashed line.",
    option: { ...option, xAxis: { ...option.xAxis, minInterval: 1 } },
  };
}

function eigenvalueChart(result: Result, theme: Theme): Chart {
  const curves = groupedBy(result.tables.eigenvalues, "rank")
    .slice(0, EIGENVALUES_SHOWN)
    .flatMap(([rank, rows], i) => [
      band(undefined, triples(rows, "time", "low", "high", 100), theme.colours[i], 0.16),
      line(`Rank ${rank}`, pointsOf(rows, "time", "share", percent), theme.colours[i]),
    ]);
  return {
    id: "eigenvalues",
    title: "Rolling eigenvalues of the diffusion matrix",
    wide: true,
    note: `Each with its bootstrap ${intervalName(result)}. One that stays near zero is a Brownian motion that is not needed.`,
    option: plot(theme, timeAxis(result), { name: "Share of their sum (%)", min: 0, max: 100 }, curves),
  };
}

function processCharts(result: Result, theme: Theme): Chart[] {
  const { tables, spec } = result;
  const [lead] = spec.pair as string[];
  const curvesOf = (kind: string): ReturnType<typeof line>[] =>
    groupedBy(tables.correlationProcesses, "series").map(([name, rows], i, all) =>
      line(name, pointsOf(rows, "time", kind), colourOf(theme, i, all.length), { width: 1.3 }),
    );
  return ["rolling", "cumulative"].map((kind) => ({
    id: `correlation-${kind}`,
    choice: { group: "correlation", label: kind },
    title: `Correlation with ${lead}, ${kind}`,
    note: kind === "rolling" ? `Over the ${String(spec.window)} steps that end there.` : "From the first date on.",
    option: plot(theme, timeAxis(result), { name: "Correlation", min: -1, max: 1 }, curvesOf(kind)),
  }));
}

function kernelCharts({ tables: { diffusionMatrix = [] }, spec }: Result, theme: Theme): Chart[] {
  const [first, second] = spec.pair as string[];
  const parts = [
    ["correlation", "ρ", "Local correlation"],
    ["firstVolatility", "σ₁", `Volatility of ${first}`],
    ["secondVolatility", "σ₂", `Volatility of ${second}`],
  ];
  return (diffusionMatrix.length === 0 ? [] : parts).map(([column, label, title]) => {
    const data = diffusionMatrix.map((row) => [row.first, row.second, row[column]].map(numberIn));
    const option = plot(theme, { name: first }, { name: second }, [
      { type: "scatter", name: title, symbol: "rect", symbolSize: 8, data },
    ]);
    const describe = ([x, y, value]: number[]): string =>
      `${title} ${formatNumber(value, 3)}\n${first} ${formatNumber(x, 4)}\n${second} ${formatNumber(y, 4)}`;
    return {
      ...{ id: `kernel-${column}`, choice: { group: "kernel", label }, title },
      note: "Brugière's kernel estimate of the diffusion matrix, at the levels that the pair visited.",
      option: {
        ...withColours(option, theme, extent(data.map(([, , value]) => value))),
        tooltip: cellTooltip(theme, describe),
      },
    };
  });
}

export function jointCharts(result: Result, theme: Theme): Chart[] {
  return [seriesChart, matrixChart, spectrumChart, eigenvalueChart, processCharts, kernelCharts].flatMap((draw) =>
    draw(result, theme),
  );
}
