import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { covers, ouValues, realisticValues } from "../../../../bench/studies.ts";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { extent, mean, sum } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { simulateSkew } from "../../../../core/models/skew/process.ts";
import {
  codesOf,
  expectRelative,
  expectWithinErrors,
  marketFile,
  needsMarketFiles,
  readPath,
  refusal,
  seriesOf,
} from "../../../support/data.ts";
import { pathOf as simulated } from "../../../support/estimation.ts";

const STANDARD = { lower: -1, upper: 1, alpha: 0.8, threshold: 0, sigma: 1 };
const pathOf = (process, horizon, seed) => simulateSkew(process, 0.01, 100 * horizon, new RandomStream(seed, 99));
const fit = (path, spec = {}) =>
  runAnalysis({ analysis: "skew", replicates: 19, explore: false, ...spec }, seriesOf(path, 0.01));

async function repeated(count, pathFor, spec = {}) {
  const results = [];
  for (let seed = 0; seed < count; seed++) results.push(await fit(pathFor(seed), { seed, ...spec }));
  return results;
}

function expectShare(flags, share, errors = 3) {
  expectWithinErrors(
    { value: mean(flags.map(Number)), stdError: Math.sqrt((share * (1 - share)) / flags.length) },
    share,
    errors,
  );
}

describe("the exact step", () => {
  it("ends above the threshold with chance α when it starts there", () => {
    const random = new RandomStream(1);
    const above = Array.from({ length: 20_000 }, () => Number(simulateSkew(STANDARD, 0.01, 1, random)[1] > 0));
    expectWithinErrors({ value: mean(above), stdError: Math.sqrt(0.16 / 20_000) }, 0.8);
  });
});

