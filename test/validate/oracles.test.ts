import { describe, expect, it } from "vitest";
import { linspace } from "../../core/numerics/math/statistics.ts";
import { barrierValue, gbmWalker, lookbackMean } from "../../validate/families/barriers.ts";
import { steadyGbm } from "../../validate/families/curves.ts";
import { knockedOut, vanillaProblem } from "../../validate/families/diffusions.ts";
import { continuousGeometricAverage, geometricAverage } from "../../validate/families/fixings.ts";
import { knocked, paidAtHit, touchChance } from "../../validate/oracles/brownian.ts";
import { cevDiffusion, powerRange, solveBackward } from "../../validate/oracles/finite-differences.ts";
import { hestonLaw } from "../../validate/oracles/heston.ts";
import { cevLaw, cirLaw, lognormalLaw, normalLaw } from "../../validate/oracles/laws.ts";
import { extremeLaw, spreadCall } from "../../validate/oracles/one-factor.ts";
import { cirBond, hybridLaw, vasicekBond } from "../../validate/oracles/rates.ts";
import { sabrLaw } from "../../validate/oracles/sabr.ts";
import { splineLaw } from "../../validate/oracles/spline.ts";
import { derivative, gauss, scaled } from "../../validate/oracles/truth.ts";

const market = (spot, volatility, horizon, rate, carry = rate) => ({ spot, volatility, horizon, rate, carry });

/** The value matches to the digits that were published, and claims an error no larger. */
function expectPublished({ value, error }, published, tolerance) {
  expect(Math.abs(value - published), `${value} against ${published}`).toBeLessThan(tolerance);
  expect(error).toBeLessThan(tolerance);
}

/** Two methods differ by no more than the errors that they state, which are small. */
function expectAgreement(first, second, precision = 1e-4) {
  expect(Math.abs(first.value - second.value)).toBeLessThanOrEqual(first.error + second.error);
  expect(first.error + second.error).toBeLessThan(precision * Math.abs(second.value));
}

describe("closed forms", () => {
  it("gives Black and Scholes's call, and its Greeks by differences", () => {
    const call = (spot, sigma = 0.2) =>
      scaled(Math.exp(-0.05), lognormalLaw(spot * Math.exp(0.05), sigma).option(1, 100));
    expectPublished(call(100), 10.450584, 1e-6);
    expectPublished(derivative(call, 100, 0.05), 0.636831, 1e-6);
    expectPublished(derivative(call, 100, 0.05, 2), 0.018762, 1e-6);
    expectPublished(lognormalLaw(100, 0.3).option(-1, 105), 14.881656, 1e-6);
  });

  it("gives Bachelier's option as the integral of its digitals", () => {
    const law = normalLaw(-1, 2);
    expectPublished(law.option(1, -1), 2 / Math.sqrt(2 * Math.PI), 1e-12);
    const digitals = gauss((strike) => law.chance(-1, strike).value, -30, 0.5, 40);
    expectPublished(law.option(-1, 0.5), digitals, 1e-11);
  });

  it("gives Schroder's CEV prices, with absorption", () => {
    expectPublished(cevLaw(0.05, 0, 0.4, 0.3, 1).option(1, 0.05), 0.04046216307004692, 1e-11);
    expectPublished(cevLaw(0.05, 0, 0.049129121, 0.3, 10).option(-1, 0.02), 0.008178936355536952, 1e-10);
  });

  it("keeps CEV accurate over a day at a volatility of 1%, where it is all but Black's", () => {
    const black = lognormalLaw(100, 0.01 / Math.sqrt(365)).option(1, 100).value;
    expectPublished(cevLaw(100, 0, 0.1, 0.5, 1 / 365).option(1, 100), black, 1e-4 * black);
  });

  it("gives CIR its known mean and second moment where it touches zero", () => {
    const law = cirLaw({ start: 0.03, kappa: 0.5, theta: 0.04, sigma: 0.3 }, 2);
    const decay = Math.exp(-1);
    const mean = 0.04 - 0.01 * decay;
    const variance = (0.09 / 0.5) * (0.03 * decay * (1 - decay) + 0.02 * (1 - decay) ** 2);
    expect(law.option(1, 0.05).value - law.option(-1, 0.05).value).toBeCloseTo(mean - 0.05, 12);
    const second = gauss((root) => 4 * root * law.option(1, root ** 2).value, 0, 1.5, 10);
    expect(second).toBeCloseTo(variance + mean ** 2, 9);
  });

  it("gives QuantLib's Vasicek and CIR bonds", () => {
    expect(vasicekBond({ start: 0.05, kappa: 0.1, theta: 0.05, sigma: 0.02 }, 30)).toBeCloseTo(0.30717641711150656, 13);
    expect(cirBond({ start: 0.1, kappa: 0.1, theta: 0.1, sigma: 0.1 }, 5)).toBeCloseTo(0.6150899665531426, 13);
    expect(cirBond({ start: 0.03, kappa: 0.5, theta: 0.04, sigma: 0.3 }, 5)).toBeCloseTo(0.844661, 6);
  });

  it("gives an equity the variance of Merton's formula under a rate that does not revert", () => {
    const law = hybridLaw(100, 0.2, { start: 0.03, kappa: 0, theta: 0, sigma: 0.02 }, -0.5, 5);
    const variance = 0.04 * 5 - 0.5 * 0.2 * 0.02 * 5 ** 2 + (0.02 ** 2 * 5 ** 3) / 3;
    const forward = 100 * Math.exp(0.03 * 5 - (0.02 ** 2 * 5 ** 3) / 6);
    expectAgreement(law.option(1, 110), lognormalLaw(forward, Math.sqrt(variance)).option(1, 110));
  });

  it("gives the geometric Asians, on dates and continuous", () => {
    const clewlow = market(100, 0.2, 1, 0.06, 0.03);
    const dated = geometricAverage(clewlow, steadyGbm(clewlow, false), 10);
    expectPublished(scaled(dated.discount, dated.law.option(1, 100)), 5.3425606635, 1e-9);
    const usual = market(100, 0.2, 1, 0.1);
    const continuous = continuousGeometricAverage(usual, steadyGbm(usual, false));
    expectPublished(scaled(continuous.discount, continuous.law.option(1, 100)), 6.769951, 1e-6);
  });

  it("rebuilds a spline of one slope as Black's law", () => {
    const rows = linspace(-3, 3, 7).map((knot) => ({ knot, slope: 0.3, logLevel: 0.3 * knot - 0.045 }));
    expectPublished(splineLaw(100, rows).option(1, 150), 1.485894, 1e-6);
    expectPublished(splineLaw(100, rows).option(-1, 105), 14.881656, 1e-6);
  });
});

