// The chains are synthetic, and priced by an explicit scheme that shares no code with the product.
import { expect, it } from "vitest";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { surfaceOf } from "../../../../src-main/library.ts";
import { range } from "../../../../core/numerics/math/statistics.ts";
import { americanMarket, trueVolatility } from "../../../../validate/chains/chain.ts";
import { shareOption } from "../../../../validate/oracles/american.ts";
import { calibrateText, cleanChain, columnOf, failedChecks, INDEX } from "../../../support/chains.ts";
import { expectRelative } from "../../../support/data.ts";

const dividends = range(0, 8).map((i) => ({ at: (20.5 + 91 * i) / 365, amount: 1 }));
const PAYER = americanMarket({ spot: 100, rate: 0.05, volatility: 0.3, dividends });
const TEXT = cleanChain(PAYER, [35, 182, 364, 728]);

/** Volatilities within 0.2 points and forwards within 0.15%, with every expiry kept. */
function expectRecovered({ tables }, market, count) {
  expect(tables.expiries).toHaveLength(count);
  for (const { years, forward } of tables.expiries) expectRelative(forward, market.forward(years), 0.0015);
  for (const { years, strike, marketVol, modelVol, delta } of tables.quotes) {
    // Under a delta of 5% the spread is points wide, and the smoothed fit is free to use it.
    const found = Math.abs(delta - 0.5) < 0.45 ? [marketVol, modelVol] : [marketVol];
    const truth = trueVolatility(market, years, strike);
    for (const vol of found) expect(Math.abs(vol - truth), `${strike} at ${years}`).toBeLessThan(0.002);
  }
}

it("the oracle gives the American put's published 4.486628", () => {
  expectRelative(
    shareOption({ spot: 36, rate: 0.06, volatility: 0.2, dividends: [] }, 1, 40, -1, true),
    4.486628,
    2e-4,
  );
});

it.each([
  ["given", { rate: 0.05, dividends }],
  ["implied", { rate: 0.05 }],
  ["implied under a curve", { rate: { times: [0.5, 3], zeroRates: [0.05, 0.05] } }],
])("a chain with no symbols is found to be American, and recovered with its dividends %s", async (_, spec) => {
  const result = await calibrateText(TEXT, spec);
  expectRecovered(result, PAYER, 4);
  expect(result.verdict.tone).toBe("good");
  expect(result.tables.setAside.filter(({ reason }) => reason !== "no bid")).toEqual([]);
  expect(columnOf(result.tables.dividends, "amount").reduce((a, b) => a + b)).toBeCloseTo(8, 0);
});

it("a rate that comes from early exercise alone is called a guess", async () => {
  const result = await calibrateText(TEXT);
  expect(failedChecks(result)).toEqual(["assumed-rate"]);
  expect(Math.abs(result.tables.expiries.at(-1).rate - 0.05)).toBeLessThan(0.01);
});

it("a column of exercise style settles it where a low rate hides the premium", async () => {
  const market = americanMarket({
    spot: 100,
    rate: 0.005,
    volatility: 0.25,
    dividends: [{ at: 5 / 365, amount: 0.55 }],
  });
  const lines = cleanChain(market, [14, 35, 91]).split("\n");
  const result = await calibrateText(lines.map((line, i) => `${line},${i === 0 ? "exercise_style" : "A"}`).join("\n"));
  expectRecovered(result, market, 3);
  expect(Math.min(...columnOf(result.tables.expiries, "rate"))).toBeGreaterThan(-0.02);
});

it("a European index whose deep puts are under their exercise value stays European", async () => {
  const text = cleanChain(INDEX, [91, 364]);
  const result = await calibrateText(text);
  expect(result.conventions.exercise).toBeUndefined();
  for (const { rate } of result.tables.expiries) expect(rate).toBeCloseTo(0.04, 3);
  expect((await calibrateText(text, { exercise: "american" })).verdict.tone).toBe("caution");
});

it("the forward steps down on an ex-date between two expiries, and paths with it", async () => {
  const dividends = [{ at: 60.5 / 365, amount: 5 }];
  const market = americanMarket({ spot: 100, rate: 0.03, volatility: 0.25, dividends });
  const result = await calibrateText(cleanChain(market, [35, 119]), { rate: 0.03, dividends });
  for (const horizon of [59 / 365, 65 / 365]) {
    expectRelative(surfaceOf(result).forward(horizon), market.forward(horizon), 0.0015);
    const { estimates } = await runAnalysis({
      analysis: "simulate",
      model: result.model,
      horizon,
      payoff: "x",
      paths: 20_000,
    });
    expect(Math.abs(estimates.price.value - market.forward(horizon) * Math.exp(-0.03 * horizon))).toBeLessThan(
      0.15 + 4 * estimates.price.stdError,
    );
  }
});
