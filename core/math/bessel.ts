import gammaln from "@stdlib/math-base-special-gammaln";
import { LOG_SQRT_TWO_PI } from "./normal.ts";

/** Debye's expansion to four terms is good to about 1e-9 once √(ν² + z²) reaches this. */
const DEBYE_RADIUS: number = 50;

/** log(e^(−z) I_ν(z)), for the modified Bessel function of the first kind, with ν > −1 and z > 0. */
export function logScaledBesselI(order: number, z: number): number {
  const radius = Math.sqrt(order * order + z * z);
  return radius < DEBYE_RADIUS ? bySeries(order, z) : byDebye(Math.abs(order), z, radius);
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

/** Written in 1/r and p = (ν/r)², so that it holds down to ν = 0. */
function byDebye(order: number, z: number, radius: number): number {
  const h = 1 / radius;
  const p = (order * h) ** 2;
  const first = (3 - 5 * p) / 24;
  const second = (81 + p * (-462 + 385 * p)) / 1152;
  const third = (30375 + p * (-369603 + p * (765765 - 425425 * p))) / 414720;
  const fourth = (4465125 + p * (-94121676 + p * (349922430 + p * (-446185740 + 185910725 * p)))) / 39813120;
  const series = 1 + h * (first + h * (second + h * (third + h * fourth)));
  const excess = (order * order) / (radius + z);
  return excess - order * Math.log1p((order + excess) / z) + Math.log(series * Math.sqrt(h)) - LOG_SQRT_TWO_PI;
}
