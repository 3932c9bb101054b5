import { describe, expect, it } from "vitest";
import { inlineContext } from "../../../../../core/base/context.ts";
import { normalCdf, normalDensity } from "../../../../../core/numerics/math/normal.ts";
import { integrate } from "../../../../../core/numerics/math/quadrature.ts";
import { estimateGreeks, greeksIn } from "../../../../../core/engines/simulation/greeks/greeks.ts";
import { planOf } from "../../../../../core/engines/simulation/run/plan.ts";
import { simulateSchema } from "../../../../../core/engines/simulation/options/spec.ts";
import { sweepable } from "../../../../../core/engines/simulation/options/sweep.ts";
import { gbm, simulate } from "../../../../support/contracts.ts";
import { expectWithinErrors, refusal } from "../../../../support/data.ts";

const run = (spec) => simulate({ varianceReduction: "none", paths: 40_000, ...spec });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const checkOf = ({ checks }, name) => checks.find((check) => check.name === name);

// Undiscounted values under GBM with this drift and volatility, by Black and Scholes and by reflection.
const [MU, SIGMA] = [0.03, 0.2];
const model = gbm(MU, SIGMA);
const d2 = (x, strike, years = 1) =>
  (Math.log(x / strike) + (MU - SIGMA ** 2 / 2) * years) / (SIGMA * Math.sqrt(years));
const callValue = (x, years = 1) =>
  x * Math.exp(MU * years) * normalCdf(d2(x, 100, years) + SIGMA * Math.sqrt(years)) -
  100 * normalCdf(d2(x, 100, years));
const mirror = (x, level) => (level / x) ** ((2 * MU) / SIGMA ** 2 - 1);
const downAndOut = (x, level) => callValue(x) - mirror(x, level) * callValue(level ** 2 / x);
const touchAbove = (x, level, years = 1) =>
  normalCdf(d2(x, level, years)) + mirror(x, level) * normalCdf(-d2(level, x, years));
const slope = (f, at, h = 1e-3) => (f(at + h) - f(at - h)) / (2 * h);
const curvature = (f, at, h = 1e-3) => (f(at + h) - 2 * f(at) + f(at - h)) / h ** 2;
const call = { model, payoff: "max(x - 100, 0)" };

