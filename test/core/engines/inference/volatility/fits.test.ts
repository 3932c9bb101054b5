import { describe, expect, it } from "vitest";
import { DAY, typicalSetting, volatilityValues } from "../../../../../bench/volatility-series.ts";
import { RandomStream } from "../../../../../core/numerics/random/stream.ts";
import { codesOf, expectRelative, expectWithinErrors, refusal } from "../../../../support/data.ts";
import { checkOf } from "../../../../support/estimation.ts";
import { fitDaily, pricesOf } from "../../../../support/volatility.ts";

it.each([
  ["gbm", "garch", "t"],
  ["gbm", "gjr", "skew-t"],
  ["ou", "egarch", "normal"],
  ["ou", "garch", "jumps"],
  ["gbm", "constant", "jumps"],
  ["gbm", "sv", "normal"],
])("%s with %s volatility and %s shocks recovers its parameters, and is good", async (model, volatility, shocks) => {
  const setting = typicalSetting(model, volatility, shocks);
  const { estimates, verdict } = await fitDaily(volatilityValues(setting, 3000, 1), { model, volatility, shocks });
  for (const [name, truth] of Object.entries(setting.truth)) expectWithinErrors(estimates[name], truth);
  expect(verdict.tone, verdict.text).toBe("good");
});

it.each(["gjr", "egarch", "sv"])("a %s fit does not depend on the series' unit", async (volatility) => {
  const values = volatilityValues(typicalSetting("ou", volatility, "t"), 800, 2);
  const [plain, scaled] = await Promise.all(
    [1, 1e-5].map((unit) =>
      fitDaily(
        values.map((value) => unit * value),
        { model: "ou", volatility, shocks: "t" },
      ),
    ),
  );
  expect(scaled.statistics.logLikelihood + 799 * Math.log(1e-5)).toBeCloseTo(plain.statistics.logLikelihood, 2);
  expectRelative(scaled.estimates.currentVolatility.value, 1e-5 * plain.estimates.currentVolatility.value, 0.01);
});

it("a typed drift has the fit of the model that it spells", async () => {
  const values = volatilityValues(typicalSetting("ou", "garch", "t"), 1000, 3);
  const [named, typed] = await Promise.all(
    ["ou", { drift: "k * (c - x)", diffusion: "v" }].map((model) =>
      fitDaily(values, { model, volatility: "garch", shocks: "t" }),
    ),
  );
  expect(typed.statistics.logLikelihood).toBeCloseTo(named.statistics.logLikelihood, 3);
});

it("GARCH that cannot move has the diffusion's likelihood, so the two rank together", async () => {
  const prices = pricesOf("constant", "normal", 500);
  const [plain, still] = [
    await fitDaily(prices),
    await fitDaily(prices, { volatility: "garch", fixed: { alpha: 0, beta: 0 } }),
  ];
  expect(still.statistics.logLikelihood).toBeCloseTo(plain.statistics.logLikelihood, 4);
});

describe("jumps", () => {
  it("are dated by their chances", async () => {
    const prices = pricesOf("constant", "normal", 1000).map((price, i) => price * 0.9 ** Math.floor(i / 200));
    const { tables } = await fitDaily(prices, { shocks: "jumps" });
    const likely = tables.jumpChances.flatMap(({ chance }, step) => (chance > 0.5 ? step + 1 : []));
    expect(likely).toEqual([200, 400, 600, 800]);
  });

  it("that come daily are said to be fat tails", async () => {
    const prices = pricesOf("constant", "jumps", 4000, 1, { jumpRate: 0.8, jumpMean: 0, jumpSpread: 2.5 });
    expect(codesOf(await fitDaily(prices, { shocks: "jumps" }))).toContain("daily-jumps");
  });

  it("gain nothing from the ties of a price grid", async () => {
    const values = volatilityValues(typicalSetting("ou", "constant", "jumps"), 3000, 4);
    const rounded = values.map((value) => Math.round(100 * value) / 100);
    const result = await fitDaily(rounded, { model: "ou", shocks: "jumps" });
    expectWithinErrors(result.estimates.sigma, 0.2);
    expectWithinErrors(result.estimates.jumpRate, 0.04);
    expect(result.conventions.tick).toMatch(/grid of 0.01/);
    expect(checkOf(result, "distribution").passed).toBe(true);
  });
});

it("a persistence of 1 or more is a warning, and has no long-run volatility", async () => {
  const random = new RandomStream(1);
  let level = 0;
  const values = Array.from({ length: 1500 }, (_, i) => (level += Math.exp(i / 150) * random.normal()));
  const result = await fitDaily(values, { model: "bm", volatility: "garch" });
  expect(result.estimates.persistence.value).toBeGreaterThanOrEqual(1);
  expect(result.estimates).not.toHaveProperty("longRunVolatility");
  expect([codesOf(result).includes("high-persistence"), result.verdict.tone]).toEqual([true, "caution"]);
});

it("a hidden volatility's continuous-time parameters have its law at one step", async () => {
  const { estimates } = await fitDaily(pricesOf("sv", "normal", 1000), { volatility: "sv" });
  const [speed, noise] = [estimates.logVarianceSpeed.value, estimates.logVarianceVolatility.value];
  expect(Math.exp(-speed * DAY)).toBeCloseTo(estimates.phi.value, 9);
  expect((noise ** 2 * -Math.expm1(-2 * speed * DAY)) / (2 * speed)).toBeCloseTo(estimates.s.value ** 2, 9);
});

it.each([
  [{ method: "euler" }, /whole steps/],
  [{ interval: "bootstrap" }, /diffusion/],
])("%j is refused with a moving volatility", async (spec, cause) => {
  const prices = pricesOf("garch", "normal", 400);
  expect((await refusal(() => fitDaily(prices, { volatility: "garch", ...spec }))).message).toMatch(cause);
});
