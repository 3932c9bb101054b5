import { describe, expect, it } from "vitest";
import { contracts } from "../../../../bench/contracts.ts";
import { normalCdf, normalDensity } from "../../../../core/numerics/math/normal.ts";
import { brownian, cir, gbm, heston, priceOf, simulate } from "../../../support/contracts.ts";
import { expectWithinErrors } from "../../../support/data.ts";

describe("each reference value", () => {
  it.each(contracts)(
    "$name is met within four standard errors, and by the closed form where there is one",
    async ({ spec, value, slack }) => {
      const { estimates, statistics } = await simulate({ ...spec, paths: "horizon" in spec ? 100_000 : 400_000 });
      expect(Math.abs(estimates.price.value - value)).toBeLessThan(4 * estimates.price.stdError + slack);
      expect(Math.abs((statistics.closedForm ?? value) - value)).toBeLessThanOrEqual(slack);
    },
  );
});

describe("barriers", () => {
  // The values are from QuantLib's analytic engine.
  it.each([
    ["up-and-out", "call", 125, 1.292517],
    ["up-and-out", "put", 125, 7.299744],
    ["up-and-in", "call", 125, 10.080393],
    ["up-and-in", "put", 125, 0.305856],
    ["down-and-out", "call", 85, 10.167858],
    ["down-and-out", "put", 85, 0.398832],
    ["down-and-in", "call", 85, 1.205051],
    ["down-and-in", "put", 85, 7.206768],
  ])("price a %s %s on ten steps", async (type, payoff, level, value) => {
    const spec = {
      model: gbm(0.04, 0.25),
      rate: 0.08,
      horizon: 1,
      steps: 10,
      payoff: payoff === "call" ? "max(x - 100, 0)" : "max(100 - x, 0)",
      paths: 400_000,
    };
    const { estimates, statistics } = await simulate({ ...spec, barrier: { type, level } });
    expectWithinErrors(estimates.price, value);
    expect(statistics.closedForm).toBeCloseTo(value, 5);
  });

  it("watch a weighted sum of correlated assets", async () => {
    // 2a − b is a Brownian motion with variance 4 + 1 − 4·0.3.
    const model = {
      variables: [
        { variable: "a", ...brownian },
        { variable: "b", ...brownian },
      ],
      correlation: 0.3,
    };
    const price = await priceOf({
      model,
      payoff: "1",
      substeps: 4,
      barrier: { type: "up-and-in", level: 2, on: "2 * a - b" },
    });
    expectWithinErrors(price, 2 * normalCdf(-2 / Math.sqrt(3.8)));
  });

  it("pay the rebate in place of a cancelled payoff", async () => {
    expectWithinErrors(
      await priceOf({ model: brownian, payoff: "0", barrier: { type: "down-and-out", level: -1, rebate: 5 } }),
      10 * normalCdf(-1),
    );
  });
});

describe("path functions", () => {
  const line = { model: { drift: "2", diffusion: "0", x0: 1 }, horizon: 2, steps: 4, paths: 10 };

  // x is 1, 2, 3, 4, 5 at times 0, 0.5, 1, 1.5, 2.
  it.each([
    ["average(x)", 3.5],
    ["geometricAverage(x)", 120 ** 0.25],
    ["windowAverage(x, 0.5, 1.5)", 3.5],
    ["at(x, 0) + 10 * at(x^2, T / 2)", 91],
    ["integral(x)", 6],
    ["average(t) + t", 3.25],
    ["maximum(x) + minimum(x) + minimumOnDates(-x)", 1],
    ["exitTime(x, 2, 3)", 0],
    ["firstPassage(x, 9)", 2],
    ["x / x0", 5],
  ])("give %s exactly on a straight path", async (payoff, value) => {
    expect((await priceOf({ ...line, payoff })).value).toBeCloseTo(value, 10);
  });

  it("find a first passage, and say how many paths never made it where that changes the payoff", async () => {
    const { estimates, warnings } = await simulate({ model: brownian, payoff: "firstPassage(x, -1) < 0.5" });
    expectWithinErrors(estimates.price, 2 * normalCdf(-Math.SQRT2));
    expect(warnings).toEqual([]);
    const mean = await simulate({ model: brownian, payoff: "firstPassage(x, -1)" });
    expect(mean.warnings[0].message).toMatch(/^68\.\d% of paths did not reach/);
  });

  it("integrate exactly in one step by the bridge, where the trapezoid falls short", async () => {
    const spec = { model: brownian, payoff: "integral(x)^2", substeps: 1 };
    expectWithinErrors(await priceOf({ ...spec, integration: "bridge" }), 1 / 3);
    expectWithinErrors(await priceOf(spec), 1 / 4);
  });
});

