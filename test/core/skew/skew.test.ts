import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/registry.ts";
import { mean } from "../../../core/math/statistics.ts";
import { RandomStream } from "../../../core/random/stream.ts";
import { simulateSkew } from "../../../core/skew/process.ts";
import {
  expectRelative,
  expectWithinErrors,
  marketFile,
  needsMarketFiles,
  readPath,
  refusal,
  seriesOf,
} from "../../support/data.ts";

const STANDARD = { lower: -1, upper: 1, alpha: 0.8, threshold: 0, sigma: 1 };
const pathOf = (process, horizon, seed) => simulateSkew(process, 0.01, 100 * horizon, new RandomStream(seed));
const fit = (path, spec = {}) => runAnalysis({ analysis: "skew", replicates: 19, ...spec }, seriesOf(path, 0.01));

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
    expect([statistics.pValue, verdict.tone]).toEqual([0.05, "good"]);
  });

  it("finds an off-centre threshold in other units", async () => {
    const { estimates } = await fit(
      pathOf({ lower: 600, upper: 1000, alpha: 0.2, threshold: 900, sigma: 100 }, 1000, 4),
    );
    expectWithinErrors(estimates.alpha, 0.2);
    expect(Math.abs(estimates.threshold.value - 900)).toBeLessThan(0.1);
  });

  it("finds no evidence in most series that have no skew", async () => {
    const results = await Promise.all(
      Array.from({ length: 60 }, (_, seed) => fit(pathOf({ ...STANDARD, alpha: 0.5 }, 20, seed))),
    );
    const alarms = results.filter(({ verdict }) => !verdict.text.startsWith("No evidence")).length;
    expectWithinErrors({ value: alarms / 60, stdError: Math.sqrt((0.05 * 0.95) / 60) }, 0.05, 3);
  });

  it("finds the krone's level near 7.436", async (context) => {
    needsMarketFiles(context);
    const { dataset } = await readPath(marketFile("series/ecb-eurofxref-hist.csv"));
    const { estimates, statistics } = await runAnalysis({ analysis: "skew", data: { column: "DKK" } }, dataset);
    expect(estimates.threshold.value).toBeCloseTo(7.436, 3);
    expect(statistics.pValue).toBe(0.005);
  });
});

describe("the thesis's estimators", () => {
  const path = pathOf(STANDARD, 1000, 5);

  it("give α from occupation times, with κ² near 0.213", async () => {
    const { alpha } = (await fit(path, { method: "occupation", threshold: 0, lower: -1, upper: 1, sigma: 1 }))
      .estimates;
    expectWithinErrors(alpha, 0.8);
    expectRelative(1000 * alpha.stdError ** 2, 0.213, 0.2);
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
  ])("refuse %j", async (spec, field) => {
    expect((await refusal(() => fit(path.subarray(0, 2000), spec))).field).toBe(field);
  });
});
