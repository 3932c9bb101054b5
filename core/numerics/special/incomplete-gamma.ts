import gammainc from "@stdlib/math-base-special-gammainc";
import { normalCdf, normalDensity } from "../math/normal.ts";

/** Near the mean of a shape of 1,000 or more, stdlib's function is wrong by up to 2%. */
const LARGE_SHAPE: number = 500;

/** The chance that a gamma variable of unit scale lies on one side of x. */
export function gammaTail(x: number, shape: number, side: "below" | "above"): number {
  if (!(shape > LARGE_SHAPE && x > 0 && x < Infinity)) return gammainc(x, shape, true, side === "above");
  // Two terms of Temme's uniform expansion, which are good to 1e-9 here. Near the mean they cancel, so series stand in.
  const excess = x / shape - 1;
  const eta = Math.sign(excess) * Math.sqrt(Math.max(0, 2 * (excess - Math.log1p(excess))));
  const [first, second] =
    Math.abs(eta) < 0.01
      ? [-1 / 3 + eta * (1 / 12 + eta * (-2 / 135 + eta / 864)), -1 / 540 - eta / 288]
      : [1 / excess - 1 / eta, 1 / eta ** 3 - 1 / excess ** 3 - 1 / excess ** 2 - 1 / (12 * excess)];
  const [score, sign] = [eta * Math.sqrt(shape), side === "above" ? 1 : -1];
  const correction = (normalDensity(score) * (first + second / shape)) / Math.sqrt(shape);
  return Math.max(0, normalCdf(-sign * score) + sign * correction);
}
