// Whether the skew is there, in plain words, and the reasons to doubt the fit.
import { warningsFrom, type Verdict, type Warning } from "../../base/result.ts";
import { countOf, formatNumber, formatPercent } from "../../base/text.ts";
import { sum } from "../../numerics/math/statistics.ts";
import type { SkewTest } from "./bootstrap.ts";
import type { SkewEstimate } from "./estimators.ts";
import type { SkewModel } from "./likelihood.ts";
import { WALL_CLEARANCE, wallPositions, type SkewSeries } from "./series.ts";
import { shapeAt, toLevel, toPosition } from "./shape.ts";
import type { SkewSpec } from "./definition.ts";

const FEW_CROSSINGS: number = 30;

type PValues = Readonly<Record<"skew" | "volatility", number>>;

function rejections({ skew, volatility }: PValues, level: number): boolean[] {
  return [skew, volatility].map((pValue) => pValue <= 1 - level + 1e-12);
}

/**
 * The likelihood's own intervals presume that there is a threshold. Where the tests find none, α may be ½, and then
 * the threshold may be anywhere.
 */
export function tempered(estimate: SkewEstimate, pValues: PValues, spec: SkewSpec): SkewEstimate {
  const [isSkewed, changes] = rejections(pValues, spec.level);
  if (isSkewed) return estimate;
  const { alpha, threshold } = estimate;
  const widened = { ...alpha, low: Math.min(alpha.low ?? 0.5, 0.5), high: Math.max(alpha.high ?? 0.5, 0.5) };
  if (spec.threshold !== undefined || (changes && spec.volatility === "two-sided"))
    return { ...estimate, alpha: widened };
  return {
    ...estimate,
    alpha: widened,
    threshold: { ...threshold, low: null, high: null, method: "anywhere" },
    set: [],
  };
}

export function skewVerdict({ alpha, threshold }: SkewEstimate, pValues: PValues, spec: SkewSpec): Verdict {
  const [isSkewed, changes] = rejections(pValues, spec.level);
  const [ofSkew, ofVolatility] = [pValues.skew, pValues.volatility].map((pValue) => `(p = ${formatNumber(pValue, 2)})`);
  const level =
    formatNumber(threshold.value) +
    (spec.data.log ? `, or ${formatNumber(Math.exp(threshold.value))} before logarithms,` : "");
  const twoSided = spec.volatility === "two-sided";
  if (!isSkewed && changes && twoSided) {
    const text = `No evidence of skew ${ofSkew}, but the volatility changes with the level ${ofVolatility}. ${level} divides two regimes and is no barrier, so treat α as noise.`;
    return { tone: "neutral", text };
  }
  const unmodelled = `The volatility changes with the level ${ofVolatility}`;
  if (!isSkewed) {
    const text = `No evidence of a threshold ${ofSkew}. Series with no skew often look this skewed, so treat α and the threshold as noise.`;
    return { tone: "neutral", text: changes ? `${text} ${unmodelled}: try one on each side, or a typed one.` : text };
  }
  const barrier = `The level ${level} acts as a partial barrier ${ofSkew}: from there the series leaves upwards ${formatPercent(alpha.value)} of the time.`;
  if (changes && !twoSided)
    return {
      tone: "caution",
      text: `${barrier} ${unmodelled}, which can pass for skew: confirm it with a volatility on each side.`,
    };
  return {
    tone: "good",
    text: `${barrier} ${changes ? "The volatility changes too" : "There is no evidence that the volatility changes with the level"} ${ofVolatility}.`,
  };
}

/** The p-value speaks for the level with the greatest score, which need not be the likelihood's. */
export function otherLevelWarnings(
  { shape, stride, sigma }: SkewSeries,
  { threshold, sides }: SkewModel,
  test: SkewTest,
  spec: SkewSpec,
): Warning[] {
  const gap = test.at - toPosition(shape, threshold);
  if (
    spec.threshold !== undefined ||
    !(Math.abs(gap) > 2 * stride) ||
    !rejections({ skew: test.pValue, volatility: 1 }, spec.level)[0]
  )
    return [];
  const level =
    spec.volatility === "two-sided" ? threshold + (gap * sides[Number(gap > 0)]) / sigma : toLevel(shape, test.at);
  const message = `The test finds its strongest skew near ${formatNumber(level, 5)}, but the likelihood is greatest at ${formatNumber(threshold, 5)}. There may be two barriers, or a wall that the model lacks. Try each as a given threshold.`;
  return [{ code: "other-level", message }];
}

/** How many standard errors the share of moves that repeat the direction of the one before is from a half. */
function persistence(values: Float64Array): number {
  const repeats = values
    .subarray(2)
    .map((value, i) => Math.sign((value - values[i + 1]) * (values[i + 1] - values[i])));
  return sum(repeats) / Math.sqrt(sum(repeats.map(Math.abs)));
}

export function warningsOf(
  series: SkewSeries,
  { threshold, set }: SkewEstimate,
  crossed: number,
  spec: SkewSpec,
): Warning[] {
  const { tick, shape, stride } = series;
  const [step, position] = [stride * shapeAt(shape, threshold.value), toPosition(shape, threshold.value)];
  const { lower, upper } = wallPositions(series);
  const pieces = set.filter(([from], i) => i === 0 || from - set[i - 1][1] > step).length;
  return warningsFrom({
    "few-crossings":
      crossed < FEW_CROSSINGS &&
      `The series crosses the threshold only ${countOf(crossed, "time")}, and α is learnt there alone. Use a longer or more frequent series.`,
    "coarse-ticks":
      tick > step / 4 &&
      `Values move in ticks of ${formatNumber(tick)}, against a typical step of ${formatNumber(step, 3)}. Rounding this coarse distorts α; resample to longer steps.`,
    "dependent-moves":
      set.length > 0 &&
      Math.abs(persistence(series.values)) > 3 &&
      "The direction of one move helps to predict the next, which the tests assume it does not. Their p-values may be too small; confirm them on longer steps.",
    "several-thresholds":
      pieces > 1 &&
      `The threshold's confidence set has ${pieces} separate parts, and its interval spans them all. The table "Threshold set" lists them.`,
    "near-wall":
      spec.threshold !== undefined &&
      Math.min(position - lower, upper - position) < WALL_CLEARANCE * stride &&
      `The threshold is under ${WALL_CLEARANCE} typical steps from a wall, where the likelihood cannot tell the two apart. Use more frequent observations, or remove the wall.`,
    "too-few-replicates":
      1 / (spec.replicates + 1) > 1 - spec.level + 1e-12 &&
      `With ${spec.replicates} bootstrap series, no p-value can be small enough for this confidence level. Use at least ${Math.ceil(1 / (1 - spec.level))}.`,
  });
}
