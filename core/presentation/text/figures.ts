// A result's figures as text, the same in the page, the terminal and the report.
import { samplerTitles } from "../../analyses/sample/definition.ts";
import { formatMeasured, formatNumber, formatPercent, formatPValue } from "../../base/text.ts";
import type { Cell, Result, Row, Warning } from "../../base/result.ts";

export interface EstimateLine {
  readonly name: string;
  readonly meaning: string;
  readonly value: string;
  /** Empty where there is no bias correction. */
  readonly corrected: string;
  readonly stdError: string;
  readonly interval: string;
  readonly method: string;
}

/** Digits follow the standard error, or else the interval's width. */
export function estimateLines({ estimates }: Result): EstimateLine[] {
  return Object.entries(estimates).map(([name, { value, stdError, low, high, method, meaning = "", corrected }]) => {
    const isCount = [value, low, high].every(Number.isInteger);
    const uncertainty = stdError ?? (low !== null && high !== null && !isCount ? (high - low) / 4 : null);
    const end = (bound: number | null): string => (bound === null ? "unbounded" : formatMeasured(bound, uncertainty));
    const without = ["given", "on a bound", "anywhere"].includes(method)
      ? method
      : stdError === null
        ? "–"
        : "unbounded";
    const interval = low === null && high === null ? without : `${end(low)} to ${end(high)}`;
    return {
      name,
      meaning,
      value: formatMeasured(value, uncertainty),
      corrected: corrected === undefined ? "" : formatMeasured(corrected, uncertainty),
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
    volatilityPValue: "p-value, no change of volatility",
    occupationVariance: "Occupation variance κ²",
    lower: "Lower wall",
    upper: "Upper wall",
    brownianDimension: "Brownian motions",
    horizonNeeded: "Horizon needed (years)",
    densityErrors: "L¹ distance from the exact density",
    nanoseconds: "ns a draw",
  }),
);

/** "excessKurtosis" becomes "Excess kurtosis". */
export function labelOf(name: string): string {
  const words = name.replace(/PValue$/, " p-value").replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return LABELS.get(name) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** A derived quantity in words. A parameter keeps the name that it has in the model's formula. */
export function quantityLabel(name: string): string {
  return /^[a-z]{2,}[A-Z][a-z]/.test(name) ? labelOf(name) : name;
}

function statisticText(name: string, value: number): string {
  if (/pValue$/i.test(name)) return formatPValue(value);
  if (name === "insideSpread" || name === "repricedWithinError") return formatPercent(value, 4);
  if (name === "martingaleDrift") return formatPercent(value, 2);
  if (name === "rmse") return `${formatNumber(100 * value, 3)} vol points`;
  return ["logLikelihood", "aic", "bic"].includes(name)
    ? value.toFixed(2)
    : formatNumber(
        value,
        /skew|kurt|score|years|chance|occupation|ratio|entropy|variance|error|speed/i.test(name) ? 3 : 7,
      );
}

/** A p-value that a check shows is not repeated here. */
export function statisticLines({ statistics, checks = [] }: Result): [label: string, text: string][] {
  const isChecked = (name: string, value: number): boolean =>
    name.endsWith("PValue") && checks.some(({ pValue }) => pValue === value);
  return Object.entries(statistics).flatMap(([name, value]): [string, string][] =>
    value === null || isChecked(name, value) ? [] : [[labelOf(name), statisticText(name, value)]],
  );
}

/** A label, and then each result's figure or a dash. Statistics follow the estimates unless they are left out. */
export function comparisonLines(results: readonly (Result | undefined)[], withStatistics: boolean = true): string[][] {
  const estimates = results.map(
    (result) =>
      new Map(
        (result ? estimateLines(result) : []).map(({ name, value, stdError }) => [
          name,
          stdError === "–" ? value : `${value} ± ${stdError}`,
        ]),
      ),
  );
  const statistics = results.map((result) => new Map(result && withStatistics ? statisticLines(result) : []));
  return [estimates, statistics].flatMap((columns) =>
    [...new Set(columns.flatMap((column) => [...column.keys()]))].map((label) => [
      label,
      ...columns.map((column) => column.get(label) ?? "–"),
    ]),
  );
}

/** The warnings that no check already shows. */
export function otherWarnings({ warnings, checks = [] }: Result): Warning[] {
  return warnings.filter((warning) => !checks.some(({ message }) => message === warning.message));
}

/** The estimates as a heading and rows of text. The column of corrections is there only if one has been made. */
export function estimateGrid(result: Result): { head: string[]; rows: string[][] } {
  const lines = estimateLines(result);
  const ifCorrected = (cell: string): string[] => (lines.some(({ corrected }) => corrected !== "") ? [cell] : []);
  return {
    head: ["", "Estimate", ...ifCorrected("Corrected"), "Std error", intervalHeading(result), ""],
    rows: lines.map((line) => [
      line.name,
      line.value,
      ...ifCorrected(line.corrected),
      line.stdError,
      line.interval,
      line.meaning,
    ]),
  };
}

export function checkLines({
  checks = [],
}: Result): [title: string, outcome: string, pValue: string, message: string][] {
  return checks.map(({ title, passed, pValue, message }) => [
    title,
    passed ? "passed" : "failed",
    pValue === null ? "–" : formatPValue(pValue),
    message,
  ]);
}

/** The tables that are short and central enough to stand with the answer, and the columns to show. */
const LEADING_TABLES: Readonly<Record<string, readonly string[]>> = {
  expiries: ["root", "expiry", "years", "forward", "discount", "atmVol", "quotes", "insideSpread", "rmse"],
  sweep: ["parameter", "value", "stdError", "low", "high", "closedForm"],
  multilevel: ["substeps", "paths", "value", "stdError"],
  estimators: ["method", "alpha", "alphaLow", "alphaHigh", "threshold", "thresholdLow", "thresholdHigh"],
  methods: ["method", "value", "stdError", "varianceRatio", "gain", "note"],
  comparison: ["model", "parameters", "method", "logLikelihood", "aic", "bic", "aicRank", "bicRank", "note"],
  nested: ["restricted", "general", "restriction", "likelihoodRatio", "degrees", "pValue"],
  alignment: ["series", "column", "model", "available", "lost"],
  correlations: ["first", "second", "residual", "low", "high", "plain", "model"],
  samplers: ["method", "value", "stdError", "error", "acceptance", "nanoseconds", "note"],
  collocationNodes: ["node", "probability", "value"],
  densityErrors: ["estimator", "distance"],
};
const MOST_LEADING_ROWS: number = 101;

export function cellText(column: string, cell: Cell): string {
  if (typeof cell !== "number") return cell === null ? "–" : String(cell);
  if (["logLikelihood", "aic", "bic", "likelihoodRatio"].includes(column)) return cell.toFixed(2);
  if (["varianceRatio", "gain", "acceptance", "distance"].includes(column)) return formatNumber(cell, 3);
  if (column.startsWith("alpha")) return cell.toFixed(3);
  return column === "pValue" ? formatPValue(cell) : formatNumber(cell);
}

export function leadingTables({ tables }: Result): { name: string; head: string[]; rows: string[][] }[] {
  return Object.entries(LEADING_TABLES).flatMap(([name, wanted]) => {
    const rows = name in tables ? tables[name].slice(0, MOST_LEADING_ROWS) : [];
    const head = wanted.filter((column) => rows.some((row) => row[column] !== null));
    const textOf = (row: Row, column: string): string => {
      const [cell, { stdError }] = [row[column], row];
      if (name === "samplers" && column === "method") return samplerTitles[cell as keyof typeof samplerTitles];
      if (column === "estimator") return labelOf(String(cell));
      if (typeof cell === "number" && name === "correlations") return cell.toFixed(3);
      const isMeasured = ["value", "stdError", "error", "low", "high"].includes(column);
      return isMeasured && typeof cell === "number" && typeof stdError === "number"
        ? formatMeasured(cell, stdError)
        : cellText(column, cell);
    };
    return rows.length === 0
      ? []
      : [{ name, head, rows: rows.map((row) => head.map((column) => textOf(row, column))) }];
  });
}
