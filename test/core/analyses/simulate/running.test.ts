import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { normalDensity, normalQuantile } from "../../../../core/numerics/math/normal.ts";
import { sum } from "../../../../core/numerics/math/statistics.ts";
import { brownian, cir, gbm, heston, priceOf, simulate } from "../../../support/contracts.ts";
import { codesOf, expectWithinErrors, fixture, refusal } from "../../../support/data.ts";

const call = { model: gbm(0.05, 0.2), rate: 0.05, payoff: "max(x - K, 0)", parameters: { K: 100 } };
const plain = { ...call, varianceReduction: "none" };

describe("a run", () => {
  it("has intervals that cover 95% of the time, within three binomial errors", async () => {
    let covered = 0;
    for (let seed = 0; seed < 300; seed++) {
      const { low, high } = await priceOf({
        ...call,
        payoff: "max(at(x, 1) - K, 0)",
        steps: 65,
        paths: 1000,
        keptPaths: 0,
        seed,
      });
      covered += Number(low < 10.450584 && 10.450584 < high);
    }
    expectWithinErrors({ value: covered / 300, stdError: Math.sqrt((0.95 * 0.05) / 300) }, 0.95, 3);
  });

  it("takes exactly the paths asked for, and ends its chart on its answer", async () => {
    const { statistics, tables, estimates } = await simulate({ ...call, paths: 300_001 });
    expect(statistics.paths).toBe(300_001);
    expect(tables.convergence.at(-1)).toMatchObject({ paths: 300_001, value: estimates.price.value });
  });

  it("stops soon after its target error, or says that it could not reach it", async () => {
    const { stdError } = await priceOf({ ...plain, targetError: 0.01 });
    expect(stdError).toBeLessThanOrEqual(0.01);
    expect(stdError).toBeGreaterThan(0.009);
    expect(codesOf(await simulate({ ...plain, targetError: 0.01, paths: 50_000 }))).toEqual(["target-not-reached"]);
  });

  it("describes the payoff's law and the fan of a Brownian motion", async () => {
    const { tables } = await simulate({ model: brownian, payoff: "x" });
    for (const { probability, value, low, high, expectedShortfall, shortfallError } of tables.quantiles) {
      const z = normalQuantile(probability);
      expectWithinErrors({ value, stdError: (high - low) / 3.92 }, z);
      expectWithinErrors(
        { value: expectedShortfall, stdError: shortfallError },
        normalDensity(z) / (probability <= 0.5 ? -probability : 1 - probability),
      );
    }
    expect(sum(tables.histogram.map(({ share }) => share))).toBeCloseTo(1, 12);
    const { p95 } = tables.fan.find(({ t }) => t === 0.25);
    expectWithinErrors(
      { value: p95, stdError: (0.5 * Math.sqrt((0.05 * 0.95) / 2048)) / normalDensity(1.645) },
      0.5 * 1.645,
    );
  });

  it("keeps whole paths of every variable", async () => {
    const { paths } = (await simulate({ model: heston, payoff: "x", steps: 100, paths: 10, keptPaths: 300 })).tables;
    expect([paths.length, paths[0], paths.at(-1).path]).toEqual([
      300 * 101,
      { path: 1, t: 0, x: expect.closeTo(100, 10), v: 0.04 },
      300,
    ]);
  });

  it.each([
    ["K", 80, 120],
    ["sigma", 0.1, 0.3],
    ["x0", 90, 110],
  ])("sweeps %s on common random numbers", async (parameter, from, to) => {
    const { tables, estimates } = await simulate({
      ...call,
      paths: 20_000,
      sweep: { parameter, from, to, points: 21 },
    });
    expect(tables.sweep[10].value).toBe(estimates.price.value);
    const errors = tables.sweep.map(({ value, closedForm }) => value - closedForm);
    tables.sweep.forEach((point, i) => {
      expectWithinErrors(point, point.closedForm);
      // Independent runs would differ by about 1.4 standard errors from point to point.
      expect(Math.abs(errors[i] - errors[Math.max(i - 1, 0)])).toBeLessThan(0.3 * point.stdError);
    });
  });
});

