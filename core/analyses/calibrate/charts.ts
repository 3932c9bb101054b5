import type { Result, Row } from "../../base/result.ts";
import { formatNumber } from "../../base/text.ts";
import { interpolate } from "../../numerics/math/statistics.ts";
import { plot, type Chart } from "../../presentation/charts/chart.ts";
import { dots, dottedLine, level, line } from "../../presentation/charts/marks.ts";
import { groupedBy, numberIn, percent, pointsOf, type ChartPoint } from "../../presentation/charts/points.ts";
import { driftChart } from "../../presentation/charts/monte-carlo.ts";
import { historyCharts } from "./history-charts.ts";
import { AXES, expiryCharts, expiryLabel, isLeftOut, mapChart, rowsAt, type SmileAxis } from "./smiles.ts";
import { heatMap, surface3d } from "../../presentation/charts/surfaces.ts";
import { rampColour, type Theme } from "../../presentation/charts/theme.ts";

export interface CalibrationView {
  /** The expiry nearest to this time is shown. */
  readonly years: number;
  readonly axis: SmileAxis;
  readonly in3d: boolean;
}

export const defaultView: CalibrationView = { years: 0.25, axis: "strike", in3d: false };
const TIME = { name: "Time to expiry (years)", min: 0 } as const;
const VOLATILITY = { name: "Implied volatility (%)" } as const;

/** Those that were fitted and those that were left out, in order. */
export function allExpiries({ tables }: Result): Row[] {
  return [...tables.expiries, ...("leftOut" in tables ? tables.leftOut : [])].sort(
    (a, b) => numberIn(a.years) - numberIn(b.years),
  );
}

export function expiryNear(result: Result, years: number): Row {
  const distance = (row: Row): number => Math.abs(numberIn(row.years) - years);
  return allExpiries(result).reduce((best, row) => (distance(row) < distance(best) ? row : best));
}

function inPercent(rows: readonly Row[], x: string, y: string): ChartPoint[] {
  return rows.map((row) => [percent(row[x]), percent(row[y])]);
}

/** A solver's table reaches far beyond the quotes, so it is drawn at the implied volatility's points. */
function drawnLocal({ localVol, impliedVol }: Result["tables"]): readonly Row[] {
  if (!("from" in localVol[0])) return localVol;
  const intervals = [...Map.groupBy(localVol, ({ years }) => numberIn(years))].map(([end, rows]) => {
    return { end, strikes: rows.map(({ strike }) => numberIn(strike)), vols: rows.map(({ vol }) => numberIn(vol)) };
  });
  return impliedVol.map(({ years, strike }) => {
    const { strikes, vols } = intervals.find(({ end }) => end >= numberIn(years)) ?? intervals[intervals.length - 1];
    return { years, strike, vol: interpolate(strikes, vols, numberIn(strike)) || null };
  });
}

function gridCharts({ tables }: Result, in3d: boolean, theme: Theme): Chart[] {
  return Object.entries({ localVol: "Local volatility", impliedVol: "Implied volatility" }).map(([id, title]) => ({
    ...{ id: in3d ? `${id}-3d` : id, title, is3d: in3d, wide: in3d },
    note: in3d ? "Drag to turn it." : "Times are spaced by their square root, to show the short end.",
    option: (in3d ? surface3d : heatMap)(id === "localVol" ? drawnLocal(tables) : tables[id], title, theme),
  }));
}

