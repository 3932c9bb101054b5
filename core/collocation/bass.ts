// Bass's martingale between two expiries (Conze and Henry-Labordère 2021): S/F = E[f(X_end) | X_t] for a Brownian X.
// X's law at the start is the fixed point at which both ends have the market's law.
import { normalCdf, normalQuantile } from "../math/normal.ts";
import { clamp, interpolate, linspace } from "../math/statistics.ts";
import { sampled, smoothed, type GridFunction } from "./grid-function.ts";
import type { SplineMap } from "./spline-map.ts";
import type { SplineSurface } from "./spline-surface.ts";

const REACH: number = 6.5;
const MOST_ITERATIONS: number = 500;
/** The fixed point is reached when no probability moves by more than this. */
const TOLERANCE: number = 4e-6;

function levelAt(map: SplineMap, score: number): number {
  return Math.exp(map.logLevel(clamp(score, -REACH, REACH)));
}

/** Over a short period X is ∫dS/(σS) with Dupire's σ, which is a good first guess at its distribution function. */
function firstGuess(surface: SplineSurface, start: number, end: number): GridFunction {
  const [map, law] = [surface.mapAt((start + end) / 2), surface.lawOver(start, end)];
  const scores = linspace(-5.5, 5.5, 221);
  const shrink = Math.sqrt((2 * start) / (start + end));
  let position = 0;
  const positions = scores.map(
    (z) =>
      (position += (shrink * (scores[1] - scores[0]) * map.slopeAt(z)) / Math.sqrt(law.localVariance(map.logLevel(z)))),
  );
  const margin = 0.1 * position + REACH * Math.sqrt(end - start);
  const scoreAt = (x: number): number =>
    interpolate([-margin / 3, ...positions, position + margin / 3], [-9, ...scores, 9], x);
  return sampled(-margin, position + margin, (x) => normalCdf(scoreAt(x)));
}

/** The map f at the period's end, over the forward. `converged` says whether the fixed point was reached. */
export function bassMap(surface: SplineSurface, start: number, end: number): { map: GridFunction; converged: boolean } {
  const last = surface.mapAt(end);
  if (start === 0) {
    const reach = (REACH + 1) * Math.sqrt(end);
    return { map: sampled(-reach, reach, (x) => levelAt(last, x / Math.sqrt(end))), converged: true };
  }
  const first = surface.mapAt(start);
  let distribution = firstGuess(surface, start, end);
  for (let iteration = 0; ; iteration++) {
    const atEnd = smoothed(distribution, end - start).values;
    const map = {
      ...distribution,
      values: atEnd.map((probability) => levelAt(last, normalQuantile(Math.min(probability, 1)))),
    };
    const values = smoothed(map, end - start).values.map((level) => normalCdf(first.scoreOf(Math.log(level))));
    const previous = distribution.values;
    const converged = values.every((probability, i) => Math.abs(probability - previous[i]) < TOLERANCE);
    if (converged || iteration === MOST_ITERATIONS) return { map, converged };
    distribution = { ...distribution, values };
  }
}
