import type { Findings } from "../../base/result.ts";
import { isDiffusion } from "../../models/diffusions/diffusion.ts";
import { isTyped } from "../../models/diffusions/typed.ts";
import { isVolatilityModel } from "../../models/volatility/model.ts";
import { namedValues } from "./fit/search.ts";
import type { Fit } from "./fit/fit.ts";
import { isAutonomous, structureOf } from "./diffusion/structure.ts";

/**
 * The fitted model as a simulation's spec takes it, from the last observation and the last filtered state. There t
 * starts again at 0. Undefined for a model with no dynamics.
 */
export function modelToSimulate(
  { model, values, path, scales, likelihood }: Fit,
  isLogged: boolean = false,
  variable: string = "x",
): Findings["model"] {
  const [base, noise] = isVolatilityModel(model) ? [model.base, model.noise] : [model, {}];
  if (!base.dynamics) return undefined;
  const parameters = { ...namedValues(model, values), ...likelihood.state?.(values) };
  const state = { ...noise, ...(isLogged && { logged: true }), x0: path.values[path.values.length - 1], parameters };
  if (!isDiffusion(base) || (!isTyped(base) && isAutonomous(structureOf(base)))) return { name: base.name, ...state };
  const replacements = { x: variable, t: `(t + ${Number(scales.years.toPrecision(12))})` };
  const shifted = (text: string): string =>
    text.replace(/(?<![\p{L}\p{N}_])[xt](?![\p{L}\p{N}_])/gu, (name) => replacements[name as "x" | "t"]);
  return { drift: shifted(base.drift), diffusion: shifted(base.diffusion), ...state };
}
