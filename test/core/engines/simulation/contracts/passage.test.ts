import { describe, expect, it } from "vitest";
import { normalCdf, normalDensity } from "../../../../../core/numerics/math/normal.ts";
import { brownian, priceOf, simulate } from "../../../../support/contracts.ts";
import { expectWithinErrors } from "../../../../support/data.ts";
const quick = { paths: 40_000, varianceReduction: "none" };

describe("a passage time", () => {
  // A Brownian motion reaches the level a by the time u with the chance 2Φ(−a/√u).
  it.each([0.003, 0.066, 0.5])("has its own law within a step, at %d of it", async (time) => {
    const spec = { ...quick, model: brownian, substeps: 1, payoff: `firstPassage(x, -0.1) / ${time} < 1` };
    expectWithinErrors(await priceOf(spec), 2 * normalCdf(-0.1 / Math.sqrt(time)));
  });

  it("has the right Greeks against a deadline that is shorter than a default step", async () => {
    const spec = {
      ...quick,
      paths: 10_000,
      model: brownian,
      payoff: "firstPassage(x, 0.05) < 0.004",
      greeks: ["delta"],
    };
    expectWithinErrors(
      (await simulate(spec)).estimates.delta,
      (2 * normalDensity(0.05 / Math.sqrt(0.004))) / Math.sqrt(0.004),
    );
  });

  it("orders two levels that one default step would both cross", async () => {
    const { estimates, warnings } = await simulate({
      ...quick,
      paths: 9000,
      model: brownian,
      payoff: "firstPassage(x, 0.1) < firstPassage(x, -0.05)",
    });
    expectWithinErrors(estimates.price, 1 / 3);
    expect(warnings).toEqual([]);
  });
});
