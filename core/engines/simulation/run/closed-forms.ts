// Values that need no simulation, for the contracts that have one. They are found by the payoff's structure.
import { formula, substitute, type Operand } from "../../../numerics/formula/build.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { named, namesIn, signature, type Expression } from "../../../numerics/formula/expression.ts";
import { parseFormula } from "../../../numerics/formula/parse.ts";
import { noncentralLogDensity } from "../../../numerics/special/chi-squared.ts";
import { normalCdf, normalDensity } from "../../../numerics/math/normal.ts";
import { integrate } from "../../../numerics/math/quadrature.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import { hestonCall } from "../../../models/heston/fourier.ts";
import { heston } from "../../../models/heston/heston.ts";
import { isGaussian } from "../../../models/parts/transition.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { decayedTime, numbersOf } from "../../../models/diffusions/transitions.ts";
import { pathCallsIn, resolvePaths } from "../contracts/contract.ts";
import { timesNamedIn } from "../system/named-times.ts";
import type { Variant } from "./plan.ts";
import { correlationBetween, discountOf, type Variable } from "../system/system.ts";

export interface ClosedForm {
  /** Undiscounted. */
  readonly value: number;
  readonly source: string;
}

interface Payoff {
  (level: number): number;
  /** As a formula in `LEVEL`, where it has one. */
  readonly expression?: Expression;
}

const LEVEL: string = "@level";
const [PANELS, MOST_JUMPS]: readonly number[] = [1000, 500];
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
  const expression = substitute(
    flat,
    new Map<string, Operand>([
      [quantity, named(LEVEL)],
      ["t", horizon],
    ]),
  );
  const evaluate = evaluator(expression, [LEVEL]);
  return Object.assign((level: number): number => evaluate([level]), { expression });
}

/** E[f(Y)·weight(Y)] for a normal Y. The range leans upwards, where an exponential payoff has its mass. */
export function overNormal(
  f: Payoff,
  mean: number,
  variance: number,
  isLog: boolean,
  weight: Payoff = (): number => 1,
): number {
  const spread = Math.sqrt(variance);
  const term = (z: number): number => {
    const y = mean + spread * z;
    return normalDensity(z) * weight(y) * f(isLog ? Math.exp(y) : y);
  };
  const [from, to] = [-12, 12 + (isLog ? Math.min(3 * spread, 24) : 0)];
  // The search for named times finds the payoff's jumps just as well, so that no narrow band falls between the nodes.
  const y = formula`${mean} + ${spread} * (${named("t")} + ${from})`;
  const along = f.expression && substitute(f.expression, new Map([[LEVEL, isLog ? formula`exp(${y})` : y]]));
  const jumps = along ? timesNamedIn([along], to - from).map((time) => time + from) : [];
  const edges = [from, ...(jumps.length > MOST_JUMPS ? [] : jumps), to];
  return sum(
    edges
      .slice(1)
      .map((end, i) => integrate(term, edges[i], end, Math.ceil((PANELS * (end - edges[i])) / (to - from)))),
  );
}

/** The chance that the barrier pays, given the end: the bridge's chance of touching, or its complement. */
function barrierWeight({ spec, system }: Variant, start: number, variance: number, isLog: boolean): Payoff | undefined {
  const { barrier } = spec;
  if (!barrier) return () => 1;
  if (
    barrier.monitoring === "dates" ||
    barrier.on.trim() !== "x" ||
    !["gbm", "bm"].includes(system.variables[0].model?.name ?? "")
  )
    return undefined;
  const [level, side] = [isLog ? Math.log(barrier.level) : barrier.level, barrier.type.startsWith("up") ? 1 : -1];
  return (end) => {
    const touched = Math.exp((-2 * Math.max(0, side * (level - start)) * Math.max(0, side * (level - end))) / variance);
    return barrier.type.endsWith("out") ? 1 - touched : touched;
  };
}

