import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { samples } from "../../../../data/samples/samples.ts";
import { priceOf, simulate } from "../../../support/contracts.ts";
import { codesOf, expectWithinErrors, fixture, readPath, readText, refusal } from "../../../support/data.ts";

const { dataset } = await readText(samples[2].file.text());
const calibrate = (spec = {}, chain = dataset) => runAnalysis({ analysis: "calibrate", ...spec }, chain);
const { model, tables } = await calibrate();
const flat = (await calibrate({}, (await readPath(fixture("ragged-flat-surface.csv"))).dataset)).model;

describe("repricing a skewed chain", () => {
  it.each([
    ["dupire", "brownian"],
    ["bass", "brownian"],
    ["kernel", "ou"],
    ["kernel", "square-root"],
    ["kernel", "heston"],
  ])("under %s (%s) keeps the forward and the vanillas, within four errors plus 0.1 point", async (reprice, name) => {
    const result = await calibrate({ reprice, kernel: { name }, paths: 60_000 });
    for (const { forward, simulated, stdError } of result.tables.repricedForwards)
      expectWithinErrors({ value: simulated, stdError }, forward);
    const judged = result.tables.repriced.filter(({ error }) => error !== null);
    expect(judged.length).toBeGreaterThan(80);
    for (const { error, stdError } of judged) expect(Math.abs(error)).toBeLessThan(4 * stdError + 0.001);
    const worst = Math.max(...result.tables.drift.map(({ drift, stdError }) => Math.abs(drift / stdError)));
    expect(worst < 4, `the largest drift is ${worst} standard errors`).toBe(reprice !== "kernel");
  });
});

describe("a calibrated model in Simulate", () => {
  // A flat 20% surface with forwards growing at 2% is a GBM, whatever the dynamics.
  const gbm = { name: "gbm", x0: flat.surface.spot, parameters: { mu: 0.02, sigma: 0.2 } };

  it.each(["dupire", "bass", "kernel"])(
    "under %s prices a barrier on a flat surface as Black-Scholes does",
    async (dynamics) => {
      const spec = { horizon: 1.5, steps: 6, payoff: "max(x - 90, 0)", barrier: { type: "up-and-out", level: 130 } };
      const { closedForm } = (await simulate({ ...spec, model: gbm, paths: 2 })).statistics;
      expectWithinErrors(await priceOf({ ...spec, model: { ...flat, dynamics } }), closedForm);
    },
  );

  it.each(["dupire", "bass"])("under %s brings its own discount, and passes the bias check", async (dynamics) => {
    const {
      years,
      strike,
      model: price,
    } = tables.quotes.findLast(({ type, years: time }) => type === "put" && time < 0.6);
    const result = await simulate({
      model: { ...model, dynamics },
      horizon: years,
      payoff: `max(${strike} - x, 0)`,
      biasCheck: true,
      paths: 40_000,
    });
    expect(result.statistics.closedForm).toBeCloseTo(price, 8);
    expectWithinErrors(result.estimates.price, price);
    expect([result.estimates.price.meaning, result.warnings]).toEqual(["Price", []]);
  });

  it("warns that the paper's model is no martingale when the payoff depends on the path", async () => {
    const reverting = { ...model, dynamics: "kernel", kernel: { name: "ou", parameters: { kappa: 2 } } };
    expect(codesOf(await simulate({ model: reverting, steps: 4, payoff: "average(x)" }))).toEqual(["not-a-martingale"]);
    const bermudan = {
      payoff: `max(${model.surface.spot} - x, 0)`,
      exercise: { dates: 2, upperBound: false },
      paths: 9000,
    };
    expect(codesOf(await simulate({ model: reverting, ...bermudan }))).toContain("not-a-martingale");
  });

  it("says that the payoff's rate is not the model's", async () => {
    const { warnings } = await simulate({ model, payoff: "x * exp(rate * T)", paths: 1000 });
    expect(warnings).toEqual([
      { code: "rate-is-zero", message: expect.stringMatching(/zero rate to the horizon is 0\.0/) },
    ]);
  });

  it("has a forward smile that mean reversion raises", () => {
    const atTheMoney = tables.forwardSmile.filter((_, i) => i % 23 === 12).map(({ vol }) => vol);
    expect(atTheMoney).toHaveLength(3);
    expect(atTheMoney).toEqual(atTheMoney.toSorted((a, b) => a - b));
  });

  it.each([
    [{ rate: 0.05 }, "rate"],
    [{ model: { ...model, x0: 5 } }, "model.x0"],
    [{ model: { name: "local-vol" } }, "model.surface"],
    [{ model: { ...model, dynamics: "bass", surface: { ...model.surface, map: "lagrange" } } }, "model.dynamics"],
    [{ steps: 10_000 }, "steps"],
  ])("refuses a spec that contradicts it (%#)", async (change, field) => {
    expect((await refusal(() => simulate({ model, payoff: "x", ...change }))).field).toBe(field);
  });
});
