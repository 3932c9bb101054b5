// Control variates: formulas in the path whose mean is exactly zero under the scheme that is run.
import { call, formula, substitute, total, type Operand } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import {
  named,
  namesIn,
  subexpressions,
  signature,
  type Expression,
  type Call,
} from "../../../numerics/formula/expression.ts";
import { ARITHMETIC } from "../../../numerics/formula/functions.ts";
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { linspace, mean, sum } from "../../../numerics/math/statistics.ts";
import { overNormal } from "../../../models/diffusions/prices.ts";
import { numbersOf } from "../../../models/diffusions/transitions.ts";
import { closedFormOf, functionOf, optionLegs } from "../run/closed-forms.ts";
import { contractOf, formulaReader, pathCallsIn, resolvePaths } from "../contracts/contract.ts";
import type { EngineBuilder } from "../run/engine.ts";
import type { Variant } from "../run/plan.ts";
import { discountOf, isGeometric, type System, type Variable } from "../system/system.ts";
import type { ControlName } from "../options/reduction.ts";
import { exactGaussianOf } from "./conditioning.ts";

/** The controls, or the reason why there are none. */
type Finder = (variant: Variant, builder: EngineBuilder) => Expression[] | string;

const MOST_OF_A_KIND: number = 4;

/** NaN unless the variable takes exact Gaussian steps. */
function meanAt(variant: Variant, variable: Variable, time: number): number {
  const transition = exactGaussianOf(variant, variant.system.variables.indexOf(variable));
  if (!transition) return NaN;
  const { decay, shift, variance } = numbersOf(transition.step(variable.parameters, time, 0));
  return transition.law === "normal"
    ? decay * variable.x0 + shift
    : Math.exp(decay * Math.log(variable.x0) + shift + variance / 2);
}

function isLinear(expression: Expression): boolean {
  const isArithmetic = subexpressions(expression).every(
    (node) => node.kind !== "call" || ARITHMETIC.includes(node.name),
  );
  return isArithmetic && [...namesIn(expression)].every((name) => derivative(expression, name).kind === "number");
}

/** The mean of a linear formula in the variables and their averages. NaN for any other. */
function linearMean(variant: Variant, expression: Expression): number {
  const { horizon, steps } = variant.spec;
  const at = (own: Expression, time: number, more: [string, number][] = []): number => {
    const used = variant.system.variables.filter(({ name }) => namesIn(own).has(name));
    const means = used.map((variable): [string, number] => [variable.name, meanAt(variant, variable, time)]);
    return isLinear(own) ? evaluate(own, new Map([...means, ["t", time], ...more])) : NaN;
  };
  const averageOf = ({ name, args: [subject] }: Call): number => {
    if (name !== "average" || steps > 1024) return NaN;
    const dates = linspace(0, horizon, steps + 1).slice(1);
    return mean(dates.map((time) => at(subject, time)));
  };
  const averages = pathCallsIn(expression).map((own): [string, number] => [signature(own), averageOf(own)]);
  const withNames = resolvePaths(expression, (own) => named(signature(own)));
  return at(withNames, horizon, averages);
}

function gradientOf(level: Expression, { variables }: System): Expression[] {
  return variables.map(({ name }) => derivative(level, name));
}

/** Σ holding·σ·ΔW for one variable, which has mean zero whatever the holding, since that is known at each step's start. */
function gains(variant: Variant, builder: EngineBuilder, holdings: readonly Operand[]): Expression {
  const exposures = variant.system.variables.map(({ diffusion }, i) => formula`${holdings[i]} * ${diffusion}`);
  return builder.sumOverSteps(variant, ({ from, normals, dt }) =>
    total(exposures.map((exposure, i) => formula`${substitute(exposure, from.values)} * ${normals[i]} * sqrt(${dt})`)),
  );
}

function underlyings({ variables, derived }: System): Expression[] {
  return derived.size > 0 ? [...derived.values()] : variables.slice(0, MOST_OF_A_KIND).map(({ name }) => named(name));
}

const underlying: Finder = (variant, builder) =>
  underlyings(variant.system).map((level) => {
    const known = linearMean(variant, level);
    if (!Number.isNaN(known)) return formula`${builder.measure(variant, level)} - ${known}`;
    return gains(variant, builder, gradientOf(level, variant.system));
  });

const parity: Finder = (variant, builder) => {
  const [a, b] = optionLegs(variant.contract.plain);
  const forward = a && formula`${a} - ${b}`;
  const known = forward ? linearMean(variant, forward) : NaN;
  return Number.isNaN(known)
    ? "it needs a payoff max(a - b, 0) in which a and b are levels or averages with known means"
    : [formula`${builder.measure(variant, forward)} - ${known}`];
};

