import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { normalCdf } from "../../../../core/numerics/math/normal.ts";
import { expectWithinErrors, refusal } from "../../../support/data.ts";

const simulate = (parameters, payoff, { x0 = 0, name = "skew", ...spec } = {}) =>
  runAnalysis({
    analysis: "simulate",
    model: { name, x0, parameters: { alpha: 0.8, threshold: 0, ...parameters } },
    payoff,
    paths: 200_000,
    ...spec,
  });
const priceOf = async (...args) => (await simulate(...args)).estimates.price;

describe("a skew process in a simulation", () => {
  it("takes one exact step, with mean x₀ + (2α − 1)·E[L]", async () => {
    const result = await simulate({ sigma: 2 }, "x", { x0: 1 });
    const localTime = 2 * ((2 * Math.exp(-1 / 8)) / Math.sqrt(2 * Math.PI) - normalCdf(-0.5));
    expectWithinErrors(result.estimates.price, 1 + 0.6 * localTime);
    expect(result.conventions.scheme).toMatch(/Exact steps, on 1 date with 1 substep/);
  });

  it("is a martingale when α is ½ and the volatilities differ", async () => {
    expectWithinErrors(await priceOf({ alpha: 0.5, sigmaBelow: 0.5, sigmaAbove: 2 }, "x", { x0: 0.3, steps: 3 }), 0.3);
  });

  it("leaves a band around the threshold upwards with chance α, whatever the volatilities", async () => {
    const payoff = "firstPassage(x, 1) < firstPassage(x, -1)";
    expectWithinErrors(
      await priceOf({ sigmaBelow: 1, sigmaAbove: 2 }, payoff, { horizon: 8, paths: 20_000, substeps: 1000 }),
      0.8,
    );
  });

  it("reaches the threshold as a Brownian motion does, even in one step", async () => {
    expectWithinErrors(await priceOf({ sigma: 1 }, "minimum(x) <= 0", { x0: 0.7, substeps: 1 }), 2 * normalCdf(-0.7));
    expectWithinErrors(
      await priceOf({ sigma: 1 }, "maximum(x) >= -0.2", { x0: -0.7, substeps: 1 }),
      2 * normalCdf(-0.5),
    );
  });

  it("settles between walls to the stationary law, and never passes them", async () => {
    const walled = { sigma: 1, lower: -1, upper: 0.5 };
    expectWithinErrors(await priceOf(walled, "x > 0", { horizon: 4, paths: 50_000 }), 0.4 / 0.6);
    expect((await priceOf(walled, "maximum(x) > 0.5 or minimum(x) < -1", { paths: 5000 })).value).toBe(0);
  });

  it("on logarithms takes its threshold as a price", async () => {
    expectWithinErrors(await priceOf({ sigma: 0.2, threshold: 100 }, "x > 100", { name: "exp-skew", x0: 100 }), 0.8);
  });

  it.each([
    [{ sigma: 1, alpha: 70 }, {}, "model.parameters.alpha"],
    [{}, {}, "model.parameters.sigma"],
    [{ sigma: 1, sigmaAbove: 2 }, {}, "model.parameters.sigma"],
    [{ sigma: 1, lower: 1 }, {}, "model.parameters.threshold"],
    [{ sigma: 1, upper: 1 }, { x0: 2 }, "model.x0"],
    [{ sigma: 1 }, { riskNeutral: true }, "riskNeutral"],
  ])("refuses %j with %j", async (parameters, spec, field) => {
    expect((await refusal(() => simulate(parameters, "x", spec))).field).toBe(field);
  });
});
