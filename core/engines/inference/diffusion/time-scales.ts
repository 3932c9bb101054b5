// Whether the series spans the model's time scales, and its steps resolve them.
import type { Estimate } from "../../../base/result.ts";
import { formatNumber, formatYears } from "../../../base/text.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { subexpressions } from "../../../numerics/formula/expression.ts";
import { typical } from "../../../datasets/clock.ts";
import { yearsOf } from "../../../datasets/path.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import type { Fit } from "../fit/fit.ts";
import { plainCheck, type FitCheck } from "../checks/findings.ts";
import { speedOf } from "./inversion.ts";
import { structureOf } from "./structure.ts";

/** The functions that make a cycle, and the change of their argument over one. */
const PERIODS: ReadonlyMap<string, number> = new Map([
  ["sin", 2 * Math.PI],
  ["cos", 2 * Math.PI],
  ["tan", Math.PI],
  ["floor", 1],
]);
/** A cycle is told from a wander only when it repeats. Two whole years of rows span a step less than two years. */
const FEWEST_CYCLES: number = 1.9;

/** In years. Infinite where the speed is not positive, and undefined for a model without one. */
export function halfLifeOf({ model, values, path }: Fit<Diffusion>): number | undefined {
  const speed = speedOf(model)?.at(values);
  if (speed === undefined) return undefined;
  return speed * yearsOf(path) < 1e-6 ? Infinity : Math.LN2 / speed;
}

export function revertsWithinStep(fit: Fit<Diffusion>): boolean {
  return (halfLifeOf(fit) ?? Infinity) < typical(fit.path.steps);
}

/** Of each cycle in t, in years. */
export function periodsOf({ model, values, scales }: Fit<Diffusion>): number[] {
  const { drift, diffusion, names } = structureOf(model);
  return [drift, diffusion]
    .flatMap(({ expression, dependsOnTime }) => (dependsOnTime ? subexpressions(expression) : []))
    .flatMap((node) => {
      if (node.kind !== "call" || !PERIODS.has(node.name)) return [];
      const rate = evaluator(derivative(node.args[0], "t"), [...names, "x", "t"]);
      return [(PERIODS.get(node.name) ?? NaN) / Math.abs(rate([...values, scales.level, scales.years / 2]))];
    })
    .filter(Number.isFinite);
}

export function timeScaleCheck(fit: Fit<Diffusion>): FitCheck {
  const [halfLife, periods] = [halfLifeOf(fit), periodsOf(fit)];
  const [years, step] = [yearsOf(fit.path), typical(fit.path.steps)];
  const [longest, shortest] = [Math.max(0, ...periods), Math.min(...periods)];
  const faults = [
    years < FEWEST_CYCLES * longest && {
      code: "short-span",
      caveat: `The model has a cycle of ${formatYears(longest)}, but the series spans only ${formatNumber(years / longest, 2)} times that.`,
      remedy: "A cycle must repeat to be measured: use at least two, or a model without it.",
    },
    shortest < 2 * step && {
      code: "long-steps",
      caveat: `The model's cycle of ${formatYears(shortest)} is under two steps.`,
      remedy: "It cannot be told from a slower one: use shorter steps.",
    },
    halfLife === Infinity && {
      code: "no-long-run",
      caveat: "The speed is not positive, so this fit has no long-run level.",
      remedy: "Nothing draws its paths back. Use a longer history, or a model without mean reversion.",
    },
    halfLife !== undefined &&
      halfLife > years &&
      halfLife < Infinity && {
        code: "short-span",
        caveat: `The half-life of ${formatYears(halfLife)} is longer than the series.`,
        remedy: "The long run is then an extrapolation. Use a longer history.",
      },
    revertsWithinStep(fit) && {
      code: "long-steps",
      caveat: "The half-life is under one step, too short for this series to measure.",
      remedy:
        "Each value has all but forgotten the last, so the speed and the volatility cannot be told apart. Use shorter steps, and check that the column holds levels and not returns.",
    },
  ].filter((fault) => fault !== false);
  if (faults.length === 0)
    return plainCheck(
      "time-scales",
      "The model has no half-life or cycle too long for the series or too short for its steps.",
    );
  return plainCheck("time-scales", {
    code: faults[0].code,
    caveat: faults.map(({ caveat }) => caveat).join(" "),
    message: faults.map(({ caveat, remedy }) => `${caveat} ${remedy}`).join(" "),
  });
}

/** The estimates, with no level called long-run that nothing reverts to, and no half-life measured within a step. */
export function withinTimeScales(fit: Fit<Diffusion>, estimates: Record<string, Estimate>): Record<string, Estimate> {
  const { names, pairs } = structureOf(fit.model);
  if (revertsWithinStep(fit) && !names.includes("halfLife") && "halfLife" in estimates) {
    const { value, high } = estimates.halfLife;
    const bound = { value, stdError: null, low: 0, high: Math.max(high ?? 0, typical(fit.path.steps)) };
    const meaning = "Half-life, in years: under one step, so only bounded";
    return { ...estimates, halfLife: { ...bound, method: "under one step", meaning } };
  }
  if (halfLifeOf(fit) !== Infinity) return estimates;
  const isLevel = (name: string, i: number): boolean => name === "theta" || pairs.some(({ level }) => level === i);
  const meaning = "No level that the series returns to: the speed is not positive";
  const levels = names.filter(isLevel).map((name): [string, Estimate] => [name, { ...estimates[name], meaning }]);
  return { ...estimates, ...Object.fromEntries(levels) };
}
