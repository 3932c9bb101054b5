// What must be true of a Monte Carlo mean if its error bar is honest.
import { checkOf, type Check, type Estimate } from "../../../base/result.ts";
import { standardError, type Moments } from "../../../numerics/math/moments.ts";
import { normalCdf } from "../../../numerics/math/normal.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import { countOf, formatNumber, formatPercent, listOf } from "../../../base/text.ts";
import { OUTPUT } from "../run/blocks.ts";
import type { Plan } from "../run/plan.ts";
import type { Tally } from "../run/run.ts";
import { shiftTitles } from "../options/reduction.ts";
import { gaugeOf, pilotTerms, residualOf } from "./gauge.ts";
import { hasWildTails } from "./estimator.ts";
import { pilotFor, type ReductionPlan } from "./reduction-plan.ts";
import { servedIntegrands } from "./regions.ts";
import type { Reduced, ReducedRun } from "./run.ts";
import { effectiveCount, thirdMomentsOf } from "./skewness.ts";
import { survey } from "./survey.ts";

/** The least effective count for single paths, and for groups, whose skewness is itself known only roughly. */
const [FEWEST_PAYING, FEWEST_GROUPS]: readonly number[] = [15, 4];
/** A gap of this many standard errors is no chance. */
const MOST_ERRORS: number = 4;
/** Below this effective sample size, the weights' own mean has no error bar to test it by. */
const FEWEST_TESTABLE_WEIGHTS: number = 1000;
const FEWEST_EFFECTIVE_TERMS: number = 30;
const LARGEST_SHARE: number = 0.5;

/** With the two-sided p-value of a gap of so many standard errors, where there is one. */
function withPValue(check: Check, errors: number | undefined): Check {
  return errors === undefined ? check : { ...check, pValue: 2 * normalCdf(-Math.abs(errors)) };
}

function remedyFor({ main: { spec } }: Plan): string {
  return spec.varianceReduction === "auto"
    ? "Use more paths, or value the payoff's rare parts one at a time."
    : 'Set the variance reduction to "auto", or use more paths.';
}

function placeOf({ main: { spec }, swept }: Plan, indices: readonly number[]): string {
  const values = indices.map((k) => formatNumber(swept.at(k - 1)?.value));
  return indices.length === 0 || indices[0] === 0 ? "" : ` at ${spec.sweep?.parameter} = ${listOf(values, "and", 4)}`;
}

/** `counts` are the effective counts of the estimate and of each point of a sweep, and NaN where nothing varied. */
function skewCheck(plan: Plan, counts: readonly number[], terms: number, least: number): Check[] {
  if (counts.every(Number.isNaN)) return [];
  const short = counts.flatMap((count, k) => (count < least ? [k] : []));
  const count = Math.min(...(short.at(0) === 0 ? [counts[0]] : counts.filter((each) => !Number.isNaN(each))));
  const found =
    short.length === 0
      ? `The estimate's own skewness is ${formatNumber(count ** -0.5, 2)}, small enough for a normal interval.`
      : `The error bar${placeOf(plan, short)} rests on about ${formatNumber(Math.ceil(count))} of ${formatNumber(Math.round(terms))} independent terms: few paths pay, or a few pay far more than the rest. The interval may be much too narrow.`;
  return [checkOf("few-paths-pay", "Enough paths pay", short.length === 0, found, remedyFor(plan))];
}

/** For a payoff that is either zero or of one sign, (Σx)²/Σx² is about the number of paths that pay. */
function payingCount({ count, mean, squares }: Moments): number {
  return squares > 0 ? (count * mean) ** 2 / (squares + count * mean ** 2) : NaN;
}

/** Of all the plain paths, of which only the first were kept. */
function plainCount({ payoffs, moments }: Tally): number {
  const [kept, all] = [thirdMomentsOf(payoffs), moments[OUTPUT.payoff]];
  if (kept.squares > 0) return (effectiveCount(kept) * all.count) / kept.count;
  return payingCount({ ...all, mean: all.mean - kept.mean });
}

