// Values that need no simulation, for the contracts that have one. They are found by the payoff's structure.
import { hestonCall } from "../../../models/heston/fourier.ts";
import { substitute, type Operand } from "../../../numerics/formula/build.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import {
  isLiteral,
  literalValue,
  named,
  namesIn,
  signature,
  type Expression,
} from "../../../numerics/formula/expression.ts";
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

/** The two sides of max(a − b, 0), whose arguments may come in either order. */
export function optionLegs(payoff: Expression): Expression[] {
  if (payoff.kind !== "call" || payoff.name !== "max" || !payoff.args.some((arg) => isLiteral(arg, 0))) return [];
  return payoff.args.flatMap((arg) => (arg.kind === "call" && arg.name === "-" ? arg.args : []));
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
  const [mean, variance] = continuous
    ? [horizon * (start + growth / 2), (sigma ** 2 * horizon ** 3) / 3]
    : [
        start + (growth * (steps + 1)) / (2 * steps),
        (sigma ** 2 * horizon * (steps + 1) * (2 * steps + 1)) / (6 * steps ** 2),
      ];
  const payoff = continuous ?? onDates;
  return payoff && { value: overNormal(payoff, mean, variance, !continuous), source };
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

/** A call or a put on the first asset. A model whose whole law is known has been valued from that. */
const vanilla: Finder = ({ system: { variables, calibration }, contract, spec: { horizon, barrier } }) => {
  const [{ name, x0, model, parameters }] = variables;
  const legs = optionLegs(contract.plain);
  const strike = literalValue(legs.find((leg) => leg.kind === "number"));
  const side = legs.findIndex((leg) => (calibration ? leg === calibration.price : signature(leg) === name));
  if (side < 0 || Number.isNaN(strike) || barrier) return undefined;
  if (calibration) {
    const { surface, hasSurfaceLaw, parameters: own } = calibration;
    if (!hasSurfaceLaw && own.xi >= 1e-3 && strike > 0) {
      const forward = surface.forward(horizon);
      return {
        value: hestonCall(own, horizon, forward, strike) - side * (forward - strike),
        source: "the Fourier integral",
      };
    }
    const price = hasSurfaceLaw && strike > 0 ? surface.price(horizon, strike, side === 0 ? "call" : "put") : NaN;
    return { value: price / surface.discount(horizon), source: "the calibrated surface" };
  }
  if (!model?.prices || model.prices.mean) return undefined;
  // A put follows by parity from the forward, which the drift gives.
  const parity = side === 0 ? 0 : x0 * Math.exp(literalValue(growthOf(variables[0])) * horizon) - strike;
  return { value: model.prices.call(parameters, x0, horizon, strike) - parity, source: model.prices.source };
};

const bond: Finder = ({ system, contract, spec }) => {
  const rate = system.variables.find(({ name }) => signature(contract.plain) === `exp(unary -(integral(${name})))`);
  const bondOf = rate?.model?.prices?.bond;
  return rate && bondOf && { value: bondOf(rate.parameters, rate.x0, spec.horizon), source: "the affine bond formula" };
};

/** The discounted value, where one is known. */
export function closedFormOf(variant: Variant): ClosedForm | undefined {
  const { spec, contract, system } = variant;
  const onPaths = pathCallsIn(contract.plain).length > 0;
  const unbarred = [european, ...(onPaths ? [geometricAsian, lookback, bond] : [exchange, vanilla])];
  for (const find of system.calibration ? [vanilla] : spec.barrier ? [underBarrier] : unbarred) {
    const found = find(variant);
    if (found && Number.isFinite(found.value)) return { ...found, value: found.value * discountOf(system, spec) };
  }
  return undefined;
}
