// A typed equation that is one of the catalogue's is stepped, controlled and checked as that one is.
import { fold, isLiteral, literalValue, type Expression } from "../../numerics/formula/expression.ts";
import { call } from "../../numerics/formula/build.ts";
import { affineIn, factorOut } from "../../numerics/formula/shape.ts";
import { diffusions, modelNamed } from "../catalogue.ts";
import type { Parameters } from "../parts/parameters.ts";
import { isSkew } from "../skew/skew.ts";
import { TYPED, type System, type Variable } from "../../engines/simulation/system/system.ts";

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

function formOf({ name, x0, drift, diffusion, model }: Variable): [name: string, parameters: Parameters] | undefined {
  const { power, rest } = factorOut(diffusion, name);
  const line = affineIn(power > 0 ? withoutTruncation(drift, name) : drift, name);
  const [push, slope, sigma] = [line?.intercept, line?.slope, rest].map(literalValue);
  if (!(Number.isFinite(push + slope) && sigma > 0)) return undefined;
  const reverting = { kappa: -slope, theta: push / -slope + 0, sigma };
  if (power === 0) {
    if ((model?.domain ?? "real") !== "real") return undefined;
    return slope === 0 ? ["bm", { mu: push, sigma }] : ["ou", reverting];
  }
  if (push === 0 && x0 > 0)
    return power === 1 ? ["gbm", { mu: slope, sigma }] : ["cev", { mu: slope, sigma, gamma: power }];
  return power === 0.5 && push > 0 && slope !== 0 && x0 >= 0 ? ["cir", reverting] : undefined;
}

export function withNamedForms(system: System): System {
  const variables = system.variables.map((variable) => {
    const { model } = variable;
    const isKnown = isSkew(model) || (model?.transition !== undefined && model.transition.law !== "absorbed");
    const form = isKnown ? undefined : formOf(variable);
    return form
      ? {
          ...variable,
          model: { ...modelNamed(form[0], diffusions), title: model?.title ?? TYPED },
          parameters: form[1],
        }
      : variable;
  });
  return { ...system, variables };
}
