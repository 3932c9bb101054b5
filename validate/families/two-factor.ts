// Heston, uncorrelated SABR, and an equity with a random short rate.
import type { Case } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import { hestonLaw, type Heston } from "../oracles/heston.ts";
import { decayed } from "../oracles/laws.ts";
import { hybridLaw, vasicekBond } from "../oracles/rates.ts";
import { sabrLaw, type Sabr } from "../oracles/sabr.ts";
import { deviationOf, drawTameMarket, EXTREME, forwardOf, type Market } from "./market.ts";
import { optionCase } from "./options.ts";
import { assetIn, drawOuRate, lognormalLevels, revertingEquation } from "./underlyings.ts";
import type { Equation, Underlying } from "./underlyings.ts";

/** Feller's condition fails in most draws, as it does in most calibrations. */
export function drawHestonTerms(draw: Draw, { volatility }: Market): Heston {
  const extreme = draw.chance(EXTREME);
  return {
    v0: rounded(volatility ** 2),
    kappa: extreme ? draw.scale(0.2, 10) : draw.between(0.8, 4),
    theta: rounded(volatility ** 2 * draw.scale(0.5, 2)),
    xi: rounded(Math.min(1.5, volatility * (extreme ? draw.between(0.3, 5) : draw.between(1, 3.5)))),
    rho: extreme ? draw.between(-0.95, 0.3) : draw.between(-0.8, -0.3),
  };
}

export function hestonEquation({ spot, carry }: Market, terms: Heston, typed: boolean): Equation {
  if (!typed) return { title: "heston", model: { name: "heston", x0: spot, parameters: { mu: carry, ...terms } } };
  const { v0, kappa, theta, xi, rho } = terms;
  const variables = [
    { variable: "x", drift: `${carry} * x`, diffusion: "sqrt(v) * x", x0: spot },
    { variable: "v", drift: `${kappa} * (${theta} - v)`, diffusion: `${xi} * sqrt(v)`, x0: v0 },
  ];
  return { title: "typed heston", model: { variables, correlation: rho } };
}

/** E[∫v dt]. */
export function meanVariance({ v0, kappa, theta }: Heston, horizon: number): number {
  return theta * horizon + (v0 - theta) * decayed(kappa, horizon);
}

export function hestonAsset(market: Market, terms: Heston, typed: boolean): Underlying {
  return {
    ...assetIn(market, hestonEquation(market, terms, typed)),
    law: hestonLaw(forwardOf(market), terms, market.horizon),
    levelAt: lognormalLevels(forwardOf(market), Math.sqrt(meanVariance(terms, market.horizon))),
  };
}

export function drawHeston(draw: Draw, typed: boolean): Underlying {
  const market = drawTameMarket(draw);
  return hestonAsset(market, drawHestonTerms(draw, market), typed);
}

/** The volatility of volatility falls with the horizon, as it does in the market. */
export function drawSabrTerms(draw: Draw, { spot, volatility, horizon }: Market): Sabr {
  const beta = rounded(draw.between(0.2, 0.8), 2);
  const nu = rounded(Math.min(3, draw.between(0.15, 0.8) / Math.sqrt(horizon)));
  return { alpha: rounded(volatility * spot ** (1 - beta)), beta, nu };
}

export function sabrEquation(spot: number, { alpha, beta, nu }: Sabr, correlation: number): Equation {
  const variables = [
    { variable: "x", drift: "0", diffusion: `a * x^${beta}`, x0: spot },
    { variable: "a", drift: "0", diffusion: `${nu} * a`, x0: alpha },
  ];
  return { title: "typed sabr", model: { variables, correlation } };
}

function drawSabr(draw: Draw): Underlying {
  const market = { ...drawTameMarket(draw), carry: 0 };
  const terms = drawSabrTerms(draw, market);
  return {
    ...assetIn(market, sabrEquation(market.spot, terms, 0)),
    law: sabrLaw(market.spot, terms, market.horizon),
    levelAt: lognormalLevels(market.spot, deviationOf(market)),
  };
}

/** The payoff carries its own discount, exp(−∫r). */
function drawHybridOption(draw: Draw): Case {
  const market = drawTameMarket(draw);
  const { spot, volatility, horizon } = market;
  const [rate, correlation] = [drawOuRate(draw, horizon), draw.between(-0.7, 0.7)];
  const equity = { variable: "s", drift: "r * s", diffusion: `${volatility} * s`, x0: spot };
  const variables = [equity, { variable: "r", ...revertingEquation("ou", false, rate).model }];
  const law = hybridLaw(spot, volatility, rate, correlation, horizon);
  const drawn = optionCase(draw, {
    title: "equity with a Vasicek rate,",
    spec: { model: { variables, correlation }, horizon },
    formula: "s",
    law,
    discount: vasicekBond(rate, horizon),
    levelAt: lognormalLevels(law.mean, deviationOf(market)),
  });
  return { ...drawn, spec: { ...drawn.spec, payoff: `exp(-integral(r)) * (${String(drawn.spec.payoff)})` } };
}

export function drawHestonOption(draw: Draw): Case {
  return optionCase(draw, drawHeston(draw, draw.chance(0.4)));
}

export function drawTwoFactorOption(draw: Draw): Case {
  return draw.chance(0.6) ? optionCase(draw, drawSabr(draw)) : drawHybridOption(draw);
}
