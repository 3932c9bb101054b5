// The quantiles of a diffusion's steps under any method: the end at which a step's residual is Φ⁻¹ of the probability.
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { named } from "../../../numerics/formula/expression.ts";
import { normalQuantile } from "../../../numerics/math/normal.ts";
import { clamp, range } from "../../../numerics/math/statistics.ts";
import type { Path } from "../../../datasets/path.ts";
import { domains } from "../../../models/diffusions/domains.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import type { Method } from "../fit/options.ts";
import type { Values } from "../fit/search.ts";
import { likelihoodOf } from "./likelihood.ts";
import { structureOf } from "./structure.ts";

const MOST_ROUNDS: number = 80;
/** In standard deviations. */
const TOLERANCE: number = 1e-8;
/** A search that has moved this far in the logarithm or the logit has reached the end of the domain. */
const FARTHEST: number = 30;

interface Law {
  readonly model: Diffusion;
  readonly method: Method;
  readonly values: Values;
}

/** The residuals of some steps, had they ended elsewhere. They are every other step of a path that zigzags. */
function residualsAt({ model, method, values }: Law, path: Path, steps: number[], ends: number[]): Float64Array {
  const twice = (column: Float64Array): Float64Array =>
    Float64Array.from({ length: 2 * steps.length }, (_, j) => column[steps[j >> 1]]);
  const zigzag = {
    values: twice(path.values).map((start, j) => (j % 2 === 0 ? start : ends[j >> 1])),
    steps: twice(path.steps).subarray(0, -1),
    times: twice(path.times),
    step: path.step,
  };
  return likelihoodOf(model, method, zigzag)
    .residuals(values)
    .filter((_, j) => j % 2 === 0);
}

/** One step's search, in the domain stretched over the whole line. */
interface Search {
  readonly step: number;
  readonly origin: number;
  /** How far the next probe may go while the root has no bracket. */
  stride: number;
  below: number;
  above: number;
  probe: number;
  last?: { readonly probe: number; readonly excess: number };
}

/** A secant step, or else a bisection or a longer stride. Where the residual is undefined, the probe has left the law's support. */
function advance(search: Search, found: number): void {
  const { probe, origin, last } = search;
  const excess = Number.isNaN(found) ? Math.sign(probe - origin) * Infinity : found;
  search[excess < 0 ? "below" : "above"] = probe;
  const { below, above } = search;
  const secant = last ? probe - (excess * (probe - last.probe)) / (excess - last.excess) : NaN;
  const isInside = secant > below && secant < above;
  search.last = { probe, excess };
  if (Number.isFinite(above - below)) search.probe = isInside ? secant : (below + above) / 2;
  else {
    const next = isInside ? secant : probe - Math.sign(excess) * search.stride;
    search.probe = clamp(next, probe - search.stride, probe + search.stride);
    search.stride *= 4;
  }
}

/** The level that each step from `first` on was to end below with this probability. NaN where a step has no law. */
export function diffusionQuantiles(law: Law, path: Path, probability: number, first: number): Float64Array {
  const { domain } = law.model;
  const [stretch, level, slope] = (["stretch", "level", "slope"] as const).map((part) =>
    evaluator(domains[domain][part](named("x")), ["x"]),
  );
  const [target, { diffusion }] = [normalQuantile(probability), structureOf(law.model)];
  const quantiles = new Float64Array(path.steps.length - first).fill(NaN);
  let open = range(first, path.steps.length).map((step): Search => {
    const x = path.values[step];
    const spread = Math.abs(diffusion.at(law.values, x, path.times[step])) * Math.sqrt(path.steps[step]);
    const origin = stretch([x]);
    return { step, origin, probe: origin, stride: spread / slope([x]), below: -Infinity, above: Infinity };
  });
  open = open.filter(({ origin, stride }) => Number.isFinite(origin + stride) && stride > 0);
  for (let round = 0; round < MOST_ROUNDS && open.length > 0; round++) {
    const [steps, ends] = [open.map(({ step }) => step), open.map(({ probe }) => level([probe]))];
    const residuals = residualsAt(law, path, steps, ends);
    open = open.filter((search, k) => {
      const [excess, { origin, probe }] = [residuals[k] - target, search];
      if (round === 0 && Number.isNaN(excess)) return false;
      quantiles[search.step - first] = ends[k];
      advance(search, excess);
      if (domain !== "real") search.probe = clamp(search.probe, origin - FARTHEST, origin + FARTHEST);
      return !(Math.abs(excess) < TOLERANCE) && search.probe !== probe;
    });
  }
  return quantiles;
}
