// Values that need no simulation, for the contracts that have one. They are found by the payoff's structure.
import { substitute, type Operand } from "../../../numerics/formula/build.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { literalValue, named, namesIn, signature, type Expression } from "../../../numerics/formula/expression.ts";
import { parseFormula } from "../../../numerics/formula/parse.ts";
import { normalCdf } from "../../../numerics/math/normal.ts";
import { integrate } from "../../../numerics/math/quadrature.ts";
import { EXACT_LAW, overNormal } from "../../../models/diffusions/prices.ts";
import type { Payoff } from "../../../models/parts/prices.ts";
import { isGaussian } from "../../../models/parts/transition.ts";
import { numbersOf } from "../../../models/diffusions/transitions.ts";
import { pathCallsIn, resolvePaths } from "../contracts/contract.ts";
import { growthOf } from "../schemes/euler.ts";
import { timesNamedIn } from "../system/named-times.ts";
import type { Variant } from "./plan.ts";
import { correlationBetween, discountOf, isBrownian, isGeometric, type Variable } from "../system/system.ts";

export interface ClosedForm {
  /** Undiscounted. */
  readonly value: number;
  readonly source: string;
}

const LEVEL: string = "@level";
type Finder = (variant: Variant) => ClosedForm | undefined;

/** Binds the pattern's names to parts of the expression. The arguments of `max` may come in either order. */
function match(pattern: Expression, expression: Expression, bound: Map<string, Expression>): boolean {
  if (pattern.kind === "name") return Boolean(bound.set(pattern.name, expression));
  if (pattern.kind === "number") return expression.kind === "number" && expression.value === pattern.value;
  if (expression.kind !== "call" || expression.name !== pattern.name) return false;
  const orders = pattern.name === "max" ? [expression.args, expression.args.toReversed()] : [expression.args];
  return orders.some((args) => pattern.args.every((part, i) => match(part, args[i], bound)));
}

/** The two sides of max(a − b, 0). */
export function optionLegs(payoff: Expression): Expression[] {
  const bound = new Map<string, Expression>();
  return match(parseFormula("max(a - b, 0)"), payoff, bound)
    ? [bound.get("a"), bound.get("b")].filter((leg) => leg !== undefined)
    : [];
}

/** The payoff as a function of one quantity, if it depends on nothing else. */
export function functionOf(payoff: Expression, quantity: string, horizon: number): Payoff | undefined {
  const flat = resolvePaths(payoff, (pathCall) => named(signature(pathCall)));
  if ([...namesIn(flat)].some((name) => name !== quantity && name !== "t")) return undefined;
  const at = (level: Expression): Expression =>
    substitute(flat, new Map<string, Operand>([[quantity, level]]).set("t", horizon));
  const evaluate = evaluator(at(named(LEVEL)), [LEVEL]);
  // The search for named times finds the payoff's jumps just as well.
  const breaks: Payoff["breaks"] = (level, length) => timesNamedIn([at(level)], length);
  return Object.assign((level: number): number => evaluate([level]), { breaks });
}

const european: Finder = ({ spec, contract, system: { variables } }) => {
  const [{ name, x0, model, parameters }] = variables;
  const [payoff, prices] = [functionOf(contract.plain, name, spec.horizon), model?.prices];
  if (!payoff || !prices?.mean || variables.length > 1) return undefined;
  return { value: prices.mean(parameters, x0, spec.horizon, payoff), source: prices.source };
};

/** Each end of a Brownian motion is weighted by the bridge's chance of touching the barrier, or its complement. */
const underBarrier: Finder = ({ spec: { barrier, horizon }, contract, system: { variables } }) => {
  const [{ name, x0, model, parameters }] = variables;
  const [payoff, transition] = [functionOf(contract.plain, name, horizon), model?.transition];
  if (!payoff || !transition || variables.length > 1 || !isBrownian(variables[0])) return undefined;
  if (barrier?.monitoring !== "continuous" || barrier.on.trim() !== "x" || !isGaussian(transition)) return undefined;
  const [{ rebate, type }, isLog] = [barrier, transition.law === "lognormal"];
  const [start, level] = [x0, barrier.level].map((value) => (isLog ? Math.log(value) : value));
  const { shift, variance } = numbersOf(transition.step(parameters, horizon, 0));
  const side = type.startsWith("up") ? 1 : -1;
  const weight = (end: number): number => {
    const touched = Math.exp((-2 * Math.max(0, side * (level - start)) * Math.max(0, side * (level - end))) / variance);
    return type.endsWith("out") ? 1 - touched : touched;
  };
  const excess = Object.assign((end: number): number => payoff(end) - rebate, { breaks: payoff.breaks });
  return { value: rebate + overNormal(excess, start + shift, variance, isLog, weight), source: EXACT_LAW };
};

function soleGbm({ system }: Variant): Variable | undefined {
  return system.variables.length === 1 && isGeometric(system.variables[0]) ? system.variables[0] : undefined;
}

