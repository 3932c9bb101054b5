// The charts of one expiry.
import type { ScatterSeriesOption, SeriesOption } from "echarts";
import type { Result, Row } from "../../base/result.ts";
import { formatNumber } from "../../base/text.ts";
import { modelTitles } from "../../engines/calibration/options/models.ts";
import { plot, type Axis, type Chart } from "../../presentation/charts/chart.ts";
import { band, dots, endsOf, level, line, upright } from "../../presentation/charts/marks.ts";
import { numberIn, percent, pointsOf, type ChartPoint } from "../../presentation/charts/points.ts";
import type { Theme } from "../../presentation/charts/theme.ts";

export const smileAxes = ["strike", "moneyness", "delta"] as const;
export type SmileAxis = (typeof smileAxes)[number];

export const AXES: Readonly<Record<SmileAxis, Axis>> = {
  strike: { name: "Strike", tight: true },
  moneyness: { name: "Strike (% of the forward)", tight: true },
  delta: { name: "Call delta (%)", min: 0, max: 100, inverse: true },
};

export function expiryLabel({ root, expiry }: Row): string {
  return `${root === null ? "" : `${String(root)} `}${typeof expiry === "number" ? `${formatNumber(expiry, 4)} years` : String(expiry)}`;
}

export function rowsAt(rows: readonly Row[], expiry: Row): Row[] {
  return rows.filter(({ years }) => years === expiry.years);
}

function placeOf(row: Row, expiry: Row, axis: SmileAxis): number {
  return axis === "delta"
    ? 100 * numberIn(row.delta)
    : numberIn(row.strike) * (axis === "moneyness" ? 100 / numberIn(expiry.forward) : 1);
}

/** A point's third entry is its strike, which is how a click finds the quote. */
function quoteDots(quotes: readonly Row[], pointOf: (quote: Row) => ChartPoint, theme: Theme): ScatterSeriesOption[] {
  const series = (name: string, rows: readonly Row[], colour: string, size: number): ScatterSeriesOption => {
    const points = rows.map((quote) => [...pointOf(quote), numberIn(quote.strike)]);
    return { ...dots(name, points, colour, size), encode: { x: 0, y: 1, tooltip: 1 }, z: 4 };
  };
  const outside = quotes.filter(({ inside }) => inside === false);
  const others = quotes.filter(({ inside }) => inside !== false);
  const rest = series(
    quotes[0].inside === null ? "Market" : "Mid",
    others,
    theme.colours[0],
    quotes.length > 80 ? 4.5 : 7,
  );
  return outside.length === 0
    ? [rest]
    : [rest, { ...series("Missed", outside, theme.colours[3], 9), symbol: "diamond" }];
}

export function isLeftOut({ tables }: Result, expiry: Row): boolean {
  return !tables.expiries.includes(expiry);
}

/** The model's error bar, and a line at each end of the quotes that were fitted. */
function reachMarks(
  curve: readonly Row[],
  quotes: readonly Row[],
  at: (row: Row) => number,
  theme: Theme,
): SeriesOption[] {
  const bars = curve.map((row) => {
    const [vol, error] = [100 * numberIn(row.vol), 100 * numberIn(row.error)];
    return [at(row), Math.max(vol - error, 0), vol + error] as const;
  });
  const heights = curve.flatMap(({ vol }) => percent(vol) ?? []);
  const ends = quotes.length > 0 ? [quotes[0], quotes[quotes.length - 1]] : [];
  return [
    ...("error" in curve[0] ? [band("Error bar", bars, theme.colours[1], 0.14)] : []),
    ...ends.map((quote) => upright("End of the quotes", at(quote), heights, theme.muted)),
  ];
}

