// The times at which a path is computed: the dates and the named times, with each span between them cut into substeps.
export interface TimeGrid {
  readonly horizon: number;
  readonly steps: number;
  readonly substeps: number;
}

type Dates = Pick<TimeGrid, "horizon" | "steps">;

/** Times closer than this share of the horizon are one time. */
export const SAME_TIME: number = 1e-10;

export interface Stops {
  /** The named times that fall before each date and after the one before it. */
  readonly between: ReadonlyMap<number, readonly number[]>;
  /** A date that a formula names takes the formula's own number, so that `t <= 0.3` holds on it despite rounding. */
  readonly timeOf: (date: number) => number;
}

/** The date at `time`, or NaN if there is none. */
export function dateOn(time: number, { horizon, steps }: Dates): number {
  const date = (time / horizon) * steps;
  return Math.abs(date - Math.round(date)) < SAME_TIME * steps ? Math.round(date) : NaN;
}

/** `namedTimes` ascend. */
export function stopsOf(dates: Dates, namedTimes: readonly number[]): Stops {
  const { horizon, steps } = dates;
  const between = new Map<number, number[]>();
  const exact = new Map<number, number>();
  for (const time of namedTimes) {
    const [date, next] = [dateOn(time, dates), Math.ceil((time / horizon) * steps)];
    if (Number.isNaN(date)) between.set(next, [...(between.get(next) ?? []), time]);
    else exact.set(date, time);
  }
  return { between, timeOf: (date) => (date === steps ? horizon : (exact.get(date) ?? (horizon * date) / steps)) };
}

/** How many spans the dates and the named times make, and the longest of them in years. */
export function spansOf(dates: Dates, namedTimes: readonly number[]): { count: number; longest: number } {
  const { between, timeOf } = stopsOf(dates, namedTimes);
  const cut = [...between].flatMap(([date, times]) =>
    [...times, timeOf(date)].map((end, i) => end - (i === 0 ? timeOf(date - 1) : times[i - 1])),
  );
  return {
    count: dates.steps - between.size + cut.length,
    longest: between.size < dates.steps ? dates.horizon / dates.steps : Math.max(...cut),
  };
}
