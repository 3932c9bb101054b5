// The step that a model which is no diffusion writes for itself.
import { formatNumber } from "../../../base/text.ts";
import { formula, substitute, toExpression } from "../../../numerics/formula/build.ts";
import { literalValue, named } from "../../../numerics/formula/expression.ts";
import type { OwnStep } from "../../../models/parts/dynamics.ts";
import { refuseModel } from "../../../models/parts/model.ts";
import { drawsOf, type System } from "../system/system.ts";
import type { Stepper } from "./stepper.ts";

/** A step that stretches may be from this share of its period to just under twice that. So it cannot be halved. */
export const LEAST_STRETCH: number = 0.75;

function suits({ period, stretches }: OwnStep, dt: number): boolean {
  if (period === undefined) return true;
  return stretches
    ? dt >= (LEAST_STRETCH - 1e-9) * period && dt < 2 * LEAST_STRETCH * period
    : Math.abs(dt / period - 1) < 1e-3;
}

export function ownStepper({ variables, loadings }: System, i: number, step: OwnStep): Stepper {
  const [{ name, scope, diffusion }, { isExact, period, inLogs }] = [variables[i], step];
  const source = variables.findLastIndex(({ model }, j) => j <= i && !model?.step?.sharesNormals);
  const [first, draws] = [loadings[i].length - drawsOf(variables.slice(source)), drawsOf([variables[source]])];
  const next: Stepper["next"] = ({ values, normals, factors, dt }) => {
    if (!suits(step, literalValue(toExpression(dt)))) {
      const message = `${name} moves only in steps of ${formatNumber(period)} years. Put the dates a whole number of them apart, and leave out the substeps, extrapolation and any variable whose step has a bias.`;
      refuseModel("steps", message);
    }
    const state = [...scope].map(([own, value]) => [own, substitute(toExpression(value), values)] as const);
    const noise = [normals[source], ...factors.slice(first, first + draws)];
    const level = step.next({ ...Object.fromEntries(state), t: values.get("t") ?? 0 }, dt, noise);
    return inLogs ? formula`log(${level})` : level;
  };
  return {
    scheme: isExact ? "exact" : "euler",
    title: "The model's own steps",
    stores: inLogs ? "logarithm" : "level",
    volatility: inLogs ? formula`${diffusion} / ${named(name)}` : diffusion,
    isExactAlone: period === undefined,
    next,
  };
}
