// Steps that follow an equation's form, and the times that its formulas name.
import gammainc from "@stdlib/math-base-special-gammainc";
import { describe, expect, it } from "vitest";
import { parseFormula } from "../../../../core/numerics/formula/parse.ts";
import { chiSquaredTail, logChiSquaredQuantiles } from "../../../../core/numerics/special/chi-squared.ts";
import { normalCdf } from "../../../../core/numerics/math/normal.ts";
import { linspace } from "../../../../core/numerics/math/statistics.ts";
import { hestonCall } from "../../../../core/models/heston/fourier.ts";
import { timesNamedIn } from "../../../../core/engines/simulation/system/named-times.ts";
import { priceOf, simulate } from "../../../support/contracts.ts";
import { expectWithinErrors, refusal } from "../../../support/data.ts";

const atTheMoney = (variance) => 100 * (2 * normalCdf(Math.sqrt(variance) / 2) - 1);
const typed = (diffusion, drift = "0", x0 = 100) => ({ drift, diffusion, x0 });
const quick = { paths: 40_000, varianceReduction: "none" };

describe("the named times", () => {
  it.each([
    ["if(t < 0.1, 1, 2) * x", [0.1]],
    ["x * (abs(t - 0.5) < 0.00001)", [0.49999, 0.5, 0.50001]],
    ["floor(4 * t)", [0.25, 0.5, 0.75]],
    ["max(2 * t - 1.2, 0) + (x > t)", [0.6]],
    ["0.2 + 0.1 * sin(2 * pi * t)", []],
  ])("of %s are %j", (text, times) => {
    expect(timesNamedIn([parseFormula(text)], 1)).toEqual(times.map((time) => expect.closeTo(time, 12)));
  });

  it.each([
    ["a curve", "if(t < 0.1, 0.1, if(t < 0.77, 0.4, 0.2))", 0.001 + 0.16 * 0.67 + 0.04 * 0.23],
    ["a one-day event", "if(0.503 <= t < 0.503 + 1 / 365, 3, 0.2)", 0.04 + 8.96 / 365],
    ["a smooth spike", "sqrt(0.04 + 40 * exp(-((t - 0.37) / 0.0005)^2))", 0.04 + 0.02 * Math.sqrt(Math.PI)],
    ["weekends with no trading", "if(365 * t - 7 * floor(365 * t / 7) < 5, 0.3, 0)", (0.09 * 261) / 365],
  ])("give %s its whole variance", async (_, volatility, variance) => {
    const { estimates, warnings } = await simulate({
      ...quick,
      model: typed(`(${volatility}) * x`),
      payoff: "max(x - 100, 0)",
    });
    expectWithinErrors(estimates.price, atTheMoney(variance));
    expect(warnings).toEqual([]);
  });

  it("bound a window of an integral or an extreme, on either side of the comparison", async () => {
    const model = typed("1", "0", 0);
    const area = await priceOf({ ...quick, model, payoff: "integral((t > 0.3) * (1 + 0.001 * x))", substeps: 1 });
    expectWithinErrors(area, 0.7);
    // The greatest value of a Brownian motion after a time s has the mean √(2(1 − s)/π).
    const greatest = await priceOf({ ...quick, model, payoff: "maximum(if(t > 0.3, x, -1e9))", substeps: 1 });
    expectWithinErrors(greatest, Math.sqrt(1.4 / Math.PI));
  });

  it("count a date that a comparison names, however the grid rounds it", async () => {
    const spec = { ...quick, model: typed("1e-9", "0", 1), horizon: 0.7, steps: 7, paths: 100 };
    for (const date of [1, 2, 3, 4, 5, 6])
      expect(
        (await priceOf({ ...spec, payoff: `7 * average(x * (t <= 0.${date}) + x * (t < 0.${date}))` })).value,
      ).toBeCloseTo(2 * date - 1, 6);
  });

  it("are limited in number", async () => {
    const { message } = await refusal(() => simulate({ model: typed("1 + floor(1e5 * t)"), payoff: "x" }));
    expect(message).toMatch(/more than 10,000 times/);
  });
});

