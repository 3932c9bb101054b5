import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { linspace, range } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { trueVolatility } from "../../../../validate/chains/chain.ts";
import { hestonLaw } from "../../../../validate/oracles/heston.ts";
import { calibrateText, cleanChain, columnOf, HESTON, INDEX, volatilityText } from "../../../support/chains.ts";
import {
  expectRelative,
  expectWithinErrors,
  marketFile,
  needsMarketFiles,
  readPath,
  refusal,
} from "../../../support/data.ts";

const TIMES = [0.1, 0.25, 0.5, 1, 2];
const strikesAt = (years) => linspace(-2, 1.5, 11).map((z) => 100 * Math.exp(0.25 * z * Math.sqrt(years)));
const TEXT = cleanChain(INDEX, [35, 91, 182, 364, 728]);
const marketOf = (price) => ({ rate: 0, forward: () => 100, european: price });
const HESTON_ON_100 = marketOf((years, strike, side) => hestonLaw(100, HESTON, years).option(side, strike).value);

const JUMPS = { jumpRate: 0.4, jumpMean: -0.15, jumpSpread: 0.1 };
/** Given n jumps, Bates's price is a mixture of Heston's over a normal shift, which a trapezoid rule integrates. */
function batesPrice(years, strike, side) {
  const { jumpRate, jumpMean, jumpSpread } = JUMPS;
  const drift = -jumpRate * years * Math.expm1(jumpMean + jumpSpread ** 2 / 2);
  let [total, chance] = [0, Math.exp(-jumpRate * years)];
  for (let n = 0; chance > 1e-6; chance *= (jumpRate * years) / ++n) {
    const scores = n === 0 ? [0] : linspace(-4, 4, 17);
    const weights = scores.map((z) => Math.exp((-z * z) / 2));
    const prices = scores.map(
      (z, i) =>
        weights[i] *
        hestonLaw(100 * Math.exp(drift + n * jumpMean + Math.sqrt(n) * jumpSpread * z), HESTON, years).option(
          side,
          strike,
        ).value,
    );
    total += (chance * prices.reduce((a, b) => a + b)) / weights.reduce((a, b) => a + b);
  }
  return total;
}

function expectParameters(values, truth, tolerance) {
  for (const [name, value] of Object.entries(truth))
    expectRelative(values[name].value ?? values[name], value, tolerance);
}

describe("known parameters are recovered from exact prices", () => {
  it("Heston's", async () => {
    const result = await calibrateText(TEXT, { model: "heston" });
    expectParameters(result.estimates, HESTON, 1e-3);
    expect(result.verdict.tone).toBe("good");
  });

  it("Bates's, which then simulates to the same price", async () => {
    const text = volatilityText(
      [0.1, 0.4, 1.2],
      (years) => strikesAt(years).filter((_, i) => i % 2 === 0),
      (years, strike) => trueVolatility(marketOf(batesPrice), years, strike),
    );
    const { estimates, model } = await calibrateText(text, { model: "bates", rate: 0 });
    expectParameters(estimates, { ...HESTON, ...JUMPS }, 0.02);
    const simulated = await runAnalysis({
      analysis: "simulate",
      model,
      horizon: 1,
      payoff: "max(85 - x, 0)",
      paths: 50_000,
    });
    expectWithinErrors(simulated.estimates.price, batesPrice(1, 85, -1));
  });

  it("SABR's, by Hagan's formula at beta 1", async () => {
    const [alpha, nu, rho] = [0.25, 0.7, -0.45];
    function hagan(years, strike) {
      const z = (nu / alpha) * Math.log(100 / strike);
      const x = Math.log((Math.sqrt(1 - 2 * rho * z + z * z) + z - rho) / (1 - rho));
      return alpha * (z / x) * (1 + ((rho * nu * alpha) / 4 + ((2 - 3 * rho ** 2) * nu ** 2) / 24) * years);
    }
    const { tables } = await calibrateText(volatilityText([0.25, 1], strikesAt, hagan), { model: "sabr" });
    for (const row of tables.parameters) expectParameters(row, { alpha, nu, rho }, 1e-4);
  });

  it("eSSVI's", async () => {
    const at = (years) => ({ theta: 0.05 * years, psi: 0.2 * Math.sqrt(years), rho: -0.6 });
    function essvi(years, strike) {
      const [{ theta, psi, rho }, k] = [at(years), Math.log(strike / 100)];
      return Math.sqrt(
        (theta + rho * psi * k + Math.hypot(psi * k + theta * rho, theta * Math.sqrt(1 - rho ** 2))) / 2 / years,
      );
    }
    const { tables } = await calibrateText(volatilityText(TIMES, strikesAt, essvi), { model: "svi" });
    for (const row of tables.parameters) expectParameters(row, at(row.years), 1e-3);
  });
});

