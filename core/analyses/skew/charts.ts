import type { Result } from "../../base/result.ts";
import { extent } from "../../numerics/math/statistics.ts";
import {
  numberIn,
  percent,
  plot,
  pointsOf,
  timeAxis,
  triples,
  type Axis,
  type Chart,
  type Point,
} from "../../presentation/charts/chart.ts";
import { band, bars, binCounts, dots, endsOf, level, line, upright } from "../../presentation/charts/marks.ts";
import { forEachParameter, intervalName } from "../../presentation/charts/parameters.ts";
import type { Theme } from "../../presentation/charts/theme.ts";

function pathChart({ tables, conventions, estimates, statistics }: Result, theme: Theme): Chart {
  const [blue, orange] = theme.colours;
  const path = pointsOf(tables.series, "time", "value");
  const walls = [statistics.lower, statistics.upper].filter((wall) => wall !== null);
  return {
    id: "path",
    title: "The path and its threshold",
    wide: true,
    option: plot(theme, timeAxis(tables.series, conventions.step), { name: conventions.series }, [
      line("Observed", path, blue, { width: 1 }),
      level("Threshold", estimates.threshold.value, endsOf(path), orange),
      ...walls.map((wall) => level("Walls", wall, endsOf(path), theme.muted)),
    ]),
  };
}

/** The threshold's line, over the heights of some points. */
function marker(
  { estimates }: Result,
  theme: Theme,
  points: readonly Point[],
  base: number[] = [0],
): ReturnType<typeof upright> {
  return upright(
    "Threshold",
    estimates.threshold.value,
    extent([...base, ...points.map(([, y]) => numberIn(y))]),
    theme.colours[1],
  );
}

function byLevelCharts(result: Result, theme: Theme): Chart[] {
  const { tables, conventions } = result;
  const [blue, , green] = theme.colours;
  const across = (name: string): Axis => ({ name: `${name} (${conventions.series})`, tight: true });
  const { profile = [], contrast = [], histogram = [], upwardMoves = [] } = tables;
  const [gains, contrasts] = [
    pointsOf(profile, "threshold", "logLikelihoodRatio"),
    pointsOf(contrast, "threshold", "contrast"),
  ];
  const density = histogram
    .filter(({ fitted }) => fitted !== null)
    .flatMap(({ from, to, fitted }) => [from, to].map((x) => [x, fitted].map(numberIn)));
  const shares = pointsOf(upwardMoves, "level", "share", percent);
  const charts: [rows: number, chart: () => Chart][] = [
    [
      profile.length,
      (): Chart => ({
        id: "profile",
        title: "Likelihood profile",
        note: "The gain over Brownian motion at each level. A true threshold shows as one sharp peak.",
        option: plot(theme, across("Threshold"), { name: "Log-likelihood ratio" }, [
          line("Profile", gains, blue),
          marker(result, theme, gains),
        ]),
      }),
    ],
    [
      upwardMoves.length,
      (): Chart => ({
        id: "upward",
        title: "Upward moves by level",
        note: "With no skew the share stays at 50%, but near a wall. A barrier is a narrow spike or dip.",
        option: plot(theme, across("Level"), { name: "Moves that are rises (%)" }, [
          band(
            intervalName(result),
            triples(upwardMoves, "level", "low", "high").map(([x, low, high]) => [x, 100 * low, 100 * high]),
            blue,
            0.14,
          ),
          dots("Observed", shares, blue),
          line("Fitted", pointsOf(upwardMoves, "level", "fitted", percent), green, { width: 2 }),
          { ...marker(result, theme, shares, [50]), name: undefined },
        ]),
      }),
    ],
    [
      histogram.length,
      (): Chart => ({
        id: "histogram",
        title: "Time spent at each level",
        note:
          density.length > 0
            ? "The stationary density steps at the threshold. A series must cross its range many times to follow it."
            : "The fitted process has no stationary density, since nothing keeps it in a range.",
        option: plot(theme, across("Level"), { name: "Density (share per unit)", min: 0 }, [
          bars("Observed", triples(histogram, "from", "to", "observed"), blue),
          ...(density.length > 0 ? [{ ...line("Stationary", density, green, { width: 2 }), z: 4 }] : []),
          marker(result, theme, pointsOf(histogram, "from", "observed")),
        ]),
      }),
    ],
    [
      contrast.length,
      (): Chart => ({
        id: "contrast",
        title: "Contrast",
        note: "It falls to zero at the true threshold. Wherever it is in the shaded area, it cannot be told from zero.",
        option: plot(
          theme,
          across("Threshold"),
          {
            name: "Contrast",
            min: 0,
            max: Number((1.3 * extent(contrasts.map(([, y]) => numberIn(y)))[1]).toPrecision(2)),
          },
          [
            band(
              "Noise",
              contrast.map(({ threshold, bound }) => [numberIn(threshold), 0, numberIn(bound)]),
              theme.muted,
              0.14,
            ),
            line("Contrast", contrasts, blue),
            marker(result, theme, contrasts),
          ],
        ),
      }),
    ],
  ];
  return charts.filter(([rows]) => rows > 1).map(([, chart]) => chart());
}

