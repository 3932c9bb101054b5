// Apart from chi-squared.ts because the page loads it, and the incomplete gamma function's library calls `eval`.
import { logScaledBesselI } from "./bessel.ts";

export function noncentralLogDensity(x: number, degrees: number, noncentrality: number): number {
  const order = degrees / 2 - 1;
  const rootX = Math.sqrt(x);
  const rootCentre = Math.sqrt(noncentrality);
  const bessel = logScaledBesselI(order, rootX * rootCentre);
  return -Math.LN2 - 0.5 * (rootX - rootCentre) ** 2 + order * Math.log(rootX / rootCentre) + bessel;
}
