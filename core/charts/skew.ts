import type { Result } from "../analyses/result.ts";
import { extent } from "../math/statistics.ts";
import { numberIn, plot, pointsOf, timeAxis, type Chart } from "./chart.ts";
import { bars, endsOf, level, line } from "./marks.ts";
import type { Theme } from "./theme.ts";

const BINS: number = 30;

function bootstrapChart({ tables, statistics }: Result, theme: Theme): Chart {
  const scores = tables.bootstrap.map(({ score }) => numberIn(score));
  const width = (extent(scores)[1] * 1.0001 || 1) / BINS;
  const bins = Array.from(
    { length: BINS },
    (_, bin) =>
      [bin * width, (bin + 1) * width, scores.filter((score) => Math.floor(score / width) === bin).length] as const,
  );
  const [, tallest] = extent(bins.map(([, , count]) => count));
  return {
    id: "bootstrap",
    title: "The test of no skew",
    note: "The skew is real only if the observed score lies beyond nearly all of those from series with none.",
    option: plot(theme, { name: "Greatest score", min: 0 }, { name: "Series (count)", min: 0 }, [
      bars("With no skew", bins, theme.colours[0]),
      line(
        "Observed",
        [
          [statistics.score, 0],
          [statistics.score, tallest],
        ],
        theme.colours[1],
        { width: 2.5 },
      ),
    ]),
  };
}

export function skewCharts(result: Result, theme: Theme): Chart[] {
  const { tables, conventions, estimates, statistics } = result;
  const [blue, orange] = theme.colours;
  const path = pointsOf(tables.series, "time", "value");
  const threshold = estimates.threshold.value;
  const overThreshold = (table: string, column: string, name: string): Chart["option"] => {
    const [, top] = extent(tables[table].map((row) => numberIn(row[column])));
    const marker = line(
      "Threshold",
      [
        [threshold, 0],
        [threshold, top],
      ],
      orange,
      { type: "dashed" },
    );
    return plot(theme, { name: `Threshold (${conventions.series})`, tight: true }, { name, min: 0 }, [
      line(name, pointsOf(tables[table], "threshold", column), blue),
      marker,
    ]);
  };
  const charts: Chart[] = [
    {
      id: "path",
      title: "The path and its threshold",
      wide: true,
      option: plot(theme, timeAxis(tables.series, conventions.step), { name: conventions.series }, [
        line("Observed", path, blue, { width: 1 }),
        level("Threshold", threshold, endsOf(path), orange),
        ...[statistics.lower, statistics.upper].map((wall) => level("Walls", wall ?? NaN, endsOf(path), theme.muted)),
      ]),
    },
    {
      id: "profile",
      title: "Likelihood profile",
      note: "The gain over no skew at each level. A true threshold shows as one sharp peak.",
      option: overThreshold("profile", "logLikelihoodRatio", "Log-likelihood ratio"),
    },
    bootstrapChart(result, theme),
  ];
  if (!("contrast" in tables)) return charts;
  return [
    ...charts,
    {
      id: "contrast",
      title: "Contrast",
      note: "It falls to zero at the true threshold.",
      option: overThreshold("contrast", "contrast", "Contrast"),
    },
  ];
}