function bootstrapCharts({ tables: { bootstrap }, statistics }: Result, theme: Theme): Chart[] {
  const tests = [
    { id: "bootstrap", column: "score", title: "The test of no skew", name: "With no skew" },
    {
      id: "volatility-bootstrap",
      column: "volatilityScore",
      title: "The test of no change of volatility",
      name: "With no change",
    },
  ];
  return tests
    .filter(({ column }) => column in statistics)
    .map(({ id, column, title, name }) => {
      const scores = bootstrap.map((row) => numberIn(row[column]));
      const bins = binCounts(scores, [0, extent(scores)[1]]);
      return {
        id,
        title,
        note: "It is real only if the observed score lies beyond nearly all of those from series without it.",
        option: plot(theme, { name: "Score", min: 0 }, { name: "Series (count)", min: 0 }, [
          bars(name, bins, theme.colours[0]),
          upright(
            "Observed",
            statistics[column] ?? 0,
            [0, extent(bins.map(([, , count]) => count))[1]],
            theme.colours[1],
            { width: 2.5 },
          ),
        ]),
      };
    });
}

/** An open end of the threshold's band runs to the end of the series' range. */
function runningCharts(result: Result, theme: Theme): Chart[] {
  const { tables, conventions } = result;
  const [least, greatest] = extent(tables.series.map(({ value }) => numberIn(value)));
  return forEachParameter(tables.running ?? [], "running", (name, rows) => {
    const points = pointsOf(rows, "time", "value");
    const closed = rows.map((row) => ({ ...row, low: row.low ?? least, high: row.high ?? greatest }));
    const isAlpha = name === "alpha";
    return {
      title: isAlpha ? "α against time" : "The threshold against time",
      note: isAlpha
        ? "Each point uses the series up to that time. The band presumes that there is a threshold."
        : "A real threshold stays put once it is found. One that is noise keeps jumping.",
      option: plot(
        theme,
        timeAxis(tables.series, conventions.step),
        isAlpha ? { name: "α", min: 0, max: 1 } : { name: `Threshold (${conventions.series})` },
        [
          band(intervalName(result), triples(closed, "time", "low", "high"), theme.colours[0]),
          line("Estimate", points, theme.colours[0]),
          ...(isAlpha ? [level("No skew", 0.5, endsOf(points), theme.muted)] : []),
        ],
      ),
    };
  }).map((chart) => ({ ...chart, choice: undefined }));
}

export function skewCharts(result: Result, theme: Theme): Chart[] {
  return [
    pathChart(result, theme),
    ...bootstrapCharts(result, theme),
    ...byLevelCharts(result, theme),
    ...runningCharts(result, theme),
  ];
}
