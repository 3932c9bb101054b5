// How the table of value at risk and expected shortfall is shown.
import type { Row } from "../../base/result.ts";
import { formatMeasured, formatNumber, formatPercent } from "../../base/text.ts";
import { plain, threeDigits } from "../../presentation/text/common-quantities.ts";
import type { Quantity, TableDeclaration } from "../../presentation/text/quantities.ts";

/** A figure with its error, that error alone, and the figure as a share of today's level. */
function figure(name: string, title: string, short: string): Record<string, Quantity> {
  const withError = (value: number, row: Row): string => {
    const error = Number(row[`${name}Error`]);
    return `${formatMeasured(value, error)} ± ${formatMeasured(error, error)}`;
  };
  return {
    [name]: { title, format: withError },
    [`${name}Error`]: { title: `${short} error`, format: (error) => formatNumber(error, 2) },
    [`${name}Percent`]: { title: short, unit: "%", ...threeDigits },
  };
}

export const riskTable: TableDeclaration = {
  title: "Value at risk and expected shortfall",
  leading: ["steps", "side", "level", "valueAtRisk", "valueAtRiskPercent", "shortfall", "shortfallPercent", "note"],
  leadingRows: (rows) => rows.filter(({ steps }) => steps === 1 || steps === 10 || steps === rows.at(-1)?.steps),
  columns: {
    steps: { title: "Steps ahead" },
    years: { title: "Horizon", unit: "years", ...threeDigits },
    side: { cells: { fall: "Fall", rise: "Rise" } },
    level: { format: (level) => formatPercent(level) },
    ...figure("valueAtRisk", "Value at risk", "VaR"),
    ...figure("shortfall", "Shortfall", "ES"),
    note: plain,
  },
};
