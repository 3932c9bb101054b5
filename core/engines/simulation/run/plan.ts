// Settles what a spec leaves open: the variants of a sweep, the scheme and the substeps.
import { refuse } from "../../../base/errors.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { signature, type Call, type Expression } from "../../../numerics/formula/expression.ts";
import { linspace } from "../../../numerics/math/statistics.ts";
import { formatNumber } from "../../../base/text.ts";
import {
  continuousCallsIn,
  contractOf,
  deadlinesIn,
  pathCallsIn,
  requireUsed,
  startOf,
  type Contract,
} from "../contracts/contract.ts";
import { dateOn, SAME_TIME, spansOf } from "../system/grid.ts";
import { distinctTimes, MOST_NAMED_TIMES, timesNamedIn } from "../system/named-times.ts";
import { isExact, steppersFor } from "../schemes/schemes.ts";
import { MOST_STEPS, type Scheme, type SimulateSpec } from "../options/spec.ts";
import type { Stepper } from "../schemes/stepper.ts";
import { withValue } from "../options/sweep.ts";
import { isSquareRoot, steppedSystem, withNamedForms, type System } from "../system/system.ts";
import { periodsPerDate } from "./periods.ts";

/** A model and a payoff with every parameter given a value. */
export interface Variant {
  readonly spec: SimulateSpec;
  readonly system: System;
  readonly steppers: readonly Stepper[];
  readonly contract: Contract;
  /** Where the formulas jump, bend or spike in time, ascending. The grid stops at each. */
  readonly namedTimes: readonly number[];
  /** How many times longer than usual a calibrated model's periods are. */
  readonly stretch: number;
}

export interface Plan {
  readonly main: Variant;
  /** One for each point of the sweep. */
  readonly swept: readonly (Variant & { readonly value: number })[];
  /** Between the dates and the named times. Each is cut into the substeps. */
  readonly spans: number;
  readonly substeps: number;
  /** Whether the step size leaves no bias at all. */
  readonly unbiased: boolean;
}

/** By default a biased scheme takes at least this many steps in all, and this many a year. */
const FEWEST_STEPS: number = 64;
const FEWEST_STEPS_PER_YEAR: number = 32;
/** The most that speed × dt may be by default: Euler's stationary variance is off by half of it. */
const EULER_STIFFNESS: number = 0.01;
const STIFFNESS: number = 0.1;
/** A sweep of the model holds a copy of each variable for each point. */
const MOST_SWEPT_VARIABLES: number = 2500;
const MOST_DEFAULT_STEPS: number = 20_000;
const MOST_EVEN_STEPS: number = 1024;

/** Coupled paths are shared among variants with equal keys. */
export function dynamicsKey({ model, riskNeutral, rate, dividendYield }: SimulateSpec): string {
  return JSON.stringify([model, riskNeutral && rate - dividendYield]);
}

/** Whether the calls are all one extreme of one variable whose stored value is a Brownian motion. Its bridge is exact. */
export function isOneBridge({ system, steppers }: Variant, calls: readonly Call[]): boolean {
  const brownian = system.variables.filter((_, i) => steppers[i].isBrownian);
  const bridges = brownian.flatMap(({ name }) => [`maximum(${name})`, `minimum(${name})`]);
  return new Set(calls.map(signature)).size === 1 && bridges.includes(signature(calls[0]));
}

function isUnbiased(variant: Variant): boolean {
  const [{ system, steppers }, continuous] = [variant, continuousCallsIn(variant.contract.payoff)];
  const bridged = continuous.length === 0 || isOneBridge(variant, continuous);
  return (system.calibration?.fewestSteps ?? 1) === 1 && isExact(system, steppers) && bridged;
}

/** The fastest rate at which a drift pulls at the start, per year. */
function stiffness(system: System): number {
  const speeds = system.variables.map(({ name, drift }) => Math.abs(startOf(derivative(drift, name), system)));
  return Math.max(0, ...speeds.filter(Number.isFinite));
}

