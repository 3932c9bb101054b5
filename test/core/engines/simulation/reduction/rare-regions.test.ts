import { describe, expect, it } from "vitest";
import { gbm } from "../../../../../bench/contracts.ts";
import { reducedEstimate } from "../../../../../bench/methods.ts";
import { callValue, rarePayoffs } from "../../../../../bench/rare-regions.ts";
import { inlineContext } from "../../../../../core/base/context.ts";
import { normalCdf } from "../../../../../core/numerics/math/normal.ts";
import { mean, variance } from "../../../../../core/numerics/math/statistics.ts";
import { answerOf } from "../../../../../core/engines/simulation/reduction/answer.ts";
import { planOf } from "../../../../../core/engines/simulation/run/plan.ts";
import { agreementCheck, weightCheck } from "../../../../../core/engines/simulation/reduction/checks.ts";
import { Estimator } from "../../../../../core/engines/simulation/reduction/estimator.ts";
import { decisionFor } from "../../../../../core/engines/simulation/reduction/reduce.ts";
import { mergeThirdMoments, thirdMomentsOf } from "../../../../../core/engines/simulation/reduction/skewness.ts";
import { simulateSchema } from "../../../../../core/engines/simulation/options/spec.ts";
import { expectRelative, expectWithinErrors } from "../../../../support/data.ts";

const PATHS = 2 ** 14;
const plan = (spec) => planOf(simulateSchema.parse({ analysis: "simulate", ...spec }));
const answer = (spec, paths = PATHS) => answerOf(plan(spec), paths, inlineContext);
const failures = ({ checks }) => checks.filter(({ passed }) => !passed).map(({ name }) => name);
const BROWNIAN = { name: "bm", x0: 0, parameters: { mu: 0, sigma: 1 } };
const CALL = { model: gbm(0, 0.2), payoff: "max(x - 100, 0)" };
const [WORST, WORST_VALUE] = rarePayoffs["the worst of 3 assets"];

describe("a payoff with rare regions", () => {
  it.each(Object.keys(rarePayoffs))("is valued by auto with every check passed: %s", async (name) => {
    const [spec, value] = rarePayoffs[name];
    const found = await answer(spec);
    expectWithinErrors(found.estimates[0], value);
    expect(found.estimates[0].stdError).toBeLessThan(0.05 * value);
    expect(failures(found)).toEqual([]);
  });

  it.each([
    [["importance"]],
    [["importance-recursive"]],
    [["arouna", "antithetic"]],
    [["importance", "stratified-optimal"]],
    [["importance", "halton", "control"]],
  ])("gets a mixture under %j", async (varianceReduction) => {
    const found = await answer({ ...WORST, varianceReduction });
    expectWithinErrors(found.estimates[0], WORST_VALUE);
    expect(found.reductionPlan.layout.mixture.length).toBeGreaterThan(3);
    expect(failures(found)).toEqual([]);
  });

  it("is served at every point of a sweep", async () => {
    const sweep = { parameter: "K", from: 60, to: 300, points: 9 };
    const found = await answer({ ...CALL, payoff: "max(x - K, 0)", parameters: { K: 100 }, sweep });
    found.estimates.slice(1).forEach((point, i) => expectWithinErrors(point, callValue(60 + 30 * i)));
    expectRelative(found.estimates.at(-1).value, callValue(300), 0.1);
  });

  it("is shifted on a biased scheme, where an ordinary payoff is not", async () => {
    const spec = { model: BROWNIAN, scheme: "euler", substeps: 4, payoff: "abs(x) > 4.4" };
    const biased = (own) => ({ ...plan(own), unbiased: false });
    expect(decisionFor(biased(spec), PATHS).reductionPlan.layout.shift).toBeDefined();
    expect(decisionFor(biased({ ...spec, payoff: "abs(x) > 1" }), PATHS).reductionPlan.layout.shift).toBeUndefined();
    expectWithinErrors((await answerOf(biased(spec), PATHS, inlineContext)).estimates[0], 2 * normalCdf(-4.4));
  });

  it("has an unbiased weighted mean in each column of its mixture", async () => {
    const { layout } = (await answer({ ...WORST, varianceReduction: ["importance", "sobol"] })).reductionPlan;
    const estimator = new Estimator(plan(WORST), []);
    const means = Array.from({ length: 200 }, (_, seed) => {
      const { payoff, weights } = estimator.run({ ...layout, group: 1 }, seed, 0);
      return mean(payoff.map((value, lane) => value * weights[lane]));
    });
    expectWithinErrors({ value: mean(means), stdError: Math.sqrt(variance(means) / 200) }, WORST_VALUE);
  });
});

