// When a path first leaves a band: the step in which its bridge does, and the moment within that step.
import { call, formula, toExpression } from "../../../numerics/formula/build.ts";
import { literal, type Expression } from "../../../numerics/formula/expression.ts";
import { draw } from "../../../numerics/kernel/lower.ts";
import { bridgeExtreme, type Watched } from "./bridge.ts";
import type { CoupledPath, Segment } from "../schemes/coupled-path.ts";
import type { Recurrence } from "../system/recurrence.ts";

/** A step's start and length, its ends' distances from the level that it crosses, and its variance. */
type Crossing = Readonly<Record<"start" | "dt" | "before" | "after" | "variance", Expression>>;

interface Side {
  readonly level: number;
  readonly sign: number;
}

/** A step that crosses both levels is taken to cross the one nearer its start first. */
function crossingOf(watched: Watched, segment: Segment, sides: readonly Side[]): Crossing & { crosses: Expression } {
  const [from, to] = [watched.at(segment.from), watched.at(segment.to)];
  const each = sides.map(({ level, sign }) => ({
    crosses: call(sign > 0 ? ">=" : "<=", bridgeExtreme(watched, segment, sign), level),
    before: formula`${sign} * (${level} - ${from})`,
    after: formula`${level} - ${to}`,
  }));
  const nearest = each.reduce((a, b) => {
    const isFirst = formula`${a.crosses} * max(1 - ${b.crosses}, ${a.before} < ${b.before})`;
    return {
      crosses: formula`max(${a.crosses}, ${b.crosses})`,
      before: formula`if(${isFirst}, ${a.before}, ${b.before})`,
      after: formula`if(${isFirst}, ${a.after}, ${b.after})`,
    };
  });
  const [start, dt] = [segment.from.values.get("t") ?? NaN, segment.dt].map(toExpression);
  return { ...nearest, start, dt, variance: formula`${dt} * ${watched.variance(segment.from)}` };
}

/**
 * For a Brownian bridge that reaches the level at a share s of its step, s/(1 − s) is inverse Gaussian, with the mean
 * before/after and the shape before²/variance. It is drawn as Michael, Schucany and Haas (1976) do.
 */
function momentOf({ start, dt, variance, ...distances }: Crossing, key: string): Expression {
  const [before, after] = [formula`max(${distances.before}, 1e-50)`, formula`max(abs(${distances.after}), 1e-50)`];
  const half = formula`${draw("Normal", `passage ${key}`)}^2 * ${variance} / (2 * ${before} * ${after})`;
  const ratio = formula`1 + ${half} + sqrt(${half} * (2 + ${half}))`;
  const isEarly = formula`${draw("Uniform", `passage ${key}`)} * (1 + ${ratio}) < ${ratio}`;
  const odds = formula`${before} / ${after} * if(${isEarly}, 1 / ${ratio}, ${ratio})`;
  return formula`${start} + ${dt} * min(${odds} / (1 + ${odds}), 1 - 1e-6)`;
}

/** The horizon on a path that never leaves. An infinite level is no level. */
export function exitTimeOf(
  recurrence: Recurrence,
  { segments }: CoupledPath,
  watched: Watched,
  [lower, upper]: readonly number[],
  horizon: number,
): Expression {
  const sides = [
    { level: lower, sign: -1 },
    { level: upper, sign: 1 },
  ].flatMap(({ level, sign }) => (Number.isFinite(level) ? [{ level: watched.fromLevel(level), sign }] : []));
  if (sides.length === 0) return literal(horizon);
  const crossings = segments.map((segment) => crossingOf(watched, segment, sides));
  const start = recurrence.register(horizon);
  const firsts: Expression[] = [];
  const earliest = crossings.reduce<Expression>((sofar, crossing) => {
    firsts.push(formula`${crossing.crosses} * (${sofar} >= ${horizon})`);
    return formula`if(${firsts[firsts.length - 1]}, ${crossing.start}, ${sofar})`;
  }, start);
  recurrence.assign("substep", start, earliest);
  const [dt, before, after, variance] = (["dt", "before", "after", "variance"] as const).map((part) => {
    if (crossings.every((crossing) => crossing[part].kind === "number")) return crossings[0][part];
    const register = recurrence.register(1);
    const keep = (sofar: Expression, own: Crossing, i: number): Expression => call("if", firsts[i], own[part], sofar);
    recurrence.assign("substep", register, crossings.reduce(keep, register));
    return register;
  });
  return formula`if(${start} < ${horizon}, ${momentOf({ start, dt, before, after, variance }, watched.key)}, ${horizon})`;
}
