// A result's figures as text, the same in the page, the terminal and the report.
import { formatMeasured, formatNumber, formatPercent } from "../text.ts";
import type { Result } from "./result.ts";

export interface EstimateLine {
  readonly name: string;
  readonly meaning: string;
  readonly value: string;
  readonly stdError: string;
  readonly interval: string;
  readonly method: string;
}

/** Digits follow the standard error, or else the interval's width. */
export function estimateLines({ estimates }: Result): EstimateLine[] {
  return Object.entries(estimates).map(([name, { value, stdError, low, high, method, meaning = "" }]) => {
    const uncertainty = stdError ?? (low !== null && high !== null ? (high - low) / 4 : null);
    const end = (bound: number | null): string => (bound === null ? "unbounded" : formatMeasured(bound, uncertainty));
    const interval = low === null && high === null ? "–" : `${end(low)} to ${end(high)}`;
    return {
      name,
      meaning,
      value: formatMeasured(value, uncertainty),
      stdError: formatMeasured(stdError, uncertainty),
      interval,
      method,
    };
  });
}

export function intervalHeading({ spec, estimates }: Result): string {
  if (Object.values(estimates).every(({ method }) => method === "bid-ask")) return "Bid to ask";
  return typeof spec.level === "number" ? `${formatPercent(spec.level, 4)} interval` : "Interval";
}

const LABELS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    logLikelihood: "Log-likelihood",
    aic: "AIC",
    bic: "BIC",
    rmse: "RMSE",
    pValue: "p-value, no skew",
    lower: "Lower wall",
    upper: "Upper wall",
  }),
);

/** "excessKurtosis" becomes "Excess kurtosis". */
export function labelOf(name: string): string {
  const words = name.replace(/PValue$/, " p-value").replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return LABELS.get(name) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

function statisticText(name: string, value: number): string {
  if (/pValue$/i.test(name)) return value < 1e-4 ? "< 0.0001" : formatNumber(value, 2);
  if (name === "insideSpread" || name === "repricedWithinError") return formatPercent(value, 4);
  if (name === "martingaleDrift") return formatPercent(value, 2);
  if (name === "rmse") return `${formatNumber(100 * value, 3)} vol points`;
  return ["logLikelihood", "aic", "bic"].includes(name)
    ? value.toFixed(2)
    : formatNumber(value, /skew|kurt|score|years/i.test(name) ? 3 : 7);
}

export function statisticLines({ statistics }: Result): [label: string, text: string][] {
  return Object.entries(statistics).flatMap(([name, value]): [string, string][] =>
    value === null ? [] : [[labelOf(name), statisticText(name, value)]],
  );
}
