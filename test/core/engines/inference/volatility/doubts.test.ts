// Series on which a volatility model's answer is off, and must say so.
import { expect, it } from "vitest";
import { RandomStream } from "../../../../../core/numerics/random/stream.ts";
import { codesOf, expectRelative, refusal } from "../../../../support/data.ts";
import { fitDaily, pricesOf } from "../../../../support/volatility.ts";

const GARCH = { volatility: "garch", shocks: "t" };
const prices = pricesOf("garch", "t", 1500);
const inCents = (values) => values.map((value) => Math.round(100 * value) / 100);
const staleFor = (steps) =>
  inCents(prices).map((value, i, all) => (i < all.length - steps ? value : all.at(-steps - 1)));

it("a value at risk in percent is the same from prices and from their logarithms", async () => {
  const spec = { ...GARCH, explore: true, forecast: { horizon: 0.1 } };
  const [plain, logged] = [
    await fitDaily(prices, spec),
    await fitDaily(prices, { ...spec, model: "bm", data: { log: true } }),
  ];
  expect(plain.verdict.tone).toBe("good");
  plain.tables.risk.forEach((row, i) => {
    expectRelative(logged.tables.risk[i].valueAtRiskPercent, row.valueAtRiskPercent, 0.01);
    expectRelative(logged.tables.risk[i].shortfallPercent, row.shortfallPercent, 0.01);
  });
});

it("t shocks are said to be skewed when they are, and seldom otherwise", async () => {
  const alarms = async (shocks) => {
    let count = 0;
    for (let seed = 0; seed < 20; seed++)
      count += codesOf(await fitDaily(pricesOf("garch", shocks, 1500, seed), GARCH)).includes("skewed-shocks");
    return count;
  };
  // A skew of −0.2 is six errors from 0. At 1%, three false alarms in twenty have a chance of 0.001.
  expect(await alarms("skew-t")).toBeGreaterThanOrEqual(19);
  expect(await alarms("t")).toBeLessThan(3);
});

it.each([4, 20, 40])("%d stale rows at the end are named", async (steps) => {
  const { warnings } = await fitDaily(staleFor(steps), { model: "auto" });
  expect(warnings.find(({ code }) => code === "ties").message).toMatch(`still for ${steps} steps`);
});

it("a stale end on which the likelihood has no maximum is the cause of the refusal", async () => {
  const values = prices.map((value, i) => (i < 1440 ? value : prices[1439]));
  expect((await refusal(() => fitDaily(values, GARCH))).message).toMatch(/still for 60 steps/);
});

it("a volatility that has just tripled is a warning on the forecast", async () => {
  const calm = pricesOf("constant", "normal", 1000);
  const values = calm.map((value, i) => (i < 985 ? value : calm[984] * (value / calm[984]) ** 3));
  expect(codesOf(await fitDaily(values, { shocks: "t", explore: true }))).toContain("recent-volatility");
});

it("a t fit that describes the ties of a coarse grid says so", async () => {
  const penny = inCents(prices.map((value) => (0.4 * value) / prices[0]));
  expect(codesOf(await fitDaily(penny, GARCH))).toContain("coarse-tick");
  expect(codesOf(await fitDaily(inCents(prices), GARCH))).toEqual([]);
});

it("the automatic choice finds a pull to a trend", async () => {
  const random = new RandomStream(3);
  let departure = 0;
  const values = prices.map((_, i) => 20 + 0.02 * i + (departure = 0.95 * departure + 0.5 * random.normal()));
  expect((await fitDaily(values, { model: "auto" })).verdict.text).toMatch(/reversion to a straight line/);
});

it("returns are not taken for a random walk", async () => {
  const returns = prices.subarray(2).map((value, i) => value / prices[i + 1] - 0.2 * (prices[i + 1] / prices[i]));
  expect((await refusal(() => fitDaily(returns, { model: "auto" }))).message).toMatch(/cumulate them/);
});
