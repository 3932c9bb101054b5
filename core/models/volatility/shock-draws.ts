// Each law of shocks as a formula in independent standard normals. The shock takes its direction from the first.
import { formula, total, type Operand } from "../../numerics/formula/build.ts";
import type { Expression } from "../../numerics/formula/expression.ts";
import { normalQuantile } from "../../numerics/math/normal.ts";
import type { Shocks } from "./shock-kinds.ts";
import { jumpVariance, MOST_JUMPS } from "./shocks/jumps.ts";
import { skewTConstants } from "./shocks/skew-t.ts";

export interface ShockDraw {
  readonly normals: number;
  /** What the formula needs of the law's parameters. There are as many at any values. */
  readonly constants: (values: readonly number[]) => number[];
  readonly shock: (constants: readonly Operand[], normals: readonly Expression[]) => Expression;
  /** Whether its tails fall as a power, so that its exponential has no mean. */
  readonly hasPowerTails?: boolean;
}

/** More jumps in a step are never drawn once their chance is under this. */
const LEAST_CHANCE: number = 1e-12;

/** Student's t over √ν, by Bailey's polar method: cos θ·√(e^(R²/ν) − 1), with the angle and the radius of two normals. */
function student(inverseNu: Operand, [first, second]: readonly Expression[]): Expression {
  const square = formula`${first}^2 + (${second}^2 + ${1e-300})`;
  return formula`${first} * sqrt((exp(${inverseNu} * ${square}) - 1) / ${square})`;
}

/** A normal exceeds this with the given chance. */
function exceeded(chance: number): number {
  return chance < LEAST_CHANCE ? Infinity : -normalQuantile(chance);
}

/** A Poisson count is the number of these that a normal exceeds. */
export function poissonThresholds(rate: number, length: number = MOST_JUMPS): number[] {
  let [chance, beyond] = [Math.exp(-rate), 1];
  return Array.from({ length }, (_, count) => {
    beyond -= chance;
    chance *= rate / (count + 1);
    return exceeded(beyond);
  });
}

export const shockDraws: Readonly<Record<Shocks, ShockDraw>> = {
  normal: { normals: 1, constants: () => [], shock: (_, [first]) => first },
  t: {
    normals: 2,
    constants: ([nu]) => [1 / nu, Math.sqrt(nu - 2)],
    shock: ([inverseNu, scale], normals) => formula`${scale} * ${student(inverseNu, normals)}`,
    hasPowerTails: true,
  },
  // Bz + A is a unit t times 1 ± λ, on a side that has the chance (1 ± λ)/2. So a share |λ| of the short side changes sides.
  "skew-t": {
    normals: 3,
    constants([nu, lambda]) {
      const { shift, stretch } = skewTConstants(nu, lambda);
      return [
        1 / nu,
        Math.sqrt(nu - 2) / stretch,
        -shift / stretch,
        lambda,
        Math.sign(lambda),
        exceeded(Math.abs(lambda)),
      ];
    },
    shock([inverseNu, scale, centre, lambda, side, threshold], normals) {
      const drawn = student(inverseNu, normals);
      const sided = formula`if(${normals[2]} > ${threshold}, ${side} * abs(${drawn}), ${drawn})`;
      return formula`${scale} * (${lambda} * abs(${drawn}) + ${sided}) + ${centre}`;
    },
    hasPowerTails: true,
  },
  // Given the number of jumps, the shock is normal.
  jumps: {
    normals: 2,
    constants([rate, mean, spread]) {
      const variance = jumpVariance(rate, mean, spread);
      return [rate, mean / Math.sqrt(variance), 1 / variance, spread ** 2 / variance, ...poissonThresholds(rate)];
    },
    shock([rate, mean, calm, perJump, ...thresholds], [first, second]) {
      const count = total(thresholds.filter((each) => each !== Infinity).map((each) => formula`${second} > ${each}`));
      return formula`sqrt(${perJump} * ${count} + ${calm}) * ${first} + ${mean} * (${count} - ${rate})`;
    },
  },
};
