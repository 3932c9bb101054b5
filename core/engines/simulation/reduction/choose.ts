// "auto": pilots measure the variance of a few combinations, and the least variance times cost wins.
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import { sequenceDimensions, type SequenceName } from "../../../numerics/random/sequences.ts";
import type { Plan } from "../run/plan.ts";
import { allControls, dimensionsOf, normalsPerPath } from "./estimator.ts";
import { isRare, isUneven, pilotTerms, residualOf, SHORTEST_RUN, varianceOf, type Integrand } from "./gauge.ts";
import { findShift, type Pilot } from "./importance.ts";
import { fitCoefficients, groupFor, hasJump, pilotFor, PLAIN, type ReductionPlan } from "./reduction-plan.ts";
import { coverFor, covers, withMixture } from "./regions.ts";
import type { NormalLayout } from "./sampler.ts";
import { layoutTitles, shiftTitles, type Reduction } from "../options/reduction.ts";

/** Nanoseconds for each normal of a path, and for the path as a whole. They are fixed, so no choice depends on the clock. */
const COSTS: Readonly<Partial<Record<Reduction | "plain" | "any", readonly [perNormal: number, perPath: number]>>> = {
  plain: [4, 6],
  any: [0.6, 4],
  antithetic: [0.8, 0],
  "control-underlying": [0.3, 2],
  "control-parity": [0, 2],
  "control-geometric": [0.4, 4],
  "control-brownian": [0.8, 4],
  "control-hedge": [4, 6],
  "control-typed": [0.5, 2],
  conditioning: [1.5, 40],
  regularisation: [0, 6],
  guided: [8, 5],
};
const [SHIFT_COST, STRATA_COST, BRIDGE_COST, DIGITAL_COST, OTHER_SEQUENCE_COST]: readonly number[] = [
  1.5, 1.8, 2.5, 9, 50,
];

/** For each component of a mixture. */
const COMPONENT_COST: number = 15;

/** Of one path. */
export function costOf(plan: Plan, { methods, layout: { mixture = [] } }: ReductionPlan): number {
  const normals = normalsPerPath(plan);
  const own = (method: Reduction | "plain" | "any"): number => {
    const listed = COSTS[method];
    if (listed) return listed[0] * normals + listed[1];
    if (method in shiftTitles) return SHIFT_COST * normals + 10;
    if (!(method in sequenceDimensions)) return method in layoutTitles ? STRATA_COST * normals + 20 : 0;
    const each = method === "sobol" || method === "niederreiter" ? DIGITAL_COST : OTHER_SEQUENCE_COST;
    return BRIDGE_COST * normals + each * Math.min(normals, sequenceDimensions[method as SequenceName]);
  };
  const parts = ["plain", ...(methods.length > 0 ? ["any" as const] : []), ...methods] as const;
  return sum(parts.map(own)) + COMPONENT_COST * mixture.length;
}

interface Candidate {
  readonly reductionPlan: ReductionPlan;
  readonly integrand: Integrand;
  /** Of the pilot's paths. */
  readonly terms: Float64Array;
  /** Times the paths, as if they were independent. */
  readonly variance: number;
}

/** A pilot's variance is rough, so plain paths give way only to a clear gain. */
const LEAST_GAIN: number = 1.5;
/** With fewer paths that pay, a pilot's variance says nothing. */
const FEWEST_HITS: number = 30;
/** Where the best candidate misses a region, this many of the next are surveyed too. */
const RUNNERS_UP: number = 2;
/** A pilot understates the variance of what covers rare regions badly, so a mixture gives way only to a large gain. */
const RIVAL_GAIN: number = 3;

/** With and without the controls and the conditioning, all on the same paths. */
function candidatesUnder(plan: Plan, pilot: Pilot, { layout, methods, coefficients }: ReductionPlan): Candidate[] {
  const { controlNames, column } = pilot.estimator;
  const smoothing: Reduction[] = column.conditioned ? ["conditioning"] : [];
  const options: Omit<ReductionPlan, "layout">[] = [{ methods, coefficients: [] }];
  if (column.conditioned) options.push({ methods: [...methods, ...smoothing], coefficients: [] });
  if (coefficients.length > 0)
    options.push({ methods: [...methods, ...smoothing, ...new Set(controlNames)], coefficients });
  const integrands = options.map((option, k) => residualOf(option.coefficients, k === 0));
  const samples = pilotTerms(pilot, integrands, layout);
  const hits = samples[0].filter((term) => term !== 0).length;
  return options.map((option, k) => ({
    reductionPlan: { ...option, layout: { ...layout, slides: hasJump(plan, option.methods) } },
    integrand: integrands[k],
    terms: samples[k],
    variance: hits >= FEWEST_HITS ? varianceOf(samples[k], layout.group) : Infinity,
  }));
}

function sobolLayout(plan: Plan, methods: readonly Reduction[]): NormalLayout {
  return { group: BLOCK, sequence: "sobol", slides: hasJump(plan, methods) };
}

