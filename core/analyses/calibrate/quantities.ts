import { formatNumber, formatPercent } from "../../base/text.ts";
import { alike, plain, rmse, roughPercent, years } from "../../presentation/text/common-quantities.ts";
import type { Quantities, Quantity } from "../../presentation/text/quantities.ts";

const share: Quantity = { storedUnit: "fraction", format: (value) => formatPercent(value, 4) };
const volatility: Quantity = { storedUnit: "decimal" };
const volatilityError: Quantity = {
  ...rmse,
  ...volatility,
  format: (value) => `${formatNumber(100 * value, 3)} vol points`,
};

export const quantities: Quantities = {
  estimates: Object.fromEntries(
    ["", "1m", "3m", "1y", "2y"].map((tenor) => [
      `atmVol${tenor}`,
      { ...volatility, title: `ATM volatility ${tenor}`.trim() },
    ]),
  ),
  statistics: {
    ...alike(plain, "quotes", "expiries", "setAside", "inTheMoney", "spot", "repriced"),
    ...alike(plain, "butterflyViolations", "calendarViolations"),
    rmse: volatilityError,
    ...alike(share, "insideSpread", "repricedWithinError"),
    martingaleDrift: roughPercent,
  },
  tables: {
    expiries: {
      leading: ["root", "expiry", "years", "forward", "discount", "atmVol", "quotes", "insideSpread", "rmse"],
      columns: {
        atmVol: { ...volatility, title: "ATM volatility" },
        rmse: volatilityError,
        ...alike({ unit: "per year" }, "rate", "dividendYield"),
      },
    },
    quotes: { columns: { halfSpreads: { title: "Error", unit: "half-spreads" } } },
    localVol: { title: "Local volatility" },
    impliedVol: { title: "Implied volatility" },
    forwardSmile: { columns: alike({ unit: "years" }, "start", "end") },
  },
  firstTable: "quotes",
  columns: {
    years,
    vol: { ...volatility, title: "Volatility" },
    ...alike(volatility, "marketVol", "modelVol", "bidVol", "askVol"),
    x: { title: "Kernel x" },
    insideSpread: share,
  },
};
