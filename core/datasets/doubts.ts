// Doubts about how a file was read. Each is a warning of every analysis that it bears on, and lowers its verdict.
import type { Findings, Warning } from "../base/result.ts";
import { listOf } from "../base/text.ts";

/** By warning code, the few words for the verdict. */
const SUBJECTS = {
  "time-column": "its times",
  "one-session": "its step",
  "conflicting-rows": "rows that share a time",
  "default-column": "the choice of column",
  "looks-like-returns": "values that look like returns",
  "returns-unit": "the returns",
  "missing-code": "values that may stand for no value",
  "unit-change": "a change of unit",
  "unadjusted-split": "a possible split",
  "symbols-disagree": "columns that disagree with the symbols",
  "valuation-date": "the valuation date",
  "expiry-date": "the expiries",
  "shifted-times": "times that seem shifted",
  "quote-unit": "the unit of the quotes",
  "delta-convention": "its delta conventions",
} as const;

export type DoubtCode = keyof typeof SUBJECTS;

export interface Doubt extends Warning {
  readonly code: DoubtCode;
  /** It bears only on this column of a series. */
  readonly column?: string;
  /** It bears only on a range that holds one of these times. */
  readonly times?: readonly number[];
}

export function warningOf({ code, message }: Doubt): Warning {
  return { code, message };
}

/** Those that bear on these columns between two times. */
export function doubtsOn(doubts: readonly Doubt[], columns: readonly string[], first: number, last: number): Doubt[] {
  return doubts.filter(
    ({ column, times }) =>
      (column === undefined || columns.includes(column)) &&
      (times?.some((time) => time >= first && time <= last) ?? true),
  );
}

/** A doubt comes first, since it outweighs whatever the analysis found. */
export function withDoubts({ verdict, warnings }: Pick<Findings, "verdict" | "warnings">): Findings["verdict"] {
  const subjects = new Set(
    warnings.flatMap(({ code }) => (Object.hasOwn(SUBJECTS, code) ? SUBJECTS[code as DoubtCode] : [])),
  );
  if (subjects.size === 0) return verdict;
  return {
    tone: "caution",
    text: `The file may be misread: see the warning on ${listOf([...subjects])}. ${verdict.text}`,
  };
}
