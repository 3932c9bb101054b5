// An exercise rule, and what paths earn by following it.
import { gathered, sum } from "../../../numerics/math/statistics.ts";
import { planOf, type Plan } from "../run/plan.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { discountOf } from "../system/system.ts";
import { cellStops, type CellRule } from "./cells.ts";
import { densitiesOf, drawComponents, driftsOf, type DriftMixture } from "./drifts.ts";
import { regressionStops, subtractHedge, type Continuation } from "./least-squares.ts";
import { indicesWhere, selected, walkerFor, type Snapshot, type DateWalker } from "./walker.ts";

export interface Policy {
  readonly spec: SimulateSpec;
  /** By date, from the start up to the one before the last. They give the hedge, and without `cells` the rule. */
  readonly continuations: readonly (Continuation | undefined)[];
  readonly cells?: readonly (CellRule | undefined)[];
  /** The drifts of the paths that value the rule. */
  readonly mixture: DriftMixture;
  /** Whether they go on after exercise, for the sake of a heavy-tailed payoff at the horizon. */
  readonly driftsToHorizon: boolean;
}

/** The first random stream of each use of paths. */
export const STREAMS = { training: 0, bearing: 1, payoffs: 2, exercises: 3, lower: 4, dual: 2 ** 27 } as const;

export function discountsOf({ main: { system, spec } }: Plan, dates: number): number[] {
  return Array.from({ length: dates + 1 }, (_, date) =>
    date === 0 ? 1 : discountOf(system, { ...spec, horizon: (spec.horizon * date) / dates }),
  );
}

/** Paths from the start to the horizon. */
export interface Walk {
  /** Discounted: what the rule pays, and what the horizon would have paid. */
  readonly cash: Float64Array;
  readonly european: Float64Array;
  /** They undo the drifts: up to exercise, and over the whole path. */
  readonly exerciseWeights: Float64Array;
  readonly weights: Float64Array;
  /** Of the mixture. Paths of component 0 follow the model's own law. */
  readonly components: Int32Array;
}

export class PolicyFollower {
  readonly dates: number;
  readonly discounts: readonly number[];
  readonly #policy: Policy;
  readonly #walker: DateWalker;

  constructor(policy: Policy, isHedged: boolean, plan: Plan = planOf(policy.spec)) {
    this.#policy = policy;
    this.dates = policy.continuations.length;
    this.discounts = discountsOf(plan, this.dates);
    this.#walker = walkerFor(plan, this.dates, isHedged);
  }

  /** Those of `paths` that the rule exercises at `date`. At the horizon that is all of them. */
  stopsAt(date: number, snapshot: Snapshot, paths: Int32Array): Int32Array {
    const [cells, continuation] = [this.#policy.cells?.[date], this.#policy.continuations[date]];
    if (!continuation) return paths;
    return cells
      ? cellStops(cells, snapshot, paths)
      : regressionStops(continuation, snapshot, paths, this.discounts[date]);
  }

  /** `onDate` sees all the paths at each date after the start, and those that are first exercised there. */
  walk(count: number, stream: number, onDate: (date: number, snapshot: Snapshot, stops: Int32Array) => void): Walk {
    const { mixture, spec, driftsToHorizon } = this.#policy;
    const components = drawComponents(mixture, count, spec.seed, stream);
    const drifts = mixture.length > 1 ? driftsOf(mixture, components) : undefined;
    const [cash, exerciseWeights] = [new Float64Array(count), new Float64Array(count).fill(1)];
    const weightOf = (at: Snapshot, path: number, date: number): number =>
      1 / sum(densitiesOf(mixture, at, path, (spec.horizon * date) / this.dates));
    let [snapshot, alive] = [this.#walker.start(count), indicesWhere(count, () => true)];
    for (let date = 1; date <= this.dates; date++) {
      snapshot = this.#walker.advance(snapshot, date - 1, stream, drifts);
      const stops = this.stopsAt(date, snapshot, alive);
      for (const path of stops) {
        cash[path] = this.discounts[date] * snapshot.payoff[path];
        if (!drifts) continue;
        exerciseWeights[path] = weightOf(snapshot, path, date);
        if (!driftsToHorizon) for (const drift of drifts) drift[path] = 0;
      }
      onDate(date, snapshot, stops);
      alive = without(alive, stops);
    }
    const weights = driftsToHorizon ? cash.map((_, path) => weightOf(snapshot, path, this.dates)) : exerciseWeights;
    const european = snapshot.payoff.map((payoff) => payoff * this.discounts[this.dates]);
    return { cash, european, exerciseWeights, weights, components };
  }

  /** The discounted cash of each path that waits at `first` and then follows the rule, less the gains of its hedge. */
  hedgedCash(from: Snapshot, first: number, stream: number): Float64Array {
    const result = new Float64Array(from.payoff.length);
    let [now, cash] = [from, new Float64Array(result.length)] as [Snapshot, Float64Array];
    let owners = indicesWhere(result.length, () => true);
    let alive = owners;
    for (let date = first + 1; alive.length > 0; date++) {
      const [next, continuation] = [this.#walker.advance(now, date - 1, stream), this.#policy.continuations[date - 1]];
      if (continuation) subtractHedge(continuation, [now, next], alive, cash);
      const stops = this.stopsAt(date, next, alive);
      for (const path of stops) result[owners[path]] = cash[path] + this.discounts[date] * next.payoff[path];
      [now, alive] = [next, without(alive, stops)];
      if (alive.length > 0.6 * owners.length) continue;
      // Exercised paths are dropped once they are many.
      const before = owners;
      [now, cash, owners] = [selected(now, alive), gathered(cash, alive), alive.map((path) => before[path])];
      alive = indicesWhere(owners.length, () => true);
    }
    return result;
  }
}

/** Both are ascending, and `some` is part of `all`. */
function without(all: Int32Array, some: Int32Array): Int32Array {
  if (some.length === 0) return all;
  const rest = new Int32Array(all.length - some.length);
  for (let i = 0, passed = 0; i < all.length; i++) {
    if (passed < some.length && all[i] === some[passed]) passed++;
    else rest[i - passed] = all[i];
  }
  return rest;
}