describe("stochastic volatility", () => {
  it("gives Lewis's and Andersen's Heston prices", () => {
    const lewis = hestonLaw(100 * Math.exp(-0.01), { v0: 0.04, kappa: 4, theta: 0.25, xi: 1, rho: -0.5 }, 1);
    expectPublished(scaled(Math.exp(-0.01), lewis.option(-1, 80)), 7.958878113, 1e-8);
    const andersen = hestonLaw(100, { v0: 0.04, kappa: 0.5, theta: 0.04, xi: 1, rho: -0.9 }, 10);
    expectPublished(andersen.option(1, 100), 13.08467, 1e-5);
    const slope = derivative((strike) => andersen.option(-1, strike), 90, 0.1);
    expectAgreement(andersen.chance(-1, 90), slope);
  });

  it("gives Cai, Song and Chen's SABR price", () => {
    expectPublished(sabrLaw(0.05, { alpha: 0.4, beta: 0.3, nu: 0.6 }, 1).option(1, 0.05), 0.039415, 5e-5);
  });

  it.each([0.4, 0.99, 1.7])("gives CEV's prices for SABR with a still volatility, at a strike of %s", (strike) => {
    const [sabr, cev] = [sabrLaw(1, { alpha: 0.8, beta: 0.35, nu: 1e-4 }, 2), cevLaw(1, 0, 0.8, 0.35, 2)];
    expectPublished(sabr.option(1, strike), cev.option(1, strike).value, 1e-6);
    expectPublished(sabr.chance(-1, strike), cev.chance(-1, strike).value, 1e-4);
  });
});

