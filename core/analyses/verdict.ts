import { formatMeasured, formatNumber, formatPercent } from "../text.ts";
import type { Estimate, Verdict, Warning } from "./result.ts";

/** A Monte Carlo estimate in a sentence, beside its `known` value unless that is NaN. */
export function meanVerdict(estimate: Estimate, known: number, warnings: readonly Warning[], level: number): Verdict {
  const { stdError, meaning = "" } = estimate;
  const [value, low, high] = [estimate.value, estimate.low, estimate.high].map((figure) =>
    formatMeasured(figure, stdError),
  );
  const answer =
    stdError === null
      ? `The average is ${value}, but it has no error bar and should not be relied on.`
      : `The ${meaning.toLowerCase()} is ${value}, between ${low} and ${high} with ${formatPercent(level)} confidence.`;
  const gap = stdError ? `, ${(Math.abs(estimate.value - known) / stdError).toFixed(1)} standard errors away` : "";
  const comparison = Number.isFinite(known) ? ` The known value is ${formatNumber(known, 7)}${gap}.` : "";
  return { tone: warnings.length > 0 ? "caution" : "good", text: answer + comparison };
}