describe("models", () => {
  const ou = { name: "ou", x0: 0.1, parameters: { kappa: 2, theta: 0.04, sigma: 0.05 } };

  it.each([
    ["OU", { model: ou, payoff: "max(x - 0.05, 0)" }],
    ["a Vasicek bond", { model: ou, payoff: "exp(-integral(x))", horizon: 3 }],
    [
      "exponential OU",
      {
        model: { name: "exp-ou", x0: 80, parameters: { kappa: 1, theta: 4, sigma: 0.4 } },
        payoff: "max(x - 60, 0)",
        steps: 3,
      },
    ],
    ["CIR that touches zero", { model: cir(0.5, 0.04, 0.3, 0.03), payoff: "x < 0.01", steps: 5 }],
    ["CIR by the implicit scheme", { model: cir(2, 0.04, 0.2, 0.03), payoff: "max(x - 0.04, 0)", scheme: "implicit" }],
    [
      "CIR by Andersen's scheme",
      { model: cir(0.5, 0.04, 0.3, 0.03), payoff: "max(x - 0.04, 0)", scheme: "quadratic-exponential" },
    ],
    ["a Heston put by Euler", { model: heston, payoff: "max(0, 90 - x)", scheme: "euler" }],
    ["a geometric Asian on dates", { model: gbm(0.05, 0.3), payoff: "max(geometricAverage(x) - 100, 0)", steps: 5 }],
    ["a lookback put", { model: gbm(0, 0.3), payoff: "max(maximum(x) - x, 0)", steps: 3 }],
  ])("agree with the closed form for %s", async (_, spec) => {
    const { estimates, statistics } = await simulate({ paths: 200_000, ...spec });
    expectWithinErrors(estimates.price, statistics.closedForm);
  });

  it("agree with CIR's exact law when it is typed, or written as CKLS", async () => {
    const parameters = { kappa: 0.5, theta: 0.04, sigma: 0.25 };
    const spec = { payoff: "max(x - 0.04, 0)", paths: 200_000 };
    const { closedForm } = (await simulate({ ...spec, model: { name: "cir", x0: 0.03, parameters } })).statistics;
    expectWithinErrors(
      await priceOf({
        ...spec,
        model: { drift: "kappa * (theta - x)", diffusion: "sigma * sqrt(x)", x0: 0.03, parameters },
      }),
      closedForm,
    );
    expectWithinErrors(
      await priceOf({
        ...spec,
        model: { name: "ckls", x0: 0.03, parameters: { ...parameters, gamma: 0.5 } },
        scheme: "milstein",
      }),
      closedForm,
    );
  });

  it("absorb CEV at zero with the known chance", async () => {
    // With γ = ½ and no drift, P(x = 0) = exp(−2·x₀/(σ²T)).
    expectWithinErrors(
      await priceOf({
        model: { name: "cev", x0: 1, parameters: { mu: 0, sigma: 1, gamma: 0.5 } },
        payoff: "x == 0",
        substeps: 2000,
        paths: 20_000,
      }),
      Math.exp(-2),
    );
  });

  it("give Heston's value from two typed equations, and from a Heston inside a system", async () => {
    const typed = [
      { variable: "s", drift: "0.05 * s", diffusion: "sqrt(w) * s", x0: 100 },
      { variable: "w", drift: "1.5 * (0.04 - w)", diffusion: "xi * sqrt(w)", x0: 0.04 },
    ];
    const spec = { rate: 0.05, payoff: "max(s - 100, 0)", paths: 200_000 };
    expectWithinErrors(
      await priceOf({ ...spec, model: { variables: typed, parameters: { xi: 0.5 }, correlation: -0.7 } }),
      10.055483,
    );
    expectWithinErrors(
      await priceOf({
        ...spec,
        model: {
          variables: [
            { variable: "a", ...brownian },
            { variable: "s", ...heston },
          ],
          correlation: 0.6,
        },
      }),
      10.055483,
    );
  });

  it("follow coefficients that depend on time", async () => {
    // x is normal with mean ½ and variance ⅓.
    expectWithinErrors(
      await priceOf({
        model: { drift: "t", diffusion: "t", x0: 0 },
        payoff: "max(x - 0.5, 0)",
        extrapolate: true,
        paths: 400_000,
      }),
      normalDensity(0) / Math.sqrt(3),
    );
  });

  it("become risk-neutral at a switch, and only then give a price", async () => {
    const spec = { rate: 0.05, payoff: "max(x - 100, 0)", paths: 200_000 };
    expect((await priceOf({ ...spec, model: gbm(0.2, 0.2) })).meaning).toBe("Discounted expectation");
    for (const model of [gbm(0.2, 0.2), { drift: "3 * (50 - x)", diffusion: "0.2 * x", x0: 100 }]) {
      const price = await priceOf({ ...spec, model, riskNeutral: true });
      expect(price.meaning).toBe("Price");
      expectWithinErrors(price, 10.450584);
    }
    expectWithinErrors(
      await priceOf({ ...spec, payoff: "x", model: gbm(0.2, 0.2), riskNeutral: true, dividendYield: 0.03 }),
      100 * Math.exp(-0.03),
    );
  });
});