function termCharts({ tables }: Result, theme: Theme): Chart[] {
  const { expiries } = tables;
  if (expiries.length < 2) return [];
  const [blue, orange, green] = theme.colours;
  const marked = (name: string, rows: readonly Row[], column: string, colour: string): ReturnType<typeof line> =>
    dottedLine(name, pointsOf(rows, "years", column, percent), colour, 5);
  const smiles = expiries.map((expiry, i) => {
    const rows = rowsAt(tables.smiles, expiry).filter(({ delta }) => Math.abs(numberIn(delta) - 0.5) < 0.495);
    return line(undefined, inPercent(rows, "delta", "vol"), rampColour(i / (expiries.length - 1)), { width: 1.2 });
  });
  // Over a few days, a tick in the forward is a huge yield.
  const longer = expiries.filter(
    ({ years }) => numberIn(years) >= Math.min(0.08, numberIn(expiries[expiries.length - 1].years) / 4),
  );
  return [
    {
      id: "term",
      title: "At-the-money term structure",
      note: "The forward volatility holds from one expiry to the next. An event shows as a spike in it.",
      option: plot(theme, TIME, VOLATILITY, [
        marked("At the money", expiries, "atmVol", blue),
        ...("varianceSwaps" in tables
          ? [
              marked("Variance swap", tables.varianceSwaps, "vol", green),
              {
                ...line("Forward", pointsOf(expiries, "years", "forwardVol", percent), orange),
                step: "start" as const,
              },
            ]
          : []),
      ]),
    },
    {
      id: "smiles",
      title: "Every smile",
      note: `From ${expiryLabel(expiries[0])} in blue to ${expiryLabel(expiries[expiries.length - 1])} in green.`,
      option: plot(theme, AXES.delta, VOLATILITY, smiles, false),
    },
    {
      id: "curves",
      title: "Implied rate and dividend yield",
      note: "Continuously compounded from today. The shortest expiries, where they are mostly noise, are left out.",
      option: plot(theme, TIME, { name: "Per year (%)" }, [
        marked("Rate", longer, "rate", blue),
        marked("Dividend yield", longer, "dividendYield", orange),
      ]),
    },
  ];
}

function forwardSmileChart(rows: readonly Row[], by: "kernel" | "dynamics", theme: Theme): Chart {
  const lesson =
    by === "kernel"
      ? "Every kernel prices today's quotes alike; mean reversion raises this smile."
      : "All three price today's quotes alike, so their spread is model risk.";
  const curves = groupedBy(rows, by).map(([name, own], i) =>
    line(name, inPercent(own, "strike", "vol"), theme.colours[i % 5]),
  );
  return {
    id: by === "kernel" ? "forward-smile" : "dynamics-smile",
    title: by === "kernel" ? "Forward smile" : "Forward smile by dynamics",
    wide: by === "dynamics",
    note: `Options struck in ${formatNumber(numberIn(rows[0].start), 3)} years that expire in ${formatNumber(numberIn(rows[0].end), 3)}. ${lesson}`,
    option: plot(theme, { name: "Strike (% of the forward at the start)", tight: true }, VOLATILITY, curves),
  };
}

function repricingChart({ tables, conventions }: Result, theme: Theme): Chart {
  const known = tables.repriced.filter(({ error }) => error !== null);
  const [within, beyond] = [true, false].map((side) => known.filter(({ withinError }) => withinError === side));
  return {
    id: "repriced",
    title: "Repricing by Monte Carlo",
    note: conventions.repricing,
    wide: true,
    option: plot(theme, AXES.delta, { name: "Simulated less model (volatility points)" }, [
      dots("Within the error", inPercent(within, "delta", "error"), theme.colours[0], 4),
      ...(beyond.length > 0 ? [dots("Beyond it", inPercent(beyond, "delta", "error"), theme.colours[1], 7)] : []),
      level(undefined, 0, [0, 100], theme.muted),
    ]),
  };
}

export function calibrateCharts(
  result: Result,
  theme: Theme,
  { years, axis, in3d }: CalibrationView = defaultView,
): Chart[] {
  const { tables } = result;
  const expiry = expiryNear(result, years);
  return [
    ...("history" in tables ? historyCharts(result, theme) : []),
    ...expiryCharts(result, expiry, axis, theme),
    ...gridCharts(result, in3d, theme),
    ...termCharts(result, theme),
    ...("map" in tables && !isLeftOut(result, expiry) ? [mapChart(result, expiry, theme)] : []),
    ...("forwardSmile" in tables ? [forwardSmileChart(tables.forwardSmile, "kernel", theme)] : []),
    ...("dynamicsSmile" in tables ? [forwardSmileChart(tables.dynamicsSmile, "dynamics", theme)] : []),
    ...("repriced" in tables ? [driftChart(tables.drift, theme), repricingChart(result, theme)] : []),
  ];
}
