// The step that a model which is no diffusion writes for itself.
import { formatNumber } from "../../../base/text.ts";
import { substitute, toExpression } from "../../../numerics/formula/build.ts";
import { literalValue } from "../../../numerics/formula/expression.ts";
import type { OwnStep } from "../../../models/parts/dynamics.ts";
import { refuseModel } from "../../../models/parts/model.ts";
import { drawsOf, type System } from "../system/system.ts";
import type { Stepper } from "./stepper.ts";

export function ownStepper({ variables, loadings }: System, i: number, step: OwnStep): Stepper {
  const [{ name, scope, diffusion }, { isExact, period, draws = 0 }] = [variables[i], step];
  const first = loadings[i].length - drawsOf(variables.slice(i));
  const next: Stepper["next"] = ({ values, normals, factors, dt }) => {
    if (period !== undefined && !(Math.abs(literalValue(toExpression(dt)) / period - 1) < 1e-3)) {
      const message = `${name} moves only in steps of ${formatNumber(period)} years. Put the dates a whole number of them apart, and leave out the substeps, extrapolation and any variable whose step has a bias.`;
      refuseModel("steps", message);
    }
    const state = [...scope].map(([own, value]) => [own, substitute(toExpression(value), values)] as const);
    const noise = [normals[i], ...factors.slice(first, first + draws)];
    return step.next({ ...Object.fromEntries(state), t: values.get("t") ?? 0 }, dt, noise);
  };
  const [scheme, isExactAlone] = [isExact ? "exact" : "euler", period === undefined] as const;
  return { scheme, title: "The model's own steps", stores: "level", volatility: diffusion, isExactAlone, next };
}
