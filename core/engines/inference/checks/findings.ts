// What each check found, in a sentence that an analyst can act on.
import type { Check, Estimate, Warning } from "../../../base/result.ts";
import { countOf, formatNumber, formatPercent, formatYears, listOf } from "../../../base/text.ts";
import type { Holdout } from "../diffusion/forecast.ts";
import type { Jumps } from "./jumps.ts";
import type { ResidualChecks } from "./residuals.ts";
import type { Reversion } from "../diffusion/reversion.ts";
import type { ChangePoint } from "./stability.ts";

/** Checks that look for a flaw are strict, since a right model must pass them all. */
export const SIGNIFICANCE: number = 0.01;
const REVERSION_SIGNIFICANCE: number = 0.05;

/** A check, with the warning's code and the few words for the verdict that apply if it failed. */
export interface Finding extends Check {
  readonly code: string;
  readonly flaw: string;
}

function finding(
  common: Omit<Finding, "passed" | "message"> & { pValue: number },
  passes: string,
  fails: () => string,
): Finding {
  const passed = !(common.pValue < SIGNIFICANCE);
  return { ...common, passed, message: passed ? passes : fails() };
}

/** `widening` is the most that a sandwich error exceeds the Hessian's, or 0 where the sandwich is in use. */
export function residualFindings(checks: ResidualChecks, widening: number): Finding[] {
  const fat = checks.excessKurtosis > 0;
  const remedy =
    widening > 1.2
      ? `Use sandwich errors, which are up to ${formatNumber(widening, 2)} times larger.`
      : "Compare all models, or try a calmer date range.";
  return [
    finding(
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
    finding(
      {
        name: "autocorrelation",
        title: "Autocorrelation",
        pValue: checks.autocorrelationPValue,
        code: "autocorrelated-residuals",
        flaw: "autocorrelated moves",
      },
      "No residual predicts the next, so this step suits a diffusion.",
      () =>
        "Each residual helps to predict the next, which no diffusion allows. Stale or averaged prices do this; try resampling to longer steps.",
    ),
    finding(
      {
        name: "clustering",
        title: "Volatility clusters",
        pValue: checks.clusteringPValue,
        code: "volatility-clustering",
        flaw: "clustered volatility",
      },
      "Large moves do not cluster, so the level is enough to set the volatility.",
      () =>
        "Large residuals come in clusters, so the volatility is an average over calm and rough periods. For today's, fit a recent date range.",
    ),
  ];
}

/** `when` gives the time at which a step ends, such as "on 2021-03-25". */
export function jumpFinding({ jumps, pValue, share }: Jumps, when: (step: number) => string): Finding {
  return finding(
    { name: "jumps", title: "Jumps", pValue, code: "jumps", flaw: "jumps" },
    "No move is too large for its neighbours, so a continuous path will do.",
    () => {
      const largest = jumps.reduce((a, b) => (Math.abs(b.size) > Math.abs(a.size) ? b : a));
      return `${countOf(jumps.length, "move is a jump", "moves are jumps")}, the largest ${formatNumber(Math.abs(largest.size), 3)} local standard deviations ${when(largest.step)}. Jumps make ${formatPercent(share, 2)} of the variance. Check those dates for bad data, and allow for gap risk outside the model.`;
    },
  );
}

export function changeFinding({ step, ratio, pValue }: ChangePoint, when: (step: number) => string): Finding {
  return finding(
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

export function constancyFinding(pValues: ReadonlyMap<string, number>): Finding {
  const moving = [...pValues].filter(([, pValue]) => pValue < SIGNIFICANCE).map(([name]) => name);
  return finding(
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

export function holdoutFinding({ steps, coverage, pValue }: Holdout): Finding {
  const found = `Of the last ${countOf(steps, "step")}, unseen by a second fit, ${formatPercent(coverage)} fell inside their 90% intervals`;
  return finding(
    { name: "holdout", title: "Held-out forecast", pValue, code: "forecast-miss", flaw: "a poor forecast" },
    `${found}, so the fan's width can be used.`,
    () =>
      `${found}, so the fan is too ${coverage < 0.9 ? "narrow" : "wide"} for recent data. Fit a recent date range before using it.`,
  );
}

/** This check passes when the series agrees with the model: it reverts if the model does, and otherwise does not. */
export function reversionFinding({ pValue, isModelled }: Reversion, halfLife?: Estimate): Finding {
  const reverts = pValue < (isModelled ? REVERSION_SIGNIFICANCE : SIGNIFICANCE);
  const common = { name: "reversion", title: "Mean reversion", pValue, passed: reverts === isModelled, flaw: "" };
  if (!isModelled) {
    const message = reverts
      ? "The series reverts to a level, which this model leaves out, so its long forecasts are too wide. Try OU or exponential OU."
      : "The series shows no clear mean reversion, so a model without it is enough.";
    return { ...common, code: "missed-mean-reversion", message };
  }
  const message = reverts
    ? `The series reverts to its level${halfLife ? `, with a half-life of ${formatYears(halfLife.value)}` : ""}. A random walk would not fit it as well.`
    : "Mean reversion cannot be told from a random walk. Its estimated speed runs high and the long-run level means little: use a longer history, or a model without it.";
  return { ...common, code: "weak-mean-reversion", message };
}

export function warningsFrom(findings: readonly Finding[]): Warning[] {
  return findings.filter(({ passed }) => !passed).map(({ code, message }) => ({ code, message }));
}
