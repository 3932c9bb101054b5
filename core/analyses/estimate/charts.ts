import type { Result } from "../../base/result.ts";
import { extent } from "../../numerics/math/statistics.ts";
import { plot, timeAxis, type Chart } from "../../presentation/charts/chart.ts";
import { band, endsOf, fanBands, level, line } from "../../presentation/charts/marks.ts";
import { numberIn, pointsOf, positionOf, triples } from "../../presentation/charts/points.ts";
import { bootstrapCharts, profileCharts, rollingCharts } from "../../presentation/charts/parameters.ts";
import { intervalName } from "../../presentation/text/figures.ts";
import { residualCharts } from "./residual-charts.ts";
import { volatilityCharts } from "./volatility-charts.ts";
import type { Theme } from "../../presentation/charts/theme.ts";

function seriesChart(result: Result, theme: Theme): Chart {
  const { tables, conventions, estimates } = result;
  const [blue, orange] = theme.colours;
  const series = pointsOf(tables.series, "time", "value");
  const longRun = "longRunMean" in estimates ? estimates.longRunMean.value : NaN;
  const [least, greatest] = extent(tables.series.map(({ value }) => numberIn(value)));
  const [first, last] = endsOf(series).map(positionOf);
  const outside = tables.surroundings?.map(({ time, value }) => ({
    time,
    value: positionOf(time) > first && positionOf(time) < last ? null : value,
  }));
  return {
    id: "series",
    title: "The series",
    wide: true,
    option: plot(theme, timeAxis(result), { name: conventions.series }, [
      ...(outside
        ? [line("Not fitted", pointsOf(outside, "time", "value"), theme.muted, { width: 0.8, opacity: 0.55 })]
        : []),
      line("Observed", series, blue, { width: 1.1 }),
      ...(longRun >= least && longRun <= greatest ? [level("Long-run level", longRun, endsOf(series), orange)] : []),
    ]),
  };
}

function kernelCharts(result: Result, theme: Theme): Chart[] {
  const { tables, conventions } = result;
  const [blue, orange] = theme.colours;
  const parts = [
    {
      part: "diffusion",
      title: "Diffusion by level",
      axis: "Diffusion (per √year)",
      note: "The band uses no model. Where the fitted curve leaves it, the model has the wrong shape.",
    },
    {
      part: "drift",
      title: "Drift by level",
      axis: "Drift (per year)",
      note: "A drift that falls through zero is mean reversion. Its band narrows with years of data, not with frequency.",
    },
  ];
  return parts
    .filter(({ part }) => part in tables && tables[part].length > 1)
    .map(({ part, title, axis, note }) => ({
      id: part,
      title,
      note,
      option: plot(theme, { name: `Level (${conventions.series})`, tight: true }, { name: axis }, [
        band(intervalName(result), triples(tables[part], "level", "low", "high"), blue),
        line("Kernel", pointsOf(tables[part], "level", "estimate"), blue),
        line("Fitted", pointsOf(tables[part], "level", "fitted"), orange, { width: 2 }),
      ]),
    }));
}

function forecastChart(result: Result, theme: Theme): Chart {
  const { series, forecast, holdout } = result.tables;
  const [blue, orange] = theme.colours;
  const [now, end] = [forecast[0], forecast[forecast.length - 1]].map(({ time }) => positionOf(time));
  const from = Math.min(now - 2 * (end - now), holdout ? 1.2 * positionOf(holdout[0].time) - 0.2 * now : now);
  const recent = series.filter(({ time }, i) => positionOf(time) >= from || i >= series.length - 2);
  return {
    id: "forecast",
    title: "Forecast",
    wide: true,
    note: `Bands hold 50% and 90% of paths.${holdout ? " The earlier fan comes from a fit that saw nothing after its start." : ""}`,
    option: plot(theme, timeAxis(result), { name: result.conventions.series }, [
      ...(holdout ? fanBands(holdout, "time", orange, ["Held out", "Held out"]) : []),
      ...fanBands(forecast, "time", blue, ["Forecast", "Forecast"]),
      line("Observed", pointsOf(recent, "time", "value"), theme.text, { width: 1 }),
      line("Median", pointsOf(forecast, "time", "median"), blue, { width: 2 }),
    ]),
  };
}

/** A table is absent where it was not asked for or would be empty, and so is its chart. */
export function estimateCharts(result: Result, theme: Theme): Chart[] {
  return [
    seriesChart(result, theme),
    ...volatilityCharts(result, theme),
    ...profileCharts(result, theme),
    ...bootstrapCharts(result, theme),
    ...kernelCharts(result, theme),
    ...("forecast" in result.tables ? [forecastChart(result, theme)] : []),
    ...residualCharts(result, theme),
    ...rollingCharts(result, theme),
  ];
}
