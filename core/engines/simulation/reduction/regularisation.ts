// Bouchard 3.2: for a normal Y and a primitive G of the payoff g, E[g(Y)] = E[G(Y)·(Y − mean)/variance].
import { call, formula } from "../../../numerics/formula/build.ts";
import type { Expression } from "../../../numerics/formula/expression.ts";
import { LOOKUP, lookupTable } from "../../../numerics/formula/table.ts";
import { integrate } from "../../../numerics/math/quadrature.ts";
import { numbersOf } from "../../../models/diffusions/transitions.ts";
import { functionOf } from "../run/closed-forms.ts";
import type { EngineBuilder } from "../run/engine.ts";
import type { Variant } from "../run/plan.ts";
import { exactGaussianOf } from "./conditioning.ts";

/** The primitive is tabulated this many standard deviations each way, in this many cells. */
const [REACH, CELLS]: readonly number[] = [10, 8192];

/** Not discounted. A string is the reason why there is none. It helps a narrow digital, and harms a smooth payoff. */
export function regularisedPayoff(variant: Variant, builder: EngineBuilder): Expression | string {
  const { system, spec, contract } = variant;
  const [{ name, x0, parameters }] = system.variables;
  const [payoff, transition] = [functionOf(contract.payoff, name, spec.horizon), exactGaussianOf(variant, 0)];
  if (!payoff || !transition || system.variables.length > 1 || spec.extrapolate)
    return "it needs a payoff of the final value of one variable with exact normal or lognormal steps";
  const isLog = transition.law === "lognormal";
  const { decay, shift, variance } = numbersOf(transition.step(parameters, spec.horizon, 0));
  const [centre, spread] = [decay * (isLog ? Math.log(x0) : x0) + shift, Math.sqrt(variance)];
  const width = (2 * REACH) / CELLS;
  const valueAt = (z: number): number => payoff(isLog ? Math.exp(centre + spread * z) : centre + spread * z);
  const primitive = lookupTable(() => {
    let total = 0;
    const sums = new Float64Array(CELLS + 1).map((_, i) =>
      i === 0 ? 0 : (total += integrate(valueAt, (i - 1) * width - REACH, i * width - REACH, 1)),
    );
    return sums.map((value) => value - sums[CELLS / 2]);
  });
  const z = formula`(${builder.pathOf(variant).current.stored[0]} - ${centre}) / ${spread}`;
  return formula`${z} * ${call(LOOKUP, formula`(${z} + ${REACH}) / ${width}`, primitive)}`;
}
