import { describe, expect, test } from "vitest";
import { ouValues } from "../../../../bench/studies.ts";
import { backtest as definition } from "../../../../core/analyses/backtest/definition.ts";
import { refitTask } from "../../../../core/analyses/backtest/refits.ts";
import { inlineContext } from "../../../../core/base/context.ts";
import { optionsOf } from "../../../../core/base/options.ts";
import { mean, range } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { readDataset } from "../../../../data/import/read.ts";
import { backtest, DT, garchPrices } from "../../../support/backtest.ts";
import { codesOf, marketFile, needsMarketFiles, readPath, refusal, seriesOf } from "../../../support/data.ts";
import { checkOf, estimate } from "../../../support/estimation.ts";

const prices = garchPrices(3000, 1);
const returns = prices.slice(1).map((price, i) => Math.log(price / prices[i]));
const GARCH = { model: "gbm", volatility: "garch", shocks: "t" };
const normal = (error, variance) => -0.5 * (Math.log(2 * Math.PI * variance) + error ** 2 / variance);
const columnOf = ({ tables }, name) => tables.forecasts.map((row) => row[name]);

describe("the score", () => {
  test("of GBM is that of the mean and variance of the returns so far, refit by refit", async () => {
    const result = await backtest(prices, { model: "gbm", refit: 400 });
    const expected = range(2099, 2999).map((step) => {
      const seen = returns.slice(0, step - ((step - 2099) % 400));
      const centre = mean(seen);
      const variance = mean(seen.map((each) => (each - centre) ** 2));
      return normal(returns[step] - centre, variance) - Math.log(prices[step + 1]);
    });
    expect(result.statistics).toMatchObject({ stepsFitted: 2099, stepsScored: 900, refits: 2 });
    expect(result.statistics.logScore).toBeCloseTo(mean(expected), 5);
  });

  test("of GARCH and of the rival follow their recursions, and so do the breaches", async () => {
    const result = await backtest(prices, { model: "gbm", volatility: "garch" });
    const { mu, omega, alpha, beta } = result.tables.fits[0];
    const square = (centre) => mean(returns.slice(0, 2099).map((each) => (each - centre) ** 2));
    let [variance, average] = [omega * DT + (alpha + beta) * square(mu * DT), square(0)];
    const steps = returns
      .map((move, i) => {
        const [error, jacobian] = [move - mu * DT, Math.log(prices[i + 1])];
        const own = {
          model: normal(error, variance) - jacobian,
          rival: normal(move, average) - jacobian,
          z: error / Math.sqrt(variance),
        };
        [variance, average] = [omega * DT + alpha * error ** 2 + beta * variance, 0.94 * average + 0.06 * move ** 2];
        return own;
      })
      .slice(2099);
    expect(result.statistics.logScore).toBeCloseTo(mean(steps.map(({ model }) => model)), 9);
    expect(result.statistics.rivalLogScore).toBeCloseTo(mean(steps.map(({ rival }) => rival)), 9);
    expect(columnOf(result, "breach")).toEqual(
      steps.map(({ z }) => (z < -2.326348 ? "lower" : z > 2.326348 ? "upper" : null)),
    );
    expect(columnOf(result, "breach")).toEqual(
      result.tables.forecasts.map(({ value, lower, upper }) =>
        value < lower ? "lower" : value > upper ? "upper" : null,
      ),
    );
    expect(columnOf(result, "cumulativeLead").at(-1)).toBeCloseTo(900 * result.estimates.lead.value, 8);
  });

  test("of a fit by Hermite's expansion comes from a true density", async () => {
    const wild = prices.with(2500, prices[2500] / 50);
    const result = await backtest(wild, { model: "cir", method: "hermite" });
    const fixed = Object.fromEntries(["kappa", "theta", "sigma"].map((name) => [name, result.tables.fits[0][name]]));
    const held = await backtest(wild, { model: "cir", method: "shoji-ozaki", fixed });
    expect(result.statistics.logScore).toBeCloseTo(held.statistics.logScore, 9);
    expect(result.conventions.likelihood).toContain("Shoji-Ozaki");
  });

  // From a separate implementation in NumPy, with one step a row.
  test.for([
    ["cboe-vix-history.csv", "CLOSE", "exp-ou", 2450, -1.5459],
    ["eia-brent-daily.csv", undefined, "gbm", 2671, -1.6797],
    ["ecb-eurofxref-hist.csv", "USD", "gbm", 2010, 3.9213],
  ])("of GJR with skew t shocks on %s matches the reference", async ([file, column, model, steps, score], context) => {
    needsMarketFiles(context);
    const { dataset } = await readPath(marketFile(`series/${file}`));
    const { statistics } = await backtest(dataset, {
      model,
      volatility: "gjr",
      shocks: "skew-t",
      data: { column, dt: DT },
    });
    expect(statistics.stepsScored).toBe(steps);
    expect(Math.abs(statistics.logScore - score)).toBeLessThan(5e-4);
  });
});

