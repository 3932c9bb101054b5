// A model as plain functions of its state, and one Euler step of it. A single long path has no use for the SIMD kernel.
import { refuse } from "../../base/errors.ts";
import { derivative } from "../../numerics/formula/derivative.ts";
import { evaluator, type Evaluator } from "../../numerics/formula/evaluate.ts";
import { namesIn } from "../../numerics/formula/expression.ts";
import { formulaIn } from "../../numerics/formula/typed.ts";
import { substitute } from "../../numerics/formula/build.ts";
import { clamp } from "../../numerics/math/statistics.ts";
import { refuseModel, type Diffusion } from "../../models/parts/model.ts";
import { hasTables } from "../../engines/simulation/system/components.ts";
import { systemOf, type System } from "../../engines/simulation/system/system.ts";
import type { LongRunSpec } from "./definition.ts";

export interface Coordinate {
  readonly drift: Evaluator;
  readonly diffusion: Evaluator;
  /** ∂drift/∂x, in its own variable. */
  readonly slope: Evaluator;
  readonly domain: Diffusion["domain"];
  /** The level that the coefficients see, where the scheme has left the domain. */
  readonly inside: (x: number) => number;
}

export interface Dynamics {
  readonly system: System;
  readonly components: readonly Coordinate[];
  readonly start: readonly number[];
  readonly f: Evaluator;
  readonly timeChange?: Evaluator;
}

const MOST_SWEEPS: number = 60;

export function refuseUnstationary(cause: string): never {
  const message = `The model has no stationary law: ${cause}. Choose one that reverts, such as OU or CIR, or use Simulate for a fixed horizon.`;
  refuse("model", message, "no-stationary-law");
}

export function dynamicsOf(spec: LongRunSpec): Dynamics {
  if (hasTables(spec.model)) refuseUnstationary("a calibrated price follows its forward");
  const system = systemOf({ model: spec.model, rate: 0, riskNeutral: false, dividendYield: 0 });
  const [names, start] = [system.variables.map(({ name }) => name), system.variables.map(({ x0 }) => x0)];
  const components = system.variables.map(({ name, model, x0, ...own }, i): Coordinate => {
    const blind = "Euler's scheme cannot see a skew threshold. The skew analysis charts that model's stationary law.";
    if (model?.threshold) refuseModel("model", blind);
    if (model?.step)
      refuseModel("model", `Long run steps diffusions, and the ${model.title} model is none. Use Simulate.`);
    if (namesIn(own.drift, own.diffusion).has("t")) refuseUnstationary("its equation depends on the time");
    const [drift, diffusion, slope] = [own.drift, own.diffusion, derivative(own.drift, name)].map((each) =>
      evaluator(each, names),
    );
    const endsAt = (x: number): boolean =>
      !(Math.abs(diffusion(start.with(i, x))) > 0 && Number.isFinite(drift(start.with(i, x))));
    const isPositive = x0 >= 0 && endsAt(0) && namesIn(own.drift, own.diffusion).has(name) && diffusion(start) !== 0;
    const domain = model?.domain ?? (!isPositive ? "real" : x0 < 1 && endsAt(1) ? "unit" : "positive");
    const [low, high] = [domain === "real" ? -Infinity : 0, domain === "unit" ? 1 : Infinity];
    const isSingular = domain !== "real" && !Number.isFinite(drift(start.with(i, 0)));
    return { drift, diffusion, slope, domain, inside: isSingular ? Math.abs : (x): number => clamp(x, low, high) };
  });
  const known = [...names, ...system.derived.keys()];
  const read = (field: string, text: string): Evaluator =>
    evaluator(substitute(formulaIn(field, text, known, system.parameters), system.derived), names);
  const timeChange = spec.timeChange === undefined ? undefined : read("timeChange", spec.timeChange);
  return { system, components, start, f: read("function", spec.function), timeChange };
}

export interface Walker {
  /** A live view. */
  readonly levels: Float64Array;
  /** `shocks` are the increments of the independent Brownian motions. */
  readonly step: (dt: number, shocks: Float64Array) => void;
}

/** The implicit step solves y = x + b(y)·dt + σ(x)·ΔW by Newton's method, one variable after another. */
export function walkerOf({ system: { loadings }, components, start }: Dynamics, isImplicit: boolean): Walker {
  const [stored, levels, known] = [0, 1, 2].map(() => Float64Array.from(start));
  const size = components.length;
  const solve = (dt: number): void => {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      let isSettled = true;
      for (let i = 0; i < size; i++) {
        const { drift, slope, inside } = components[i];
        const change = (known[i] + dt * drift(levels) - stored[i]) / Math.max(1 - dt * slope(levels), 0.5);
        if (!(Math.abs(change) <= 1e-9 * (Math.abs(stored[i]) + Math.abs(known[i])))) isSettled = false;
        levels[i] = inside((stored[i] += change));
      }
      if (isSettled) return;
    }
    levels.fill(NaN);
  };
  const step = (dt: number, shocks: Float64Array): void => {
    for (let i = 0; i < size; i++) {
      let noise = 0;
      for (let k = 0; k < shocks.length; k++) noise += loadings[i][k] * shocks[k];
      known[i] =
        stored[i] + components[i].diffusion(levels) * noise + (isImplicit ? 0 : dt * components[i].drift(levels));
    }
    if (isImplicit) return solve(dt);
    for (let i = 0; i < size; i++) levels[i] = components[i].inside((stored[i] = known[i]));
  };
  return { levels, step };
}
