import type { Estimate, Verdict, Warning } from "../analyses/result.ts";
import type { Model } from "../models/model.ts";
import { formatNumber, listOf } from "../text.ts";
import type { ResidualChecks } from "./diagnostics.ts";

const SIGNIFICANCE: number = 0.01;
/** The 5% point of Dickey and Fuller's statistic with a constant. The usual 1.96 does not apply at κ = 0. */
const UNIT_ROOT_CUTOFF: number = 2.86;

type Estimates = Readonly<Record<string, Estimate | undefined>>;

function residualFlaws(checks: ResidualChecks): (Warning & { flaw: string })[] {
  const flaws: (Warning & { flaw: string })[] = [];
  if (checks.normalityPValue < SIGNIFICANCE) {
    const fat = checks.excessKurtosis > 0;
    flaws.push({
      code: fat ? "fat-tailed-residuals" : "non-normal-residuals",
      flaw: fat ? "fat-tailed" : "not normal",
      message:
        `The residuals have excess kurtosis ${formatNumber(checks.excessKurtosis, 3)} and skewness ` +
        `${formatNumber(checks.skewness, 2)}, where the model expects 0. Its tail probabilities and the intervals for ` +
        "volatility are not reliable. Try CKLS, logarithms or a calmer date range.",
    });
  }
  if (checks.clusteringPValue < SIGNIFICANCE) {
    const message =
      "Large residuals come in clusters, so the volatility is an average over calm and rough periods. For today's, fit a recent date range.";
    flaws.push({ code: "volatility-clustering", flaw: "clustered", message });
  }
  if (checks.autocorrelationPValue < SIGNIFICANCE) {
    const message =
      "Each residual helps to predict the next, which no diffusion allows. Stale or averaged prices do this; try resampling to weeks.";
    flaws.push({ code: "autocorrelated-residuals", flaw: "autocorrelated", message });
  }
  return flaws;
}

function reversion({ kappa }: Estimates): { sentence: string; warnings: Warning[] } {
  if (!kappa?.stdError) return { sentence: "", warnings: [] };
  if (kappa.value / kappa.stdError >= UNIT_ROOT_CUTOFF) {
    const years = Math.LN2 / kappa.value;
    const halfLife = years < 1 ? `${formatNumber(365 * years, 3)} days` : `${formatNumber(years, 3)} years`;
    return { sentence: `The series reverts to its level, with a half-life of ${halfLife}. `, warnings: [] };
  }
  const cause =
    kappa.value < 0
      ? "κ is negative, so the fit drifts away from θ"
      : `κ is under ${UNIT_ROOT_CUTOFF} standard errors from 0`;
  const message = `${cause}. In that range its estimate runs high, its interval is too narrow and θ means little. Use a longer history, or a model without mean reversion.`;
  return {
    sentence: "Mean reversion cannot be told from a random walk. ",
    warnings: [{ code: "weak-mean-reversion", message }],
  };
}

export function fellerWarnings(model: Model, { kappa, theta, sigma }: Readonly<Record<string, number>>): Warning[] {
  const ratio = (2 * kappa * theta) / sigma ** 2;
  if (model.transition?.law !== "chi-squared" || ratio >= 1) return [];
  const message = `Feller's ratio 2κθ/σ² is ${formatNumber(ratio, 3)}, under 1, so paths of the fitted model touch zero. Simulate it with the exact scheme.`;
  return [{ code: "feller-condition", message }];
}

/** What the checks say, in words. */
export function judgeFit(estimates: Estimates, checks: ResidualChecks): { verdict: Verdict; warnings: Warning[] } {
  const flaws = residualFlaws(checks);
  const { sentence, warnings } = reversion(estimates);
  const residuals =
    flaws.length === 0
      ? "The residuals pass the checks for normality and independence."
      : `The residuals are ${listOf(flaws.map(({ flaw }) => flaw))}, so the model is only an approximation.`;
  return {
    verdict: { tone: flaws.length + warnings.length === 0 ? "good" : "caution", text: sentence + residuals },
    warnings: [...warnings, ...flaws.map(({ code, message }) => ({ code, message }))],
  };
}
