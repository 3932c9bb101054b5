// One engine that gives the payoff and its helpers, on normals from the sampler.
import { refuse } from "../../../base/errors.ts";
import { formula, substitute, total } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import type { Expression } from "../../../numerics/formula/expression.ts";
import { EngineBuilder, type Engine } from "../run/engine.ts";
import type { Tilt } from "../schemes/coupled-path.ts";
import type { Plan, Variant } from "../run/plan.ts";
import { discountOf } from "../system/system.ts";
import { conditionedPayoff } from "./conditioning.ts";
import { controlFinders, guideOf } from "./controls.ts";
import { regularisedPayoff } from "./regularisation.ts";
import { NormalSampler, type Dimensions, type NormalLayout } from "./sampler.ts";
import { controlTitles, type ControlName, type Reduction } from "../options/reduction.ts";

/** The sampler holds this many normals for each path at most. */
export const MOST_DIMENSIONS: number = 4096;
/** In standard deviations a step. A guide's slope can be unbounded near the horizon. */
const GREATEST_TILT: number = 2;

export const allControls: readonly ControlName[] = Object.keys(controlTitles) as ControlName[];

export function refuseMethod(method: string, reason: string): never {
  const message = `The method "${method}" does not apply: ${reason}. Remove it, or use "auto".`;
  refuse("varianceReduction", message, "bad-method");
}

export function dimensionsOf({ main: { spec, system }, spans, substeps }: Plan): Dimensions {
  return { steps: spans * substeps * (spec.extrapolate ? 2 : 1), factors: system.loadings[0].length };
}

/** A recursion reaches its tails by one large shock on any of many steps, or by its variance. No few shifts cover those. */
export function hasWildTails({ main }: Plan): boolean {
  return main.system.variables.some(({ model }) => model?.step?.stretches);
}

export function normalsPerPath(plan: Plan): number {
  const { steps, factors } = dimensionsOf(plan);
  return steps * factors;
}

/** Moves each Brownian motion by σ·∂ log(guide)/∂x, which would leave no variance if the guide were the price. */
function tiltOf(variant: Variant): Tilt {
  const guide = guideOf(variant) ?? refuseMethod("guided", 'it needs an approximate price as the "guide"');
  const { variables, loadings } = variant.system;
  const slopes = variables.map(({ name, diffusion }) => formula`${derivative(guide, name)} * ${diffusion} / ${guide}`);
  return (from, dt) =>
    loadings[0].map((_, k) => {
      const terms = slopes.map((slope, i) => formula`${loadings[i][k]} * sqrt(${dt}) * ${slope}`);
      const push = substitute(total(terms), from.values);
      return formula`if(${push} == ${push}, max(min(${push}, ${GREATEST_TILT}), ${-GREATEST_TILT}), 0)`;
    });
}

/** Live views of one column of paths. Each quantity counts times its path's weight. */
export interface PathColumn {
  readonly payoff: Float64Array;
  readonly conditioned?: Float64Array;
  readonly controls: readonly Float64Array[];
  readonly swept: readonly Float64Array[];
  readonly weights: Float64Array;
}

export class Estimator {
  readonly dimensions: Dimensions;
  /** Absent where the scheme takes no normals, or too many to hold. */
  readonly sampler?: NormalSampler;
  /** The method behind each control. */
  readonly controlNames: readonly ControlName[];
  /** Why each method that was asked for is left out. */
  readonly obstacles: Map<Reduction, string> = new Map();
  readonly column: PathColumn;
  readonly #engine: Engine;
  readonly #tiltWeights?: Float64Array;

  /** Of `methods`, it prepares the controls, the conditioning and the guided drift. */
  constructor(plan: Plan, methods: readonly Reduction[]) {
    const { main, swept, substeps } = plan;
    const { horizon, steps, extrapolate } = main.spec;
    this.dimensions = dimensionsOf(plan);
    const hasSuppliedNormals = normalsPerPath(plan) <= MOST_DIMENSIONS;
    const isGuided = methods.includes("guided");
    if (isGuided && (extrapolate || swept.length > 0))
      refuseMethod("guided", "a sweep or an extrapolation runs several paths that would each need their own drift");
    const tilt = isGuided ? tiltOf(main) : undefined;
    const builder = new EngineBuilder({ horizon, steps, substeps }, extrapolate ? 2 : 1, { hasSuppliedNormals, tilt });
    const found = (method: Reduction, outcome: () => Expression[] | Expression | string): Expression[] => {
      const result = methods.includes(method) ? outcome() : [];
      if (typeof result === "string") this.obstacles.set(method, result);
      return typeof result === "string" ? [] : [result].flat();
    };
    if (methods.includes("conditioning") && methods.includes("regularisation"))
      refuseMethod("regularisation", "it replaces the payoff, and so does conditioning");
    const smoothed = (method: Reduction, payoffOf: typeof conditionedPayoff): Expression[] =>
      found(method, () => (extrapolate ? "it cannot be extrapolated" : payoffOf(main, builder)));
    const conditioned = [
      ...smoothed("conditioning", conditionedPayoff),
      ...smoothed("regularisation", regularisedPayoff),
    ];
    const controls = allControls.flatMap((name) =>
      found(name, () => controlFinders[name](main, builder)).map((control) => ({ name, control })),
    );
    const groups = [
      [builder.estimate(main)],
      conditioned.map((payoff) => formula`${discountOf(main.system, main.spec)} * ${payoff}`),
      controls.map(({ control }) => control),
      swept.map((variant) => builder.estimate(variant)),
      isGuided ? [formula`exp(${builder.sumOverSteps(main, ({ logWeight }) => logWeight)})`] : [],
    ];
    this.#engine = builder.build(groups.flat());
    const outputs = [...this.#engine.outputs];
    const [[payoff], [replaced], controlColumns, sweptColumns, [tiltWeights]] = groups.map(({ length }) =>
      outputs.splice(0, length),
    );
    this.sampler = hasSuppliedNormals ? new NormalSampler(this.dimensions) : undefined;
    this.controlNames = controls.map(({ name }) => name);
    this.#tiltWeights = tiltWeights;
    const weights = this.sampler?.weights ?? payoff.map(() => 1);
    this.column = { payoff, conditioned: replaced, controls: controlColumns, swept: sweptColumns, weights };
  }

  /** Why the normals cannot be laid out or shifted, if they cannot. */
  get samplingObstacle(): string | undefined {
    if (!this.sampler) return `each path takes more than ${MOST_DIMENSIONS} normals`;
    return this.#engine.takesNormals
      ? undefined
      : 'the exact χ² step takes no normals; choose the scheme "quadratic-exponential" or "euler"';
  }

  run(layout: NormalLayout, seed: number, index: number): PathColumn {
    const [{ weights }, tilt] = [this.column, this.#tiltWeights];
    this.sampler?.fill(layout, seed, index);
    this.#engine.run(seed, index, undefined, this.sampler?.normals);
    if (tilt) weights.set(this.sampler ? tilt.map((weight, lane) => weight * weights[lane]) : tilt);
    return this.column;
  }
}
