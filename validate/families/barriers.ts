// Continuous barriers, touches and lookbacks, where the asset or its logarithm is a Brownian motion.
import type { Case, Spec } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import { knocked, overExtreme, paidAtHit, touchChance, type Band, type Claim, type Walk } from "../oracles/brownian.ts";
import { combined, exact, scaled, type Side, type Truth } from "../oracles/truth.ts";
import { deviationOf, discountOf, drawDates, drawTameMarket, priceCase, quotedLevel, type Market } from "./market.ts";
import { sideName, vanillaFormula } from "./options.ts";
import { assetIn, equationOf, gbmEquation, quantityIn } from "./underlyings.ts";

/** An asset that is a rising function of a walk from 0. */
export interface Walker {
  readonly title: string;
  readonly spec: Spec;
  readonly market: Market;
  readonly walk: Walk;
  readonly priceAt: (y: number) => number;
  /** The derivative of `priceAt`. */
  readonly slopeAt: (y: number) => number;
  readonly walkAt: (price: number) => number;
}

export interface Barrier {
  readonly direction: Side;
  readonly knock: "in" | "out";
  readonly level: number;
}

export function gbmWalker(market: Market, typed: boolean = false): Walker {
  const deviation = deviationOf(market);
  const priceAt = (y: number): number => market.spot * Math.exp(y);
  const walk = { mean: market.carry * market.horizon - deviation ** 2 / 2, deviation };
  const { title, spec } = assetIn(market, gbmEquation(market, typed));
  return { title, spec, market, walk, priceAt, slopeAt: priceAt, walkAt: (price) => Math.log(price / market.spot) };
}

function bmWalker(market: Market, typed: boolean): Walker {
  const { spot, horizon } = market;
  const [mu, sigma] = [market.carry, market.volatility].map((share) => rounded(share * spot));
  const walk = { mean: mu * horizon, deviation: sigma * Math.sqrt(horizon) };
  const { title, spec } = quantityIn(market, equationOf("bm", typed, spot, { mu, sigma }));
  return { title, spec, market, walk, priceAt: (y) => spot + y, slopeAt: () => 1, walkAt: (price) => price - spot };
}

/** A continuous contract does not depend on the dates, so a quarter of the draws have some. */
function drawWalker(draw: Draw): Walker {
  const walker = (draw.chance(0.85) ? gbmWalker : bmWalker)(drawTameMarket(draw, 2), draw.chance(0.25));
  return draw.chance(0.25) ? { ...walker, spec: { ...walker.spec, steps: drawDates(draw) } } : walker;
}

/** The price that many deviations from the start. */
export function levelOf({ walk, priceAt }: Walker, score: number): number {
  return quotedLevel(priceAt(score * walk.deviation));
}

/** In deviations. One barrier in five is very near the start. */
export function drawDistance(draw: Draw): number {
  return draw.chance(0.2) ? draw.scale(0.02, 0.3) : draw.between(0.3, 2);
}

export function bandOf(direction: Side, level: number): Band {
  return direction > 0 ? [-Infinity, level] : [level, Infinity];
}

export function barrierType({ direction, knock }: Omit<Barrier, "level">): string {
  return `${direction > 0 ? "up" : "down"}-and-${knock}`;
}

export function touchFormula(draw: Draw, direction: Side, level: string = "H"): string {
  const byExtreme = direction > 0 ? `maximum(x) >= ${level}` : `minimum(x) <= ${level}`;
  return `(${draw.pick([byExtreme, `firstPassage(x, ${level}) < T`])})`;
}

function vanillaClaim({ priceAt, walkAt }: Walker, side: Side, strike: number): Claim {
  return { pays: (y) => Math.max(side * (priceAt(y) - strike), 0), breaks: [walkAt(strike)] };
}

const CASH: Claim = { pays: () => 1, breaks: [] };

/** Discounted. */
export function barrierValue(walker: Walker, { direction, knock, level }: Barrier, side: Side, strike: number): Truth {
  const band = bandOf(direction, walker.walkAt(level));
  return scaled(discountOf(walker.market), knocked(walker.walk, band, knock, vanillaClaim(walker, side, strike)));
}

