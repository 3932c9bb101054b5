// A diffusion's likelihood on one path, evaluated in the SIMD kernel.
import type { Operand } from "../../../numerics/formula/build.ts";
import { named, type Expression } from "../../../numerics/formula/expression.ts";
import type { BoundFormula } from "../../../numerics/kernel/column-formula.ts";
import { extent, mean, sum } from "../../../numerics/math/statistics.ts";
import type { Path } from "../../../datasets/path.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { isGaussian } from "../../../models/parts/transition.ts";
import type { Method } from "../fit/options.ts";
import type { Values, Likelihood } from "../fit/search.ts";
import { eulerLaw, hasLamperti, hermite, kessler, milstein, ozaki, shojiOzaki, type StepLaw } from "./densities.ts";
import { gaussianLaw, squareRootLaw, type SquareRootLaw, type StepFunction } from "./exact.ts";
import { isAutonomous, structureOf } from "./structure.ts";

const APPROXIMATIONS: Readonly<Record<Exclude<Method, "exact">, (model: Diffusion, dt: Operand) => StepLaw>> = {
  hermite,
  "shoji-ozaki": shojiOzaki,
  kessler,
  milstein,
  ozaki,
  euler: eulerLaw,
  "two-step": eulerLaw,
};

/** The most that the last term may add to a step's log density: on average, and at the worst step. */
const [MEAN_DOUBT, WORST_DOUBT]: readonly number[] = [0.02, 1];

export function obstacleTo(method: Method, model: Diffusion): string | undefined {
  const structure = structureOf(model);
  if (method === "exact" && !model.transition) return "has no exact likelihood";
  if (method !== "hermite") return undefined;
  if (!isAutonomous(structure)) return "depends on time, which the Hermite expansion does not allow";
  const isSmooth = structure.drift.smoothness === "smooth" && structure.diffusion.smoothness === "smooth";
  return isSmooth ? undefined : "has a kink or a step, and the Hermite expansion needs smooth formulas";
}

export function methodsFor(model: Diffusion): Method[] {
  const { diffusion } = structureOf(model);
  const next: Method[] = hasLamperti(model) ? ["shoji-ozaki"] : diffusion.smoothness === "smooth" ? ["kessler"] : [];
  return (["exact", "hermite", ...next, "euler"] as const).filter((method) => obstacleTo(method, model) === undefined);
}

/** Compiles and binds a formula when it is first used. Equal steps go into the formula as a number. */
function lazily(model: Diffusion, path: Path, key: string, build: (dt: Operand) => Expression): () => BoundFormula {
  const { values, steps, times, step } = path;
  const columns = {
    "step:dt": steps,
    x: values.subarray(0, -1),
    "step:to": values.subarray(1),
    t: times.subarray(0, -1),
  };
  let bound: BoundFormula | undefined;
  return () =>
    (bound ??= structureOf(model)
      .compiled(`${key} ${step}`, () => build(step ?? named("step:dt")))
      .bind(columns));
}

const squareRootLaws: WeakMap<Diffusion, SquareRootLaw> = new WeakMap();

function squareRootLikelihood(model: Diffusion, law: SquareRootLaw, path: Path): Likelihood {
  const [hankel, debye] = (["hankel", "debye"] as const).map((expansion) =>
    lazily(model, path, expansion, (dt) => law.fastLogDensity(dt, expansion)),
  );
  const stepwise = (f: StepFunction, values: Values): ((i: number) => number) => {
    const inputs = Float64Array.of(...values, 0, 0, 0);
    return (i) => {
      inputs[values.length] = path.values[i];
      inputs[values.length + 1] = path.values[i + 1];
      inputs[values.length + 2] = path.steps[i];
      return f(inputs);
    };
  };
  const terms = (values: Values): Float64Array => {
    const [all, slow] = [debye().values(values), stepwise(law.logDensity, values)];
    for (let i = 0; i < all.length; i++) if (Number.isNaN(all[i]) && Number.isNaN((all[i] = slow(i)))) break;
    return all;
  };
  const ways: Likelihood["total"][] = [
    (values): number => hankel().sum(values),
    (values): number => debye().sum(values),
    (values): number => sum(terms(values)),
  ];
  let cheapest = 0;
  return {
    terms,
    total(values: Values): number {
      for (let way = cheapest; way < ways.length; way++) {
        const total = ways[way](values);
        if (Number.isNaN(total)) continue;
        cheapest = way;
        return total;
      }
      return NaN;
    },
    residuals(values: Values): Float64Array {
      const residual = stepwise(law.residual, values);
      return path.steps.map((_, i) => residual(i));
    },
    isTrusted: () => true,
  };
}

export function likelihoodOf(model: Diffusion, method: Method, path: Path): Likelihood {
  const { transition } = model;
  const lawOver = (dt: Operand): StepLaw => {
    if (method !== "exact") return APPROXIMATIONS[method](model, dt);
    if (transition && isGaussian(transition)) return gaussianLaw(model, transition, dt);
    throw new RangeError(`${model.name} has no exact law`);
  };
  const squareRoot = method === "exact" ? (squareRootLaws.get(model) ?? squareRootLaw(model)) : undefined;
  if (squareRoot) {
    squareRootLaws.set(model, squareRoot);
    return squareRootLikelihood(model, squareRoot, path);
  }
  const [density, residual, doubt] = (["logDensity", "residual", "doubt"] as const).map((part) =>
    lazily(model, path, `${method} ${part}`, (dt) => lawOver(dt)[part] ?? lawOver(dt).logDensity),
  );
  return {
    total: (values) => density().sum(values),
    terms: (values) => density().values(values),
    residuals: (values) => residual().values(values),
    isTrusted(values: Values): boolean {
      if (method !== "hermite") return true;
      const doubts = doubt().values(values);
      return mean(doubts) < MEAN_DOUBT && extent(doubts)[1] < WORST_DOUBT;
    },
  };
}
