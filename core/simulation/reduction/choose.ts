// "auto": pilots measure the variance of a few combinations, and the least variance times cost wins.
import { BLOCK } from "../../kernel/kernel.ts";
import { mean, sum, variance } from "../../math/statistics.ts";
import { sequenceDimensions, type SequenceName } from "../../random/sequences.ts";
import type { Plan } from "../plan.ts";
import { dimensionsOf } from "./estimator.ts";
import { findShift, hidesPaths, type Pilot } from "./importance.ts";
import { allControls, fitCoefficients, groupFor, PILOT_SIZE, pilotFor, valuesOf, type Recipe } from "./recipe.ts";
import type { Layout } from "./sampler.ts";
import { layoutTitles, shiftTitles, type Reduction } from "./spec.ts";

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

/** Of one path. */
export function costOf(plan: Plan, methods: readonly Reduction[]): number {
  const { steps, factors } = dimensionsOf(plan);
  const normals = steps * factors;
  const own = (method: Reduction | "plain" | "any"): number => {
    const listed = COSTS[method];
    if (listed) return listed[0] * normals + listed[1];
    if (method in shiftTitles) return SHIFT_COST * normals + 10;
    if (!(method in sequenceDimensions)) return method in layoutTitles ? STRATA_COST * normals + 20 : 0;
    const each = method === "sobol" || method === "niederreiter" ? DIGITAL_COST : OTHER_SEQUENCE_COST;
    return BRIDGE_COST * normals + each * Math.min(normals, sequenceDimensions[method as SequenceName]);
  };
  return sum((["plain", ...(methods.length > 0 ? ["any" as const] : []), ...methods] as const).map(own));
}

interface Candidate extends Recipe {
  /** Times the paths, as if they were independent. */
  readonly variance: number;
}

/** A pilot's variance is rough, so plain paths give way only to a clear gain. */
const LEAST_GAIN: number = 1.5;
/** With fewer paths that pay, a pilot's variance says nothing. */
const FEWEST_HITS: number = 30;
/** About the fewest paths after which a run stops at its target. */
const SHORTEST_RUN: number = 64 * BLOCK;

/** With and without the controls and the conditioning, all on the same paths. */
function candidatesUnder(
  pilot: Pilot,
  layout: Layout,
  methods: readonly Reduction[],
  coefficients: readonly number[],
): Candidate[] {
  const { controlNames, column } = pilot.estimator;
  const smoothing: Reduction[] = column.conditioned ? ["conditioning"] : [];
  const options = [
    { methods, coefficients: [], isRaw: true },
    ...(column.conditioned ? [{ methods: [...methods, ...smoothing], coefficients: [], isRaw: false }] : []),
    ...(coefficients.length > 0
      ? [{ methods: [...methods, ...smoothing, ...new Set(controlNames)], coefficients, isRaw: false }]
      : []),
  ];
  const samples = options.map(() => new Float64Array(PILOT_SIZE * BLOCK));
  let hits = 0;
  for (let index = 0; index < PILOT_SIZE; index++) {
    const paths = pilot.run(layout);
    hits += paths.payoff.filter((value) => value !== 0).length;
    options.forEach((option, k) =>
      valuesOf(
        option.isRaw ? { ...paths, conditioned: undefined } : paths,
        option.coefficients,
        samples[k].subarray(index * BLOCK, (index + 1) * BLOCK),
      ),
    );
  }
  return options.map((option, k) => {
    const groups = Array.from({ length: samples[k].length / layout.group }, (_, g) =>
      mean(samples[k].subarray(g * layout.group, (g + 1) * layout.group)),
    );
    // Groups that all agree have missed a jump within one cell, whose variance is at least that of one path among them.
    const measured = layout.group * variance(groups) || (layout.group > 1 ? variance(samples[k]) / layout.group : 0);
    return {
      methods: option.methods,
      coefficients: option.coefficients,
      layout,
      variance: hits >= FEWEST_HITS ? measured : Infinity,
    };
  });
}

/** Undefined where plain paths are best. */
export function chooseRecipe(plan: Plan, paths: number): Recipe | undefined {
  const { steps, factors } = dimensionsOf(plan);
  const hasSweep = plan.swept.length > 0;
  // Over a single step the hedge and the increments add nothing to the underlying.
  const controls = allControls.filter((name) => name !== "control-brownian" && (steps > 1 || name !== "control-hedge"));
  // Integrating out the only normal would leave a closed form, which the simulation is there to check.
  const smoothing: Reduction[] = steps * factors > 1 || plan.main.spec.barrier ? ["conditioning"] : [];
  const pilot = pilotFor(plan, hasSweep ? [] : [...controls, ...smoothing]);
  const canSample = pilot.estimator.samplingObstacle === undefined;
  const found = canSample && !hasSweep ? findShift(pilot, "importance") : undefined;
  const candidates = [undefined, ...(found && !hidesPaths(pilot, found) ? [found] : [])].flatMap((shift) => {
    const coefficients = fitCoefficients(pilot, shift);
    const methods: Reduction[] = shift ? ["importance"] : [];
    return [
      ...candidatesUnder(pilot, { group: 1, shift }, methods, coefficients),
      ...(canSample
        ? candidatesUnder(pilot, { group: BLOCK, shift, sequence: "sobol" }, ["sobol", ...methods], coefficients)
        : []),
    ];
  });
  const effort = ({ variance: own, methods }: Candidate): number =>
    own * costOf(plan, methods) * (methods.length > 0 ? LEAST_GAIN : 1);
  // The shortest run must not take a biased scheme's error far below its target, where the bias would show.
  const { targetError } = plan.main.spec;
  const leastVariance = plan.unbiased ? 0 : (SHORTEST_RUN * (targetError ?? 0) ** 2) / 4;
  const allowed = candidates.filter(
    (candidate) => candidate.methods.length === 0 || candidate.variance >= leastVariance,
  );
  const best = allowed.reduce((least, candidate) => (effort(candidate) < effort(least) ? candidate : least));
  if (best.methods.length === 0) return undefined;
  const needed = targetError === undefined ? paths : Math.min(paths, best.variance / targetError ** 2 / 4);
  return {
    methods: best.methods,
    coefficients: best.coefficients,
    layout: { ...best.layout, group: best.layout.sequence ? groupFor(needed) : 1 },
  };
}
