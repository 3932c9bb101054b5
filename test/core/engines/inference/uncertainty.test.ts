import { describe, expect, it } from "vitest";
import { cirValues, covers, edgeworthDistances, ouValues } from "../../../../bench/studies.ts";
import { pivotFor } from "../../../../core/engines/inference/diffusion/pivot.ts";
import { mean, variance } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { expectRelative, expectWithinErrors, seriesOf } from "../../../support/data.ts";
import { estimate, examplePath } from "../../../support/estimation.ts";

const quick = (values, dt, spec = {}) => estimate(seriesOf(values, dt), { explore: false, ...spec });
const intervalOf = ({ tables }, parameter, method) =>
  tables.intervals.find((row) => row.parameter === parameter && row.method === method);

describe("under weak mean reversion", () => {
  it("the default interval covers κ 95% of the time, and the jackknife removes two thirds of the bias", async () => {
    const results = [];
    for (let seed = 0; seed < 400; seed++)
      results.push(await quick(ouValues(1, 0.05, 200, new RandomStream(seed, 7)), 0.05));
    const kappas = results.map(({ estimates }) => estimates.kappa);
    const stdError = Math.sqrt((0.95 * 0.05) / 400);
    expectWithinErrors({ value: mean(kappas.map((kappa) => Number(covers(kappa, 1)))), stdError }, 0.95, 2.5);
    expectWithinErrors(
      { value: mean(results.map(({ estimates }) => Number(covers(estimates.theta, 0)))), stdError },
      0.95,
      3,
    );
    const [plain, corrected] = ["value", "corrected"].map((field) => mean(kappas.map((kappa) => kappa[field])) - 1);
    expect(plain).toBeGreaterThan(0.3);
    expect(Math.abs(corrected)).toBeLessThan(plain / 3);
  });

  it.each([
    ["none", 1.95, 2.6],
    ["level", 2.89, 3.51],
    ["trend", 3.45, 4.04],
  ])("the statistic with %s beside it has Dickey and Fuller's 5%% and 1%% points", (nuisance, five, one) => {
    const pivot = pivotFor(nuisance, 100);
    expect(Math.abs(pivot.quantile(0, 0.95) - five)).toBeLessThan(0.1);
    expect(Math.abs(pivot.randomWalkPValue(one) - 0.01)).toBeLessThan(0.005);
  });

  it("a random walk's level and half-life are unbounded", async () => {
    const { estimates } = await quick(ouValues(0, 0.01, 1000, new RandomStream(3)), 0.01);
    expect(estimates.kappa.low).toBeLessThan(0);
    expect(estimates.theta).toMatchObject({ low: null, high: null });
    expect(estimates.halfLife.high).toBe(null);
  });
});

describe("the Edgeworth expansion", () => {
  it("has ρ = −√(2/θT), and is three times nearer the true law than the normal is", () => {
    const { rho, normal, corrected, observed } = edgeworthDistances(10_000);
    // Poisson's equation is solved on a grid, to a few parts in ten thousand.
    expect(rho / -Math.sqrt(2 / 25)).toBeCloseTo(1, 3);
    // A Kolmogorov distance from n draws has a standard error of up to 0.5/√n.
    expectWithinErrors({ value: normal, stdError: 0.005 }, 0.068, 3);
    expectWithinErrors({ value: corrected, stdError: 0.005 }, 0.016, 3);
    expectWithinErrors({ value: observed, stdError: 0.005 }, 0.005, 3);
  });

  it.each([
    [{ theta: 0 }, 0.5],
    [{}, 1.5],
  ])("moves OU's interval, with %j fixed, by %d·√(2/κT) errors", async (fixed, multiple) => {
    const { kappa } = (
      await quick(ouValues(0.5, 0.05, 1000, new RandomStream(1)), 0.05, { fixed, interval: "edgeworth" })
    ).estimates;
    expect(kappa.method).toBe("edgeworth");
    expectRelative(
      (kappa.value - (kappa.low + kappa.high) / 2) / kappa.stdError,
      multiple * Math.sqrt(2 / (50 * kappa.value)),
      1e-3,
    );
  });
});

