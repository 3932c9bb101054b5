// Greeks, against differences of an oracle's prices.
import type { Case, Spec } from "../case.ts";
import type { Draw } from "../draw.ts";
import { derivative, scaled, type Truth } from "../oracles/truth.ts";
import { barrierType, barrierValue, drawBarrierTerms, drawDistance, gbmWalker, levelOf } from "./barriers.ts";
import { lookbackMean, touchFormula, touchValue } from "./barriers.ts";
import { steadyGbm } from "./curves.ts";
import { geometricAverage } from "./fixings.ts";
import { deviationOf, discountOf, drawTameMarket, priceCase, type Market } from "./market.ts";
import { digitalFormula, drawStrike, sideName, vanillaFormula } from "./options.ts";
import { drawHestonTerms, hestonAsset } from "./two-factor.ts";
import { drawGbm, type Underlying } from "./underlyings.ts";

/** All that a Greek can move. A contract ignores the strike or the level if it has none. */
interface Point extends Market {
  readonly strike: number;
  readonly level: number;
}

type Greek = "delta" | "gamma" | "vega" | "d/K" | "d/barrier" | "d/rate";

interface Contract {
  readonly title: string;
  readonly spec: Spec;
  readonly point: Point;
  readonly price: (point: Point) => Truth;
  /** A Greek that is listed twice is drawn twice as often. */
  readonly greeks: readonly Greek[];
}

const USUAL: readonly Greek[] = ["delta", "delta", "delta", "gamma", "vega", "vega"];

function optionOn(draw: Draw, market: Market, underlyingIn: (market: Market) => Underlying): Contract {
  const underlying = underlyingIn(market);
  const [side, isDigital] = [draw.side(), draw.chance(0.3)];
  const K = drawStrike(draw, underlying, draw.side(), "ordinary");
  const payoff = (isDigital ? digitalFormula : vanillaFormula)(side, underlying.formula);
  return {
    title: `${underlying.title} ${isDigital ? "digital " : ""}${sideName(side)}`,
    spec: { ...underlying.spec, payoff, parameters: { K } },
    point: { ...market, strike: K, level: Infinity },
    price: (point) =>
      scaled(discountOf(point), underlyingIn(point).law[isDigital ? "chance" : "option"](side, point.strike)),
    greeks: [...USUAL, "d/K"],
  };
}

function drawGbmOption(draw: Draw, market: Market): Contract {
  const typed = draw.chance(0.2);
  const contract = optionOn(draw, market, (moved) => drawGbm(draw, typed, moved));
  return { ...contract, spec: { ...contract.spec, riskNeutral: true }, greeks: [...contract.greeks, "d/rate"] };
}

function drawAsianOption(draw: Draw, market: Market): Contract {
  const steps = draw.pick([4, 12]);
  return optionOn(draw, market, (moved) => geometricAverage(moved, steadyGbm(moved, false), steps));
}

/** Vega is per unit of √v0. The spec's v0 is rounded, so the volatility is taken back from it. */
function drawHestonOption(draw: Draw, market: Market): Contract {
  const terms = drawHestonTerms(draw, market);
  const volatility = Math.sqrt(terms.v0);
  const v0At = (moved: Market): number => terms.v0 * (moved.volatility / volatility) ** 2;
  return optionOn(draw, { ...market, volatility }, (moved) => hestonAsset(moved, { ...terms, v0: v0At(moved) }, false));
}

/** Two in five are within a fifth of a deviation, where a bump could cross the barrier. */
function drawNearDistance(draw: Draw): number {
  return draw.chance(0.25) ? draw.scale(0.01, 0.2) : drawDistance(draw);
}

function drawBarrierOption(draw: Draw, market: Market): Contract {
  const walker = gbmWalker(market);
  const { barrier, side, K } = drawBarrierTerms(draw, walker, drawNearDistance);
  const [type, { level }] = [barrierType(barrier), barrier];
  return {
    title: `gbm ${type} ${sideName(side)}`,
    spec: { ...walker.spec, payoff: vanillaFormula(side, "x"), parameters: { K }, barrier: { type, level } },
    point: { ...market, strike: K, level },
    price: (point) => barrierValue(gbmWalker(point), { ...barrier, level: point.level }, side, point.strike),
    greeks: [...USUAL, "d/K", "d/barrier"],
  };
}

function drawOneTouch(draw: Draw, market: Market): Contract {
  const [walker, direction] = [gbmWalker(market), draw.side()];
  const level = levelOf(walker, direction * drawNearDistance(draw));
  return {
    title: "gbm one-touch",
    spec: { ...walker.spec, payoff: touchFormula(draw, direction), parameters: { H: level } },
    point: { ...market, strike: NaN, level },
    price: (point) => touchValue(gbmWalker(point), { direction, knock: "in", level }),
    greeks: USUAL,
  };
}

function drawLookback(draw: Draw, market: Market): Contract {
  const [walker, side] = [gbmWalker(market), draw.side()];
  const K = levelOf(walker, side * draw.between(0.05, 1));
  return {
    title: `gbm fixed lookback ${sideName(side)}`,
    spec: { ...walker.spec, payoff: vanillaFormula(side, side > 0 ? "maximum(x)" : "minimum(x)"), parameters: { K } },
    point: { ...market, strike: K, level: K },
    price: (point) => scaled(discountOf(point), lookbackMean(gbmWalker(point), side, point.strike)),
    greeks: USUAL,
  };
}

function slopeOf(greek: Greek, { point, price }: Contract): Truth {
  const { spot, volatility, rate, carry, horizon, level } = point;
  const step = Math.min(0.003 * spot * deviationOf(point), Math.abs(level - spot) / 4);
  const along = (name: keyof Point, by: number, order: 1 | 2 = 1): Truth =>
    derivative((value) => price({ ...point, [name]: value }), point[name], by, order);
  if (greek === "vega") return along("volatility", 0.002 * volatility);
  if (greek === "d/K") return along("strike", step);
  if (greek === "d/barrier") return along("level", step);
  if (greek !== "d/rate") return along("spot", step, greek === "gamma" ? 2 : 1);
  const atRate = (moved: number): Truth => price({ ...point, rate: moved, carry: carry + moved - rate });
  return derivative(atRate, rate, (0.003 * deviationOf(point)) / horizon);
}

export function drawGreek(draw: Draw): Case {
  const kinds = [drawGbmOption, drawGbmOption, drawAsianOption, drawHestonOption, drawOneTouch, drawLookback];
  const contract = (draw.chance(0.3) ? drawBarrierOption : draw.pick(kinds))(draw, drawTameMarket(draw, 1));
  const greek = draw.pick(contract.greeks);
  const spec = { ...contract.spec, greeks: [greek] };
  return { ...priceCase(draw, `${greek} of ${contract.title}`, spec, slopeOf(greek, contract)), estimate: greek };
}
