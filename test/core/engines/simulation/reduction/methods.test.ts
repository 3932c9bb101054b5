import { describe, expect, it } from "vitest";
import { importanceRatio, reducedEstimate, thesisRatios } from "../../../../../bench/methods.ts";
import { covers } from "../../../../../bench/studies.ts";
import { runAnalysis } from "../../../../../core/analyses/run.ts";
import { normalCdf } from "../../../../../core/numerics/math/normal.ts";
import { mean } from "../../../../../core/numerics/math/statistics.ts";
import { reductionTitles } from "../../../../../core/engines/simulation/options/reduction.ts";
import { codesOf, expectRelative, expectWithinErrors, refusal } from "../../../../support/data.ts";

const gbm = (mu, sigma, x0 = 100) => ({ name: "gbm", x0, parameters: { mu, sigma } });
const simulate = (spec) => runAnalysis({ analysis: "simulate", paths: 2 ** 15, ...spec });
const ASIAN = { model: gbm(0.05, 0.3, 50), rate: 0.05, steps: 16, payoff: "max(average(x) - 50, 0)" };
const HELPERS = {
  shift: 1,
  guide: "log(1 + exp((x - 50) / 8)) + 0.2",
  control: { formula: "at(x, 0.5)", mean: 50 * Math.exp(0.025) },
};
const HESTON = {
  name: "heston",
  x0: 100,
  parameters: { mu: 0.05, v0: 0.04, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.7 },
};
const pair = (correlation) => ({
  name: "basket",
  x0: [100, 100],
  parameters: { mu: 0, sigma: [0.2, 0.3] },
  correlation,
});

describe("each method", () => {
  const lists = [
    ...Object.keys(reductionTitles)
      .filter((method) => !["conditioning", "regularisation"].includes(method))
      .map((method) => [method]),
    ["antithetic", "sobol", "importance", "control"],
    ["antithetic", "stratified-optimal", "guided", "control-hedge"],
  ];

  it.each(lists.map((methods) => [methods]))(
    "of %j prices the Asian call at 4.171, with less variance",
    async (varianceReduction) => {
      const { estimates, statistics } = await simulate({ ...ASIAN, ...HELPERS, varianceReduction, paths: 40_001 });
      // The reference was simulated, and is good to about 0.002.
      expectWithinErrors({ ...estimates.price, stdError: Math.hypot(estimates.price.stdError, 0.001) }, 4.171);
      expect(statistics).toMatchObject({ paths: 40_001 });
      expect(statistics.varianceRatio).toBeGreaterThan(1.3);
    },
  );

  it.each([
    ["an exchange option", { model: pair(0.5), payoff: "max(x1 - x2, 0)" }, 10.524316],
    ["a put, over the last of two steps", { model: gbm(0, 0.3), steps: 2, payoff: "max(105 - x, 0)" }, 14.881656],
    [
      "a digital under Brownian motion",
      { model: { name: "bm", x0: 0, parameters: { mu: 0, sigma: 1 } }, steps: 2, payoff: "x < 0.5" },
      normalCdf(0.5),
    ],
    [
      "a barrier",
      { model: gbm(0, 0.15), steps: 4, payoff: "max(x - 90, 0)", barrier: { type: "up-and-out", level: 130 } },
      9.211057,
    ],
  ])("conditioning prices %s", async (_, spec, value) => {
    const { estimates, statistics } = await simulate({ ...spec, varianceReduction: ["conditioning"], paths: 2 ** 17 });
    expectWithinErrors(estimates.price, value);
    expect(statistics.varianceRatio).toBeGreaterThan(1.05);
  });

  it("regularisation prices Bouchard's narrow digital with the variance that quadrature gives", async () => {
    const { estimates, statistics } = await simulate({
      model: gbm(0, 0.25),
      payoff: "95 < x < 105",
      varianceReduction: ["regularisation"],
    });
    expectWithinErrors(estimates.price, 0.157527);
    expect(statistics.varianceRatio / 4.5025).toBeCloseTo(1, 1);
  });

  it("the shift of least entropy yields a call's delta", async () => {
    const { statistics } = await simulate({
      model: gbm(0.05, 0.2),
      rate: 0.05,
      payoff: "max(x - 100, 0)",
      varianceReduction: ["importance"],
    });
    expectRelative(statistics.entropyDelta, 0.636831, 0.02);
  });

  it("the geometric basket's control agrees with plain paths, and cuts their variance twentyfold", async () => {
    const spec = { model: pair(0.5), payoff: "max(x - 100, 0)", paths: 2 ** 18 };
    const [plain, controlled] = await Promise.all(
      ["none", ["control-geometric"]].map((varianceReduction) => simulate({ ...spec, varianceReduction })),
    );
    expectWithinErrors(plain.estimates.price, controlled.estimates.price.value);
    expect(controlled.statistics.varianceRatio).toBeGreaterThan(20);
  });

  it.each(["regression", "adaptive"])(
    "the delta hedge, with %s coefficients, cuts Heston's variance tenfold",
    async (controlCoefficients) => {
      const { estimates, statistics } = await simulate({
        model: HESTON,
        rate: 0.05,
        payoff: "max(x - 100, 0)",
        varianceReduction: ["control-hedge"],
        controlCoefficients,
      });
      expectWithinErrors(estimates.price, 10.055483);
      expect(statistics.varianceRatio).toBeGreaterThan(10);
    },
  );

  it("weights every point of a sweep, and an extrapolation", async () => {
    const spec = {
      model: gbm(0, 0.3),
      payoff: "max(x - K, 0)",
      parameters: { K: 120 },
      scheme: "euler",
      substeps: 16,
      extrapolate: true,
    };
    const { tables } = await simulate({
      ...spec,
      sweep: { parameter: "K", from: 80, to: 150, points: 3 },
      varianceReduction: ["importance", "antithetic"],
    });
    for (const row of tables.sweep) expectWithinErrors(row, row.closedForm);
  });

  it.each([
    [{ varianceReduction: ["control-geometric"] }, /needs a payoff in the average of a GBM/],
    [{ varianceReduction: ["sobol", "stratified"] }, /only one of sobol and stratified/],
    [{ varianceReduction: ["shift"] }, /needs a "shift"/],
    [{ varianceReduction: ["sobol"], paths: 100 }, /at least 4,096 paths/],
    [{ varianceReduction: ["importance"], payoff: "x < 0" }, /no pilot path paid/],
    [{ varianceReduction: ["conditioning"], payoff: "x^2" }, /needs a continuous barrier/],
    [{ varianceReduction: ["antithetic"], steps: 5000 }, /more than 4096 normals/],
    [
      {
        varianceReduction: ["antithetic"],
        model: { name: "cir", x0: 1, parameters: { kappa: 1, theta: 1, sigma: 1 } },
      },
      /takes no normals/,
    ],
  ])("is refused with the reason for %j", async (spec, reason) => {
    expect(await refusal(() => simulate({ model: gbm(0, 0.2), payoff: "max(x - 100, 0)", ...spec }))).toMatchObject({
      field: "varianceReduction",
      message: expect.stringMatching(reason),
    });
  });
});