describe("the method of images", () => {
  it("gives a single barrier, and its delta half a percent from the level", () => {
    const up = { direction: 1, knock: "out", level: 130 };
    expectPublished(barrierValue(gbmWalker(market(100, 0.15, 1, 0)), up, 1, 90), 9.211057, 1e-6);
    const down = { direction: -1, knock: "out", level: 99.5 };
    const priceAt = (spot) => barrierValue(gbmWalker(market(spot, 0.2, 1, 0.03)), down, 1, 100);
    expectPublished(derivative(priceAt, 100, 0.05), 1.214723, 1e-5);
  });

  it("gives Haug's double barriers", () => {
    const band = [Math.log(0.8), Math.log(1.2)];
    const call = { pays: (y) => Math.max(100 * Math.exp(y) - 100, 0), breaks: [0] };
    const out = knocked(gbmWalker(market(100, 0.25, 0.5, 0.1)).walk, band, "out", call);
    expectPublished(scaled(Math.exp(-0.05), out), 1.5098, 1e-4);
    const cash = knocked(gbmWalker(market(100, 0.1, 0.25, 0.05, 0.03)).walk, band, "out", {
      pays: () => 10,
      breaks: [],
    });
    expectPublished(scaled(Math.exp(-0.0125), cash), 9.8716, 1e-4);
  });

  it("gives Haug's one-touch paid at the hit, and its lookbacks", () => {
    const { walk } = gbmWalker(market(95, 0.2, 0.5, 0.1));
    expectPublished(scaled(15, paidAtHit(walk, Math.log(100 / 95), 0.05)), 11.6553, 1e-4);
    expectPublished(paidAtHit(walk, -0.1, 0), touchChance(walk, -1, 0.1), 1e-12);
    const call = lookbackMean(gbmWalker(market(100, 0.3, 0.5, 0.1)), 1, 100);
    expectPublished(scaled(Math.exp(-0.05), call), 20.2296, 1e-4);
    const fall = lookbackMean(gbmWalker(market(100, 0.3, 1, 0.05)), -1, 100);
    expect(100 - Math.exp(-0.05) * (100 - fall.value)).toBeCloseTo(23.788437, 6);
  });
});

describe("one common factor", () => {
  const assets = (count, forward, deviation, correlation) =>
    new Array(count).fill({ forward, deviation, loading: Math.sqrt(correlation) });

  it("gives Stulz's call on the worse of two, and Barraquand's on the best of three", () => {
    const worse = extremeLaw(assets(2, 100 * Math.exp(0.05), 0.3, 0.9), -1).option(1, 100);
    expectPublished(scaled(Math.exp(-0.05), worse), 10.898, 1e-3);
    const three = [0.2, 0.3, 0.5].flatMap((sigma) => assets(1, 40 * Math.exp(0.05 / 3), sigma / Math.sqrt(3), 0));
    expectPublished(scaled(Math.exp(-0.05 / 3), extremeLaw(three, 1).option(1, 40)), 7.914615, 1e-4);
  });

  it("keeps its digits on rare unions", () => {
    expectPublished(extremeLaw(assets(5, 100, 0.2, 0), -1).chance(-1, 50), 0.0019070376091879782, 1e-12);
    expectPublished(extremeLaw(assets(3, 100, 0.075, 0), -1).option(-1, 75), 0.000284601714338545, 1e-10);
  });

  it("gives Margrabe's exchange", () => {
    const [first, second] = [0.2, 0.3].flatMap((sigma) => assets(1, 100, sigma, 0.5));
    expectPublished(spreadCall(first, second, 0), 10.524316, 1e-6);
  });
});

describe("finite differences", () => {
  it.each([0.3, 0.5, 0.8])("agrees with Schroder within the stated error, at a power of %s", (gamma) => {
    const put = vanillaProblem({ horizon: 2 }, -1, 0.8);
    expectAgreement(
      solveBackward(cevDiffusion(1, 0.03, 0.6, gamma, 2), put),
      cevLaw(1, 0.03, 0.6, gamma, 2).option(-1, 0.8),
    );
  });

  it("agrees with the images on a continuous barrier", () => {
    const terms = market(100, 0.15, 1, 0);
    const grid = knockedOut(cevDiffusion(100, 0, 0.15, 1, 1), vanillaProblem(terms, 1, 90), 1, 130);
    expectAgreement(grid, barrierValue(gbmWalker(terms), { direction: 1, knock: "out", level: 130 }, 1, 90));
  });

  it("gives Broadie, Glasserman and Kou's barrier on 50 dates", () => {
    const out = knockedOut(cevDiffusion(100, 0.1, 0.3, 1, 0.2), vanillaProblem({ horizon: 0.2 }, 1, 100), -1, 99, 50);
    expectPublished(scaled(Math.exp(-0.02), out), 2.337, 1e-3);
  });

  it("gives the put with ten exercise dates", () => {
    const put = vanillaProblem({ horizon: 1 }, -1, 40);
    const dates = { count: 10, replace: (x, onward) => Math.max(onward, put.pays(x)) };
    const value = solveBackward(cevDiffusion(36, 0.06, 0.2, 1, 1), { ...put, dates, killing: () => 0.06 });
    expectPublished(value, 4.442525, 1e-4);
  });

  it("gives a CIR bond", () => {
    const diffusion = {
      start: 0.1,
      drift: (x) => 0.1 * (0.1 - x),
      volatility: (x) => 0.1 * Math.sqrt(x),
      power: 0.5,
      range: powerRange([0.1], 0.1 * Math.sqrt(5), 0.5),
    };
    const bond = solveBackward(diffusion, { horizon: 5, pays: () => 1, breaks: [], killing: (x) => x });
    expectPublished(bond, 0.6150899665531426, 1e-6);
  });
});
