import { describe, expect, it } from "vitest";
import {
  garchShocks,
  jumpShocks,
  marketTrials,
  marketValues,
  svShocks,
  truths,
} from "../../../../bench/market-series.ts";
import { covers } from "../../../../bench/studies.ts";
import { roundingNoise } from "../../../../core/engines/inference/diffusion/rounded-law.ts";
import { residualStatistics } from "../../../../core/engines/inference/checks/residuals.ts";
import { mean, median, range } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { codesOf, expectRelative, expectWithinErrors, seriesOf } from "../../../support/data.ts";
import { checkOf, estimate } from "../../../support/estimation.ts";

const garch = garchShocks(0.08, 0.9);
const fitOf = (values, spec = {}) => estimate(seriesOf(values, 1 / 252), { explore: false, ...spec });
const expectShare = (outcomes, share) =>
  expectWithinErrors(
    { value: mean(outcomes.map(Number)), stdError: Math.sqrt((share * (1 - share)) / outcomes.length) },
    share,
    3,
  );

describe("the default intervals", () => {
  it.each([
    ["GARCH", { model: "ou", shocks: garch }],
    ["stochastic volatility", { model: "gbm", shocks: svShocks(0.98, 0.15) }],
    ["jumps", { model: "gbm", shocks: jumpShocks(5 / 252, 0.3) }],
    ["a tick", { model: "gbm", tick: 1, rows: 1000 }],
    ["15 rows", { model: "gbm", rows: 15 }],
  ])("cover 95%% of the time under %s", (_, setting) => {
    const results = marketTrials(setting, 150);
    for (const [name, truth] of Object.entries(truths[setting.model]))
      expectShare(
        results.map(({ intervals }) => covers(intervals[name], truth)),
        0.95,
      );
  });

  it("are barely wider than Wald's for σ on normal moves", () => {
    const ratios = marketTrials({ model: "gbm" }, 60).map(({ intervals: { sigma } }) => sigma.high / sigma.low);
    // Wald's ends are in the ratio 1.057.
    expect(median(ratios)).toBeLessThan(1.08);
  });

  it("give σ the error of six cosine sums of the squared returns", async () => {
    const values = marketValues({ model: "gbm", shocks: garch }, 1);
    const returns = values.subarray(1).map((x, i) => Math.log(x / values[i]));
    const centre = mean(returns);
    const squares = returns.map((r) => (r - centre) ** 2);
    const wave = (j) => mean(squares.map((v, t) => v * Math.cos((Math.PI * j * (t + 0.5)) / squares.length)));
    const error = Math.sqrt(2 * mean(range(1, 7).map((j) => wave(j) ** 2))) / mean(squares) / 2;
    const {
      estimates: { sigma },
      covariance,
    } = await fitOf(values, { model: "gbm" });
    expect(sigma.method).toBe("cosine");
    expectRelative(sigma.stdError, sigma.value * error, 1e-3);
    expectRelative(covariance.matrix[1][1], sigma.stdError ** 2, 1e-9);
    expectRelative(sigma.low, sigma.value * Math.exp(-2.447 * error), 1e-3);
  });

  it("carry σ's own into the long-run spread and Feller's ratio", async () => {
    const values = marketValues({ model: "cir", shocks: garch }, 1);
    const { estimates } = await fitOf(values, { model: "cir", fixed: { kappa: 2, theta: 5 } });
    const { sigma, longRunSpread, fellerRatio } = estimates;
    expectRelative(longRunSpread.high, sigma.high * Math.sqrt(5 / 4), 1e-3);
    expectRelative(fellerRatio.low, 20 / sigma.high ** 2, 1e-3);
  });

  it("cover CKLS's γ under GARCH", () => {
    const results = marketTrials({ model: "cir", shocks: garch, rows: 1500 }, 60, 0.95, "ckls");
    expectShare(
      results.map(({ intervals }) => covers(intervals.gamma, 0.5)),
      0.95,
    );
  });

  it.each([{ errors: "hessian" }, { interval: "wald" }])("give way to the Hessian's with %j", async (spec) => {
    const result = await fitOf(marketValues({ model: "gbm", shocks: garch }, 1), { model: "gbm", ...spec });
    const { value, high, method } = result.estimates.sigma;
    expect([method, result.spec.errors]).toEqual(["wald", "hessian"]);
    expectRelative(high - value, (1.96 * value) / Math.sqrt(2 * 2499), 1e-3);
  });
});

