// A backward equation −dY = f(t, x, Y, Z) dt − Z dW that ends at the payoff, by regression from date to date.
import { gather, type Context, type Task } from "../../analyses/context.ts";
import { normalEstimate } from "../../analyses/result.ts";
import { blaming, DriftlabError } from "../../errors.ts";
import { formula } from "../../formula/build.ts";
import { evaluate } from "../../formula/evaluate.ts";
import { named, type Expression } from "../../formula/expression.ts";
import { ColumnFormula } from "../../kernel/column-formula.ts";
import { BLOCK } from "../../kernel/kernel.ts";
import { momentsOf, standardError } from "../../math/moments.ts";
import { Regression } from "../../math/regression.ts";
import { clamp, mean, quantileOfSorted, rankOf, sorted } from "../../math/statistics.ts";
import { formatNumber } from "../../text.ts";
import { contractOf } from "../contract.ts";
import { planOf, type Variant } from "../plan.ts";
import type { SimulateSpec } from "../spec.ts";
import type { Backward } from "./exercise.ts";
import { walkerFor, wholePaths } from "./walker.ts";

const BATCHES: number = 16;
const PATHS_PER_BIN: number = 512;
export const FEWEST_DRIVER_STEPS: number = 64;

/** With two rates, the hedge is z/σ in money, and whatever of it the portfolio y does not cover is borrowed. */
function driverOf({ spec, system }: Variant): Expression {
  const { formula: typed, lending, borrowing } = spec.driver ?? {};
  const [{ name, drift, diffusion }] = system.variables;
  const refuse = (message: string): never => {
    throw new DriftlabError("bad-option", message, { field: "driver" });
  };
  if (system.variables.length > 1 || system.calibration)
    refuse("A driver needs a model of one variable that is not calibrated. Remove it, or choose such a model.");
  if (typed !== undefined && (lending ?? borrowing) === undefined) {
    const derived = new Map(["y", "z"].map((own) => [own, named(own)]));
    return blaming(
      "driver.formula",
      () => contractOf({ ...spec, payoff: typed }, { ...system, derived }, false).plain,
      "payoff",
    );
  }
  if (typed !== undefined || lending === undefined || borrowing === undefined)
    return refuse('Give the driver a "formula", or both a "lending" and a "borrowing" rate.');
  const held = formula`z * ${named(name)} / ${diffusion}`;
  return formula`${-lending} * y - (${drift} / ${named(name)} - ${lending}) * ${held} + ${borrowing - lending} * max(${held} - y, 0)`;
}

/** In each bin of the level, next ≈ a + b·x + (c + d·x)·ΔW. The first part is E[next | x] and the second gives Z. */
function project(
  levels: Float64Array,
  moves: Float64Array,
  next: Float64Array,
  bins: number,
): Record<"y" | "z", Float64Array> {
  const ascending = sorted(levels);
  const edges = Array.from({ length: bins - 1 }, (_, i) => quantileOfSorted(ascending, (i + 1) / bins));
  const members = Array.from({ length: bins }, (): number[] => []);
  levels.forEach((level, path) => members[rankOf(edges, level)].push(path));
  const [y, z] = [new Float64Array(levels.length), new Float64Array(levels.length)];
  for (const paths of members.filter(({ length }) => length > 0)) {
    const [x, move, response] = [levels, moves, next].map((column) =>
      new Float64Array(paths.length).map((_, i) => column[paths[i]]),
    );
    const offsets = x.map((level) => level - x[0]);
    const regression = new Regression(3);
    regression.add(response, [offsets, move, move.map((own, i) => own * offsets[i])]);
    const {
      intercept,
      coefficients: [b, c, d],
    } = regression.fit();
    paths.forEach((path, i) => {
      y[path] = intercept + b * offsets[i];
      z[path] = c + d * offsets[i];
    });
  }
  return { y, z };
}

export const driverTask: Task<{ spec: SimulateSpec; size: number }, [y: number, z: number]> = {
  name: "backward-equation",
  prepare({ spec, size }: { spec: SimulateSpec; size: number }): (block: number) => [y: number, z: number] {
    const plan = planOf(spec);
    const [walker, dt] = [walkerFor(plan, spec.steps, false), spec.horizon / spec.steps];
    const stepBack = new ColumnFormula(formula`y + ${dt} * ${driverOf(plan.main)}`, ["t"]);
    return (batch) => {
      const snapshots = wholePaths(walker, { count: size, dates: spec.steps, stream: batch });
      let [values, hedge] = [snapshots[spec.steps].payoff, NaN];
      for (let date = spec.steps - 1; date >= 0; date--) {
        const [
          {
            features: [levels],
            motions: [before],
          },
          {
            motions: [after],
          },
        ] = snapshots.slice(date, date + 2);
        const { y, z } = project(
          levels,
          after.map((motion, path) => motion - before[path]),
          values,
          date === 0 ? 1 : Math.round(size / PATHS_PER_BIN),
        );
        [values, hedge] = [
          stepBack.bind({ y, z, [plan.main.system.variables[0].name]: levels }).values([date * dt]),
          z[0],
        ];
      }
      return [mean(values), hedge];
    };
  },
};

/** Independent batches each solve the equation, and their spread gives the error. */
export async function solveDriver(variant: Variant, paths: number, context: Context): Promise<Backward> {
  const { spec, system } = variant;
  driverOf(variant);
  const size =
    BLOCK * clamp(Math.ceil(paths / BATCHES / BLOCK), 64, Math.max(64, Math.min(1024, Math.floor(2e4 / spec.steps))));
  const batches = await gather(
    context,
    { task: driverTask, input: { spec, size }, count: BATCHES },
    { message: "Solving the backward equation" },
  );
  const [{ name, x0, diffusion }] = system.variables;
  const [price, hedge] = [
    1,
    evaluate(
      diffusion,
      new Map([
        [name, x0],
        ["t", 0],
      ]),
    ),
  ].map((unit, part) => {
    const moments = momentsOf(Float64Array.from(batches, (batch) => batch[part] / unit));
    return normalEstimate(moments.mean, standardError(moments), spec.level, "batches");
  });
  if (!Number.isFinite(price.value))
    throw new DriftlabError(
      "exploded",
      "The backward equation has no finite solution on these paths. Check the driver's roots, logarithms and growth in y and z.",
      { field: "driver" },
    );
  return {
    estimates: { price, hedge: { ...hedge, meaning: "Hedge, in units of the asset" } },
    paths: size * BATCHES,
    description: `The driver is stepped back over ${spec.steps} dates in ${BATCHES} batches of ${formatNumber(size)} paths, and does the discounting. The error bar leaves out the bias of the dates and the regression.`,
    tables: { convergence: [] },
  };
}