const european: Finder = (variant) => {
  const { spec, contract, system } = variant;
  const [{ name, x0, model, parameters }] = system.variables;
  const payoff = functionOf(contract.plain, name, spec.horizon);
  const transition = model?.transition;
  if (!payoff || !transition || system.variables.length > 1) return undefined;
  const source = "quadrature over the exact law";
  if (transition.law === "chi-squared") {
    const { decay, scale, degrees } = numbersOf(transition.step(parameters, spec.horizon));
    const centre = (decay * x0) / scale;
    // In u = y^(1/power) the density is smooth at zero, however few the degrees.
    const power = Math.max(2, 4 / degrees);
    const term = (u: number): number =>
      u > 0
        ? payoff(scale * u ** power) *
          Math.exp(noncentralLogDensity(u ** power, degrees, centre)) *
          power *
          u ** (power - 1)
        : 0;
    const ends = [-1, 1].map((side) => Math.max(0, Math.sqrt(centre + degrees) + 12 * side) ** (2 / power));
    return spec.barrier ? undefined : { value: integrate(term, ends[0], ends[1]), source };
  }
  if (!isGaussian(transition)) return undefined;
  const isLog = transition.law === "lognormal";
  const start = isLog ? Math.log(x0) : x0;
  const { decay, shift, variance } = numbersOf(transition.step(parameters, spec.horizon, 0));
  const weight = barrierWeight(variant, start, variance, isLog);
  const rebate = spec.barrier?.rebate ?? 0;
  return (
    weight && {
      value:
        rebate +
        overNormal(
          Object.assign((level: number): number => payoff(level) - rebate, { expression: payoff.expression }),
          decay * start + shift,
          variance,
          isLog,
          weight,
        ),
      source,
    }
  );
};

function soleGbm({ system }: Variant): Variable | undefined {
  return system.variables.length === 1 && system.variables[0].model?.name === "gbm" ? system.variables[0] : undefined;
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
    system.variables.findIndex(({ name, model }) => signature(leg) === name && model?.name === "gbm"),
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

const hestonVanilla: Finder = ({ system, contract, spec }) => {
  const [{ name, x0, model, parameters }] = system.variables;
  const legs = optionLegs(contract.plain);
  const strike = legs.find((leg) => leg.kind === "number")?.value;
  const side = legs.findIndex((leg) => signature(leg) === name);
  if (model !== heston || side < 0 || strike === undefined || parameters.xi < 1e-3) return undefined;
  const forward = x0 * Math.exp(parameters.mu * spec.horizon);
  return {
    value: hestonCall(parameters, spec.horizon, forward, strike) - side * (forward - strike),
    source: "Heston's Fourier integral",
  };
};

function cirBond({ kappa, theta, sigma }: Parameters, start: number, years: number): number {
  const root = Math.sqrt(kappa ** 2 + 2 * sigma ** 2);
  const growth = -Math.expm1(-root * years);
  const divisor = 2 * root + (kappa - root) * growth;
  return Math.exp(
    ((2 * kappa * theta) / sigma ** 2) * (Math.log((2 * root) / divisor) + ((kappa - root) * years) / 2) -
      (2 * growth * start) / divisor,
  );
}

function vasicekBond({ kappa, theta, sigma }: Parameters, start: number, years: number): number {
  const decayed = evaluator(decayedTime(kappa, named("t")), ["t"]);
  const variance = sigma ** 2 * integrate((t) => decayed([t]) ** 2, 0, years, 20);
  return Math.exp(-theta * years - (start - theta) * decayed([years]) + variance / 2);
}

const bond: Finder = ({ system, contract, spec }) => {
  const rate = system.variables.find(({ name }) => signature(contract.plain) === `exp(unary -(integral(${name})))`);
  const bondOf = rate?.model?.name === "cir" ? cirBond : rate?.model?.name === "ou" ? vasicekBond : undefined;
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
  const withoutBarrier =
    pathCallsIn(contract.plain).length > 0 ? [geometricAsian, lookback, bond] : [exchange, hestonVanilla];
  for (const find of system.calibration ? [calibratedVanilla] : [european, ...(spec.barrier ? [] : withoutBarrier)]) {
    const found = find(variant);
    if (found && Number.isFinite(found.value)) return { ...found, value: found.value * discountOf(system, spec) };
  }
  return undefined;
}
