import type { SeriesOption } from "echarts";
import type { Row } from "../../base/result.ts";
import { numberIn, plot, pointsOf, triples, type Chart } from "./chart.ts";
import { band, dots, endsOf, level, line } from "./marks.ts";
import type { Theme } from "./theme.ts";

/** Also draws a run that is under way, from its progress reports. */
export function convergenceChart(
  rows: readonly Row[],
  theme: Theme,
  { name, interval, known }: { name: string; interval: string; known: number | null },
): Chart {
  const [blue, orange] = theme.colours;
  // The first few hundred paths would set a scale on which the rest cannot be read.
  const last = numberIn(rows[rows.length - 1].paths);
  const shown = rows.filter(({ paths }) => numberIn(paths) >= last / 1000);
  const estimates = pointsOf(shown, "paths", "value");
  return {
    id: "convergence",
    title: "Running estimate",
    note: "With independent paths or groups of them, the interval halves each time they are multiplied by four.",
    option: plot(theme, { name: "Paths", type: "log", tight: true }, { name }, [
      band(interval, triples(shown, "paths", "low", "high"), blue),
      line("Estimate", estimates, blue),
      ...(known === null ? [] : [level("Known value", known, endsOf(estimates), orange)]),
    ]),
  };
}

/** How far a calibrated model is from a martingale, by decile of its level halfway. */
export function driftChart(rows: readonly Row[], theme: Theme): Chart {
  const inPercent = triples(rows, "level", "low", "high").map(([x, low, high]): [number, number, number] => [
    x,
    100 * low,
    100 * high,
  ]);
  const points = pointsOf(rows, "level", "drift", (cell) => 100 * numberIn(cell));
  const series: SeriesOption[] = [
    band("Interval", inPercent, theme.colours[0]),
    dots("Drift", points, theme.colours[0], 7),
    level("Martingale", 0, endsOf(points), theme.colours[1]),
  ];
  return {
    id: "drift",
    title: "Drift away from a martingale",
    note: "The expected gain over the second half of the period, beyond the forward's. Anything but zero biases path-dependent prices.",
    option: plot(theme, { name: "Level halfway (share of the forward)" }, { name: "Expected gain (%)" }, series),
  };
}
