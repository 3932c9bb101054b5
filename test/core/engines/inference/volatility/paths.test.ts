import { describe, expect, it } from "vitest";
import { DAY, typicalTruths } from "../../../../../bench/volatility-series.ts";
import { runAnalysis } from "../../../../../core/analyses/run.ts";
import { shockKinds } from "../../../../../core/models/volatility/shock-kinds.ts";
import { normalDensity, normalQuantile } from "../../../../../core/numerics/math/normal.ts";
import { studentCritical } from "../../../../../core/numerics/special/student.ts";
import { codesOf, expectWithinErrors } from "../../../../support/data.ts";
import { fitDaily, pricesOf } from "../../../../support/volatility.ts";

const simulate = (model, steps, payoff, spec = {}) =>
  runAnalysis({ analysis: "simulate", model, horizon: steps * DAY, payoff, paths: 100_000, ...spec });
const walk = (volatility, shocks, parameters) => ({
  ...{ name: "bm", volatility, shocks, x0: 0 },
  parameters: { mu: 0, ...typicalTruths[volatility], ...typicalTruths[shocks], ...parameters },
});

describe("a simulation", () => {
  const price = (volatility, shocks, parameters) => ({ ...walk(volatility, shocks, parameters), name: "gbm", x0: 100 });

  it("has the chance of a crash under t shocks, and distrusts a shift", async () => {
    // The value is from Fourier inversion of the sum of 63 shocks.
    const model = price("constant", "t", { nu: 4 });
    expectWithinErrors((await simulate(model, 63, "x < 65", { paths: 1e6 })).estimates.price, 9.36e-5);
    const shifted = await simulate(model, 5, "x < 90", { paths: 20_000, varianceReduction: ["importance"] });
    expect(codesOf(shifted)).toContain("uncovered-tails");
  });

  it.each([
    [[], {}],
    [["variance-units"], { omega: 2e-6 }],
    [[], { omega: 2e-6, period: DAY }],
    [["variance-units"], { v0: 20 }],
    [["high-persistence"], { beta: 0.95, v0: 0.04 }],
  ])("of a put under GARCH warns of %j at %j", async (codes, parameters) => {
    const result = await simulate(price("garch", "t", parameters), 63, "max(x0 - x, 0)", { paths: 20_000 });
    expect(codesOf(result)).toEqual(codes);
  });

  it.each([
    ["jumps", 0.8, true],
    ["jumps", 0, false],
    ["normal", 0.8, false],
  ])(
    "of two prices with %s shocks and a correlation of %d warns of their tails: %s",
    async (shocks, correlation, warns) => {
      const variables = ["a", "b"].map((variable) => ({ variable, ...price("garch", shocks) }));
      const result = await simulate({ variables, correlation }, 5, "a < b", { paths: 2000 });
      expect(codesOf(result).includes("independent-tails")).toBe(warns);
    },
  );

  it("of a fit to logarithms says so, unless the payoff undoes them", async () => {
    const { model } = await fitDaily(pricesOf("constant", "normal", 300), { model: "bm", data: { log: true } });
    expect(codesOf(await simulate(model, 5, "max(100 - x, 0)"))).toContain("logged-state");
    expect(codesOf(await simulate(model, 5, "max(100 - exp(x), 0)"))).not.toContain("logged-state");
    expect(codesOf(await simulate(model, 5, "exp(x) / x0"))).toContain("logged-state");
    expect(codesOf(await simulate(model, 5, "exp(x)", { greeks: ["delta"] }))).toContain("logged-greeks");
    const barrier = { type: "up-and-out", level: 200, monitoring: "dates" };
    expect(codesOf(await simulate(model, 5, "exp(x)", { barrier }))).toContain("logged-state");
  });

  const cir = (x0) => ({ name: "cir", shocks: "t", x0, parameters: { kappa: 0.2, theta: x0, sigma: 0.1, nu: 6 } });
  const typed = (drift, diffusion) => ({
    drift,
    diffusion,
    volatility: "garch",
    x0: 1,
    parameters: typicalTruths.garch,
  });

  it.each([
    [["near-zero"], cir(0.001)],
    [[], cir(0.05)],
    [["sampled-times"], typed("if(abs(t - 0.1) < 0.001, -25, 0) * x", "x")],
    [["double-volatility"], typed("0", "0.2 * x")],
    [[], typed("0.1 * t", "x")],
  ])("warns of %j under %j", async (codes, model) => {
    expect(codesOf(await simulate(model, 63, "min(x, 2)", { paths: 20_000 }))).toEqual(codes);
  });

  it("of a typed model uses its volatility's parameters", async () => {
    const { name, ...own } = { ...walk("garch", "t"), drift: "mu", diffusion: "1" };
    expect(codesOf(await simulate(own, 5, "abs(x)")), name).toEqual([]);
  });

  it.each(["t", "skew-t", "jumps"])("draws %s shocks from the law of the likelihood", async (shocks) => {
    const law = shockKinds[shocks].law(Object.values(typicalTruths[shocks]));
    for (const z of [-2.5, 0.2, 2]) {
      const { estimates } = await simulate(walk("constant", shocks), 1, `x < ${z * 0.2 * Math.sqrt(DAY)}`);
      expectWithinErrors(estimates.price, law.tail(z, -1, 0));
    }
  });

  it.each([
    ["garch", "t"],
    ["gjr", "normal"],
  ])("has the term structure of variance of %s with %s shocks", async (volatility, shocks) => {
    const { omega, alpha, beta, gamma = 0 } = typicalTruths[volatility];
    const [v0, steps, persistence] = [0.16, 40, alpha + beta + gamma / 2];
    const longRun = omega / (1 - persistence);
    const total = steps * longRun + ((v0 - longRun) * (1 - persistence ** steps)) / (1 - persistence);
    expectWithinErrors((await simulate(walk(volatility, shocks, { v0 }), steps, "x^2")).estimates.price, total * DAY);
  });

  it("has the lognormal mean of a hidden variance", async () => {
    const [{ m, phi, s }, v0, v0Spread, steps] = [typicalTruths.sv, 0.1, 0.4, 30];
    const means = Array.from({ length: steps }, (_, k) => {
      const spread = phi ** (2 * k) * v0Spread ** 2 + (s ** 2 * (1 - phi ** (2 * k))) / (1 - phi ** 2);
      return Math.exp(m + phi ** k * (Math.log(v0) - m) + spread / 2);
    });
    const { estimates } = await simulate(walk("sv", "normal", { v0, v0Spread }), steps, "x^2");
    expectWithinErrors(estimates.price, DAY * means.reduce((a, b) => a + b));
  });

  it("warns when a few paths carry the mean of a price with t shocks, unless the payoff is bounded", async () => {
    const model = { ...walk("garch", "t", { nu: 3, v0: 1 }), name: "gbm", x0: 100 };
    const [call, put] = await Promise.all(
      ["x - 100", "100 - x"].map((gain) => simulate(model, 126, `max(${gain}, 0)`)),
    );
    expect(codesOf(call)).toContain("infinite-mean");
    expect(codesOf(put)).not.toContain("infinite-mean");
  });
});

