import { describe, expect, it } from "vitest";
import { normalCdf } from "../../../../../core/numerics/math/normal.ts";
import { cir, gbm, simulate } from "../../../../support/contracts.ts";
import { codesOf, expectRelative, expectWithinErrors } from "../../../../support/data.ts";

describe("a backward equation", () => {
  it.each([
    ["a call", { horizon: 0.5, payoff: "max(x - 100, 0)", driver: { lending: 0.04, borrowing: 0.06 } }, 7.155896],
    [
      "a call spread",
      { horizon: 0.25, payoff: "max(x - 95, 0) - 2 * max(x - 105, 0)", driver: { lending: 0.01, borrowing: 0.06 } },
      2.9584,
    ],
  ])("prices %s under two rates within one percent", async (_, spec, value) => {
    expectRelative((await simulate({ model: gbm(0.05, 0.2), steps: 16, ...spec })).estimates.price.value, value, 0.01);
  });

  it("with a linear driver gives Black and Scholes's price and delta, whatever the drift", async () => {
    const spec = {
      model: gbm(0.12, 0.2),
      payoff: "max(x - 100, 0)",
      parameters: { r: 0.05 },
      driver: { formula: "-r * y - (mu - r) / sigma * z" },
    };
    const { price, hedge } = (await simulate(spec)).estimates;
    expectRelative(price.value, 10.450584, 0.005);
    expectWithinErrors({ ...hedge, stdError: 0.002 }, normalCdf(0.35));
  });
});

describe("a backward equation's bias", () => {
  const linear = { formula: "-0.05 * y - (mu - 0.05) / sigma * z" };

  it("is taken out, even on six dates", async () => {
    const result = await simulate({ model: gbm(0.12, 0.2), payoff: "max(x - 100, 0)", steps: 6, driver: linear });
    expectWithinErrors(result.estimates.price, 10.450584);
    expect(codesOf(result)).toEqual([]);
  });

  it("joins the error and fails a check where the dates are too few for that", async () => {
    const spec = { model: gbm(0.2, 0.4), horizon: 5, payoff: "max(x - 100, 0)", steps: 8, driver: linear };
    const result = await simulate(spec);
    expectWithinErrors(result.estimates.price, 42.876368);
    expect(codesOf(result)).toContain("driver-bias");
  });

  it("leaves the change of drift that z makes under an exact square-root step", async () => {
    // The driver adds 0.02 to the drift, which moves θ from 0.05 to 0.07.
    const driver = { formula: "0.02 * z / (0.1 * sqrt(x))" };
    const { price } = (await simulate({ model: cir(1, 0.05, 0.1, 0.04), payoff: "x", steps: 8, driver })).estimates;
    expectWithinErrors(price, 0.07 - 0.03 * Math.exp(-1));
  });
});
