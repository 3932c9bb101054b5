import { describe, expect, it } from "vitest";
import { covers } from "../../../../bench/studies.ts";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { eigenvalueTask } from "../../../../core/analyses/joint/covariation.ts";
import { kernelMatrix } from "../../../../core/analyses/joint/kernel-matrix.ts";
import { mean } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { samples } from "../../../../data/samples/samples.ts";
import {
  codesOf,
  expectWithinErrors,
  marketFile,
  needsMarketFiles,
  readPath,
  readText,
  refusal,
} from "../../../support/data.ts";

const text = samples.find(({ name }) => name === "joint").file.text();
const { dataset: six } = await readText(text);
const joint = (spec, data = six) => runAnalysis({ analysis: "joint", model: "ou", replicates: 39, ...spec }, data);
const ANGLES = { A: 0, B: 0.25, C: 0.5, D: 0.9, E: 1.2, F: 1.5 };

describe("several series", () => {
  it("finds two Brownian motions behind six series, and recovers their parameters", async () => {
    const { statistics, estimates, tables, covariance } = await joint({ rank: 2 });
    expect([Math.sqrt(covariance.matrix[4][4]), covariance.matrix[4][0]]).toEqual([
      estimates["B.theta"].stdError,
      null,
    ]);
    expect(statistics.brownianDimension).toBe(2);
    Object.keys(ANGLES).forEach((name, i) => {
      for (const [parameter, truth] of Object.entries({ kappa: 2, theta: 50 + 10 * i, sigma: 10 + 2 * i }))
        expectWithinErrors(estimates[`${name}.${parameter}`], truth);
    });
    for (const { first, second, model } of tables.correlations) {
      const truth = Math.cos(ANGLES[first] - ANGLES[second]);
      expectWithinErrors({ value: model, stdError: 1e-3 + (1 - truth ** 2) / Math.sqrt(2520) }, truth);
    }
  });

  it("aligns files by date and counts what is lost", async () => {
    const { dataset: gappy } = await readText(
      text
        .split("\n")
        .filter((_, i) => i === 0 || i % 10 !== 0)
        .join("\n")
        .replace("F", "G"),
    );
    const result = await joint({ data: { columns: ["A"] }, others: [{ columns: ["G"] }] }, [six, gappy]);
    expect(result.tables.alignment.map(({ series, available, lost }) => [series, available, lost])).toEqual([
      ["A", 2520, 252],
      ["G", 2268, 0],
    ]);
    expect(codesOf(result)).toContain("rows-lost");
  });

  it("gives bootstrap intervals that cover an eigenvalue's share", () => {
    const random = new RandomStream(1);
    const first = Float64Array.from({ length: 60 * 400 }, () => random.normal());
    const moves = [first, first.map((move) => 0.8 * move + 0.6 * random.normal())];
    const ends = Array.from({ length: 400 }, (_, i) => 60 * (i + 1));
    const windowAt = eigenvalueTask.prepare({ moves, ends, window: 60, replicates: 199, level: 0.95, seed: 1 });
    // The lesser eigenvalue is 1 − ρ, of a sum of 2. The tolerance is four standard errors.
    expect(Math.abs(mean(ends.map((_, i) => Number(covers(windowAt(i)[1], 0.1)))) - 0.95)).toBeLessThan(0.044);
  });

  it("sees by the kernel a volatility and a correlation that change with the level", () => {
    const random = new RandomStream(2);
    const levels = [0, 1].map(() => Float64Array.from({ length: 40_000 }, () => random.uniform()));
    const shocks = levels[0].map(() => random.normal());
    const moves = [
      shocks.map((shock, n) => (1 + levels[0][n]) * shock),
      shocks.map((shock, n) => 0.8 * levels[1][n] * shock + Math.sqrt(1 - (0.8 * levels[1][n]) ** 2) * random.normal()),
    ];
    const inner = kernelMatrix(levels, moves).rows.filter(
      ({ first, second }) => Math.max(Math.abs(first - 0.5), Math.abs(second - 0.5)) < 0.3,
    );
    expect(mean(inner.map(({ first, firstVolatility }) => Math.abs(firstVolatility - 1 - first)))).toBeLessThan(0.03);
    expect(mean(inner.map(({ second, correlation }) => Math.abs(correlation - 0.8 * second)))).toBeLessThan(0.03);
  });

  it.each([
    [{ data: { columns: ["A"] } }, "data.columns", /2 to 20 series/],
    [{ data: { columns: ["A", "A"] } }, "data.columns", /chosen twice/],
    [{ rank: 7 }, "rank", /only 6 series/],
    [{ window: 9000 }, "window", /between 6/],
    [{ pair: ["Z"] }, "pair", /not among the series/],
  ])("refuses %j", async (spec, field, message) => {
    expect(await refusal(() => joint(spec))).toMatchObject({ field, message: expect.stringMatching(message) });
  });

  it("takes the oil products and the dollar, with April 2020, through to a call", async (context) => {
    needsMarketFiles(context);
    const files = await Promise.all(
      ["eia-oil-products-daily", "ecb-eurofxref-hist"].map((name) => readPath(marketFile(`series/${name}.csv`))),
    );
    const { model, statistics, warnings } = await runAnalysis(
      {
        analysis: "joint",
        data: { columns: ["WTI", "Brent", "Harbor Conventional Gasoline", "Heating"] },
        others: [{ columns: ["USD"] }],
        series: [{ column: "USD", model: "cir", independent: true }],
      },
      files.map(({ dataset }) => dataset),
    );
    expect(statistics.observations).toBe(5746);
    expect(warnings.find(({ code }) => code === "outliers").message).toMatch(/WTI .*2020-04-20/);
    const index = "(windowAverage(WTI, 0.75, 1) + windowAverage(Brent, 0.75, 1)) / (2 * USD)";
    const call = { analysis: "simulate", model, steps: 12, payoff: `max(${index} - 150, 0)`, paths: 40_000 };
    const [plain, adaptive] = await Promise.all(
      ["none", ["importance"]].map(
        async (varianceReduction) => (await runAnalysis({ ...call, varianceReduction })).estimates.price,
      ),
    );
    expect(adaptive.stdError).toBeLessThan(plain.stdError / 2);
    expectWithinErrors(plain, adaptive.value);
  });
});
