// Payoffs that few plain paths reach, many of them in several separate regions.
import { normalCdf, normalDensity } from "../../core/numerics/math/normal.ts";
import type { Case } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import { combined, converged, exact, gauss, scaled } from "../oracles/truth.ts";
import { barrierType, barrierValue, doubleBarrierCase, gbmWalker, levelOf, type Walker } from "./barriers.ts";
import { drawRainbow } from "./baskets.ts";
import { steadyGbm } from "./curves.ts";
import { fixing, geometricAverage, periodReturn, returnLaw } from "./fixings.ts";
import { discountOf, drawDates, drawTameMarket, priceCase, quotedLevel, type Market } from "./market.ts";
import { digitalFormula, optionCase, sideName, vanillaFormula } from "./options.ts";
import { drawGbm, lognormalLevels } from "./underlyings.ts";

/** Any one of the periods' returns is extreme. The returns are independent. */
function drawCrash(draw: Draw, market: Market): Case {
  const [steps, side] = [draw.pick([2, 3, 4, 6, 12, 24]), draw.chance(0.75) ? (-1 as const) : (1 as const)];
  const period = market.horizon / steps;
  const law = returnLaw(steadyGbm(market, false), 0, period);
  const K = quotedLevel(lognormalLevels(law.mean, market.volatility * Math.sqrt(period))(side * draw.between(3, 5)));
  const returns = Array.from({ length: steps }, (_, date) => periodReturn(date, steps));
  const [title, payoff, value] = draw.chance(0.6)
    ? [
        "any",
        digitalFormula(side, `${side > 0 ? "max" : "min"}(${returns.join(", ")})`),
        exact(-Math.expm1(steps * Math.log1p(-law.chance(side, K).value))),
      ]
    : ["each", returns.map((ratio) => vanillaFormula(side, ratio)).join(" + "), scaled(steps, law.option(side, K))];
  const spec = { ...gbmWalker(market).spec, steps, payoff, parameters: { K } };
  return priceCase(draw, `crash cliquet on ${title} of ${steps} returns`, spec, scaled(discountOf(market), value));
}

/** The path is very low on one date, or very high at the horizon. */
function drawEarlyOrLate(draw: Draw, market: Market): Case {
  const { spec, walk, walkAt, priceAt } = gbmWalker(market);
  const date = draw.whole(1, 3);
  const [early, late] = [date / 4, 1 - date / 4].map((share) => walk.deviation * Math.sqrt(share));
  const [earlyMean, depth] = [(walk.mean * date) / 4, draw.between(3, 4.5)];
  const L = quotedLevel(priceAt(earlyMean - depth * early));
  const U = quotedLevel(priceAt(walk.mean + (depth + draw.between(-0.4, 0.4)) * walk.deviation));
  const lowest = (walkAt(L) - earlyMean) / early;
  const rises = (z: number): number => normalDensity(z) * normalCdf((walk.mean + early * z - walkAt(U)) / late);
  const onlyLate = converged((fineness) => gauss(rises, lowest, 14, 20 * fineness));
  const truth = scaled(discountOf(market), combined([1, exact(normalCdf(lowest))], [1, onlyLate]));
  const terms = { steps: 4, payoff: `${fixing(date, 4)} < L or x > U`, parameters: { L, U } };
  return priceCase(draw, "low early or high late", { ...spec, ...terms }, truth);
}

/** A score far beyond both the start and the drift. */
function drawFarScore(draw: Draw, { walk }: Walker, side: number): number {
  return side * (Math.max(0, (side * walk.mean) / walk.deviation) + draw.between(3, 4.5));
}

function drawFarBand(draw: Draw, market: Market): Case {
  const walker = gbmWalker(market);
  return doubleBarrierCase(draw, walker, [drawFarScore(draw, walker, -1), drawFarScore(draw, walker, 1)], "in", true);
}

function drawFarKnockIn(draw: Draw, market: Market): Case {
  const [walker, side] = [gbmWalker(market), draw.side()];
  const barrier = { direction: side, knock: "in", level: levelOf(walker, drawFarScore(draw, walker, side)) } as const;
  const [type, K] = [barrierType(barrier), rounded(market.spot)];
  const terms = { payoff: vanillaFormula(side, "x"), parameters: { K }, barrier: { type, level: barrier.level } };
  const truth = barrierValue(walker, barrier, side, K);
  return priceCase(draw, `far ${type} ${sideName(side)}`, { ...walker.spec, ...terms }, truth);
}

const KINDS: readonly ((draw: Draw, market: Market) => Case)[] = [
  (draw): Case => optionCase(draw, drawGbm(draw, draw.chance(0.25)), "rare"),
  (draw, market): Case => optionCase(draw, geometricAverage(market, steadyGbm(market, false), drawDates(draw)), "rare"),
  (draw): Case => optionCase(draw, drawRainbow(draw), "rare"),
  (draw): Case => optionCase(draw, drawRainbow(draw), "rare"),
  drawCrash,
  drawEarlyOrLate,
  drawFarBand,
  drawFarKnockIn,
];

export function drawRare(draw: Draw): Case {
  return draw.pick(KINDS)(draw, drawTameMarket(draw, 1));
}
