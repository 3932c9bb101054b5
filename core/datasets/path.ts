import { commonStep } from "./clock.ts";

export interface Path {
  readonly values: Float64Array;
  /** Years from each value to the next. */
  readonly steps: Float64Array;
  /** The model's t at each value: years since the first observation of the whole series. */
  readonly times: Float64Array;
  /** The step, where all are equal. */
  readonly step?: number;
  /** Where the end is held out, the number of steps before it. A filter may start up from those alone. */
  readonly fitted?: number;
}

export function pathOf(values: Float64Array, steps: Float64Array): Path {
  const times = new Float64Array(values.length);
  for (let i = 0; i < steps.length; i++) times[i + 1] = times[i] + steps[i];
  return { values, steps, times, step: commonStep(steps) };
}

/** The observations from `first` to `last`, both included. */
export function partOf({ values, steps, times, step }: Path, first: number, last: number): Path {
  return {
    values: values.subarray(first, last + 1),
    steps: steps.subarray(first, last),
    times: times.subarray(first, last + 1),
    step,
  };
}

/** Without one observation. The steps on its two sides become one. */
export function withoutRow(path: Path, row: number): Path {
  const last = path.steps.length;
  if (row === 0 || row === last) return row === 0 ? partOf(path, 1, last) : partOf(path, 0, last - 1);
  const [values, steps, times] = [path.values, path.steps, path.times].map((all) => all.filter((_, i) => i !== row));
  steps[row - 1] += path.steps[row];
  return { values, steps, times };
}

export function yearsOf({ times }: Path): number {
  return times[times.length - 1] - times[0];
}

/** The sizes that a series has. Starts are made from them, so a fit does not depend on units. */
export interface Scales {
  readonly level: number;
  readonly spread: number;
  /** Per √year, from the quadratic variation. */
  readonly volatility: number;
  readonly years: number;
  readonly least: number;
  readonly greatest: number;
}

export function scalesOf(path: Path): Scales {
  const { values } = path;
  const origin = values[0];
  let total = 0;
  let squares = 0;
  let variation = 0;
  let least = origin;
  let greatest = origin;
  for (let i = 1; i < values.length; i++) {
    const offset = values[i] - origin;
    const move = values[i] - values[i - 1];
    total += offset;
    squares += offset * offset;
    variation += move * move;
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  const [shift, years] = [total / values.length, yearsOf(path)];
  const spread = Math.sqrt(squares / values.length - shift * shift);
  return { level: origin + shift, spread, volatility: Math.sqrt(variation / years), years, least, greatest };
}
