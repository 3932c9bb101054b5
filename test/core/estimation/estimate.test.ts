import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/registry.ts";
import { mean, variance } from "../../../core/math/statistics.ts";
import { catalogue } from "../../../core/models/catalogue.ts";
import { RandomStream } from "../../../core/random/stream.ts";
import {
  codesOf,
  expectRelative,
  expectWithinErrors,
  fixture,
  marketFile,
  needsMarketFiles,
  readPath,
  refusal,
  seriesOf,
} from "../../support/data.ts";

const estimate = (dataset, spec = {}) => runAnalysis({ analysis: "estimate", ...spec }, dataset);

async function pathOf(model, horizon, steps, seed = 1) {
  const { tables } = await runAnalysis({
    analysis: "simulate",
    model,
    horizon,
    steps,
    payoff: "x",
    paths: 2,
    keptPaths: 1,
    seed,
  });
  return tables.paths.map(({ x }) => x);
}

describe("the reference fits, from SciPy", () => {
  it.for([
    ["pymle-10y-treasury", "ou", [0.046006, 5.111571, 1.033351], [0.0455, 3.062, 0.00601], 19434.6085],
    ["pymle-10y-treasury", "cir", [0.040548, 4.991013, 0.433984], [0.0435, 2.99, 0.00252], 20047.0897],
    [
      "pymle-10y-treasury",
      "ckls",
      [0.050004, 5.261723, 0.558646, 0.337772],
      [0.0434, 2.466, 0.00787, 0.00776],
      20275.7128,
    ],
    ["cboe-vix-history", "ou", [5.458143, 19.60479, 26.489634], [0.587, 0.853, 0.2095], -15678.3262],
    ["cboe-vix-history", "cir", [5.67179, 19.603199, 5.091779], [0.599, 0.699, 0.0403], -14075.176],
    [
      "cboe-vix-history",
      "ckls",
      [3.979723, 19.921504, 0.504749, 1.269708],
      [0.67, 1.123, 0.03285, 0.0222],
      -13567.9939,
    ],
  ])("hold for %s under %s", async ([file, model, values, errors, logLikelihood], context) => {
    needsMarketFiles(context);
    const { estimates, statistics } = await estimate((await readPath(marketFile(`series/${file}.csv`))).dataset, {
      model,
      data: { dt: "1/252" },
    });
    expect(statistics.logLikelihood).toBeCloseTo(logLikelihood, 3);
    Object.values(estimates).forEach(({ value, stdError }, i) => {
      expectRelative(value, values[i], 1e-4);
      expectRelative(stdError, errors[i], 0.005);
    });
  });
});

describe("a fit", () => {
  it.each(catalogue)(
    "recovers $name from its own path within four standard errors",
    async ({ name, exampleStart, parameters }) => {
      const truth = Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter.example]));
      const result = await estimate(
        seriesOf(await pathOf({ name, x0: exampleStart, parameters: truth }, 40, 8000), 1 / 200),
        { model: name },
      );
      for (const [parameter, value] of Object.entries(truth)) expectWithinErrors(result.estimates[parameter], value);
      const residuals = result.tables.residuals.map(({ value }) => value);
      expectWithinErrors({ value: variance(residuals), stdError: Math.sqrt(2 / 8000) }, 1);
    },
  );

  it("of GBM equals the closed form", async () => {
    const path = await pathOf({ name: "gbm", x0: 50, parameters: { mu: 0.1, sigma: 0.3 } }, 4, 1000);
    const returns = path.slice(1).map((value, i) => Math.log(value / path[i]));
    const sigma = Math.sqrt((variance(returns) * 0.999) / 0.004);
    const { estimates } = await estimate(seriesOf(path, 0.004), { model: "gbm" });
    expectRelative(estimates.sigma.value, sigma, 1e-6);
    expectRelative(estimates.sigma.stdError, sigma / Math.sqrt(2000), 1e-3);
    expectRelative(estimates.mu.value, mean(returns) / 0.004 + sigma ** 2 / 2, 1e-5);
  });

  it("does not depend on the series' units", async () => {
    const path = await pathOf({ name: "cir", x0: 0.04, parameters: { kappa: 2, theta: 0.04, sigma: 0.1 } }, 10, 2000);
    const [small, large] = await Promise.all(
      [1, 1e6].map((scale) => estimate(seriesOf(path, 0.005), { model: "ckls", data: { scale } })),
    );
    for (const name of ["kappa", "gamma"])
      expectRelative(large.estimates[name].value, small.estimates[name].value, 1e-4);
    expectRelative(large.estimates.theta.stdError, 1e6 * small.estimates.theta.stdError, 1e-3);
  });

  it("covers σ 95% of the time on uneven steps, within three binomial errors", async () => {
    let covered = 0;
    for (let seed = 0; seed < 200; seed++) {
      const random = new RandomStream(seed);
      const [time, values] = [[0], [1]];
      for (let i = 0; i < 200; i++) {
        const dt = 0.2 * random.uniform();
        time.push(time[i] + dt);
        values.push(
          1 + (values[i] - 1) * Math.exp(-3 * dt) + 0.5 * Math.sqrt((1 - Math.exp(-6 * dt)) / 6) * random.normal(),
        );
      }
      const { low, high } = (await estimate({ ...seriesOf(values, 1), time: Float64Array.from(time) })).estimates.sigma;
      covered += Number(low < 0.5 && 0.5 < high);
    }
    expectWithinErrors({ value: covered / 200, stdError: Math.sqrt((0.95 * 0.05) / 200) }, 0.95, 3);
  });

  it("says when mean reversion cannot be told from a random walk, and when tails are fat", async () => {
    const random = new RandomStream(4);
    let level = 0;
    const walk = Array.from({ length: 2000 }, () => (level += random.normal() ** 3));
    expect(codesOf(await estimate(seriesOf(walk, 0.004)))).toEqual(
      expect.arrayContaining(["weak-mean-reversion", "fat-tailed-residuals"]),
    );
  });

  it("is refused where the likelihood has no maximum", async () => {
    const zigzag = Array.from({ length: 200 }, (_, i) => 5 + (-1) ** i + Math.sin(i) / 10);
    expect((await refusal(() => estimate(seriesOf(zigzag, 0.01)))).code).toBe("not-converged");
  });

  it("takes rates that touch zero under OU, and refuses them under CIR", async () => {
    const { dataset } = await readPath(fixture("rates-touching-zero.csv"));
    expect((await estimate(dataset)).statistics.observations).toBe(60);
    const { message, field } = await refusal(() => estimate(dataset, { model: "cir" }));
    expect(message).toMatch(/34 values are zero or below, the first on 2021-03-25\. Fit OU.*shift.*date range/);
    expect(field).toBe("model");
  });

  it.each([
    [{ modle: "ou" }, /no option "modle"\. Did you mean "model"/],
    [{ data: { colum: "x" } }, /Did you mean "column"/],
    [{ level: 95 }, /"level" is 95, but it must be at most 0.9999/],
    [{ data: { dt: "daily" } }, /"data.dt" is "daily", but it must be a number/],
    [{ model: "cri" }, /Did you mean "cir"/],
    [{ model: "ckls", method: "exact", data: { shift: 5 } }, /no exact likelihood/],
  ])("refuses the spec %j", async (spec, message) => {
    const series = seriesOf(
      Array.from({ length: 50 }, (_, i) => Math.sin(i * i)),
      0.01,
    );
    expect((await refusal(() => estimate(series, spec))).message).toMatch(message);
  });
});
