import { describe, expect, it } from "vitest";
import { controlExample, covers, slowOu } from "../../../../bench/studies.ts";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { normalCdf } from "../../../../core/numerics/math/normal.ts";
import { mean, variance } from "../../../../core/numerics/math/statistics.ts";
import { codesOf, expectRelative, expectWithinErrors, refusal } from "../../../support/data.ts";

const longRun = (spec) => runAnalysis({ analysis: "long-run", model: slowOu, ...spec });
const overSeeds = (spec, count) => Promise.all(Array.from({ length: count }, (_, seed) => longRun({ ...spec, seed })));
const cir = { name: "cir", x0: 4, parameters: { kappa: 2, theta: 4, sigma: 1 } };

describe("long-run averages", () => {
  it.each([
    ["x^2", slowOu, 1],
    ["x > 1", slowOu, normalCdf(-1)],
    ["x^2", cir, 17],
    ["1 / x", cir, 4 / 15],
  ])("finds the mean of %s by a path and by quadrature", async (f, model, truth) => {
    const { estimates, statistics } = await longRun({ function: f, model });
    expectWithinErrors(estimates.mean, truth);
    expectRelative(statistics.exactMean, truth, 5e-4);
  });

  it("has an asymptotic variance of 4 and intervals that cover, for an OU mean", async () => {
    const results = await overSeeds({ horizon: 4000, step: 0.2 }, 200);
    expectRelative(results[0].statistics.exactVariance, 4, 1e-3);
    expectRelative(mean(results.map(({ statistics }) => statistics.asymptoticVariance)), 4, 0.12);
    // Three standard errors of a share of 200.
    expect(mean(results.map(({ estimates }) => Number(covers(estimates.mean, 0))))).toBeGreaterThan(0.904);
  });

  it("loses the bias of a long step when the steps decrease", async () => {
    const spec = { function: "x^2", horizon: 40_000, step: 1 };
    const constant = await longRun(spec);
    expectWithinErrors(constant.estimates.mean, 4 / 3);
    expect(codesOf(constant)).toEqual(["step-bias"]);
    expectWithinErrors((await longRun({ ...spec, scheme: "decreasing" })).estimates.mean, 1);
  });

  it("stands a steep drift by the implicit scheme, where the explicit one explodes", async () => {
    const spec = { model: { drift: "-x^3", diffusion: "2", x0: 0 }, horizon: 5000, step: 0.5 };
    expect((await refusal(() => longRun(spec))).message).toMatch(/exploded.*implicit/);
    expectWithinErrors((await longRun({ ...spec, scheme: "implicit" })).estimates.mean, 0);
  });

  it("learns the thesis's control, which cuts the variance over seeds a thousandfold", async () => {
    const [plain, controlled] = await Promise.all(
      [false, true].map((control) => overSeeds({ ...controlExample, control }, 12)),
    );
    const spread = (results) => variance(results.map(({ estimates }) => estimates.mean.value));
    expect(spread(plain) / spread(controlled)).toBeGreaterThan(1000);
    expectRelative(controlled[0].statistics.controlSpeed, 0.0433, 0.02);
    expectWithinErrors(controlled[0].estimates.mean, 0);
  });

  it("keeps the mean under a time change, the almost-sure estimator and Edgeworth's correction", async () => {
    const spec = { model: cir, function: "x" };
    expectWithinErrors((await longRun({ ...spec, timeChange: "sqrt(x / 4)" })).estimates.mean, 4);
    const [plain, almostSure, corrected] = await Promise.all(
      [{}, { variance: "almost-sure" }, { edgeworth: true }].map(
        async (own) => (await longRun({ ...spec, ...own })).estimates.mean,
      ),
    );
    expect([almostSure.value, corrected.value]).toEqual([plain.value, plain.value]);
    expectRelative(almostSure.stdError, plain.stdError, 0.7);
    expect(corrected.low).not.toBe(plain.low);
    expect(Math.abs(corrected.low - plain.low)).toBeLessThan(plain.stdError / 2);
  });

  it("reaches a target precision at the horizon that it says is needed", async () => {
    const { horizonNeeded } = (await longRun({ precision: 0.02 })).statistics;
    const { low, high } = (await longRun({ horizon: horizonNeeded, seed: 2 })).estimates.mean;
    expectRelative((high - low) / 2, 0.02, 0.35);
  });

  it("estimates the density three ways", async () => {
    const { tables } = await longRun({});
    for (const { level, exact } of tables.density)
      expect(exact).toBeCloseTo(Math.exp(-(level ** 2) / 2) / Math.sqrt(2 * Math.PI), 3);
    expect(tables.densityErrors.map(({ distance }) => distance < 0.08)).toEqual([true, true, true]);
  });

  it.each([
    { name: "gbm", x0: 1, parameters: { mu: 0.05, sigma: 0.2 } },
    { drift: "0", diffusion: "1", x0: 0 },
    { drift: "x", diffusion: "1", x0: 0 },
  ])("says that %j has no stationary law", async (model) => {
    expect((await refusal(() => longRun({ model }))).code).toBe("no-stationary-law");
  });
});
