// What each check found, in a sentence that an analyst can act on.
import type { Check } from "../../../base/result.ts";
import { countOf, formatNumber, formatPercent, listOf } from "../../../base/text.ts";
import type { Jumps } from "./jumps.ts";
import type { ResidualStatistics } from "./residuals.ts";
import type { ChangePoint } from "./stability.ts";

/** Checks that look for a flaw are strict, since a right model must pass them all. */
export const SIGNIFICANCE: number = 0.01;

/** A check, with the warning's code and the few words for the verdict that apply if it failed. */
export interface FitCheck extends Check {
  readonly code: string;
  readonly flaw: string;
}

export function checkOf(
  common: Omit<FitCheck, "passed" | "message"> & { pValue: number },
  passes: string,
  fails: () => string,
): FitCheck {
  const passed = !(common.pValue < SIGNIFICANCE);
  return { ...common, passed, message: passed ? passes : fails() };
}

/** `widening` is the most that a sandwich error exceeds the Hessian's, or 0 where the sandwich is in use. */
export function residualChecks(checks: ResidualStatistics, widening: number, ofDiffusion: boolean): FitCheck[] {
  const fat = checks.excessKurtosis > 0;
  const remedy =
    widening > 1.2
      ? `Use sandwich errors, which are up to ${formatNumber(widening, 2)} times larger.`
      : "Compare all models, or try a calmer date range.";
  return [
    checkOf(
      {
        name: "distribution",
        title: "Distribution",
        pValue: checks.normalityPValue,
        code: fat ? "fat-tailed-residuals" : "non-normal-residuals",
        flaw: fat ? "fat tails" : "moves of the wrong shape",
      },
      "The moves have the model's law, so its tail probabilities can be used.",
      () =>
        `The residuals have excess kurtosis ${formatNumber(checks.excessKurtosis, 3)} and skewness ${formatNumber(checks.skewness, 2)}, where the model expects 0. Do not rely on its tail probabilities. ${remedy}`,
    ),
    checkOf(
      {
        name: "autocorrelation",
        title: "Autocorrelation",
        pValue: checks.autocorrelationPValue,
        code: "autocorrelated-residuals",
        flaw: "autocorrelated moves",
      },
      `No residual predicts the next, so this step suits ${ofDiffusion ? "a diffusion" : "the model"}.`,
      () =>
        `Each residual helps to predict the next, which ${ofDiffusion ? "no diffusion allows" : "the model does not allow"}. Stale or averaged prices do this; try resampling to longer steps.`,
    ),
    checkOf(
      {
        name: "clustering",
        title: "Volatility clusters",
        pValue: checks.clusteringPValue,
        code: "volatility-clustering",
        flaw: "clustered volatility",
      },
      `Large ${ofDiffusion ? "moves do not cluster, so the level" : "residuals do not cluster, so the model"} is enough to set the volatility.`,
      () =>
        "Large residuals come in clusters, so the volatility is an average over calm and rough periods. For today's, fit a recent date range.",
    ),
  ];
}

/** The time at which a step ends, such as "on 2021-03-25". */
type When = (step: number) => string;

export function jumpCheck({ jumps, pValue, share }: Jumps, when: When, ofDiffusion: boolean): FitCheck {
  return checkOf(
    { name: "jumps", title: "Jumps", pValue, code: "jumps", flaw: "jumps" },
    `No move is too large for its neighbours${ofDiffusion ? ", so a continuous path will do" : " under the model"}.`,
    () => {
      const largest = jumps.reduce((a, b) => (Math.abs(b.size) > Math.abs(a.size) ? b : a));
      return `${countOf(jumps.length, "move is a jump", "moves are jumps")}, the largest ${formatNumber(Math.abs(largest.size), 3)} local standard deviations ${when(largest.step)}. Jumps make ${formatPercent(share, 2)} of the variance. Check those dates for bad data, and allow for gap risk outside the model.`;
    },
  );
}

export function changeCheck({ step, ratio, pValue }: ChangePoint, when: When): FitCheck {
  return checkOf(
    {
      name: "change-point",
      title: "Change in volatility",
      pValue,
      code: "volatility-change",
      flaw: "a change in volatility",
    },
    "Volatility shows no lasting change, so the whole range can be fitted as one.",
    () =>
      `Volatility changes ${when(step - 1)}, to ${formatNumber(ratio, 3)} times what it was. For today's, fit from there on.`,
  );
}

export function constancyCheck(pValues: ReadonlyMap<string, number>): FitCheck {
  const moving = [...pValues].filter(([, pValue]) => pValue < SIGNIFICANCE).map(([name]) => name);
  return checkOf(
    {
      name: "constancy",
      title: "Rolling estimates",
      pValue: Math.min(1, ...pValues.values()),
      code: "unstable-parameters",
      flaw: "parameters that move",
    },
    "Rolling estimates wander no more than their errors allow, so one set of parameters serves.",
    () =>
      `Over time, ${listOf(moving)} ${moving.length > 1 ? "move" : "moves"} more than chance allows. See the rolling estimates, and fit the latest stretch in which they are steady.`,
  );
}