it("Heston's intervals cover under noise, within three binomial errors of 95%", async () => {
  const exact = new Map(
    TIMES.map((years) => [years, strikesAt(years).map((strike) => trueVolatility(HESTON_ON_100, years, strike))]),
  );
  const covered = [];
  for (const seed of range(0, 12)) {
    const random = new RandomStream(seed);
    const noisy = (years, strike) => exact.get(years)[strikesAt(years).indexOf(strike)] + 0.002 * random.normal();
    const { estimates } = await calibrateText(volatilityText(TIMES, strikesAt, noisy), { model: "heston" });
    covered.push(
      ...Object.entries(HESTON).map(([name, value]) => estimates[name].low < value && value < estimates[name].high),
    );
  }
  expect(covered.filter(Boolean).length / covered.length).toBeGreaterThan(0.95 - 3 * Math.sqrt((0.95 * 0.05) / 60));
});

it("a parameter can be held, and one that the model lacks is refused", async () => {
  const { estimates, statistics } = await calibrateText(TEXT, { model: "heston", fixed: { kappa: 4 } });
  expect(estimates.kappa).toMatchObject({ value: 4, stdError: null });
  expect(statistics.rmse).toBeGreaterThan(1e-3);
  expect((await refusal(() => calibrateText(TEXT, { model: "heston", fixed: { nu: 1 } }))).message).toMatch(/nu/);
});

it("the comparison finds the true model closer than those that cannot hold it", async () => {
  const { comparison } = (await calibrateText(cleanChain(INDEX, [91, 364]), { compare: true })).tables;
  expect(columnOf(comparison, "model")).toEqual(["Collocation", "Heston", "Bates", "SABR", "SVI"]);
  expect(comparison[1].rmse).toBeLessThan(Math.min(comparison[3].rmse, comparison[4].rmse) / 10);
});

it.for([
  ["heston", 0.00617],
  ["svi", 0.001512],
])("%s reaches the reference error on SX5E", async ([model, rmse], context) => {
  needsMarketFiles(context);
  const { dataset } = await readPath(marketFile("options/surface-andreasen-huge-sx5e-2010-03.csv"));
  expect((await runAnalysis({ analysis: "calibrate", model }, dataset)).statistics.rmse).toBeLessThan(rmse);
});

describe("simulation", () => {
  const priceUnder = async (model, spec) =>
    (await runAnalysis({ analysis: "simulate", model, horizon: 364 / 365, paths: 100_000, ...spec })).estimates.price;

  it("of a Heston fit keeps the chain's forwards and discounts", async () => {
    const { model } = await calibrateText(TEXT, { model: "heston" });
    expectWithinErrors(await priceUnder(model, { payoff: "max(3600 - x, 0)" }), INDEX.european(364 / 365, 3600, -1));
  });

  it.each([1, 0.5])(
    "under local-stochastic volatility with mixing %d reprices to 0.1 points beyond four errors",
    async (mixing) => {
      const fitted = await calibrateText(TEXT);
      const model = { ...fitted.model, dynamics: "local-stochastic", parameters: { mixing } };
      for (const [strike, side] of [
        [3000, -1],
        [4100, -1],
        [4900, 1],
      ]) {
        const { value, stdError } = await priceUnder(model, { payoff: `max(${side} * (x - ${strike}), 0)` });
        const volatilityOf = (price) => trueVolatility({ ...INDEX, european: () => price }, 364 / 365, strike);
        const isPut = strike < INDEX.forward(364 / 365);
        const parity = side < 0 === isPut ? 0 : Math.exp((-0.04 * 364) / 365) * (INDEX.forward(364 / 365) - strike);
        const truth = trueVolatility(INDEX, 364 / 365, strike);
        expect(volatilityOf(value + parity - 4 * stdError) - 0.001).toBeLessThan(truth);
        expect(volatilityOf(value + parity + 4 * stdError) + 0.001).toBeGreaterThan(truth);
      }
    },
  );

  it("of a barrier on Heston's own surface gives Heston's price under local-stochastic volatility, and not under Dupire's", async () => {
    const contract = { payoff: "max(x - 4000, 0)", barrier: { type: "up-and-out", level: 5000 }, paths: 50_000 };
    const truth = await priceUnder((await calibrateText(TEXT, { model: "heston" })).model, contract);
    const { model } = await calibrateText(TEXT);
    const { tables } = await runAnalysis({
      analysis: "simulate",
      model,
      horizon: 364 / 365,
      ...contract,
      modelRisk: true,
    });
    const errors = tables.modelRisk.map(
      ({ value, stdError }) => Math.abs(value - truth.value) / Math.hypot(stdError, truth.stdError),
    );
    expect(errors[0]).toBeGreaterThan(8);
    expect(errors[2]).toBeLessThan(4);
  });
});
