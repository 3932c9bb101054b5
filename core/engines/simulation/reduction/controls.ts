// Control variates: formulas in the path whose mean is exactly zero under the scheme that is run.
import { blaming } from "../../../base/errors.ts";
import { call, formula, substitute, total, type Operand } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import { named, namesIn, subexpressions, signature, type Expression } from "../../../numerics/formula/expression.ts";
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { linspace, mean, sum } from "../../../numerics/math/statistics.ts";
import { isGaussian } from "../../../models/parts/transition.ts";
import { numbersOf } from "../../../models/diffusions/transitions.ts";
import { closedFormOf, functionOf, optionLegs, overNormal } from "../run/closed-forms.ts";
import { contractOf, pathCallsIn, resolvePaths } from "../contracts/contract.ts";
import type { EngineBuilder } from "../run/engine.ts";
import type { Variant } from "../run/plan.ts";
import { discountOf, type System, type Variable } from "../system/system.ts";
import type { ControlName } from "../options/reduction.ts";

/** The controls, or the reason why there are none. */
type Finder = (variant: Variant, builder: EngineBuilder) => Expression[] | string;

const MOST_OF_A_KIND: number = 4;

/** NaN unless the variable takes exact Gaussian steps. */
function meanAt({ steppers, system }: Variant, variable: Variable, time: number): number {
  const transition = variable.model?.transition;
  const isExact = steppers[system.variables.indexOf(variable)].scheme === "exact" && !system.calibration;
  if (!transition || !isGaussian(transition) || !isExact) return NaN;
  const { decay, shift, variance } = numbersOf(transition.step(variable.parameters, time, 0));
  return transition.law === "normal"
    ? decay * variable.x0 + shift
    : Math.exp(decay * Math.log(variable.x0) + shift + variance / 2);
}

function isLinear(expression: Expression): boolean {
  return (
    [...namesIn(expression)].every((name) => derivative(expression, name).kind === "number") &&
    !subexpressions(expression).some(isStepOrKink)
  );
}

function isStepOrKink(node: Expression): boolean {
  return node.kind === "call" && !["+", "-", "*", "/", "unary -"].includes(node.name);
}

/** The mean of a linear formula in the variables and their averages. NaN for any other. */
function linearMean(variant: Variant, expression: Expression): number {
  const {
    spec: { horizon, steps },
    system,
  } = variant;
  const at = (own: Expression, time: number, more: [string, number][] = []): number => {
    const used = system.variables.filter(({ name }) => namesIn(own).has(name));
    const means = used.map((variable): [string, number] => [variable.name, meanAt(variant, variable, time)]);
    return isLinear(own) ? evaluate(own, new Map([...means, ["t", time], ...more])) : NaN;
  };
  const averages = pathCallsIn(expression).map((pathCall): [string, number] => [
    signature(pathCall),
    pathCall.name === "average" && steps <= 1024
      ? mean(
          linspace(0, horizon, steps + 1)
            .slice(1)
            .map((time) => at(pathCall.args[0], time)),
        )
      : NaN,
  ]);
  return at(
    resolvePaths(expression, (pathCall) => named(signature(pathCall))),
    horizon,
    averages,
  );
}

/** Σ holding·σ·ΔW for one variable, which has mean zero whatever the holding, since that is known at each step's start. */
function gains(variant: Variant, builder: EngineBuilder, holdings: readonly Operand[]): Expression {
  const { variables } = variant.system;
  return builder.sumOverSteps(variant, ({ from, normals, dt }) =>
    total(
      variables.map(
        ({ diffusion }, i) =>
          formula`${substitute(formula`${holdings[i] ?? 0} * ${diffusion}`, from.values)} * ${normals[i]} * sqrt(${dt})`,
      ),
    ),
  );
}

function underlyings({ variables, derived }: System): Expression[] {
  return derived.size > 0 ? [...derived.values()] : variables.slice(0, MOST_OF_A_KIND).map(({ name }) => named(name));
}