describe("a power of the variable", () => {
  it.each([0.2, 1, 1.43, 50, 3000, 1e6])(
    "has χ² quantiles with %d degrees that invert the distribution function",
    (degrees) => {
      const scores = linspace(-7.5, 7.5, 301);
      logChiSquaredQuantiles(degrees, scores).forEach((logarithm, i) => {
        if (scores[i] > -4)
          expect(chiSquaredTail(Math.exp(logarithm), degrees) / normalCdf(-scores[i])).toBeCloseTo(1, 7);
      });
    },
  );

  it.each([
    ["named", { name: "cev", x0: 0.05, parameters: { mu: 0, sigma: 0.4, gamma: 0.3 } }, 0, 0.3, 0.4, 1],
    ["on many steps", { name: "cev", x0: 0.05, parameters: { mu: 0, sigma: 0.4, gamma: 0.3 } }, 0, 0.3, 0.4, 20],
    ["with no power", { name: "cev", x0: 0.05, parameters: { mu: 0, sigma: 0.06, gamma: 0 } }, 0, 0, 0.06, 3],
    ["shifted", typed("0.3 * (x + 0.03)^0.6", "0", 0.02), -0.03, 0.6, 0.3, 4],
  ])("%s, is absorbed as often as it should be and keeps its mean", async (_, model, floor, gamma, sigma, steps) => {
    const spec = { ...quick, model, steps };
    const chance = gammainc(
      0.05 ** (2 - 2 * gamma) / (2 * (sigma * (1 - gamma)) ** 2),
      1 / (2 - 2 * gamma),
      true,
      true,
    );
    expectWithinErrors(await priceOf({ ...spec, payoff: `x <= ${floor}` }), chance);
    expectWithinErrors(await priceOf({ ...spec, payoff: "x" }), model.x0);
  });

  it("above 1 loses the mean that a strict local martingale must, and says so", async () => {
    const { estimates, warnings } = await simulate({ ...quick, model: typed("x^2", "0", 1), payoff: "min(x, 1e6)" });
    expectWithinErrors(estimates.price, 2 * normalCdf(1) - 1);
    expect(warnings.length).toBeGreaterThan(0);
  });
});

describe("Heston's model", () => {
  const parameters = { mu: 0, v0: 0.04, kappa: 0.5, theta: 0.04, xi: 1, rho: -0.9 };

  it.each([-0.9, 0.3])("is a martingale on yearly steps with a correlation of %d", async (rho) => {
    const model = { name: "heston", x0: 100, parameters: { ...parameters, xi: 0.6, rho } };
    expectWithinErrors(await priceOf({ model, horizon: 2, steps: 2, substeps: 1, payoff: "x", paths: 1e6 }), 100);
  });

  it("is found however it is typed", async () => {
    const variables = [
      { variable: "w", drift: "0.08 - 0.5 * max(w, 0)", diffusion: "2 * w^0.5", x0: 0.16, asset: false },
      { variable: "s", drift: "0", diffusion: "s * sqrt(w / 4)", x0: 100 },
    ];
    const { estimates, conventions } = await simulate({
      ...quick,
      model: { variables, correlation: -0.9 },
      payoff: "max(s - 100, 0)",
    });
    expectWithinErrors(estimates.price, hestonCall(parameters, 1, 100, 100));
    expect(conventions.scheme).toMatch(/^Quadratic-exponential/);
  });
});

it("steps a fast reversion to a level that jumps exactly, in one step for each level", async () => {
  const model = typed("0.5", "200 * (if(t < 0.995, 1, 3) - x)", 0);
  const { estimates, spec } = await simulate({ ...quick, model, payoff: "x" });
  expectWithinErrors(estimates.price, 3 - 2 * Math.exp(-1));
  expect(spec.substeps).toBe(1);
});

it.each([
  { varianceReduction: ["antithetic", "importance"] },
  { greeks: ["delta"], greekMethod: "pathwise" },
  { greeks: ["delta"], greekMethod: "malliavin" },
])("gives a typed CIR the steps that %j needs", async (change) => {
  const { estimates } = await simulate({
    model: typed("0.1 * sqrt(x)", "0.5 * (0.04 - x)", 0.03),
    payoff: "x",
    paths: 8192,
    ...change,
  });
  const { price, delta = price } = estimates;
  expectWithinErrors(price, 0.04 - 0.01 * Math.exp(-0.5));
  expectWithinErrors(delta, change.greeks ? Math.exp(-0.5) : price.value);
});
