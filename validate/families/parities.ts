// Identities that hold under any model of an asset, and so reach models that have no other oracle.
import { mean } from "../../core/numerics/math/statistics.ts";
import type { Case, Spec } from "../case.ts";
import type { Draw } from "../draw.ts";
import { combined, exact, scaled, type Truth } from "../oracles/truth.ts";
import { barrierType, touchFormula } from "./barriers.ts";
import { griddedCev, griddedGbm, griddedLocalVolatility, scoredLevel } from "./diffusions.ts";
import { discountOf, drawDates, drawTameMarket, forwardOf, priceCase, type Market } from "./market.ts";
import { drawStrike, vanillaFormula } from "./options.ts";
import { drawHestonTerms, drawSabrTerms, hestonAsset, meanVariance, sabrEquation } from "./two-factor.ts";
import { assetIn, drawGbm, type Underlying } from "./underlyings.ts";

/** An asset whose drift is the market's carry. */
export type Traded = Pick<Underlying, "title" | "spec">;

function identityCase(draw: Draw, market: Market, asset: Traded, title: string, terms: Spec, value: Truth): Case {
  return priceCase(draw, `${asset.title} ${title}`, { ...asset.spec, ...terms }, scaled(discountOf(market), value));
}

/** An Asian call less its put is a forward on the average. */
export function asianParityCase(draw: Draw, market: Market, asset: Traded, steps: number): Case {
  const forwards = Array.from({ length: steps }, (_, i) =>
    forwardOf({ ...market, horizon: ((i + 1) * market.horizon) / steps }),
  );
  const K = scoredLevel(market, draw.between(-1, 1));
  const payoff = `${vanillaFormula(1, "average(x)")} - ${vanillaFormula(-1, "average(x)")}`;
  const value = combined([1, exact(mean(forwards))], [-1, exact(K)]);
  return identityCase(draw, market, asset, "Asian call less put", { steps, payoff, parameters: { K } }, value);
}

/** Optional stopping: with no carry, a forward struck at its own knock-out level is worth its intrinsic value. */
export function stoppedForwardCase(draw: Draw, market: Market, asset: Traded): Case {
  const direction = draw.side();
  const level = scoredLevel(market, direction * draw.between(0.2, 1.5));
  const barrier = { type: barrierType({ direction, knock: "out" }), level };
  const terms = { payoff: direction > 0 ? "H - x" : "x - H", parameters: { H: level }, barrier };
  const value = combined([direction, exact(level)], [-direction, exact(market.spot)]);
  return identityCase(draw, market, asset, `${barrier.type} forward`, terms, value);
}

function drawTraded(draw: Draw, market: Market): Traded {
  if (market.carry === 0 && draw.chance(0.25))
    return assetIn(market, sabrEquation(market.spot, drawSabrTerms(draw, market), draw.between(-0.7, 0.2)));
  if (draw.chance(0.45)) return hestonAsset(market, drawHestonTerms(draw, market), draw.chance(0.4));
  return draw.pick([griddedCev, griddedCev, griddedLocalVolatility, griddedGbm])(draw, market);
}

function drawForward(draw: Draw, market: Market): Case {
  const K = scoredLevel(market, draw.between(-1, 1));
  const terms = { payoff: `${vanillaFormula(1, "x")} - ${vanillaFormula(-1, "x")}`, parameters: { K } };
  const value = combined([1, exact(forwardOf(market))], [-1, exact(K)]);
  return identityCase(draw, market, drawTraded(draw, market), "call less put", terms, value);
}

/** The knock-in and the knock-out may watch the barrier by different functions, which must agree on every path. */
function drawInPlusOut(draw: Draw, market: Market): Case {
  const typed = draw.chance(0.3);
  const asset = draw.chance(0.5)
    ? drawGbm(draw, typed, market)
    : hestonAsset(market, drawHestonTerms(draw, market), typed);
  const [side, direction] = [draw.side(), draw.side()];
  const K = drawStrike(draw, asset, draw.side(), "ordinary");
  const H = scoredLevel(market, direction * draw.between(0.3, 1.5));
  const vanilla = vanillaFormula(side, "x");
  const payoff = `${vanilla} * ${touchFormula(draw, direction)} + ${vanilla} * (1 - ${touchFormula(draw, direction)})`;
  return identityCase(draw, market, asset, "in plus out", { payoff, parameters: { K, H } }, asset.law.option(side, K));
}

function drawVarianceSwap(draw: Draw, market: Market): Case {
  const terms = drawHestonTerms(draw, market);
  const value = exact(meanVariance(terms, market.horizon) / market.horizon);
  const asset = hestonAsset(market, terms, draw.chance(0.4));
  return identityCase(draw, market, asset, "variance swap", { payoff: "integral(v) / T" }, value);
}

export function drawParity(draw: Draw): Case {
  const market = drawTameMarket(draw, 1);
  const driftless = { ...market, carry: 0 };
  return draw.pick([
    (): Case => drawForward(draw, draw.pick([market, driftless])),
    (): Case => asianParityCase(draw, market, drawTraded(draw, market), drawDates(draw)),
    (): Case => stoppedForwardCase(draw, driftless, drawTraded(draw, driftless)),
    (): Case => stoppedForwardCase(draw, driftless, drawTraded(draw, driftless)),
    (): Case => drawInPlusOut(draw, market),
    (): Case => drawVarianceSwap(draw, market),
  ])();
}
