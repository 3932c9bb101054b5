// Conditional Monte Carlo: the payoff's mean given most of the path, which has the payoff's own mean and less variance.
import { call, formula, substitute, toExpression } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { named, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { isGaussian, type GaussianTransition } from "../../../models/parts/transition.ts";
import { numbersOf } from "../../../models/diffusions/transitions.ts";
import { ORDERINGS } from "../../../numerics/formula/functions.ts";
import { bridgeSurvival, watch } from "../contracts/bridge.ts";
import { optionLegs } from "../run/closed-forms.ts";
import { continuousCallsIn, pathCallsIn, resolvePaths } from "../contracts/contract.ts";
import type { EngineBuilder } from "../run/engine.ts";
import type { Variant } from "../run/plan.ts";

/** Weights by the survival probability under a continuous barrier, in place of a draw of whether it was touched. */
function overBarrier(variant: Variant, builder: EngineBuilder): Expression | undefined {
  const { spec, contract, steppers } = variant;
  const { barrier } = spec;
  if (barrier?.monitoring !== "continuous" || !contract.watched || steppers.some(({ skew }) => skew)) return undefined;
  if (continuousCallsIn(contract.plain).some(({ name }) => name !== "integral")) return undefined;
  const watched = watch(builder.pathOf(variant), contract.watched);
  const [level, side] = [watched.fromLevel(barrier.level), barrier.type.startsWith("up") ? 1 : -1];
  if (!Number.isFinite(level)) return undefined;
  const missed = builder.foldOverSteps(variant, 1, (chance, segment) =>
    call("*", chance, bridgeSurvival(watched, segment, level, side)),
  );
  const pays = barrier.type.endsWith("out") ? missed : formula`1 - ${missed}`;
  return formula`${pays} * (${builder.measure(variant, contract.plain)} - ${barrier.rebate}) + ${barrier.rebate}`;
}

/** The transition of variable i, if it takes exact normal or lognormal steps. */
export function exactGaussianOf({ system, steppers }: Variant, i: number): GaussianTransition | undefined {
  const transition = steppers[i].scheme === "exact" ? system.variables[i].model?.transition : undefined;
  return transition && isGaussian(transition) && !system.calibration ? transition : undefined;
}

/** L, for a payoff max(L, 0) or L > 0. */
function exerciseGapOf(payoff: Expression): { gap: Expression; isDigital: boolean } | undefined {
  const [a, b] = optionLegs(payoff);
  if (a) return { gap: formula`${a} - ${b}`, isDigital: false };
  if (payoff.kind !== "call" || !ORDERINGS.includes(payoff.name)) return undefined;
  const sign = payoff.name.startsWith(">") ? 1 : -1;
  return { gap: formula`${sign} * (${payoff.args[0]} - ${payoff.args[1]})`, isDigital: true };
}

/**
 * The last normal that drives the last variable alone is integrated out, by Black's formula or Bachelier's. With one
 * step and two assets, that is the spread option's conditioning on the other asset.
 */
function overLastStep(variant: Variant, builder: EngineBuilder): Expression | undefined {
  const { system, contract, spec } = variant;
  const { variables, loadings } = system;
  const i = variables.length - 1;
  const [{ name, parameters }, found] = [variables[i], exerciseGapOf(contract.plain)];
  const k = loadings[i].findLastIndex(
    (loading, factor) => Math.abs(loading) > 1e-6 && loadings.every((row, j) => j === i || row[factor] === 0),
  );
  const transition = exactGaussianOf(variant, i);
  if (!found || !transition || k < 0 || spec.barrier) return undefined;
  if (pathCallsIn(found.gap).some((pathCall) => namesIn(pathCall).has(name))) return undefined;
  const gap = resolvePaths(found.gap, () => named("path function"));
  const slope = derivative(gap, name);
  if (slope.kind !== "number" || slope.value === 0) return undefined;
  const { segments, current } = builder.pathOf(variant);
  const dt = toExpression(segments[0].dt);
  if (dt.kind !== "number") return undefined;
  const loading = loadings[i][k] * Math.sqrt(numbersOf(transition.step(parameters, dt, 0)).variance);
  const centre = formula`${current.stored[i]} - ${loading} * ${builder.foldOverSteps(variant, 0, (_, { factors }) => factors[k])}`;
  const [spread, side] = [Math.abs(loading), Math.sign(slope.value)];
  const strike = formula`${builder.measure(variant, substitute(found.gap, new Map([[name, 0]])))} / ${-slope.value}`;
  const isLog = transition.law === "lognormal";
  const d = formula`${side / spread} * (${centre} - ${isLog ? formula`log(max(${strike}, 1e-300))` : strike})`;
  if (found.isDigital) return formula`normcdf(${d})`;
  if (!isLog) return formula`${Math.abs(slope.value) * spread} * (${d} * normcdf(${d}) + normpdf(${d}))`;
  return formula`${slope.value} * (exp(${centre} + ${spread ** 2 / 2}) * normcdf(${d} + ${side * spread}) - ${strike} * normcdf(${d}))`;
}

/** Not discounted. A string is the reason why there is none. */
export function conditionedPayoff(variant: Variant, builder: EngineBuilder): Expression | string {
  return (
    overBarrier(variant, builder) ??
    overLastStep(variant, builder) ??
    "it needs a continuous barrier, or a call, put, spread or digital on the final value of a variable with exact normal or lognormal steps"
  );
}
