// What a run finds out about itself: the bias of its step, its forwards, and the traps in its spec.
import { describe, expect, it } from "vitest";
import { normalDensity } from "../../../../core/numerics/math/normal.ts";
import { brownian, cir, gbm, heston, simulate } from "../../../support/contracts.ts";
import { codesOf, expectWithinErrors } from "../../../support/data.ts";

const checkOf = ({ checks }, name) => checks.find((check) => check.name === name);

describe("the forward check", () => {
  it("looks along the path, where the horizon alone shows nothing", async () => {
    // Euler's paths revert too fast, and end at the right level.
    const model = { drift: "12 * (2 - x)", diffusion: "0.2", x0: 1 };
    const result = await simulate({ model, payoff: "x", scheme: "euler", substeps: 16, paths: 5000 });
    expect(checkOf(result, "forward")).toMatchObject({
      passed: false,
      message: expect.stringMatching(/mean of x after [\d.]+ days/),
    });
  });

  it("is quiet on sound paths, however heavy their tail", async () => {
    for (let seed = 0; seed < 40; seed++) {
      const spec = { model: gbm(0.03, 0.1 * seed), horizon: 3, steps: 8, payoff: "max(100 - x, 0)", paths: 3000, seed };
      expect(codesOf(await simulate(spec))).not.toContain("forward");
    }
  });
});

it.each(["down", "up"])("a %s barrier on dates that is at the start has been touched", async (side) => {
  for (const x0 of [100, 10, 2772.7]) {
    const barrier = { type: `${side}-and-out`, level: x0, monitoring: "dates" };
    expect(
      (await simulate({ model: gbm(0, 0.2, x0), payoff: "x", steps: 4, barrier, paths: 500 })).estimates.price.value,
    ).toBe(0);
  }
});

describe("a trap", () => {
  const call = { model: gbm(0, 0.2), payoff: "max(x - 100, 0)", paths: 5000 };
  const barrier = { type: "up-and-out", level: 130 };
  const neutral = { riskNeutral: true, rate: 0.05 };
  const pair = (drift, diffusion, first = "0") => ({
    variables: [
      { variable: "x", drift: first, diffusion: "0.2 * x", x0: 100 },
      { variable: "y", drift, diffusion, x0: 100 },
    ],
  });

  it.each([
    [{ payoff: "max(average(x) - 100, 0)" }, "one-date", /average\(\) sees nothing on the way.*252 for daily/],
    [{ barrier: { ...barrier, monitoring: "dates" } }, "one-date", /the barrier sees/],
    [
      { payoff: "max(S - K, 0)", parameters: { S: 110, K: 100 } },
      "payoff-ignores-path",
      /S and K are fixed.*max\(x - K, 0\)/,
    ],
    [{ payoff: "max(x0 - 90, 0)", barrier }, "payoff-ignores-path", /x0 is a fixed number/],
    [{ payoff: "max(average(S) - 90, 0)", parameters: { S: 100 }, steps: 4 }, "payoff-ignores-path", /S is a fixed/],
    [{ barrier: { ...barrier, level: 1.3, rebate: 1 } }, "dead-barrier", /dead at the start.*above the start/],
    [{ barrier: { type: "down-and-out", level: 100 } }, "dead-barrier", /dead at the start/],
    [{ barrier: { ...barrier, on: "S" }, parameters: { S: 100 } }, "dead-barrier", /ignores the path/],
    [{ barrier: { type: "down-and-out", level: 0.7 } }, "looks-like-share", /barrier is 0.7, beside a start of 100/],
    [{ payoff: "max(x - 1.05, 0)" }, "looks-like-share", /strike is 1.05/],
    [{ horizon: 252 }, "looks-like-days", /such as 0.6904/],
    [{ model: { drift: "0.05 * x", diffusion: "0.2", x0: 100 } }, "looks-like-volatility", /multiply it by x/],
    [{ model: { ...heston, parameters: { ...heston.parameters, v0: 20 } } }, "looks-like-percent", /variance looks/],
    [{ ...neutral, model: cir(0.5, 0.04, 0.1, 0.03), payoff: "x" }, "risk-neutral-drift", /pulls it to a level/],
    [{ ...neutral, model: pair("0.1 * y", "0.3 * y"), payoff: "x + y" }, "risk-neutral-drift", /left the drift of y/],
    [{ ...neutral, model: pair("0", "1", "0.001 * y * x") }, "risk-neutral-drift", /its own drift follows y/],
    [{ ...neutral, model: brownian, payoff: "exp(x)" }, "risk-neutral-drift", /logarithm/],
    [{ ...neutral, greeks: ["d/mu"] }, "risk-neutral-drift", /held mu/],
    [{ model: brownian, payoff: "firstPassage(x, 1) <= T" }, "not-reached", /write "< T"/],
  ])("%j is named with its remedy", async (change, code, message) => {
    const { warnings, verdict } = await simulate({ ...call, ...change });
    expect(warnings.find((warning) => warning.code === code).message).toMatch(message);
    expect(verdict.tone).toBe("caution");
  });

  it.each([
    { payoff: "max(average(x) - 100, 0)", steps: 12 },
    { payoff: "15", barrier: { type: "up-and-in", level: 110 } },
    { barrier: { type: "down-and-in", level: 105 } },
    { payoff: "(firstPassage(x, 110) < T) * exp(0.05 * (T - firstPassage(x, 110)))" },
    { payoff: "min(exitTime(x, 80, 120), T)" },
    { ...neutral, greeks: ["vega", "d/rate"] },
    { ...neutral, model: heston, greeks: ["d/theta"] },
    { ...neutral, model: pair("0.1 * y", "0.3 * y") },
  ])("is not seen in %j", async (change) => expect((await simulate({ ...call, ...change })).warnings).toEqual([]));
});

