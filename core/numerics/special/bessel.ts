import gammaln from "@stdlib/math-base-special-gammaln";
import { formula, type Operand } from "../formula/build.ts";
import { evaluator, type Evaluator } from "../formula/evaluate.ts";
import { named, type Expression } from "../formula/expression.ts";
import { LOG_SQRT_TWO_PI } from "../math/normal.ts";

/** Debye's expansion to four terms is good to about 1e-9 once √(ν² + z²) reaches this. */
const DEBYE_RADIUS: number = 50;

/**
 * log(e^(−z) I_ν(z)) by Debye's expansion, and NaN where that is not accurate. It is written in h = 1/√(ν² + z²) and
 * p = (νh)², so that it holds down to ν = 0.
 */
export function debyeFormula(signedOrder: Operand, z: Operand): Expression {
  const order = formula`abs(${signedOrder})`;
  const radius = formula`sqrt(${order}^2 + ${z}^2)`;
  const h = formula`1 / ${radius}`;
  const p = formula`(${order} * ${h})^2`;
  const first = formula`3 / 24 + -5 / 24 * ${p}`;
  const second = formula`(81 + ${p} * (-462 + 385 * ${p})) / 1152`;
  const third = formula`(30375 + ${p} * (-369603 + ${p} * (765765 + -425425 * ${p}))) / 414720`;
  const fourth = formula`(4465125 + ${p} * (-94121676 + ${p} * (349922430 + ${p} * (-446185740 + 185910725 * ${p})))) / 39813120`;
  const series = formula`1 + ${h} * (${first} + ${h} * (${second} + ${h} * (${third} + ${h} * ${fourth})))`;
  const excess = formula`${order}^2 / (${radius} + ${z})`;
  const value = formula`${excess} - ${order} * log((${order} + ${radius}) / ${z}) + log(${series} * sqrt(${h})) - ${LOG_SQRT_TWO_PI}`;
  return formula`if(${radius} < ${DEBYE_RADIUS}, ${NaN}, ${value})`;
}

/**
 * The same by Hankel's expansion in 1/z, which is much cheaper, and NaN where its next term would pass 1e-9. It is
 * written in m = 4ν² − 1.
 */
export function hankelFormula(order: Operand, inverse: Operand, logarithm: Operand): Expression {
  const m = formula`4 * ${order}^2 - 1`;
  const greatest = formula`min(0.02, (5120e-9 / (abs(${m}) * (${m}^2 + 112 * abs(${m}) + 960)))^0.2)`;
  const tail = formula`${m} * (${m} - 24) / 384 + ${inverse} * (${m} * (${m} - 12) / 128)`;
  const value = formula`${inverse} * (-${m} / 8 + ${inverse} * (-${m} / 16 + ${inverse} * ${tail})) + (-0.5 * ${logarithm} + ${-LOG_SQRT_TWO_PI})`;
  return formula`if(${inverse} < ${greatest}, ${value}, ${NaN})`;
}

const byDebye: Evaluator = evaluator(debyeFormula(named("order"), named("z")), ["order", "z"]);

/** log(e^(−z) I_ν(z)), for the modified Bessel function of the first kind, with ν ≥ −1 and z > 0. */
export function logScaledBesselI(order: number, z: number): number {
  if (Math.hypot(order, z) >= DEBYE_RADIUS) return byDebye([order, z]);
  return bySeries(order === -1 ? 1 : order, z);
}

function bySeries(order: number, z: number): number {
  const ratio = (z * z) / 4;
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= ratio / (k * (k + order));
    sum += term;
  }
  return order * Math.log(z / 2) - gammaln(order + 1) + Math.log(sum) - z;
}
