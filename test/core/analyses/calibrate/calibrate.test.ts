import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { blackPrice, impliedTotalVolatility } from "../../../../core/models/diffusions/black.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../../../core/numerics/math/normal.ts";
import { integrate } from "../../../../core/numerics/math/quadrature.ts";
import { linspace } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { surfaceOf } from "../../../../src-main/library.ts";
import {
  codesOf,
  expectRelative,
  fixture,
  marketFile,
  needsMarketFiles,
  readPath,
  readText,
  refusal,
} from "../../../support/data.ts";

const calibrate = async (reading, spec = {}) =>
  runAnalysis({ analysis: "calibrate", ...spec }, (await reading).dataset);
const real = (name, spec?) => calibrate(readPath(marketFile(`options/${name}`)), spec);

/** Checks prices and local volatility between and beyond the expiries too, and well past the quoted strikes. */
function expectNoArbitrage(result) {
  expect(result.statistics).toMatchObject({ butterflyViolations: 0, calendarViolations: 0 });
  const surface = surfaceOf(result);
  const expiries = result.tables.expiries.map(({ years }) => years);
  const times = [
    1e-4,
    ...expiries.flatMap((years, i) =>
      [0.3, 0.7, 1].map((share) => years - (1 - share) * (years - (expiries[i - 1] ?? 1e-4))),
    ),
    2 * expiries.at(-1),
  ];
  const shares = linspace(-2.2, 2.2, 101).map((u) => Math.exp(0.02 * Math.sinh(2.5 * u)));
  let before = shares.map(() => 0);
  for (const years of times) {
    const strikes = shares.map((share) => share * surface.forward(years));
    const variances = strikes.map((strike) => surface.impliedVolatility(years, strike) ** 2 * years);
    expect(
      variances.findIndex((variance, i) => !(variance > before[i])),
      `total variance at ${years}`,
    ).toBe(-1);
    expect(
      strikes.find(
        (strike) => !(surface.localVolatility(years, strike) > 0 && surface.localVolatility(years, strike) < Infinity),
      ),
      `local volatility at ${years}`,
    ).toBeUndefined();
    before = variances;
  }
}

describe("real chains", () => {
  it.for([
    ["cboe-spx-2011-01-24.csv", 807, { "2011-03-19": [1287.75, 0.99939], "2011-12-17": [1272.67, 0.99579] }],
    ["cboe-spx-2019-05-13.dat", 5708, {}],
    ["cboe-spx-2024-01-07.csv", 9321, { "2024-03-15": [4736.95, 0.98945], "2024-12-20": [4871.3, 0.95328] }],
  ])("%s has 99%% of its quotes inside the spread, with no arbitrage", async ([name, count, forwards], context) => {
    needsMarketFiles(context);
    const result = await real(name);
    const { quotes, expiries } = result.tables;
    expect(quotes).toHaveLength(count);
    expect(quotes.filter(({ bid, model, ask }) => bid <= model && model <= ask).length / count).toBeGreaterThan(0.99);
    expectNoArbitrage(result);
    for (const [date, [forward, discount]] of Object.entries(forwards)) {
      const row = expiries.find(({ expiry, root }) => expiry === date && root === "SPX");
      expectRelative(row.forward, forward, 1e-4);
      expectRelative(row.discount, discount, 5e-4);
    }
  });

  it.for([
    ["smile-tsla-2018-06-15-exp-2020-01.csv", 61, 0.356],
    ["smile-jaeckel-case-1.csv", 21, 0.012],
    ["surface-andreasen-huge-sx5e-2010-03.csv", 155, 0.03],
    ["surface-kahale-spx-1995-10.csv", 100, 0.03],
  ])("%s keeps every quote and meets its RMSE", async ([name, count, points], context) => {
    needsMarketFiles(context);
    const result = await real(name, { smoothing: 0 });
    expect(result.statistics.quotes).toBe(count);
    expect(100 * result.statistics.rmse).toBeLessThan(points);
    expectNoArbitrage(result);
  });

  it("every other file calibrates, or says what it lacks", async (context) => {
    needsMarketFiles(context);
    const lacks = {
      "barchart-wti": { expiry: "2025-12-16", valuationDate: "2025-09-08" },
      nse: { valuationDate: "2024-06-28" },
      matrix: { spot: 2772.7 },
    };
    for (const name of readdirSync(marketFile("options")).filter((file) => !/^cboe-spx-20(11|19|24)/.test(file))) {
      const given = Object.entries(lacks).find(([start]) => name.startsWith(start))?.[1];
      if (given) expect((await refusal(() => real(name))).field).toBe(Object.keys(given)[0]);
      const result = await real(name, given);
      expect(codesOf(result), name).not.toContain("not-converged");
      expect(codesOf(result).includes("american-options"), name).toBe(/aapl|vxx/.test(name));
      expectNoArbitrage(result);
    }
  });
});