/** The integrand of `base` under a mixture, on independent paths and on Sobol points. None if no region is found. */
function mixturesFor(
  plan: Plan,
  pilot: Pilot,
  base: Candidate,
  shift: NormalLayout["shift"],
  paths: number,
): Candidate[] {
  const { integrand, reductionPlan } = base;
  const others = reductionPlan.methods.filter((each) => each !== "sobol" && each !== "importance");
  const methods: Reduction[] = ["importance", ...others];
  const sobol = { ...sobolLayout(plan, methods), shift };
  const { mixture, ...cover } = coverFor(plan, pilot, integrand, sobol, paths);
  if (mixture.length === 1) return [];
  // The smaller error of Sobol points would make more of whatever is still missed.
  return [{ group: 1, shift }, ...(cover.isCovered ? [sobol] : [])].map((own: NormalLayout) => {
    const layout = withMixture(own, mixture);
    const [terms] = pilotTerms(pilot, [integrand], layout, cover.baselines);
    return {
      reductionPlan: { ...reductionPlan, ...cover, layout, methods: own.sequence ? ["sobol", ...methods] : methods },
      integrand,
      terms,
      variance: varianceOf(terms, layout.group),
    };
  });
}

/** Of the combinations that miss no region, the one of least variance times cost. It may have no methods. */
export function chooseReduction(plan: Plan, paths: number): ReductionPlan {
  const { steps, factors } = dimensionsOf(plan);
  const hasSweep = plan.swept.length > 0;
  // Over a single step the hedge and the increments add nothing to the underlying.
  const controls = allControls.filter((name) => name !== "control-brownian" && (steps > 1 || name !== "control-hedge"));
  // Integrating out the only normal would leave a closed form, which the simulation is there to check.
  const smoothing: Reduction[] = steps * factors > 1 || plan.main.spec.barrier ? ["conditioning"] : [];
  const pilot = pilotFor(plan, hasSweep ? [] : [...controls, ...smoothing]);
  const canSample = pilot.estimator.samplingObstacle === undefined;
  const found = canSample && !hasSweep ? findShift(pilot, "importance") : undefined;
  const candidates = [undefined, ...(found ? [found] : [])].flatMap((shift) => {
    const coefficients = fitCoefficients(pilot, shift);
    const methods: Reduction[] = shift ? ["importance"] : [];
    const sobol = { ...sobolLayout(plan, pilot.estimator.column.conditioned ? smoothing : []), shift };
    const plain = candidatesUnder(plan, pilot, { layout: { group: 1, shift }, methods, coefficients });
    if (!canSample) return plain;
    return [...plain, ...candidatesUnder(plan, pilot, { layout: sobol, methods: ["sobol", ...methods], coefficients })];
  });
  const effort = ({ variance, reductionPlan }: Candidate): number =>
    variance * costOf(plan, reductionPlan) * (reductionPlan.methods.length > 0 ? LEAST_GAIN : 1);
  const ranked = (some: readonly Candidate[]): Candidate[] => some.toSorted((a, b) => effort(a) - effort(b) || 0);
  // The shortest run must not take a biased scheme's error far below its target, where the bias would show.
  const { targetError } = plan.main.spec;
  const leastVariance = plan.unbiased ? 0 : (SHORTEST_RUN * (targetError ?? 0) ** 2) / 4;
  const [best, ...others] = ranked(
    candidates.filter(({ reductionPlan, variance }) => reductionPlan.methods.length === 0 || variance >= leastVariance),
  );
  const settled = ({ reductionPlan, variance }: Candidate, isCovered: boolean = false): ReductionPlan => {
    const needed = targetError === undefined ? paths : Math.min(paths, variance / targetError ** 2 / 4);
    const scale = reductionPlan.coefficients.length > 0 ? pilot.scale : 0;
    const layout = { ...reductionPlan.layout, group: reductionPlan.layout.sequence ? groupFor(needed) : 1 };
    return { isCovered, ...reductionPlan, scale, layout };
  };
  if (!canSample) return settled(best);
  const isSound = ({ reductionPlan, integrand, terms }: Candidate): boolean =>
    covers(plan, pilot, integrand, reductionPlan.layout, paths, terms);
  const shifted = candidates.find(({ reductionPlan }) => reductionPlan.layout.shift);
  const isWasteful = shifted && best.reductionPlan.layout.shift ? isUneven(shifted.terms) : isRare(best.terms);
  if (!isWasteful && isSound(best)) return settled(best, true);
  // Controls fitted under a shift that serves a rare payoff badly only add noise to it.
  const base =
    isWasteful && best.reductionPlan.coefficients.length > 0 && isRare(candidates[0].terms) ? candidates[0] : best;
  const mixed = ranked(mixturesFor(plan, pilot, base, found, paths)).at(0);
  const bar = mixed?.reductionPlan.isCovered ? effort(mixed) / RIVAL_GAIN : Infinity;
  const rival = (isWasteful ? [best, ...others] : others)
    .filter((other) => effort(other) < bar)
    .slice(0, RUNNERS_UP)
    .find(isSound);
  return rival ? settled(rival, true) : mixed ? settled(mixed) : settled(candidates[0]);
}

/** Whether plain paths are known to miss nothing. Undefined where their normals cannot be chosen, and so not searched. */
export function plainCovers(plan: Plan, paths: number): boolean | undefined {
  const pilot = pilotFor(plan, []);
  if (pilot.estimator.samplingObstacle !== undefined) return undefined;
  return covers(plan, pilot, residualOf([]), PLAIN.layout, paths);
}
