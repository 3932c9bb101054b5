// What could refute a Greek, in words.
import { checkOf, type Check } from "../../../base/result.ts";
import { namesIn } from "../../../numerics/formula/expression.ts";
import { formatNumber, formatPercent } from "../../../base/text.ts";
import type { Variant } from "../run/plan.ts";
import type { Figure, Measured } from "./measure.ts";

type Outcome = Pick<Check, "passed" | "message">;

/** The share of the variance that one path may make: less when the estimate is rough, as one from a few payoffs is. */
const MOST_DOMINANCE: Readonly<Record<"rough" | "precise", number>> = { rough: 0.1, precise: 0.5 };
/** The relative error from which an estimate is rough. */
const ROUGH: number = 0.05;
const FEWEST_PATHS: number = 100;

function shown({ greek }: Measured, { value, error }: Figure): string {
  return `${formatNumber(greek.factor * value, 3)} ± ${formatNumber(greek.factor * error, 2)}`;
}

/** Why an estimate's error bar is of no use, if it is not. */
function noiseFlawOf(measured: Measured): string | undefined {
  const { value, error, zero, dominance, paths } = measured;
  if (zero === "unseen")
    return ` is zero only because none of ${formatNumber(paths)} paths paid, or came near a change in the payoff, so it has no error bar. Use more paths.`;
  if (error > Math.abs(value)) {
    const needed = Number((paths * ((3 * error) / (Math.abs(value) || error)) ** 2).toPrecision(2));
    return `, ${shown(measured, measured)}, is smaller than its standard error, so even its sign is unknown. A Greek of that size needs at least ${formatNumber(needed)} paths to stand three errors from zero.`;
  }
  if (paths < FEWEST_PATHS)
    return ` rests on ${formatNumber(paths)} paths, too few to trust its error bar. Use at least ${formatNumber(10 * FEWEST_PATHS)} paths.`;
  if (dominance > Math.max(MOST_DOMINANCE[error > ROUGH * Math.abs(value) ? "rough" : "precise"], 20 / paths))
    return ` rests on a few paths: one makes ${formatPercent(dominance, 2)} of its variance, so its error bar may be too small. Use at least ${formatNumber(10 * paths)} paths.`;
  return undefined;
}

function noiseOf(measured: Measured): Outcome {
  const { greek, value, error, zero } = measured;
  const subject = `The estimate of ${greek.name}`;
  if (zero === "identity" || greek.factor === 0)
    return { passed: true, message: `${subject} is exactly zero, as the contract implies.` };
  const flaw = noiseFlawOf(measured);
  const precision = ` has an error of ${formatPercent(error / Math.abs(value), 2)} of its size.`;
  return { passed: flaw === undefined, message: subject + (flaw ?? precision) };
}

/** One check for all the Greeks. If any fails, its message names only those. */
function jointCheck(name: string, title: string, outcomes: readonly Outcome[]): Check[] {
  const failed = outcomes.filter(({ passed }) => !passed);
  const message = (failed.length > 0 ? failed : outcomes).map((outcome) => outcome.message).join(" ");
  return outcomes.length === 0 ? [] : [checkOf(name, title, failed.length === 0, message)];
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

function biasText(cause: string, { greek, error }: Measured, figure: string): string {
  return `${cause} biases ${greek.name} by ${figure}, against a standard error of ${formatNumber(greek.factor * error, 2)}.`;
}

interface DiagnosticCheck extends Pick<Check, "name" | "title"> {
  readonly kind: "bumpBias" | "stepBias" | "differenced" | "otherSide";
  readonly found: (own: Measured, figure: string) => string;
  readonly remedy: string;
}

const DIAGNOSTIC_CHECKS: readonly DiagnosticCheck[] = [
  {
    kind: "bumpBias",
    name: "greek-bump-bias",
    title: "Bump size in the Greeks",
    found: (own, figure) => biasText("Before extrapolation, the bump", own, figure),
    remedy:
      "Shrinking the bump did not cure that, so the value may have a kink here. Look at a sweep of the parameter.",
  },
  {
    kind: "stepBias",
    name: "greek-step-bias",
    title: "Time step in the Greeks",
    found: (own, figure) => biasText("The time step", own, figure),
    remedy: "Use more substeps, or extrapolate.",
  },
  {
    kind: "differenced",
    name: "greek-methods-disagree",
    title: "Greeks against finite differences",
    found: (own, figure) =>
      `Finite differences on a pilot give ${figure} for ${own.greek.name}, against ${shown(own, own)}.`,
    remedy: 'The payoff may have a jump that a slope along the path misses. Use the method "auto".',
  },
  {
    kind: "otherSide",
    name: "greek-at-kink",
    title: "Greeks on a barrier or a kink",
    found: (own, figure) =>
      `The value of ${own.greek.parameter} lies exactly on a barrier or a kink, where ${own.greek.name} is ${shown(own, own)} from ${sideName(own.side)} and ${figure} from ${sideName(-own.side)}.`,
    remedy: "The first is reported. For the second, move the parameter a little to that side.",
  },
];

export function greekChecks(main: Variant, all: readonly Measured[]): Check[] {
  const diagnosed = DIAGNOSTIC_CHECKS.flatMap(({ kind, name, title, found, remedy }) => {
    const outcomes = all.flatMap((own) =>
      own[kind] ? checkOf(name, title, own[kind].holds, found(own, shown(own, own[kind])), remedy) : [],
    );
    return jointCheck(name, title, outcomes);
  });
  return [
    ...jointCheck("noisy-greek", "Precision of the Greeks", all.map(noiseOf)),
    ...diagnosed,
    ...jointCheck("rate-not-in-drift", "Drift follows the rate", rateOutcomes(main, all)),
  ];
}
