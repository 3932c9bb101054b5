// Moves many paths from one date to the next, from any state, for the methods that work backwards in time.
import { refuse } from "../../../base/errors.ts";
import { formula } from "../../../numerics/formula/build.ts";
import { named, type Expression } from "../../../numerics/formula/expression.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { gathered, sum } from "../../../numerics/math/statistics.ts";
import { EngineBuilder } from "../run/engine.ts";
import { valueAt, type Tilt } from "../schemes/coupled-path.ts";
import type { Plan } from "../run/plan.ts";
import { featuresOf, innovationOf } from "./regressors.ts";

type Columns = readonly Float64Array[];

/** Paths at one date, as columns of one length. */
export interface Snapshot {
  /** What the scheme stores of each variable. */
  readonly state: Columns;
  /** Each independent Brownian motion since the start. */
  readonly motions: Columns;
  /** What regressions see of the state. The first is the payoff's underlying. */
  readonly features: Columns;
  /** Terms whose mean was zero at the date before: the noise in each of the first features, then ΔW²/Δt − 1. */
  readonly innovations: Columns;
  /** What would be paid now, not discounted. */
  readonly payoff: Float64Array;
  /** The basket or the calibrated price, or else the first variable. */
  readonly lead: Float64Array;
}

export interface DateWalker {
  readonly start: (count: number) => Snapshot;
  /**
   * From `date` to the next. Each stream has random numbers of its own. `drifts` gives each Brownian motion a drift a
   * year on each path, under which the innovations lose their mean of zero.
   */
  readonly advance: (from: Snapshot, date: number, stream: number, drifts?: Columns) => Snapshot;
}

/** A stream has room for this many dates of this many columns. */
const [MOST_DATES, MOST_COLUMNS]: readonly number[] = [2 ** 10, 2 ** 10];
const MOST_HEDGED_FEATURES: number = 10;
const MOST_SQUARED_MOTIONS: number = 2;

/** `dates` divides the plan's steps. Only a walker that `isHedged` gives innovations. */
export function walkerFor({ main, substeps }: Plan, dates: number, isHedged: boolean): DateWalker {
  const { spec, system, contract } = main;
  const { horizon, steps, seed } = spec;
  const pushes = system.loadings[0].map((_, k) => named(`@drift ${k}`));
  const tilt: Tilt = (_, dt) => pushes.map((push) => formula`sqrt(${dt}) * ${push}`);
  const builder = new EngineBuilder({ horizon, steps: dates, substeps: (substeps * steps) / dates }, 1, { tilt });
  const { current, initial } = builder.pathOf(main);
  const motionOf = (k: number): Expression =>
    builder.sumOverSteps(main, ({ factors, dt }) => formula`sqrt(${dt}) * ${factors[k]}`);
  const features = featuresOf(main);
  const noises = features
    .slice(0, isHedged ? MOST_HEDGED_FEATURES : 0)
    .map((feature) => builder.sumOverSteps(main, (segment) => innovationOf(feature, main, segment)));
  const moves = isHedged && pushes.length <= MOST_SQUARED_MOTIONS ? pushes.map((_, k) => motionOf(k)) : [];
  const groups = [
    [contract.payoff, system.derived.get("x") ?? named(system.variables[0].name)].map((each) =>
      builder.measure(main, each),
    ),
    current.stored,
    pushes.map((_, k) => motionOf(k)),
    features.map((feature) => builder.measure(main, feature)),
    [...noises, ...moves.map((move) => formula`${dates / horizon} * ${move}^2 - 1`)],
  ];
  const engine = builder.build(groups.flat());
  const [carried, cleared, steered] = [[...groups[1], ...groups[2]], [...noises, ...moves], pushes].map((registers) =>
    registers.map((register) => engine.register(register)),
  );
  const snapshotOf = (columns: Float64Array[]): Snapshot => {
    const [[payoff, lead], state, motions, seen, innovations] = groups.map(({ length }) => columns.splice(0, length));
    return { payoff, lead, state, motions, features: seen, innovations };
  };
  let starts: number[] | undefined;
  return {
    start(count: number): Snapshot {
      if (!starts) engine.run(seed, 0, () => (starts ??= engine.outputs.map(([value]) => value)));
      const snapshot = snapshotOf((starts ?? []).map((value) => new Float64Array(count).fill(value)));
      // The start as it was typed, since exp(log x₀) may fall on the other side of a strike.
      const today = valueAt(contract.payoff, initial);
      if (today.kind === "number") snapshot.payoff.fill(today.value);
      return snapshot;
    },
    advance(from: Snapshot, date: number, stream: number, drifts?: Columns): Snapshot {
      const [sources, count] = [[...from.state, ...from.motions], from.payoff.length];
      const padded = BLOCK * Math.ceil(count / BLOCK);
      const whole = new Float64Array(padded * engine.outputs.length);
      if (!drifts) for (const register of steered) register.fill(0);
      for (let at = 0; at < count; at += BLOCK) {
        // Spare lanes copy a real path, which keeps the kernel on its fast path.
        if (at + BLOCK > count) carried.forEach((register, i) => register.fill(sources[i][at]));
        carried.forEach((register, i) => register.set(sources[i].subarray(at, at + BLOCK)));
        drifts?.forEach((drift, k) => steered[k].set(drift.subarray(at, at + BLOCK)));
        for (const register of cleared) register.fill(0);
        engine.resume(seed, 2 ** 50 + (stream * MOST_DATES + date) * MOST_COLUMNS + at / BLOCK, date + 1);
        engine.outputs.forEach((output, i) => whole.set(output, i * padded + at));
      }
      const columns = engine.outputs.map((_, i) => whole.subarray(i * padded, i * padded + count));
      if (Number.isFinite(sum(columns[0]))) return snapshotOf(columns);
      const message =
        "Some paths exploded or gave no finite payoff, so there is nothing to work back from. Use more substeps, and check the payoff.";
      refuse("payoff", message, "exploded");
    },
  };
}

/** The paths at the start and at every date. `driftsFrom` gives the drifts from each date to the next. */
export function wholePaths(
  walker: DateWalker,
  { count, dates, stream }: { count: number; dates: number; stream: number },
  driftsFrom?: (date: number) => Columns | undefined,
): Snapshot[] {
  const snapshots = [walker.start(count)];
  for (let date = 0; date < dates; date++)
    snapshots.push(walker.advance(snapshots[date], date, stream, driftsFrom?.(date)));
  return snapshots;
}

/** Some of the paths, which may repeat, ready to go on. They leave their innovations and lead behind. */
export function selected({ state, motions, features, payoff }: Snapshot, paths: Int32Array): Snapshot {
  const pick = (columns: Columns): Columns => columns.map((column) => gathered(column, paths));
  const lead = new Float64Array(0);
  return {
    state: pick(state),
    motions: pick(motions),
    features: pick(features),
    payoff: gathered(payoff, paths),
    innovations: [],
    lead,
  };
}

/** The numbers below `count` that pass a test. */
export function indicesWhere(count: number, passes: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (passes(index)) indices[found++] = index;
  return indices.subarray(0, found);
}
