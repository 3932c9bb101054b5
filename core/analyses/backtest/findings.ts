// What a backtest found, in words: its checks, its warnings and its verdict.
import { warningsFrom, type Check, type Verdict, type Warning } from "../../base/result.ts";
import { countOf, formatMeasured, formatNumber, formatPercent, listOf } from "../../base/text.ts";
import { SIGNIFICANCE } from "../../engines/inference/checks/findings.ts";
import type { BacktestSpec } from "./definition.ts";
import { TAILS, type Evaluation } from "./evaluate.ts";
import type { Forecast } from "./forecasts.ts";
import type { Stretch } from "./refits.ts";

/** With fewer steps, or fewer breaches expected in a tail, a poor model would usually pass the tests. */
const [FEWEST_STEPS, FEWEST_BREACHES]: readonly number[] = [250, 5];
const MOST_NAMED: number = 5;
/** A model that is the rival itself differs from it by less. */
const ROUNDING: number = 1e-8;

/** The time at which a held-out step ends, such as "on 2021-03-25". */
type When = (step: number) => string;

/** With the few words for the verdict that apply if it failed. */
export interface ForecastCheck extends Check {
  readonly flaw: string;
}

/** A check of several tests takes the least p-value times their number, as Bonferroni did. */
function testOf(
  name: string,
  title: string,
  pValues: number[],
  texts: Record<"passes" | "fails" | "flaw", string>,
): ForecastCheck {
  const pValue = Math.min(1, ...pValues.filter((each) => !Number.isNaN(each)).map((each) => pValues.length * each));
  const passed = pValue >= SIGNIFICANCE;
  return { name, title, passed, pValue, message: passed ? texts.passes : texts.fails, flaw: texts.flaw };
}

function breachChecks({ forecast, tails }: Evaluation, varLevel: number, remedy: string): ForecastCheck[] {
  const [{ lower, upper }, expected] = [tails, forecast * (1 - varLevel)];
  const counts = `The ${formatPercent(varLevel, 4)} value at risk was breached ${countOf(lower.breaches, "time")} below and ${countOf(upper.breaches, "time")} above, where ${formatNumber(expected, 3)} of each were expected.`;
  const worse = lower.kupiecPValue <= upper.kupiecPValue ? "lower" : "upper";
  const isTooMany = tails[worse].breaches > expected;
  const repeats = `${formatNumber(lower.repeats)} below and ${formatNumber(upper.repeats)} above came straight after another`;
  return [
    testOf(
      "breach-rate",
      "Rate of breaches",
      TAILS.map((tail) => tails[tail].kupiecPValue),
      {
        passes: counts,
        fails: `${counts} It ${isTooMany ? "understates" : "overstates"} the risk of a ${worse === "lower" ? "fall" : "rise"}. ${remedy}`,
        flaw: `too ${isTooMany ? "many" : "few"} breaches of the ${worse} value at risk`,
      },
    ),
    testOf(
      "breach-clusters",
      "Clusters of breaches",
      TAILS.map((tail) => tails[tail].independencePValue),
      {
        passes: "Breaches follow one another no more often than the test allows.",
        fails: `Breaches depend on the step before: ${repeats}. The forecasts adapt too slowly. ${remedy}`,
        flaw: "breaches that cluster",
      },
    ),
  ];
}

function standing({ lead: { estimate } }: Evaluation): "ahead" | "behind" | "level" {
  return (estimate.low ?? NaN) > ROUNDING ? "ahead" : (estimate.high ?? NaN) < -ROUNDING ? "behind" : "level";
}

function rivalSentence(evaluation: Evaluation): string {
  const { value, stdError } = evaluation.lead.estimate;
  const gap = `${formatMeasured(Math.abs(value), stdError)} a step ${value < 0 ? "behind" : "ahead of"} the simple rival`;
  return `The model is ${gap}, which is ${standing(evaluation) === "level" ? "within" : "more than"} chance.`;
}

