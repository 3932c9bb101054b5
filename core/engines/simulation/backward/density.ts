// Bouchard 5.1.2: a density as a plain mean over paths, with no bandwidth and so no bias.
import type { Row } from "../../../base/result.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { momentsOf, standardError } from "../../../numerics/math/moments.ts";
import { normalCdf } from "../../../numerics/math/normal.ts";
import { linspace, sorted } from "../../../numerics/math/statistics.ts";
import type { Variant } from "../run/plan.ts";
import type { Snapshot } from "./walker.ts";

const SCORES: readonly number[] = linspace(-3, 3, 41);

/**
 * Of the first variable, which must rise with its own Brownian motion W at the rate σ(x). W has the density
 * E[1(W ≥ w)·e^(−η(W − w))·(W/t + η)], which is mirrored below zero, where it varies less that way.
 */
export function malliavinDensity(
  { system: { variables, loadings }, steppers }: Variant,
  { state, motions }: Snapshot,
  time: number,
): Row[] {
  const [{ name, diffusion }, eta] = [variables[0], 1 / Math.sqrt(time)];
  const sigma = evaluator(diffusion, [name]);
  const levels = steppers[0].stores === "logarithm" ? state[0].map(Math.exp) : state[0];
  const motionsOn = (path: number): number[] => motions.map((motion) => motion[path]);
  const own = sorted(levels.map((_, path) => dot(loadings[0], motionsOn(path))));
  const ascending = sorted(levels);
  return SCORES.flatMap((score) => {
    const rank = Math.floor(normalCdf(score) * own.length);
    const [at, level, side] = [own[rank], ascending[rank], score < 0 ? -1 : 1];
    // The path that marks the level is left out, since it was chosen for being there.
    const terms = momentsOf(
      own.map((w) => (side * (w - at) > 0 ? Math.exp(-eta * side * (w - at)) * ((side * w) / time + eta) : 0)),
    );
    const slope = Math.abs(sigma([level]));
    return slope > 0 ? [{ level, density: terms.mean / slope, stdError: standardError(terms) / slope }] : [];
  });
}
