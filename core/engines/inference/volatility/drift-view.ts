// A volatility model's fit seen as its diffusion's, so that what is known of a drift serves both.
import type { Diffusion } from "../../../models/parts/model.ts";
import { splitValues } from "../../../models/volatility/model.ts";
import { isDiffusionFit } from "../diffusion/fitter.ts";
import type { Fit } from "../fit/fit.ts";
import type { Values } from "../fit/search.ts";
import { baseIndex, baseProblem } from "./coordinates.ts";
import { isVolatilityFit } from "./fitter.ts";

/**
 * It keeps the whole fit's point and axes, so errors allow for the other parameters. It cannot be searched from, and
 * its diffusion has only the right shape. Undefined for a model with no drift.
 */
export function driftView(fit: Fit): Fit<Diffusion> | undefined {
  if (!isVolatilityFit(fit)) return isDiffusionFit(fit) ? fit : undefined;
  const { model, coordinates } = fit;
  const inBase = (indices: readonly number[]): number[] =>
    indices.filter((i) => i < model.parameters.length - model.added.length).map((i) => baseIndex(model, i));
  const baseValues = (values: Values): number[] => splitValues(model, values).base;
  return {
    ...fit,
    ...baseProblem(fit),
    values: baseValues(fit.values),
    onBound: inBase(fit.onBound),
    coordinates: {
      ...coordinates,
      free: inBase(coordinates.free),
      toValues: (point) => baseValues(coordinates.toValues(point)),
    },
  };
}

/** The view, where σ is still a parameter. The indices of the base's parameters are then those of the fit. */
export function constantVolatilityView(fit: Fit): Fit<Diffusion> | undefined {
  return isVolatilityFit(fit) && fit.model.noise.volatility !== "constant" ? undefined : driftView(fit);
}

/** What was found for the view's parameters, by their indices in the fit. */
export function fromView<Item>(fit: Fit, view: Fit, items: ReadonlyMap<number, Item>): Map<number, Item> {
  const indexOf = (i: number): number =>
    fit.model.parameters.findIndex(({ name }) => name === view.model.parameters[i].name);
  return new Map([...items].map(([i, item]) => [indexOf(i), item]));
}
