// Payoffs on dates that stay lognormal: geometric Asians, forward starts and cliquets.
import { sum } from "../../core/numerics/math/statistics.ts";
import type { Case } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import { lognormalLaw, type Law } from "../oracles/laws.ts";
import { combined, exact, scaled } from "../oracles/truth.ts";
import { drawCurves, steadyGbm, type Clocked } from "./curves.ts";
import { deviationOf, discountOf, drawDates, drawMarket, drawTameMarket, priceCase, type Market } from "./market.ts";
import { optionCase, sideName, vanillaFormula } from "./options.ts";
import { assetIn, lognormal, type Underlying } from "./underlyings.ts";

/** The formula for the value on one of `steps` dates. */
export function fixing(date: number, steps: number): string {
  return `at(x, ${date} * T / ${steps})`;
}

export function periodReturn(date: number, steps: number): string {
  return `${fixing(date + 1, steps)} / ${fixing(date, steps)}`;
}

/** The law of the ratio of the values at two times. */
export function returnLaw({ growth, variance }: Clocked, from: number, to: number): Law {
  return lognormalLaw(Math.exp(growth(from, to)), Math.sqrt(variance(from, to)));
}

/** Each period's log return counts for the share of the dates that are still to come. */
export function geometricAverage(market: Market, gbm: Clocked, steps: number): Underlying {
  const periods = Array.from({ length: steps }, (_, i) => {
    const [from, to] = [(i * market.horizon) / steps, ((i + 1) * market.horizon) / steps];
    return { share: 1 - i / steps, growth: gbm.growth(from, to), variance: gbm.variance(from, to) };
  });
  const logMean = sum(periods.map(({ share, growth, variance }) => share * (growth - variance / 2)));
  const logVariance = sum(periods.map(({ share, variance }) => share ** 2 * variance));
  const { spec, discount } = assetIn(market, gbm);
  return {
    title: `${gbm.title} geometric Asian`,
    spec: { ...spec, steps },
    formula: "geometricAverage(x)",
    discount,
    ...lognormal(market.spot * Math.exp(logMean + logVariance / 2), Math.sqrt(logVariance)),
  };
}

export function continuousGeometricAverage(market: Market, gbm: Clocked): Underlying {
  const deviation = deviationOf(market);
  const mean = market.spot * Math.exp((market.carry * market.horizon) / 2 - deviation ** 2 / 12);
  return {
    ...assetIn(market, gbm),
    title: `${gbm.title} continuous geometric Asian`,
    formula: "exp(integral(log(x)) / T)",
    ...lognormal(mean, deviation / Math.sqrt(3)),
  };
}

function drawForwardStart(draw: Draw, market: Market, gbm: Clocked): Case {
  const { spot, horizon } = market;
  const steps = draw.pick([2, 4, 12]);
  const [date, side] = [draw.whole(1, steps - 1), draw.side()];
  const start = (date * horizon) / steps;
  const law = returnLaw(gbm, start, horizon);
  const K = rounded(law.mean * Math.exp(draw.between(-1, 1) * Math.sqrt(gbm.variance(start, horizon))), 7);
  const payoff = vanillaFormula(side, "x", `K * ${fixing(date, steps)}`);
  const truth = scaled(discountOf(market) * spot * Math.exp(gbm.growth(0, start)), law.option(side, K));
  const spec = { ...assetIn(market, gbm).spec, steps, payoff, parameters: { K } };
  return priceCase(draw, `${gbm.title} forward-start ${sideName(side)}`, spec, truth);
}

/** A return with a floor and a cap is the floor plus a call spread. */
function drawCliquet(draw: Draw, market: Market, gbm: Clocked): Case {
  const steps = draw.pick([2, 4, 6, 12, 24]);
  const period = market.horizon / steps;
  const deviation = market.volatility * Math.sqrt(period);
  const [F, C] = [-draw.between(0, 1), draw.between(0.3, 2)].map((score) => rounded(Math.expm1(score * deviation)));
  const dates = Array.from({ length: steps }, (_, date) => date);
  const payoff = dates.map((date) => `max(F, min(C, ${periodReturn(date, steps)} - 1))`).join(" + ");
  const coupons = dates.map((date) => {
    const law = returnLaw(gbm, date * period, (date + 1) * period);
    const coupon = combined([1, exact(F)], [1, law.option(1, 1 + F)], [-1, law.option(1, 1 + C)]);
    return [discountOf(market), coupon] as const;
  });
  const spec = { ...assetIn(market, gbm).spec, steps, payoff, parameters: { F, C } };
  return priceCase(draw, `${gbm.title} cliquet`, spec, combined(...coupons));
}

export function drawFixings(draw: Draw): Case {
  const kind = draw.pick(["asian", "asian", "asian", "continuous", "forward", "forward", "cliquet", "cliquet"]);
  const market = kind === "asian" ? drawMarket(draw) : drawTameMarket(draw);
  const steady = steadyGbm(market, draw.chance(0.2));
  if (kind === "continuous") return optionCase(draw, continuousGeometricAverage(market, steady));
  const gbm = draw.chance(0.25) ? drawCurves(draw, market) : steady;
  if (kind === "asian") return optionCase(draw, geometricAverage(market, gbm, drawDates(draw)));
  return (kind === "forward" ? drawForwardStart : drawCliquet)(draw, market, gbm);
}