/** Of 1 paid at the horizon. */
export function touchValue({ walk, walkAt, market }: Walker, { direction, knock, level }: Barrier): Truth {
  return scaled(discountOf(market), knocked(walk, bandOf(direction, walkAt(level)), knock, CASH));
}

function hitValue({ walk, walkAt, market }: Walker, level: number): Truth {
  return paidAtHit(walk, walkAt(level), market.rate * market.horizon);
}

/** A barrier option, redrawn until at least one path in 200 pays. Rarer ones have their own family. */
export function drawBarrierTerms(
  draw: Draw,
  walker: Walker,
  distance: (draw: Draw) => number = drawDistance,
): { barrier: Barrier; side: Side; K: number } {
  const [direction, side, knock] = [draw.side(), draw.side(), draw.pick(["in", "out"] as const)];
  const [level, K] = [levelOf(walker, direction * distance(draw)), levelOf(walker, draw.between(-1.2, 1.2))];
  const { pays, breaks } = vanillaClaim(walker, side, K);
  const band = bandOf(direction, walker.walkAt(level));
  const chance = knocked(walker.walk, band, knock, { pays: (y) => Number(pays(y) > 0), breaks });
  return chance.value > 0.005
    ? { barrier: { direction, knock, level }, side, K }
    : drawBarrierTerms(draw, walker, distance);
}

export function singleBarrierCase(draw: Draw, walker: Walker): Case {
  const { barrier, side, K } = drawBarrierTerms(draw, walker);
  const { direction, knock, level } = barrier;
  const type = barrierType(barrier);
  const [title, payoff] = [`${walker.title} ${type} ${sideName(side)}`, vanillaFormula(side, "x")];
  const value = barrierValue(walker, barrier, side, K);
  if (draw.chance(0.3)) {
    const written = `if(${touchFormula(draw, direction)}, ${knock === "in" ? `${payoff}, 0` : `0, ${payoff}`})`;
    const spec = { ...walker.spec, payoff: written, parameters: { K, H: level } };
    return priceCase(draw, `${title} in the payoff`, spec, value);
  }
  const rebate = draw.chance(0.25) ? rounded(0.2 * walker.walk.deviation * walker.slopeAt(0)) : 0;
  const cancelled = touchValue(walker, { ...barrier, knock: knock === "in" ? "out" : "in" });
  const spec = { ...walker.spec, payoff, parameters: { K }, barrier: { type, level, rebate } };
  return priceCase(draw, title, spec, combined([1, value], [rebate, cancelled]));
}

function drawTouch(draw: Draw, walker: Walker): Case {
  const direction = draw.side();
  const H = levelOf(walker, direction * drawDistance(draw));
  const chance = touchChance(walker.walk, direction, Math.abs(walker.walkAt(H)));
  if (chance < 0.005 || chance > 0.995) return drawTouch(draw, walker);
  const touch = touchFormula(draw, direction);
  const atHit = "exp(rate * (T - firstPassage(x, H)))";
  const barrier = { direction, knock: "out", level: H } as const;
  const [K, R] = [walker.market.spot, rounded(0.3 * walker.walk.deviation * walker.slopeAt(0))];
  const side = direction > 0 ? -1 : 1;
  const [title, payoff, parameters, truth] = draw.pick<[string, string, Spec, Truth]>([
    ["one-touch", touch, { H }, touchValue(walker, { ...barrier, knock: "in" })],
    ["no-touch", `1 - ${touch}`, { H }, touchValue(walker, barrier)],
    ["one-touch paid at the hit", `(firstPassage(x, H) < T) * ${atHit}`, { H }, hitValue(walker, H)],
    [
      "knock-out with a rebate at the hit",
      `if(firstPassage(x, H) < T, R * ${atHit}, ${vanillaFormula(side, "x")})`,
      { H, K, R },
      combined([1, barrierValue(walker, barrier, side, K)], [R, hitValue(walker, H)]),
    ],
  ]);
  return priceCase(draw, `${walker.title} ${title}`, { ...walker.spec, payoff, parameters }, truth);
}

