// Settles what a spec leaves open: the variants of a sweep, the scheme and the substeps.
import { DriftlabError } from "../errors.ts";
import { derivative } from "../formula/derivative.ts";
import { evaluate } from "../formula/evaluate.ts";
import { linspace } from "../math/statistics.ts";
import { formatNumber } from "../text.ts";
import { calibratedSystem, isCalibrated } from "./calibrated.ts";
import { contractOf, pathCallsIn, requireUsed, type Contract } from "./contract.ts";
import { isExact, steppersFor, type Stepper } from "./schemes.ts";
import { MOST_STEPS, type SimulateSpec } from "./spec.ts";
import { withValue } from "./sweep.ts";
import { systemOf, type System } from "./system.ts";

/** A model and a payoff with every parameter given a value. */
export interface Variant {
  readonly spec: SimulateSpec;
  readonly system: System;
  readonly steppers: readonly Stepper[];
  readonly contract: Contract;
}

export interface Plan {
  readonly main: Variant;
  /** One for each point of the sweep. */
  readonly swept: readonly (Variant & { readonly value: number })[];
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

/** Legs are shared among variants with equal keys. */
export function dynamicsKey({ model, riskNeutral, rate, dividendYield }: SimulateSpec): string {
  return JSON.stringify([model, riskNeutral && rate - dividendYield]);
}

/** The bridge is exact for one side of one variable whose stored value is a Brownian motion. */
function isUnbiased({ system, steppers, contract }: Variant): boolean {
  const continuous = pathCallsIn(contract.payoff).filter(({ name }) =>
    ["integral", "maximum", "minimum", "firstPassage", "exitTime"].includes(name),
  );
  const isBrownian = ({ args: [subject] }: (typeof continuous)[number]): boolean =>
    system.variables.some(
      ({ name, model }) =>
        subject.kind === "name" && subject.name === name && ["bm", "gbm"].includes(model?.name ?? ""),
    );
  const kinds = new Set(continuous.map(({ name, args }) => `${name} ${args[0].kind === "name" ? args[0].name : ""}`));
  const bridged = kinds.size === 1 && continuous.every((each) => each.name.endsWith("imum") && isBrownian(each));
  return (
    (system.calibration?.fewestSteps ?? 1) === 1 && isExact(system, steppers) && (continuous.length === 0 || bridged)
  );
}

/** The fastest rate at which a drift pulls at the start, per year. */
function stiffness({ variables }: System): number {
  const start = new Map([...variables.map(({ name, x0 }): [string, number] => [name, x0]), ["t", 0]]);
  return Math.max(
    0,
    ...variables.map(({ name, drift }) => Math.abs(evaluate(derivative(drift, name), start))).filter(Number.isFinite),
  );
}

function defaultSubsteps({ spec, system, steppers }: Variant): number {
  if (system.calibration) return Math.ceil(Math.max(FEWEST_STEPS, system.calibration.fewestSteps) / spec.steps);
  const firstOrder = steppers.some(({ scheme }) => scheme !== "exact" && scheme !== "quadratic-exponential");
  const perYear = Math.max(
    FEWEST_STEPS_PER_YEAR,
    ...steppers.map(({ fewestPerYear = 0 }) => fewestPerYear),
    stiffness(system) / (firstOrder ? EULER_STIFFNESS : STIFFNESS),
  );
  return Math.ceil(Math.min(MOST_DEFAULT_STEPS, Math.max(FEWEST_STEPS, perYear * spec.horizon)) / spec.steps - 1e-9);
}

export function planOf(spec: SimulateSpec): Plan {
  const { sweep } = spec;
  const values = sweep
    ? linspace(sweep.from, sweep.to, sweep.points).map((value) => Number(value.toPrecision(12)))
    : [];
  const specs = values.map((value) => withValue(spec, sweep?.parameter ?? "", value));
  const coupled = specs.some((each) => dynamicsKey(each) !== dynamicsKey(spec));
  const variantOf = (each: SimulateSpec): Variant => {
    const system = isCalibrated(each.model) ? calibratedSystem(each) : systemOf(each);
    return {
      spec: each,
      system,
      steppers: steppersFor(system, each.scheme, coupled),
      contract: contractOf(each, system),
    };
  };
  const main = variantOf(spec);
  const copies = coupled ? specs.length * main.system.variables.length : 0;
  if (copies > MOST_SWEPT_VARIABLES) {
    const message = `The sweep's points × the model's variables is ${formatNumber(copies)}, over the limit of ${formatNumber(MOST_SWEPT_VARIABLES)}. Use fewer points.`;
    throw new DriftlabError("bad-option", message, { field: "sweep.points" });
  }
  if (sweep && Object.hasOwn(spec.parameters, sweep.parameter) && !spec.barrier)
    requireUsed(sweep.parameter, main.contract);
  const swept = specs.map((each, i) => ({ ...variantOf(each), value: values[i] }));
  const unbiased = [main, ...swept].every(isUnbiased);
  const substeps = spec.substeps ?? (unbiased ? 1 : Math.max(...[main, ...swept].map(defaultSubsteps)));
  if (substeps * spec.steps > MOST_STEPS) {
    const message = `steps × substeps is ${formatNumber(substeps * spec.steps)}, over the limit of ${formatNumber(MOST_STEPS)}. Lower one of them.`;
    throw new DriftlabError("bad-option", message, { field: "substeps" });
  }
  // A calibrated model's tables depend on the substeps, so it is built again once they are known.
  if (main.system.calibration && substeps !== (spec.substeps ?? 1)) return planOf({ ...spec, substeps });
  return { main, swept, substeps, unbiased };
}
