import type { Result } from "../../base/result.ts";
import { extent } from "../../numerics/math/statistics.ts";
import { plot, timeAxis, type Axis, type Chart } from "../../presentation/charts/chart.ts";
import {
  band,
  bars,
  curveInBand,
  dots,
  endsOf,
  level,
  line,
  markedHistogram,
  upright,
} from "../../presentation/charts/marks.ts";
import {
  numberIn,
  percent,
  pointsOf,
  triples,
  type ChartPoint,
  type Triple,
} from "../../presentation/charts/points.ts";
import { forEachParameter } from "../../presentation/charts/parameters.ts";
import { intervalName } from "../../presentation/text/figures.ts";
import type { Theme } from "../../presentation/charts/theme.ts";

function pathChart(result: Result, theme: Theme): Chart {
  const { tables, conventions, estimates, statistics } = result;
  const [blue, orange] = theme.colours;
  const path = pointsOf(tables.series, "time", "value");
  const walls = [statistics.lower, statistics.upper].filter((wall) => wall !== null);
  return {
    id: "path",
    title: "The path and its threshold",
    wide: true,
    option: plot(theme, timeAxis(result), { name: conventions.series }, [
      line("Observed", path, blue, { width: 1 }),
      level("Threshold", estimates.threshold.value, endsOf(path), orange),
      ...walls.map((wall) => level("Walls", wall, endsOf(path), theme.muted)),
    ]),
  };
}

function levelAxis({ conventions }: Result, name: string): Axis {
  return { name: `${name} (${conventions.series})`, tight: true };
}

/** The threshold's line, from `base` and over the heights of some points. */
function marker(
  result: Result,
  theme: Theme,
  points: readonly ChartPoint[],
  base: number = 0,
): ReturnType<typeof upright> {
  const heights = [base, ...points.map(([, y]) => numberIn(y))];
  return upright("Threshold", result.estimates.threshold.value, heights, theme.colours[1]);
}

function profileChart(result: Result, theme: Theme): Chart {
  const gains = pointsOf(result.tables.profile, "threshold", "logLikelihoodRatio");
  return {
    id: "profile",
    title: "Likelihood profile",
    note: "The gain over Brownian motion at each level. A true threshold shows as one sharp peak.",
    option: plot(theme, levelAxis(result, "Threshold"), { name: "Log-likelihood ratio" }, [
      line("Profile", gains, theme.colours[0]),
      marker(result, theme, gains),
    ]),
  };
}

function upwardChart(result: Result, theme: Theme): Chart {
  const [{ upwardMoves }, [blue, , green]] = [result.tables, theme.colours];
  const shares = pointsOf(upwardMoves, "level", "share", percent);
  return {
    id: "upward",
    title: "Upward moves by level",
    note: "With no skew the share stays at 50%, but near a wall. A barrier is a narrow spike or dip.",
    option: plot(theme, levelAxis(result, "Level"), { name: "Moves that are rises (%)" }, [
      band(intervalName(result), triples(upwardMoves, "level", "low", "high", 100), blue, 0.14),
      dots("Observed", shares, blue),
      line("Fitted", pointsOf(upwardMoves, "level", "fitted", percent), green, { width: 2 }),
      { ...marker(result, theme, shares, 50), name: undefined },
    ]),
  };
}

function occupationChart(result: Result, theme: Theme): Chart {
  const [{ histogram }, [blue, , green]] = [result.tables, theme.colours];
  const density = histogram
    .filter(({ fitted }) => fitted !== null)
    .flatMap(({ from, to, fitted }) => [from, to].map((x) => [x, fitted].map(numberIn)));
  return {
    id: "histogram",
    title: "Time spent at each level",
    note:
      density.length > 0
        ? "The stationary density steps at the threshold. A series must cross its range many times to follow it."
        : "The fitted process has no stationary density, since nothing keeps it in a range.",
    option: plot(theme, levelAxis(result, "Level"), { name: "Density (share per unit)", min: 0 }, [
      bars("Observed", triples(histogram, "from", "to", "observed"), blue),
      ...(density.length > 0 ? [{ ...line("Stationary", density, green, { width: 2 }), z: 4 }] : []),
      marker(result, theme, pointsOf(histogram, "from", "observed")),
    ]),
  };
}

function contrastChart(result: Result, theme: Theme): Chart {
  const contrasts = pointsOf(result.tables.contrast, "threshold", "contrast");
  const noise = result.tables.contrast.map(({ threshold, bound }): Triple => [numberIn(threshold), 0, numberIn(bound)]);
  const max = Number((1.3 * extent(contrasts.map(([, y]) => numberIn(y)))[1]).toPrecision(2));
  return {
    id: "contrast",
    title: "Contrast",
    note: "It falls to zero at the true threshold. Wherever it is in the shaded area, it cannot be told from zero.",
    option: plot(theme, levelAxis(result, "Threshold"), { name: "Contrast", min: 0, max }, [
      band("Noise", noise, theme.muted, 0.14),
      line("Contrast", contrasts, theme.colours[0]),
      marker(result, theme, contrasts),
    ]),
  };
}

/** By the table that each draws. */
const BY_LEVEL = {
  profile: profileChart,
  upwardMoves: upwardChart,
  histogram: occupationChart,
  contrast: contrastChart,
};

function bootstrapCharts({ tables: { bootstrap }, statistics }: Result, theme: Theme): Chart[] {
  const tests = [
    ["bootstrap", "score", "The test of no skew", "With no skew"],
    ["volatility-bootstrap", "volatilityScore", "The test of no change of volatility", "With no change"],
  ];
  return tests
    .filter(([, column]) => column in statistics)
    .map(([id, column, title, name]) => {
      const scores = bootstrap.map((row) => numberIn(row[column]));
      const marks = markedHistogram([name, "Observed"], scores, [0, extent(scores)[1]], statistics[column] ?? 0, theme);
      return {
        id,
        title,
        note: "It is real only if the observed score lies beyond nearly all of those from series without it.",
        option: plot(theme, { name: "Score", min: 0 }, { name: "Series (count)", min: 0 }, marks),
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
    const axis = isAlpha ? { name: "α", min: 0, max: 1 } : { name: `Threshold (${conventions.series})` };
    return {
      title: isAlpha ? "α against time" : "The threshold against time",
      note: isAlpha
        ? "Each point uses the series up to that time. The band presumes that there is a threshold."
        : "A real threshold stays put once it is found. One that is noise keeps jumping.",
      option: plot(theme, timeAxis(result), axis, [
        ...curveInBand("Estimate", intervalName(result), closed, "time", theme),
        ...(isAlpha ? [level("No skew", 0.5, endsOf(points), theme.muted)] : []),
      ]),
    };
  }).map((chart) => ({ ...chart, choice: undefined }));
}

export function skewCharts(result: Result, theme: Theme): Chart[] {
  return [
    pathChart(result, theme),
    ...bootstrapCharts(result, theme),
    ...Object.entries(BY_LEVEL).flatMap(([table, draw]) =>
      result.tables[table]?.length > 1 ? draw(result, theme) : [],
    ),
    ...runningCharts(result, theme),
  ];
}
