// Whether a verdict turns on one row: the row that stands out most is left out, and the checks are run again.
import { formatNumber, formatPValue, formatYears, listOf } from "../../../base/text.ts";
import { criticalValue } from "../../../numerics/math/normal.ts";
import type { Observations } from "../../../datasets/observations.ts";
import { whenOf } from "../../../datasets/time.ts";
import { plainCheck, SIGNIFICANCE, type FitCheck } from "./findings.ts";

/** Any row tips a p-value that sits on its threshold. One that turns a verdict moves it by this factor, or more. */
const [REVERSION_FACTOR, OTHER_FACTOR]: readonly number[] = [2, 100];
/** A row also turns the verdict if it changes the half-life by this factor. */
const HALF_LIFE_FACTOR: number = 1.5;
const MOST_TRIED: number = 2;
/** Fat tails pass a move of this many deviations as ordinary, yet it may steer the volatility's recursion. */
const HUGE_SHOCK: number = 8;

export type Shocks = Readonly<Record<"moves" | "shocks", Float64Array>>;

/** What a fit's verdict is made of. */
export interface Judgement {
  readonly checks: readonly FitCheck[];
  /** In years, where the speed is positive. */
  readonly halfLife?: number;
  /** Of a moving volatility, with its standard error. */
  readonly persistence?: readonly [value: number, error: number];
}

/** Leaving a row out joins its two steps, which takes (r − r′)²/2 off the squared residuals. */
function excursionsOf(residuals: Float64Array): Float64Array {
  const last = residuals.length;
  return Float64Array.from({ length: last + 1 }, (_, row) =>
    Math.abs(row % last === 0 ? residuals[Math.max(row - 1, 0)] : (residuals[row - 1] - residuals[row]) / Math.SQRT2),
  );
}

const greatestAt = (sizes: Float64Array): number => sizes.reduce((best, size, i) => (size > sizes[best] ? i : best), 0);

/** The rows that lie further from both their neighbours than any would among normal moves, the furthest first. */
function outlyingRows(residuals: Float64Array): number[] {
  const [last, sizes] = [residuals.length, excursionsOf(residuals)];
  // In a short series a row inflates the volatility that it is measured by, so it is measured by the rest.
  const total = residuals.reduce((all, residual) => all + residual * residual, 0);
  const bound = criticalValue(1 - SIGNIFICANCE / last) ** 2;
  const least = Math.sqrt(total * -Math.expm1(-bound / (last - 3)));
  const rows: number[] = [];
  while (rows.length < MOST_TRIED) {
    const row = greatestAt(sizes);
    if (!(sizes[row] > least)) break;
    rows.push(row);
    sizes.fill(0, Math.max(row - 1, 0), row + 2);
  }
  return rows;
}

/** `moves` are in the same units all through the series, and `shocks` in each step's own deviations. */
function hugeRow({ moves, shocks }: Shocks): number[] {
  const step = greatestAt(shocks.map(Math.abs));
  const sizes = excursionsOf(moves);
  return Math.abs(shocks[step]) > HUGE_SHOCK ? [sizes[step] > sizes[step + 1] ? step : step + 1] : [];
}

/** What is different without the row, in clauses. */
function changesBetween(all: Judgement, rest: Judgement): string[] {
  const turned = rest.checks.filter(({ name, passed, pValue }) => {
    const before = all.checks.find((check) => check.name === name);
    if (!before || before.passed === passed || pValue === null || before.pValue === null) return false;
    const factor = name === "reversion" ? REVERSION_FACTOR : OTHER_FACTOR;
    return Math.max(pValue, before.pValue) >= factor * Math.min(pValue, before.pValue);
  });
  const reversion = turned.find(({ name }) => name === "reversion");
  const [gone, found] = [true, false].map((passed) =>
    turned.flatMap((check) => {
      const failed = passed ? all.checks.find(({ name }) => name === check.name) : check;
      return check !== reversion && check.passed === passed && failed ? [failed.flaw] : [];
    }),
  );
  const [before, after] = [all.halfLife ?? NaN, rest.halfLife ?? NaN];
  const isMoved = Math.abs(Math.log(after / before)) > Math.log(HALF_LIFE_FACTOR);
  const [[persistence, error], [other]] = [all.persistence ?? [NaN, NaN], rest.persistence ?? [NaN]];
  return [
    reversion &&
      `the test of mean reversion gives the opposite answer (p-value ${formatPValue(reversion.pValue ?? NaN)})`,
    isMoved && `the half-life is ${formatYears(after)} instead of ${formatYears(before)}`,
    error > 0 &&
      Math.abs(other - persistence) > criticalValue(0.95) * error &&
      `the volatility's persistence is ${formatNumber(other, 3)} instead of ${formatNumber(persistence, 3)}`,
    gone.length > 0 && `the checks no longer find ${listOf(gone)}`,
    found.length > 0 && `the checks ${gone.length > 0 ? "do " : ""}find ${listOf(found)}`,
  ].filter((clause) => typeof clause === "string");
}

/** `without` judges the fit to all rows but one, and is undefined if there is none. */
export function influenceCheck(
  all: Judgement & { readonly residuals: Float64Array; readonly shocks?: Shocks },
  { times, timeKind, values }: Observations,
  without: (row: number) => Judgement | undefined,
): FitCheck {
  const rows = new Set([...outlyingRows(all.residuals), ...(all.shocks ? hugeRow(all.shocks) : [])]);
  const findings = [...rows].flatMap((row) => {
    const rest = without(row);
    const changes = rest ? changesBetween(all, rest) : ["the model cannot be fitted"];
    const subject = `${formatNumber(values[row])} ${whenOf(times[row], timeKind)}`;
    return changes.length > 0 ? [{ subject, text: `Without the value ${subject}, ${changes.join("; ")}.` }] : [];
  });
  if (findings.length === 0) return plainCheck("influence", "No verdict turns on one outlying row.");
  const subjects = findings.map(({ subject }) => subject);
  return plainCheck("influence", {
    caveat: `The result turns on a single row: ${listOf(subjects, "or")}.`,
    message: `${findings.map(({ text }) => text).join(" ")} Check the data there, or fit a range without it.`,
  });
}
