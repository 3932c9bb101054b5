import { parametersOf, type Fit } from "./fit/fit.ts";
import { isAutonomous, structureOf } from "./diffusion/structure.ts";

/** The fitted model as a simulation's spec takes it, from the last observation. There t starts again at 0. */
export function modelToSimulate({ model, values, path, scales }: Fit, variable: string = "x"): Record<string, unknown> {
  const state = { x0: path.values[path.values.length - 1], parameters: parametersOf(model, values) };
  if (model.name !== "typed" && isAutonomous(structureOf(model))) return { name: model.name, ...state };
  const replacements = { x: variable, t: `(t + ${Number(scales.years.toPrecision(12))})` };
  const shifted = (text: string): string =>
    text.replace(/(?<![\p{L}\p{N}_])[xt](?![\p{L}\p{N}_])/gu, (name) => replacements[name as "x" | "t"]);
  return { drift: shifted(model.drift), diffusion: shifted(model.diffusion), ...state };
}
