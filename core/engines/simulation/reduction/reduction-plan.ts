// All that a thread needs to run a list of methods. It is learnt from pilot paths, which the answer does not use.
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { mergeMoments, momentsOf, noMoments } from "../../../numerics/math/moments.ts";
import { clamp, mean, median, sum } from "../../../numerics/math/statistics.ts";
import { sequenceDimensions, type SequenceName } from "../../../numerics/random/sequences.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";
import { formatNumber, listOf } from "../../../base/text.ts";
import { smoothnessOf } from "../smoothing/smoothness.ts";
import type { Plan } from "../run/plan.ts";
import { allControls, Estimator, refuseMethod } from "./estimator.ts";
import { isUneven, PILOT_SIZE, pilotTerms, residualOf, weigh } from "./gauge.ts";
import { findShift, hidesPaths, smoothBasis, type Pilot } from "./importance.ts";
import { Regression } from "../../../numerics/math/regression.ts";
import { raysOf } from "./rays.ts";
import { coverFor, covers, withMixture } from "./regions.ts";
import type { NormalLayout } from "./sampler.ts";
import { layoutTitles, shiftTitles, type Reduction } from "../options/reduction.ts";

export interface ReductionPlan {
  readonly methods: readonly Reduction[];
  readonly layout: NormalLayout;
  readonly coefficients: readonly number[];
  /** Under a mixture, the usual value of the estimate and of each point of a sweep. Only departures from it are weighted. */
  readonly baselines?: readonly number[];
  /** The payoff's usual size. Controls cancel it only to a share of that, however near zero the mean is. */
  readonly scale?: number;
  /** Set when a given shift turns away from paths that matter. */
  readonly isOneSided?: boolean;
  /** Set when the pilot has looked for regions that these paths would miss, and found none. */
  readonly isCovered?: boolean;
}

export const PLAIN: ReductionPlan = { methods: [], layout: { group: 1 }, coefficients: [] };

/** Whether its paths are drawn from another law, and weighted. */
export function isWeightedRun({ layout, methods }: ReductionPlan): boolean {
  return layout.shift !== undefined || methods.includes("guided");
}

/** The pilot's columns are numbered from here, which no run reaches. */
const PILOT_COLUMNS: number = 2 ** 44;
const STRATA: number = 16;
const FEWEST_GROUPS: number = 16;

export function pilotFor(plan: Plan, methods: readonly Reduction[]): Pilot {
  const estimator = new Estimator(plan, methods);
  const { seed } = plan.main.spec;
  let next = PILOT_COLUMNS;
  const run: Pilot["run"] = (layout) => estimator.run(layout, seed, next++);
  return {
    estimator,
    run,
    scale: estimator.controlNames.length > 0 ? median(run(PLAIN.layout).payoff.map(Math.abs)) || 0 : 0,
    rays: raysOf(plan),
    random: new RandomStream(seed, PILOT_COLUMNS - 1),
  };
}

/** Whether the payoff that is averaged has a jump. Conditioning smooths a barrier's, or else the payoff's own. */
export function hasJump({ main }: Plan, methods: readonly Reduction[]): boolean {
  if (!methods.includes("conditioning")) return smoothnessOf(main) === "jumping";
  const contract = { ...main.contract, payoff: main.contract.plain };
  return main.spec.barrier !== undefined && smoothnessOf({ ...main, contract }) === "jumping";
}

export function fitCoefficients({ estimator, run }: Pilot, shift: NormalLayout["shift"]): number[] {
  if (estimator.controlNames.length === 0) return [];
  const regression = new Regression(estimator.controlNames.length);
  for (let index = 0; index < PILOT_SIZE; index++) {
    const { payoff, conditioned = payoff, controls, weights } = run({ group: 1, shift });
    regression.add(conditioned, controls, weights);
  }
  return regression.coefficients();
}