it("the autocorrelation check fails about 1% of clean GARCH series", () => {
  const alarms = range(0, 500).map((seed) => {
    const shocks = new Float64Array(2500).map(garch(new RandomStream(seed)));
    return residualStatistics(shocks).autocorrelationPValue < 0.01;
  });
  expectShare(alarms, 0.01);
});

describe("on a price grid", () => {
  it.each([0.5, 2, 4.9, 5.1, 12])("the noise of a tick %d moves wide is that of rounded draws", (width) => {
    const random = new RandomStream(1);
    const squares = new Float64Array(200_000).map(
      () => (width * Math.round(random.uniform() - 0.5 + random.normal() / width)) ** 2,
    );
    const stdError = Math.sqrt(mean(squares.map((square) => square ** 2)) / squares.length);
    expectWithinErrors({ value: mean(squares), stdError }, 1 + roundingNoise(width));
  });

  it.each(["ou", "cir", "ckls"])(
    "%s has the estimates of the series before rounding, and passes its checks",
    async (model) => {
      const setting = { model: model === "ou" ? "ou" : "cir", rows: 5000 };
      const unrounded = await fitOf(marketValues(setting, 3), { model });
      const result = await fitOf(marketValues({ ...setting, tick: 0.15 }, 3), { model, explore: true });
      // Uncorrected, κ is 40% higher, and σ by 18 errors.
      expectRelative(result.estimates.kappa.value, unrounded.estimates.kappa.value, 0.08);
      expectWithinErrors(result.estimates.sigma, unrounded.estimates.sigma.value, 3);
      expect(result.model.parameters.sigma).toBe(result.estimates.sigma.value);
      expect(result.conventions.tick).toMatch(/tick of 0.15.*are corrected/);
      expect(codesOf(result)).toEqual([]);
    },
  );

  it("the Hessian's fit is left as it is with a warning, and both have one log-likelihood", async () => {
    const values = marketValues({ model: "ou", tick: 0.1 }, 1);
    const [corrected, plain] = [await fitOf(values), await fitOf(values, { errors: "hessian" })];
    expect(codesOf(plain)).toContain("price-grid");
    expect(corrected.statistics.logLikelihood).toBe(plain.statistics.logLikelihood);
    expectRelative(plain.estimates.sigma.value ** 2 - corrected.estimates.sigma.value ** 2, (252 * 0.1 ** 2) / 6, 0.02);
  });

  it("a logarithm is corrected as the price is", async () => {
    const values = marketValues({ model: "gbm", tick: 1 }, 1);
    const [price, logged] = [
      await fitOf(values, { model: "gbm" }),
      await fitOf(values, { model: "bm", data: { log: true } }),
    ];
    expectRelative(logged.estimates.sigma.value, price.estimates.sigma.value, 1e-3);
  });

  it("a tick far above the moves, or one that changes, is a warning that lowers the verdict", async () => {
    const coarse = await fitOf(marketValues({ model: "ou", tick: 0.5 }, 3));
    expect([coarse.verdict.tone, codesOf(coarse)]).toEqual(["caution", expect.arrayContaining(["coarse-tick"])]);
    const early = marketValues({ model: "ou", tick: 0.125 }, 3);
    const changing = marketValues({ model: "ou", tick: 0.01 }, 3).map((x, i) => (i < 1000 ? early[i] : x));
    const result = await fitOf(changing);
    expect(codesOf(result)).toContain("changing-tick");
    expect(checkOf(result, "ties").passed).toBe(true);
  });

  it.each([undefined, 0.05])("stale quotes are not taken for rounding, with the tick %s", async (tick) => {
    const random = new RandomStream(1);
    let last = 5;
    const values = marketValues({ model: "ou", tick }, 1).map((x) => (last = random.uniform() < 0.4 ? last : x));
    expect(checkOf(await fitOf(values), "ties").message).toMatch(/^[45]\d% of the moves are zero/);
  });
});
