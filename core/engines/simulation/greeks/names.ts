// The Greeks that a spec asks for, and the parameter that each moves.
import { refuse } from "../../../base/errors.ts";
import { namesIn } from "../../../numerics/formula/expression.ts";
import { parseFormula } from "../../../numerics/formula/parse.ts";
import { didYouMean, listOf, quoted } from "../../../base/text.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { sweepable, valueOf } from "../options/sweep.ts";
import { modelOf } from "../options/noise.ts";

export interface Greek {
  readonly name: string;
  readonly meaning: string;
  readonly parameter: string;
  readonly order: 1 | 2;
  /** Multiplies the derivative. */
  readonly factor: number;
}

export function greekNamed(name: string, spec: SimulateSpec): Greek {
  const known = sweepable(spec).filter((each) => valueOf(spec, each) !== undefined);
  const dynamics = modelOf(spec.model)?.dynamics;
  const variance = dynamics?.kind === "process" && dynamics.latent?.find((each) => each.varianceFrom)?.varianceFrom;
  const own: Record<string, Omit<Greek, "name">> = {
    delta: { meaning: "Delta, per unit of the start", parameter: "x0", order: 1, factor: 1 },
    gamma: { meaning: "Gamma, the slope of delta", parameter: "x0", order: 2, factor: 1 },
    vega: variance
      ? {
          meaning: `Vega, per unit of √${variance}`,
          parameter: variance,
          order: 1,
          factor: 2 * Math.sqrt(valueOf(spec, variance) ?? NaN),
        }
      : { meaning: "Vega, per unit of sigma", parameter: "sigma", order: 1, factor: 1 },
  };
  const parameter = name.replace(/^d\//, "");
  const greek = Object.hasOwn(own, name)
    ? { name, ...own[name] }
    : { name: `d/${parameter}`, meaning: `Slope in ${parameter}`, parameter, order: 1 as const, factor: 1 };
  if (known.includes(greek.parameter)) return greek;
  // The slope in a parameter that the payoff does not use would be refused in its turn.
  const isIdle = (each: string): boolean =>
    Object.hasOwn(spec.parameters, each) && !spec.barrier && !namesIn(parseFormula(spec.payoff)).has(each);
  const offered = [
    ...Object.keys(own).filter((each) => known.includes(own[each].parameter)),
    ...known.filter((each) => !isIdle(each)).map((each) => `d/${each}`),
  ];
  const advice =
    offered.length > 0
      ? `${didYouMean(name, offered)} Choose ${listOf(offered, "or")}.`
      : ' For a slope in a strike, name it in "parameters".';
  refuse(
    "greeks",
    `There is no Greek ${quoted(name)} here, since the spec has no single number ${quoted(greek.parameter)}.${advice}`,
  );
}