/** Along the shift, or else the direction in which the payoff rises most. Neyman's allocation follows each stratum's spread. */
function strataFor(
  pilot: Pilot,
  { layout, coefficients, baselines }: ReductionPlan,
  isOptimal: boolean,
): NormalLayout["strata"] {
  const towards = layout.shift ?? findShift(pilot, "importance") ?? [];
  const length = Math.sqrt(dot(towards, towards));
  const direction = length > 0.05 ? towards.map((x) => x / length) : smoothBasis(pilot.estimator.dimensions)[0];
  const points = layout.antithetic ? BLOCK / 2 : BLOCK;
  const even = { direction, counts: new Array<number>(STRATA).fill(points / STRATA) };
  if (!isOptimal) return even;
  const residual = residualOf(coefficients);
  const bySlot = Array.from({ length: points }, () => noMoments);
  for (let index = 0; index < 2 * PILOT_SIZE; index++) {
    const column = pilot.run({ ...layout, strata: even });
    const values = weigh(residual(column), column.weights, baselines?.[0] ?? 0, new Float64Array(BLOCK));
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

/** The learnt shift alone where it covers all that matters, and otherwise a mixture. */
function covering(plan: Plan, pilot: Pilot, reductionPlan: ReductionPlan, paths: number): ReductionPlan {
  const { layout } = reductionPlan;
  const trial = { ...layout, group: layout.sequence ? BLOCK : 1 };
  const residual = residualOf(reductionPlan.coefficients);
  const [terms] = pilotTerms(pilot, [residual], trial);
  if (layout.shift && !isUneven(terms) && covers(plan, pilot, residual, trial, paths, terms))
    return { ...reductionPlan, isCovered: true };
  const coefficients = fitCoefficients(pilot, undefined);
  const { mixture, ...cover } = coverFor(plan, pilot, residualOf(coefficients), trial, paths);
  const isFound = layout.shift !== undefined || mixture.length > 1;
  return isFound ? { ...reductionPlan, ...cover, coefficients, layout: withMixture(layout, mixture) } : reductionPlan;
}

/** Importance sampling alone, for a scheme that takes normals. Undefined if no path pays, however far out. */
export function shiftedReduction(plan: Plan, paths: number): ReductionPlan | undefined {
  const pilot = pilotFor(plan, []);
  const layout = { group: 1, shift: findShift(pilot, "importance") };
  const reductionPlan = covering(plan, pilot, { methods: ["importance"], layout, coefficients: [] }, paths);
  return reductionPlan.layout.shift && reductionPlan;
}

/** `paths` is about how many will be run. */
export function reductionFor(plan: Plan, asked: readonly Reduction[], paths: number): ReductionPlan {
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
  const shift = shifter === "shift" ? givenShift(plan, dimensions) : isLearnt ? findShift(pilot, shifter) : undefined;
  const sequence = arrangement && arrangement in sequenceDimensions ? (arrangement as SequenceName) : undefined;
  const first: ReductionPlan = {
    methods: [...new Set([...asked.filter((method) => method !== "control"), ...controlNames])],
    coefficients: fitCoefficients(pilot, shift),
    scale: pilot.scale,
    layout: {
      antithetic,
      sequence,
      shift,
      slides: arrangement && hasJump(plan, asked),
      group: sequence ? groupFor(paths) : arrangement ? BLOCK : antithetic ? 2 : 1,
    },
  };
  const reductionPlan = isLearnt ? covering(plan, pilot, first, paths) : first;
  if (isLearnt && !reductionPlan.layout.shift)
    refuseMethod(shifter, "no pilot path paid, even 20 standard deviations out");
  const strata =
    arrangement && !sequence ? strataFor(pilot, reductionPlan, arrangement === "stratified-optimal") : undefined;
  const isOneSided = !isLearnt && shift && hidesPaths(pilot, shift);
  return { ...reductionPlan, layout: { ...reductionPlan.layout, strata }, isOneSided };
}
