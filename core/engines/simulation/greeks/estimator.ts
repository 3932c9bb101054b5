// One Greek, path by path: a difference over the points of a stencil, on common random numbers.
import { formula, total } from "../../../numerics/formula/build.ts";
import type { Expression } from "../../../numerics/formula/expression.ts";
import type { EngineBuilder } from "../run/engine.ts";
import type { Plan, Variant } from "../run/plan.ts";
import { discountOf } from "../system/system.ts";
import { isWeighted } from "./method.ts";
import { smoothedPayoff } from "../smoothing/smoothness.ts";
import type { GreekMethod } from "../options/greeks.ts";
import { weightsOf, type Stencil } from "./stencil.ts";
import { survivalWeightedPayoff } from "../smoothing/barriers.ts";
import { likelihoodRatio } from "../smoothing/likelihood-ratio.ts";

export interface GreekEstimator {
  readonly method: GreekMethod;
  readonly stencil: Stencil;
  /** Over which Malliavin's localisation spreads the payoff's steps and kinks. */
  readonly width: number;
}

export interface GreekFormulas {
  /** With the bump's bias taken out, if the stencil is doubled. */
  readonly greek: Expression;
  /** A third of the change when the bump is doubled, since the bias grows as its square. */
  readonly bumpBias: Expression;
  /** The discounted payoff at one point of the stencil. */
  readonly value: Expression;
  /** The sum of the terms' sizes, to which the rounding error is in proportion. */
  readonly magnitude: Expression;
}

function valueBy({ method, width }: GreekEstimator, builder: EngineBuilder, plan: Plan, variant: Variant): Expression {
  const [{ main }, discount] = [plan, discountOf(variant.system, variant.spec)];
  if (!isWeighted(method))
    return variant.spec.extrapolate
      ? builder.estimate(variant)
      : formula`${discount} * ${survivalWeightedPayoff(builder, variant)}`;
  // Localisation: a smoothed payoff is differentiated along the path, and only the rest carries the weight.
  const smooth = method === "malliavin" ? smoothedPayoff(main, width) : formula`0`;
  const rest = builder.measure(main, formula`${main.contract.payoff} - ${smooth}`);
  const ratio = likelihoodRatio(builder, plan, variant, method === "malliavin" ? "evenly" : "at once");
  return formula`${discount} * (${builder.measure(variant, smooth)} + ${rest} * ${ratio})`;
}

/** `plan` is over the estimator's stencil. */
export function greekOf(builder: EngineBuilder, plan: Plan, estimator: GreekEstimator): GreekFormulas {
  const { stencil } = estimator;
  const [single, double] = [1, stencil.isDoubled ? 2 : 1].map((multiple) => weightsOf(plan, stencil, multiple));
  const terms = plan.swept.flatMap((variant, i) => {
    if (single[i] === 0 && double[i] === 0) return [];
    const bias = (double[i] - single[i]) / 3;
    return [{ weight: single[i] - bias, bias, value: valueBy(estimator, builder, plan, variant) }];
  });
  // The weights sum to zero. Taking one value from all of them makes equal values cancel exactly.
  const [{ value: base }, ...others] = terms;
  const combined = (kind: "weight" | "bias"): Expression =>
    total(others.map((term) => formula`${term[kind]} * (${term.value} - ${base})`));
  return {
    greek: combined("weight"),
    bumpBias: combined("bias"),
    value: isWeighted(estimator.method) ? builder.discountedPayoff(plan.main) : base,
    magnitude: total(terms.map(({ weight, value }) => formula`${Math.abs(weight)} * abs(${value})`)),
  };
}