describe("a fit's forecast", () => {
  const certain = { explore: true, forecast: { horizon: 21 * DAY, parameterUncertainty: false, holdout: 0 } };
  const riskAt = ({ tables }, steps, side, level) =>
    tables.risk.find((row) => row.steps === steps && row.side === side && row.level === level);
  const figure = (row, name) => ({ value: row[name], stdError: row[`${name}Error`] });

  it("has the value at risk and the shortfall of a normal step", async () => {
    const result = await fitDaily(pricesOf("garch", "normal", 1000), { model: "bm", volatility: "garch", ...certain });
    const { mu, currentVolatility } = result.estimates;
    const [centre, spread, z] = [mu.value * DAY, currentVolatility.value * Math.sqrt(DAY), normalQuantile(0.975)];
    const row = riskAt(result, 1, "fall", 0.975);
    expectWithinErrors(figure(row, "valueAtRisk"), spread * z - centre);
    expectWithinErrors(figure(row, "shortfall"), (spread * normalDensity(z)) / 0.025 - centre);
  });

  it("has the value at risk of a t step in the logarithm", async () => {
    const prices = pricesOf("gjr", "t", 1000);
    const result = await fitDaily(prices, { volatility: "gjr", shocks: "t", ...certain });
    const { mu, nu, currentVolatility } = result.estimates;
    const z = studentCritical(0.98, nu.value) * Math.sqrt(1 - 2 / nu.value);
    const fall = -prices.at(-1) * Math.expm1(mu.value * DAY - z * currentVolatility.value * Math.sqrt(DAY));
    expectWithinErrors(figure(riskAt(result, 1, "fall", 0.99), "valueAtRisk"), fall);
  });

  it.each([
    ["gbm", "egarch", "skew-t"],
    ["gbm", "sv", "normal"],
    ["cev", "garch", "jumps"],
  ])("agrees with a simulation of the fitted %s, %s and %s", async (model, volatility, shocks) => {
    const prices = pricesOf(volatility, shocks, 1000);
    const result = await fitDaily(prices, { model, volatility, shocks, ...certain });
    const floor = prices.at(-1) - riskAt(result, 21, "fall", 0.95).valueAtRisk;
    const { value, stdError } = (await simulate(result.model, 21, `x < ${floor}`)).estimates.price;
    // The forecast has paths of its own, and so an error of about the same size.
    expectWithinErrors({ value, stdError: 2 * stdError }, 0.05);
  });
});
