// The same fit on a window that slides along the series.
import { gather, type Context, type Task } from "../../base/context.ts";
import { DriftlabError } from "../../base/errors.ts";
import { clamp, linspace } from "../../numerics/math/statistics.ts";
import { formatNumber } from "../../base/text.ts";
import { warmStartOf, refit, standardErrors, type Fit, type WarmStart } from "./fit/fit.ts";
import { partOf, type Path } from "../../datasets/path.ts";
import type { Replicate } from "./diffusion/bootstrap.ts";

const SHORTEST_DEFAULT: number = 50;
const MOST_WINDOWS: number = 60;

interface RollingInput {
  readonly warmStart: WarmStart;
  readonly path: Path;
  readonly size: number;
  /** The last observation of each window. */
  readonly ends: readonly number[];
}

export interface Window {
  readonly end: number;
  /** Absent where the window has no proper maximum. */
  readonly fit?: Replicate;
}

export const rollingTask: Task<RollingInput, Window> = {
  name: "estimate-rolling",
  prepare({ warmStart, path, size, ends }: RollingInput): (block: number) => Window {
    return (block) => {
      const fit = refit(warmStart, partOf(path, ends[block] - size + 1, ends[block]), "warm");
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
  throw new DriftlabError("bad-option", message, { field: "window" });
}

/** Each window starts a quarter of its length after the one before, up to a limit on their number. */
export function rollingFits(fit: Fit, size: number, context: Context): Promise<Window[]> {
  const count = fit.path.values.length;
  const ends = [
    ...new Set(
      linspace(size - 1, count - 1, clamp(Math.round((4 * (count - size)) / size) + 1, 2, MOST_WINDOWS)).map(
        Math.round,
      ),
    ),
  ];
  const input = { warmStart: warmStartOf(fit), path: fit.path, size, ends };
  return gather(
    context,
    { task: rollingTask, input, count: ends.length },
    { message: "Fitting rolling windows", from: 0.6, to: 0.75 },
  );
}
