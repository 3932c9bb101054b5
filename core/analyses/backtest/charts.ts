import type { Result, Row } from "../../base/result.ts";
import { formatPercent } from "../../base/text.ts";
import { plot, timeAxis, type Chart } from "../../presentation/charts/chart.ts";
import { band, bars, dots, endsOf, level, line } from "../../presentation/charts/marks.ts";
import { numberIn, percentBins, pointsOf, positionOf } from "../../presentation/charts/points.ts";
import type { ChartPoint, Triple } from "../../presentation/charts/points.ts";
import type { Theme } from "../../presentation/charts/theme.ts";

function breachChart(result: Result, theme: Theme): Chart {
  const [{ forecasts }, [blue, orange]] = [result.tables, theme.colours];
  const isRelative = result.conventions.scale.startsWith("Logarithms");
  const movesTo = (column: string, rows: readonly Row[] = forecasts): ChartPoint[] =>
    rows.map((row) => {
      const [from, to] = [numberIn(row.previous), numberIn(row[column])];
      const move = !isRelative ? to - from : from > 0 ? 100 * (to / from - 1) : NaN;
      return [row.time as string | number, Number.isFinite(move) ? move : null];
    });
  const name = `${formatPercent(Number(result.spec.varLevel), 4)} value at risk`;
  const breaches = forecasts.filter(({ breach }) => breach !== null);
  return {
    id: "breaches",
    title: "Moves against the value at risk",
    note: "Each line was forecast one step before. Under a right model the breaches are few, and scattered evenly in time.",
    wide: true,
    option: plot(theme, timeAxis(result), { name: isRelative ? "Move (%)" : `Move in ${result.conventions.series}` }, [
      line("Move", movesTo("value"), theme.muted, { width: 0.6, opacity: 0.7 }),
      ...["lower", "upper"].map((column) => line(name, movesTo(column), blue, { width: 1.1 })),
      ...(breaches.length > 0 ? [dots("Breach", movesTo("value", breaches), orange, 6)] : []),
    ]),
  };
}

function transformChart({ tables: { transforms }, spec }: Result, theme: Theme): Chart {
  const [blue, orange] = theme.colours;
  const [{ low, high }] = transforms;
  const ends = [0, 1].map((end): Triple => [end, 100 * numberIn(low), 100 * numberIn(high)]);
  const x = { name: "Forecast probability of a lower value", min: 0, max: 1 };
  return {
    id: "transforms",
    title: "Probability transforms",
    note: "Right forecasts give a flat histogram. A hump means that they were too wide, a U too narrow, and a slope biased.",
    option: plot(theme, x, { name: "Share of the steps (%)", min: 0 }, [
      bars("Observed", percentBins(transforms), blue),
      { ...band(`${formatPercent(Number(spec.level), 4)} band`, ends, orange), z: 4 },
      level(undefined, 100 / transforms.length, [0, 1], orange),
    ]),
  };
}

function leadChart(result: Result, theme: Theme): Chart {
  const points = pointsOf(result.tables.forecasts, "time", "cumulativeLead");
  return {
    id: "lead",
    title: "Lead over the rival",
    note: "It rises while the model forecasts better than a random walk with RiskMetrics volatility. A leap is one step's doing.",
    option: plot(theme, timeAxis(result), { name: "Cumulative log score difference" }, [
      line("Lead", points, theme.colours[0]),
      level(undefined, 0, endsOf(points), theme.muted),
    ]),
  };
}

function seriesChart(result: Result, theme: Theme): Chart {
  const { series, fits } = result.tables;
  const cut = positionOf(fits[0].lastSeen);
  const part = (side: number): ChartPoint[] =>
    pointsOf(series, "time", "value").filter(([time]) => side * (positionOf(time) - cut) >= 0);
  return {
    id: "series",
    title: "The series",
    wide: true,
    option: plot(theme, timeAxis(result), { name: result.conventions.series }, [
      line("First fit", part(-1), theme.muted, { width: 1 }),
      line("Held out", part(1), theme.colours[0], { width: 1.1 }),
    ]),
  };
}

export function backtestCharts(result: Result, theme: Theme): Chart[] {
  return [breachChart, transformChart, leadChart, seriesChart].map((chart) => chart(result, theme));
}
