// What a sweep must show to pass.
import { countOf, formatPercent } from "../core/base/text.ts";
import type { Judgement, Outcome } from "./judge.ts";

export const FULL_SWEEP: number = 2000;
/** No miss beyond this many standard errors may be silent. */
const GROSS_MISS: number = 5;
const COVERAGE = { least: 0.93, nominal: 0.95, most: 0.97 } as const;
const MOST_WARNED: number = 0.02;

export type Judged = Outcome & Judgement;

export function isJudged(outcome: Outcome): outcome is Judged {
  return outcome.status === "right" || outcome.status === "miss";
}

export function isSilent({ warnings }: Judgement): boolean {
  return warnings.length === 0;
}

/** NaN for no items. */
export function shareOf<T>(items: readonly T[], holds: (item: T) => boolean): number {
  return items.filter(holds).length / items.length;
}

/** Why the sweep fails. One that is short of a full sweep is allowed three binomial standard errors on each share. */
export function faultsOf(outcomes: readonly Outcome[]): string[] {
  const judged = outcomes.filter(isJudged);
  const right = judged.filter(({ status }) => status === "right");
  const slack = (share: number, count: number): number =>
    outcomes.length < FULL_SWEEP ? 3 * Math.sqrt((share * (1 - share)) / count) : 0;
  const counted = (status: Outcome["status"]): number => outcomes.filter((outcome) => outcome.status === status).length;

  const silent = judged.filter((outcome) => outcome.errors > GROSS_MISS && isSilent(outcome)).length;
  const coverage = shareOf(judged, ({ covered }) => covered);
  const margin = slack(COVERAGE.nominal, judged.length);
  const [least, most] = [COVERAGE.least - margin, Math.min(1, COVERAGE.most + margin)];
  const warned = shareOf(right, (outcome) => !isSilent(outcome));
  const mostWarned = MOST_WARNED + slack(MOST_WARNED, right.length);
  return [
    judged.length === 0 && "No case was judged.",
    silent > 0 && `${countOf(silent, "miss", "misses")} beyond ${GROSS_MISS} errors had no warning.`,
    counted("crash") > 0 && `${countOf(counted("crash"), "case")} crashed.`,
    counted("refusal") > 0 && `${countOf(counted("refusal"), "valid spec")} met a refusal.`,
    (coverage < least || coverage > most) &&
      `${formatPercent(coverage)} of intervals hold the truth, outside ${formatPercent(least)} to ${formatPercent(most)}.`,
    warned >= mostWarned &&
      `${formatPercent(warned)} of right answers carry a warning, against a limit of ${formatPercent(mostWarned)}.`,
  ].filter((fault) => fault !== false);
}
