// What each check found, in a sentence that an analyst can act on.
import type { Check } from "../../../base/result.ts";
import { countOf, formatNumber, formatPercent, listOf } from "../../../base/text.ts";
import { isPlain, type Noise } from "../../../models/volatility/model.ts";
import type { Jumps } from "./jumps.ts";
import { distributionPValue, type ResidualStatistics } from "./residuals.ts";
import type { ChangePoint } from "./stability.ts";

/** Checks that look for a flaw are strict, since a right model must pass them all. */
export const SIGNIFICANCE: number = 0.01;

/** A check, with the warning's code and the few words for the verdict that apply if it failed. */
export interface FitCheck extends Check {
  readonly code: string;
  readonly flaw: string;
  /** A sentence of its own in the verdict, in place of a flaw. */
  readonly caveat?: string;
}

const FLAWS = {
  distribution: { title: "Distribution", code: "non-normal-residuals", flaw: "moves of the wrong shape" },
  autocorrelation: { title: "Autocorrelation", code: "autocorrelated-residuals", flaw: "autocorrelated moves" },
  clustering: { title: "Volatility clusters", code: "volatility-clustering", flaw: "clustered volatility" },
  jumps: { title: "Jumps", code: "jumps", flaw: "jumps" },
  "change-point": { title: "Change in volatility", code: "volatility-change", flaw: "a change in volatility" },
  constancy: { title: "Rolling estimates", code: "unstable-parameters", flaw: "parameters that move" },
  holdout: { title: "Held-out forecast", code: "forecast-miss", flaw: "a poor forecast" },
  ties: { title: "Zero moves", code: "ties", flaw: "stale values" },
  influence: { title: "Single rows", code: "influential-row", flaw: "" },
  "time-scales": { title: "Time scales", code: "short-span", flaw: "" },
} as const;

export function fitCheck(name: keyof typeof FLAWS, pValue: number, passes: string, fails: string): FitCheck {
  const passed = !(pValue < SIGNIFICANCE);
  return { name, ...FLAWS[name], pValue, passed, message: passed ? passes : fails };
}

/** A check with no p-value, from the message of a pass or the details of a failure. */
export function plainCheck(
  name: keyof typeof FLAWS,
  outcome: string | (Pick<FitCheck, "message" | "caveat"> & { code?: string }),
): FitCheck {
  const passed = typeof outcome === "string";
  return { name, ...FLAWS[name], pValue: null, passed, ...(passed ? { message: outcome } : outcome) };
}

/** What to try for each flaw, given what the model has already. */
function remediesFor(noise: Noise | undefined): Record<"shape" | "clusters" | "jumps", string> {
  const moves = noise?.volatility !== "constant";
  return {
    shape:
      noise?.shocks === "normal"
        ? 'Try "skew-t" shocks, or the model "auto".'
        : moves
          ? "Compare all models, or try another date range."
          : 'Let the volatility move too, or try the model "auto".',
    clusters: moves
      ? "so the model misses part of how the volatility moves. Try another volatility, or a recent date range."
      : 'so the volatility is an average over calm and rough periods. For today\'s, use the volatility "gjr" or the model "auto".',
    jumps: noise?.shocks === "normal" ? 'try the shocks "jumps" or "t"' : "allow for gap risk outside the model",
  };
}

/**
 * `widening` is the most that a sandwich error exceeds the Hessian's, or 0 where the sandwich is in use. `noise` is
 * undefined for a model that offers no choice of it.
 */
export function residualChecks(checks: ResidualStatistics, widening: number, noise?: Noise): FitCheck[] {
  const [remedies, ofDiffusion] = [remediesFor(noise), noise !== undefined && isPlain(noise)];
  const remedy =
    widening > 1.2 ? `Use sandwich errors, which are up to ${formatNumber(widening, 2)} times larger.` : remedies.shape;
  const isInTails = checks.normalityPValue < SIGNIFICANCE;
  const shape = fitCheck(
    "distribution",
    distributionPValue(checks),
    "The moves have the model's law, so a step's tail probabilities can be used.",
    isInTails
      ? `The residuals have excess kurtosis ${formatNumber(checks.excessKurtosis, 3)} and skewness ${formatNumber(checks.skewness, 2)}, where the model expects 0. Do not rely on its tail probabilities. ${remedy}`
      : `The residuals have the model's skewness and kurtosis, but not the rest of its shape, so its probabilities are off. ${remedy}`,
  );
  return [
    isInTails && checks.excessKurtosis > Math.abs(checks.skewness)
      ? { ...shape, code: "fat-tailed-residuals", flaw: "fat tails" }
      : shape,
    fitCheck(
      "autocorrelation",
      checks.autocorrelationPValue,
      `No residual predicts the next, so this step suits ${ofDiffusion ? "a diffusion" : "the model"}.`,
      `Each residual helps to predict the next, which ${ofDiffusion ? "no diffusion allows" : "the model does not allow"}. Stale or averaged prices do this; try resampling to longer steps.`,
    ),
    fitCheck(
      "clustering",
      checks.clusteringPValue,
      `Large ${ofDiffusion ? "moves do not cluster, so the level" : "residuals do not cluster, so the model"} is enough to set the volatility.`,
      `Large residuals come in clusters, ${remedies.clusters}`,
    ),
  ];
}

/** The time at which a step ends, such as "on 2021-03-25". */
type When = (step: number) => string;

export function jumpCheck({ jumps, pValue, share }: Jumps, when: When, noise?: Noise): FitCheck {
  const largest = jumps.reduce((a, b) => (Math.abs(b.size) > Math.abs(a.size) ? b : a), { step: 0, size: 0 });
  return fitCheck(
    "jumps",
    pValue,
    `No move is too large for its neighbours${noise && isPlain(noise) ? ", so a continuous path will do" : " under the model"}.`,
    `${countOf(jumps.length, "move is a jump", "moves are jumps")}, the largest ${formatNumber(Math.abs(largest.size), 3)} local standard deviations ${when(largest.step)}. Jumps make ${formatPercent(share, 2)} of the variance. Check those dates for bad data, and ${remediesFor(noise).jumps}.`,
  );
}

export function changeCheck({ step, ratio, pValue }: ChangePoint, when: When): FitCheck {
  return fitCheck(
    "change-point",
    pValue,
    "Volatility shows no lasting change, so the whole range can be fitted as one.",
    `Volatility changes ${when(step - 1)}, to ${formatNumber(ratio, 3)} times what it was. For today's, fit from there on.`,
  );
}

export function constancyCheck(pValues: ReadonlyMap<string, number>): FitCheck {
  const moving = [...pValues].filter(([, pValue]) => pValue < SIGNIFICANCE).map(([name]) => name);
  return fitCheck(
    "constancy",
    Math.min(1, ...pValues.values()),
    "Rolling estimates wander no more than their errors allow, so one set of parameters serves.",
    `Over time, ${listOf(moving)} ${moving.length > 1 ? "move" : "moves"} more than chance allows. Look at rolling estimates, and fit the latest stretch in which they are steady.`,
  );
}
