// The estimates against time: the same estimator on ever more of the series, as in the thesis's figures 8 to 13.
import { gather, type Context, type Task } from "../../base/context.ts";
import type { Estimate } from "../../base/result.ts";
import { DriftlabError } from "../../base/errors.ts";
import { clamp, linspace } from "../../numerics/math/statistics.ts";
import { estimateSkew } from "./estimators.ts";
import type { Sides } from "../../models/skew/process.ts";
import { crossings, firstSteps, type SkewSeries } from "./series.ts";
import type { SkewSpec } from "./definition.ts";

export interface RunningEstimate {
  /** The steps that it has seen. */
  readonly count: number;
  readonly alpha: Estimate;
  readonly threshold: Estimate;
}

interface RunningInput {
  readonly series: SkewSeries;
  readonly spec: SkewSpec;
  readonly sides: Sides;
  readonly counts: readonly number[];
}

/** A start of the series that is too short to fit gives no estimate. */
export const runningTask: Task<RunningInput, RunningEstimate[]> = {
  name: "skew-running",
  prepare({ series, spec, sides, counts }: RunningInput): (block: number) => RunningEstimate[] {
    return (block) => {
      const part = firstSteps(series, counts[block]);
      if (spec.threshold !== undefined && crossings(part.values, spec.threshold) === 0) return [];
      try {
        const { alpha, threshold } = estimateSkew(part, spec, sides);
        return [{ count: counts[block], alpha, threshold }];
      } catch (error) {
        if (error instanceof DriftlabError) return [];
        throw error;
      }
    };
  },
};

/** Up to the whole series, which the caller has. A long series has fewer points. */
export async function runningEstimates(
  series: SkewSeries,
  spec: SkewSpec,
  sides: Sides,
  context: Context,
): Promise<RunningEstimate[]> {
  const total = series.steps.length;
  const points = clamp(Math.floor(Math.min(total / 50, 4e6 / total)), 2, 24);
  const counts = linspace(0, total, Math.max(points, total > 400 ? 8 : 2) + 1)
    .slice(1, -1)
    .map(Math.round);
  const work = { task: runningTask, input: { series, spec, sides, counts }, count: counts.length };
  return (await gather(context, work, { message: "Estimating against time", from: 0.85 })).flat();
}
