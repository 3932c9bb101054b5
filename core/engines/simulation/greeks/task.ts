// The unit of work that threads share for a Greek: a run of columns, reduced to moments.
import type { Context, Task } from "../../../base/context.ts";
import { formula } from "../../../numerics/formula/build.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { finiteMomentsOf, mergeMoments, noMoments, type Moments } from "../../../numerics/math/moments.ts";
import { extent } from "../../../numerics/math/statistics.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";
import { formatNumber } from "../../../base/text.ts";
import { normalsPerPath } from "../reduction/estimator.ts";
import { emptyColumns } from "../reduction/mixture.ts";
import { pathsPerBlock } from "../run/blocks.ts";
import { EngineBuilder, type Engine } from "../run/engine.ts";
import { distinctTimes } from "../system/named-times.ts";
import type { Plan } from "../run/plan.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { greekOf, type GreekEstimator } from "./estimator.ts";
import { planOver } from "./stencil.ts";

export interface GreekInput {
  readonly spec: SimulateSpec;
  readonly paths: number;
  readonly estimator: GreekEstimator;
  /** What to compare it with on the same paths: another estimator, or itself with each step halved. */
  readonly rival?: GreekEstimator | "halved";
}

const COLUMNS = ["greek", "bumpBias", "value", "magnitude", "rival", "excess"] as const;

/** With the least and greatest value, which show whether a few paths carry the variance. */
export interface RangedMoments extends Moments {
  readonly least: number;
  readonly greatest: number;
}

/** The `GreekFormulas`, and with a rival, its Greek and the estimator's excess over it. */
export type GreekMoments = Readonly<Record<(typeof COLUMNS)[number], RangedMoments>>;

/** Simulates a column of paths, and returns each of `COLUMNS`. */
type Simulator = (column: number) => readonly Float64Array[];

/** Keeps the supplied normals apart from the engines' own draws. */
const SUPPLIED_STREAMS: number = 2 ** 40;
const noSample: RangedMoments = { ...noMoments, least: Infinity, greatest: -Infinity };

function samplesFrom(sampleAt: (column: (typeof COLUMNS)[number], i: number) => RangedMoments): GreekMoments {
  return Object.fromEntries(COLUMNS.map((column, i) => [column, sampleAt(column, i)])) as GreekMoments;
}

export const noSamples: GreekMoments = samplesFrom(() => noSample);

export function mergeSamples(a: GreekMoments, b: GreekMoments): GreekMoments {
  return samplesFrom((column) => ({
    ...mergeMoments(a[column], b[column]),
    least: Math.min(a[column].least, b[column].least),
    greatest: Math.max(a[column].greatest, b[column].greatest),
  }));
}

/** Of the finite values. */
function rangedMomentsOf(values: Float64Array): RangedMoments {
  const [least, greatest] = extent(values);
  if (least === -Infinity || greatest === Infinity) return rangedMomentsOf(values.filter(Number.isFinite));
  return { ...finiteMomentsOf(values), least, greatest };
}

/** A parameter may be a time, and then each stencil names times of its own. */
function onOneGrid(plans: readonly Plan[]): Plan[] {
  const times = plans.flatMap(({ main }) => main.namedTimes);
  const namedTimes = distinctTimes(times, plans[0].main.spec.horizon);
  return plans.map((plan) => ({
    ...plan,
    main: { ...plan.main, namedTimes },
    swept: plan.swept.map((variant) => ({ ...variant, namedTimes })),
  }));
}

function engineFor(
  plan: Plan,
  estimator: GreekEstimator,
  rival?: GreekEstimator,
  hasSuppliedNormals: boolean = false,
): Engine {
  const { spec } = plan.main;
  const grid = { ...spec, substeps: plan.substeps };
  const builder = new EngineBuilder(grid, spec.extrapolate ? 2 : 1, { hasSuppliedNormals });
  const plans = onOneGrid([plan, ...(rival ? [planOver(spec, rival.stencil)] : [])]);
  const { greek, bumpBias, value, magnitude } = greekOf(builder, plans[0], estimator);
  const other = rival && greekOf(builder, plans[1], rival).greek;
  return builder.build([greek, bumpBias, value, magnitude, ...(other ? [other, formula`${greek} - ${other}`] : [])]);
}

/** Two engines on one Brownian path: each normal of the coarse one is the scaled sum of two of the fine one's. */
function withHalvedSteps(plan: Plan, estimator: GreekEstimator): Simulator {
  const { spec, system } = plan.main;
  const halved = planOver({ ...spec, substeps: 2 * plan.substeps }, estimator.stencil);
  const [coarse, fine] = [plan, halved].map((own) => engineFor(own, estimator, undefined, true));
  const [sums, normals] = [plan, halved].map((own) => emptyColumns(normalsPerPath(own)));
  const factors = system.loadings[0].length;
  return (column) => {
    const stream = new RandomStream(spec.seed, SUPPLIED_STREAMS + column);
    sums.forEach((sum, d) => {
      const at = 2 * d - (d % factors);
      const [first, second] = [normals[at], normals[at + factors]];
      for (let i = 0; i < BLOCK; i++)
        sum[i] = Math.SQRT1_2 * ((first[i] = stream.normal()) + (second[i] = stream.normal()));
    });
    coarse.run(spec.seed, column, undefined, sums);
    fine.run(spec.seed, column, undefined, normals);
    const [[own], [rival]] = [coarse.outputs, fine.outputs];
    return [...coarse.outputs, rival, own.map((value, i) => value - rival[i])];
  };
}

function simulatorFor(plan: Plan, { spec, estimator, rival }: GreekInput): Simulator {
  if (rival === "halved") return withHalvedSteps(plan, estimator);
  const engine = engineFor(plan, estimator, rival);
  return (column) => {
    engine.run(spec.seed, column);
    return engine.outputs;
  };
}

export const greekTask: Task<GreekInput, GreekMoments> = {
  name: "simulate-greek",
  prepare(input: GreekInput): (block: number) => GreekMoments {
    const plan = planOver(input.spec, input.estimator.stencil);
    const [simulate, size] = [simulatorFor(plan, input), blockSizeOf(plan)];
    return (block) => {
      const end = Math.min(input.paths, (block + 1) * size);
      let samples = noSamples;
      for (let path = block * size; path < end; path += BLOCK) {
        const columns = simulate(path / BLOCK).map((values) => rangedMomentsOf(values.subarray(0, end - path)));
        const own = samplesFrom((_, i) => columns.at(i) ?? noSample);
        samples = mergeSamples(samples, own);
      }
      return samples;
    };
  },
};

/** Small enough that a run which is going wrong is stopped early. */
function blockSizeOf(plan: Plan): number {
  return Math.min(pathsPerBlock(plan), 64 * BLOCK);
}

/** Merges the blocks in their order, until the paths run out or `isFutile` says so. `paths` counts those that ran. */
export async function runGreek(
  input: GreekInput,
  context: Context,
  isFutile: (samples: GreekMoments, paths: number) => boolean = (): boolean => false,
): Promise<GreekMoments & { readonly paths: number }> {
  const size = blockSizeOf(planOver(input.spec, input.estimator.stencil));
  let [samples, paths] = [noSamples, 0];
  for await (const block of context.map(greekTask, input, Math.ceil(input.paths / size))) {
    [samples, paths] = [mergeSamples(samples, block), Math.min(input.paths, paths + size)];
    const message = `${input.rival ? "Checking" : "Finding"} a Greek: ${formatNumber(paths)} paths`;
    context.progress({ fraction: paths / input.paths, message });
    if (isFutile(samples, paths)) break;
  }
  return { ...samples, paths };
}
