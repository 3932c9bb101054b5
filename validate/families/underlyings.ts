// One-factor models whose final law is known, each named or typed.
import type { Spec } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import {
  cevLaw,
  cirLaw,
  decayed,
  lognormalLaw,
  normalLaw,
  revertingMean,
  type Law,
  type Reverting,
} from "../oracles/laws.ts";
import { deviationOf, discountOf, drawMarket, drawTameMarket, EXTREME, forwardOf, termsOf } from "./market.ts";
import type { Market } from "./market.ts";

/** A quantity at the horizon, on which an option can be written. */
export interface Underlying {
  readonly title: string;
  /** The model and the market. */
  readonly spec: Spec;
  readonly formula: string;
  readonly law: Pick<Law, "chance" | "option">;
  readonly discount: number;
  /** The level about that many deviations above the median. */
  readonly levelAt: (score: number) => number;
}

export interface Equation {
  readonly title: string;
  readonly model: Spec;
}

const TYPED_FORMS = {
  gbm: { drift: "mu * x", diffusion: "sigma * x" },
  bm: { drift: "mu", diffusion: "sigma" },
  ou: { drift: "kappa * (theta - x)", diffusion: "sigma" },
  cir: { drift: "kappa * (theta - x)", diffusion: "sigma * sqrt(x)" },
  cev: { drift: "mu * x", diffusion: "sigma * x^gamma" },
  ckls: { drift: "kappa * (theta - x)", diffusion: "sigma * x^gamma" },
  igbm: { drift: "kappa * (theta - x)", diffusion: "sigma * x" },
  "exp-ou": { drift: "x * (kappa * (theta - log(x)) + sigma^2 / 2)", diffusion: "sigma * x" },
} as const;

/** A model of the catalogue, by its name or else typed out. */
export function equationOf(
  name: keyof typeof TYPED_FORMS,
  typed: boolean,
  x0: number,
  parameters: Readonly<Record<string, number>>,
): Equation {
  return {
    title: typed ? `typed ${name}` : name,
    model: { ...(typed ? TYPED_FORMS[name] : { name }), x0, parameters },
  };
}

export function gbmEquation({ spot, carry, volatility }: Market, typed: boolean): Equation {
  return equationOf("gbm", typed, spot, { mu: carry, sigma: volatility });
}

export function lognormalLevels(mean: number, deviation: number): Underlying["levelAt"] {
  return (score) => mean * Math.exp(deviation * (score - deviation / 2));
}

export function lognormal(mean: number, deviation: number): Pick<Underlying, "law" | "levelAt"> {
  return { law: lognormalLaw(mean, deviation), levelAt: lognormalLevels(mean, deviation) };
}

function normal(mean: number, deviation: number): Pick<Underlying, "law" | "levelAt"> {
  return { law: normalLaw(mean, deviation), levelAt: (score) => mean + score * deviation };
}

/** The final value of an asset in a market. */
export function assetIn(market: Market, { title, model }: Equation): Omit<Underlying, "law" | "levelAt"> {
  return { title, spec: { model, ...termsOf(market) }, formula: "x", discount: discountOf(market) };
}

/** A quantity that is not traded has no yield. */
export function quantityIn(market: Market, equation: Equation): Omit<Underlying, "law" | "levelAt"> {
  return assetIn({ ...market, carry: market.rate }, equation);
}

export function drawGbm(draw: Draw, typed: boolean, market: Market = drawMarket(draw)): Underlying {
  return { ...assetIn(market, gbmEquation(market, typed)), ...lognormal(forwardOf(market), deviationOf(market)) };
}

export function drawBm(draw: Draw, typed: boolean): Underlying {
  const market = drawMarket(draw);
  const [mu, sigma] = [market.carry, market.volatility].map((share) => rounded(share * market.spot));
  const start = draw.pick([0, market.spot, -market.spot]);
  const asset = quantityIn(market, equationOf("bm", typed, start, { mu, sigma }));
  return { ...asset, ...normal(start + mu * market.horizon, sigma * Math.sqrt(market.horizon)) };
}

