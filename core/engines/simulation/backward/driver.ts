// A backward stochastic differential equation (BSDE), −dY = f(t, x, Y, Z) dt − Z dW, that ends at the payoff. Each path
// sums its own f, less its hedge's gains. Regression gives only the Y and Z inside f, so its errors do not pile up.
import { gather, type Context, type Task } from "../../../base/context.ts";
import { checkOf, type Check, type Estimate } from "../../../base/result.ts";
import { refuse } from "../../../base/errors.ts";
import { formula, substitute } from "../../../numerics/formula/build.ts";
import { named, type Expression } from "../../../numerics/formula/expression.ts";
import { ColumnFormula } from "../../../numerics/kernel/column-formula.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { momentsOf, standardError, type Moments } from "../../../numerics/math/moments.ts";
import { clamp, mean, range, sum } from "../../../numerics/math/statistics.ts";
import { studentEstimate } from "../../../numerics/special/student.ts";
import { numbersOf } from "../../../models/diffusions/transitions.ts";
import { formatNumber } from "../../../base/text.ts";
import { formulaReader, startOf } from "../contracts/contract.ts";
import { timesNamedIn } from "../system/named-times.ts";
import { planOf, type Variant } from "../run/plan.ts";
import type { SimulateSpec } from "../options/spec.ts";
import type { Backward } from "./exercise.ts";
import { fitContinuation, subtractHedge, writeValues } from "./least-squares.ts";
import { drawnStepOf } from "./regressors.ts";
import { indicesWhere, walkerFor, wholePaths, type Snapshot } from "./walker.ts";

const BATCHES: number = 16;
/** In columns: the least size of a batch, the most, and the most for all its dates together. */
const [SMALLEST_BATCH, LARGEST_BATCH, BATCH_ROOM]: readonly number[] = [24, 1024, 1.6e4];
export const FEWEST_DRIVER_STEPS: number = 64;
/** Each batch is solved on every date, every second and every fourth, and then on every second with half the bins. */
const SOLUTIONS: readonly { stride: number; fineness: number }[] = [
  { stride: 1, fineness: 2 },
  { stride: 2, fineness: 2 },
  { stride: 4, fineness: 2 },
  { stride: 2, fineness: 1 },
];

/** A bias under this share of the value only widens the interval, however small the noise. */
const NEGLIGIBLE: number = 2e-4;

/** Of a step that holds a named time. */
const SLICES: number = 192;

type Solution = [value: number, hedge: number];

/** With two rates, the hedge is z/σ in money, and whatever of it the portfolio y does not cover is borrowed. */
function driverOf({ spec, system }: Variant): Expression {
  const { formula: typed, lending, borrowing } = spec.driver ?? {};
  const [{ name, drift, diffusion, model }] = system.variables;
  if (model?.step) refuse("driver", `A driver needs a diffusion, and the ${model.title} model is none. Remove it.`);
  if (system.variables.length > 1 || system.calibration)
    refuse(
      "driver",
      "A driver needs a model of one variable that is not calibrated. Remove it, or choose such a model.",
    );
  if (typed !== undefined && (lending ?? borrowing) === undefined) {
    const derived = new Map(["y", "z"].map((own) => [own, named(own)]));
    return formulaReader(spec, { ...system, derived })("driver.formula", typed, false).plain;
  }
  if (typed !== undefined || lending === undefined || borrowing === undefined)
    refuse("driver", 'Give the driver a "formula", or both a "lending" and a "borrowing" rate.');
  const held = formula`z * ${named(name)} / ${diffusion}`;
  return formula`${-lending} * y - (${drift} / ${named(name)} - ${lending}) * ${held} + ${borrowing - lending} * max(${held} - y, 0)`;
}

/** Every `stride`th date, and the last. */
function datesOf(steps: number, stride: number): number[] {
  return Array.from({ length: Math.ceil(steps / stride) + 1 }, (_, i) => Math.min(i * stride, steps));
}

/**
 * Where in a step the driver is read, latest first: just after its start, or on slices of each span between the times
 * that the driver names within it. `share` is how far through the step that is.
 */
