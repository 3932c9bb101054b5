import type { Row } from "../../base/result.ts";
import { plot, type Chart } from "./chart.ts";
import { band, curveInBand, dots, endsOf, level } from "./marks.ts";
import { numberIn, percent, pointsOf, triples } from "./points.ts";
import type { Theme } from "./theme.ts";

/** Also draws a run that is under way, from its progress reports. */
export function convergenceChart(
  rows: readonly Row[],
  theme: Theme,
  { name, interval, known }: { name: string; interval: string; known: number | null },
): Chart {
  // The first few hundred paths would set a scale on which the rest cannot be read.
  const last = numberIn(rows[rows.length - 1].paths);
  const shown = rows.filter(({ paths }) => numberIn(paths) >= last / 1000);
  const ends = endsOf(pointsOf(shown, "paths", "value"));
  return {
    id: "convergence",
    title: "Running estimate",
    note: "With independent paths or groups of them, the interval halves each time they are multiplied by four.",
    option: plot(theme, { name: "Paths", type: "log", tight: true }, { name }, [
      ...curveInBand("Estimate", interval, shown, "paths", theme),
      ...(known === null ? [] : [level("Known value", known, ends, theme.colours[1])]),
    ]),
  };
}

/** How far a calibrated model is from a martingale, by decile of its level halfway. */
export function driftChart(rows: readonly Row[], theme: Theme): Chart {
  const points = pointsOf(rows, "level", "drift", percent);
  const series = [
    band("Interval", triples(rows, "level", "low", "high", 100), theme.colours[0]),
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
