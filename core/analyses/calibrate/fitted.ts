// Each quote beside the model's price and volatility.
import type { Slice, Target } from "../../engines/calibration/forwards/slices.ts";
import { blackPrice } from "../../models/diffusions/black.ts";
import type { Smiles } from "../../models/smiles/smile-model.ts";
import { mean } from "../../numerics/math/statistics.ts";

export interface Fitted extends Target {
  /** With the quote's own share for early exercise, so that it compares with the bid and the ask. */
  readonly model: number;
  readonly modelVol: number;
  /** Null without a market. */
  readonly inside: boolean | null;
}

export function priceTargets({ targets, years, forward, discount }: Slice, smiles: Smiles): Fitted[] {
  const smile = smiles(years);
  return targets.map((target) => {
    const modelVol = smile(target.moneyness);
    const european = discount * forward * blackPrice(target.moneyness, modelVol * Math.sqrt(years), target.side);
    const model = european / target.europeanShare;
    return { ...target, model, modelVol, inside: target.ask > 0 ? model >= target.bid && model <= target.ask : null };
  });
}

/** The share inside the spread, and the root mean square error in volatility. */
export function fitQuality(quotes: readonly Fitted[]): { insideSpread: number | null; rmse: number } {
  return {
    insideSpread: quotes[0].inside === null ? null : mean(quotes.map(({ inside }) => Number(inside))),
    rmse: Math.sqrt(mean(quotes.map(({ modelVol, marketVol }) => (modelVol - marketVol) ** 2))),
  };
}
