// The unit of work that threads share: a run of columns, reduced to moments.
import type { Task } from "../../../base/context.ts";
import { formula } from "../../../numerics/formula/build.ts";
import type { Call, Expression } from "../../../numerics/formula/expression.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { finiteMomentsOf, mergeMoments, noMoments, type Moments } from "../../../numerics/math/moments.ts";
import { clamp } from "../../../numerics/math/statistics.ts";
import { pathCallsIn, resolvePaths } from "../contracts/contract.ts";
import { EngineBuilder, type Engine } from "./engine.ts";
import { assetsOf, mergeSightings, sightingOf, type Sighting } from "./forwards.ts";
import { dynamicsKey, planOf, type Plan, type Variant } from "./plan.ts";
import type { SimulateSpec } from "../options/spec.ts";

/** The histogram and quantiles come from this many paths at the start, so memory does not grow with the run. */
export const SAMPLE_SIZE: number = 2 ** 17;
/** The assets are compared with their forwards on this many paths at the start, at this many times. */
const [SIGHTED_PATHS, SIGHTINGS]: readonly number[] = [2 ** 16, 8];
/** Path-steps in a block: enough to hide the cost of a message, and few enough to stop or cancel promptly. */
const BLOCK_WORK: number = 4e6;

export interface BlockInput {
  readonly spec: SimulateSpec;
  readonly paths: number;
}

export interface BlockOutput {
  readonly paths: number;
  /** Of the finite values of each output. */
  readonly moments: readonly Moments[];
  /** The first two outputs, path by path, for the paths that fall within the sample. */
  readonly samples: readonly Float64Array[];
  /** By time, and within a time by asset. */
  readonly sightings: readonly Sighting[];
}

/** Where each quantity stands among an estimate's outputs. The points of a sweep follow them, and then the assets. */
export const OUTPUT: Readonly<Record<"estimate" | "payoff" | "unfinished" | "sweep", number>> = {
  estimate: 0,
  payoff: 1,
  unfinished: 2,
  sweep: 3,
};

/** Depends on the spec alone, never on the machine or the threads. */
export function pathsPerBlock({ main, swept, spans, substeps }: Plan): number {
  const coupledPaths = new Set([main, ...swept].map(({ spec }) => dynamicsKey(spec))).size;
  const work = spans * substeps * main.system.variables.length * coupledPaths + swept.length;
  return BLOCK * clamp(Math.floor(BLOCK_WORK / (BLOCK * work)), 1, 1024);
}

function engineFor(plan: Plan): Engine {
  const { main, swept, substeps } = plan;
  const { extrapolate, horizon, steps } = main.spec;
  const builder = new EngineBuilder({ horizon, steps, substeps }, extrapolate ? 2 : 1);
  return builder.build([
    builder.estimate(main),
    builder.discountedPayoff(main, extrapolate ? 2 : 1),
    cutShort(builder, main),
    ...swept.map((variant) => builder.estimate(variant)),
    ...assetsOf(main).map(({ level }) => builder.level(main, level)),
  ]);
}

/** 1 on a path whose payoff would differ if a level that it has not reached were reached after the horizon. */
function cutShort(builder: EngineBuilder, main: Variant): Expression {
  const { contract, spec } = main;
  const isTime = ({ name }: Call): boolean => name === "firstPassage" || name === "exitTime";
  if (!pathCallsIn(contract.payoff).some(isTime)) return formula`0`;
  const later = resolvePaths(contract.payoff, (own) =>
    isTime(own) ? formula`if(${own} >= ${spec.horizon}, ${2 * spec.horizon}, ${own})` : own,
  );
  return builder.measure(main, formula`abs(${later} - ${contract.payoff}) > 0`);
}

export const pathsTask: Task<BlockInput, BlockOutput> = {
  name: "simulate-paths",
  prepare({ spec, paths }: BlockInput): (block: number) => BlockOutput {
    const plan = planOf(spec);
    const engine = engineFor(plan);
    const size = pathsPerBlock(plan);
    const firstAsset = OUTPUT.sweep + plan.swept.length;
    const [outputs, assets] = [engine.outputs.slice(0, firstAsset), engine.outputs.slice(firstAsset)];
    const every = Math.ceil((plan.spans * plan.substeps) / SIGHTINGS);
    return (block) => {
      const [first, end] = [block * size, Math.min(paths, (block + 1) * size)];
      const sampled = clamp(SAMPLE_SIZE - first, 0, end - first);
      const samples = outputs.slice(0, 2).map(() => new Float64Array(sampled));
      const moments = outputs.map(() => noMoments);
      const sightings: Sighting[] = [];
      for (let path = first; path < end; path += BLOCK) {
        let seen = 0;
        const sight = (years: number): void =>
          assets.forEach(
            (levels) => (sightings[seen] = mergeSightings(sightings.at(seen++), sightingOf(years, levels))),
          );
        if (path < SIGHTED_PATHS && assets.length > 0) engine.trace(spec.seed, path / BLOCK, every, sight);
        else engine.run(spec.seed, path / BLOCK);
        outputs.forEach((output, i) => {
          const values = end - path < BLOCK ? output.subarray(0, end - path) : output;
          moments[i] = mergeMoments(moments[i], finiteMomentsOf(values));
          if (path - first < sampled) samples.at(i)?.set(values, path - first);
        });
      }
      return { paths: end - first, moments, samples, sightings };
    };
  },
};
