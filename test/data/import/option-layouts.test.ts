// Chains priced from a volatility of 25%, in layouts that must give it back or say why not.
import { expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { blackPrice } from "../../../core/models/diffusions/black.ts";
import { parseSymbol } from "../../../data/import/cells/symbols.ts";
import { failedChecks } from "../../support/chains.ts";
import { codesOf, readText, refusal } from "../../support/data.ts";

const EXPIRIES = { "2025-03-21": 39, "2025-06-20": 130 };

/** Quoted at 16:00 on 2025-02-10, with a rate of 4% and a yield of 3%, unless `hours` earlier. */
function quotes({ spot = 200, hours = 0, sides = ["C", "P"] } = {}) {
  return Object.entries(EXPIRIES).flatMap(([expiry, days]) => {
    const years = (days + hours / 24) / 365;
    const forward = spot * Math.exp(0.01 * years);
    return [170, 180, 190, 200, 210, 220, 230].flatMap((strike) =>
      sides.map((type) => {
        const price =
          Math.exp(-0.04 * years) *
          forward *
          blackPrice(Math.log(strike / forward), 0.25 * Math.sqrt(years), type === "C" ? 1 : -1);
        return { date: "2025-02-10", expiry, strike, type, price };
      }),
    );
  });
}

const textOf = (rows, title = "") => title + [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");
const fit = async (text, spec = {}) => runAnalysis({ analysis: "calibrate", ...spec }, (await readText(text)).dataset);
const undated = (rows) => rows.map((row) => Object.fromEntries(Object.entries(row).slice(1)));
const asVolatilities = (volatilityOf) =>
  quotes({ sides: ["C"] }).map(({ date, expiry, strike }) => ({
    date,
    expiry,
    strike,
    forward: 200,
    iv: volatilityOf(strike),
  }));

it.each([
  [
    "a column of yields",
    textOf(quotes({ sides: ["C"] }).map((row) => ({ ...row, spot: 200, rate: 0.04, dividend_yield: 0.03 }))),
  ],
  ["a time beside the date", textOf(quotes({ hours: 5 }).map((row) => ({ ...row, quote_time: "11:00:00" })))],
  [
    "a stamp in UTC and a US root",
    textOf(quotes({ hours: 5 }).map((row) => ({ ...row, date: "2025-02-10T16:00:00Z", root: "SPXW" }))),
  ],
  ["a title on Pacific time", textOf(undated(quotes({ hours: 5 })), "As of 2025-02-10 8:00 AM PST\n")],
  ["a report's later date", textOf(undated(quotes()), "Settlement prices for 10-Feb-2025\nReport date: 24-Feb-2025\n")],
  [
    "stale last prices beside the market",
    textOf(
      quotes()
        .filter(({ strike }) => Math.abs(strike - 200) <= 10)
        .map(({ price, ...row }) => ({ ...row, bid: price - 0.001, ask: price + 0.001, last: 2 * price })),
    ),
    // Three strikes cannot show the style.
    ["exercise-style"],
  ],
  [
    "weekly roots with digits",
    textOf(quotes().map((row) => ({ ...row, root: row.expiry < "2025-04" ? "XSP3" : "XSP" }))),
  ],
  ["strikes in thousandths", textOf(quotes().map((row) => ({ ...row, strike: 1000 * row.strike })))],
  [
    "two snapshots",
    textOf([
      ...quotes({ spot: 195, hours: 6 }).map((row) => ({ ...row, date: "2025-02-10 10:00" })),
      ...quotes().map((row) => ({ ...row, date: "2025-02-10 16:00" })),
    ]),
  ],
  [
    "placeholders in most rows",
    textOf(asVolatilities((strike) => (Math.abs(strike - 200) > 10 ? 1e-5 : 0.25))),
    ["quotes-unused"],
  ],
])("%s gives the volatility back", async (_, text, failed = []) => {
  const { tables, verdict, checks } = await fit(text);
  expect(tables.expiries.map(({ atmVol }) => atmVol)).toEqual([0.25, 0.25].map((value) => expect.closeTo(value, 3.5)));
  expect(failedChecks({ checks })).toEqual(failed);
  expect(verdict.tone).toBe(failed.length > 0 ? "caution" : "good");
});

it.each([
  ["expiry-date", quotes().map((row) => ({ ...row, expiry: row.expiry.slice(0, 7) }))],
  ["quote-unit", quotes().map((row) => ({ ...row, price: 100 * row.price }))],
  ["quote-unit", quotes({ sides: ["C"] }).map((row) => ({ ...row, spot: 200, rate: 0.2 }))],
  [
    "conflicting-rows",
    quotes().map((row, i) => ({
      years: row.expiry < "2025-04" ? 0.107 : 0.356,
      ...undated(undated([row]))[0],
      spot: 185 + i,
    })),
  ],
  ["conflicting-rows", [...quotes(), ...quotes({ spot: 190 })]],
])("a doubt %s lowers the verdict, also when the choices are replayed", async (code, rows) => {
  const result = await fit(textOf(rows));
  expect([result.verdict.tone, codesOf(result)[0]]).toEqual(["caution", code]);
  const { summary } = await readText(textOf(rows));
  expect((await readText(textOf(rows), summary.read)).summary.doubts).toEqual(summary.doubts);
});

it("volatilities near 3 are a question", async () => {
  expect(await refusal(() => fit(textOf(asVolatilities(() => 3.2))))).toMatchObject({
    code: "ambiguous",
    field: "data.read.volatilityUnit",
  });
});

it("a risk reversal that is headed put less call is turned round", async () => {
  const { quotes: read } = (await readText("Tenor,ATM,25D RR (Put - Call),25D BF\n6M,10,2,0.5\n1Y,10,2,0.5")).dataset;
  expect(read.volatility[read.delta.indexOf(-0.25)]).toBeCloseTo(0.115, 12);
});

it("an expiry that is written on its first row alone holds for the rows under it", async () => {
  const rows = quotes().map((row, i) => ({ ...row, expiry: i % 14 === 0 ? row.expiry : "" }));
  const { tables } = await fit(textOf(rows));
  expect(tables.expiries).toMatchObject([0, 1].map(() => ({ quotes: 7, atmVol: expect.closeTo(0.25, 3) })));
});

it("calls and puts side by side each have their own symbol, though the columns share a name", async () => {
  const all = quotes();
  const code = ({ expiry, type, strike }) => `ABC${expiry.slice(2).replaceAll("-", "")}${type}${strike}`;
  const rows = all.flatMap((call, i) =>
    i % 2 ? [] : [[call.date, code(call), call.price, call.strike, code(all[i + 1]), all[i + 1].price]],
  );
  const { summary } = await readText(["Date,Code,Mark,Strike,Code,Mark", ...rows].join("\n"));
  expect(summary).toMatchObject({ calls: 14, puts: 14, expiries: 2 });
  expect(summary.doubts ?? []).toEqual([]);
});

it("Refinitiv's codes give the root, the expiry, the side and the strike", () => {
  expect(["SPXp162136000.U", "VIXC172101300.U"].map(parseSymbol)).toEqual([
    { root: "SPX", expiry: Date.UTC(2021, 3, 16), side: -1, strike: 3600 },
    { root: "VIX", expiry: Date.UTC(2021, 2, 17), side: 1, strike: 13 },
  ]);
});

it("expiries down and shares of the spot across are a surface, and not a history", async () => {
  const rows = Object.keys(EXPIRIES).map((expiry) => `${expiry},27.5,25.5,24.5`);
  const { tables } = await fit([",90%,100%,110%", ...rows].join("\n"), { valuationDate: "2025-02-10" });
  expect(tables.expiries.map(({ atmVol }) => atmVol)).toEqual([0, 1].map(() => expect.closeTo(0.255, 3)));
});

it("a side, a coin, a strike and a day-first expiry make a symbol", () => {
  expect(parseSymbol("P-BTC-75200-140926")).toEqual({
    root: "BTC",
    expiry: Date.UTC(2026, 8, 14, 12),
    side: -1,
    strike: 75200,
  });
});

it("quotes taken through a day, each with its own term, are doubted as a chain", async () => {
  const rows = Array.from({ length: 150 }, (_, i) => ({
    T: 0.1 - i / 1e5,
    strike: 190 + (i % 20),
    forward: 200,
    iv: 0.25,
  }));
  expect((await readText(textOf(rows))).summary.doubts).toMatchObject([{ code: "expiry-date" }]);
});
