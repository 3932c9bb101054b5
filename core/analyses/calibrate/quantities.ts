import { formatNumber, formatPercent } from "../../base/text.ts";
import { alike, plain, rmse, roughPercent, years } from "../../presentation/text/common-quantities.ts";
import type { Quantities, Quantity } from "../../presentation/text/quantities.ts";

const share: Quantity = { format: (value) => formatPercent(value, 4) };

export const quantities: Quantities = {
  estimates: Object.fromEntries(
    ["", "1m", "3m", "1y", "2y"].map((tenor) => [`atmVol${tenor}`, { title: `ATM volatility ${tenor}`.trim() }]),
  ),
  statistics: {
    ...alike(plain, "quotes", "expiries", "setAside", "inTheMoney", "spot", "repriced"),
    ...alike(plain, "butterflyViolations", "calendarViolations"),
    rmse: { ...rmse, format: (value) => `${formatNumber(100 * value, 3)} vol points` },
    ...alike(share, "insideSpread", "repricedWithinError"),
    martingaleDrift: roughPercent,
  },
  tables: {
    expiries: {
      leading: ["root", "expiry", "years", "forward", "discount", "atmVol", "quotes", "insideSpread", "rmse"],
      columns: { atmVol: { title: "ATM volatility" }, rmse, ...alike({ unit: "per year" }, "rate", "dividendYield") },
    },
    quotes: { columns: { halfSpreads: { title: "Error", unit: "half-spreads" } } },
    localVol: { title: "Local volatility" },
    impliedVol: { title: "Implied volatility" },
    forwardSmile: { columns: alike({ unit: "years" }, "start", "end") },
  },
  firstTable: "quotes",
  columns: { years, vol: { title: "Volatility" }, x: { title: "Kernel x" }, insideSpread: plain },
};
