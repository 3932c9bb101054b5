import { describe, expect, it } from "vitest";
import { readdirSync } from "node:fs";
import { mean, variance } from "../../../../core/numerics/math/statistics.ts";
import { estimableModels } from "../../../../core/engines/inference/fit/problem.ts";
import { diffusions } from "../../../../core/models/catalogue.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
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
} from "../../../support/data.ts";
import { estimate, examplePath, exampleStep, pathOf } from "../../../support/estimation.ts";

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
      method: model === "ckls" ? "euler" : undefined,
      errors: "hessian",
      explore: false,
      data: { dt: "1/252" },
    });
    expect(statistics.logLikelihood).toBeCloseTo(logLikelihood, 3);
    values.forEach((expected, i) => {
      const { value, stdError } = Object.values(estimates)[i];
      expectRelative(value, expected, 1e-4);
      expectRelative(stdError, errors[i], 0.005);
    });
  });
});

describe("a fit", () => {
  const models = estimableModels().filter(({ dynamics }) => dynamics);

  it.each(models)("recovers $name from its own path within four standard errors, in any units", async (model) => {
    const series = seriesOf(await examplePath(model), exampleStep(model.name));
    const result = await estimate(series, { model: model.name, explore: false });
    for (const { name, example } of model.parameters) expectWithinErrors(result.estimates[name], example);
    const residuals = result.tables.residuals.map(({ value }) => value);
    expectWithinErrors({ value: variance(residuals), stdError: Math.sqrt(2 / 8000) }, 1);
    expect(codesOf(result)).not.toContain("rougher-likelihood");
    if (model.domain === "unit") return;
    const scaled = await estimate(series, { model: model.name, explore: false, data: { scale: 1000 } });
    const gap = scaled.statistics.logLikelihood + 8000 * Math.log(1000) - result.statistics.logLikelihood;
    expect(Math.abs(gap)).toBeLessThan(model.name === "kinked" ? 0.05 : 1e-4);
  });

  it("of GBM equals the closed form", async () => {
    const path = await pathOf({ name: "gbm", x0: 50, parameters: { mu: 0.1, sigma: 0.3 } }, 4, 1000);
    const returns = path.slice(1).map((value, i) => Math.log(value / path[i]));
    const sigma = Math.sqrt((variance(returns) * 0.999) / 0.004);
    const { estimates } = await estimate(seriesOf(path, 0.004), { model: "gbm", errors: "hessian" });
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
      const { low, high } = (
        await estimate(
          { ...seriesOf(values, 1), time: Float64Array.from(time) },
          { explore: false, interval: "wald", correction: "none" },
        )
      ).estimates.sigma;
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
    [{ model: "ckls", method: "exact", data: { shift: 5 } }, /no exact likelihood. Use "hermite"/],
    [{ model: "jacobi", data: { shift: 5 } }, /between 0 and 1, but the series is 5 at time 0.*Scale it/],
    [{ model: "seasonal-ou", method: "hermite" }, /depends on time/],
    [{ fixed: { kapa: 1 } }, /no parameter "kapa". Did you mean "kappa"/],
    [{ fixed: { sigma: -1 } }, /cannot be negative/],
    [{ bounds: { kappa: { lower: 2, upper: 1 } } }, /must be under the upper bound/],
    [{ model: { drift: "mu" } }, /type both its drift and its diffusion/],
    [{ model: { drift: "mu * X", diffusion: "s" } }, /Column 6: "X" is not defined. Did you mean "x"/],
    [{ model: { drift: "mu", diffusion: "s * sqrt(x)" } }, /typed model needs positive values/],
    [{ model: { drift: "mu", diffusion: "-s^2" } }, /undefined at the move from 0 to.*must be positive/],
    [{ model: { drift: "mu", diffusion: "a * b" } }, /may not tell mu, a and b apart/],
    [{ model: "bm", interval: "inversion" }, /needs a speed of mean reversion/],
    [{ model: "bm", window: 50 }, /the series has only 50/],
    [{ data: { scale: 1e-300, shift: 1 } }, /is constant at 1/],
    [{ data: { to: 0.05 } }, /6 usable observations, and at least 10/],
  ])("refuses the spec %j", async (spec, message) => {
    const series = seriesOf(
      Array.from({ length: 50 }, (_, i) => Math.sin(i * i)),
      0.01,
    );
    expect((await refusal(() => estimate(series, spec))).message).toMatch(message);
  });
});