describe("the verdict", () => {
  test("is seldom a caution for the right model, and never good for a constant volatility", async () => {
    const tones = async (spec) =>
      (await Promise.all(range(0, 20).map((seed) => backtest(garchPrices(4000, 100 + seed), spec)))).map(
        ({ verdict }) => verdict.tone,
      );
    const [right, wrong] = [await tones(GARCH), await tones({ model: "gbm" })];
    // Four checks at 1%, and the error of the fit, give about two cautions. Six would be three standard errors more.
    expect(right.filter((tone) => tone === "caution").length).toBeLessThan(6);
    expect(right.filter((tone) => tone === "good").length).toBeGreaterThan(10);
    expect(wrong).toEqual(wrong.map(() => "caution"));
  });

  test("says when the holdout is too short to tell", async () => {
    const result = await backtest(prices, { ...GARCH, holdout: 0.03 });
    expect(codesOf(result)).toEqual(["short-holdout"]);
    expect(result.verdict).toEqual({ tone: "caution", text: expect.stringContaining("too short to tell") });
  });

  test("names what was chosen", async () => {
    const { verdict, spec } = await backtest(prices.slice(0, 1500), { model: "auto" });
    expect(verdict.text).toMatch(/the choice was .*(GARCH|stochastic volatility)/);
    expect(spec.model).toBe("auto");
  });

  test.each([{}, { shocks: "t" }])("finds no flaw in a right model on a coarse grid: %o", async (spec) => {
    const values = ouValues(5, DT, 6000, new RandomStream(2)).map((x) => Math.round(x / 0.06) * 0.06);
    const result = await backtest(values, spec);
    expect(result.conventions.ties).toContain("0.06");
    expect(checkOf(result, "uniformity").passed && checkOf(result, "breach-rate").passed).toBe(true);
  });
});

describe("a held-out value that the model rules out", () => {
  const negative = prices.with(2500, -30).with(2501, -10);

  test.each([{ model: "gbm" }, GARCH, { ...GARCH, refit: 401 }])(
    "is named, and the rest are scored: %o",
    async (spec) => {
      const [result, clean] = [await backtest(negative, spec), await backtest(prices, spec)];
      expect(codesOf(result).slice(0, 2)).toEqual(["zero-density", "no-forecast"]);
      expect(result.warnings[0].message).toContain(
        `1 step, ending at time ${String(result.tables.forecasts[400].time)}`,
      );
      expect(result.verdict.tone).toBe("caution");
      expect(result.statistics).toMatchObject({ stepsScored: 897, stepsNotScored: 3 });
      expect(columnOf(result, "note").slice(399, 404)).toEqual(["", "Zero density", "No forecast", "No forecast", ""]);
      const lower = expect.closeTo(clean.tables.forecasts[400].lower, 6);
      expect(result.tables.forecasts[400]).toMatchObject({ transform: 0, breach: "lower", lower });
      expect(result.tables.forecasts[700].logDensity).toBeCloseTo(clean.tables.forecasts[700].logDensity, 2);
    },
  );

  test("does not stop a filter whose typed formula is undefined there", async () => {
    const model = { drift: "mu", diffusion: "sigma * sqrt(x + 5)" };
    const result = await backtest(negative, { model, volatility: "garch", shocks: "t" });
    expect(codesOf(result)).toContain("no-forecast");
    expect(result.statistics.stepsScored).toBe(898);
  });

  test("is refused where nothing is left to score", async () => {
    const sunk = prices.map((price, i) => (i < 2100 ? price : -price));
    expect(await refusal(() => backtest(sunk, GARCH))).toMatchObject({ code: "outside-domain", field: "model" });
  });
});

