// Several lognormal assets with one common factor: exchanges, spreads, and the best and worst of them.
import { mean } from "../../core/numerics/math/statistics.ts";
import type { Case, Spec } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import { extremeLaw, spreadCall, type Asset } from "../oracles/one-factor.ts";
import { scaled } from "../oracles/truth.ts";
import { deviationOf, discountOf, drawTameMarket, forwardOf, priceCase, termsOf, type Market } from "./market.ts";
import { optionCase } from "./options.ts";
import { lognormalLevels, type Underlying } from "./underlyings.ts";

interface Basket {
  readonly title: string;
  readonly market: Market;
  readonly spec: Spec;
  readonly names: readonly string[];
  readonly assets: readonly Asset[];
}

/** The assets have one correlation or a matrix, and are a named basket or a typed system. */
function drawAssets(draw: Draw, count: number): Basket {
  const market = drawTameMarket(draw, 1.2);
  const alike = draw.chance(0.4);
  const members = Array.from({ length: count }, (): Market => {
    const spot = rounded(market.spot * Math.exp(deviationOf(market) * draw.between(-0.4, 0.4)), 6);
    return alike ? market : { ...market, spot, volatility: rounded(market.volatility * draw.scale(0.6, 1.6)) };
  });
  const common = draw.chance(0.6) ? draw.pick([0, draw.between(0.1, 0.6), draw.between(0.3, 0.9)]) : undefined;
  const loadings = members.map(() => (common === undefined ? rounded(draw.between(-0.6, 0.95), 2) : Math.sqrt(common)));
  const correlation = common ?? loadings.map((a, i) => loadings.map((b, j) => (i === j ? 1 : rounded(a * b, 8))));
  const names = members.map((_, i) => `x${i + 1}`);
  const typed = draw.chance(0.15);
  const parameters = { mu: market.carry, sigma: members.map(({ volatility }) => volatility) };
  const model = typed
    ? { variables: members.map((member, i) => typedAsset(names[i], member)), correlation }
    : { name: "basket", x0: members.map(({ spot }) => spot), parameters, correlation };
  const assets = members.map((member, i) => ({
    forward: forwardOf(member),
    deviation: deviationOf(member),
    loading: loadings[i],
  }));
  return {
    title: `${count} ${typed ? "typed " : ""}assets`,
    market,
    spec: { model, ...termsOf(market) },
    names,
    assets,
  };
}

function typedAsset(variable: string, { spot, carry, volatility }: Market): Spec {
  return { variable, drift: `${carry} * ${variable}`, diffusion: `${volatility} * ${variable}`, x0: spot };
}

export function drawRainbow(draw: Draw): Underlying {
  const { title, market, spec, names, assets } = drawAssets(draw, draw.pick([2, 2, 3, 3, 4, 5, 8]));
  const rank = draw.chance(0.65) ? -1 : 1;
  const levels = lognormalLevels(forwardOf(market), mean(assets.map(({ deviation }) => deviation)));
  return {
    title: `${rank > 0 ? "best" : "worst"} of ${title},`,
    spec,
    formula: `${rank > 0 ? "max" : "min"}(${names.join(", ")})`,
    law: extremeLaw(assets, rank),
    discount: discountOf(market),
    levelAt: (score) => levels(score + 0.5 * rank),
  };
}

function drawSpread(draw: Draw): Case {
  const { title, market, spec, assets } = drawAssets(draw, 2);
  const K = draw.chance(0.5) ? 0 : rounded(forwardOf(market) * deviationOf(market) * draw.between(0, 0.6));
  const terms = K === 0 ? { payoff: "max(x1 - x2, 0)" } : { payoff: "max(x1 - x2 - K, 0)", parameters: { K } };
  const truth = scaled(discountOf(market), spreadCall(assets[0], assets[1], K));
  return priceCase(draw, `${K === 0 ? "exchange" : "spread"} of ${title}`, { ...spec, ...terms }, truth);
}

export function drawBasket(draw: Draw): Case {
  return draw.chance(0.3) ? drawSpread(draw) : optionCase(draw, drawRainbow(draw));
}