function slicesOf(
  start: number,
  time: number,
  namedTimes: readonly number[],
): Record<"at" | "length" | "share", number>[] {
  const margin = 1e-8 * time;
  const inner = namedTimes.filter((own) => own > start + margin && own < start + time - margin);
  if (inner.length === 0) return [{ at: start + margin, length: time, share: 0 }];
  const edges = [start, ...inner, start + time];
  const count = Math.max(1, Math.floor(SLICES / (inner.length + 1)));
  const slices = edges.slice(1).flatMap((end, i) => {
    const length = (end - edges[i]) / count;
    const middles = range(0, count).map((slice) => edges[i] + (slice + 0.5) * length);
    return middles.map((at) => ({ at, length, share: (at - start) / time }));
  });
  return slices.reverse();
}

/**
 * The last of consecutive snapshots, with ΔW and ΔW²/Δt − 1 since the first as its innovations. A step that takes no
 * normal has its own surprise in place of ΔW, and `decay` is the share of that which outlasts a date.
 */
function spanning(snapshots: readonly Snapshot[], time: number, decay: number | undefined): Snapshot {
  const [[before], last] = [snapshots[0].motions, snapshots[snapshots.length - 1]];
  const [[after], noise, square] = [last.motions, new Float64Array(before.length), new Float64Array(before.length)];
  if (decay !== undefined) {
    for (const { innovations } of snapshots.slice(1))
      for (let path = 0; path < noise.length; path++) noise[path] = decay * noise[path] + innovations[0][path];
    return { ...last, innovations: [noise] };
  }
  for (let path = 0; path < noise.length; path++) {
    noise[path] = after[path] - before[path];
    square[path] = (noise[path] * noise[path]) / time - 1;
  }
  return { ...last, innovations: [noise, square] };
}

export const driverTask: Task<{ spec: SimulateSpec; size: number }, Solution[]> = {
  name: "backward-equation",
  prepare({ spec, size }: { spec: SimulateSpec; size: number }): (block: number) => Solution[] {
    const plan = planOf(spec);
    const dt = spec.horizon / spec.steps;
    const drawn = drawnStepOf(plan.main, 0, dt);
    const [walker, decay] = [walkerFor(plan, spec.steps, drawn !== undefined), drawn && numbersOf(drawn).decay];
    const [{ name, diffusion }] = plan.main.system.variables;
    const z = formula`${named("@held")} * ${drawn ? diffusion : 1}`;
    const unit = drawn ? 1 : startOf(diffusion, plan.main.system);
    const rate = driverOf(plan.main);
    const driver = new ColumnFormula(substitute(rate, new Map([["z", z]])), ["t"]);
    const namedTimes = timesNamedIn([rate], spec.horizon);
    // Each half takes its regression from the other, since a hedge fitted to its own paths has a mean of its own.
    const halves = [true, false].map((isFirst) => indicesWhere(size, (path) => path < size / 2 === isFirst));
    const [y, held] = [new Float64Array(size), new Float64Array(size)];
    const solve = (snapshots: readonly Snapshot[], stride: number, fineness: number): Solution => {
      const [dates, cash] = [datesOf(spec.steps, stride), snapshots[spec.steps].payoff.slice()];
      let hedge = NaN;
      for (let i = dates.length - 2; i >= 0; i--) {
        const [now, time] = [snapshots[dates[i]], (dates[i + 1] - dates[i]) * dt];
        const ends = [now, spanning(snapshots.slice(dates[i], dates[i + 1] + 1), time, decay)];
        const fits = halves.map((paths) => fitContinuation(ends, paths, cash, fineness)).reverse();
        halves.forEach((paths, half) => {
          writeValues(fits[half], now, paths, [y, held]);
          subtractHedge(fits[half], ends, paths, cash);
        });
        const [[before], [after]] = ends.map(({ features }) => features);
        for (const { at, length, share } of slicesOf(dates[i] * dt, time, namedTimes)) {
          const levels = share === 0 ? before : before.map((level, path) => level + share * (after[path] - level));
          const rates = driver.bind({ y, "@held": held, [name]: levels }).values([at]);
          for (let path = 0; path < size; path++) {
            cash[path] += length * rates[path];
            y[path] += length * rates[path];
          }
        }
        hedge = (held[0] + held[size - 1]) / 2;
      }
      return [mean(cash), hedge / unit];
    };
    return (batch) => {
      const snapshots = wholePaths(walker, { count: size, dates: spec.steps, stream: batch });
      return SOLUTIONS.map(({ stride, fineness }) => solve(snapshots, stride, fineness));
    };
  },
};