describe("known surfaces", () => {
  it("a flat smile with three bad quotes gives each its reason", async () => {
    const { tables, statistics } = await calibrate(readPath(fixture("chain-with-bad-quotes.csv")));
    expect(tables.setAside.map(({ strike, type, reason }) => `${strike} ${type}: ${reason}`)).toEqual([
      "140 call: below intrinsic value",
      "170 put: crossed: the bid is above the ask",
      "230 call: no market",
    ]);
    expect(tables.expiries[0]).toMatchObject({
      forward: expect.closeTo(203.01, 1),
      discount: expect.closeTo(0.985, 3),
    });
    for (const { modelVol } of tables.quotes) expect(modelVol).toBeCloseTo(0.25, 2);
    expect(statistics.insideSpread).toBe(1);
  });

  it("a ragged flat surface is 20% everywhere, an hour ahead and far beyond its strikes", async () => {
    const { tables } = await calibrate(readPath(fixture("ragged-flat-surface.csv")), {
      grid: { years: [1 / 8760, 0.02, 0.2, 1, 2, 10], strikes: [5, 50, 100, 101, 200, 2000] },
    });
    for (const { vol } of [...tables.localVol, ...tables.impliedVol]) expect(vol).toBeCloseTo(0.2, 4);
  });

  it("a known local volatility is recovered within 2% between the 5th and 95th percentiles", async () => {
    // An even mixture of two lognormals has σ²(t, K) = Σσᵢ²pᵢ / Σpᵢ (Brigo and Mercurio). Here their variances also rise with time.
    const parts = (years, k) =>
      [0.15, 0.3]
        .map((sigma) => ({ rate: sigma ** 2 * (1 + years), w: sigma * Math.sqrt(years + years ** 2 / 2) }))
        .map(({ rate, w }) => ({ rate, w, density: normalDensity(k / w + w / 2) / w }));
    const lines = linspace(0.1, 2, 20).flatMap((years) =>
      linspace(-3.5, 3.5, 41).map((z) => {
        const k = 0.25 * z * Math.sqrt(years + years ** 2 / 2);
        const price = parts(years, k).reduce((total, { w }) => total + blackPrice(k, w, k < 0 ? -1 : 1) / 2, 0);
        return `${years},${100 * Math.exp(k)},100,${impliedTotalVolatility(k, Math.log(price)) / Math.sqrt(years)}`;
      }),
    );
    const surface = surfaceOf(await calibrate(readText(`expiry,strike,forward,implied_vol\n${lines.join("\n")}`)));
    for (const years of [0.1, 0.15, 0.3, 0.77, 1, 1.5, 2]) {
      for (const probability of linspace(0.05, 0.95, 19)) {
        const strike = surface.level(years, Math.sqrt(years) * normalQuantile(probability));
        const [a, b] = parts(years, Math.log(strike / 100));
        expectRelative(
          surface.localVolatility(years, strike),
          Math.sqrt((a.rate * a.density + b.rate * b.density) / (a.density + b.density)),
          0.02,
        );
      }
    }
  });

  it.each([1, 2, 3, 4])("random quotes full of arbitrage give a surface with none (seed %d)", async (seed) => {
    const random = new RandomStream(seed);
    const lines = [0.05, 0.051, 0.3, 1].flatMap((years) =>
      linspace(-2, 2, 9).map(
        (z) => `${years},${Math.exp(0.25 * z * Math.sqrt(years))},1,${0.25 * Math.exp(0.15 * random.normal())}`,
      ),
    );
    expectNoArbitrage(
      await calibrate(readText(`expiry,strike,forward,implied_vol\n${lines.join("\n")}`), { smoothing: seed / 5 }),
    );
  });
});