/** Over dates or continuous, the geometric mean of a GBM is lognormal. */
const geometricAsian: Finder = (variant) => {
  const gbm = soleGbm(variant);
  if (!gbm) return undefined;
  const { horizon, steps } = variant.spec;
  const { mu, sigma } = gbm.parameters;
  const [start, growth] = [Math.log(gbm.x0), (mu - sigma ** 2 / 2) * horizon];
  const onDates = functionOf(variant.contract.plain, `geometricAverage(${gbm.name})`, horizon);
  const continuous = functionOf(variant.contract.plain, `integral(log(${gbm.name}))`, horizon);
  const source = "quadrature over the lognormal law of the geometric mean";
  if (continuous)
    return {
      value: overNormal(continuous, horizon * (start + growth / 2), (sigma ** 2 * horizon ** 3) / 3, false),
      source,
    };
  const variance = (sigma ** 2 * horizon * (steps + 1) * (2 * steps + 1)) / (6 * steps ** 2);
  return (
    onDates && { value: overNormal(onDates, start + (growth * (steps + 1)) / (2 * steps), variance, true), source }
  );
};

/** Floating-strike lookbacks are the gap between the mean end and the mean extreme. */
const lookback: Finder = (variant) => {
  const gbm = soleGbm(variant);
  const { plain } = variant.contract;
  const legs =
    optionLegs(plain).length > 0 ? optionLegs(plain) : plain.kind === "call" && plain.name === "-" ? plain.args : [];
  const form = legs.map(signature).join(" ");
  if (!gbm || (form !== `${gbm.name} minimum(${gbm.name})` && form !== `maximum(${gbm.name}) ${gbm.name}`))
    return undefined;
  const side = form.startsWith("maximum") ? 1 : -1;
  const { mu, sigma } = gbm.parameters;
  const { horizon } = variant.spec;
  const [drift, spread] = [side * (mu - sigma ** 2 / 2) * horizon, sigma * Math.sqrt(horizon)];
  const reaches = (y: number): number =>
    normalCdf((drift - y) / spread) + Math.exp((2 * drift * y) / spread ** 2) * normalCdf((-drift - y) / spread);
  const excess = integrate((y) => Math.exp(side * y) * reaches(y), 0, Math.max(drift, 0) + spread * (12 + spread), 200);
  return {
    value: gbm.x0 * (excess - side * Math.expm1(mu * horizon)),
    source: "the law of a Brownian motion's extreme",
  };
};

const exchange: Finder = ({ system, contract, spec }) => {
  const [i, j] = optionLegs(contract.plain).map((leg) =>
    system.variables.findIndex((each) => signature(leg) === each.name && isGeometric(each)),
  );
  if (!(i >= 0 && j >= 0)) return undefined;
  const [a, b] = [system.variables[i], system.variables[j]].map(({ x0, parameters }) => ({
    forward: x0 * Math.exp(parameters.mu * spec.horizon),
    sigma: parameters.sigma,
  }));
  const spread = Math.sqrt(
    (a.sigma ** 2 + b.sigma ** 2 - 2 * correlationBetween(system, i, j) * a.sigma * b.sigma) * spec.horizon,
  );
  const d = Math.log(a.forward / b.forward) / spread + spread / 2;
  return { value: a.forward * normalCdf(d) - b.forward * normalCdf(d - spread), source: "Margrabe's formula" };
};

/** A put follows by parity from the forward, which the drift gives. A model whose whole law is known needs neither. */
const vanilla: Finder = ({ system, contract, spec: { horizon } }) => {
  const [{ name, x0, model, parameters }] = system.variables;
  const legs = optionLegs(contract.plain);
  const strike = legs.find((leg) => leg.kind === "number")?.value;
  const [side, prices] = [legs.findIndex((leg) => signature(leg) === name), model?.prices];
  if (!prices || prices.mean || side < 0 || strike === undefined) return undefined;
  const growth = literalValue(growthOf(system.variables[0]));
  const parity = side === 0 ? 0 : x0 * Math.exp(growth * horizon) - strike;
  return { value: prices.call(parameters, x0, horizon, strike) - parity, source: prices.source };
};

const bond: Finder = ({ system, contract, spec }) => {
  const rate = system.variables.find(({ name }) => signature(contract.plain) === `exp(unary -(integral(${name})))`);
  const bondOf = rate?.model?.prices?.bond;
  return rate && bondOf && { value: bondOf(rate.parameters, rate.x0, spec.horizon), source: "the affine bond formula" };
};

const calibratedVanilla: Finder = ({ system: { calibration, derived }, contract, spec }) => {
  const legs = optionLegs(contract.plain);
  const strike = legs.find((leg) => leg.kind === "number")?.value ?? NaN;
  const side = legs.findIndex((leg) => [...derived.values()].includes(leg));
  if (!calibration?.hasSurfaceLaw || spec.barrier || side < 0 || !(strike > 0)) return undefined;
  const { surface } = calibration;
  return {
    value: surface.price(spec.horizon, strike, side === 0 ? "call" : "put") / surface.discount(spec.horizon),
    source: "the calibrated surface",
  };
};

/** The discounted value, where one is known. */
export function closedFormOf(variant: Variant): ClosedForm | undefined {
  const { spec, contract, system } = variant;
  const onPaths = pathCallsIn(contract.plain).length > 0;
  const unbarred = [european, ...(onPaths ? [geometricAsian, lookback, bond] : [exchange, vanilla])];
  for (const find of system.calibration ? [calibratedVanilla] : spec.barrier ? [underBarrier] : unbarred) {
    const found = find(variant);
    if (found && Number.isFinite(found.value)) return { ...found, value: found.value * discountOf(system, spec) };
  }
  return undefined;
}
