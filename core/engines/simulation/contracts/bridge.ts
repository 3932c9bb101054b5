// What happens between the ends of a step, from the Brownian bridge (Bouchard 2.4 and 2.5).
import { call, formula, substitute, total } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { literal, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { draw } from "../../../numerics/kernel/lower.ts";
import { MIDDLE, valueAt, type CoupledPath, type Point, type Segment } from "../schemes/coupled-path.ts";
import { withSwitchesAt } from "../system/named-times.ts";
import type { SkewLevels } from "../schemes/stepper.ts";

/** A formula in the state, on the scale where its bridge is most nearly Brownian. */
export interface Watched {
  at(point: Point): Expression;
  /** Its variance per year, at a point. */
  variance(point: Point): Expression;
  toLevel(value: Expression): Expression;
  fromLevel(level: number): number;
  readonly skew?: SkewLevels;
  /** A level that it never goes under. */
  readonly floor?: number;
  /** Names its draws. Formulas in the same variables share them, as do copies with other parameters. */
  readonly key: string;
}

/** A formula as one step sees it: a switch in time that falls on either end counts on the step's own side. */
export function withinSteps({ system }: CoupledPath, expression: Expression): Expression {
  // A calibrated model rounds the time to find its row, which must be the end's own.
  return withSwitchesAt(expression, MIDDLE, !system.calibration);
}

function midway(coefficient: Expression): Expression {
  return substitute(coefficient, new Map([["t", MIDDLE]]));
}

export function onLevels(path: CoupledPath, subject: Expression): Watched {
  const { variables, loadings } = path.system;
  const expression = withinSteps(path, subject);
  const exposures = variables.map(
    ({ name, diffusion }) => formula`${derivative(expression, name)} * ${midway(diffusion)}`,
  );
  const used = namesIn(expression);
  const byFactor = loadings[0].map((_, k) =>
    total(exposures.map((exposure, i) => formula`${loadings[i][k]} * ${exposure}`)),
  );
  const variance = total(byFactor.map((exposure) => formula`${exposure}^2`));
  return {
    at: (point) => valueAt(expression, point),
    variance: (point) => valueAt(variance, point),
    toLevel: (value) => value,
    fromLevel: (level) => level,
    key: variables.flatMap(({ name }) => (used.has(name) ? [name] : [])).join(),
  };
}

/** A variable that is stepped in logarithms is watched in them, which makes the bridge exact under GBM. */
export function watch(path: CoupledPath, expression: Expression): Watched {
  const i = path.system.variables.findIndex(({ name }) => expression.kind === "name" && expression.name === name);
  const skew = path.steppers[i]?.skew;
  if (i < 0 || path.steppers[i].stores !== "logarithm")
    return { ...onLevels(path, expression), skew, floor: path.steppers[i]?.floor };
  return {
    skew,
    key: path.system.variables[i].name,
    at: (point) => point.stored[i],
    variance: (point) => valueAt(formula`${midway(path.steppers[i].volatility)}^2`, point),
    toLevel: (value) => formula`exp(${value})`,
    fromLevel: (level) => (level > 0 ? Math.log(level) : -Infinity),
  };
}

/**
 * A skew step that stays on one side reaches a level short of the threshold with chance (e + β·e₀)/(1 + β·e₀), where e
 * and e₀ are a Brownian bridge's chances of reaching it and the threshold. This solves that for e. Beyond the
 * threshold the chance is taken to fall as the Brownian one does.
 */
function underSkew(
  uniform: Expression,
  { threshold, bias }: SkewLevels,
  ends: readonly Expression[],
  variance: Expression,
  sign: number,
): Expression {
  const [a, b] = ends.map((end) => formula`${sign} * (${threshold} - ${end})`);
  const own = -sign * bias;
  const touch = formula`exp(max(-2 * ${a} * ${b} / ${variance}, -600))`;
  const scaled = formula`${uniform} * (1 + ${own} * ${touch})`;
  const solved = formula`if(${scaled} > ${1 + own} * ${touch}, ${scaled} - ${own} * ${touch}, ${scaled} / ${1 + own})`;
  return formula`if(min(${a}, ${b}) > 0, ${solved}, ${uniform})`;
}

/** The step's greatest (sign 1) or least (sign −1) value: ½[a + b ± √((b − a)² − 2·σ²·dt·log U)]. */
export function bridgeExtreme(watched: Watched, { from, to, dt, key }: Segment, sign: number): Expression {
  const [a, b] = [watched.at(from), watched.at(to)];
  const drawn = draw("Uniform", `${watched.key} ${sign} ${key}`);
  const uniform = watched.skew
    ? underSkew(drawn, watched.skew, [a, b], formula`${dt} * ${watched.variance(from)}`, sign)
    : drawn;
  const reach = formula`sqrt((${b} - ${a})^2 + -2 * ${dt} * ${watched.variance(from)} * log(${uniform}))`;
  const extreme = formula`${literal(sign / 2)} * ${reach} + 0.5 * (${a} + ${b})`;
  const wall = watched.skew?.walls[Number(sign > 0)] ?? (sign < 0 ? watched.floor : undefined) ?? NaN;
  return Number.isNaN(wall) ? extreme : call(sign > 0 ? "min" : "max", extreme, wall);
}

/**
 * The chance that the step's bridge stays under (sign 1) or over (sign −1) a level on the watched scale:
 * 1 − exp(−2ab / σ²dt), for distances a and b at its ends.
 */
export function bridgeSurvival(watched: Watched, { from, to, dt }: Segment, level: number, sign: number): Expression {
  const [a, b] = [from, to].map((point) => formula`max(${sign} * (${level} - ${watched.at(point)}), 0)`);
  return formula`1 - exp(max(-2 / ${dt} * ${a} * ${b} / max(${watched.variance(from)}, 1e-300), -600))`;
}

/** The integral of the bridge's departure from its chord, which is normal with variance σ²·dt³/12. */
export function bridgeArea(watched: Watched, { from, dt, key }: Segment): Expression {
  return formula`sqrt(${dt}^3 / 12 * ${watched.variance(from)}) * ${draw("Normal", `area ${watched.key} ${key}`)}`;
}
