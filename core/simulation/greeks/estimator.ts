// One Greek, path by path: a central difference over the three points of a sweep, which share their random numbers.
import { formula, total } from "../../formula/build.ts";
import type { Expression } from "../../formula/expression.ts";
import type { EngineBuilder } from "../engine.ts";
import type { Plan, Variant } from "../plan.ts";
import { discountOf } from "../system.ts";
import { smoothed } from "./smoothness.ts";
import type { GreekMethod } from "./spec.ts";
import { densityRatio } from "./weights.ts";

export interface GreekJob {
  readonly order: 1 | 2;
  readonly method: GreekMethod;
  /** Over which Malliavin's localisation spreads the payoff's steps and kinks. */
  readonly width: number;
}

export function greekOf(builder: EngineBuilder, plan: Plan, { order, method, width }: GreekJob): Expression {
  const { main, swept } = plan;
  const step = (swept[2].value - swept[0].value) / 2;
  const factors = order === 1 ? [-0.5 / step, 0, 0.5 / step] : [1, -2, 1].map((factor) => factor / step ** 2);
  const valueAt = (variant: Variant): Expression => {
    if (method !== "malliavin" && method !== "likelihood-ratio") return builder.estimate(variant);
    // Localisation: the payoff's smooth likeness is differentiated along the path, and only the rest carries the weight.
    const likeness = method === "malliavin" ? smoothed(main.contract.payoff, width) : formula`0`;
    const rest = builder.measure(main, formula`${main.contract.payoff} - ${likeness}`);
    const ratio = densityRatio(builder, plan, variant, method === "malliavin" ? "evenly" : "at once");
    return formula`${discountOf(variant.system, variant.spec)} * (${builder.measure(variant, likeness)} + ${rest} * ${ratio})`;
  };
  return total(swept.map((variant, i) => (factors[i] === 0 ? 0 : formula`${factors[i]} * ${valueAt(variant)}`)));
}