export function plainSkewCheck(plan: Plan, tally: Tally): Check[] {
  const isOneSigned = tally.payoffs.every((payoff) => payoff >= 0) || tally.payoffs.every((payoff) => payoff <= 0);
  const swept = tally.moments.slice(OUTPUT.sweep).map((own) => (isOneSigned ? payingCount(own) : NaN));
  // A handful of paths cannot show more terms than they are.
  const least = Math.min(FEWEST_PAYING, tally.paths / 10);
  return skewCheck(plan, [plainCount(tally), ...swept], tally.paths, least);
}

export function reducedSkewCheck(plan: Plan, { layout }: ReductionPlan, { shapes, estimates }: ReducedRun): Check[] {
  // An error at the floor of precision is rounding, whose shape says nothing.
  const counts = shapes.map((shape, k) =>
    standardError(shape) < (estimates[k].stdError ?? 0) ? NaN : effectiveCount(shape),
  );
  return skewCheck(plan, counts, shapes[0].count, layout.group > 2 ? FEWEST_GROUPS : FEWEST_PAYING);
}

/**
 * Plain paths that miss a rare part have too small an error of their own, so the weighted paths' measure of it is used
 * where that is larger. Too few paying paths can only show that the estimate leaves something out.
 */
export function agreementCheck(
  { baselines }: ReductionPlan,
  { estimates: [reduced], sums }: ReducedRun,
  tally: Tally,
): Check {
  const plain = tally.moments[OUTPUT.estimate];
  const weighted = sums.squaredPayoffs / sums.paths - (reduced.value - (baselines?.[0] ?? 0)) ** 2;
  const plainError = Math.max(standardError(plain), Math.sqrt(weighted / plain.count) || 0);
  const errors = (plain.mean - reduced.value) / Math.hypot(plainError, reduced.stdError ?? 0) || 0;
  const [count, side] = [plainCount(tally), Math.sign(thirdMomentsOf(tally.payoffs).cubes)];
  // Skewness lengthens one tail of Student's statistic, by the first term of its Cornish-Fisher expansion.
  const allowance = errors * side > 0 ? 0 : (2 * MOST_ERRORS ** 2 + 1) / (6 * Math.sqrt(count));
  const canTell = errors * side > 0 || count >= FEWEST_PAYING;
  const found = canTell
    ? `${formatNumber(plain.count)} plain paths give ${formatNumber(plain.mean)} ± ${formatNumber(plainError, 2)}, which is ${Math.abs(errors).toFixed(1)} standard errors from the estimate.`
    : `${formatNumber(plain.count)} plain paths give ${formatNumber(plain.mean)}. Too few of them differ from the rest for a closer test.`;
  const passed = !canTell || Math.abs(errors) <= MOST_ERRORS + allowance;
  const remedy =
    'Do not rely on the estimate. Check any control, shift or guide that you gave, or set the variance reduction to "none".';
  const check = checkOf("disagrees-with-plain", "Agrees with plain paths", passed, found, remedy);
  return withPValue(check, canTell ? errors : undefined);
}

/** The weights' mean is 1, many terms share the sum, and none makes most of the variance. */
export function weightCheck(
  plan: Plan,
  { layout, baselines }: ReductionPlan,
  { sums, shapes: [terms] }: ReducedRun,
): Check[] {
  if (sums.paths === 0) return [];
  const mean = sums.weights / sums.paths;
  const isTestable = sums.weights ** 2 / sums.squaredWeights >= FEWEST_TESTABLE_WEIGHTS;
  const error = Math.sqrt(Math.max(0, sums.squaredWeights / sums.paths - mean ** 2) / sums.paths);
  const errors = isTestable ? (mean - 1) / (error + 1e-9) : 0;
  const share = terms.largest / terms.squares || 0;
  // Kish's size, Σ² over the sum of squares, needs terms of one sign. The share bounds it for any terms.
  const size = Math.max(payingCount({ ...terms, mean: terms.mean - (baselines?.[0] ?? 0) }) || 0, 1 / share);
  const found = [
    isTestable
      ? `The mean weight is ${formatNumber(mean, 4)} ± ${formatNumber(error, 2)}, and should be 1.`
      : "The shift is too long for the mean weight to be measured.",
    `Of ${countOf(Math.round(terms.count), layout.group > 1 ? "group" : "path")}, the effective sample size is ${formatNumber(Math.round(Math.min(size, terms.count)))}, and the largest makes ${formatPercent(share, 2)} of the variance.`,
  ].join(" ");
  const isSpread =
    terms.count < 100 ||
    (share <= LARGEST_SHARE && size >= Math.min(FEWEST_EFFECTIVE_TERMS, 1 / LARGEST_SHARE + terms.count / 100));
  const passed = Math.abs(errors) <= MOST_ERRORS + 1 && isSpread;
  const remedy = `The error bar is not to be trusted. ${remedyFor(plan)}`;
  const check = checkOf("uneven-weights", "Importance weights", passed, found, remedy);
  return [withPValue(check, isTestable ? errors : undefined)];
}

