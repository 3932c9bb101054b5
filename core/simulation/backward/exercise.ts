// Early exercise: a rule is learnt on one set of paths, and valued on others.
import { gather, type Context } from "../../analyses/context.ts";
import { normalEstimate, type Check, type Estimate, type Row } from "../../analyses/result.ts";
import { DriftlabError } from "../../errors.ts";
import { BLOCK } from "../../kernel/kernel.ts";
import { mergeMoments, momentsOf, noMoments, standardError } from "../../math/moments.ts";
import { Regression } from "../../math/regression.ts";
import { clamp, extent } from "../../math/statistics.ts";
import { countOf, formatNumber } from "../../text.ts";
import { SAMPLE_SIZE } from "../blocks.ts";
import type { Plan } from "../plan.ts";
import {
  dualGapTask,
  discountsOf,
  lowerBoundTask,
  OUTER_PATHS,
  OUTER_PER_BLOCK,
  PATHS_PER_BLOCK,
  type LowerBlock,
  type Policy,
} from "./bounds.ts";
import { fitCellRules } from "./cells.ts";
import { malliavinDensity } from "./density.ts";
import { fitRegressionRules } from "./least-squares.ts";
import { exerciseMethodTitles, type ExerciseSpec } from "./spec.ts";
import { walkerFor, wholePaths } from "./walker.ts";

/** What a backward method puts in place of a plain simulation's answer. */
export interface Backward {
  readonly estimates: Record<string, Estimate> & { readonly price: Estimate };
  readonly paths: number;
  readonly description: string;
  readonly checks?: readonly Check[];
  readonly tables: Readonly<Record<string, readonly Row[]>>;
  /** Discounted, where each path has a cash flow of its own. */
  readonly payoffs?: Float64Array;
}

/** Numbers held for the training paths. */
const TRAINING_VALUES: number = 3e7;
const MOST_GRID_DIMENSIONS: number = 3;

function policyFor(plan: Plan, { dates, method }: ExerciseSpec): Policy & { trained: number; density: Row[] } {
  const { spec, system } = plan.main;
  const refuse = (field: string, message: string): never => {
    throw new DriftlabError("bad-method", message, { field });
  };
  if (method !== "least-squares" && system.variables.length > MOST_GRID_DIMENSIONS)
    refuse(
      "exercise.method",
      `A grid of cells is too coarse beyond ${MOST_GRID_DIMENSIONS} variables. Use "least-squares".`,
    );
  if (method === "malliavin" && !system.variables.every(({ model }) => model?.name === "gbm" || model?.name === "bm"))
    refuse(
      "exercise.method",
      'Malliavin\'s weights need a state that the Brownian motions alone decide, as under GBM or a basket. Use "least-squares".',
    );
  const wanted = method === "least-squares" ? 2 ** 16 : 2 ** 17;
  const trained =
    BLOCK * Math.floor(clamp(TRAINING_VALUES / (dates * (2 + 3 * system.variables.length)), 8 * BLOCK, wanted) / BLOCK);
  const snapshots = wholePaths(walkerFor(plan, dates), trained, dates, 0);
  if (snapshots.some(({ payoff }) => extent(payoff)[0] < 0))
    refuse(
      "payoff",
      "The payoff can be negative, but a right to exercise is never worth less than nothing. Write it as max(…, 0).",
    );
  const discounts = discountsOf(plan, dates);
  const rules =
    method === "least-squares"
      ? fitRegressionRules(snapshots, discounts)
      : fitCellRules(snapshots, discounts, spec.horizon / dates, method);
  const density = method === "malliavin" ? malliavinDensity(system, snapshots[dates], spec.horizon) : [];
  return { spec, rules, trained, density };
}

function boundaryTable(blocks: readonly LowerBlock["exercised"][], horizon: number): Row[] {
  const dates = blocks[0].length - 1;
  const run = (date: number): number => blocks.reduce((total, block) => total + block[date][0], 0);
  return Array.from({ length: dates }, (_, i) => i + 1).map((date) => ({
    t: (horizon * date) / dates,
    exercised: run(date),
    lowest: extent(blocks.map((block) => block[date][1]))[0],
    highest: extent(blocks.map((block) => block[date][2]))[1],
  }));
}

/** `european` is the value with no early exercise, which serves as a control. */
export async function valueExercise(
  plan: Plan,
  exercise: ExerciseSpec,
  european: Estimate,
  paths: number,
  context: Context,
): Promise<Backward> {
  const { level, horizon } = plan.main.spec;
  context.progress({ fraction: 0, message: "Learning when to exercise" });
  const { trained, density, ...policy } = policyFor(plan, exercise);
  const [exercised, convergence]: [LowerBlock["exercised"][], Row[]] = [[], []];
  const payoffs = new Float64Array(Math.min(paths, SAMPLE_SIZE));
  let [moments, slope] = [noMoments, NaN];
  const priceSoFar = (): Estimate =>
    normalEstimate(
      moments.mean,
      Math.hypot(standardError(moments), slope * (european.stdError ?? 0)),
      level,
      "monte-carlo",
    );
  for await (const block of context.map(lowerBoundTask, { ...policy, paths }, Math.ceil(paths / PATHS_PER_BLOCK))) {
    if (moments.count === 0) {
      const regression = new Regression(1);
      regression.add(block.cash, [block.european]);
      [slope] = regression.fit().coefficients;
    }
    if (moments.count < payoffs.length)
      payoffs.set(block.cash.subarray(0, payoffs.length - moments.count), moments.count);
    moments = mergeMoments(
      moments,
      momentsOf(block.cash.map((cash, path) => cash - slope * (block.european[path] - european.value))),
    );
    exercised.push(block.exercised);
    const { value, low, high } = priceSoFar();
    if (moments.count === paths || moments.count >= 1.08 * Number(convergence.at(-1)?.paths ?? 0))
      convergence.push({ paths: moments.count, value, low, high });
    context.progress({
      fraction: (0.3 * moments.count) / paths,
      message: `Following the rule: ${formatNumber(moments.count)} paths`,
    });
  }
  const price = priceSoFar();
  const work = { task: dualGapTask, input: policy, count: exercise.upperBound ? OUTER_PATHS / OUTER_PER_BLOCK : 0 };
  const gaps = momentsOf(
    Float64Array.from((await gather(context, work, { message: "Finding the upper bound", from: 0.3 })).flat()),
  );
  const upper = normalEstimate(
    price.value + gaps.mean,
    Math.hypot(price.stdError ?? 0, standardError(gaps)),
    level,
    "dual",
  );
  return {
    estimates: {
      price,
      ...(exercise.upperBound && { upperBound: { ...upper, meaning: "Upper bound" } }),
      european: { ...european, meaning: "Without early exercise" },
    },
    paths,
    payoffs,
    description: `On ${countOf(exercise.dates, "date")} after the start. ${exerciseMethodTitles[exercise.method]} learnt a rule on ${formatNumber(trained)} other paths, so the estimate is a lower bound.`,
    tables: { convergence, boundary: boundaryTable(exercised, horizon), ...(density.length > 0 && { density }) },
  };
}
