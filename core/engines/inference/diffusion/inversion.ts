// Intervals that hold under weak mean reversion, made by keeping every value that a test does not reject.
import { derivative } from "../../../numerics/formula/derivative.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { isLiteral, namesIn } from "../../../numerics/formula/expression.ts";
import { parseFormula } from "../../../numerics/formula/parse.ts";
import { criticalValue } from "../../../numerics/math/normal.ts";
import { findRoot } from "../../../numerics/math/scalar-search.ts";
import { yearsOf } from "../../../datasets/path.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { covarianceIn, estimated, type Fit, type Intervals, type Interval } from "../fit/fit.ts";
import type { Values } from "../fit/search.ts";
import { driftOnly, structureOf } from "./structure.ts";
import { pivotFor, type Pivot } from "./pivot.ts";

export interface Speed {
  /** The parameter that it is proportional to. */
  readonly index: number;
  readonly at: (values: Values) => number;
}

export function speedOf(model: Diffusion): Speed | undefined {
  if (model.speed === undefined) return undefined;
  const [{ names }, expression] = [structureOf(model), parseFormula(model.speed)];
  return { index: names.indexOf([...namesIn(expression)][0]), at: evaluator(expression, names) };
}

export function pivotOf(fit: Fit<Diffusion>): Pivot {
  const structure = structureOf(fit.model);
  const inTime = derivative(structure.drift.expression, "t");
  const others = estimated(fit).filter((i) => driftOnly(structure).includes(i)).length - 1;
  const hasTrend = !isLiteral(inTime, 0) && !namesIn(inTime).has("t");
  return pivotFor(others < 1 ? "none" : hasTrend && others > 1 ? "trend" : "level", fit.path.steps.length);
}

/** For the speed, and for each level that it multiplies. Empty where the model has no speed to estimate. */
export function inversionIntervals(fit: Fit<Diffusion>, level: number): Intervals {
  const speed = speedOf(fit.model);
  if (!speed || !estimated(fit).includes(speed.index)) return new Map();
  const { values, path, method } = fit;
  const [pivot, covariance, k] = [pivotOf(fit), covarianceIn(fit), speed.index];
  const [estimate, error] = [values[k], Math.sqrt(covariance[k][k])];
  const unit = Math.abs(speed.at(values.with(k, 1)));
  const perSpeed = unit * yearsOf(path);
  // The statistic is that of the decay e^(−κ·dt) over one step, which the Euler-like laws take as 1 − κ·dt.
  const dt = ["euler", "milstein", "two-step"].includes(method)
    ? 1e-9 / Math.abs(estimate)
    : perSpeed / path.steps.length;
  const solve = (probability: number): number => {
    const excess = (kappa: number): number =>
      Math.expm1((estimate - kappa) * dt) / (dt * error) - pivot.quantile(kappa * perSpeed, probability);
    const [low, high] = [estimate - 10 * error, estimate + 30 * error];
    return excess(high) >= 0 ? Infinity : excess(low) <= 0 ? -Infinity : findRoot(excess, low, high, 1e-8);
  };
  const [slowest, fastest] = [solve((1 + level) / 2), solve((1 - level) / 2)];
  const intervals = new Map<number, Interval>([[k, [slowest, fastest]]]);
  const critical = criticalValue(level) * pivot.levelWidening(solve(0.5) * perSpeed);
  for (const { speed: own, level: j, power } of structureOf(fit.model).pairs) {
    if (own !== k || !estimated(fit).includes(j)) continue;
    // Fieller's set for u = level^power: the d = û − u with (κd)² ≤ q²·Var(κû − κu).
    const [u, slope] = [values[j] ** power, power * values[j] ** (power - 1)];
    const a = estimate ** 2 - critical ** 2 * covariance[k][k];
    const b = critical ** 2 * estimate * slope * covariance[k][j];
    const c = (critical * estimate * slope) ** 2 * covariance[j][j];
    const [low, high] = [1, -1].map((side) => u - (b + side * Math.sqrt(b * b + a * c)) / a);
    const ends: Interval = power > 0 ? [low, high] : [1 / high, low > 0 ? 1 / low : Infinity];
    // While the speed may be zero, any level fits.
    intervals.set(j, a > 0 && slowest * fastest > 0 && (power > 0 || high > 0) ? ends : [-Infinity, Infinity]);
  }
  return intervals;
}
