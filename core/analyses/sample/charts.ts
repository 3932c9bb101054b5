import { inWords } from "../../presentation/text/quantities.ts";
import type { Result, Row } from "../../base/result.ts";
import { plot, type Chart } from "../../presentation/charts/chart.ts";
import { bars, curveInBand, dots, endsOf, level, line } from "../../presentation/charts/marks.ts";
import {
  groupedBy,
  numberIn,
  percent,
  percentBins,
  pointsOf,
  type ChartPoint,
} from "../../presentation/charts/points.ts";
import { intervalName } from "../../presentation/text/figures.ts";
import type { Theme } from "../../presentation/charts/theme.ts";

type Draw = (rows: readonly Row[], theme: Theme, result: Result) => Chart | Chart[];

const histogram: Draw = (rows, theme) => {
  const exact = rows.map(({ from, to, exact: share }) => [(numberIn(from) + numberIn(to)) / 2, percent(share)]);
  const [blue, orange] = theme.colours;
  return {
    id: "histogram",
    title: "The draws beside their law",
    wide: true,
    option: plot(theme, { name: "Value" }, { name: "Share of the draws (%)", min: 0 }, [
      bars("Drawn", percentBins(rows), blue),
      { ...(rows[0].from === rows[0].to ? dots("Exact", exact, orange, 7) : line("Exact", exact, orange)), z: 5 },
    ]),
  };
};

const collocationMap: Draw = (rows, theme) => ({
  id: "map",
  title: "The collocation map",
  note: "The polynomial passes through the exact quantiles at its nodes.",
  option: plot(theme, { name: "Normal score", tight: true }, { name: "Value" }, [
    line("Exact quantile", pointsOf(rows, "score", "exact"), theme.colours[0], { width: 3, opacity: 0.6 }),
    line("Polynomial", pointsOf(rows, "score", "collocation"), theme.colours[1], { type: "dashed" }),
  ]),
});

const collocationErrors: Draw = (rows, theme) => {
  // A logarithmic axis has no place for an error of zero, so it stands at the rounding error.
  const errors = (column: string): ChartPoint[] =>
    pointsOf(rows, "nodes", column, (cell) => Math.max(numberIn(cell), 1e-16));
  return {
    id: "errors",
    title: "Error against the node count",
    note: "The root-mean-square gap from exact inversion. Where it stops falling, stretch the grid.",
    option: plot(theme, { name: "Nodes", min: 2 }, { name: "Error", type: "log" }, [
      line("All draws", errors("rmse"), theme.colours[0]),
      line("Outer 1% at each end", errors("tailRmse"), theme.colours[1]),
    ]),
  };
};

const quantilePath: Draw = (rows, theme, result) => ({
  id: "quantile",
  title: "The quantile by Robbins and Monro's recursion",
  wide: true,
  option: plot(theme, { name: "Draws", type: "log", tight: true }, { name: "Quantile" }, [
    ...curveInBand("Estimate", intervalName(result), rows, "draws", theme),
    level(
      "Exact",
      numberIn(result.statistics.exactQuantile),
      endsOf(pointsOf(rows, "draws", "value")),
      theme.colours[1],
    ),
  ]),
});

const discrepancy: Draw = (rows, theme) => {
  const curves = groupedBy(rows, "sequence").map(([name, own], i) => {
    const style = name === "congruential" ? ({ type: "dashed" } as const) : {};
    return line(inWords(name), pointsOf(own, "points", "discrepancy"), theme.colours.at(i) ?? theme.muted, style);
  });
  return {
    id: "discrepancy",
    title: "Star discrepancy in the unit square",
    wide: true,
    note: "Random points improve as 1/√n, and the sequences nearly as 1/n.",
    option: plot(theme, { name: "Points", type: "log", tight: true }, { name: "Discrepancy", type: "log" }, curves),
  };
};

const points: Draw = (rows, theme) =>
  groupedBy(rows, "sequence").map(([name, own]) => ({
    id: `points-${name}`,
    choice: { group: "points", label: inWords(name) },
    title: `The first ${own.length} points: ${inWords(name)}`,
    wide: true,
    option: plot(theme, { name: "First coordinate", min: 0, max: 1 }, { name: "Second coordinate", min: 0, max: 1 }, [
      dots(inWords(name), pointsOf(own, "u", "v"), theme.colours[0]),
    ]),
  }));

/** By the table that each draws. */
const CHARTS = { histogram, collocationMap, collocationErrors, quantilePath, discrepancy, points };

export function sampleCharts(result: Result, theme: Theme): Chart[] {
  return Object.entries(CHARTS).flatMap(([table, draw]) =>
    table in result.tables ? draw(result.tables[table], theme, result) : [],
  );
}
