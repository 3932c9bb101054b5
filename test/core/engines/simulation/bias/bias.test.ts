import { describe, expect, it } from "vitest";
import { normalCdf } from "../../../../../core/numerics/math/normal.ts";
import { gbm, simulate } from "../../../../support/contracts.ts";
import { codesOf, expectWithinErrors, refusal } from "../../../../support/data.ts";

const checkOf = ({ checks }, name) => checks.find((check) => check.name === name);

describe("the step's bias", () => {
  // Euler's mean is (1 + μ/n)ⁿ, against e^μ.
  const spec = { model: gbm(1, 0.1, 1), rate: 0, payoff: "x", scheme: "euler", paths: 20_000 };
  const biasOn = (steps) => (1 + 1 / steps) ** steps - Math.E;

  it("is refined until it is under the error", async () => {
    const { estimates, spec: filled, checks } = await simulate(spec);
    expect(Math.abs(biasOn(filled.substeps))).toBeLessThan(estimates.price.stdError);
    expect(Math.abs(biasOn(filled.substeps / 8))).toBeGreaterThan(estimates.price.stdError);
    expectWithinErrors(estimates.price, Math.E);
    expect(checks.filter(({ passed }) => !passed)).toEqual([]);
  });

  it("is reported for steps that were given, which are kept, and the interval allows for it", async () => {
    const result = await simulate({ ...spec, substeps: 20 });
    expectWithinErrors(result.estimates.price, Math.E + biasOn(20));
    expect(result.estimates.bias.value / biasOn(20)).toBeCloseTo(1, 1);
    expect(codesOf(result)).toEqual(expect.arrayContaining(["discretisation-bias", "forward"]));
    expect(result.verdict.tone).toBe("caution");
    const { low, high } = result.estimates.price;
    expect([low < Math.E + biasOn(20), high > Math.E - 0.001]).toEqual([true, true]);
  });

  it("is said to cost too much where it does, under an interval that holds the truth", async () => {
    const result = await simulate({ ...spec, model: gbm(1, 1e-6, 1), varianceReduction: ["antithetic"], paths: 1000 });
    expect(checkOf(result, "discretisation-bias")).toMatchObject({
      passed: false,
      message: expect.stringMatching(/costs too much/),
    });
    const { value, high } = result.estimates.price;
    expect((high - value) / (Math.E - value)).toBeCloseTo(1, 1);
  });

  it("is judged at the ends of a sweep too", async () => {
    const sweep = { parameter: "mu", from: 0, to: 1, points: 3 };
    const { tables } = await simulate({ ...spec, model: gbm(0, 0.1, 1), sweep, paths: 9000 });
    for (const row of tables.sweep) expectWithinErrors(row, Math.exp(row.parameter));
    const { warnings } = await simulate({ ...spec, model: gbm(0, 0.1, 1), sweep, substeps: 8 });
    expect(warnings).toEqual([{ code: "sweep-bias", message: expect.stringMatching(/^Where mu is 1: On 8 steps/) }]);
  });

  it("shares a target error with the noise, over several levels where that is cheaper", async () => {
    const call = { model: gbm(0.3, 0.6, 100), payoff: "max(x - 100, 0)", scheme: "euler", varianceReduction: "none" };
    const truth = 100 * (Math.exp(0.3) * normalCdf(0.8) - normalCdf(0.2));
    const result = await simulate({ ...call, targetError: 0.06 });
    const { price, bias } = result.estimates;
    expect(Math.hypot(price.stdError, bias.value)).toBeLessThanOrEqual(0.06);
    expectWithinErrors(price, truth);
    expect(result.warnings).toEqual([]);
    const levels = result.tables.multilevel;
    expect(levels).toHaveLength(result.spec.multilevel);
    expect(levels.at(-1).paths).toBeLessThan(levels[0].paths / 20);
    expect((await simulate(result.spec)).estimates).toEqual(result.estimates);
  });

  it("is measured alike when a result's own spec is run again", async () => {
    const result = await simulate(spec);
    expect((await simulate(result.spec)).estimates).toEqual(result.estimates);
  });

  it.each([
    [{ multilevel: 2 }, /need a target error/],
    [{ multilevel: 3, substeps: 24, targetError: 1 }, /multiple of 16/],
  ])("refuses the levels %j", async (change, message) => {
    expect(await refusal(() => simulate({ ...spec, ...change }))).toMatchObject({
      field: "multilevel",
      message: expect.stringMatching(message),
    });
  });
});
