// The formats and quantities that several analyses share.
import { formatMeasured, formatNumber, formatPercent, formatPValue } from "../../base/text.ts";
import type { Quantity } from "./quantities.ts";

export function alike(quantity: Quantity, ...names: string[]): Record<string, Quantity> {
  return Object.fromEntries(names.map((name) => [name, quantity]));
}

/** Needs no more than its name in words, and the usual digits. */
export const plain: Quantity = {};
export const twoDecimals: Quantity = { format: (value) => value.toFixed(2) };
export const threeDecimals: Quantity = { format: (value) => value.toFixed(3) };
export const threeDigits: Quantity = { format: (value) => formatNumber(value, 3) };
/** Its digits follow the standard error in its row. */
export const measured: Quantity = {
  format: (value, { stdError }) => formatMeasured(value, typeof stdError === "number" ? stdError : null),
};

export const logLikelihood: Quantity = { title: "Log-likelihood", ...twoDecimals };
export const pValue: Quantity = { title: "p-value", format: formatPValue };
export const roughPercent: Quantity = { storedUnit: "fraction", format: (share) => formatPercent(share, 2) };
export const rmse: Quantity = { title: "RMSE" };
export const years: Quantity = { title: "Time", unit: "years" };

export const measurement: Record<string, Quantity> = alike(measured, "value", "stdError", "low", "high");
export const fanQuantiles: Record<string, Quantity> = Object.fromEntries(
  ["05", "25", "75", "95"].map((percent) => [`p${percent}`, { title: `${Number(percent)}% quantile` }]),
);
