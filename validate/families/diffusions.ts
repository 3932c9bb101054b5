// General one-dimensional diffusions, against finite differences: Europeans, barriers and bonds.
import type { Case, Spec } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import { cevDiffusion, powerRange, solveBackward } from "../oracles/finite-differences.ts";
import type { Diffusion, Problem } from "../oracles/finite-differences.ts";
import { combined, scaled, type Side, type Truth } from "../oracles/truth.ts";
import { bandOf, barrierType, drawDistance } from "./barriers.ts";
import { deviationOf, discountOf, drawDates, drawTameMarket, forwardOf, priceCase, quotedLevel } from "./market.ts";
import type { Market } from "./market.ts";
import { digitalFormula, sideName, vanillaFormula } from "./options.ts";
import { assetIn, drawCevTerms, equationOf, gbmEquation, quantityIn } from "./underlyings.ts";

/** One model, written for the product and for the solver. */
export interface Gridded {
  readonly title: string;
  readonly spec: Spec;
  readonly diffusion: Diffusion;
}

export function griddedGbm(draw: Draw, market: Market): Gridded {
  const diffusion = cevDiffusion(market.spot, market.carry, market.volatility, 1, market.horizon);
  return { ...assetIn(market, gbmEquation(market, draw.chance(0.2))), diffusion };
}

export function griddedCev(draw: Draw, market: Market): Gridded {
  const terms = drawCevTerms(draw, market);
  const diffusion = cevDiffusion(market.spot, terms.mu, terms.sigma, terms.gamma, market.horizon);
  return { ...assetIn(market, equationOf("cev", draw.chance(0.5), market.spot, terms)), diffusion };
}

/** The long-run level is within a deviation of the start. A power of 1 is the inhomogeneous GBM. */
function griddedCkls(draw: Draw, market: Market): Gridded {
  const { spot: start, horizon } = market;
  const gamma = draw.chance(0.2) ? 1 : rounded(draw.between(0.55, 0.95), 2);
  const kappa = rounded(Math.min(draw.scale(0.1, 5), 4 / horizon));
  const theta = rounded(start * Math.exp(deviationOf(market) * draw.between(-1, 1)), 6);
  const sigma = rounded(market.volatility * start ** (1 - gamma));
  const terms = { kappa, theta, sigma, ...(gamma < 1 && { gamma }) };
  const diffusion: Diffusion = {
    start,
    drift: (x) => kappa * (theta - x),
    volatility: (x) => sigma * x ** gamma,
    power: 1 - gamma,
    range: powerRange([start, theta], sigma * Math.sqrt(horizon), gamma),
  };
  return { ...quantityIn(market, equationOf(gamma < 1 ? "ckls" : "igbm", draw.chance(0.6), start, terms)), diffusion };
}

/** The asset plus a shift is lognormal, so the asset itself may turn negative. */
function griddedDisplaced(draw: Draw, market: Market): Gridded {
  const { spot: start, horizon } = market;
  const shift = rounded(start * draw.scale(0.5, 5));
  const sigma = rounded((market.volatility * start) / (start + shift));
  const shifted = powerRange([start + shift], sigma * Math.sqrt(horizon), 1);
  const diffusion: Diffusion = {
    start,
    drift: () => 0,
    volatility: (x) => sigma * (x + shift),
    power: 1,
    range: (deviations) => [shifted(deviations)[0] - shift, shifted(deviations)[1] - shift],
  };
  const model = { drift: "0", diffusion: "sigma * (x + shift)", x0: start, parameters: { sigma, shift } };
  return { ...quantityIn(market, { title: "displaced", model }), diffusion };
}

/** The local volatility falls as the asset rises, between two bounds. */
export function griddedLocalVolatility(draw: Draw, market: Market): Gridded {
  const { spot: start, carry: mu, volatility: sigma } = market;
  const [skew, width] = [draw.between(0.2, 0.6), rounded(deviationOf(market) * draw.scale(0.5, 2))];
  const diffusion: Diffusion = {
    start,
    drift: (x) => mu * x,
    volatility: (x) => sigma * x * (1 - skew + (2 * skew) / (1 + (x / start) ** (1 / width))),
    power: 0,
    range: powerRange([start, forwardOf(market)], (1 + skew) * deviationOf(market), 1),
  };
  const formula = `sigma * x * (1 - skew + 2 * skew / (1 + exp(log(x / ${start}) / width)))`;
  const model = { drift: "mu * x", diffusion: formula, x0: start, parameters: { mu, sigma, skew, width } };
  return { ...assetIn(market, { title: "local volatility", model }), diffusion };
}