function rivalsChart(
  rivals: readonly Row[],
  quotes: readonly Row[],
  expiry: Row,
  axis: SmileAxis,
  theme: Theme,
): Chart {
  const at = (row: Row): number => placeOf(row, expiry, axis);
  const curves = Object.entries(modelTitles).map(([name, title], i) =>
    line(
      title,
      rivals.map((row) => [at(row), percent(row[name])]),
      theme.colours[i],
    ),
  );
  const market = dots(
    "Market",
    quotes.map((quote) => [at(quote), percent(quote.marketVol)]),
    theme.muted,
    4,
  );
  return {
    id: "rivals",
    title: `Models compared, ${expiryLabel(expiry)}`,
    wide: true,
    option: plot(theme, AXES[axis], { name: "Implied volatility (%)" }, [market, ...curves]),
  };
}

export function expiryCharts(result: Result, expiry: Row, axis: SmileAxis, theme: Theme): Chart[] {
  const [{ tables }, isTest] = [result, isLeftOut(result, expiry)];
  const [blue, orange] = theme.colours;
  const [quotes, curve] = (isTest ? [tables.leftOutQuotes, tables.leftOutSmiles] : [tables.quotes, tables.smiles]).map(
    (rows) => rowsAt(rows, expiry),
  );
  const at = (row: Row): number => placeOf(row, expiry, axis);
  const hasMarket = quotes[0].inside !== null;
  const spread = quotes.map(
    (quote) => [at(quote), 100 * numberIn(quote.bidVol), 100 * numberIn(quote.askVol)] as const,
  );
  const model = curve.map((row) => [at(row), percent(row.vol)]);
  const errorOf = (quote: Row): ChartPoint => [
    at(quote),
    hasMarket ? (quote.halfSpreads as number | null) : 100 * (numberIn(quote.modelVol) - numberIn(quote.marketVol)),
  ];
  return [
    {
      id: "smile",
      title: `Smile, ${expiryLabel(expiry)}`,
      ...(isTest && { note: "This expiry was left out, so its quotes are a test of the fit." }),
      wide: true,
      option: plot(theme, AXES[axis], { name: "Implied volatility (%)" }, [
        ...(hasMarket ? [band("Bid to ask", spread, blue, 0.25)] : []),
        ...quoteDots(quotes, (quote) => [at(quote), percent(quote.marketVol)], theme),
        { ...line("Model", model, orange), silent: true },
        ...reachMarks(curve, isTest ? [] : quotes, at, theme),
      ]),
    },
    ...("rivalSmiles" in tables && !isTest
      ? [rivalsChart(rowsAt(tables.rivalSmiles, expiry), quotes, expiry, axis, theme)]
      : []),
    {
      id: "errors",
      title: "Errors",
      note: hasMarket
        ? "Model less mid. Between the dashed lines, the model is inside the spread."
        : "Model less market.",
      option: plot(theme, AXES[axis], { name: hasMarket ? "Error (half-spreads)" : "Error (volatility points)" }, [
        ...quoteDots(quotes, errorOf, theme),
        ...(hasMarket ? [-1, 1] : [0]).map((bound) => level(undefined, bound, endsOf(model), theme.muted)),
      ]),
    },
    {
      id: "density",
      title: "Risk-neutral density",
      note: "Ripples are noise in the quotes; more smoothing removes them.",
      option: plot(theme, AXES.strike, { name: "Density (per unit of strike)", min: 0 }, [
        { ...line("Density", pointsOf(curve, "strike", "density"), blue), areaStyle: { opacity: 0.12 } },
      ]),
    },
  ];
}

export function mapChart({ tables, spec }: Result, expiry: Row, theme: Theme): Chart {
  return {
    id: "map",
    title: `The map, ${expiryLabel(expiry)}`,
    note:
      spec.map === "lagrange"
        ? "The polynomial passes through the market's quantiles at the nodes, and must rise."
        : "The spline always rises. The dots mark the kernel's Gauss nodes.",
    option: plot(theme, { name: "Kernel x", tight: true }, { name: "Level g(t, x)" }, [
      line("g(t, x)", pointsOf(rowsAt(tables.map, expiry), "x", "level"), theme.colours[0]),
      dots("Nodes", pointsOf(rowsAt(tables.nodes, expiry), "x", "level"), theme.colours[1], 8),
    ]),
  };
}