describe("standard errors and intervals", () => {
  it("by the sandwich are √((kurtosis − 1)/2) times the Hessian's for σ", async () => {
    const random = new RandomStream(2);
    const moves = Array.from({ length: 4000 }, () => random.normal() * Math.exp(random.normal() / 2));
    let level = 0;
    const values = [0, ...moves.map((move) => (level += move))];
    const [plain, robust] = await Promise.all(
      ["hessian", "sandwich"].map((errors) => quick(values, 0.01, { model: "bm", errors, interval: "wald" })),
    );
    expectRelative(
      robust.estimates.sigma.stdError / plain.estimates.sigma.stdError,
      Math.sqrt(1 + plain.statistics.excessKurtosis / 2),
      1e-3,
    );
    expectRelative(robust.estimates.mu.stdError, plain.estimates.mu.stdError, 1e-3);
    expectRelative(robust.covariance.matrix[1][1], robust.estimates.sigma.stdError ** 2, 1e-9);
  });

  it("by the profile end where the closed form of Brownian motion's does", async () => {
    const { estimates } = await quick(ouValues(0, 0.1, 20, new RandomStream(5)), 0.1, {
      model: "bm",
      interval: "profile",
      errors: "hessian",
    });
    const { mu, sigma } = estimates;
    for (const end of [sigma.low, sigma.high])
      expect(20 * (2 * Math.log(end / sigma.value) + (sigma.value / end) ** 2 - 1)).toBeCloseTo(3.8415, 1);
    for (const end of [mu.low, mu.high])
      expect(20 * Math.log(1 + (0.1 * (end - mu.value) ** 2) / sigma.value ** 2)).toBeCloseTo(3.8415, 1);
  });

  it.each(["cir", "ckls", "three-halves"])(
    "by the bootstrap agree with the Hessian's for the volatility of %s",
    async (model) => {
      const values = (await examplePath(model)).filter((_, i) => i % 8 === 0);
      const result = await quick(values, 0.04, {
        model,
        interval: "bootstrap",
        errors: "hessian",
        correction: "bootstrap",
        replicates: 150,
      });
      const name = model === "ckls" ? "gamma" : "sigma";
      const replicated = result.tables.bootstrap.map((row) => row[name]);
      const { value, stdError, method } = result.estimates[name];
      expect(method).toBe("bootstrap");
      expectWithinErrors({ value: mean(replicated), stdError: stdError / Math.sqrt(150) }, value);
      expectWithinErrors({ value: Math.sqrt(variance(replicated)) / stdError, stdError: Math.sqrt(1 / 300) }, 1);
      expect(Math.abs(result.estimates[name].high - intervalOf(result, name, "wald").high)).toBeLessThan(stdError);
      expect(result.estimates.kappa.corrected).toBeCloseTo(
        2 * result.estimates.kappa.value - mean(result.tables.bootstrap.map(({ kappa }) => kappa)),
        8,
      );
    },
  );

  it("by Romberg take the first half's estimate from twice the whole's", async () => {
    const values = ouValues(1, 0.05, 400, new RandomStream(1));
    const [whole, half] = [
      await quick(values, 0.05, { correction: "romberg" }),
      await quick(values.subarray(0, 201), 0.05),
    ];
    expect(whole.estimates.kappa.corrected).toBeCloseTo(
      2 * whole.estimates.kappa.value - half.estimates.kappa.value,
      3,
    );
  });
});

describe("derived quantities", () => {
  it("of CIR are its closed forms, with the delta method's errors", async () => {
    const { estimates, covariance } = await quick(cirValues(2, 3, 0.01, 5000, new RandomStream(1)), 0.01, {
      model: "cir",
    });
    const [kappa, theta, sigma] = covariance.names.map((name) => estimates[name].value);
    const powers = {
      halfLife: [Math.LN2, -1, 0, 0],
      longRunMean: [1, 0, 1, 0],
      longRunSpread: [Math.SQRT1_2, -0.5, 0.5, 1],
      fellerRatio: [2, 1, 1, -2],
    };
    for (const [name, [factor, ...exponents]] of Object.entries(powers)) {
      const value = [kappa, theta, sigma].reduce(
        (product, parameter, i) => product * parameter ** exponents[i],
        factor,
      );
      const slopes = [kappa, theta, sigma].map((parameter, i) => (value * exponents[i]) / parameter);
      const spread = slopes.reduce(
        (total, a, i) => total + slopes.reduce((row, b, j) => row + a * b * covariance.matrix[i][j], 0),
        0,
      );
      expectRelative(estimates[name].value, value, 1e-4);
      expectRelative(estimates[name].stdError, Math.sqrt(spread), 1e-3);
      expect(covers(estimates[name], value), name).toBe(true);
    }
    expectRelative(estimates.halfLife.low, Math.LN2 / estimates.kappa.high, 1e-4);
  });

  it("are absent for a model with no long run", async () => {
    expect(Object.keys((await quick(await examplePath("gbm"), 0.005, { model: "gbm" })).estimates)).toEqual([
      "mu",
      "sigma",
    ]);
  });
});
