// A Greek as a mean over one set of paths, each reweighted to stand for a path with a moved parameter.
import { formula } from "../../../numerics/formula/build.ts";
import { literal, signature, type Expression } from "../../../numerics/formula/expression.ts";
import type { EngineBuilder } from "../run/engine.ts";
import { pointOf } from "../schemes/coupled-path.ts";
import type { Plan, Variant } from "../run/plan.ts";
import { REMAINING, TIME } from "../system/recurrence.ts";
import { callsBesideDateBarriers } from "./barriers.ts";

const ON_DATES: readonly string[] = ["average", "geometricAverage", "windowAverage"];

/** Why the weights do not exist, if they do not. */
export function weightObstacle({ main, swept }: Plan): string | undefined {
  const { system, steppers, contract, spec } = main;
  const [{ isNormal }] = steppers;
  if (system.variables.length > 1 || !isNormal || spec.extrapolate)
    return "it needs one variable, with exact normal or lognormal steps or with Euler's";
  const isOnDates = callsBesideDateBarriers(main).every(
    ({ name, args }) => ON_DATES.includes(name) || (name === "at" && signature(args[1]) !== "0"),
  );
  if (!isOnDates) return "it needs a payoff that sees the path only on the dates after the start";
  return swept.some((other) => signature(other.contract.payoff) !== signature(contract.payoff))
    ? "the payoff itself holds this parameter"
    : undefined;
}

/**
 * The ratio of the moved model's density to the main one's. Its path starts where the moved model does, and closes its
 * gap to the main path by the next date: at once, for the likelihood ratio, or evenly over the substeps. As the move
 * shrinks, the even closing gives Malliavin's weight (Bismut's formula), whose variance does not grow with the substeps.
 */
export function likelihoodRatio(
  builder: EngineBuilder,
  { main }: Plan,
  moved: Variant,
  closing: "at once" | "evenly",
): Expression {
  const [{ from, to, dt, key, normals }] = builder.pathOf(main).segments;
  const [start] = builder.pathOf(moved).initial.stored;
  const kept = closing === "evenly" ? formula`1 - 1 / ${REMAINING}` : 0;
  const lawOf = (variant: Variant, stored: Expression): { mean: Expression; spread: Expression } => {
    const point = pointOf(variant.system, variant.steppers, [stored], TIME);
    const [mean, unit] = [0, 1].map((normal) =>
      variant.steppers[0].next({ ...point, normals: [literal(normal)], factors: [], dt, key }),
    );
    return { mean, spread: formula`${unit} - ${mean}` };
  };
  const blended = (own: Expression, other: Expression): Expression => formula`${own} + ${kept} * (${other} - ${own})`;
  const nextOf = (stored: Expression): Expression => {
    const { mean, spread } = lawOf(moved, stored);
    return blended(to.stored[0], formula`${mean} + ${spread} * ${normals[0]}`);
  };
  const position = builder.foldOverSteps(main, start, nextOf);
  const [own, other] = [lawOf(main, from.stored[0]), lawOf(moved, position)];
  const shock = formula`(${nextOf(position)} - ${other.mean}) / ${other.spread}`;
  const logRatio = formula`(${normals[0]}^2 - ${shock}^2) / 2 + log(${blended(own.spread, other.spread)} / ${other.spread})`;
  return formula`exp(${builder.sumOverSteps(main, () => logRatio)})`;
}