/** A calibrated model's steps are even, so they are chosen to fall on the times that the payoff names, or nearest them. */
function evenSubsteps({ spec: { steps, horizon }, contract }: Variant, fewest: number): number {
  const times = timesNamedIn(timedPartsOf(contract), horizon);
  const missOn = (count: number): number =>
    Math.max(
      SAME_TIME,
      ...times.map((time) => Math.abs(time / horizon - Math.round((count * time) / horizon) / count)),
    );
  let best = Math.ceil(fewest / steps);
  for (let own = best + 1; own * steps <= MOST_EVEN_STEPS && missOn(best * steps) > SAME_TIME; own++)
    if (missOn(own * steps) < missOn(best * steps)) best = own;
  return best;
}

function subjectsOf(pathCalls: readonly Call[]): Expression[] {
  return pathCalls.map(({ args }) => args[0]);
}

/** What a payoff says about the time between the dates. */
function timedPartsOf({ payoff }: Contract): Expression[] {
  return [...subjectsOf(continuousCallsIn(payoff)), ...deadlinesIn(payoff)];
}

function defaultSubsteps(variant: Variant): number {
  const { spec, system, steppers, namedTimes } = variant;
  if (system.calibration) return evenSubsteps(variant, Math.max(FEWEST_STEPS, system.calibration.fewestSteps));
  const firstOrder = steppers.some(({ scheme }) => scheme !== "exact" && scheme !== "quadratic-exponential");
  const perYear = Math.max(
    FEWEST_STEPS / spec.horizon,
    FEWEST_STEPS_PER_YEAR,
    ...steppers.map(({ fewestPerYear = 0 }) => fewestPerYear),
    stiffness(system) / (firstOrder ? EULER_STIFFNESS : STIFFNESS),
  );
  const { count, longest } = spansOf(spec, namedTimes);
  return Math.ceil(Math.min(MOST_DEFAULT_STEPS / count, perYear * longest) - 1e-9);
}

/** A calibrated model's tables are for even steps. A function of the dates alone needs no time between them. */
function namedTimesOf(variants: readonly Variant[]): number[] {
  const [{ spec, system }] = variants;
  const timesIn = (pick: (variant: Variant) => Expression[]): number[] => {
    const distinct = new Map(variants.flatMap(pick).map((expression) => [signature(expression), expression]));
    return timesNamedIn([...distinct.values()], spec.horizon);
  };
  const stepped = system.calibration
    ? []
    : timesIn(({ system: { variables }, contract }) => [
        ...variables.flatMap(({ drift, diffusion, model }) => (model?.step?.period ? [] : [drift, diffusion])),
        ...timedPartsOf(contract),
      ]);
  if (stepped.length > MOST_NAMED_TIMES) {
    const message = `The formulas jump or bend at more than ${formatNumber(MOST_NAMED_TIMES)} times, which is the limit. Smooth them, or shorten the horizon.`;
    refuse("model", message, "bad-model");
  }
  const onDates = timesIn(({ contract: { payoff } }) => (spec.exercise ? [payoff] : subjectsOf(pathCallsIn(payoff))));
  return distinctTimes([...stepped, ...onDates.filter((time) => !Number.isNaN(dateOn(time, spec)))], spec.horizon);
}

function variantOf(spec: SimulateSpec, coupled: boolean, scheme: Scheme = spec.scheme, stretch: number = 1): Variant {
  const typed = steppedSystem(spec, stretch);
  // A method that the spec names may need steps that take normals, or that are affine in them.
  const { greeks, greekMethod, varianceReduction } = spec;
  const isAffine = greeks.length > 0 && ["pathwise", "malliavin", "likelihood-ratio"].includes(greekMethod);
  const keepsForm = scheme === "euler" || scheme === "milstein" || (isAffine && scheme === "auto");
  const system = keepsForm ? typed : withNamedForms(typed);
  const isFoundCir = system.variables.some((each, i) => isSquareRoot(each) && !isSquareRoot(typed.variables[i]));
  const takesNormals = isFoundCir && scheme === "auto" && Array.isArray(varianceReduction);
  const steppers = steppersFor(system, scheme, { coupled: coupled || takesNormals, isAffine });
  return { spec, system, steppers, contract: contractOf(spec, system), namedTimes: [], stretch };
}

