// An exercise rule on fresh paths gives a lower bound. Andersen and Broadie's (2004) martingale gives an upper one.
import type { Task } from "../../analyses/context.ts";
import { BLOCK } from "../../kernel/kernel.ts";
import { mean } from "../../math/statistics.ts";
import { planOf, type Plan } from "../plan.ts";
import type { SimulateSpec } from "../spec.ts";
import { discountOf } from "../system.ts";
import { cellStops, type CellRule } from "./cells.ts";
import { regressionStops, type RegressionRule } from "./least-squares.ts";
import { copiesOf, walkerFor, wholePaths, type Snapshot, type Walker } from "./walker.ts";

export interface Policy {
  readonly spec: SimulateSpec;
  /** By date, from the start up to the one before the last. */
  readonly rules: readonly (RegressionRule | CellRule | undefined)[];
}

export const PATHS_PER_BLOCK: number = 32 * BLOCK;
export const OUTER_PATHS: number = BLOCK;
export const OUTER_PER_BLOCK: number = 8;
const INNER_PATHS: number = 8 * BLOCK;
/** Stream 0 is the training's. Those of the lower bound count from 1, and those of the upper from here. */
const DUAL_STREAMS: number = 2 ** 24;

export function discountsOf({ main: { system, spec } }: Plan, dates: number): number[] {
  return Array.from({ length: dates + 1 }, (_, date) =>
    date === 0 ? 1 : discountOf(system, { ...spec, horizon: (spec.horizon * date) / dates }),
  );
}

interface Follower {
  readonly walker: Walker;
  readonly discounts: readonly number[];
  readonly stopsAt: (date: number, snapshot: Snapshot) => Uint8Array;
  /** The discounted cash of each path that waits at `date` and then follows the rule, and the paths at the end. */
  readonly follow: (
    from: Snapshot,
    date: number,
    stream: number,
    onStop?: (date: number, level: number) => void,
  ) => { cash: Float64Array; end: Snapshot };
}

function followerOf({ spec, rules }: Policy): Follower {
  const [plan, dates] = [planOf(spec), rules.length];
  const [walker, discounts] = [walkerFor(plan, dates), discountsOf(plan, dates)];
  const stopsAt: Follower["stopsAt"] = (date, snapshot) => {
    const rule = rules[date];
    if (date === dates) return new Uint8Array(snapshot.payoff.length).fill(1);
    return rule && "stops" in rule ? cellStops(rule, snapshot) : regressionStops(rule, snapshot);
  };
  const follow: Follower["follow"] = (from, first, stream, onStop) => {
    const cash = from.payoff.map(() => NaN);
    let end = from;
    for (let date = first + 1, waiting = cash.length; date <= dates && (waiting > 0 || onStop); date++) {
      end = walker.advance(end, date - 1, stream);
      const stops = stopsAt(date, end);
      for (let path = 0; path < cash.length; path++) {
        if (stops[path] === 0 || !Number.isNaN(cash[path])) continue;
        cash[path] = discounts[date] * end.payoff[path];
        waiting--;
        if (cash[path] > 0) onStop?.(date, end.lead[path]);
      }
    }
    return { cash, end };
  };
  return { walker, discounts, stopsAt, follow };
}

export interface LowerBlock {
  readonly cash: Float64Array;
  /** What each path would have paid at the horizon, discounted. */
  readonly european: Float64Array;
  /** For each date: the paths exercised, and the least and greatest level among them. */
  readonly exercised: readonly (readonly [count: number, least: number, greatest: number])[];
}

export const lowerBoundTask: Task<Policy & { paths: number }, LowerBlock> = {
  name: "exercise-lower-bound",
  prepare(input: Policy & { paths: number }): (block: number) => LowerBlock {
    const { walker, discounts, follow } = followerOf(input);
    return (block) => {
      const exercised = discounts.map((): [number, number, number] => [0, Infinity, -Infinity]);
      const count = Math.min(PATHS_PER_BLOCK, input.paths - block * PATHS_PER_BLOCK);
      const { cash, end } = follow(walker.start(BLOCK * Math.ceil(count / BLOCK)), 0, 1 + block, (date, level) => {
        const [stopped, least, greatest] = exercised[date];
        exercised[date] = [stopped + 1, Math.min(least, level), Math.max(greatest, level)];
      });
      return {
        cash: cash.slice(0, count),
        european: end.payoff.slice(0, count).map((payoff) => payoff * discounts[discounts.length - 1]),
        exercised,
      };
    };
  },
};

/** For each outer path, the most that hindsight gains over the rule. Inner paths value waiting wherever the payoff is positive. */
export const dualGapTask: Task<Policy, number[]> = {
  name: "exercise-dual-gap",
  prepare(input: Policy): (block: number) => number[] {
    const { walker, discounts, stopsAt, follow } = followerOf(input);
    const dates = input.rules.length;
    const outer = wholePaths(walker, OUTER_PATHS, dates, DUAL_STREAMS);
    const stops = outer.map((snapshot, date) => stopsAt(date, snapshot));
    const gapOf = (path: number): number => {
      let [greatest, forgone] = [-Infinity, 0];
      for (let date = 1; date < dates; date++) {
        const payoff = discounts[date] * outer[date].payoff[path];
        if (payoff <= 0) continue;
        const waiting = mean(
          follow(copiesOf(outer[date], path, INNER_PATHS), date, DUAL_STREAMS + 1 + path * dates + date).cash,
        );
        greatest = Math.max(greatest, forgone + (stops[date][path] ? 0 : payoff - waiting));
        if (stops[date][path]) forgone += waiting - payoff;
      }
      return Math.max(greatest, forgone);
    };
    return (block) => Array.from({ length: OUTER_PER_BLOCK }, (_, i) => gapOf(block * OUTER_PER_BLOCK + i));
  },
};