describe("a reduced error bar", () => {
  it.each(["sobol", "stratified"])("from %s holds a digital whose jump is at the edge of a cell", async (method) => {
    const spec = { model: BROWNIAN, payoff: "x > 0.00001", varianceReduction: [method] };
    expectWithinErrors(await reducedEstimate(spec, PATHS), normalCdf(-0.00001));
  });

  it("is not swamped by part of a last group", async () => {
    const [whole, more] = await Promise.all(
      [PATHS, PATHS + 100].map((paths) => reducedEstimate({ ...CALL, varianceReduction: ["stratified"] }, paths)),
    );
    expect(more).toEqual(whole);
  });

  it("holds a mean of zero that the controls give exactly", async () => {
    expectWithinErrors(await reducedEstimate({ ...CALL, payoff: "x - 100" }, PATHS), 0);
  });
});

describe("the checks", () => {
  const typed = (given) => ({
    ...CALL,
    varianceReduction: ["control-typed"],
    control: { formula: "max(x - 101, 0)", mean: given },
  });

  it.each([
    ["few-paths-pay", "few plain paths pay", { ...CALL, payoff: "x > 195", varianceReduction: "none" }],
    [
      "missed-region",
      "plain paths miss a large payment",
      { ...CALL, payoff: "x + 1e8 * (x < 35)", varianceReduction: "none" },
    ],
    [
      "missed-region",
      "a control fits all but a rare part",
      { ...CALL, payoff: "max(x - 38, 0)", varianceReduction: ["control-parity"] },
    ],
    [
      "missed-region",
      "a given shift serves one asset",
      { ...WORST, varianceReduction: ["shift"], shift: [-4.4, 0, 0] },
    ],
    ["uneven-weights", "a given shift is far too long", { ...CALL, varianceReduction: ["shift"], shift: 7 }],
    ["wrong-control-mean", "a control's mean is slightly wrong", typed(callValue(101) + 0.02)],
    ["disagrees-with-plain", "a control's mean is far out", typed(callValue(101) + 1)],
  ])("fail as %s when %s", async (code, _, spec) => {
    expect(failures(await answer(spec))).toContain(code);
  });

  it.each([
    ["plain paths", { ...CALL, varianceReduction: "none" }],
    ["a right control", typed(callValue(101))],
    ["a given shift", { ...CALL, varianceReduction: ["shift"], shift: 1 }],
    ["a payoff that no plain path sees", { ...CALL, payoff: "max(x - 300, 0)" }],
  ])("pass on %s, for each of several seeds", async (_, spec) => {
    for (let seed = 0; seed < 5; seed++) expect(failures(await answer({ ...spec, seed }))).toEqual([]);
  });

  it("notice weights whose mean is not 1, and an estimate that leaves out a tenth", async () => {
    const spec = { ...CALL, varianceReduction: ["importance"] };
    const run = await answer(spec);
    const sums = { ...run.sums, weights: 0.8 * run.sums.weights };
    expect(weightCheck(plan(spec), run.reductionPlan, { ...run, sums })[0].passed).toBe(false);
    const estimates = [{ ...run.estimates[0], value: 0.9 * run.estimates[0].value }];
    expect(agreementCheck(run.reductionPlan, { ...run, estimates }, run.tally).passed).toBe(false);
  });

  it("merge third moments as if the sample were whole", () => {
    const values = Float64Array.from({ length: 50 }, (_, i) => (i % 7) ** 3 + i);
    const merged = mergeThirdMoments(thirdMomentsOf(values.subarray(0, 11)), thirdMomentsOf(values.subarray(11)));
    expectRelative(merged.cubes, thirdMomentsOf(values).cubes, 1e-12);
  });
});