describe("importance sampling", () => {
  it.each([0, 2, 8].map((row) => thesisRatios[row]))(
    "reaches four fifths of the best variance ratios for %s",
    async (_, model, steps, ratios) => {
      for (const [strike, ratio] of Object.entries(ratios))
        expect(await importanceRatio(model, steps, Number(strike), 2 ** 16)).toBeGreaterThan(0.8 * ratio);
    },
  );

  it.each(["auto", ["arouna"]].map((each) => [each]))(
    "under %j finds a payoff eight deviations out, which no plain path sees",
    async (varianceReduction) => {
      const { estimates, tables } = await simulate({
        model: gbm(0.005, 0.1),
        steps: 3,
        payoff: `x < ${100 * Math.exp(-0.8)}`,
        varianceReduction,
      });
      expectWithinErrors(estimates.price, normalCdf(-8));
      expectRelative(estimates.price.value, normalCdf(-8), 0.1);
      expect(tables.histogram).toEqual([{ from: 0, to: 0, share: 1 }]);
    },
  );

  it("warns when its shift turns from one side of a payoff, and the pilot then goes without it", async () => {
    const spec = {
      model: { name: "bm", x0: 0, parameters: { mu: 0, sigma: 1 } },
      payoff: "x > 3.2 or x < -3.3",
      paths: 2 ** 18,
    };
    expect(codesOf(await simulate({ ...spec, varianceReduction: ["shift"], shift: 3.4 }))).toContain("one-sided-shift");
    expectWithinErrors((await simulate(spec)).estimates.price, normalCdf(-3.2) + normalCdf(-3.3));
  });
});

describe('"auto"', () => {
  it("says what it picked and gained, and leaves the payoff's law as plain paths give it", async () => {
    const [auto, none] = await Promise.all(
      ["auto", "none"].map((varianceReduction) => simulate({ ...ASIAN, varianceReduction })),
    );
    expect(auto.conventions.varianceReduction).toMatch(/^A pilot chose .*control-geometric.* times smaller/);
    expectRelative(
      auto.statistics.varianceRatio,
      (none.estimates.price.stdError / auto.estimates.price.stdError) ** 2,
      1e-6,
    );
    expect(auto.statistics.varianceRatio).toBeGreaterThan(500);
    for (const table of ["histogram", "quantiles", "fan", "paths"])
      expect(auto.tables[table]).toEqual(none.tables[table]);
  });

  it.each([
    ["a call", "max(x - 100, 0)", 7.965567455405804],
    ["a digital", "x > 110", normalCdf(-Math.log(1.1) / 0.2 - 0.1)],
  ])("covers %s 95%% of the time", async (_, payoff, truth) => {
    const covered = [];
    for (let seed = 0; seed < 100; seed++)
      covered.push(Number(covers(await reducedEstimate({ model: gbm(0, 0.2), payoff, seed }, 2 ** 15), truth)));
    expectWithinErrors({ value: mean(covered), stdError: Math.sqrt((0.95 * 0.05) / 100) }, 0.95, 3);
  });

  it("reduces a biased scheme's variance only to reach a target sooner", async () => {
    const spec = { model: HESTON, rate: 0.05, payoff: "max(x - 100, 0)" };
    expect((await simulate(spec)).conventions.varianceReduction).toMatch(/could hide the bias/);
    const { estimates, statistics } = await simulate({ ...spec, paths: undefined, targetError: 0.015 });
    expectWithinErrors(estimates.price, 10.055483);
    expect(statistics.paths).toBeLessThan(50_000);
  });

  it("is compared with every method, and each that does not apply has its reason", async () => {
    const { tables } = await simulate({
      model: gbm(0, 0.3),
      steps: 2,
      payoff: "max(105 - x, 0)",
      compareMethods: true,
    });
    const [run, left] = [true, false].map((ran) => tables.methods.filter(({ value }) => (value !== null) === ran));
    for (const row of run) expectWithinErrors(row, 14.8816558, 4.5);
    expect(left.map(({ method }) => method)).toEqual(["control-geometric", "control-typed", "shift", "guided"]);
    expect(left.every(({ note }) => note.startsWith("it needs"))).toBe(true);
    expect(run.at(-1).gain).toBeGreaterThan(100);
  });
});