describe("options", () => {
  test("a refit that fails keeps the values before it, and is counted", async () => {
    const map = (task, input, count) =>
      [...inlineContext.map(task, input, count)].map((output, block) =>
        task === refitTask && block === 1 ? undefined : output,
      );
    const result = await backtest(prices, { model: "gbm", refit: 250 }, { ...inlineContext, map });
    const { fits } = result.tables;
    expect(fits.map(({ isFitted }) => isFitted)).toEqual([true, true, false, true]);
    expect(fits[2].sigma).toBe(fits[1].sigma);
    expect(fits[1].sigma).not.toBe(fits[0].sigma);
    expect(result.warnings.find(({ code }) => code === "refit-failed").message).toContain("1 of 3 refits");
  });

  test("an estimate's spec runs, though its other options have no flag or field", async () => {
    const { spec } = await estimate(seriesOf(prices, DT), { model: "gbm", interval: "profile" });
    const result = await backtest(prices, { ...spec, analysis: "backtest" });
    expect(result).toEqual(await backtest(prices, { model: "gbm" }));
    expect(optionsOf(definition.options).filter(({ path }) => /^(interval|forecast|compare)/.test(path))).toEqual([]);
  });

  test("one crash that the model all but ruled out is named, though breaches are few", async () => {
    const crashed = prices.map((value, i) => (i < prices.length - 100 ? value : 0.85 * value));
    const { verdict, checks } = await backtest(crashed, { model: "gbm" });
    expect(verdict.tone).toBe("caution");
    expect(checks.filter(({ passed }) => !passed).map(({ name }) => name)).toContain("extremes");
  });

  test("a column of returns is no fair contest with a random walk", async () => {
    const returns = prices.slice(2).map((value, i) => value / prices[i + 1] + 0.2 * (prices[i + 1] / prices[i]));
    expect((await backtest(returns)).warnings.map(({ code }) => code)).toContain("no-memory");
  });

  test("nights that move more than the bars are a warning, though the breaches add up", async () => {
    const random = new RandomStream(6);
    let price = 100;
    const rows = range(0, 3200).map((i) => {
      price *= Math.exp((i % 8 === 0 ? 0.006 : 0.002) * random.normal());
      return `${new Date(Date.UTC(2020, 0, 1 + Math.floor(i / 8), 9 + (i % 8))).toISOString()},${price}`;
    });
    const bytes = new TextEncoder().encode(["time,close", ...rows].join("\n"));
    const { dataset } = await readDataset({ name: "bars.csv", bytes });
    expect(codesOf(await backtest(dataset, { model: "gbm", shocks: "t" }))).toContain("closure-gaps");
  });

  test("with no model, OU is fitted", async () => {
    expect((await backtest(prices)).spec).toMatchObject({ model: "ou", holdout: 0.3, varLevel: 0.99 });
  });

  test.each([
    [{ refit: 1, holdout: 0.5 }, prices, "refit", "every 2 steps or more"],
    [{ holdout: 0.001 }, prices, "holdout", "Hold out more"],
    [{ holdout: 0.9 }, prices.slice(0, 50), "holdout", "Hold out less"],
    [{}, prices.map((price, i) => (i < 2100 ? 1 : price)), "holdout", "constant before the holdout"],
  ])("%o is refused with a remedy", async (spec, values, field, remedy) => {
    expect(await refusal(() => backtest(values, spec))).toMatchObject({
      field,
      message: expect.stringContaining(remedy),
    });
  });
});
