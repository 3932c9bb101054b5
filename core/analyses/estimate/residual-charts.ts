// The charts behind the checks of a fit.
import type { Result } from "../../base/result.ts";
import { plot, timeAxis, type Chart } from "../../presentation/charts/chart.ts";
import { bars, dots, endsOf, level, line } from "../../presentation/charts/marks.ts";
import { numberIn, pointsOf, type Triple } from "../../presentation/charts/points.ts";
import type { Theme } from "../../presentation/charts/theme.ts";

/** A Brownian bridge leaves ± this 1% of the time. */
const BRIDGE_BOUND: number = 1.628;

function autocorrelationChart({ tables: { autocorrelation: rows } }: Result, theme: Theme): Chart {
  const [blue, orange] = theme.colours;
  const barsOf = (column: string, offset: number): Triple[] =>
    rows.map((row) => [numberIn(row.lag) + offset, numberIn(row.lag) + offset + 0.4, numberIn(row[column])]);
  // A stored result may have one bound for both.
  const boundOf = (column: string, side: number): number[][] =>
    rows.flatMap((row) =>
      [-0.5, 0.5].map((end) => [numberIn(row.lag) + end, side * numberIn(row[column] ?? row.bound)]),
    );
  const dashed = { type: "dashed", width: 1 } as const;
  return {
    id: "autocorrelation",
    title: "Autocorrelation",
    note: "Under a right model 95% of the bars end between the dashed lines of their colour. Tall bars for the squares are volatility clusters.",
    option: plot(theme, { name: "Lag (steps)", min: 0, max: rows.length + 1 }, { name: "Correlation" }, [
      bars("Residuals", barsOf("residuals", -0.4), blue),
      bars("Their squares", barsOf("squares", 0), orange),
      ...[-1, 1].flatMap((side) => [
        line(undefined, boundOf("residualBound", side), blue, dashed),
        line(undefined, boundOf("bound", side), orange, dashed),
      ]),
    ]),
  };
}

function changeChart(result: Result, theme: Theme): Chart {
  const points = pointsOf(result.tables.volatilityChange, "time", "value");
  return {
    id: "volatility-change",
    title: "Change in volatility",
    note: "It falls while the series is calmer than the fit and rises while it is rougher. A turn beyond a dashed line is a change.",
    option: plot(theme, timeAxis(result), { name: "Running excess of squares (scaled)" }, [
      line("Running excess", points, theme.colours[0]),
      ...[-BRIDGE_BOUND, BRIDGE_BOUND].map((bound) => level(undefined, bound, endsOf(points), theme.colours[1])),
    ]),
  };
}

export function residualCharts(result: Result, theme: Theme): Chart[] {
  const { tables } = result;
  const [blue, orange] = theme.colours;
  const residuals = pointsOf(tables.residuals, "time", "value");
  const quantiles = pointsOf(tables.qq, "normal", "residual");
  const residualAxis = { name: "Residual (standard deviations)" };
  const diagonal = endsOf(quantiles).map((end) => [end, end]);
  return [
    {
      id: "qq",
      title: "Residuals against the normal law",
      note: "Under a right model the points follow the line. Ends that bend away from it are fat tails.",
      option: plot(theme, { name: "Normal quantile (standard deviations)" }, residualAxis, [
        dots("Residuals", quantiles, blue, 4),
        line("Normal", diagonal, orange, { type: "dashed" }),
      ]),
    },
    {
      id: "residuals",
      title: "Residuals over time",
      note: "Under a right model they form an even band, with 95% between the dashed lines.",
      option: plot(theme, timeAxis(result), residualAxis, [
        line("Residual", residuals, blue, { width: 0.6 }),
        ...[-1.96, 1.96].map((bound) => level(undefined, bound, endsOf(residuals), orange)),
        ...("jumps" in tables ? [dots("Jumps", pointsOf(tables.jumps, "time", "residual"), orange, 6)] : []),
      ]),
    },
    ...("autocorrelation" in tables ? [autocorrelationChart(result, theme), changeChart(result, theme)] : []),
  ];
}