describe("near a barrier", () => {
  it.each([99.99, 99.5, 97])("a call that is out at %d has the Greeks of the reflection formula", async (level) => {
    const barrier = { type: "down-and-out", level };
    const result = await run({ ...call, barrier, greeks: ["delta", "gamma", "d/barrier"] });
    const { delta, gamma, "d/barrier": inLevel } = result.estimates;
    const ofStart = (x) => downAndOut(x, level);
    expectWithinErrors(delta, slope(ofStart, 100));
    expectWithinErrors(gamma, curvature(ofStart, 100));
    expectWithinErrors(
      inLevel,
      slope((own) => downAndOut(100, own), level),
    );
    expect(delta.stdError / delta.value).toBeLessThan(0.015);
    expect(gamma.stdError).toBeLessThan(0.003);
    expect(codesOf(result).filter((code) => code.includes("greek"))).toEqual([]);
  });

  it("a knock-in that is already in has the plain call's Greeks", async () => {
    const barrier = { type: "down-and-in", level: 100.5 };
    const result = await run({ ...call, barrier, greeks: ["delta", "gamma", "d/barrier"] });
    expectWithinErrors(result.estimates.delta, slope(callValue, 100));
    expectWithinErrors(result.estimates.gamma, curvature(callValue, 100));
    expect([result.estimates["d/barrier"].value, checkOf(result, "noisy-greek").passed]).toEqual([0, true]);
  });

  it.each(["maximum(x) >= H", "1 - (maximum(x) / H < 1)", "firstPassage(x, H) < T", "floor(min(maximum(x) / H, 1))"])(
    "a level written as %s is not crossed",
    async (payoff) => {
      const { estimates } = await run({ model, payoff, parameters: { H: 100.3 }, greeks: ["delta", "d/H"] });
      expectWithinErrors(
        estimates.delta,
        slope((x) => touchAbove(x, 100.3), 100),
      );
      expectWithinErrors(
        estimates["d/H"],
        slope((level) => touchAbove(100, level), 100.3),
      );
      expect(estimates.delta.stdError / estimates.delta.value).toBeLessThan(0.1);
    },
  );

  it("a passage has a slope in its deadline, though the steps place it only roughly", async () => {
    const spec = { model, payoff: "firstPassage(x, 110) < u", parameters: { u: 0.41 }, substeps: 32, greeks: ["d/u"] };
    expectWithinErrors(
      (await run(spec)).estimates["d/u"],
      slope((years) => touchAbove(100, 110, years), 0.41),
    );
  });

  it("a lookback struck just above the start has the gamma of the maximum's law", async () => {
    const value = (x) => integrate((level) => touchAbove(x, level), 100.2, 400);
    const { estimates } = await run({ model, payoff: "max(maximum(x), 100.2)", greeks: ["gamma"] });
    expectWithinErrors(estimates.gamma, curvature(value, 100, 0.05));
  });

  it("a barrier on two dates has the Greeks that quadrature over the first gives", async () => {
    const spread = SIGMA * Math.sqrt(0.5);
    const value = (x) =>
      integrate(
        (z) => normalDensity(z) * callValue(99.5 * Math.exp(spread * (z + d2(x, 99.5, 0.5))), 0.5),
        -d2(x, 99.5, 0.5),
        8,
      );
    const barrier = { type: "down-and-out", level: 99.5, monitoring: "dates" };
    const { estimates } = await run({ ...call, steps: 2, barrier, greeks: ["delta", "gamma"] });
    expectWithinErrors(estimates.delta, slope(value, 100, 0.05));
    expectWithinErrors(estimates.gamma, curvature(value, 100, 0.05));
    expect(estimates.gamma.stdError / estimates.gamma.value).toBeLessThan(0.1);
  });

  it("exactly on a kink, the side is named, and a check fails only if the sides differ", async () => {
    const spec = { model, payoff: "max(maximum(x) - 100, 0)" };
    const [smooth, kinked] = await Promise.all(["delta", "gamma"].map((name) => run({ ...spec, greeks: [name] })));
    expect([smooth, kinked].map((result) => checkOf(result, "greek-at-kink").passed)).toEqual([true, false]);
    expect(kinked.estimates.gamma.meaning).toMatch(/from below/);
  });

  it("95% intervals cover as often as they should", async () => {
    let covered = 0;
    for (let seed = 1; seed <= 40; seed++) {
      const barrier = { type: "down-and-out", level: 100 - seed / 20 };
      const spec = simulateSchema.parse({ analysis: "simulate", ...call, barrier, greeks: ["delta", "gamma"], seed });
      const { estimates } = await estimateGreeks(planOf(spec), greeksIn(spec), 5000, inlineContext);
      const ofStart = (x) => downAndOut(x, barrier.level);
      const truths = { delta: slope(ofStart, 100), gamma: curvature(ofStart, 100) };
      for (const [name, truth] of Object.entries(truths))
        covered += Number(estimates[name].low < truth && truth < estimates[name].high);
    }
    // Of 80 intervals, 76 are expected, with a standard deviation between 2 and 2.8.
    expect(covered).toBeGreaterThanOrEqual(68);
  });
});

describe("a jump that the formula hides", () => {
  const digitalDelta = normalDensity(d2(100, 100)) / (100 * SIGMA);
  const hidden = "0.5 + 0.5 * abs(x - 100) / (x - 100)";

  it.each([hidden, "0.5 + 0.5 * tanh(1e7 * (x - 100))", "max(x - 100, 0)^1e-9", "min(1e6 * max(x - 100, 0), 1)"])(
    "in %s has a digital's delta",
    async (payoff) => {
      const { delta } = (await run({ model, payoff, greeks: ["delta"] })).estimates;
      expectWithinErrors(delta, digitalDelta);
      expect(delta.stdError / digitalDelta).toBeLessThan(0.03);
    },
  );

  it("fails a check when the pathwise method is insisted on", async () => {
    const result = await run({ model, payoff: hidden, greeks: ["delta"], greekMethod: "pathwise" });
    expect(codesOf(result)).toContain("greek-methods-disagree");
  });
});

