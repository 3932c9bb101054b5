// Moves many paths from one date to the next, from any state, for the methods that work backwards in time.
import { DriftlabError } from "../../errors.ts";
import { formula } from "../../formula/build.ts";
import { named } from "../../formula/expression.ts";
import { BLOCK } from "../../kernel/kernel.ts";
import { sum } from "../../math/statistics.ts";
import { EngineBuilder } from "../engine.ts";
import type { Plan } from "../plan.ts";

/** Paths at one date, as columns of one length. */
export interface Snapshot {
  /** What the scheme stores of each variable. */
  readonly state: readonly Float64Array[];
  readonly levels: readonly Float64Array[];
  /** Each independent Brownian motion since the start. */
  readonly motions: readonly Float64Array[];
  /** What would be paid now, not discounted. */
  readonly payoff: Float64Array;
  /** The basket or the calibrated price, or else the first variable. */
  readonly lead: Float64Array;
}

export interface Walker {
  /** `count` is a whole number of columns. */
  readonly start: (count: number) => Snapshot;
  /** From `date` to the next. Each stream has random numbers of its own. */
  readonly advance: (from: Snapshot, date: number, stream: number) => Snapshot;
}

/** A stream has room for this many dates of this many columns. */
const [MOST_DATES, MOST_COLUMNS]: readonly number[] = [2 ** 10, 2 ** 10];

/** `dates` divides the plan's steps. */
export function walkerFor({ main, substeps }: Plan, dates: number): Walker {
  const {
    spec: { horizon, steps, seed },
    system,
    contract,
  } = main;
  const builder = new EngineBuilder({ horizon, steps: dates, substeps: (substeps * steps) / dates }, 1);
  const { current, initial } = builder.legOf(main);
  const motions = system.loadings[0].map((_, k) =>
    builder.sumOverSteps(main, ({ factors, dt }) => formula`sqrt(${dt}) * ${factors[k]}`),
  );
  const levels = system.variables.map(({ name }) => named(name));
  const seen = [contract.payoff, system.derived.get("x") ?? levels[0], ...levels].map((each) =>
    builder.measure(main, each),
  );
  const engine = builder.build([...seen, ...current.stored, ...motions]);
  const carried = [...current.stored, ...motions].map((register) => engine.register(register));
  const snapshotOf = ([payoff, lead, ...rest]: Float64Array[]): Snapshot => ({
    ...{ payoff, lead, levels: rest.splice(0, levels.length) },
    ...{ state: rest.splice(0, levels.length), motions: rest },
  });
  return {
    start(count: number): Snapshot {
      const starts = [
        0,
        0,
        ...system.variables.map(({ x0 }) => x0),
        ...initial.stored.map((own) => (own.kind === "number" ? own.value : NaN)),
        ...motions.map(() => 0),
      ];
      return snapshotOf(starts.map((value) => new Float64Array(count).fill(value)));
    },
    advance(from: Snapshot, date: number, stream: number): Snapshot {
      const sources = [...from.state, ...from.motions];
      const columns = engine.outputs.map(() => new Float64Array(from.payoff.length));
      for (let at = 0; at < from.payoff.length; at += BLOCK) {
        carried.forEach((register, i) => register.set(sources[i].subarray(at, at + BLOCK)));
        engine.resume(seed, 2 ** 50 + (stream * MOST_DATES + date) * MOST_COLUMNS + at / BLOCK, date + 1);
        columns.forEach((column, i) => column.set(engine.outputs[i], at));
      }
      if (Number.isFinite(sum(columns[0]))) return snapshotOf(columns);
      throw new DriftlabError(
        "exploded",
        "Some paths exploded or gave no finite payoff, so there is nothing to work back from. Use more substeps, and check the payoff.",
        { field: "payoff" },
      );
    },
  };
}

/** The paths at the start and at every date. */
export function wholePaths(walker: Walker, count: number, dates: number, stream: number): Snapshot[] {
  const snapshots = [walker.start(count)];
  for (let date = 0; date < dates; date++) snapshots.push(walker.advance(snapshots[date], date, stream));
  return snapshots;
}

/** `count` copies of one path. */
export function copiesOf({ state, levels, motions, payoff, lead }: Snapshot, path: number, count: number): Snapshot {
  const copied = (column: Float64Array): Float64Array => new Float64Array(count).fill(column[path]);
  return {
    state: state.map(copied),
    levels: levels.map(copied),
    motions: motions.map(copied),
    payoff: copied(payoff),
    lead: copied(lead),
  };
}
