// The same fit on a window that slides along the series.
import { gather, type Context, type Task } from "../../base/context.ts";
import { formatNumber } from "../../base/text.ts";
import { refuse } from "../../base/errors.ts";
import { clamp, spreadIndices } from "../../numerics/math/statistics.ts";
import { partOf, type Path } from "../../datasets/path.ts";
import { warmStartOf, refit, standardErrors, type Fit, type WarmStart, type Replicate } from "./fit/fit.ts";
import { chosenModel } from "./fit/problem.ts";
import { fitterOf } from "./fit-model.ts";

const SHORTEST_DEFAULT: number = 50;
const MOST_WINDOWS: number = 60;

interface RollingInput {
  readonly warmStart: WarmStart;
  readonly path: Path;
  readonly size: number;
  /** The last observation of each window. */
  readonly ends: readonly number[];
}

export interface RollingFit {
  readonly end: number;
  /** Absent where the window has no proper maximum. */
  readonly fit?: Replicate;
}

export const rollingTask: Task<RollingInput, RollingFit> = {
  name: "estimate-rolling",
  prepare({ warmStart, path, size, ends }: RollingInput): (block: number) => RollingFit {
    const model = chosenModel(warmStart.choice, warmStart.noise);
    const start = { ...warmStart, model, fitter: fitterOf(model) };
    return (block) => {
      const fit = refit(start, partOf(path, ends[block] - size + 1, ends[block]), "warm");
      return { end: ends[block], fit: fit && { values: fit.values, errors: standardErrors(fit) } };
    };
  },
};

/** Undefined where the series is too short for the default. */
export function windowSize(count: number, asked?: number): number | undefined {
  if (asked === undefined)
    return count < 3 * SHORTEST_DEFAULT ? undefined : Math.max(SHORTEST_DEFAULT, Math.round(count / 8));
  if (asked < count) return asked;
  const message = `The window is ${formatNumber(asked)} observations, but the series has only ${formatNumber(count)}. Shorten it.`;
  return refuse("window", message);
}

/** Each window starts a quarter of its length after the one before, up to a limit on their number. */
export function rollingFits(fit: Fit, size: number, context: Context): Promise<RollingFit[]> {
  const count = fit.path.values.length;
  const ends = spreadIndices(size - 1, count - 1, clamp(Math.round((4 * (count - size)) / size) + 1, 2, MOST_WINDOWS));
  const input = { warmStart: warmStartOf(fit), path: fit.path, size, ends };
  const stage = { message: "Fitting rolling windows", from: 0.6, to: 0.75 };
  return gather(context, { task: rollingTask, input, count: ends.length }, stage);
}
