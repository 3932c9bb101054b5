import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { DAY } from "../../../../core/datasets/time.ts";
import { impliedTotalVolatility } from "../../../../core/models/diffusions/black.ts";
import { normalCdf } from "../../../../core/numerics/math/normal.ts";
import { findRoot } from "../../../../core/numerics/math/scalar-search.ts";
import { range } from "../../../../core/numerics/math/statistics.ts";
import { exportResult } from "../../../../data/export/export.ts";
import { surfaceOf } from "../../../../src-main/library.ts";
import { wingErrors } from "../../../../bench/wings.ts";
import { QUOTE_DAY, trueVolatility } from "../../../../validate/chains/chain.ts";
import { callsFromTable } from "../../../../core/models/surface/table-solver.ts";
import { calibrateText, cleanChain, HESTON, INDEX, volatilityText } from "../../../support/chains.ts";
import { expectRelative, marketFile, needsMarketFiles, readPath, refusal } from "../../../support/data.ts";

const TEXT = cleanChain(INDEX, [35, 91, 182, 364, 728]);
const PYTHON = ["python3", "/usr/bin/python3"].find(
  (python) => spawnSync(python, ["-c", "import QuantLib"]).status === 0,
);

/** In volatility, out to two standard deviations at every expiry. */
function worstRepricing(result) {
  const surface = surfaceOf(result);
  const calls = callsFromTable(result.tables.localVol, surface.forward, 12);
  const misses = result.tables.expiries.flatMap(({ years, forward, atmVol }) =>
    [-2, -1, 0, 1, 1.5].map((z) => {
      const k = z * atmVol * Math.sqrt(years);
      const total = impliedTotalVolatility(k, Math.log(calls.get(years)(k) - Math.max(-Math.expm1(k), 0)));
      return total / Math.sqrt(years) - surface.impliedVolatility(years, forward * Math.exp(k));
    }),
  );
  return Math.max(...misses.map(Math.abs));
}

it("the default table of local volatility keeps the variance of weekdays and weekends", async () => {
  const varianceTo = (days) =>
    range(0, days).reduce(
      (total, day) => total + ([0, 6].includes(new Date(QUOTE_DAY + day * DAY).getUTCDay()) ? 0.05 : 0.14) ** 2,
      0,
    ) / 365;
  const times = [...range(1, 31), 40, 180, 730].map((days) => days / 365);
  const text = volatilityText(
    times,
    (years) => [-1, -0.5, 0, 0.5, 1].map((z) => 100 * Math.exp(0.15 * z * Math.sqrt(years))),
    (years) => Math.sqrt(varianceTo(Math.round(365 * years)) / years),
  );
  const result = await calibrateText(text);
  const nearest = result.tables.localVol.reduce(
    (best, { strike }) => (Math.abs(strike - 100) < Math.abs(best - 100) ? strike : best),
    0,
  );
  for (const days of [12, 40]) {
    const rows = result.tables.localVol.filter(
      ({ strike, years }) => strike === nearest && years < (days + 0.01) / 365,
    );
    expectRelative(
      rows.reduce((total, { vol, years, from }) => total + vol ** 2 * (years - from), 0),
      varianceTo(days),
      0.02,
    );
  }
  expect(worstRepricing(result)).toBeLessThan(0.001);
});

it.for(["cboe-spx-2011-01-24.csv", "cboe-spx-2024-01-07.csv"])(
  "a solver on the default table of %s is within 0.1 points",
  async (name, context) => {
    needsMarketFiles(context);
    const { dataset } = await readPath(marketFile(`options/${name}`));
    expect(worstRepricing(await runAnalysis({ analysis: "calibrate" }, dataset))).toBeLessThan(0.001);
  },
);

it.for(["cboe-spx-2011-01-24.csv", "cboe-spx-2019-05-13.dat"])(
  "the far puts of %s are foreseen to 1.5 points from those near the money",
  async (name, context) => {
    needsMarketFiles(context);
    expect(wingErrors((await readPath(marketFile(`options/${name}`))).dataset).puts).toBeLessThan(0.015);
  },
);

it("the matrices and the variance swaps are those of the model that made the quotes", async () => {
  const { tables } = await calibrateText(TEXT);
  const [row, forward] = [tables.deltaMatrix.find(({ tenor }) => tenor === "1Y"), INDEX.forward(1)];
  const volatilityAt = (k) => trueVolatility(INDEX, 1, forward * Math.exp(k));
  const [call, put] = [0.25, 0.75].map((delta) =>
    volatilityAt(findRoot((k) => normalCdf(-k / volatilityAt(k) + volatilityAt(k) / 2) - delta, -0.4, 0.4)),
  );
  expect(row.riskReversal25).toBeCloseTo(call - put, 2.7);
  expect(row.butterfly25).toBeCloseTo((call + put) / 2 - volatilityAt(0), 2.7);
  expect(tables.moneynessMatrix.find(({ tenor }) => tenor === "1Y").at90).toBeCloseTo(volatilityAt(Math.log(0.9)), 2.7);
  const { v0, kappa, theta } = HESTON;
  for (const { years, vol, error } of tables.varianceSwaps)
    expect(
      Math.abs(vol - Math.sqrt(theta - ((v0 - theta) * Math.expm1(-kappa * years)) / (kappa * years))),
    ).toBeLessThan(error);
});

it.for(["collocation", "heston", "bates"])(
  "QuantLib reprices the quotes from the script of a %s fit",
  async (model, { skip }) => {
    skip(PYTHON === undefined, "QuantLib is not installed");
    const script = await exportResult(await calibrateText(TEXT, { model }), "py");
    const puts = [
      [91, 3700],
      [364, 3300],
      [728, 4200],
    ];
    const probe = `\nprint(*[price(ql.Option.Put, strike, today + days) for days, strike in ${JSON.stringify(puts)}])\n`;
    const { stdout, stderr } = spawnSync(PYTHON, ["-"], { input: script + probe, encoding: "utf8" });
    expect(stderr).toBe("");
    const prices = stdout.trim().split("\n").at(-1).split(" ").map(Number);
    puts.forEach(([days, strike], i) => expectRelative(prices[i], INDEX.european(days / 365, strike, -1), 0.004));
  },
);

it("only a calibration has a script", async () => {
  const model = { name: "gbm", x0: 1, parameters: { mu: 0, sigma: 0.2 } };
  const result = await runAnalysis({ analysis: "simulate", model, payoff: "x", paths: 100 });
  expect((await refusal(() => exportResult(result, "py"))).message).toMatch(/Only a calibration/);
});

it("a smile too rough for any table says so", async (context) => {
  needsMarketFiles(context);
  const { dataset } = await readPath(marketFile("options/smile-spx-2018-02-05-1m.csv"));
  const result = await runAnalysis({ analysis: "calibrate", smoothing: 0 }, dataset);
  expect(worstRepricing(result)).toBeGreaterThan(0.001);
  expect(result.warnings).toContainEqual(expect.objectContaining({ code: "rough-local-volatility" }));
});
