// The fits of a backtest, each on all the steps before those that it forecasts.
import { gather, type Context, type Task } from "../../base/context.ts";
import { refuse } from "../../base/errors.ts";
import { countOf, formatNumber } from "../../base/text.ts";
import { partOf, type Path } from "../../datasets/path.ts";
import { refit, warmStartOf, type Fit, type WarmStart } from "../../engines/inference/fit/fit.ts";
import { chosenModel } from "../../engines/inference/fit/problem.ts";
import type { Values } from "../../engines/inference/fit/search.ts";
import { fitterOf } from "../../engines/inference/fit-model.ts";
import { withinDomain } from "./bridge.ts";
import { MOST_REFITS } from "./definition.ts";

/** The steps from `from` up to `to`, and the values that forecast them. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly values: Values;
  /** False where the refit failed, so that the values are those of the stretch before. */
  readonly isFitted: boolean;
}

interface RefitInput {
  readonly warmStart: WarmStart;
  readonly path: Path;
  /** The number of steps that each refit sees. */
  readonly ends: readonly number[];
}

/** Each starts from the first fit, so its answer does not depend on which thread made the others. */
export const refitTask: Task<RefitInput, Values | undefined> = {
  name: "backtest-refit",
  prepare({ warmStart, path, ends }: RefitInput): (block: number) => Values | undefined {
    const model = chosenModel(warmStart.choice, warmStart.noise);
    const start = { ...warmStart, model, fitter: fitterOf(model) };
    return (block) => refit(start, withinDomain(partOf(path, 0, ends[block]), model.domain).path)?.values;
  },
};

/** The number of steps before each refit. */
export function refitEnds(seen: number, steps: number, every: number = steps): number[] {
  const count = Math.ceil((steps - seen) / every) - 1;
  if (count <= MOST_REFITS) return Array.from({ length: count }, (_, k) => seen + (k + 1) * every);
  const least = Math.ceil((steps - seen) / (MOST_REFITS + 1));
  const message = `A refit every ${countOf(every, "step")} makes ${formatNumber(count)} refits, and the limit is ${formatNumber(MOST_REFITS)}. Refit every ${formatNumber(least)} steps or more, or hold out less.`;
  return refuse("refit", message);
}

export async function stretchesOf(first: Fit, path: Path, ends: number[], context: Context): Promise<Stretch[]> {
  const work = { task: refitTask, input: { warmStart: warmStartOf(first), path, ends }, count: ends.length };
  const refits = ends.length > 0 ? await gather(context, work, { message: "Refitting" }) : [];
  const bounds = [first.path.steps.length, ...ends, path.steps.length];
  let { values } = first;
  return [values, ...refits].map((own, k) => {
    values = own ?? values;
    return { from: bounds[k], to: bounds[k + 1], values, isFitted: own !== undefined };
  });
}
