// Compares one result with its truth.
import { UNUSED } from "../core/base/unused.ts";
import type { Estimate, Result } from "../core/base/result.ts";
import type { Case } from "./case.ts";

/** An answer this many standard errors from the truth is a miss. */
export const MISS: number = 4;
/** The truth must be this many times more precise than the answer. */
const PRECISION: number = 4;

export interface Judgement {
  readonly status: "right" | "miss" | "not judged";
  /** Whether the interval holds the truth. */
  readonly covered: boolean;
  /** The distance from the truth, in standard errors. */
  readonly errors: number;
  /** The codes of the result's warnings. */
  readonly warnings: readonly string[];
  readonly detail: string;
}

export interface Failure {
  readonly status: "expected refusal" | "refusal" | "crash";
  readonly detail: string;
}

export type Outcome = (Judgement | Failure) & {
  readonly index: number;
  readonly family: string;
  readonly title: string;
  /** Of CPU, the oracle's included. */
  readonly seconds: number;
};

function quote(name: string, { value, stdError }: Estimate): string {
  return `${name} ${value.toPrecision(8)} ± ${(stdError ?? 0).toPrecision(2)}`;
}

export function judge(drawn: Case, result: Pick<Result, "estimates" | "warnings">): Judgement | Failure {
  const { truth, estimate: name, upperBound } = drawn;
  const absent = [name, upperBound].find((key) => key && !Number.isFinite(result.estimates[key]?.value));
  if (absent) return { status: "crash", detail: `The result has no value for ${absent}.` };

  const estimate = result.estimates[name];
  // An unused option says nothing of the answer, so it excuses no miss.
  const warnings = result.warnings.map(({ code }) => code).filter((code) => code !== UNUSED);
  const against = `for ${truth.value.toPrecision(8)} ± ${truth.error.toPrecision(1)}`;
  const detail = `${quote(name, estimate)} ${against}`;
  const isPrecise = ({ stdError }: Estimate): boolean => PRECISION * truth.error < (stdError ?? 0);
  // A rough truth cannot pass an answer, but it still refutes one that is far outside both errors.
  const errorsIn = (gap: number, of: Estimate): number => {
    const beyond = isPrecise(of) ? gap : gap - PRECISION * truth.error;
    return beyond > 0 ? beyond / (of.stdError ?? 0) : 0;
  };
  const errors = errorsIn(Math.abs(estimate.value - truth.value), estimate);
  const covered = (estimate.low ?? estimate.value) <= truth.value && truth.value <= (estimate.high ?? estimate.value);

  if (upperBound) {
    const bound = result.estimates[upperBound];
    const shortfall = errorsIn(truth.value - bound.value, bound);
    if (shortfall > Math.max(MISS, errors))
      return { status: "miss", covered, errors: shortfall, warnings, detail: `${quote(upperBound, bound)} ${against}` };
  }
  const status = errors > MISS ? "miss" : isPrecise(estimate) ? "right" : "not judged";
  return { status, covered, errors, warnings, detail };
}
