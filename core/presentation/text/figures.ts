// A result's figures as text, the same in the page, the terminal and the report.
import { formatMeasured, formatNumber, formatPercent, formatPValue } from "../../base/text.ts";
import type { Result, Warning } from "../../base/result.ts";
import { inWords, type Label, type Labels } from "./quantities.ts";

export interface EstimateLine extends Label {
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
export function estimateLines(labels: Labels): EstimateLine[] {
  const { estimates } = labels.result;
  return Object.entries(estimates).map(([name, { value, stdError, low, high, method, meaning = "", corrected }]) => {
    const isCount = [value, low, high].every(Number.isInteger);
    const uncertainty = stdError ?? (low !== null && high !== null && !isCount ? (high - low) / 4 : null);
    const end = (bound: number | null): string => (bound === null ? "unbounded" : formatMeasured(bound, uncertainty));
    const noInterval = stdError === null ? "–" : "unbounded";
    const without = ["given", "on a bound", "anywhere"].includes(method) ? method : noInterval;
    const interval = low === null && high === null ? without : `${end(low)} to ${end(high)}`;
    return {
      ...labels.estimate(name),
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

export function intervalName({ spec }: Result): string {
  return typeof spec.level === "number" ? `${formatPercent(spec.level, 4)} interval` : "Interval";
}

export function intervalHeading(result: Result): string {
  const isQuoted = Object.values(result.estimates).every(({ method }) => method === "bid-ask");
  return isQuoted ? "Bid to ask" : intervalName(result);
}

/** A p-value that a check shows is not repeated here. */
export function statisticLines(labels: Labels): [heading: string, text: string][] {
  const { statistics, checks = [] } = labels.result;
  return Object.entries(statistics).flatMap(([name, value]): [string, string][] => {
    const { heading, format } = labels.statistic(name);
    const isChecked = format === formatPValue && checks.some(({ pValue }) => pValue === value);
    return value === null || isChecked ? [] : [[heading, format?.(value, statistics) ?? formatNumber(value, 7)]];
  });
}

export function conventionLines({ conventions }: Result): [heading: string, text: string][] {
  return Object.entries(conventions).map(([name, text]) => [inWords(name), text]);
}

/** A heading, and then each result's figure or a dash. Statistics follow the estimates unless they are left out. */
export function comparisonLines(results: readonly (Labels | undefined)[], withStatistics: boolean = true): string[][] {
  const figureOf = ({ heading, value, stdError }: EstimateLine): [string, string] => [
    heading,
    stdError === "–" ? value : `${value} ± ${stdError}`,
  ];
  const estimates = results.map((result) => new Map(result && estimateLines(result).map(figureOf)));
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
export function estimateGrid(labels: Labels): { head: string[]; rows: string[][] } {
  const lines = estimateLines(labels);
  const ifCorrected = (cell: string): string[] => (lines.some(({ corrected }) => corrected !== "") ? [cell] : []);
  return {
    head: ["Quantity", "Estimate", ...ifCorrected("Corrected"), "Std error", intervalHeading(labels.result), ""],
    rows: lines.map((line) => [
      line.title,
      line.value,
      ...ifCorrected(line.corrected),
      line.stdError,
      line.interval,
      line.meaning === line.title ? "" : line.meaning,
    ]),
  };
}

export function checkRows({ checks = [] }: Result): [title: string, outcome: string, p: string, message: string][] {
  return checks.map(({ title, passed, pValue, message }) => [
    title,
    passed ? "passed" : "failed",
    pValue === null ? "–" : formatPValue(pValue),
    message,
  ]);
}

export interface LeadingTable {
  readonly name: string;
  readonly title: string;
  readonly head: string[];
  /** The places of the columns that hold numbers. */
  readonly numeric: number[];
  readonly rows: string[][];
}

const MOST_LEADING_ROWS: number = 101;

/** The tables that stand with the answer, without the columns that are empty. */
export function leadingTables(labels: Labels): LeadingTable[] {
  return Object.entries(labels.quantities.tables ?? {}).flatMap(([name, { leading = [], leadingRows }]) => {
    const all = labels.result.tables[name] ?? [];
    const rows = (leadingRows?.(all) ?? all).slice(0, MOST_LEADING_ROWS);
    const columns = leading.filter((column) => rows.some((row) => row[column] !== null));
    if (columns.length === 0) return [];
    return {
      name,
      title: labels.tableTitle(name),
      head: labels.headings(name, columns),
      numeric: columns.flatMap((column, i) => (rows.some((row) => typeof row[column] === "number") ? i : [])),
      rows: rows.map((row) => columns.map((column) => labels.cellText(name, row, column))),
    };
  });
}
