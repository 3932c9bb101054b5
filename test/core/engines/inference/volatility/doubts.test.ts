// Series on which a volatility model's answer is off, and must say so.
import { expect, it } from "vitest";
import { runAnalysis } from "../../../../../core/analyses/run.ts";
import { readDataset } from "../../../../../data/import/read.ts";
import { interpolatedRun } from "../../../../../core/engines/inference/checks/interpolation.ts";
import { closureWarnings } from "../../../../../core/engines/inference/forecast/doubts.ts";
import { formatNumber } from "../../../../../core/base/text.ts";
import { RandomStream } from "../../../../../core/numerics/random/stream.ts";
import { codesOf, expectRelative, expectWithinErrors, refusal } from "../../../../support/data.ts";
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
  const outcome = await fitDaily(returns, { model: "auto" }).then(
    ({ warnings }) => warnings.map(({ message }) => message).join(),
    ({ message }) => message,
  );
  expect(outcome).toMatch(/levels and not returns|cumulate them/);
  const plain = { model: "auto", volatility: "constant", shocks: "normal" };
  expect((await refusal(() => fitDaily(returns, plain))).message).toMatch(/cumulate them/);
});

it("a model of levels warns when it takes a price below zero", async () => {
  const falling = pricesOf("constant", "normal", 500, 1, { mu: -1.2, sigma: 0.5 });
  const codesUnder = async (model) => codesOf(await fitDaily(falling, { model, explore: true }));
  expect(await codesUnder("bm")).toContain("negative-forecast");
  expect(await codesUnder("gbm")).toEqual([]);
});

it("a value at risk far beyond every move is withheld", async () => {
  const broken = prices.with(prices.length - 1, 0.7 * prices.at(-2));
  const result = await fitDaily(broken, { volatility: "egarch", shocks: "t", fixed: { alpha: 0.4 }, explore: true });
  expect(codesOf(result)).toContain("wild-forecast");
  expect(result.tables.risk).toBeUndefined();
});

it.each([
  [1, false],
  [6, true],
])("nights %d times as large as an hour's move are a warning: %s", (factor, warns) => {
  const random = new RandomStream(2);
  const times = Float64Array.from({ length: 801 }, (_, i) => 24 * Math.floor(i / 8) + (i % 8));
  const residuals = times.subarray(1).map((_, i) => (i % 8 === 7 ? factor : 1) * random.normal());
  expect(closureWarnings(residuals, times).some(({ code }) => code === "closure-gaps")).toBe(warns);
});

it("a yearly cycle on every weekday slips under 252 rows a year, and the warning's step mends it", async () => {
  const [random, rows] = [new RandomStream(4), ["date,value"]];
  for (let day = 0, departure = 0; day < 8 * 365; day++) {
    const date = new Date(Date.UTC(2010, 0, 4 + day));
    if (date.getUTCDay() % 6 === 0) continue;
    departure = 0.9 * departure + random.normal();
    rows.push(`${date.toISOString().slice(0, 10)},${50 + 10 * Math.sin((2 * Math.PI * day) / 365.25) + departure}`);
  }
  const { dataset } = await readDataset({ name: "seasons.csv", bytes: new TextEncoder().encode(rows.join("\n")) });
  const fit = (data) => runAnalysis({ analysis: "estimate", model: "seasonal-ou", explore: false, data }, dataset);
  const [dt] = /1\/[\d.]+\d/.exec((await fit({})).warnings.find(({ code }) => code === "cycle-slips").message);
  expect(codesOf(await runAnalysis({ analysis: "estimate", model: "auto", explore: false }, dataset))).toContain(
    "cycle-slips",
  );
  const mended = await fit({ dt });
  expect(codesOf(mended)).not.toContain("cycle-slips");
  expectWithinErrors(mended.estimates.kappa, -Math.log(0.9) * 261);
});

it.each([
  ["s * x", false],
  ["x", false],
  ["sqrt(s2) * x", true],
  ["0.2 * x", true],
])("the volatility of the diffusion %s is said to be relative: %s", async (diffusion, isRelative) => {
  const result = await fitDaily(prices, { ...GARCH, model: { drift: "m * x", diffusion } });
  expect(codesOf(result).includes("relative-volatility")).toBe(isRelative);
});

it("a bad print that today's volatility rests on is named, and one long ago is not", async () => {
  const warningAt = async (row) =>
    (await fitDaily(prices.with(row, 1.15 * prices[row]), GARCH)).warnings.find(({ code }) => code === "recent-spike");
  expect((await warningAt(1497)).message).toContain(formatNumber(1.15 * prices[1497]));
  expect(await warningAt(700)).toBeUndefined();
});

