import { formatMeasured, formatNumber, formatPercent, listOf } from "../../base/text.ts";
import type { Check, Estimate, Verdict, Warning } from "../../base/result.ts";

/** A Monte Carlo estimate in a sentence, beside its `known` value unless that is NaN. */
export function meanVerdict(
  estimate: Estimate,
  known: number,
  warnings: readonly Warning[],
  level: number,
  checks: readonly Check[] = [],
): Verdict {
  const { stdError, meaning = "" } = estimate;
  const [value, low, high] = [estimate.value, estimate.low, estimate.high].map((figure) =>
    formatMeasured(figure, stdError),
  );
  const answer =
    estimate.method === "exact" && stdError === 0
      ? `The ${meaning.toLowerCase()} is exactly ${value}.`
      : stdError === null
        ? `The average is ${value}, but it has no error bar and should not be relied on.`
        : `The ${meaning.toLowerCase()} is ${value}, between ${low} and ${high} with ${formatPercent(level)} confidence.`;
  const gap = stdError ? `, ${(Math.abs(estimate.value - known) / stdError).toFixed(1)} standard errors away` : "";
  const comparison = Number.isFinite(known) ? ` The known value is ${formatNumber(known, 7)}${gap}.` : "";
  const [first, ...others] = checks.filter(({ passed }) => !passed);
  const more = others.length === 0 ? "" : ` See also ${listOf(others.map(({ title }) => `"${title}"`))} in the checks.`;
  const doubt = checks.some(({ passed }) => !passed) ? ` But a check failed. ${first.message}${more}` : "";
  return { tone: warnings.length > 0 ? "caution" : "good", text: answer + comparison + doubt };
}
