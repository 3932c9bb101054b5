// The unit of time on which series are matched, where their labels for one period differ.
import { refuse } from "../../base/errors.ts";
import { typical } from "../../datasets/clock.ts";
import { periodOf } from "../../datasets/kept-rows.ts";
import type { Observations } from "../../datasets/observations.ts";
import type { Selection } from "../../datasets/selection.ts";
import { DAY, HOUR } from "../../datasets/time.ts";

export type Grain = NonNullable<Selection["resample"]>;

/** The least usual gap of a series with one value in each period, the longest first. */
const GRAINS: readonly (readonly [Grain, number])[] = [
  ["year", 360 * DAY],
  ["quarter", 88 * DAY],
  ["month", 27 * DAY],
  ["week", 6.5 * DAY],
  ["day", 20 * HOUR],
];
/** Times are matched exactly while that keeps this share of what periods would. */
const ENOUGH: number = 0.9;

/** Each series' last value in each period, and that value's time. */
export function byPeriod({ times, values }: Observations, grain?: Grain): Map<number, readonly [number, number]> {
  return new Map(Array.from(times, (time, i) => [grain ? periodOf[grain](time) : time, [time, values[i]]]));
}

export function sharedKeys(lookups: readonly ReadonlyMap<number, unknown>[]): number[] {
  return [...lookups[0].keys()].filter((key) => lookups.every((lookup) => lookup.has(key)));
}

/** That of the coarsest series, or undefined where the times themselves agree. */
export function grainOf(all: readonly Observations[]): Grain | undefined {
  const kinds = new Set(all.map(({ timeKind }) => timeKind));
  const isMixed = kinds.size === 2 && kinds.has("date") && kinds.has("moment");
  if (kinds.size > 1 && !isMixed)
    refuse(
      "others",
      "Some of the files have dates and some have none, so they cannot be aligned. Give each a date column.",
    );
  if (!kinds.has("date") && !kinds.has("moment")) return undefined;
  const gap = Math.max(...all.map(({ times }) => typical(times.subarray(1).map((time, i) => time - times[i]))));
  const [finest, coarsest] = [isMixed ? ("day" as const) : undefined, GRAINS.find(([, least]) => gap >= least)?.[0]];
  const shared = (grain?: Grain): number => sharedKeys(all.map((own) => byPeriod(own, grain))).length;
  return coarsest && shared(finest) < ENOUGH * shared(coarsest) ? coarsest : finest;
}
