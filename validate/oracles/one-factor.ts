// The best and the worst of lognormal assets, which are independent given one common normal factor.
import { normalCdf, normalDensity } from "../../core/numerics/math/normal.ts";
import { lognormalLaw, type Law } from "./laws.ts";
import { converged, gauss, piecewise, type Side, type Truth } from "./truth.ts";

export interface Asset {
  readonly forward: number;
  /** Of the logarithm, at the horizon. */
  readonly deviation: number;
  /** The correlation of two assets is the product of their loadings. */
  readonly loading: number;
}

const REACH: number = 10;

function logMedian({ forward, deviation }: Asset): number {
  return Math.log(forward) - deviation ** 2 / 2;
}

/** The chance that all the assets, or any, end beyond exp(`level`). A sum of logarithms keeps a rare union exact. */
function beyond(assets: readonly Asset[], all: boolean, side: Side, level: number, fineness: number): number {
  const scores = assets.map((asset) => (logMedian(asset) - level) / asset.deviation);
  const given = (factor: number): number => {
    let logChance = 0;
    for (const [i, { loading }] of assets.entries()) {
      const chance = normalCdf((side * (scores[i] + loading * factor)) / Math.sqrt(1 - loading ** 2));
      logChance += all ? Math.log(chance) : Math.log1p(-chance);
    }
    return normalDensity(factor) * (all ? Math.exp(logChance) : -Math.expm1(logChance));
  };
  return gauss(given, -REACH, REACH, 10 * fineness);
}

/** The law of the greatest asset (`rank` 1) or of the least (−1). An option is the integral of its chances. */
export function extremeLaw(assets: readonly Asset[], rank: Side): Pick<Law, "chance" | "option"> {
  const edges = (side: Side): number[] =>
    assets.map((asset) => logMedian(asset) + side * asset.deviation * (REACH + asset.deviation));
  return {
    chance: (side, strike) => converged((fineness) => beyond(assets, side !== rank, side, Math.log(strike), fineness)),
    option: (side, strike): Truth => {
      const at = Math.log(strike);
      const range = side > 0 ? ([at, Math.max(...edges(1))] as const) : ([Math.min(...edges(-1)), at] as const);
      return converged((fineness) => {
        const slice = (level: number): number => Math.exp(level) * beyond(assets, side !== rank, side, level, fineness);
        return piecewise(slice, range, edges(side), 3 * fineness);
      });
    },
  };
}

/** E[max(first − second − strike, 0)] for a strike of 0 or more, by Black's formula given the second asset. */
export function spreadCall(first: Asset, second: Asset, strike: number): Truth {
  const shared = first.deviation * first.loading * second.loading;
  const own = Math.sqrt(first.deviation ** 2 - shared ** 2);
  const given = (z: number): number => {
    const law = lognormalLaw(first.forward * Math.exp(shared * z - shared ** 2 / 2), own);
    return normalDensity(z) * law.option(1, strike + Math.exp(logMedian(second) + second.deviation * z)).value;
  };
  return converged((fineness) => gauss(given, shared - REACH, shared + REACH, 60 * fineness));
}
