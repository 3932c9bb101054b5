import type { Result } from "../../base/result.ts";
import { plot, type Axis, type Chart } from "../../presentation/charts/chart.ts";
import { curveInBand, endsOf, level, line } from "../../presentation/charts/marks.ts";
import { numberIn, pointsOf } from "../../presentation/charts/points.ts";
import { intervalName } from "../../presentation/text/figures.ts";
import type { Theme } from "../../presentation/charts/theme.ts";
import { densityTitles } from "./quantities.ts";

const TIME: Axis = { name: "Time (years)", tight: true };

function runningCharts(result: Result, theme: Theme): Chart[] {
  const [{ running }, { statistics }, [blue, orange]] = [result.tables, result, theme.colours];
  const averages = pointsOf(running, "time", "value");
  const known = (name: string): ReturnType<typeof level>[] =>
    Number.isFinite(statistics[name])
      ? [level("Quadrature", numberIn(statistics[name]), endsOf(averages), orange)]
      : [];
  return [
    {
      id: "running",
      title: "Running average",
      wide: true,
      note: "The interval halves each time the horizon is multiplied by four.",
      option: plot(theme, TIME, { name: `Average of ${String(result.spec.function)}` }, [
        ...curveInBand("Average", intervalName(result), running, "time", theme),
        ...("plain" in running[0]
          ? [line("Without the control", pointsOf(running, "time", "plain"), theme.muted)]
          : []),
        ...known("exactMean"),
      ]),
    },
    {
      id: "variance",
      title: "Asymptotic variance",
      note: "The horizon times the variance of the average. The interval is sound once this has settled.",
      option: plot(theme, TIME, { name: "Variance × years", min: 0 }, [
        line("Estimate", pointsOf(running, "time", "variance"), blue),
        ...known("exactVariance"),
      ]),
    },
  ];
}

function densityChart({ tables: { density } }: Result, theme: Theme): Chart {
  const estimates = Object.entries(densityTitles);
  return {
    id: "density",
    title: "Stationary density",
    wide: true,
    note: "Three estimates from the one path, under the exact density.",
    option: plot(theme, { name: "Level", tight: true }, { name: "Density", min: 0 }, [
      ...estimates.map(([column, name], i) => line(name, pointsOf(density, "level", column), theme.colours[i])),
      line("Quadrature", pointsOf(density, "level", "exact"), theme.text, { type: "dashed" }),
    ]),
  };
}

export function longRunCharts(result: Result, theme: Theme): Chart[] {
  const path = line("Path", pointsOf(result.tables.path, "time", "value"), theme.colours[0], { width: 0.7 });
  return [
    ...runningCharts(result, theme),
    {
      id: "path",
      title: "The path",
      note: "The first variable, at evenly spaced times.",
      option: plot(theme, TIME, { name: "Level" }, [path]),
    },
    ...("density" in result.tables ? [densityChart(result, theme)] : []),
  ];
}
