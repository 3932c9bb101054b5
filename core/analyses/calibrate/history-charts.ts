// A calibration's figures from day to day.
import type { Result } from "../../base/result.ts";
import { plot, type Chart } from "../../presentation/charts/chart.ts";
import { dots, dottedLine } from "../../presentation/charts/marks.ts";
import { numberIn, percent, pointsOf } from "../../presentation/charts/points.ts";
import type { Theme } from "../../presentation/charts/theme.ts";
import { SYMBOLS } from "./quantities.ts";

export function historyCharts({ tables: { history }, conventions }: Result, theme: Theme): Chart[] {
  const doubted = history.filter(({ outcome }) => outcome === "Caution");
  const chartOf = (column: string, title: string, unit?: string): Chart => {
    const convert = unit ? percent : numberIn;
    return {
      id: `history-${column}`,
      title: `${title} by day`,
      option: plot(theme, { name: "Date", type: "time" }, { name: unit ? `${title} (${unit})` : title }, [
        dottedLine(title, pointsOf(history, "date", column, convert), theme.colours[0], history.length > 100 ? 2 : 5),
        ...(doubted.length > 0
          ? [dots("Fails a check", pointsOf(doubted, "date", column, convert), theme.colours[1], 8)]
          : []),
      ]),
    };
  };
  return [
    { ...chartOf("atmVol", "At-the-money volatility", "%"), note: conventions.history, wide: true },
    chartOf("skew", "Skew", "volatility points"),
    chartOf("butterfly", "Butterfly", "volatility points"),
    ...Object.keys(history[0]).flatMap((column) => (SYMBOLS.includes(column) ? chartOf(column, column) : [])),
  ];
}