interface Extrapolated {
  readonly estimate: Estimate;
  /** The standard error of the batches alone. */
  readonly noise: number;
  /** The bias that was taken out, and the size of what the dates and the bins may have left. */
  readonly removed: number;
  readonly left: { readonly dates: number; readonly bins: number };
}

/** Richardson's extrapolation in the step. `batches` hold a figure for each of the `SOLUTIONS`. */
function extrapolated(batches: readonly number[][], { steps, level }: SimulateSpec): Extrapolated {
  // A bias of the first order is in proportion to the sum of the squared steps.
  const sizes = SOLUTIONS.map(({ stride }) =>
    sum(datesOf(steps, stride).map((date, i, all) => (date - (all[i - 1] ?? 0)) ** 2)),
  );
  const limit = (own: readonly number[], i: number): number =>
    own[i] + (sizes[i + 1] > sizes[i] ? ((own[i] - own[i + 1]) * sizes[i]) / (sizes[i + 1] - sizes[i]) : 0);
  const over = (figure: (own: readonly number[]) => number): Moments => momentsOf(Float64Array.from(batches, figure));
  const beyondNoise = (moments: Moments): number =>
    Math.sqrt(Math.max(0, moments.mean ** 2 - (2 * standardError(moments)) ** 2));
  const best = over((own) => limit(own, 0));
  // What is left falls at least threefold as the step halves, so it is at most half the change.
  const dates = beyondNoise(over((own) => limit(own, 0) - limit(own, 1))) / 2;
  const bins = beyondNoise(over((own) => own[1] - own[3])) / 2;
  const [value, noise] = [best.mean, standardError(best)];
  const interval = studentEstimate(value, Math.hypot(noise, dates, bins), level, BATCHES - 1);
  const removed = over(([fine]) => fine).mean - value;
  return { estimate: { ...interval, method: "batches" }, noise, removed, left: { dates, bins } };
}

function biasCheck({ estimate, noise, removed, left: { dates, bins } }: Extrapolated): Check {
  const passed = Math.hypot(dates, bins) <= Math.max(noise, NEGLIGIBLE * Math.abs(estimate.value));
  const found = `A bias of ${formatNumber(removed, 2)} from the dates was taken out. The dates and the regression may leave ${formatNumber(Math.hypot(dates, bins), 2)}, which the error bar includes, beside noise of ${formatNumber(noise, 2)}.`;
  const remedy = `Use more ${dates > bins ? "steps" : "paths"}.`;
  return checkOf("driver-bias", "Bias of the backward equation", passed, found, remedy);
}

/** Independent batches each solve the equation, and their spread gives the error. */
export async function solveDriver(variant: Variant, paths: number, context: Context): Promise<Backward> {
  const { spec } = variant;
  driverOf(variant);
  const largest = Math.min(LARGEST_BATCH, Math.floor(BATCH_ROOM / spec.steps));
  const size = BLOCK * clamp(Math.ceil(paths / BATCHES / BLOCK), SMALLEST_BATCH, largest);
  const work = { task: driverTask, input: { spec, size }, count: BATCHES };
  const batches = await gather(context, work, { message: "Solving the backward equation" });
  const figuresOf = (part: number): number[][] => batches.map((solutions) => solutions.map((own) => own[part]));
  const [price, hedge] = [0, 1].map((part) => extrapolated(figuresOf(part), spec));
  if (!Number.isFinite(price.estimate.value)) {
    const message =
      "The backward equation has no finite solution on these paths. Check the driver's roots, logarithms and growth in y and z.";
    refuse("driver", message, "exploded");
  }
  return {
    estimates: { price: price.estimate, hedge: { ...hedge.estimate, meaning: "Hedge, in units of the asset" } },
    paths: size * BATCHES,
    description: `The driver is stepped back over ${spec.steps} dates in ${BATCHES} batches of ${formatNumber(size)} paths, and does the discounting. The answer is extrapolated from every date and every second one.`,
    checks: [biasCheck(price)],
    tables: { convergence: [] },
  };
}