/** The variant for steps that are `parts` times shorter. Only a calibrated model, whose tables follow the steps, changes. */
export function refined(variant: Variant, parts: number, stretch: number = variant.stretch): Variant {
  const { spec, system, steppers, namedTimes } = variant;
  if (!system.calibration || (parts === 1 && stretch === variant.stretch)) return variant;
  const own = { ...spec, substeps: (spec.substeps ?? 1) * parts };
  const coupled = steppers.some(({ scheme }) => scheme !== "exact");
  return { ...variantOf(own, coupled, spec.scheme, stretch), namedTimes };
}

/** Copies share their draws only if they step alike, which they may not where a parameter takes a special value. */
function stepAlike(variants: readonly Variant[]): boolean {
  const formOf = ({ steppers }: Variant): string =>
    steppers.map(({ stores, isNormal, branches }) => [stores, isNormal, branches]).join();
  return new Set(variants.map(formOf)).size === 1;
}

export function planOf(spec: SimulateSpec): Plan {
  const { sweep } = spec;
  const values = sweep
    ? linspace(sweep.from, sweep.to, sweep.points).map((value) => Number(value.toPrecision(12)))
    : [];
  const specs = values.map((value) => withValue(spec, sweep?.parameter ?? "", value));
  const coupled = specs.some((each) => dynamicsKey(each) !== dynamicsKey(spec));
  const first = variantOf(spec, coupled);
  const copies = coupled ? specs.length * first.system.variables.length : 0;
  if (copies > MOST_SWEPT_VARIABLES) {
    const message = `The sweep's points × the model's variables is ${formatNumber(copies)}, over the limit of ${formatNumber(MOST_SWEPT_VARIABLES)}. Use fewer points.`;
    refuse("sweep.points", message);
  }
  if (sweep && Object.hasOwn(spec.parameters, sweep.parameter) && !spec.barrier)
    requireUsed(sweep.parameter, first.contract);
  const own = [first, ...specs.map((each) => variantOf(each, coupled))];
  const alike =
    spec.scheme !== "auto" || stepAlike(own) ? own : own.map((each) => variantOf(each.spec, coupled, "euler"));
  const namedTimes = namedTimesOf(alike);
  const variants = alike.map((variant) => ({ ...variant, namedTimes }));
  const [main, ...swept] = variants;
  const [unbiased, spans] = [variants.every(isUnbiased), spansOf(spec, namedTimes).count];
  const periods = periodsPerDate(
    spec,
    variants.map(({ system }) => system),
  );
  const substeps = spec.substeps ?? periods ?? (unbiased ? 1 : Math.max(...variants.map(defaultSubsteps)));
  if (substeps * spans > MOST_STEPS) {
    if (periods)
      refuse(
        "horizon",
        `The horizon holds ${formatNumber(substeps * spans)} of the model's steps, over the limit of ${formatNumber(MOST_STEPS)}. Shorten it.`,
      );
    const message = `steps × substeps is ${formatNumber(substeps * spans)}, over the limit of ${formatNumber(MOST_STEPS)}. Lower one of them.`;
    refuse("substeps", message);
  }
  // A calibrated model's tables depend on the substeps, so it is built again once they are known.
  if (main.system.calibration && substeps !== (spec.substeps ?? 1)) return planOf({ ...spec, substeps });
  return { main, swept: swept.map((variant, i) => ({ ...variant, value: values[i] })), spans, substeps, unbiased };
}