const underlying: Finder = (variant, builder) =>
  underlyings(variant.system).map((level) => {
    const known = linearMean(variant, level);
    if (!Number.isNaN(known)) return formula`${builder.measure(variant, level)} - ${known}`;
    return gains(
      variant,
      builder,
      variant.system.variables.map(({ name }) => derivative(level, name)),
    );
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
  if (!basket || system.calibration) return undefined;
  const holdings = system.variables.map(({ name, x0 }) => x0 * evaluate(derivative(basket, name), new Map()));
  const shares = holdings.map((holding) => holding / sum(holdings));
  const withBasket = (level: Expression): Expression =>
    contractOf(spec, { ...system, derived: new Map([["x", level]]) }).plain;
  const payoff = functionOf(withBasket(named("basket level")), "basket level", spec.horizon);
  if (!payoff || shares.some((share) => !(share > 0))) return undefined;
  const exposures = system.loadings[0].map((_, k) =>
    dot(
      shares,
      system.variables.map(({ parameters }, i) => parameters.sigma * system.loadings[i][k]),
    ),
  );
  const growth = dot(
    shares,
    system.variables.map(({ parameters: { mu, sigma } }) => mu - sigma ** 2 / 2),
  );
  const known = overNormal(
    payoff,
    Math.log(sum(holdings)) + growth * spec.horizon,
    dot(exposures, exposures) * spec.horizon,
    true,
  );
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
const brownian: Finder = (variant, builder) =>
  variant.system.variables
    .slice(0, MOST_OF_A_KIND)
    .flatMap((_, i) =>
      [0, 1].map((power) =>
        builder.sumOverSteps(
          variant,
          ({ from, normals, dt }) =>
            formula`sqrt(${dt}) * (${from.values.get("t") ?? 0} + ${dt})^${power} * ${normals[i]}`,
        ),
      ),
    );

/** The spec's approximate price, as a formula in the variables and t. */
export function guideOf({ spec, system }: Variant): Expression | undefined {
  const { guide } = spec;
  return guide === undefined
    ? undefined
    : blaming("guide", () => contractOf({ ...spec, payoff: guide, barrier: undefined }, system, false).plain, "payoff");
}

/** Without a guide, the delta is a step around the strike that sharpens towards the horizon. Regression scales it. */
const hedge: Finder = (variant, builder) => {
  const { system, spec, contract } = variant;
  const slopesOf = (level: Expression): Expression[] => system.variables.map(({ name }) => derivative(level, name));
  const guide = guideOf(variant);
  if (guide) return [gains(variant, builder, slopesOf(guide))];
  const strike = optionLegs(contract.plain).find((leg) => leg.kind === "number");
  if (!strike) return "it needs a payoff max(a - b, 0) with a fixed strike, or an approximate price as the guide";
  const [level] = underlyings(system);
  const slopes = slopesOf(level);
  const variance = total(
    system.loadings[0].map((_, k) =>
      call(
        "^",
        total(
          system.variables.map(({ diffusion }, i) => formula`${system.loadings[i][k]} * ${slopes[i]} * ${diffusion}`),
        ),
        2,
      ),
    ),
  );
  const gap = formula`${level} - ${strike}`;
  const step = formula`${gap} / sqrt(${gap}^2 + ${variance} * (${spec.horizon} - t) + 1e-300)`;
  return [1, step, formula`${step} * abs(${step})`].map((holding) =>
    gains(
      variant,
      builder,
      slopes.map((slope) => formula`${holding} * ${slope}`),
    ),
  );
};

const typed: Finder = (variant, builder) => {
  const { spec, system } = variant;
  const { control } = spec;
  if (!control) return 'it needs a "control" with a formula and its mean';
  const { plain } = blaming(
    "control.formula",
    () => contractOf({ ...spec, payoff: control.formula, barrier: undefined }, system),
    "payoff",
  );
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