describe("a rare, large payment", () => {
  it.each(["average(x) + 100 * (x > 0.14)", "average(x + 1e6 * max(x - 0.15, 0))"])(
    "in %s is not left out in silence",
    async (payoff) => {
      const spec = { model: cir(0.5, 0.04, 0.1, 0.03), steps: 4, payoff, paths: 20_000 };
      expect(codesOf(await simulate(spec))).toContain("untaken-branch");
    },
  );

  it("is not imagined in a call that is deep in the money", async () => {
    expect((await simulate({ model: gbm(0, 0.01), payoff: "max(x - 20, 0)", paths: 500 })).warnings).toEqual([]);
  });

  it("in a narrow band is part of the closed form", async () => {
    const { statistics } = await simulate({ model: brownian, payoff: "x + 1e6 * (abs(x - 1.2345) < 1e-6)", paths: 2 });
    expect(statistics.closedForm).toBeCloseTo(2 * normalDensity(1.2345), 5);
  });
});

describe("working backwards", () => {
  it("sees the step's bias where the payoff is zero at the horizon", async () => {
    const model = { name: "igbm", x0: 20, parameters: { kappa: 5, theta: 20, sigma: 1.2 } };
    const spec = {
      model,
      payoff: "max(20 - x, 0) * (T - t)",
      exercise: { dates: 3, upperBound: false },
      substeps: 4,
      paths: 20_000,
    };
    expect(codesOf(await simulate(spec))).toContain("discretisation-bias");
  });

  it("counts what a driver does between its dates", async () => {
    const driver = { formula: "if(abs(t - 0.3) < 0.002, 250, 0) - if(t > 0.6, 0.5, 0) * y" };
    const { estimates } = await simulate({ model: brownian, payoff: "x^2", driver, steps: 8, paths: 2000 });
    expectWithinErrors(estimates.price, 1 + Math.exp(-0.2));
  });
});

it("warns of the gamma of a strip of calls, which the default steps bias by ten errors", async () => {
  const result = await simulate({ model: gbm(0, 0.2), payoff: "integral(max(x - 100, 0))", greeks: ["gamma"] });
  expect(codesOf(result)).toContain("greek-step-bias");
});
