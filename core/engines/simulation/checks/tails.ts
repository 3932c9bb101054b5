// What is said when a few paths of a recursion carry the estimate. More paths or substeps are then no remedy.
import { checkOf, failuresOf, type Check, type Warning } from "../../../base/result.ts";
import { momentsOf } from "../../../numerics/math/moments.ts";
import { extent } from "../../../numerics/math/statistics.ts";
import { countOf, formatNumber, formatPercent } from "../../../base/text.ts";
import { infiniteMeanOf } from "../run/infinite-mean.ts";
import type { Variant } from "../run/plan.ts";
import type { Tally } from "../run/run.ts";

/** These say that a few paths carry the estimate, or were lost. */
const SYMPTOMS: readonly string[] = ["heavy-tail", "few-paths-pay", "exploded-paths"];
/** With fewer paths that pay, the payoff is only rare. */
const FEWEST_PAYING: number = 100;

interface Doubts {
  readonly checks: readonly Check[];
  /** Those that are no failed checks. */
  readonly warnings: readonly Warning[];
}

/** One failed check stands in for the checks and warnings that it explains. */
export function withTailsExplained(doubts: Doubts, variant: Variant, { paths, moments, payoffs }: Tally): Doubts {
  const cause = infiniteMeanOf(variant);
  const hasSymptom = [...failuresOf(doubts.checks), ...doubts.warnings].some(({ code }) => SYMPTOMS.includes(code));
  if (!cause || !hasSymptom || payoffs.filter((payoff) => payoff !== 0).length < FEWEST_PAYING) return doubts;
  const [lost, { mean, squares }] = [paths - moments[0].count, momentsOf(payoffs)];
  const furthest = extent(payoffs).reduce((a, b) => (Math.abs(a - mean) > Math.abs(b - mean) ? a : b));
  const found =
    lost > 0
      ? `${countOf(lost, "path")} of ${formatNumber(paths)} gave no finite payoff, and the estimate leaves that out.`
      : `A few paths drive the estimate: one pays ${formatNumber(furthest, 3)}, and makes ${formatPercent((furthest - mean) ** 2 / squares, 2)} of the variance.`;
  const check = checkOf("infinite-mean", "The mean is settled", false, found, `${cause} The quantiles still hold.`);
  return {
    checks: [check, ...doubts.checks.filter(({ name }) => !SYMPTOMS.includes(name))],
    warnings: doubts.warnings.filter(({ code }) => !SYMPTOMS.includes(code)),
  };
}