describe("forwards", () => {
  const flat = (price) =>
    [0.5, 1].flatMap((years) =>
      linspace(70, 130, 25).flatMap((strike) =>
        [1, -1].map((side) => ({ years, strike, side, price: price(years, strike, side) })),
      ),
    );
  const european = (years, strike, side) =>
    100 * Math.exp(-0.01 * years) * blackPrice(Math.log(strike / 100) - 0.05 * years, 0.25 * Math.sqrt(years), side);
  const asText = (quotes) =>
    `T,strike,type,bid,ask\n${quotes.map(({ years, strike, side, price }) => `${years},${strike},${side > 0 ? "C" : "P"},${price - 0.02},${price + 0.02}`).join("\n")}`;

  /** A binomial tree with a rate of 6% and a yield of 1%. */
  function american(years, strike, side) {
    const [steps, up] = [300, Math.exp(0.25 * Math.sqrt(years / 300))];
    const chance = (Math.exp((0.05 * years) / steps) - 1 / up) / (up - 1 / up);
    let values = new Array(steps + 2).fill(0);
    for (let step = steps; step >= 0; step--) {
      values = values
        .slice(1)
        .map((above, i) =>
          Math.max(
            side * (100 * up ** (2 * i - step) - strike),
            Math.exp((-0.06 * years) / steps) * (chance * above + (1 - chance) * values[i]),
          ),
        );
    }
    return values[0];
  }

  it("by parity are not pulled by stale quotes", async () => {
    const quotes = flat(european).map((quote, i) => (i % 14 === 0 ? { ...quote, price: quote.price + 3 } : quote));
    const { tables } = await calibrate(readText(asText(quotes)), { spot: 100 });
    for (const row of tables.expiries)
      expect(row).toMatchObject({
        rate: expect.closeTo(0.06, 3),
        dividendYield: expect.closeTo(0.01, 3),
        source: "parity",
      });
  });

  it("come from the user's spot, rate and yield where there are only calls", async () => {
    const calls = () => readText(asText(flat(european).filter(({ side }) => side > 0)));
    expect((await refusal(() => calibrate(calls()))).field).toBe("spot");
    expect(codesOf(await calibrate(calls(), { spot: 100 }))).toContain("assumed-rate");
    for (const { modelVol } of (await calibrate(calls(), { spot: 100, rate: 0.06, dividendYield: 0.01 })).tables.quotes)
      expect(modelVol).toBeCloseTo(0.25, 2);
  });

  it("are found for American options, which are recognised from their prices alone", async () => {
    const result = await calibrate(readText(asText(flat(american))), { spot: 100, rate: 0.06 });
    expect(codesOf(result)).toContain("american-options");
    for (const { forward, years } of result.tables.expiries)
      expectRelative(forward, 100 * Math.exp(0.05 * years), 0.002);
    for (const { marketVol } of result.tables.quotes) expect(Math.abs(marketVol - 0.25)).toBeLessThan(0.005);
  });

  it("are those of one underlying, where a file has several", async () => {
    const text = "ticker,T,strike,forward,iv\nAAA,1,100,100,0.2\nAAA,1,110,100,0.2\nBBB,1,10,10,0.5\n";
    expect((await calibrate(readText(text))).tables.setAside).toMatchObject([
      { root: "BBB", reason: "on another underlying" },
    ]);
    expect((await calibrate(readText(text), { underlying: "bbb" })).estimates.atmVol1y.value).toBeCloseTo(0.5, 4);
  });

  it("count time to the open for SPX and to the close for SPXW", async () => {
    const lines = ["SPX", "SPXW"].map((root) => `${root}240119C00100000,2024-01-09,0.2,100`);
    const { tables } = await calibrate(readText(`symbol,quote_date,iv,forward\n${lines.join("\n")}`));
    expect(tables.expiries.map(({ years }) => 365 * 24 * years)).toEqual([
      expect.closeTo(233.5, 6),
      expect.closeTo(240, 6),
    ]);
  });
});

describe("the result", () => {
  const chain = () => readPath(fixture("chain-with-bad-quotes.csv"));

  it("leaves out what the user excludes", async () => {
    const { tables } = await calibrate(chain(), { exclude: [{ expiry: "2024-07-02", strike: 250 }] });
    expect(tables.quotes.map(({ strike }) => strike)).not.toContain(250);
    expect((await refusal(() => calibrate(chain(), { exclude: [{ expiry: "2024-07-02" }] }))).message).toMatch(
      /No quote can be fitted.*left out by you/,
    );
  });

  it("holds parameters from which the manual's formula rebuilds the prices", async () => {
    const { spline, quotes } = (await calibrate(chain())).tables;
    const level = (z) => {
      const m = Math.max(
        0,
        spline.findLastIndex(({ knot }) => knot <= z),
      );
      const { knot, slope, logLevel, forward } = spline[m];
      const bend =
        z < knot || m === spline.length - 1 ? 0 : (spline[m + 1].slope - slope) / (spline[m + 1].knot - knot);
      return forward * Math.exp(logLevel + slope * (z - knot) + (bend * (z - knot) ** 2) / 2);
    };
    for (const { strike, type, discount, model } of quotes) {
      expectRelative(
        discount *
          integrate((z) => Math.max(0, (type === "call" ? 1 : -1) * (level(z) - strike)) * normalDensity(z), -10, 10),
        model,
        1e-7,
      );
    }
  });

  it("has a density that integrates to one and to the forward", async () => {
    const surface = surfaceOf(await calibrate(chain()));
    expect(integrate((strike) => surface.density(0.3, strike), 20, 900, 200)).toBeCloseTo(1, 7);
    expectRelative(
      integrate((strike) => strike * surface.density(0.3, strike), 20, 900, 200),
      surface.forward(0.3),
      1e-7,
    );
    expect(normalCdf(0)).toBeCloseTo(
      integrate((strike) => surface.density(0.3, strike), 20, surface.level(0.3, 0), 200),
      7,
    );
  });

  it.each(["brownian", "ou", "square-root", "heston"])(
    "by the Lagrange map on the %s kernel fits a flat smile",
    async (name) => {
      const { tables } = await calibrate(chain(), { map: "lagrange", nodes: 8, kernel: { name } });
      for (const { modelVol } of tables.quotes) expect(Math.abs(modelVol - 0.25)).toBeLessThan(0.006);
    },
  );

  it("warns where the polynomial is not monotone", async () => {
    const wide = readText("expiry,strike,forward,implied_vol\n4,0.5,1,0.6\n4,1,1,0.6\n4,2,1,0.6\n");
    expect(codesOf(await calibrate(wide, { map: "lagrange", nodes: 3 }))).toContain("not-monotone");
  });
});
