import { describe, expect, it } from "vitest";
import { normalDensity } from "../../../../../core/numerics/math/normal.ts";
import { gbm, heston, simulate } from "../../../../support/contracts.ts";
import { expectRelative, expectWithinErrors, refusal } from "../../../../support/data.ts";

const put = { model: { ...gbm(0.06, 0.2), x0: 36 }, rate: 0.06, payoff: "max(40 - x, 0)" };
const second = Math.hypot(0.05, 0.1);
const twoAssets = {
  model: {
    name: "basket",
    x0: [100, 100],
    parameters: { mu: 0.05, sigma: [0.15, second] },
    correlation: -0.05 / second,
  },
  rate: 0.05,
  payoff: "max(100 - sqrt(x1 * x2), 0)",
};

describe("early exercise", () => {
  it("brackets the put on ten dates between bounds that are under 1% apart", async () => {
    const { estimates, tables } = await simulate({ ...put, exercise: { dates: 10 }, paths: 400_000 });
    const { price, upperBound, european } = estimates;
    expect(price.value - 3 * price.stdError).toBeLessThan(4.442525);
    expect(upperBound.value + 3 * upperBound.stdError).toBeGreaterThan(4.442525);
    expect(upperBound.value - price.value).toBeGreaterThanOrEqual(0);
    expectRelative(upperBound.value, price.value, 0.01);
    expectRelative(european.value, 3.844308, 1e-3);
    const boundary = tables.boundary.map(({ highest }) => highest);
    expect([boundary[0] < boundary[8], boundary[8] < 39, boundary[9]]).toEqual([true, true, expect.closeTo(40, 1)]);
  });

  it.each(["least-squares", "quantization", "malliavin"])(
    "by %s prices the two-asset put within two percent",
    async (method) => {
      const { estimates } = await simulate({
        ...twoAssets,
        exercise: { dates: 20, method, upperBound: false },
        paths: 200_000,
      });
      expectRelative(estimates.price.value, 1.5363, 0.02);
    },
  );

  it("by Malliavin's weights gives the lognormal density of the first asset", async () => {
    const { tables } = await simulate({
      ...twoAssets,
      exercise: { dates: 2, method: "malliavin", upperBound: false },
      paths: 1000,
    });
    expect(tables.density).toHaveLength(41);
    for (const { level, density, stdError } of tables.density) {
      const score = (Math.log(level / 100) - 0.05 + 0.15 ** 2 / 2) / 0.15;
      expectWithinErrors({ value: density, stdError }, normalDensity(score) / (0.15 * level));
    }
  });

  it("adds nothing to a call under Heston with no dividend", async () => {
    const { price, european } = (
      await simulate({
        model: heston,
        rate: 0.05,
        payoff: "max(x - 100, 0)",
        exercise: { dates: 4, upperBound: false },
      })
    ).estimates;
    expectRelative(price.value, european.value, 0.01);
  });
});

it.each([
  [{ exercise: { dates: 10 }, steps: 15 }, "exercise.dates"],
  [{ exercise: { dates: 2 }, payoff: "max(40 - average(x), 0)" }, "payoff"],
  [{ exercise: { dates: 2 }, payoff: "40 - x" }, "payoff"],
  [{ exercise: { dates: 2 }, greeks: ["delta"] }, "greeks"],
  [{ exercise: { dates: 2, method: "malliavin" }, model: heston }, "exercise.method"],
  [{ driver: { lending: 0.01 } }, "driver"],
  [{ driver: { formula: "-r * w" } }, "driver.formula"],
])("the spec %j is refused at its field", async (spec, field) => {
  expect((await refusal(() => simulate({ ...put, paths: 500, ...spec }))).field).toBe(field);
});