/** The mean that lies where the run's paths seldom go, for each estimate that is surveyed. Undefined if none can be. */
function missedMasses(
  plan: Plan,
  reductionPlan: ReductionPlan,
  { paths, estimates }: Reduced,
): Map<number, number> | undefined {
  const pilot = pilotFor(plan, reductionPlan.methods);
  // A guide moves the paths inside the engine, so a point's distance from the origin no longer gives its chance.
  if (pilot.estimator.samplingObstacle !== undefined || reductionPlan.methods.includes("guided")) return undefined;
  const served = servedIntegrands(plan, residualOf(reductionPlan.coefficients), 2);
  const [indices, integrands] = [[...served.keys()], [...served.values()]];
  const { shift, mixture } = reductionPlan.layout;
  const layout = { group: 1, shift, mixture };
  const baselines = indices.map((k) => reductionPlan.baselines?.[k] ?? 0);
  const samples = pilotTerms(pilot, integrands, layout, baselines);
  return new Map(
    indices.map((k, i) => {
      const variance = paths * (estimates[k].stdError ?? 0) ** 2;
      const gauge = gaugeOf(plan, pilot, samples[i], 1, { paths, variance }, baselines[i]);
      // A region whose terms are smaller than the run's whole error is visited often enough, or holds too little.
      const regions = survey(pilot, integrands[i], layout, { ...gauge, usual: Math.max(gauge.usual, gauge.whole) });
      return [k, sum(regions.map(({ mass }) => mass))];
    }),
  );
}

export function regionCheck(plan: Plan, reductionPlan: ReductionPlan, run: Reduced): Check[] {
  if (hasWildTails(plan)) {
    const fault =
      'This model reaches its tails by too many routes for shifted paths to cover, so the estimate and its error may both be too small. Compare it with the variance reduction "none".';
    const isShifted = reductionPlan.methods.some((method) => method in shiftTitles);
    return isShifted ? [checkOf("uncovered-tails", "Importance sampling covers the tails", false, fault)] : [];
  }
  const masses = reductionPlan.isCovered ? new Map<number, number>() : missedMasses(plan, reductionPlan, run);
  if (!masses) return [];
  const errorOf = ({ stdError }: Estimate): number => stdError ?? 0;
  const missed = [...masses].filter(([k, mass]) => mass > errorOf(run.estimates[k]));
  const [k, mass] = missed.at(0) ?? [0, 0];
  const found =
    missed.length === 0
      ? "A search along each variable, at each time and from random starts found no region that matters and that the paths miss."
      : `A search found rare paths that are worth very roughly ${formatNumber(mass, 1)}${placeOf(plan, [k])} and that this run seldom or never visits. The standard error of ${formatNumber(errorOf(run.estimates[k]), 2)} leaves them out.`;
  return [checkOf("missed-region", "Rare regions are reached", missed.length === 0, found, remedyFor(plan))];
}

/** A typed control's stated mean against a measured one. An error in it moves the estimate by `leverage` times as much. */
export function controlCheck(stated: number, measured: Estimate, leverage: number, { stdError }: Estimate): Check {
  const [gap, error] = [stated - measured.value, measured.stdError ?? 0];
  const errors = gap / error || 0;
  const passed = Math.abs(errors) <= MOST_ERRORS || Math.abs(leverage * gap) <= (stdError ?? 0) / 2;
  const found = `The control's mean is given as ${formatNumber(stated, 9)}, and simulates to ${formatNumber(measured.value, 9)} ± ${formatNumber(error, 2)}.`;
  const remedy = `That moves the estimate by ${formatNumber(leverage * gap, 2)}. Give the mean to more digits and without discounting, or remove the control.`;
  const title = "The typed control has the mean that was given";
  return withPValue(checkOf("wrong-control-mean", title, passed, found, remedy), errors);
}