export function forecastChecks(
  evaluation: Evaluation,
  spec: BacktestSpec,
  isChosen: boolean,
  when: When,
): ForecastCheck[] {
  const { rarest, uniformity, autocorrelationPValue, clusteringPValue, lead } = evaluation;
  const ways = [
    ...(isChosen ? [] : ["let the data choose the model"]),
    ...(spec.refit ? [] : ["refit it as the steps pass"]),
    "start from a later date",
  ];
  const remedy = `To improve it, ${listOf(ways, "or")}.`;
  const isBehind = standing(evaluation) === "behind";
  const isOfSize = !(autocorrelationPValue < clusteringPValue);
  return [
    testOf("uniformity", "Probability transforms", [uniformity.pValue], {
      passes: "Outcomes fell in each part of the forecasts about as often as they should.",
      fails: `Outcomes fell in some parts of the forecasts too often, as the histogram shows, so the stated probabilities are off. ${remedy}`,
      flaw: "probabilities that are off",
    }),
    testOf("dependence", "Independent errors", [autocorrelationPValue, clusteringPValue], {
      passes: "No forecast's error helps to predict the direction or the size of the next.",
      fails: `Each forecast's error helps to predict the ${isOfSize ? "size" : "direction"} of the next, so the model leaves something in the past unused. ${remedy}`,
      flaw: isOfSize ? "large errors that cluster" : "autocorrelated errors",
    }),
    ...breachChecks(evaluation, spec.varLevel, remedy),
    testOf("extremes", "The largest surprise", [rarest.pValue], {
      passes: "No move lies further out in its forecast than so many steps allow.",
      fails: `The forecast gave a move like that ${when(rarest.step)} a chance of ${rarest.chance < 1e-12 ? "under 1e-12" : formatNumber(rarest.chance, 2)}, so losses beyond the value at risk are understated. Check that row. If it is right, the shocks need fatter tails.`,
      flaw: "a move that the model all but ruled out",
    }),
    {
      ...{ name: "rival", title: "Against the rival", passed: !isBehind, pValue: lead.pValue, flaw: "" },
      message: `${rivalSentence(evaluation)}${isBehind ? ` ${remedy}` : ""}`,
    },
  ];
}

function stepsWhere(forecasts: readonly Forecast[], test: (logDensity: number) => boolean, when: When): string {
  const steps = forecasts.flatMap(({ logDensity }, k) => (test(logDensity) ? when(k) : []));
  return steps.length === 0 ? "" : `${countOf(steps.length, "step")}, ending ${listOf(steps, "and", MOST_NAMED)}`;
}

/** Each of these bears on the answer. */
export function forecastWarnings(
  { forecast }: Evaluation,
  forecasts: readonly Forecast[],
  stretches: readonly Stretch[],
  varLevel: number,
  when: When,
): Warning[] {
  const impossible = stepsWhere(forecasts, (logDensity) => logDensity === -Infinity, when);
  const unforecast = stepsWhere(forecasts, Number.isNaN, when);
  const failed = stretches.filter(({ isFitted }) => !isFitted);
  const needed = Math.max(FEWEST_STEPS, Math.round(FEWEST_BREACHES / (1 - varLevel)));
  return warningsFrom({
    "zero-density":
      impossible &&
      `The model gave zero density to ${impossible}. Over every step its log score is therefore minus infinity: the score shown, and the lead over the rival, cover only the others. The transforms and the breaches count each such step as an outcome beyond the tail. A model of levels, such as OU, allows any value.`,
    "no-forecast":
      unforecast &&
      `There is no forecast for ${unforecast}, since the value before lies outside the model or made its volatility overflow. No figure covers ${unforecast.startsWith("1 step,") ? "it" : "them"}. Later forecasts and fits take the move across the gap as one step.`,
    "refit-failed":
      failed.length > 0 &&
      `${formatNumber(failed.length)} of ${countOf(stretches.length - 1, "refit")} found no proper maximum, the first ${when(failed[0].from - stretches[0].from - 1)}. The values of the fit before were kept. A simpler model may refit more reliably.`,
    "short-holdout":
      forecast < needed &&
      `Only ${countOf(forecast, "step")} were forecast, and the tests of a ${formatPercent(varLevel, 4)} value at risk need about ${formatNumber(needed)}: a poor model could pass them. Hold out more, use a longer series${needed > FEWEST_STEPS ? ", or lower the value-at-risk level" : ""}.`,
  });
}

/** Good only if every check passed on enough steps, and the model beat the rival by more than chance. */
export function forecastVerdict(
  evaluation: Evaluation,
  checks: readonly ForecastCheck[],
  doubts: readonly Warning[],
  chosen?: string,
): Verdict {
  const has = (code: string): boolean => doubts.some((doubt) => doubt.code === code);
  const { value, stdError } = evaluation.score.estimate;
  const flaws = checks.filter(({ passed, flaw }) => !passed && flaw !== "").map(({ flaw }) => flaw);

  const sentences = [
    chosen && `From the steps before the holdout, the choice was ${chosen}.`,
    has("zero-density") && "The model ruled out a value that then occurred.",
    `The log score is ${formatMeasured(value, stdError)} over ${has("zero-density") ? "the other " : ""}${countOf(evaluation.scored, "held-out step")}.`,
    rivalSentence(evaluation),
    flaws.length > 0
      ? `The tests find ${listOf(flaws)}.`
      : has("short-holdout")
        ? "The holdout is too short to tell whether the forecasts can be trusted."
        : "No test finds a flaw in the forecasts' probabilities or their value at risk.",
    has("refit-failed") && "Some refits failed.",
  ];
  const isSound = doubts.length === 0 && checks.every(({ passed }) => passed);
  const tone = !isSound ? "caution" : standing(evaluation) === "ahead" ? "good" : "neutral";
  return { tone, text: sentences.filter(Boolean).join(" ") };
}
