export const RESULT_FORMAT = "driftlab-result/1";

/** In all of a result, `null` stands for unbounded or undefined. */
export interface Estimate {
  readonly value: number;
  readonly stdError: number | null;
  readonly low: number | null;
  readonly high: number | null;
  /** How the interval was made, or why there is none. */
  readonly method: string;
  readonly meaning?: string;
  /** With its small-sample bias taken out. */
  readonly corrected?: number;
}

/** A test that could have refuted the result. */
export interface Check {
  readonly name: string;
  readonly title: string;
  readonly passed: boolean;
  readonly pValue: number | null;
  /** What was found and, if it failed, what to do. A failed check is also a warning with this message. */
  readonly message: string;
}

/** A check with no p-value. The remedy follows what was found only if it failed. */
export function checkOf(name: string, title: string, passed: boolean, found: string, remedy?: string): Check {
  return { name, title, passed, pValue: null, message: passed || !remedy ? found : `${found} ${remedy}` };
}

export interface Warning {
  readonly code: string;
  /** What it means and what to try. */
  readonly message: string;
}

/** The warnings that apply, from each code's message or the condition that ruled it out. */
export function warningsFrom(messages: Readonly<Record<string, string | false | undefined>>): Warning[] {
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}

/** Each failed check is also a warning, whose code is the check's name. */
export function failuresOf(checks: readonly Check[]): Warning[] {
  return checks.filter(({ passed }) => !passed).map(({ name, message }) => ({ code: name, message }));
}

export type Cell = string | number | boolean | null;
export type Row = Readonly<Record<string, Cell>>;

export interface Verdict {
  readonly tone: "good" | "neutral" | "caution";
  readonly text: string;
}

/** What an analysis finds. */
export interface Findings {
  readonly title: string;
  /** The model, in LaTeX. */
  readonly equation: string;
  readonly verdict: Verdict;
  readonly estimates: Readonly<Record<string, Estimate>>;
  readonly covariance?: { readonly names: readonly string[]; readonly matrix: readonly (readonly number[])[] };
  readonly statistics: Readonly<Record<string, number | null>>;
  /** Units and choices that the numbers depend on, in words. */
  readonly conventions: Readonly<Record<string, string>>;
  readonly warnings: readonly Warning[];
  readonly checks?: readonly Check[];
  /** All that the charts draw. */
  readonly tables: Readonly<Record<string, readonly Row[]>>;
  /** The table that holds the parameters, where they are too many to be estimates. */
  readonly parameterTable?: string;
  /** The fitted model, in the form that a simulation's spec takes. */
  readonly model?: Readonly<Record<string, unknown>>;
}

export interface Result<Spec = Record<string, unknown>> extends Findings {
  readonly format: typeof RESULT_FORMAT;
  readonly version: string;
  readonly analysis: string;
  /** Every option, with defaults filled in. */
  readonly spec: Spec;
}

export function bareEstimate(value: number, method: string): Estimate {
  return { value, stdError: null, low: null, high: null, method };
}

export function withoutEmpty(tables: Findings["tables"]): Findings["tables"] {
  return Object.fromEntries(Object.entries(tables).filter(([, rows]) => rows.length > 0));
}
