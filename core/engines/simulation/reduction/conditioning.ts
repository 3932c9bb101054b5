// The payoff's mean given most of the path, which has the payoff's own mean and less variance.
import { formula, substitute, toExpression } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { named, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { isGaussian } from "../../../models/parts/transition.ts";
import { numbersOf } from "../../../models/diffusions/transitions.ts";
import { watch } from "../contracts/bridge.ts";
import { optionLegs } from "../run/closed-forms.ts";
import { contractOf, pathCallsIn, resolvePaths } from "../contracts/contract.ts";
import type { EngineBuilder } from "../run/engine.ts";
import type { Variant } from "../run/plan.ts";

/** The bridge's chance of missing a continuous barrier at every step, in place of a draw of whether it did. */
function overBarrier(variant: Variant, builder: EngineBuilder): Expression | undefined {
  const { spec, system, contract, steppers } = variant;
  const { barrier } = spec;
  const usesBridge = pathCallsIn(contract.plain).some(({ name }) =>
    ["maximum", "minimum", "firstPassage", "exitTime"].includes(name),
  );
  if (barrier?.monitoring !== "continuous" || usesBridge || steppers.some(({ skew }) => skew)) return undefined;
  const watched = watch(
    builder.pathOf(variant),
    contractOf({ ...spec, payoff: barrier.on, barrier: undefined }, system).plain,
  );
  const [level, side] = [watched.fromLevel(barrier.level), barrier.type.startsWith("up") ? 1 : -1];
  if (!Number.isFinite(level)) return undefined;
  const missed = builder.foldOverSteps(variant, 1, (chance, { from, to, dt }) => {
    const [before, after] = [from, to].map((point) => formula`max(${side} * (${level} - ${watched.at(point)}), 0)`);
    return formula`${chance} * (1 - exp(max(-2 / ${dt} * ${before} * ${after} / max(${watched.variance(from)}, 1e-300), -600)))`;
  });
  const pays = barrier.type.endsWith("out") ? missed : formula`1 - ${missed}`;
  return formula`${pays} * (${builder.measure(variant, contract.plain)} - ${barrier.rebate}) + ${barrier.rebate}`;
}

/** L, for a payoff max(L, 0) or L > 0. */
function moneyness(payoff: Expression): { gap: Expression; isDigital: boolean } | undefined {
  const [a, b] = optionLegs(payoff);
  if (a) return { gap: formula`${a} - ${b}`, isDigital: false };
  const sign = payoff.kind === "call" ? { ">": 1, ">=": 1, "<": -1, "<=": -1 }[payoff.name] : undefined;
  return sign && payoff.kind === "call"
    ? { gap: formula`${sign} * (${payoff.args[0]} - ${payoff.args[1]})`, isDigital: true }
    : undefined;
}

/**
 * The last normal that drives the last variable alone is integrated out, by Black's formula or Bachelier's. With one
 * step and two assets, that is the spread option's conditioning on the other asset.
 */
function overLastStep(variant: Variant, builder: EngineBuilder): Expression | undefined {
  const {
    system: { variables, loadings, calibration },
    contract,
    steppers,
    spec,
  } = variant;
  const i = variables.length - 1;
  const [{ name, model, parameters }, found] = [variables[i], moneyness(contract.plain)];
  const k = loadings[i].findLastIndex(
    (loading, factor) => Math.abs(loading) > 1e-6 && loadings.every((row, j) => j === i || row[factor] === 0),
  );
  const transition = model?.transition;
  if (
    !found ||
    !transition ||
    !isGaussian(transition) ||
    steppers[i].scheme !== "exact" ||
    k < 0 ||
    spec.barrier ||
    calibration
  )
    return undefined;
  const slope = derivative(
    resolvePaths(found.gap, () => named("path function")),
    name,
  );
  if (
    slope.kind !== "number" ||
    slope.value === 0 ||
    pathCallsIn(found.gap).some((pathCall) => namesIn(pathCall).has(name))
  )
    return undefined;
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
