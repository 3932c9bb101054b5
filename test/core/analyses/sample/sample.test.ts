import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { normalCdf } from "../../../../core/numerics/math/normal.ts";
import { starDiscrepancy } from "../../../../core/analyses/sample/discrepancy.ts";
import { lawOf } from "../../../../core/analyses/sample/read-law.ts";
import { codesOf, expectRelative, expectWithinErrors, refusal, seriesOf } from "../../../support/data.ts";

const sample = (law, spec = {}, data?) => runAnalysis({ analysis: "sample", law, draws: 20_000, ...spec }, data);
const named = (name, parameters = {}) => ({ name, parameters });
const gamma = named("gamma", { shape: 5, scale: 2 });
const column = (rows, name) => rows.map((row) => Number(row[name].toFixed(6)));

/** Each with its second moment. */
const CONTINUOUS = [
  [named("normal", { mean: 1, sd: 2 }), 5],
  [named("lognormal", { sigma: 0.5 }), Math.exp(0.5)],
  [gamma, 120],
  [named("noncentral-chi-squared", { degrees: 3, noncentrality: 2 }), 39],
  [named("student", { degrees: 10 }), 1.25],
  [{ name: "cauchy", lower: -1, upper: 1 }, 4 / Math.PI - 1],
  [named("beta", { alpha: 2, beta: 3 }), 0.2],
  [named("exponential", { rate: 2 }), 0.5],
  [{ density: "x^2", lower: 0, upper: 1 }, 0.6],
  [{ cdf: "1 / (1 + exp(-x))" }, Math.PI ** 2 / 3],
  [
    {
      mixture: [
        { ...named("normal"), weight: 1 },
        { ...named("normal", { mean: 4 }), weight: 3 },
      ],
    },
    13,
  ],
];
const DISCRETE = [
  [named("poisson", { mean: 3 }), 12],
  [named("binomial", { trials: 10, probability: 0.3 }), 11.1],
  [{ name: "table", values: [1, 2, 5], weights: [2, 1, 1] }, 7.75],
];

describe("laws", () => {
  it.each([...CONTINUOUS, ...DISCRETE])("draws %j with its second moment", async (law, moment) => {
    const { estimates, statistics } = await sample(law, { function: "x^2" });
    expectWithinErrors(estimates.mean, moment);
    expectRelative(statistics.exactMean, moment, 1e-4);
  });

  it.each(CONTINUOUS)("inverts the distribution function of %j", async (spec) => {
    const { cdf, quantile } = lawOf(spec, "law");
    const inverts = (p) => Math.abs(cdf(quantile(p)) - p) < 1e-7;
    await fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 999_999 }).map((n) => n / 1e6),
        inverts,
      ),
      { seed: 1 },
    );
  });

  it("draws from a column", async () => {
    const { estimates, tables } = await sample({ name: "data" }, {}, seriesOf([1, 2, 2, 7], 1));
    expectWithinErrors(estimates.mean, 3);
    expect(new Set(tables.draws.map(({ value }) => value))).toEqual(new Set([1, 2, 7]));
  });

  it("gives no error bar to a mean that does not exist", async () => {
    const result = await sample(named("cauchy"));
    expect([codesOf(result), result.estimates.mean.stdError]).toEqual([["no-mean"], null]);
  });

  it.each([
    [named("gamma", { shap: 2 }), {}, /Did you mean "shape"/],
    [named("beta", { alpha: -1 }), {}, /must be above 0/],
    [named("poisson"), { method: "collocation" }, /large atoms/],
    [gamma, { method: "polar" }, /only whole normal/],
    [gamma, { function: "log(x - 5)" }, /no finite value/],
  ])("refuses %j with %j", async (law, spec, message) => {
    expect((await refusal(() => sample(law, spec))).message).toMatch(message);
  });
});

describe("methods", () => {
  it("all agree on a normal law", async () => {
    const proposal = named("student", { degrees: 4 });
    const { tables } = await sample(named("normal"), { function: "x^4", compare: true, proposal });
    expect(tables.samplers).toHaveLength(8);
    for (const row of tables.samplers) expectWithinErrors(row, 3);
    const of = (method) => tables.samplers.find((row) => row.method === method);
    expectRelative(of("polar").acceptance, Math.PI / 4, 0.02);
    expect(of("recycled").stdError).toBeLessThan(of("rejection").stdError);
  });

  it("finds a rare event by importance sampling, and warns where plain draws miss it", async () => {
    const rare = { function: "x > 5" };
    expect(codesOf(await sample(named("normal"), rare))).toEqual(["rare-event"]);
    const { mean } = (
      await sample(named("normal"), { ...rare, method: "importance", proposal: named("normal", { mean: 5 }) })
    ).estimates;
    expectWithinErrors(mean, normalCdf(-5));
    expect(mean.stdError / mean.value).toBeLessThan(0.02);
  });

  it("has the reference nodes, values and errors of collocation", async () => {
    const { tables } = await sample(gamma, { method: "collocation" });
    expect(column(tables.collocationNodes, "node")).toEqual([-2.85697, -1.355626, 0, 1.355626, 2.85697]);
    expect(column(tables.collocationNodes, "value")).toEqual([1.761762, 4.665226, 9.341818, 16.443971, 27.539192]);
    for (const [nodes, error] of [
      [3, 0.0653],
      [5, 0.000353],
      [7, 0.000072],
    ])
      expectRelative(tables.collocationErrors.find((row) => row.nodes === nodes).rmse, error, 0.01);
    const exponential = await sample(gamma, { method: "collocation", nodes: 4, basis: "exponential" });
    expect(column(exponential.tables.collocationNodes, "node")).toEqual([0.322548, 1.745761, 4.53662, 9.395071]);
  });

  it("stretches the grid to a tail probability", async () => {
    const { tables } = await sample(gamma, { method: "collocation", nodes: 9, tailProbability: 0.001 });
    expect(tables.collocationNodes[0].probability).toBeCloseTo(0.001, 9);
  });

  it("finds a quantile by the recursion", async () => {
    const { estimates } = await sample(named("exponential"), { quantile: 0.95 });
    expectWithinErrors(estimates.quantile, Math.log(20));
  });

  it("measures discrepancy exactly, and finds every sequence more even than random points", async () => {
    expect(starDiscrepancy([Float64Array.of(0.5), Float64Array.of(0.5)])).toBe(0.75);
    const rows = (await sample(gamma, { sequences: true })).tables.discrepancy.filter(({ points }) => points === 1024);
    const ranked = rows.sort((a, b) => b.discrepancy - a.discrepancy).map(({ sequence }) => sequence);
    expect([ranked.length, ranked.slice(0, 2).sort()]).toEqual([7, ["congruential", "random"]]);
  });
});
