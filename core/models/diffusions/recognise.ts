// A typed equation that is one of the catalogue's is stepped, controlled and checked as that one is.
import { fold, isLiteral, literalValue, type Expression } from "../../numerics/formula/expression.ts";
import { call } from "../../numerics/formula/build.ts";
import { affineIn, factorOut } from "../../numerics/formula/shape.ts";
import type { Parameters } from "../parts/parameters.ts";
import type { Diffusion } from "../parts/model.ts";
import { cir, ou } from "./reverting.ts";
import { bm, cev, gbm } from "./walks.ts";

/** max(x, 0) as x, for a process that is never negative. */
function withoutTruncation(expression: Expression, name: string): Expression {
  return fold<Expression>(expression, (node, args) => {
    if (node.kind !== "call") return node;
    const [base, bound] = args;
    return node.name === "max" && base.kind === "name" && base.name === name && isLiteral(bound, 0)
      ? base
      : call(node.name, ...args);
  });
}

/** The model that the equation of the variable `name` is, if any. */
export function recognised(
  { name, x0, drift, diffusion }: { name: string; x0: number; drift: Expression; diffusion: Expression },
  domain: Diffusion["domain"] = "real",
): [model: Diffusion, parameters: Parameters] | undefined {
  const { power, rest } = factorOut(diffusion, name);
  const line = affineIn(power > 0 ? withoutTruncation(drift, name) : drift, name);
  const [push, slope, sigma] = [line?.intercept, line?.slope, rest].map(literalValue);
  if (!(Number.isFinite(push + slope) && sigma > 0)) return undefined;
  const reverting = { kappa: -slope, theta: push / -slope + 0, sigma };
  if (power === 0) {
    if (domain !== "real") return undefined;
    return slope === 0 ? [bm, { mu: push, sigma }] : [ou, reverting];
  }
  if (push === 0 && x0 > 0)
    return power === 1 ? [gbm, { mu: slope, sigma }] : [cev, { mu: slope, sigma, gamma: power }];
  return power === 0.5 && push > 0 && slope !== 0 && x0 >= 0 ? [cir, reverting] : undefined;
}
