// An exercise rule on fresh paths gives a lower bound. Andersen and Broadie's (2004) martingale gives an upper one.
import type { Task } from "../../../base/context.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { mergeMoments, momentsOf, noMoments, standardError, type Moments } from "../../../numerics/math/moments.ts";
import { PolicyFollower, STREAMS, type Policy, type Walk } from "./policy.ts";
import { indicesWhere, selected, type Snapshot } from "./walker.ts";

export const PATHS_PER_BLOCK: number = 32 * BLOCK;
export const OUTER_PER_BLOCK: number = 32;
/** The inner paths that each round adds at a point which is still in doubt. */
const INNER_ROUNDS: readonly number[] = [32, 96, 384, 1536];
/** A point is settled once inner paths agree with the rule by this many standard errors. */
const SETTLED: number = 3.5;

export interface LowerBlock extends Walk {
  /** For each date: the paths exercised, and the least and greatest level among them. */
  readonly exercised: readonly (readonly [count: number, least: number, greatest: number])[];
}

export const lowerBoundTask: Task<Policy & { paths: number }, LowerBlock> = {
  name: "exercise-lower-bound",
  prepare(input: Policy & { paths: number }): (block: number) => LowerBlock {
    const follower = new PolicyFollower(input, false);
    return (block) => {
      const exercised = follower.discounts.map((): [number, number, number] => [0, Infinity, -Infinity]);
      const count = Math.min(PATHS_PER_BLOCK, input.paths - block * PATHS_PER_BLOCK);
      const walk = follower.walk(count, STREAMS.lower + block, (date, { payoff, lead }, stops) => {
        for (const path of stops.filter((each) => payoff[each] > 0)) {
          const [stopped, least, greatest] = exercised[date];
          exercised[date] = [stopped + 1, Math.min(least, lead[path]), Math.max(greatest, lead[path])];
        }
      });
      return { ...walk, exercised };
    };
  },
};

/** A date before the horizon at which an outer path is in the money. Elsewhere exercise gains nothing. */
interface ExercisePoint {
  readonly path: number;
  readonly stops: boolean;
  /** Discounted, as is the continuation value that two independent halves of the inner paths give. */
  readonly payoff: number;
  halves: readonly Moments[];
}

export interface DualInput extends Policy {
  /** A weighted continuation value with this standard error is known well enough. */
  readonly tolerance: number;
}

/** Weighted, for one outer path. */
export interface DualityGap {
  /** The most that hindsight gains over the rule. The noise of the inner paths can only raise its mean. */
  readonly upper: number;
  /** The gain at the date that one half of the inner paths picks, as the other values it. Noise cannot raise this. */
  readonly proven: number;
  /** Whether the path was in the money before the horizon. */
  readonly isTested: boolean;
}

/** What hindsight gains by stopping at each point, and then at the horizon. */
function gainsAlong(points: readonly ExercisePoint[], continuationAt: (point: ExercisePoint) => number): number[] {
  let forgone = 0;
  const gains = points.map((point) => {
    const excess = point.payoff - continuationAt(point);
    if (point.stops) forgone -= excess;
    return forgone + excess;
  });
  return [...gains, forgone];
}

function gapOf(points: readonly ExercisePoint[], weight: number): DualityGap {
  const [first, second] = [0, 1].map((half) => gainsAlong(points, ({ halves }) => halves[half].mean));
  const [pickedFirst, pickedSecond] = [first, second].map((gains) => gains.indexOf(Math.max(...gains)));
  return {
    upper: weight * Math.max(...first.map((gain, i) => (gain + second[i]) / 2)),
    proven: (weight * (second[pickedFirst] + first[pickedSecond])) / 2,
    isTested: points.length > 0,
  };
}

/** After Broadie and Cao (2008), inner paths are spent only near the boundary, and on the rule's mistakes. */
export const dualGapTask: Task<DualInput, DualityGap[]> = {
  name: "exercise-dual-gap",
  prepare(input: DualInput): (block: number) => DualityGap[] {
    const follower = new PolicyFollower(input, true);
    const { dates, discounts } = follower;
    return (block) => {
      const stream = STREAMS.dual + block * dates * INNER_ROUNDS.length;
      const outer: Snapshot[] = [];
      const { weights } = follower.walk(OUTER_PER_BLOCK, stream, (_, snapshot) => outer.push(snapshot));
      const isInDoubt = ({ path, stops, payoff, halves: [first, second] }: ExercisePoint): boolean => {
        const both = mergeMoments(first, second);
        const [margin, error] = [stops ? payoff - both.mean : both.mean - payoff, standardError(both)];
        return margin < SETTLED * error && weights[path] * error > input.tolerance;
      };
      const points = outer.slice(0, -1).flatMap((snapshot, before) => {
        const date = before + 1;
        const paths = indicesWhere(OUTER_PER_BLOCK, (path) => snapshot.payoff[path] > 0);
        const stops = follower.stopsAt(date, snapshot, paths);
        const own = Array.from(paths, (path): ExercisePoint => {
          const payoff = discounts[date] * snapshot.payoff[path];
          return { path, payoff, stops: stops.includes(path), halves: [noMoments, noMoments] };
        });
        INNER_ROUNDS.forEach((count, round) => {
          const open = round === 0 ? own : own.filter(isInDoubt);
          const copies = new Int32Array(open.length * count);
          open.forEach(({ path }, i) => copies.fill(path, i * count, (i + 1) * count));
          const innerStream = stream + date * INNER_ROUNDS.length + round;
          const cash = follower.hedgedCash(selected(snapshot, copies), date, innerStream);
          open.forEach((point, i) => {
            point.halves = point.halves.map((moments, half) =>
              mergeMoments(moments, momentsOf(cash.subarray((i + half / 2) * count, (i + (half + 1) / 2) * count))),
            );
          });
        });
        return own;
      });
      const pointsOn = (path: number): ExercisePoint[] => points.filter((point) => point.path === path);
      return Array.from(weights, (weight, path) => gapOf(pointsOn(path), weight));
    };
  },
};
