// The parametric bootstrap: the fit is repeated on paths of the fitted model, over the series' own steps.
import { gather, type Context, type Task } from "../../../base/context.ts";
import { countOf } from "../../../base/text.ts";
import { refuse } from "../../../base/errors.ts";
import { clamp, quantileOfSorted, sorted } from "../../../numerics/math/statistics.ts";
import type { Path } from "../../../datasets/path.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import {
  estimated,
  warmStartOf,
  refit,
  standardErrors,
  type Fit,
  type WarmStart,
  type Interval,
  type Intervals,
  type Replicate,
} from "../fit/fit.ts";
import { chosenModel } from "../fit/problem.ts";
import { pathRunner } from "./paths.ts";
import { diffusionFitter, isInProduct } from "./fitter.ts";

interface BootstrapInput {
  readonly warmStart: WarmStart;
  readonly path: Path;
  readonly replicates: number;
  readonly seed: number;
}

/** A block keeps its paths whole, so a long series has fewer to a block. */
function pathsPerBlock({ values }: Path): number {
  return clamp(Math.floor(8e6 / values.length), 1, 50);
}

export const bootstrapTask: Task<BootstrapInput, Replicate[]> = {
  name: "estimate-bootstrap",
  prepare({ warmStart, path, replicates, seed }: BootstrapInput): (block: number) => Replicate[] {
    const start = { ...warmStart, model: chosenModel(warmStart.choice) as Diffusion, fitter: diffusionFitter };
    const run = pathRunner(start, start.values);
    const size = pathsPerBlock(path);
    return (block) => {
      const paths = Array.from({ length: Math.min(size, replicates - block * size) }, () => path.values.slice());
      run({ seed, stream: block, start: path.values[0], times: path.times }, (levels, index) => {
        for (let lane = 0; lane < paths.length; lane++) paths[lane][index] = levels[lane];
      });
      return paths.flatMap((values) => {
        const fit = values.every(Number.isFinite) ? refit(start, { ...path, values }) : undefined;
        return fit ? [{ values: fit.values, errors: standardErrors(fit) }] : [];
      });
    };
  },
};

/** The replicates that could be fitted. The bootstrap is refused if they are under half. */
export async function bootstrap(
  fit: Fit<Diffusion>,
  { replicates, seed }: { replicates: number; seed: number },
  context: Context,
): Promise<Replicate[]> {
  const input = { warmStart: warmStartOf(fit), path: fit.path, replicates, seed };
  const count = Math.ceil(replicates / pathsPerBlock(fit.path));
  const stage = { message: "Fitting simulated series", from: 0.1, to: 0.6 };
  const fitted = (await gather(context, { task: bootstrapTask, input, count }, stage)).flat();
  if (2 * fitted.length >= replicates) return fitted;
  const message = `Only ${fitted.length} of ${countOf(replicates, "simulated series", "simulated series")} could be fitted: the fitted model's paths explode or leave its domain. Use profile intervals and the jackknife, or another model.`;
  return refuse("interval", message, "bootstrap-failed");
}

/** Studentised. A level θ has no useful standard error when κ may be near 0, so it gets the percentile interval. */
export function bootstrapIntervals(fit: Fit<Diffusion>, replicates: readonly Replicate[], level: number): Intervals {
  const errors = standardErrors(fit);
  // The (B + 1)p-th smallest of B values has a chance p below it.
  const ends = (sample: number[]): number[] =>
    [(1 - level) / 2, (1 + level) / 2].map((p) =>
      quantileOfSorted(sorted(sample), ((sample.length + 1) * p - 1) / (sample.length - 1)),
    );
  const entries = estimated(fit).map((i): [number, Interval] => {
    if (isInProduct(fit, i)) {
      const [low, high] = ends(replicates.map(({ values }) => values[i]));
      return [i, [low, high]];
    }
    const [low, high] = ends(
      replicates.map((each) => (each.values[i] - fit.values[i]) / (each.errors[i] || errors[i])),
    );
    return [i, [fit.values[i] - high * errors[i], fit.values[i] - low * errors[i]]];
  });
  return new Map(entries);
}