describe("the bump", () => {
  it("shrinks to a feature far narrower than the parameter itself", async () => {
    // The mean of normcdf(x / w) for a normal x with standard deviation s is normcdf(x0 / √(s² + w²)).
    const spec = { model: { name: "bm", x0: 0, parameters: { mu: 0, sigma: 0.001 } }, greekMethod: "differences" };
    const result = await run({
      ...spec,
      payoff: "normcdf((x - K + 50) / 0.01)",
      parameters: { K: 50 },
      greeks: ["d/K"],
    });
    expectWithinErrors(result.estimates["d/K"], -normalDensity(0) / Math.hypot(0.001, 0.01));
    expect(checkOf(result, "greek-bump-bias").passed).toBe(true);
  });

  it("stays within a parameter's range, and says so where the slope there is infinite", async () => {
    const basket = { name: "basket", x0: [100, 100], parameters: { mu: 0, sigma: SIGMA }, correlation: 1 };
    const spec = { model: basket, greeks: ["d/correlation"] };
    // E[x1·x2] is 100² exp(ρσ²), and an exchange option is worth about √(1 − ρ).
    const product = await run({ ...spec, payoff: "x1 * x2" });
    expectWithinErrors(product.estimates["d/correlation"], 1e4 * SIGMA ** 2 * Math.exp(SIGMA ** 2));
    expect(codesOf(await run({ ...spec, payoff: "max(x1 - x2, 0)" }))).toContain("greek-bump-bias");
  });
});

describe("the checks", () => {
  it("fail a Greek that is smaller than its error, with the paths that it needs", async () => {
    // A forward has no vega, so about two estimates in three are under their error.
    const results = await Promise.all(
      [1, 2, 3, 4, 5].map((seed) => run({ model, payoff: "x", greeks: ["vega"], seed })),
    );
    const noisy = results.filter(({ estimates: { vega } }) => vega.stdError > Math.abs(vega.value));
    expect(noisy.length).toBeGreaterThan(0);
    expect(results.filter((result) => !checkOf(result, "noisy-greek").passed)).toEqual(noisy);
    expect(checkOf(noisy[0], "noisy-greek").message).toMatch(/needs at least [\d,]+ paths/);
    expect(noisy[0].verdict.tone).toBe("caution");
  });

  it.each([
    ["x > at(x, 0)", "delta", true],
    ["max(x - x0, 0)", "gamma", true],
    ["x > 400", "delta", false],
    ["max(x - 400, 0)", "vega", false],
    ["x + (x > K)", "d/K", false],
  ])("tell whether the zero of %s in %s is exact", async (payoff, name, isExact) => {
    const result = await run({ model, payoff, parameters: { K: 400 }, greeks: [name] });
    expect([result.estimates[name].value, checkOf(result, "noisy-greek").passed]).toEqual([0, isExact]);
  });

  it("measure the time step's bias in a Greek", async () => {
    // Euler's delta of the mean is (1 − κ·dt)ⁿ.
    const ou = { name: "ou", x0: 1, parameters: { kappa: 2, theta: 0, sigma: 0.3 } };
    const spec = { model: ou, payoff: "max(x, 0)", scheme: "euler", greeks: ["delta"], paths: 4000 };
    const [coarse, fine] = await Promise.all([4, 1024].map((substeps) => run({ ...spec, substeps })));
    expect([coarse, fine].map((result) => checkOf(result, "greek-step-bias").passed)).toEqual([false, true]);
  });

  it("fail d/rate unless the drift follows the rate", async () => {
    const spec = { ...call, rate: MU, greeks: ["d/rate"] };
    expect(checkOf(await run(spec), "rate-not-in-drift")).toMatchObject({
      passed: false,
      message: expect.stringContaining("riskNeutral"),
    });
    expect(checkOf(await run({ ...spec, riskNeutral: true }), "rate-not-in-drift").passed).toBe(true);
  });
});

it("an absorbed Brownian motion, as the named CEV, has the Greeks of the reflection formula", async () => {
  const bachelier = (x) => (x - 30) * normalCdf((x - 30) / 25) + 25 * normalDensity((x - 30) / 25);
  const value = (x) => bachelier(x) - bachelier(-x);
  const cev = { name: "cev", x0: 20, parameters: { mu: 0, sigma: 25, gamma: 0 } };
  const { estimates } = await run({ model: cev, payoff: "max(x - 30, 0)", greeks: ["delta", "gamma"], paths: 20_000 });
  expectWithinErrors(estimates.delta, slope(value, 20));
  expectWithinErrors(estimates.gamma, curvature(value, 20));
});

it("a slope in an observation date is refused", async () => {
  const spec = { model, steps: 4, payoff: "at(x, u)", parameters: { u: 0.5 }, greeks: ["d/u"] };
  expect((await refusal(() => run(spec))).message).toMatch(/whole steps/);
});

it("a calibrated model offers no slope in the rate", () => {
  const spec = { model: { surface: {} }, parameters: { K: 1 }, barrier: { level: 2 } };
  expect(sweepable(spec)).toEqual(["K", "barrier"]);
});
