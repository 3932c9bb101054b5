// Takes out the bias c/T of a drift estimate (Bardou 2005, 3.2.2; Phillips and Yu 2005).
import { clamp, mean } from "../../../numerics/math/statistics.ts";
import { partOf } from "../../../datasets/path.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { boundsOf, type Values } from "../fit/search.ts";
import { estimated, refit, type Fit, type Replicate } from "../fit/fit.ts";
import type { EstimateSpec } from "../fit/options.ts";
import { driftOnly, structureOf } from "./structure.ts";

export type Correction = NonNullable<EstimateSpec["correction"]>;

const FEWEST_IN_A_HALF: number = 10;

/** The parameters of the drift, but for levels: they have next to no bias, and half a series may barely define them. */
function correctable(fit: Fit<Diffusion>): number[] {
  const structure = structureOf(fit.model);
  const isLevel = (i: number): boolean =>
    structure.names[i] === "theta" || structure.pairs.some(({ level }) => level === i);
  return estimated(fit).filter((i) => driftOnly(structure).includes(i) && !isLevel(i));
}

export function defaultCorrection(fit: Fit<Diffusion>): Correction {
  const reverts = fit.model.speed !== undefined || driftOnly(structureOf(fit.model)).length > 1;
  return reverts && correctable(fit).length > 0 && fit.path.steps.length >= 2 * FEWEST_IN_A_HALF ? "jackknife" : "none";
}

/** Twice the estimate less the mean of some fits with twice its bias. Undefined if one of those fails. */
export function correctedValues(
  fit: Fit<Diffusion>,
  correction: Correction,
  replicates: readonly Replicate[],
): Map<number, number> | undefined {
  if (correction === "none") return new Map();
  const last = fit.path.steps.length;
  const middle = Math.floor(last / 2);
  const halves = [
    [0, middle],
    [middle, last],
  ].slice(0, correction === "romberg" ? 1 : 2);
  const others: readonly ({ values: Values } | undefined)[] =
    correction === "bootstrap" ? replicates : halves.map(([first, end]) => refit(fit, partOf(fit.path, first, end)));
  if (others.includes(undefined)) return undefined;
  const correctedAt = (i: number): number => 2 * fit.values[i] - mean(others.map((other) => other?.values[i] ?? NaN));
  return new Map(correctable(fit).map((i) => [i, clamp(correctedAt(i), ...boundsOf(fit, i))]));
}
