// One payoff at several step sizes on the same Brownian paths. The gaps between the rungs show the discretisation bias.
import type { Context, Task } from "../../../base/context.ts";
import { formula } from "../../../numerics/formula/build.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { finiteMomentsOf, mergeMoments, noMoments, type Moments } from "../../../numerics/math/moments.ts";
import { clamp, sum } from "../../../numerics/math/statistics.ts";
import { EngineBuilder } from "../run/engine.ts";
import { planOf, refined, type Plan } from "../run/plan.ts";
import { NormalSampler, type NormalLayout } from "../reduction/sampler.ts";
import type { SimulateSpec } from "../options/spec.ts";

export interface Rung {
  /** Into how many parts it cuts each of the spec's substeps. */
  readonly parts: number;
  readonly stretch?: number;
}

export interface Ladder {
  readonly spec: SimulateSpec;
  /** From the coarsest to the finest. */
  readonly rungs: readonly Rung[];
  /** Ladders with different numbers have independent paths. */
  readonly stream: number;
  /** Shifts the normals of the finest rung towards a rare payoff. */
  readonly layout?: NormalLayout;
}

export interface LadderMoments {
  readonly paths: number;
  /** Of the payoff on the finest rung. */
  readonly finest: Moments;
  /** Of each rung's payoff less the next one's. */
  readonly gaps: readonly Moments[];
  /** Of the coarsest rung's payoff less the finest one's. */
  readonly whole: Moments;
}

/** Columns are numbered from here, with this many for each stream. */
const [FIRST_COLUMN, STREAM_COLUMNS]: readonly number[] = [2 ** 46, 2 ** 36];
/** Path-steps in a block, which is how often the caller may stop. */
const BLOCK_WORK: number = 1e6;

function finestParts({ spec, rungs }: Ladder): number {
  return rungs[rungs.length - 1].parts * (spec.extrapolate ? 2 : 1);
}

/** The steps of one variable that a path of the plan takes. */
export function workOf({ main: { spec, system }, spans, substeps }: Plan): number {
  return spans * substeps * system.variables.length * (spec.extrapolate ? 3 : 1);
}

/** Of one path on every rung. */
export function ladderWork({ spec, rungs }: Ladder): number {
  return workOf(planOf(spec)) * sum(rungs.map(({ parts }) => parts));
}

function columnsPerBlock(ladder: Ladder): number {
  return clamp(Math.floor(BLOCK_WORK / (BLOCK * ladderWork(ladder))), 1, 16);
}

export const ladderTask: Task<Ladder, Moments[]> = {
  name: "simulate-ladder",
  prepare(ladder: Ladder): (block: number) => Moments[] {
    const { spec, rungs, stream, layout } = ladder;
    const [{ main, spans, substeps }, columns, finest] = [planOf(spec), columnsPerBlock(ladder), finestParts(ladder)];
    const builder = new EngineBuilder({ ...spec, substeps }, finest, { hasSuppliedNormals: layout !== undefined });
    const values = rungs.map(({ parts, stretch }) => builder.estimate(refined(main, 1, stretch), parts));
    const last = values[values.length - 1];
    const engine = builder.build([
      last,
      formula`${values[0]} - ${last}`,
      ...values.slice(1).map((finer, i) => formula`${values[i]} - ${finer}`),
    ]);
    const sampler =
      layout && new NormalSampler({ steps: spans * substeps * finest, factors: main.system.loadings[0].length });
    return (block) => {
      let moments = engine.outputs.map(() => noMoments);
      for (let index = block * columns; index < (block + 1) * columns; index++) {
        const column = FIRST_COLUMN + stream * STREAM_COLUMNS + index;
        if (layout) sampler?.fill(layout, spec.seed, column);
        engine.run(spec.seed, column, undefined, sampler?.normals);
        const terms = sampler
          ? engine.outputs.map((own) => own.map((x, lane) => x * sampler.weights[lane]))
          : engine.outputs;
        moments = terms.map((own, i) => mergeMoments(moments[i], finiteMomentsOf(own)));
      }
      return moments;
    };
  },
};

/** Runs about `most` paths, or fewer once there are enough. */
export async function runLadder(
  ladder: Ladder,
  { most, isEnough, message }: { most: number; isEnough?: (soFar: LadderMoments) => boolean; message: string },
  context: Context,
): Promise<LadderMoments> {
  const size = BLOCK * columnsPerBlock(ladder);
  const noGaps = ladder.rungs.slice(1).map(() => noMoments);
  let soFar: LadderMoments = { paths: 0, finest: noMoments, whole: noMoments, gaps: noGaps };
  for await (const [finest, whole, ...gaps] of context.map(ladderTask, ladder, Math.ceil(most / size))) {
    soFar = {
      paths: soFar.paths + size,
      finest: mergeMoments(soFar.finest, finest),
      whole: mergeMoments(soFar.whole, whole),
      gaps: soFar.gaps.map((own, i) => mergeMoments(own, gaps[i])),
    };
    context.progress({ fraction: Math.min(1, soFar.paths / most), message });
    if (isEnough?.(soFar)) break;
  }
  return soFar;
}
