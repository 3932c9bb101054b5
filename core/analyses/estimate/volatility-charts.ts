// What a volatility model's filter saw.
import type { Result } from "../../base/result.ts";
import { extent } from "../../numerics/math/statistics.ts";
import { plot, timeAxis, type Chart } from "../../presentation/charts/chart.ts";
import { band, dots, endsOf, level, line } from "../../presentation/charts/marks.ts";
import { numberIn, pointsOf, triples } from "../../presentation/charts/points.ts";
import type { Theme } from "../../presentation/charts/theme.ts";
import { intervalName } from "../../presentation/text/figures.ts";

/** Models of a logarithm, whose volatility is shown in percent. */
export function isRelative({ equation }: Result): boolean {
  return equation.includes(String.raw`\Delta \log X`);
}

function volatilityChart(result: Result, theme: Theme): Chart {
  const [blue] = theme.colours;
  const unit = isRelative(result) ? 100 : 1;
  const rows = result.tables.volatility.map(({ time, ...sizes }) => ({
    time,
    ...Object.fromEntries(Object.entries(sizes).map(([name, size]) => [name, unit * numberIn(size)])),
  }));
  const curve = pointsOf(rows, "time", "volatility");
  const [, highest] = extent(curve.map(([, height]) => Number(height)));
  const realised = pointsOf(rows, "time", "realised").map(([time, size]) => [
    time,
    Math.min(Number(size), 2 * highest),
  ]);
  const name = `Volatility (${isRelative(result) ? "%" : result.conventions.series} per √year)`;
  return {
    id: "volatility",
    title: "Volatility through time",
    wide: true,
    note: "Each step's volatility as the model expected it the step before, over the sizes of the moves that came. The largest of those are cut short.",
    option: plot(theme, timeAxis(result), { name, min: 0 }, [
      line("Size of the move", realised, theme.muted, { width: 0.5, opacity: 0.4 }),
      ...("low" in rows[0] ? [band(intervalName(result), triples(rows, "time", "low", "high"), blue, 0.3)] : []),
      line("Volatility", curve, blue, { width: 1.3 }),
    ]),
  };
}

function jumpChart(result: Result, theme: Theme): Chart {
  const [blue, orange] = theme.colours;
  const points = pointsOf(result.tables.jumpChances, "time", "chance").map(([time, chance]) => [
    time,
    100 * Number(chance),
  ]);
  return {
    id: "jump-chances",
    title: "Chance of a jump",
    wide: true,
    note: "For each step, given its move and those before. Jumps that come in runs are a changing volatility.",
    option: plot(theme, timeAxis(result), { name: "Chance (%)", min: 0, max: 100 }, [
      dots("Step", points, blue, 3),
      level("More likely than not", 50, endsOf(points), orange),
    ]),
  };
}

export function volatilityCharts(result: Result, theme: Theme): Chart[] {
  return [
    ...("volatility" in result.tables ? [volatilityChart(result, theme)] : []),
    ...("jumpChances" in result.tables ? [jumpChart(result, theme)] : []),
  ];
}