it("an unadjusted split does not hide the peak at which only rises move the variance", async () => {
  const split = prices.map((value, i) => (i < 1485 ? value : value / 2));
  const heightWith = async (spec) =>
    (await fitDaily(split, { volatility: "gjr", shocks: "t", ...spec })).statistics.logLikelihood;
  expect(await heightWith({})).toBeGreaterThan(
    (await heightWith({ start: { alpha: 0.1, beta: 0.93, gamma: -0.1 } })) - 0.05,
  );
});

it("a pegged series is refused", async () => {
  const pegged = prices.map((_, i) => (i % 400 === 7 ? 1.9557 : 1.9558));
  expect((await refusal(() => fitDaily(pegged, { model: "auto" }))).message).toMatch(/Only 8 of 1,499 steps move/);
});

it("a month that has just begun keeps the monthly clock, and says what it does to today's volatility", async () => {
  const rows = Array.from(prices.subarray(0, 400), (value, i) => [new Date(Date.UTC(1980, i + 1, 0)), value]);
  const fitWith = async (...more) => {
    const text = [...rows, ...more].map(([date, value]) => `${date.toISOString().slice(0, 10)},${value}`).join("\n");
    const { dataset } = await readDataset({ name: "months.csv", bytes: new TextEncoder().encode(text) });
    return runAnalysis({ analysis: "estimate", model: "gbm", ...GARCH, explore: false }, dataset);
  };
  const result = await fitWith([new Date(Date.UTC(1980, 400, 1)), 1.01 * prices[399]]);
  expect(result.conventions.step).toMatch(/^Monthly/);
  expect(result.warnings.find(({ code }) => code === "unfinished-step").message).toMatch("End the range on 2013-04-30");
  expect(codesOf(await fitWith())).not.toContain("unfinished-step");
});

it("a row that t shocks absorb is named if it steers the persistence", async () => {
  const { warnings } = await fitDaily(prices.with(700, 0.1 * prices[700]), GARCH);
  expect(warnings.find(({ code }) => code === "influential-row").message).toMatch(/persistence is 0\.9\d* instead of/);
});

it("logarithms that are taken twice are a warning", async () => {
  expect(codesOf(await fitDaily(prices, { data: { log: true } }))).toContain("double-logarithm");
  expect(codesOf(await fitDaily(prices, { model: "bm", data: { log: true } }))).not.toContain("double-logarithm");
});

it.each([
  [1499, 6],
  [700, 10],
])("rows interpolated up to row %d, over %d steps, are named", async (end, steps) => {
  const slope = (prices[end] - prices[end - steps]) / steps;
  const filled = inCents(
    prices.map((value, i) => (i > end - steps && i < end ? prices[end] - slope * (end - i) : value)),
  );
  const { warnings } = await fitDaily(filled, GARCH);
  expect(warnings.find(({ code }) => code === "ties").message).toMatch(`straight line for ${steps} steps`);
});

it("no clean series has a straight line", () => {
  for (let seed = 0; seed < 200; seed++) {
    const values = pricesOf("garch", "t", 1500, seed);
    expect([values, inCents(values), inCents(values.map((value) => value / 50))].filter(interpolatedRun)).toEqual([]);
  }
});

it("a horizon may be a fraction", async () => {
  const { spec } = await fitDaily(prices, { explore: true, forecast: { horizon: "10/252" } });
  expect(spec.forecast.horizon).toBe(10 / 252);
});

it("the intervals of rare jumps cover, and the yearly rate's follows the rate's", async () => {
  const truth = { jumpRate: 0.02, jumpMean: -2, jumpSpread: 3 };
  let misses = 0;
  for (let seed = 0; seed < 30; seed++) {
    const { estimates } = await fitDaily(pricesOf("constant", "jumps", 756, seed, truth), { shocks: "jumps" });
    misses += (estimates.jumpMean.low ?? -Infinity) > -2 || (estimates.jumpMean.high ?? Infinity) < -2;
    if (estimates.jumpRate.high) expectRelative(estimates.jumpsPerYear.high, 252 * estimates.jumpRate.high, 1e-9);
  }
  // At 5%, six misses in thirty have a chance of 0.003. Wald's interval misses about twelve.
  expect(misses).toBeLessThan(6);
});

it("days that a thin market skips count in full", async () => {
  const random = new RandomStream(5);
  const rows = Array.from(pricesOf("constant", "normal", 3000, 1, { sigma: 0.2 }), (value, i) => {
    const date = new Date(Date.UTC(2010, 0, 4 + i + 2 * Math.floor(i / 5)));
    return random.uniform() < 0.3 ? [] : `${date.toISOString().slice(0, 10)},${value}`;
  });
  const { dataset } = await readDataset({ name: "thin.csv", bytes: new TextEncoder().encode(rows.flat().join("\n")) });
  const { estimates } = await runAnalysis({ analysis: "estimate", model: "gbm", explore: false }, dataset);
  expectWithinErrors(estimates.sigma, 0.2);
});