describe("a doubtful run", () => {
  it("counts the paths that explode and leaves them out of the mean", async () => {
    const result = await simulate({
      model: { drift: "-x^3", diffusion: "3", x0: 0 },
      horizon: 4,
      substeps: 32,
      payoff: "x > 0",
      paths: 10_000,
    });
    expect(result.statistics.explodedPaths).toBeGreaterThan(100);
    expect(result.tables.convergence.at(-1).paths).toBe(10_000 - result.statistics.explodedPaths);
    expect(codesOf(result)).toContain("exploded-paths");
    expectWithinErrors(result.estimates.price, 0.5);
  });

  it("warns of percentages", async () => {
    const { warnings } = await simulate(JSON.parse(readFileSync(fixture("rate-in-percent.json"), "utf8")));
    expect(warnings[0].message).toMatch(/rate, drift and volatility look like percentages: 5 means 500%/);
  });

  it("warns when a few paths, or none, make the answer", async () => {
    expect(codesOf(await simulate({ model: gbm(0, 3), payoff: "x" }))).toContain("heavy-tail");
    expect(codesOf(await simulate({ model: gbm(0, 0.1), payoff: "x > 300", varianceReduction: "none" }))).toContain(
      "no-variation",
    );
  });
});

describe("a bad spec", () => {
  it.each([
    [{ payoff: "max(x - k, 0)" }, "payoff", /Column 9: "k" is not defined\. Did you mean "K"/],
    [{ payoff: "at(x, 0.3)", steps: 4 }, "payoff", /0.3 is not an observation date.*every 0.25/],
    [{ payoff: "average(maximum(x))" }, "payoff", /cannot hold another path function/],
    [{ payoff: "firstPassage(x, x)" }, "payoff", /only the first argument/],
    [{ payoff: "log(-x)" }, "payoff", /no finite payoff/],
    [{ parameters: { sigma: 1 } }, "parameters", /"sigma" is already taken/],
    [{ model: { name: "gbm", x0: 100, parameters: { mu: 0 } } }, "model.parameters.sigma", /needs "sigma"/],
    [
      { model: { name: "gbm", x0: 100, parameters: { mu: 0, sigam: 1 } } },
      "model.parameters.sigam",
      /Did you mean "sigma"/,
    ],
    [{ model: gbm(0, 0.2, -1) }, "model.x0", /only positive/],
    [{ model: { name: "hestn", x0: 1 } }, "model.name", /Did you mean "heston"/],
    [
      { model: { drift: "mu * y", diffusion: "1", x0: 1, parameters: { mu: 1 } } },
      "model.drift",
      /Column 6: "y" is not defined/,
    ],
    [{ model: { drift: "0", diffusion: "sqrt(x - 2)", x0: 1 } }, "model.diffusion", /no finite value at the start/],
    [{ model: heston, scheme: "milstein" }, "scheme", /commutes/],
    [{ model: heston, scheme: "exact" }, "scheme", /no exact step/],
    [{ model: cir(0.5, 0.04, 0.3, 0.03), scheme: "implicit" }, "scheme", /needs 2κθ ≥ σ²/],
    [{ scheme: "implicit" }, "scheme", /is for the models/],
    [{ steps: 2000, substeps: 2000 }, "substeps", /over the limit/],
    [{ keptPaths: 100_000 }, "keptPaths", /Keep at most/],
    [{ sweep: { parameter: "sigam", from: 0, to: 1 } }, "sweep.parameter", /Did you mean "sigma"/],
  ])("%j is refused at its field", async (change, field, message) => {
    expect(await refusal(() => simulate({ ...call, ...change }))).toMatchObject({
      field,
      message: expect.stringMatching(message),
    });
  });

  it("with no correlation matrix is offered the nearest, which then runs", async () => {
    const model = {
      name: "basket",
      x0: [1, 1, 1],
      parameters: { mu: 0, sigma: 0.2 },
      weights: [1, 2, 3],
      correlation: -0.9,
    };
    const { message, choices } = await refusal(() => simulate({ model, payoff: "x" }));
    expect(message).toMatch(/negative eigenvalue.*nearest valid one is \[\[1,-0\.49/);
    expectWithinErrors(await priceOf({ model: { ...model, correlation: choices[0].value }, payoff: "x" }), 6);
  });
});
