import { describe, expect, it } from "vitest";
import { bermudanUnderCir, bermudanUnderGbm, bermudanUnderOu } from "../../../../support/bermudan.ts";
import { cir, gbm, simulate } from "../../../../support/contracts.ts";
import { codesOf, expectWithinErrors } from "../../../../support/data.ts";

const payoffs = {
  "max(K - x, 0)": (x, strike) => Math.max(strike - x, 0),
  "max(x - K, 0)": (x, strike) => Math.max(x - strike, 0),
  "abs(x - K)": (x, strike) => Math.abs(x - strike),
  "x < K": (x, strike) => Number(x < strike),
  "min(max(x - K, 0), 20)": (x, strike) => Math.min(Math.max(x - strike, 0), 20),
};

/** A spec under GBM from 100, and its true price. */
function contract(payoff, { strike, mu = 0.05, rate = 0.05, sigma = 0.25, horizon = 1, dates = 6 }, exercise = {}) {
  const terms = { x0: 100, mu, sigma, rate, horizon, dates, strike, payoff: (x) => payoffs[payoff](x, strike) };
  const spec = { model: gbm(mu, sigma), rate, horizon, payoff, parameters: { K: strike }, paths: 50_000 };
  return [{ ...spec, exercise: { dates, ...exercise } }, bermudanUnderGbm(terms)];
}

function expectBracket(result, truth) {
  const { price, upperBound } = result.estimates;
  expect(codesOf(result)).toEqual([]);
  expectWithinErrors(price, truth);
  expect(upperBound.value + 4 * upperBound.stdError).toBeGreaterThan(truth);
  expect(upperBound.value - price.value).toBeLessThan(price.stdError);
}

describe("the price is right, and its upper bound is within an error of it", () => {
  it.each([
    ["a put three deviations out of the money", "max(K - x, 0)", { strike: 45 }],
    ["a put six deviations out of the money", "max(K - x, 0)", { strike: 22 }],
    ["a put at 150% for ten years", "max(K - x, 0)", { strike: 100, sigma: 1.5, horizon: 10 }],
    ["a put at 5% for thirty years", "max(K - x, 0)", { strike: 100, sigma: 0.05, horizon: 30, mu: 0.02, rate: 0.02 }],
    ["a call with a dividend", "max(x - K, 0)", { strike: 100, mu: -0.03 }],
    ["a call under a negative rate", "max(x - K, 0)", { strike: 95, mu: -0.03, rate: -0.03 }],
    ["a straddle for a week", "abs(x - K)", { strike: 100, horizon: 1 / 52, dates: 2 }],
    ["a digital", "x < K", { strike: 80 }],
    ["a capped call", "min(max(x - K, 0), 20)", { strike: 100 }],
  ])("for %s", async (_, payoff, terms) => {
    const [spec, truth] = contract(payoff, terms);
    expectBracket(await simulate(spec), truth);
  });

  it("under OU and CIR", async () => {
    const [parameters, terms] = [
      { kappa: 2, theta: 0.05, sigma: 0.15 },
      { rate: 0.03, horizon: 1 },
    ];
    const spec = { ...terms, payoff: "max(0.04 - x, 0)", exercise: { dates: 6 }, paths: 50_000 };
    const known = { ...parameters, ...terms, x0: 0.04, dates: 6, payoff: (x) => Math.max(0.04 - x, 0) };
    const ou = await simulate({ ...spec, model: { name: "ou", x0: 0.04, parameters } });
    expectBracket(ou, bermudanUnderOu({ ...known, strike: 0.04 }));
    expectBracket(
      await simulate({ ...spec, model: cir(2, 0.05, 0.15, 0.04) }),
      bermudanUnderCir({ ...known, top: 0.3 }),
    );
  });

  it("for an exchange of two assets, which is a call on their ratio", async () => {
    const model = {
      name: "basket",
      x0: [100, 100],
      parameters: { mu: [-0.03, 0.03], sigma: [0.2, 0.15] },
      correlation: 0,
    };
    const result = await simulate({
      model,
      rate: 0.05,
      payoff: "max(x1 - x2, 0)",
      exercise: { dates: 4 },
      paths: 50_000,
    });
    expectBracket(result, contract("max(x - K, 0)", { strike: 100, mu: -0.06, rate: 0.02, dates: 4 })[1]);
  });
});

describe("a rule that cannot be vouched for", () => {
  it.each([true, false])("fails a check and widens the interval, with upperBound %s", async (upperBound) => {
    const [spec, truth] = contract("max(K - x, 0)", { strike: 35, dates: 12 }, { method: "quantization", upperBound });
    const result = await simulate(spec);
    const { price } = result.estimates;
    expect(price.value + 4 * price.stdError).toBeLessThan(truth);
    expect(codesOf(result)).toContain("duality-gap");
    expect(price.high).toBeGreaterThan(price.value + 4 * price.stdError);
    expect("upperBound" in result.estimates).toBe(upperBound);
  });

  it("has no upper bound when no path reaches the money", async () => {
    const result = await simulate({
      model: gbm(0, 0.2),
      payoff: "max(-1 - x, 0)",
      exercise: { dates: 2 },
      paths: 1000,
    });
    expect(result.estimates.upperBound).toBeUndefined();
    expect(codesOf(result)).toContain("duality-gap");
  });
});

describe("exercise today", () => {
  it("is pointed out when it is worth more but is not allowed", async () => {
    const [spec, truth] = contract("max(K - x, 0)", { strike: 160, dates: 2 });
    const result = await simulate(spec);
    expectWithinErrors(result.estimates.price, truth);
    expect([result.estimates.exerciseToday.value, codesOf(result)]).toEqual([60, ["exercise-today"]]);
  });

  it("gives today's payoff exactly when that wins", async () => {
    const [spec, truth] = contract("max(K - x, 0)", { strike: 160, dates: 2 }, { today: true });
    const { estimates, checks } = await simulate(spec);
    for (const own of [estimates.price, estimates.upperBound])
      expect(own).toMatchObject({ value: 60, low: 60, high: 60, method: "exact" });
    expectWithinErrors(estimates.continuation, truth);
    expect(checks.filter(({ passed }) => !passed)).toEqual([]);
  });

  it("changes nothing when waiting wins", async () => {
    const [spec, truth] = contract("max(K - x, 0)", { strike: 105, dates: 2 }, { today: true });
    expectBracket(await simulate(spec), truth);
  });
});
