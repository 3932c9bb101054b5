// From the model that a spec names, types or leaves to the data, to its fit.
import { within, type Context } from "../../base/context.ts";
import { refuse } from "../../base/errors.ts";
import { formatNumber } from "../../base/text.ts";
import type { Observations } from "../../datasets/observations.ts";
import type { Path } from "../../datasets/path.ts";
import { moveSizes } from "../../datasets/tick.ts";
import type { Model } from "../../models/parts/model.ts";
import { isVolatilityModel, plainNoise } from "../../models/volatility/model.ts";
import { fitOfEntry } from "./candidates.ts";
import type { Fit } from "./fit/fit.ts";
import { AUTO, type ModelSpec } from "./fit/options.ts";
import { chosenModel, constraintsOf, requireDomain } from "./fit/problem.ts";
import { fitModel } from "./fit-model.ts";
import { selectModel, type Selection } from "./selection.ts";

const FEWEST_OBSERVATIONS: number = 10;
const LEAST_MOVING: number = 0.1;

export interface SpecFit {
  readonly fit: Fit;
  /** How the model was chosen, if the spec left that to the data. */
  readonly selection?: Selection;
}

/** Undefined where the data are to choose. The constraints are checked too, before any data are read. */
export function modelIn(spec: ModelSpec): Model | undefined {
  const { model: choice, volatility = plainNoise.volatility, shocks = plainNoise.shocks } = spec;
  if (typeof choice !== "string" || choice.toLowerCase() !== AUTO) {
    const model = chosenModel(choice, { volatility, shocks });
    constraintsOf(spec, model);
    return model;
  }
  for (const option of ["fixed", "bounds", "start"] as const)
    if (Object.keys(spec[option]).length > 0)
      refuse(option, "The parameters are not known until a model is chosen. Name the model, or leave this out.");
  if (spec.method)
    refuse("method", "An automatic choice uses each model's own likelihood. Name the model, or leave this out.");
  return undefined;
}

export function fewestObservations(spec: ModelSpec): number {
  return Math.max(FEWEST_OBSERVATIONS, 2 * (modelIn(spec)?.parameters.length ?? 0));
}

/** A volatility or a tail fitted to a series that hardly moves would describe only its zero moves. */
function requireMoves({ values, steps }: Path): void {
  const moves = moveSizes(values).filter((size) => size > 0).length;
  if (moves >= LEAST_MOVING * steps.length) return;
  const message = `Only ${formatNumber(moves)} of ${formatNumber(steps.length)} steps move, which is too few to fit a volatility or its shocks. Resample to longer steps, or choose another range or column.`;
  refuse("data.column", message, "constant-series");
}

/** `path` starts where the observations do, and nothing after its end is seen. Progress runs from 0 to `to`. */
export async function fitSpec(
  spec: ModelSpec,
  path: Path,
  { times, timeKind }: Pick<Observations, "times" | "timeKind">,
  context: Context,
  to: number,
): Promise<SpecFit> {
  const model = modelIn(spec);
  if (!model || isVolatilityModel(model)) requireMoves(path);
  if (!model) {
    const selection = await selectModel(path, spec, within(context, 0, to));
    return { fit: fitOfEntry(selection.chosen, path), selection };
  }
  requireDomain(model, { values: path.values, times, timeKind });
  context.progress({ fraction: to / 5, message: "Maximising the likelihood" });
  return { fit: fitModel(model, path, spec.method, constraintsOf(spec, model)) };
}
