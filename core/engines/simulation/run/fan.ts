// A small run of its own that records the state over time, for the fan chart and for export.
import type { Row } from "../../../base/result.ts";
import { refuse } from "../../../base/errors.ts";
import { named } from "../../../numerics/formula/expression.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { clamp, quantileOfSorted } from "../../../numerics/math/statistics.ts";
import { formatNumber } from "../../../base/text.ts";
import { periodOf } from "../system/system.ts";
import { EngineBuilder } from "./engine.ts";
import { planOf, type Plan } from "./plan.ts";

const FAN_TIMES: number = 64;
const FAN_COLUMNS: number = 8;
const FAN_WORK: number = 2e7;
const FANS: number = 3;
const MOST_KEPT_VALUES: number = 2_000_000;
const BANDS: Readonly<Record<string, number>> = { p05: 0.05, p25: 0.25, median: 0.5, p75: 0.75, p95: 0.95 };

export interface Fan {
  readonly keptPaths: number;
  readonly fan: Row[];
  readonly paths: Row[];
}

/** The quantiles that a fan draws, of the paths that have not exploded. It sorts the sample. */
export function bandsOf(sample: Float64Array): Record<string, number> {
  const all = sample.sort();
  const ascending = Number.isFinite(all[0] + all[all.length - 1]) ? all : all.filter(Number.isFinite);
  return Object.fromEntries(Object.entries(BANDS).map(([band, p]) => [band, quantileOfSorted(ascending, p)]));
}

function keptCount(asked: number | undefined, valuesPerPath: number): number {
  const most = Math.floor(MOST_KEPT_VALUES / valuesPerPath);
  if (asked === undefined) return Math.min(8, Math.floor(20_000 / valuesPerPath));
  if (asked <= most) return asked;
  const message = `Keeping ${formatNumber(asked)} paths would store more than ${formatNumber(MOST_KEPT_VALUES)} values. Keep at most ${formatNumber(most)}, or use fewer steps.`;
  refuse("keptPaths", message);
}

/** With few dates, times are added between them so that the fan has a shape. */
export function recordFan({ main: { spec, system }, substeps }: Plan): Fan {
  const { horizon, steps, seed } = spec;
  let between = Math.max(1, Math.floor(FAN_TIMES / steps));
  while (periodOf(system) && substeps % between !== 0) between--;
  const grid = { horizon, steps: steps * between, substeps: Math.ceil(substeps / between) };
  const bare = { payoff: "0", barrier: undefined, sweep: undefined, extrapolate: false, biasCheck: false };
  const { main } = planOf({ ...spec, ...grid, ...bare });
  const { derived, variables, calibration } = main.system;
  const states = new Map([
    ...derived,
    ...(calibration ? [] : variables).map(({ name }) => [name, named(name)] as const),
  ]);
  const names = [...states.keys()];
  const keptPaths = keptCount(main.spec.keptPaths, (grid.steps + 1) * names.length);
  const builder = new EngineBuilder(grid, 1);
  const engine = builder.build([...states.values()].map((state) => builder.measure(main, state)));

  const fanColumns = clamp(Math.floor(FAN_WORK / (BLOCK * grid.steps * grid.substeps * names.length)), 1, FAN_COLUMNS);
  const stride = Math.ceil(grid.steps / (2 * FAN_TIMES));
  const timeOf = (date: number): number => Number(((horizon * date) / grid.steps).toPrecision(12));
  const recorded = new Map<number, Float64Array[]>();
  const paths: Row[][] = Array.from({ length: keptPaths }, () => []);
  for (let column = 0; column < Math.max(fanColumns, keptPaths / BLOCK); column++) {
    engine.run(seed, column, (date) => {
      paths.slice(column * BLOCK, (column + 1) * BLOCK).forEach((rows, lane) => {
        const values = Object.fromEntries(
          names.map((name, i) => [name === "path" ? "path value" : name, engine.outputs[i][lane]]),
        );
        rows.push({ path: column * BLOCK + lane + 1, t: timeOf(date), ...values });
      });
      if (column >= fanColumns || (date % stride !== 0 && date !== grid.steps)) return;
      const samples = recorded.get(date) ?? names.slice(0, FANS).map(() => new Float64Array(fanColumns * BLOCK));
      samples.forEach((sample, i) => sample.set(engine.outputs[i], column * BLOCK));
      recorded.set(date, samples);
    });
  }
  const fan = names
    .slice(0, FANS)
    .flatMap((variable, i) =>
      [...recorded].map(([date, samples]) => ({ variable, t: timeOf(date), ...bandsOf(samples[i]) })),
    );
  return { keptPaths, fan, paths: paths.flat() };
}