/** The speed runs from nearly none to thirty time scales within the horizon. */
export function drawSpeed(draw: Draw, horizon: number): number {
  return rounded(Math.min(draw.chance(EXTREME) ? draw.scale(0.01, 30) : draw.between(0.1, 3), 30 / horizon));
}

export function drawOuRate(draw: Draw, horizon: number): Reverting {
  const [start, theta] = [draw.between(-0.01, 0.1), draw.between(-0.005, 0.08)];
  return { start, kappa: drawSpeed(draw, horizon), theta, sigma: draw.scale(0.002, 0.03) };
}

/** Feller's ratio 2κθ/σ² is under 1 in about a third of the draws. */
export function drawCirRate(draw: Draw, horizon: number): Reverting {
  const [kappa, theta] = [drawSpeed(draw, horizon), draw.scale(0.01, 0.1)];
  const sigma = rounded(Math.sqrt((2 * kappa * theta) / draw.scale(0.2, 20)));
  return { start: rounded(theta * draw.scale(0.2, 3)), kappa, theta, sigma };
}

export function revertingEquation(name: "ou" | "cir", typed: boolean, { start, ...parameters }: Reverting): Equation {
  return equationOf(name, typed, start, parameters);
}

export function drawOu(draw: Draw, typed: boolean): Underlying {
  const market = drawMarket(draw);
  const rate = drawOuRate(draw, market.horizon);
  const deviation = rate.sigma * Math.sqrt(decayed(2 * rate.kappa, market.horizon));
  const asset = quantityIn(market, revertingEquation("ou", typed, rate));
  return { ...asset, ...normal(revertingMean(rate, market.horizon), deviation) };
}

export function drawExpOu(draw: Draw, typed: boolean): Underlying {
  const market = drawTameMarket(draw);
  const { spot, horizon, volatility: sigma } = market;
  const [kappa, theta] = [drawSpeed(draw, horizon), rounded(Math.log(spot) + draw.between(-0.5, 0.5))];
  const variance = sigma ** 2 * decayed(2 * kappa, horizon);
  const mean = Math.exp(revertingMean({ start: Math.log(spot), kappa, theta, sigma }, horizon) + variance / 2);
  const asset = quantityIn(market, equationOf("exp-ou", typed, spot, { kappa, theta, sigma }));
  return { ...asset, ...lognormal(mean, Math.sqrt(variance)) };
}

export function drawCir(draw: Draw, typed: boolean): Underlying {
  const market = drawMarket(draw);
  const rate = drawCirRate(draw, market.horizon);
  const law = cirLaw(rate, market.horizon);
  const spread = rate.sigma * Math.sqrt(decayed(2 * rate.kappa, market.horizon) / law.mean);
  const levelAt = lognormalLevels(law.mean, Math.sqrt(Math.log1p(spread ** 2)));
  return { ...quantityIn(market, revertingEquation("cir", typed, rate)), law, levelAt };
}

/** The market's volatility is the local one at the spot. */
export function drawCevTerms(
  draw: Draw,
  { spot, volatility, carry }: Market,
): Record<"mu" | "sigma" | "gamma", number> {
  const gamma = draw.chance(0.25) ? 0.5 : rounded(draw.between(0.1, 0.9), 2);
  return { mu: carry, sigma: rounded(volatility * spot ** (1 - gamma)), gamma };
}

/** Half of the draws are wide enough for many paths to be absorbed. */
export function drawCev(draw: Draw, typed: boolean): Underlying {
  const tame = drawTameMarket(draw);
  const wide = Math.min(1.5, draw.between(0.5, 1.5) / Math.sqrt(tame.horizon));
  const market = draw.chance(0.5) ? tame : { ...tame, volatility: wide };
  const terms = drawCevTerms(draw, market);
  const law = cevLaw(market.spot, terms.mu, terms.sigma, terms.gamma, market.horizon);
  const levelAt = lognormalLevels(law.mean, deviationOf(market));
  return { ...assetIn(market, equationOf("cev", typed, market.spot, terms)), law, levelAt };
}