describe("constraints", () => {
  const series = async () => seriesOf(await examplePath("ckls"), 1 / 200);
  const fit = async (spec) => estimate(await series(), { model: "ckls", method: "euler", explore: false, ...spec });

  it("make CKLS with γ fixed at ½ the same as CIR", async () => {
    const [held, cir] = [await fit({ fixed: { gamma: 0.5 } }), await fit({ model: "cir" })];
    expect(held.estimates.gamma).toMatchObject({ value: 0.5, stdError: null, method: "given" });
    expect(held.statistics.aic).toBeCloseTo(cir.statistics.aic, 5);
    expectRelative(held.estimates.kappa.stdError, cir.estimates.kappa.stdError, 1e-3);
  });

  it.each([
    ["gamma", { upper: 0.6 }, 0.6],
    ["sigma", { lower: 0.4 }, 0.4],
    ["theta", { lower: 0.1, upper: 0.2 }, 0.1],
  ])("stop %s on its bound, say so, and agree with fixing it there", async (name, bounds, edge) => {
    const [bounded, held] = [await fit({ bounds: { [name]: bounds } }), await fit({ fixed: { [name]: edge } })];
    expect(bounded.estimates[name]).toMatchObject({ value: edge, stdError: null, method: "on a bound" });
    expect(codesOf(bounded)).toContain("on-bound");
    expect(bounded.statistics.logLikelihood).toBeCloseTo(held.statistics.logLikelihood, 4);
  });

  it("change nothing when they are slack", async () => {
    const slack = await fit({ bounds: { kappa: { lower: 0 }, sigma: { upper: 5 }, theta: { lower: 0, upper: 1 } } });
    const free = await fit({});
    for (const name of ["kappa", "theta", "sigma", "gamma"]) {
      expectRelative(slack.estimates[name].value, free.estimates[name].value, 1e-4);
      expectRelative(slack.estimates[name].stdError, free.estimates[name].stdError, 5e-3);
    }
  });

  it("can hold every parameter, which leaves the checks of a given model", async () => {
    const fixed = { kappa: 0.5, theta: 0.04, sigma: 0.4, gamma: 0.75 };
    const { checks, statistics } = await fit({ fixed, explore: true });
    expect(statistics.aic).toBe(-2 * statistics.logLikelihood);
    expect(checks.find(({ name }) => name === "holdout").passed).toBe(false);
  });
});

describe("a typed model", () => {
  it.each(diffusions)("with the formulas of $name reaches the built-in fit", async (model) => {
    const series = seriesOf(
      (await examplePath(model)).map((x) => x * (model.domain === "unit" ? 1 : 250)),
      1 / 200,
    );
    const common = { method: "euler", explore: false, correction: "none" };
    const builtIn = await estimate(series, { ...common, model: model.name });
    const typed = await estimate(series, { ...common, model: { drift: model.drift, diffusion: model.diffusion } });
    expect(typed.statistics.logLikelihood).toBeGreaterThan(
      builtIn.statistics.logLikelihood - (model.name === "kinked" ? 0.2 : 1e-4),
    );
  });

  it("that is CKLS has the built-in estimates and intervals", async () => {
    const series = seriesOf(await examplePath("igbm"), 1 / 200);
    const builtIn = await estimate(series, { model: "ckls" });
    const typed = await estimate(series, { model: { drift: "a * (b - x)", diffusion: "s * x^g" } });
    expect(typed.spec.method).toBe("hermite");
    for (const [own, name] of Object.entries({ a: "kappa", b: "theta", s: "sigma", g: "gamma", halfLife: "halfLife" }))
      for (const field of ["value", "stdError", "low"])
        expectRelative(typed.estimates[own][field], builtIn.estimates[name][field], 1e-3);
  });

  it("may depend on time, and goes to Simulate with its clock moved on", async () => {
    const model = { drift: "k * (m * t - x)", diffusion: "s * exp(g * t)" };
    const parameters = { k: 3, m: 0.5, s: 1, g: -0.1 };
    const result = await estimate(seriesOf(await pathOf({ ...model, x0: 0, parameters }, 20, 4000), 1 / 200), {
      model,
    });
    expect(result.spec.method).toBe("kessler");
    for (const [name, value] of Object.entries(parameters)) expectWithinErrors(result.estimates[name], value);
    const ahead = await pathOf(result.model, 1, 1);
    expect(Math.abs(ahead.at(-1) - 0.5 * (21 - 1 / 3))).toBeLessThan(0.3);
  });
});

it("every real series is fitted or refused with a remedy, under every model", { timeout: 300_000 }, async (context) => {
  needsMarketFiles(context);
  for (const file of readdirSync(marketFile("series"))) {
    const { dataset } = await readPath(marketFile(`series/${file}`));
    const { tables, estimates } = await estimate(dataset, { compare: true });
    expect(estimates.sigma.low, file).toBeGreaterThan(0);
    const unfitted = tables.comparison.filter(({ bic, note }) => bic === null && !note.startsWith("Needs"));
    expect(unfitted.length, file).toBeLessThan(3);
    for (const { model } of [...unfitted, tables.comparison.at(-1)]) {
      const outcome = await estimate(dataset, { model, explore: false }).catch((error) => error);
      expect(outcome.message ?? codesOf(outcome).join(), `${file} ${model}`).toMatch(
        /rougher-likelihood|Fit OU|Scale it|try another model/,
      );
    }
  }
});