describe("the likelihood", () => {
  it.each([1, 2, 3])("finds α within 0.02 and the threshold within 0.001 at T = 1000 (seed %d)", async (seed) => {
    const { estimates, statistics, verdict } = await fit(pathOf(STANDARD, 1000, seed));
    expect(Math.abs(estimates.alpha.value - 0.8)).toBeLessThan(0.02);
    expect(Math.abs(estimates.threshold.value)).toBeLessThan(0.001);
    expect([statistics.pValue, verdict.text]).toEqual([0.05, expect.stringContaining("acts as a partial barrier")]);
  });

  it("finds an off-centre threshold in other units", async () => {
    const { estimates } = await fit(
      pathOf({ lower: 600, upper: 1000, alpha: 0.2, threshold: 900, sigma: 100 }, 1000, 4),
    );
    expectWithinErrors(estimates.alpha, 0.2);
    expect(Math.abs(estimates.threshold.value - 900)).toBeLessThan(0.1);
  });

  it("finds the best gap between data values, as trying every one does", async () => {
    const bruteGain = (path, threshold) => {
      const touches = path
        .slice(1)
        .map(
          (to, i) => Math.sign(to - threshold) * Math.exp(-200 * Math.max(0, (path[i] - threshold) * (to - threshold))),
        );
      return extent(
        Array.from({ length: 40 }, (_, k) => sum(touches.map((touch) => Math.log(1 + (k / 20 - 0.975) * touch)))),
      )[1];
    };
    await fc.assert(
      fc.property(fc.nat(1000), fc.constantFrom(0.1, 0.85), fc.constantFrom(0, 0.01), async (seed, alpha, tick) => {
        const exact = pathOf({ ...STANDARD, alpha, threshold: 0.123 }, 15, seed);
        const path = tick ? exact.map((x) => tick * Math.round(x / tick)) : exact;
        const { estimates } = await fit(path, { lower: -1, upper: 1, sigma: 1 });
        const near = [...new Set(path.slice(1).filter((x) => Math.abs(x - 0.123) < 0.03))].sort((a, b) => a - b);
        const best = extent(near.slice(1).map((x, i) => bruteGain(path, (x + near[i]) / 2)))[1];
        expect(bruteGain(path, estimates.threshold.value)).toBeGreaterThan(best - 0.15);
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  it("covers α, σ and the threshold 95% of the time", async () => {
    const results = await repeated(120, (seed) => pathOf(STANDARD, 30, seed));
    for (const [name, truth] of Object.entries({ alpha: 0.8, sigma: 1 }))
      expectShare(
        results.map(({ estimates }) => covers(estimates[name], truth)),
        0.95,
      );
    expectShare(
      results.map(({ tables }) => tables.thresholdSet?.some(({ from, to }) => from <= 0 && to >= 0) ?? true),
      0.95,
    );
  });

  it("recovers both volatilities and α together, and tells the two conventions apart", async () => {
    const { estimates, statistics, conventions } = await fit(
      pathOf({ ...STANDARD, alpha: 0.7, threshold: 0.2, sigma: [1.2, 0.6] }, 500, 1),
      { volatility: "two-sided" },
    );
    for (const [name, truth] of Object.entries({ alpha: 0.7, sigmaBelow: 1.2, sigmaAbove: 0.6 }))
      expectWithinErrors(estimates[name], truth);
    expect(Math.abs(estimates.threshold.value - 0.2)).toBeLessThan(0.002);
    expectWithinErrors({ value: statistics.sideChance, stdError: estimates.alpha.stdError }, 0.84 / 1.02);
    expect([statistics.pValue, statistics.volatilityPValue]).toEqual([0.05, 0.05]);
    expect(conventions.alpha).toMatch(/a change of volatility alone leaves α at 0.5/);
  });

  it.each([
    ["a drift on each side", { sigma: 1, muBelow: 1, muAbove: -1.5 }, { drift: "two-sided", walls: false }],
    ["a drift between walls", { sigma: 1, muBelow: -0.5, muAbove: 0.5, lower: 2, upper: 4.5 }, { drift: "two-sided" }],
    [
      "mean reversion and two volatilities",
      { sigmaBelow: 0.8, sigmaAbove: 1.3, kappa: 1, theta: 2.5 },
      { drift: "reverting", volatility: "two-sided", walls: false },
    ],
  ])("recovers %s from the simulation engine's path", async (_, own, spec) => {
    const { lower, upper, ...truth } = { alpha: 0.75, ...own };
    const path = await simulated(
      { name: "skew", x0: 3, parameters: { ...truth, threshold: 3, ...(lower && { lower, upper }) } },
      400,
      40_000,
    );
    const { estimates, tables } = await fit(path, spec);
    for (const [name, value] of Object.entries(truth)) expectWithinErrors(estimates[name], value);
    expect(Math.abs(estimates.threshold.value - 3)).toBeLessThan(0.003);
    expect(
      sum(tables.histogram.map(({ from, to, observed, fitted }) => (to - from) * Math.abs(observed - fitted))),
    ).toBeLessThan(0.15);
  });

  it("recovers a typed volatility, and hands it to Simulate", async () => {
    const parameters = { alpha: 0.25, threshold: 3, lower: 1, upper: 5 };
    const path = await simulated({ name: "skew", x0: 3, diffusion: "0.6 * sqrt(x)", parameters }, 400, 40_000);
    const { estimates, model, statistics } = await fit(path, { diffusion: "s * sqrt(x)" });
    for (const [name, value] of Object.entries({ alpha: 0.25, s: 0.6 })) expectWithinErrors(estimates[name], value);
    expect(Math.abs(estimates.threshold.value - 3)).toBeLessThan(0.003);
    expect(statistics.volatilityPValue).toBeGreaterThan(0.05);
    expect(extent(await simulated(model, 50, 100))[0]).toBeGreaterThanOrEqual(statistics.lower);
  });

  it("on logarithms gives Simulate the process of the prices", async () => {
    const prices = pathOf(STANDARD, 50, 1).map((x) => 100 * Math.exp(x));
    const { model, verdict } = await fit(prices, { data: { log: true } });
    expect(model).toMatchObject({
      name: "exp-skew",
      x0: expect.closeTo(prices.at(-1)),
      parameters: { threshold: expect.closeTo(100, 0) },
    });
    expect(verdict.text).toMatch(/or (99|100)\.\d+ before logarithms/);
  });

  it("against time narrows to the estimate of the whole series", async () => {
    const { tables, estimates } = await fit(pathOf(STANDARD, 100, 1), { explore: true });
    const alphas = tables.running.filter(({ parameter }) => parameter === "alpha");
    expect(alphas.at(-1)).toMatchObject({ time: 100, value: estimates.alpha.value });
    expect((alphas[5].high - alphas[5].low) / (estimates.alpha.high - estimates.alpha.low)).toBeGreaterThan(1.4);
    expectShare(
      tables.upwardMoves.map((row) => covers(row, row.fitted)),
      0.95,
    );
  });
});

describe("the tests", () => {
  it.each([
    ["between walls", (seed) => pathOf({ ...STANDARD, alpha: 0.5 }, 15, seed), {}],
    ["with fat tails, clusters and ticks", (seed) => realisticValues(1500, new RandomStream(seed, 99)), {}],
    ["that revert to a mean", (seed) => ouValues(2, 0.01, 2000, new RandomStream(seed, 99)), {}],
    [
      "at a given threshold",
      (seed) => realisticValues(1000, new RandomStream(seed, 99)).map((x, _, all) => x - all[500] + 0.05),
      { threshold: 0 },
    ],
  ])("give 5%% false alarms on series %s", async (_, pathFor, spec) => {
    const results = await repeated(80, (seed) => pathFor(seed + 1), spec);
    for (const test of ["pValue", "volatilityPValue"])
      expectShare(
        results.map(({ statistics }) => statistics[test] <= 0.05),
        0.05,
      );
    const { estimates } = results.find(({ verdict }) => verdict.text.startsWith("No evidence of a threshold"));
    expect([covers(estimates.alpha, 0.5), estimates.threshold.low]).toEqual([true, null]);
  });

  it("take a change of volatility for no skew, once each side has its own", async () => {
    const results = await repeated(40, (seed) => pathOf({ ...STANDARD, alpha: 0.5, sigma: [0.6, 1.2] }, 30, seed), {
      volatility: "two-sided",
    });
    expectShare(
      results.map(({ statistics }) => statistics.pValue <= 0.05),
      0.05,
    );
    expect(results.every(({ statistics }) => statistics.volatilityPValue === 0.05)).toBe(true);
    expect((await fit(pathOf({ ...STANDARD, alpha: 0.5, sigma: [0.6, 1.2] }, 300, 1))).verdict.text).toMatch(
      /volatility changes with the level/,
    );
  });

  it("warn of few crossings and of coarse ticks", async () => {
    const path = pathOf({ ...STANDARD, lower: -Infinity, upper: Infinity }, 3, 2).map((x) => Math.round(20 * x) / 20);
    expect(codesOf(await fit(path))).toEqual(expect.arrayContaining(["few-crossings", "coarse-ticks"]));
  });

  it.for([
    ["ecb-eurofxref-hist", { data: { column: "CHF", from: "2011-09-07", to: "2015-01-14" }, lower: 1.2, walls: false }],
    ["fred-hkd-usd-2015", { data: { from: "2005-05-18" } }],
    ["stooq-wig20", { data: { log: true }, walls: false }],
  ])("find no threshold in %s", async ([file, spec], context) => {
    needsMarketFiles(context);
    const { verdict } = await runAnalysis(
      { analysis: "skew", explore: false, ...spec },
      (await readPath(marketFile(`series/${file}.csv`))).dataset,
    );
    expect(verdict.text).toMatch(/^No evidence of a threshold/);
  });

  it("find the krone's level near 7.436", async (context) => {
    needsMarketFiles(context);
    const { dataset } = await readPath(marketFile("series/ecb-eurofxref-hist.csv"));
    const { estimates, statistics } = await runAnalysis({ analysis: "skew", data: { column: "DKK" } }, dataset);
    expect(estimates.threshold.value).toBeCloseTo(7.43595, 5);
    expect(statistics.pValue).toBe(0.005);
  });
});

describe("the thesis's estimators", () => {
  const path = pathOf(STANDARD, 1000, 5);

  it("give α from occupation times, with the corrected κ²", async () => {
    const { alpha } = (await fit(path, { method: "occupation", threshold: 0, lower: -1, upper: 1, sigma: 1 }))
      .estimates;
    expectWithinErrors(alpha, 0.8);
    expectRelative(1000 * alpha.stdError ** 2, (4 / 3) * alpha.value * (1 - alpha.value), 1e-3);
  });

  it("allow for two volatilities, and stand beside the likelihood", async () => {
    const { estimates, tables } = await fit(pathOf({ ...STANDARD, sigma: [0.7, 1.3] }, 1000, 1), {
      method: "contrast",
      volatility: "two-sided",
    });
    expect(tables.estimators.map(({ method }) => method)).toEqual(["likelihood", "occupation", "contrast"]);
    for (const { alpha, stdError } of tables.estimators) expectWithinErrors({ value: alpha, stdError }, 0.8);
    expect(estimates.alpha.value).toBe(tables.estimators[2].alpha);
  });

  it("give the threshold by contrast, within four times its RMSE of 0.048", async () => {
    expectWithinErrors(
      { value: (await fit(path, { method: "contrast" })).estimates.threshold.value, stdError: 0.048 },
      0,
    );
  });

  it.each([
    [{ method: "occupation" }, "threshold"],
    [{ threshold: 5 }, "threshold"],
    [{ upper: 0.5 }, "upper"],
    [{ sigma: 100 }, "sigma"],
    [{ method: "contrast", walls: false }, "method"],
    [{ method: "contrast", drift: "reverting" }, "method"],
    [{ volatility: "two-sided", sigma: 1 }, "volatility"],
    [{ diffusion: "sigma * sqrt(x)" }, "diffusion"],
    [{ diffusion: "alpha + t" }, "diffusion"],
  ])("refuse %j", async (spec, field) => {
    expect((await refusal(() => fit(path.subarray(0, 2000), spec))).field).toBe(field);
  });
});

it("gives a covariance whose diagonal is the standard errors, with the two volatilities pulling α opposite ways", async () => {
  const values = simulateSkew(
    { lower: -1, upper: 1, alpha: 0.8, threshold: 0, sigma: 1 },
    0.01,
    10_000,
    new RandomStream(1),
  );
  const spec = { analysis: "skew", volatility: "two-sided", replicates: 19, explore: false };
  const { covariance, estimates } = await runAnalysis(spec, seriesOf(values, 0.01));
  expect(covariance.names).toEqual(["alpha", "sigmaBelow", "sigmaAbove"]);
  covariance.names.forEach((name, i) =>
    expect(Math.sqrt(covariance.matrix[i][i])).toBeCloseTo(estimates[name].stdError, 12),
  );
  expect(covariance.matrix[0][1] * covariance.matrix[0][2]).toBeLessThan(0);
});
