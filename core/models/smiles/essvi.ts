// The extended surface SVI of Hendriks and Martini (2019), in Mingone's (2022) coordinates, where every point is free of arbitrage.
import { clamp } from "../../numerics/math/statistics.ts";
import {
  CORRELATION,
  differenced,
  fromCoordinate,
  relativeSkew,
  toCoordinate,
  volatilityAt,
  type Range,
  type SmileModel,
} from "./smile-model.ts";

const SHARE: Range = { low: 0, high: 1 };

const smile: SmileModel["smile"] =
  ([theta, rho, psi], { years }) =>
  (k) =>
    Math.sqrt(
      (theta + rho * psi * k + Math.hypot(psi * k + theta * rho, theta * Math.sqrt(1 - rho * rho))) / (2 * years),
    );

/** The least factor by which θ and ψ must grow from each expiry's predecessor, for no calendar arbitrage. */
function leastFactors(rhos: readonly number[]): number[] {
  return rhos.map((rho, i) => (i === 0 ? 1 : Math.max((1 + rhos[i - 1]) / (1 + rho), (1 - rhos[i - 1]) / (1 - rho))));
}

/** Places each ψ between its bounds. The upper keeps this expiry, and every later one, free of butterfly arbitrage. */
function placed(
  thetas: readonly number[],
  rhos: readonly number[],
  place: (i: number, low: number, high: number) => number,
): number[] {
  const factors = leastFactors(rhos);
  const caps = rhos.map((rho, i) => Math.min(4 / (1 + Math.abs(rho)), 2 * Math.sqrt(thetas[i] / (1 + Math.abs(rho)))));
  for (let i = caps.length - 2; i >= 0; i--) caps[i] = Math.min(caps[i], caps[i + 1] / factors[i + 1]);
  const psis: number[] = [];
  caps.forEach((cap, i) =>
    psis.push(
      i === 0
        ? place(i, 0, cap)
        : place(i, psis[i - 1] * factors[i], Math.min(cap, (psis[i - 1] * thetas[i]) / thetas[i - 1])),
    ),
  );
  return psis;
}

export const essviSmiles: SmileModel = {
  equation: String.raw`\sigma^2 T = \tfrac12 \left(\theta + \rho\psi k + \sqrt{(\psi k + \rho\theta)^2 + (1 - \rho^2)\theta^2}\right), \quad k = \log \frac{K}{F}`,
  ...{ names: ["theta", "rho", "psi"], bounds: { rho: CORRELATION }, scope: "tied", smile, slopes: differenced(smile) },
  coordinates(smiles, fixed, earlier) {
    const count = smiles.length;
    const isFree = !Object.hasOwn(fixed, "rho");
    const variances = smiles.map((own) => volatilityAt(own, 0) ** 2 * own.years);

    /** The point nearest to these correlations and curvatures, at the market's own variances. */
    function pointAt(rhos: readonly number[], psis: readonly number[]): number[] {
      const [factors, thetas, rises, shares] = [leastFactors(rhos), [] as number[], [] as number[], [] as number[]];
      variances.forEach((variance, i) => {
        const least = (thetas[i - 1] ?? 0) * factors[i];
        thetas.push(Math.max(variance, 1.002 * least));
        rises.push(Math.log(thetas[i] - least));
      });
      placed(thetas, rhos, (i, low, high) => {
        shares.push(clamp((psis[i] - low) / (high - low) || 0, 0.1, 0.9));
        return low + shares[i] * (high - low);
      });
      const correlations = isFree ? rhos.map((rho) => toCoordinate(rho, CORRELATION)) : [];
      return [...rises, ...shares.map((share) => toCoordinate(share, SHARE)), ...correlations];
    }

    // At the money, the smile's relative skew is ρψ/(2√θ).
    const skews = smiles.map(relativeSkew);
    const guessAt = (size: number): number[] => {
      const rho = fixed.rho ?? size * (skews[count >> 1] > 0 ? 1 : -1);
      const psis = skews.map((skew, i) => Math.sqrt(variances[i]) * clamp(Math.abs((2 * skew) / size), 0.3, 2));
      return pointAt(new Array<number>(count).fill(rho), psis);
    };
    return {
      starts: earlier
        ? [
            pointAt(
              earlier.map(([, rho]) => rho),
              earlier.map(([, , psi]) => psi),
            ),
          ]
        : [0.6, 0.25].map(guessAt),
      toValues(point: readonly number[]): number[][] {
        const rhos = smiles.map((_, i) => fixed.rho ?? fromCoordinate(point[2 * count + i], CORRELATION));
        const thetas: number[] = [];
        leastFactors(rhos).forEach((factor, i) => thetas.push((thetas[i - 1] ?? 0) * factor + Math.exp(point[i])));
        const psis = placed(thetas, rhos, (i, low, high) => fromCoordinate(point[count + i], { low, high }));
        return rhos.map((rho, i) => [thetas[i], rho, psis[i]]);
      },
    };
  },
};
