// One chart for each parameter of a fit: over time, along its profile, and across the bootstrap.
import type { Result, Row } from "../../base/result.ts";
import { extent, quantileOfSorted, sorted } from "../../numerics/math/statistics.ts";
import { plot, timeAxis, type Chart } from "./chart.ts";
import { curveInBand, endsOf, level, line, markedHistogram } from "./marks.ts";
import { groupedBy, numberIn, pointsOf } from "./points.ts";
import { intervalName } from "../text/figures.ts";
import type { Theme } from "./theme.ts";

/** The charts of a table with a `parameter` column. */
export function forEachParameter(
  rows: readonly Row[],
  group: string,
  draw: (name: string, rows: Row[]) => Omit<Chart, "id" | "choice">,
): Chart[] {
  return groupedBy(rows, "parameter").map(([name, own]) => ({
    id: `${group}-${name}`,
    choice: { group, label: name },
    ...draw(name, own),
  }));
}

/** Where a few values are far beyond the rest, the range that holds the rest. */
function mainRange(values: readonly number[]): { min?: number; max?: number } {
  const ascending = sorted(values.filter(Number.isFinite));
  const [low, high] = [0.1, 0.9].map((p) => quantileOfSorted(ascending, p));
  const [least, greatest] = extent(ascending);
  const reach = 1.5 * (high - low);
  const round = (value: number): number =>
    Number(value.toPrecision(2 + Math.max(0, Math.ceil(Math.log10(Math.abs(value) / reach)))));
  return {
    min: least < low - reach ? round(low - reach / 2) : undefined,
    max: greatest > high + reach ? round(high + reach / 2) : undefined,
  };
}

export function rollingCharts(result: Result, theme: Theme): Chart[] {
  const { tables, estimates } = result;
  const usable = (tables.rolling ?? []).filter(({ parameter }, _, all) =>
    all.some((row) => row.parameter === parameter && row.low !== null),
  );
  return forEachParameter(usable, "rolling", (name, rows) => {
    const points = pointsOf(rows, "time", "value");
    const range = mainRange(rows.flatMap(({ value, low, high }) => [value, value, low, high].map(numberIn)));
    return {
      title: `Rolling estimate of ${name}`,
      wide: true,
      note: "Each point is a fit to the window that ends there. Speeds run high in short windows.",
      option: plot(theme, timeAxis(result), { name, ...range }, [
        ...curveInBand("Window", intervalName(result), rows, "time", theme),
        level("Whole series", estimates[name].value, endsOf(points), theme.colours[1]),
      ]),
    };
  });
}

export function profileCharts({ tables }: Result, theme: Theme): Chart[] {
  return forEachParameter(tables.profile ?? [], "profile", (name, rows) => {
    const points = pointsOf(rows, "value", "fall");
    return {
      title: `Profile of ${name}`,
      wide: true,
      note: "The other parameters are fitted again at each value. The interval is where the curve is under the cut-off.",
      option: plot(theme, { name, tight: true }, { name: "Fall in the log-likelihood", min: 0 }, [
        line("Profile", points, theme.colours[0]),
        level("Cut-off", numberIn(rows[0].cutOff), endsOf(points), theme.colours[1]),
      ]),
    };
  });
}

export function bootstrapCharts({ tables: { bootstrap = [] }, estimates }: Result, theme: Theme): Chart[] {
  const long = bootstrap.flatMap((row) => Object.entries(row).map(([parameter, value]) => ({ parameter, value })));
  return forEachParameter(long, "bootstrap", (name, rows) => {
    const values = rows.map(({ value }) => numberIn(value));
    const [least, greatest] = extent(values);
    const { min = least, max = greatest } = mainRange(values);
    const marks = markedHistogram(["Simulated", "Simulated from"], values, [min, max], estimates[name].value, theme);
    return {
      title: `Bootstrap of ${name}`,
      wide: true,
      note: "Estimates from series that were simulated from the fit. A centre away from the line is bias.",
      option: plot(theme, { name }, { name: "Series (count)", min: 0 }, marks),
    };
  });
}
