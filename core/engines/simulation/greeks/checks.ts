// What could refute a Greek, in words.
import type { Check } from "../../../base/result.ts";
import { namesIn } from "../../../numerics/formula/expression.ts";
import { formatNumber, formatPercent } from "../../../base/text.ts";
import type { Variant } from "../run/plan.ts";
import type { Figure, Diagnostic, Measured } from "./measure.ts";

interface Outcome {
  readonly passed: boolean;
  readonly message: string;
}

/** The share of the variance that one path may make: less when the estimate is rough, as one from a few payoffs is. */
const MOST_DOMINANCE: Readonly<Record<"rough" | "precise", number>> = { rough: 0.1, precise: 0.5 };
/** The relative error from which an estimate is rough. */
const ROUGH: number = 0.05;
const FEWEST_PATHS: number = 100;

function shown({ greek }: Measured, { value, error }: Figure): string {
  return `${formatNumber(greek.factor * value, 3)} ± ${formatNumber(greek.factor * error, 2)}`;
}

function noiseOf(measured: Measured): Outcome {
  const { greek, value, error, zero, dominance, paths } = measured;
  const subject = `The estimate of ${greek.name}`;
  if (zero === "identity" || greek.factor === 0)
    return { passed: true, message: `${subject} is exactly zero, as the contract implies.` };
  if (zero === "unseen") {
    const message = `${subject} is zero only because none of ${formatNumber(paths)} paths paid, or came near a change in the payoff, so it has no error bar. Use more paths.`;
    return { passed: false, message };
  }
  if (error > Math.abs(value)) {
    const needed = Number((paths * ((3 * error) / (Math.abs(value) || error)) ** 2).toPrecision(2));
    const message = `${subject}, ${shown(measured, measured)}, is smaller than its standard error, so even its sign is unknown. A Greek of that size needs at least ${formatNumber(needed)} paths to stand three errors from zero.`;
    return { passed: false, message };
  }
  if (paths < FEWEST_PATHS) {
    const message = `${subject} rests on ${formatNumber(paths)} paths, too few to trust its error bar. Use at least ${formatNumber(10 * FEWEST_PATHS)} paths.`;
    return { passed: false, message };
  }
  if (dominance > Math.max(MOST_DOMINANCE[error > ROUGH * Math.abs(value) ? "rough" : "precise"], 20 / paths)) {
    const message = `${subject} rests on a few paths: one makes ${formatPercent(dominance, 2)} of its variance, so its error bar may be too small. Use at least ${formatNumber(10 * paths)} paths.`;
    return { passed: false, message };
  }
  return {
    passed: true,
    message: `${subject} has an error of ${formatPercent(error / Math.abs(value), 2)} of its size.`,
  };
}

/** One check for all the Greeks. If any fails, its message names only those. */
function checkOf(name: string, title: string, outcomes: readonly Outcome[]): Check[] {
  const failed = outcomes.filter(({ passed }) => !passed);
  const message = (failed.length > 0 ? failed : outcomes).map((outcome) => outcome.message).join(" ");
  return outcomes.length === 0 ? [] : [{ name, title, passed: failed.length === 0, pValue: null, message }];
}

/** Without `riskNeutral` the rate only discounts, so its slope is −T × price, and is not rho. */
function rateOutcomes({ spec, system, contract }: Variant, all: readonly Measured[]): Outcome[] {
  const isShadowed = Object.hasOwn(spec.parameters, "rate") || Object.hasOwn(spec.model.parameters ?? {}, "rate");
  if (isShadowed || !all.some(({ greek }) => greek.parameter === "rate")) return [];
  if (spec.riskNeutral && system.variables.some(({ asset }) => asset))
    return [{ passed: true, message: "The drift and the discount both move with the rate in d/rate." }];
  if (namesIn(contract.written).has("rate"))
    return [{ passed: true, message: "The payoff and the discount move with the rate in d/rate. The drift does not." }];
  const remedy = spec.riskNeutral ? 'Mark a variable as an "asset"' : 'Set "riskNeutral"';
  const message = `The drift does not follow the rate, so d/rate moves only the discount: it is minus the horizon times the value, and is not rho. ${remedy}, so that the drift moves too.`;
  return [{ passed: false, message }];
}

export function sideName(side: number): string {
  return side > 0 ? "above" : "below";
}

export function greekChecks(main: Variant, all: readonly Measured[]): Check[] {
  type Kind = "bumpBias" | "stepBias" | "differenced" | "otherSide";
  const outcomes = (kind: Kind, found: (own: Measured, figure: string) => string, remedy: string): Outcome[] =>
    all.flatMap((own) => {
      const finding: Diagnostic | undefined = own[kind];
      if (!finding) return [];
      return [
        { passed: finding.holds, message: `${found(own, shown(own, finding))}${finding.holds ? "" : ` ${remedy}`}` },
      ];
    });
  const biasFrom =
    (cause: string) =>
    (own: Measured, figure: string): string =>
      `${cause} biases ${own.greek.name} by ${figure}, against a standard error of ${formatNumber(own.greek.factor * own.error, 2)}.`;
  return [
    ...checkOf("noisy-greek", "Precision of the Greeks", all.map(noiseOf)),
    ...checkOf(
      "greek-bump-bias",
      "Bump size in the Greeks",
      outcomes(
        "bumpBias",
        biasFrom("Before extrapolation, the bump"),
        "Shrinking the bump did not cure that, so the value may have a kink here. Look at a sweep of the parameter.",
      ),
    ),
    ...checkOf(
      "greek-step-bias",
      "Time step in the Greeks",
      outcomes("stepBias", biasFrom("The time step"), "Use more substeps, or extrapolate."),
    ),
    ...checkOf(
      "greek-methods-disagree",
      "Greeks against finite differences",
      outcomes(
        "differenced",
        (own, figure) =>
          `Finite differences on a pilot give ${figure} for ${own.greek.name}, against ${shown(own, own)}.`,
        'The payoff may have a jump that a slope along the path misses. Use the method "auto".',
      ),
    ),
    ...checkOf(
      "greek-at-kink",
      "Greeks on a barrier or a kink",
      outcomes(
        "otherSide",
        (own, figure) =>
          `The value of ${own.greek.parameter} lies exactly on a barrier or a kink, where ${own.greek.name} is ${shown(own, own)} from ${sideName(own.side)} and ${figure} from ${sideName(-own.side)}.`,
        "The first is reported. For the second, move the parameter a little to that side.",
      ),
    ),
    ...checkOf("rate-not-in-drift", "Drift follows the rate", rateOutcomes(main, all)),
  ];
}
