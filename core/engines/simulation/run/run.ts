// Merges blocks in their order until the paths run out or the error is small enough.
import type { Context } from "../../../base/context.ts";
import { normalEstimate } from "../../../numerics/math/interval.ts";
import { mergeMoments, momentsOf, noMoments, standardError, type Moments } from "../../../numerics/math/moments.ts";
import { formatNumber } from "../../../base/text.ts";
import { SAMPLE_SIZE, pathsPerBlock, pathsTask, type BlockInput } from "./blocks.ts";
import { mergeSightings, type Sighting } from "./forwards.ts";
import type { Plan } from "./plan.ts";

/** A run does not stop on an error that was estimated from fewer paths than this. */
const FEWEST_BEFORE_STOPPING: number = 10_000;
/** Each point of the running estimate has at least this many times the paths of the one before. */
const CHART_GROWTH: number = 1.08;

export interface Tally {
  readonly paths: number;
  readonly moments: readonly Moments[];
  /** The discounted payoffs of the first paths, where finite. */
  readonly payoffs: Float64Array;
  readonly convergence: readonly ConvergencePoint[];
  readonly sightings: readonly Sighting[];
}

/** The estimate and its interval after so many paths. */
export type ConvergencePoint = Readonly<Record<"paths" | "value" | "low" | "high", number>>;

function runningPoint(moments: Moments, level: number): { value: number; low: number; high: number } {
  const { value, low, high } = normalEstimate(moments.mean, standardError(moments), level, "");
  return { value, low: low ?? value, high: high ?? value };
}

/** The running estimate within the sample, and then at the ends of blocks. */
function convergenceOf(sample: Float64Array, atBlocks: readonly Moments[], level: number): ConvergencePoint[] {
  const history: Moments[] = [];
  for (let count = 100, moments = noMoments; count < sample.length; count = Math.ceil(count * CHART_GROWTH)) {
    moments = mergeMoments(moments, momentsOf(sample.subarray(moments.count, count)));
    history.push(moments);
  }
  return [...history, ...atBlocks.filter(({ count }) => count >= sample.length)].map((moments) => ({
    paths: moments.count,
    ...runningPoint(moments, level),
  }));
}

export async function runPaths(plan: Plan, input: BlockInput, context: Context): Promise<Tally> {
  const { level, targetError: target } = input.spec;
  const samples = [0, 1].map(() => new Float64Array(Math.min(SAMPLE_SIZE, input.paths)));
  const atBlocks: Moments[] = [];
  let moments: readonly Moments[] = [];
  let paths = 0;
  const sightings: Sighting[] = [];
  for await (const block of context.map(pathsTask, input, Math.ceil(input.paths / pathsPerBlock(plan)))) {
    block.samples.forEach((values, i) => values.length > 0 && samples[i].set(values, paths));
    moments = block.moments.map((own, i) => mergeMoments(moments.at(i) ?? noMoments, own));
    paths += block.paths;
    block.sightings.forEach((own, i) => (sightings[i] = mergeSightings(sightings.at(i), own)));
    const [main] = moments;
    if (main.count >= CHART_GROWTH * (atBlocks.at(-1)?.count ?? 0)) atBlocks.push(main);
    const error = standardError(main);
    const fraction = Math.min(1, Math.max(paths / input.paths, target && error > 0 ? (target / error) ** 2 : 0));
    const running = main.count > 1 ? { count: paths, ...runningPoint(main, level) } : undefined;
    context.progress({ fraction, message: `Simulating: ${formatNumber(paths)} paths`, running });
    // An error of zero may only mean that no path has paid yet.
    const enough = paths >= (error > 0 ? FEWEST_BEFORE_STOPPING : 100 * FEWEST_BEFORE_STOPPING);
    if (main.count === 0 || (target !== undefined && enough && error <= target)) break;
  }
  if (atBlocks.at(-1) !== moments[0]) atBlocks.push(moments[0]);
  const [estimates, payoffs] = samples.map((values) => values.subarray(0, paths).filter(Number.isFinite));
  return { paths, moments, payoffs, sightings, convergence: convergenceOf(estimates, atBlocks, level) };
}