function griddedLogistic(draw: Draw, market: Market): Gridded {
  const { spot: start, volatility: sigma, horizon } = market;
  const growth = rounded(Math.min(draw.scale(0.2, 4), 4 / horizon));
  const capacity = rounded(start * Math.exp(deviationOf(market) * draw.between(-1, 1)), 6);
  const diffusion: Diffusion = {
    start,
    drift: (x) => growth * x * (1 - x / capacity),
    volatility: (x) => sigma * x,
    power: 0,
    range: powerRange([start, capacity], deviationOf(market), 1),
  };
  const parameters = { growth, capacity, sigma };
  const model = { drift: "growth * x * (1 - x / capacity)", diffusion: "sigma * x", x0: start, parameters };
  return { ...quantityIn(market, { title: "logistic", model }), diffusion };
}

export function scoredLevel(market: Market, score: number): number {
  return quotedLevel(market.spot * Math.exp(score * deviationOf(market)));
}

export function vanillaProblem({ horizon }: Market, side: Side, strike: number): Problem {
  return { horizon, pays: (x) => Math.max(side * (x - strike), 0), breaks: [strike] };
}

function digitalProblem({ horizon }: Market, side: Side, strike: number): Problem {
  return { horizon, pays: (x) => Number(side * (x - strike) > 0), breaks: [strike] };
}

/** Undiscounted. With no `dates` the barrier is continuous. */
export function knockedOut(
  diffusion: Diffusion,
  problem: Problem,
  direction: Side,
  level: number,
  dates?: number,
): Truth {
  if (dates === undefined) return solveBackward(diffusion, { ...problem, band: bandOf(direction, level) });
  const replace = (x: number, onward: number): number => (direction * (x - level) < 0 ? onward : 0);
  const pays = (x: number): number => replace(x, problem.pays(x));
  const breaks = [...problem.breaks, level];
  return solveBackward(diffusion, { ...problem, pays, breaks, dates: { count: dates, replace } });
}

/** It is redrawn until it is worth a hundredth of its natural size. Rarer ones have their own family. */
function drawContract(draw: Draw, market: Market, gridded: Gridded, watch: "none" | "continuous" | "dates"): Case {
  const { diffusion } = gridded;
  const [side, direction, knock] = [draw.side(), draw.side(), draw.pick(["in", "out"] as const)];
  const [K, level] = [draw.between(-1.3, 1.3), direction * drawDistance(draw)].map((z) => scoredLevel(market, z));
  const isDigital = draw.chance(0.25);
  const problem = (isDigital ? digitalProblem : vanillaProblem)(market, side, K);
  const steps = watch === "dates" ? drawDates(draw) : undefined;

  const out = (): Truth => knockedOut(diffusion, problem, direction, level, steps);
  const plain = (): Truth => solveBackward(diffusion, problem);
  const value = watch === "none" ? plain() : knock === "out" ? out() : combined([1, plain()], [-1, out()]);
  const share = value.value / (isDigital ? 1 : market.spot * deviationOf(market));
  if (share < 0.01 || (isDigital && share > 0.99)) return drawContract(draw, market, gridded, watch);

  const type = barrierType({ direction, knock });
  const spec = {
    ...gridded.spec,
    payoff: (isDigital ? digitalFormula : vanillaFormula)(side, "x"),
    parameters: { K },
    ...(watch !== "none" && { barrier: { type, level, monitoring: watch } }),
    ...(steps && { steps }),
  };
  const words = [gridded.title, watch !== "none" && type, isDigital && "digital", sideName(side), steps && "on dates"];
  return priceCase(draw, words.filter(Boolean).join(" "), spec, scaled(discountOf(market), value));
}

function drawShortRateBond(draw: Draw): Case {
  const horizon = draw.pick([1, 2, 5, 10]);
  const market = { spot: draw.scale(0.005, 0.1), volatility: draw.between(0.1, 0.4), horizon, rate: 0, carry: 0 };
  const { title, spec, diffusion } = draw.pick([griddedCkls, griddedCkls, griddedLogistic])(draw, market);
  const truth = solveBackward(diffusion, { horizon, pays: () => 1, breaks: [], killing: (x) => x });
  return priceCase(draw, `${title} bond`, { ...spec, payoff: "exp(-integral(x))" }, truth);
}

export function drawDiffusion(draw: Draw): Case {
  if (draw.chance(0.12)) return drawShortRateBond(draw);
  const market = drawTameMarket(draw, 1);
  const models = [griddedCkls, griddedCev, griddedDisplaced, griddedLocalVolatility, griddedLogistic];
  const watch = draw.pick(["none", "none", "continuous", "continuous", "dates"] as const);
  return drawContract(draw, market, draw.pick(models)(draw, market), watch);
}

export function drawDatedBarrier(draw: Draw): Case {
  const market = drawTameMarket(draw, 1.2);
  return drawContract(draw, market, griddedGbm(draw, market), "dates");
}
