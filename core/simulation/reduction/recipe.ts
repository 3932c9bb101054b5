// From a list of methods to a recipe: all that a thread needs, learnt from pilot paths that the answer does not use.
import { BLOCK } from "../../kernel/kernel.ts";
import { dot } from "../../math/linear-algebra.ts";
import { mergeMoments, momentsOf, noMoments } from "../../math/moments.ts";
import { clamp, mean, sum } from "../../math/statistics.ts";
import { sequenceDimensions, type SequenceName } from "../../random/sequences.ts";
import { formatNumber, listOf } from "../../text.ts";
import type { Plan } from "../plan.ts";
import { Estimator, refuseMethod, type Column } from "./estimator.ts";
import { findShift, hidesPaths, smoothBasis, type Pilot } from "./importance.ts";
import { Regression } from "../../math/regression.ts";
import type { Layout } from "./sampler.ts";
import { controlTitles, layoutTitles, shiftTitles, type Reduction } from "./spec.ts";

export interface Recipe {
  readonly methods: readonly Reduction[];
  readonly layout: Layout;
  readonly coefficients: readonly number[];
  /** Set when the shift turns away from paths that matter. */
  readonly isOneSided?: boolean;
}

/** The pilot's columns are numbered from here, which no run reaches. */
const PILOT_COLUMNS: number = 2 ** 44;
export const PILOT_SIZE: number = 16;
const STRATA: number = 16;
const FEWEST_GROUPS: number = 16;
export const allControls: readonly Reduction[] = Object.keys(controlTitles) as Reduction[];

export function pilotFor(plan: Plan, methods: readonly Reduction[]): Pilot {
  const estimator = new Estimator(plan, methods);
  let next = PILOT_COLUMNS;
  return { estimator, run: (layout) => estimator.run(layout, plan.main.spec.seed, next++) };
}

/** Each path's weighted payoff, less its controls. */
export function valuesOf(
  { payoff, conditioned = payoff, controls, weights }: Column,
  coefficients: readonly number[],
  target: Float64Array,
): Float64Array {
  target.set(conditioned);
  coefficients.forEach((coefficient, k) => {
    const control = controls[k];
    for (let lane = 0; lane < BLOCK; lane++) target[lane] -= coefficient * control[lane];
  });
  for (let lane = 0; lane < BLOCK; lane++) target[lane] *= weights[lane];
  return target;
}

export function fitCoefficients({ estimator, run }: Pilot, shift: Layout["shift"]): number[] {
  if (estimator.controlNames.length === 0) return [];
  const regression = new Regression(estimator.controlNames.length);
  for (let index = 0; index < PILOT_SIZE; index++) {
    const { payoff, conditioned = payoff, controls, weights } = run({ group: 1, shift });
    regression.add(conditioned, controls, weights);
  }
  return regression.fit().coefficients;
}

/** Along the shift, or else the direction in which the payoff rises most. Neyman's allocation follows each stratum's spread. */
function strataFor(
  pilot: Pilot,
  layout: Layout,
  coefficients: readonly number[],
  isOptimal: boolean,
): Layout["strata"] {
  const towards = layout.shift ?? findShift(pilot, "importance") ?? [];
  const length = Math.sqrt(dot(towards, towards));
  const direction = length > 0.05 ? towards.map((x) => x / length) : smoothBasis(pilot.estimator.dimensions)[0];
  const points = layout.antithetic ? BLOCK / 2 : BLOCK;
  const even = { direction, counts: new Array<number>(STRATA).fill(points / STRATA) };
  if (!isOptimal) return even;
  const bySlot = Array.from({ length: points }, () => noMoments);
  for (let index = 0; index < 2 * PILOT_SIZE; index++) {
    const values = valuesOf(pilot.run({ ...layout, strata: even }), coefficients, new Float64Array(BLOCK));
    pilot.estimator.sampler?.slots.forEach(
      (slot, lane) => (bySlot[slot] = mergeMoments(bySlot[slot], momentsOf(values.subarray(lane, lane + 1)))),
    );
  }
  const spreads = even.counts.map((count, stratum) =>
    Math.sqrt(mean(bySlot.slice(stratum * count, (stratum + 1) * count).map(({ squares }) => squares))),
  );
  if (!(sum(spreads) > 0)) return even;
  // Every stratum keeps two points, in case the pilot saw nothing there by chance.
  const counts = spreads.map((spread) => 2 + Math.floor(((points - 2 * STRATA) * spread) / sum(spreads)));
  counts[spreads.indexOf(Math.max(...spreads))] += points - sum(counts);
  return { direction, counts };
}

/** A power of two that leaves 128 to 256 randomisations, whose errors are skewed enough to need that many. */
export function groupFor(paths: number): number {
  return clamp(2 ** Math.floor(Math.log2(paths / 128)), BLOCK, 2 ** 16);
}

function givenShift({ main: { spec } }: Plan, { steps, factors }: Estimator["dimensions"]): number[] {
  const each = [spec.shift ?? refuseMethod("shift", 'it needs a "shift", such as 1.5')].flat();
  if (each.length !== 1 && each.length !== factors)
    refuseMethod("shift", `the model has ${factors} Brownian motions, and the shift has ${each.length} numbers`);
  return Array.from({ length: steps * factors }, (_, d) => each[d % each.length] / Math.sqrt(steps));
}

/** `paths` is about how many will be run. */
export function recipeFor(plan: Plan, asked: readonly Reduction[], paths: number): Recipe {
  const [shifter, arrangement] = [shiftTitles, layoutTitles].map((family) => {
    const chosen = [...new Set(asked)].filter((method) => method in family);
    if (chosen.length > 1) refuseMethod(chosen[1], `only one of ${listOf(chosen)} can be used at a time`);
    return chosen.at(0);
  });
  const pilot = pilotFor(plan, asked.includes("control") ? [...asked, ...allControls] : asked);
  const { obstacles, samplingObstacle, controlNames, dimensions } = pilot.estimator;
  const antithetic = asked.includes("antithetic");
  for (const method of asked) {
    const takesNormals = method === "antithetic" || method === shifter || method === arrangement;
    const obstacle = obstacles.get(method) ?? (takesNormals && method !== "guided" ? samplingObstacle : undefined);
    if (obstacle !== undefined) refuseMethod(method, obstacle);
  }
  if (arrangement && paths < FEWEST_GROUPS * BLOCK)
    refuseMethod(arrangement, `its error bar needs at least ${formatNumber(FEWEST_GROUPS * BLOCK)} paths`);
  const isLearnt = shifter === "importance" || shifter === "importance-recursive" || shifter === "arouna";
  const learnt = isLearnt
    ? (findShift(pilot, shifter) ?? refuseMethod(shifter, "no pilot path paid, even 20 standard deviations out"))
    : undefined;
  const shift = shifter === "shift" ? givenShift(plan, dimensions) : learnt;
  const coefficients = fitCoefficients(pilot, shift);
  const sequence = arrangement && arrangement in sequenceDimensions ? (arrangement as SequenceName) : undefined;
  const layout: Layout = {
    antithetic,
    sequence,
    shift,
    group: sequence ? groupFor(paths) : arrangement ? BLOCK : antithetic ? 2 : 1,
  };
  const strata =
    arrangement && !sequence ? strataFor(pilot, layout, coefficients, arrangement === "stratified-optimal") : undefined;
  return {
    methods: [...new Set([...asked.filter((method) => method !== "control"), ...controlNames])],
    layout: { ...layout, strata },
    coefficients,
    isOneSided: shift && hidesPaths(pilot, shift),
  };
}