function geometricBasket(variant: Variant, builder: EngineBuilder): Expression[] | undefined {
  const { spec, system } = variant;
  const basket = system.derived.get("x");
  if (!basket || !system.variables.every(isGeometric)) return undefined;
  const holdings = system.variables.map(({ name, x0 }) => x0 * evaluate(derivative(basket, name), new Map()));
  const shares = holdings.map((holding) => holding / sum(holdings));
  const withBasket = (level: Expression): Expression =>
    contractOf(spec, { ...system, derived: new Map([["x", level]]) }).plain;
  const payoff = functionOf(withBasket(named("basket level")), "basket level", spec.horizon);
  if (!payoff || shares.some((share) => !(share > 0))) return undefined;
  const overAssets = (term: (variable: Variable, i: number) => number): number =>
    dot(shares, system.variables.map(term));
  const exposures = system.loadings[0].map((_, k) =>
    overAssets(({ parameters }, i) => parameters.sigma * system.loadings[i][k]),
  );
  const growth = overAssets(({ parameters: { mu, sigma } }) => mu - sigma ** 2 / 2);
  const logMean = Math.log(sum(holdings)) + growth * spec.horizon;
  const known = overNormal(payoff, logMean, dot(exposures, exposures) * spec.horizon, true);
  const level = formula`${sum(holdings)} * exp(${total(system.variables.map(({ name, x0 }, i) => formula`${shares[i]} * (log(${named(name)}) - ${Math.log(x0)})`))})`;
  return Number.isFinite(known) ? [formula`${builder.measure(variant, withBasket(level))} - ${known}`] : undefined;
}

const geometric: Finder = (variant, builder) => {
  const { spec, contract, system, steppers } = variant;
  const reason =
    "it needs a payoff in the average of a GBM, or in the final value of a basket of them, with exact steps";
  if (steppers.some(({ scheme }) => scheme !== "exact")) return reason;
  if (!pathCallsIn(contract.plain).some(({ name }) => name === "average"))
    return geometricBasket(variant, builder) ?? reason;
  const plain = resolvePaths(contract.plain, (pathCall) =>
    pathCall.name === "average" ? { ...pathCall, name: "geometricAverage" } : pathCall,
  );
  const known = closedFormOf({ ...variant, spec: { ...spec, barrier: undefined }, contract: { ...contract, plain } });
  return known ? [formula`${builder.measure(variant, plain)} - ${known.value / discountOf(system, spec)}`] : reason;
};

/** Each Brownian motion's end, and over several steps its time integral too. */
const brownian: Finder = (variant, builder) => {
  const weighted = (i: number, power: number): Expression =>
    builder.sumOverSteps(
      variant,
      ({ from, normals, dt }) => formula`sqrt(${dt}) * (${from.values.get("t") ?? 0} + ${dt})^${power} * ${normals[i]}`,
    );
  return variant.system.variables.slice(0, MOST_OF_A_KIND).flatMap((_, i) => [weighted(i, 0), weighted(i, 1)]);
};

/** The spec's approximate price, as a formula in the variables and t. */
export function guideOf({ spec, system }: Variant): Expression | undefined {
  return spec.guide === undefined ? undefined : formulaReader(spec, system)("guide", spec.guide, false).plain;
}

/** Without a guide, the delta is a step around the strike that sharpens towards the horizon. Regression scales it. */
const hedge: Finder = (variant, builder) => {
  const { system, spec, contract } = variant;
  const guide = guideOf(variant);
  if (guide) return [gains(variant, builder, gradientOf(guide, system))];
  const strike = optionLegs(contract.plain).find((leg) => leg.kind === "number");
  if (!strike) return "it needs a payoff max(a - b, 0) with a fixed strike, or an approximate price as the guide";
  const [level] = underlyings(system);
  const slopes = gradientOf(level, system);
  const exposureTo = (k: number): Expression =>
    total(system.variables.map(({ diffusion }, i) => formula`${system.loadings[i][k]} * ${slopes[i]} * ${diffusion}`));
  const variance = total(system.loadings[0].map((_, k) => call("^", exposureTo(k), 2)));
  const gap = formula`${level} - ${strike}`;
  const step = formula`${gap} / sqrt(${gap}^2 + ${variance} * (${spec.horizon} - t) + 1e-300)`;
  const deltas = [1, step, formula`${step} * abs(${step})`].map((size) => slopes.map((own) => call("*", size, own)));
  return deltas.map((holdings) => gains(variant, builder, holdings));
};

const typed: Finder = (variant, builder) => {
  const { spec, system } = variant;
  const { control } = spec;
  if (!control) return 'it needs a "control" with a formula and its mean';
  const { plain } = formulaReader(spec, system)("control.formula", control.formula, true);
  return [formula`${builder.measure(variant, plain)} - ${control.mean}`];
};

export const controlFinders: Readonly<Record<ControlName, Finder>> = {
  "control-underlying": underlying,
  "control-parity": parity,
  "control-geometric": geometric,
  "control-brownian": brownian,
  "control-hedge": hedge,
  "control-typed": typed,
};
