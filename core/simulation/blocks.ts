// The unit of work that threads share: a run of columns, reduced to moments.
import type { Task } from "../analyses/context.ts";
import { formula } from "../formula/build.ts";
import { BLOCK } from "../kernel/kernel.ts";
import { mergeMoments, momentsOf, noMoments, type Moments } from "../math/moments.ts";
import { clamp } from "../math/statistics.ts";
import { pathCallsIn } from "./contract.ts";
import { EngineBuilder, type Engine } from "./engine.ts";
import { dynamicsKey, planOf, type Plan } from "./plan.ts";
import type { SimulateSpec } from "./spec.ts";

/** The histogram and quantiles come from this many paths at the start, so memory does not grow with the run. */
export const SAMPLE_SIZE: number = 2 ** 17;
/** Path-steps in a block: enough to hide the cost of a message, and few enough to stop or cancel promptly. */
const BLOCK_WORK: number = 4e6;

export interface BlockInput {
  readonly spec: SimulateSpec;
  readonly paths: number;
  /** "estimate" has the outputs of `OUTPUT`. "bias" has one, the bias of the estimate. */
  readonly purpose: "estimate" | "bias";
}

export interface BlockOutput {
  readonly paths: number;
  /** Of the finite values of each output. */
  readonly moments: readonly Moments[];
  /** The first two outputs, path by path, for the paths that fall within the sample. */
  readonly samples: readonly Float64Array[];
}

/** Where each quantity stands among an estimate's outputs. The points of a sweep follow them. */
export const OUTPUT: Readonly<Record<"estimate" | "payoff" | "unfinished" | "sweep", number>> = {
  estimate: 0,
  payoff: 1,
  unfinished: 2,
  sweep: 3,
};

/** Depends on the spec alone, never on the machine or the threads. */
export function pathsPerBlock({ main, swept, spans, substeps }: Plan): number {
  const legs = new Set([main, ...swept].map(({ spec }) => dynamicsKey(spec))).size;
  const work = spans * substeps * main.system.variables.length * legs + swept.length;
  return BLOCK * clamp(Math.floor(BLOCK_WORK / (BLOCK * work)), 1, 1024);
}

function engineFor(plan: Plan, purpose: BlockInput["purpose"]): Engine {
  const { main, swept, substeps } = plan;
  const { extrapolate, horizon, steps } = main.spec;
  const builder = new EngineBuilder({ horizon, steps, substeps }, (extrapolate ? 2 : 1) * (purpose === "bias" ? 2 : 1));
  if (purpose === "bias") {
    // Halving the step removes half of a first-order bias, and three quarters of a second-order one.
    return builder.build([
      formula`${extrapolate ? 4 / 3 : 2} * (${builder.estimate(main)} - ${builder.estimate(main, 2)})`,
    ]);
  }
  const stoppingTime = pathCallsIn(main.contract.payoff).find(
    ({ name }) => name === "firstPassage" || name === "exitTime",
  );
  const unfinished = stoppingTime ? builder.measure(main, formula`${stoppingTime} >= ${horizon}`) : formula`0`;
  return builder.build([
    builder.estimate(main),
    builder.discountedPayoff(main, extrapolate ? 2 : 1),
    unfinished,
    ...swept.map((variant) => builder.estimate(variant)),
  ]);
}

function finiteMoments(values: Float64Array): Moments {
  const moments = momentsOf(values);
  return Number.isFinite(moments.mean) ? moments : momentsOf(values.filter(Number.isFinite));
}

export const pathsTask: Task<BlockInput, BlockOutput> = {
  name: "simulate-paths",
  prepare({ spec, paths, purpose }: BlockInput): (block: number) => BlockOutput {
    const plan = planOf(spec);
    const engine = engineFor(plan, purpose);
    const size = pathsPerBlock(plan);
    return (block) => {
      const [first, end] = [block * size, Math.min(paths, (block + 1) * size)];
      const sampled = purpose === "estimate" ? clamp(SAMPLE_SIZE - first, 0, end - first) : 0;
      const samples = engine.outputs.slice(0, 2).map(() => new Float64Array(sampled));
      const moments = engine.outputs.map(() => noMoments);
      for (let path = first; path < end; path += BLOCK) {
        engine.run(spec.seed, path / BLOCK);
        engine.outputs.forEach((output, i) => {
          const values = end - path < BLOCK ? output.subarray(0, end - path) : output;
          moments[i] = mergeMoments(moments[i], finiteMoments(values));
          if (path - first < sampled) samples.at(i)?.set(values, path - first);
        });
      }
      return { paths: end - first, moments, samples };
    };
  },
};