export function doubleBarrierCase(draw: Draw, walker: Walker, scores: Band, knock: "in" | "out", cash: boolean): Case {
  const [L, U] = scores.map((score) => levelOf(walker, score));
  const [side, K] = [draw.side(), levelOf(walker, draw.between(-0.3, 0.3))];
  const inside = draw.pick(["minimum(x) > L and maximum(x) < U", "exitTime(x, L, U) >= T"]);
  const paid = cash ? "1" : vanillaFormula(side, "x");
  const payoff = `if(${inside}, ${knock === "out" ? `${paid}, 0` : `0, ${paid}`})`;
  const claim = cash ? CASH : vanillaClaim(walker, side, K);
  const value = knocked(walker.walk, [walker.walkAt(L), walker.walkAt(U)], knock, claim);
  const title = `${walker.title} double knock-${knock} ${cash ? "digital" : sideName(side)}`;
  const spec = { ...walker.spec, payoff, parameters: { L, U, ...(!cash && { K }) } };
  return priceCase(draw, title, spec, scaled(discountOf(walker.market), value));
}

/** The band reaches past the drift, so that some paths stay in it. */
function drawDoubleBarrier(draw: Draw, walker: Walker): Case {
  const drift = walker.walk.mean / walker.walk.deviation;
  const scores = [Math.min(drift, 0) - draw.between(0.6, 2.2), Math.max(drift, 0) + draw.between(0.6, 2.2)] as const;
  return doubleBarrierCase(draw, walker, scores, draw.pick(["in", "out"] as const), draw.chance(0.4));
}

/** E[max(side·(extreme − strike), 0)], undiscounted, for a strike at or beyond the start. */
export function lookbackMean({ walk, walkAt, slopeAt }: Walker, side: Side, strike: number): Truth {
  return overExtreme(walk, side, (distance) => slopeAt(side * distance), side * walkAt(strike), Infinity);
}

function drawLookback(draw: Draw, walker: Walker): Case {
  const { walk, walkAt, slopeAt, market } = walker;
  const side = draw.side();
  const extreme = side > 0 ? "maximum(x)" : "minimum(x)";
  const priced = (title: string, terms: Spec, mean: Truth): Case =>
    priceCase(draw, `${walker.title} ${title}`, { ...walker.spec, ...terms }, scaled(discountOf(market), mean));
  const ahead = Math.max(0, (side * walk.mean) / walk.deviation);
  const kind = draw.pick(["fixed", "fixed", "floating", "floating", "knock-out"]);
  if (kind === "fixed") {
    const K = levelOf(walker, side * ahead + side * draw.between(0, 0.8));
    const terms = { payoff: vanillaFormula(side, extreme), parameters: { K } };
    return priced(`fixed lookback ${sideName(side)}`, terms, lookbackMean(walker, side, K));
  }
  if (kind === "floating") {
    const forward = knocked(walk, [-Infinity, Infinity], "out", { pays: walker.priceAt, breaks: [] });
    const mean = combined([1, lookbackMean(walker, side, market.spot)], [side, exact(market.spot)], [-side, forward]);
    return priced("floating lookback", { payoff: side > 0 ? "maximum(x) - x" : "x - minimum(x)" }, mean);
  }
  const level = levelOf(walker, side * (ahead + draw.between(0.5, 2)));
  const distance = side * walkAt(level);
  const capped = overExtreme(walk, side, (d) => slopeAt(side * d), 0, distance);
  const mean = combined([1, capped], [-side * (level - market.spot), exact(touchChance(walk, side, distance))]);
  const barrier = { type: barrierType({ direction: side, knock: "out" }), level };
  return priced("knock-out lookback", { payoff: vanillaFormula(side, extreme, "x0"), barrier }, mean);
}

export function drawBarrier(draw: Draw): Case {
  const kinds = [singleBarrierCase, singleBarrierCase, drawTouch, drawDoubleBarrier, drawLookback];
  return draw.pick(kinds)(draw, drawWalker(draw));
}
