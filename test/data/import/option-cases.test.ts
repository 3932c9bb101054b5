// Each synthetic file stands for a kind, and was priced from the volatilities that are expected here.
import { expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { surfaceOf } from "../../../src-main/library.ts";
import { failedChecks } from "../../support/chains.ts";
import { codesOf, expectRelative, fixture, readPath, readText, refusal } from "../../support/data.ts";

const read = (name, options?) => readPath(fixture(`synthetic/options/${name}.csv`), options);
const fit = async (imported, spec = {}) => runAnalysis({ analysis: "calibrate", ...spec }, (await imported).dataset);
const column = ({ tables }, name) => tables.expiries.map((row) => row[name]);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

it.each([
  ["title-with-other-dates", 3, 200, 0.25],
  ["terms-disagree-with-expiries", 5, 50, 0.3],
  ["stamp-with-offset", 3, 5100, 0.15],
  ["adjusted-root", 3, 100, 0.3],
  ["strikes-already-divided", 2, 6800, 0.16],
  ["bid-and-ask-are-vols", 2, 5000, 0.2],
  ["heading-is-the-expiry", 1, 18000, 0.22],
  ["chinese-t-quote", 2, 2.5, 0.18],
  ["strikes-from-before-a-split", 2, 100, 0.3],
])("%s is valued on its day, and again from its recorded choices", async (name, count, forward, volatility) => {
  const imported = await read(name);
  const result = await fit(imported);
  expect(imported.summary.valuationDate).toBe("2024-03-04");
  expect(column(result, "atmVol")).toEqual(near(Array(count).fill(volatility), 2.5));
  for (const own of column(result, "forward")) expectRelative(own, forward, 1e-3);
  // Options on a share are American, and imply no rate to speak of.
  expect(failedChecks(result)).toEqual(name === "adjusted-root" ? ["assumed-rate"] : []);
  expect(result.verdict.tone).toBe(name === "adjusted-root" ? "caution" : "good");
  expect([1, null]).toContain(result.statistics.insideSpread);
  expect((await read(name, imported.summary.read)).dataset).toEqual(imported.dataset);
});

it.each([
  ["stamp-with-offset", [3, 27, 99]],
  ["am-and-pm-on-one-date", [17.5, 24, 857.5]],
])("%s has its hours to settlement", async (name, hours) => {
  const result = await fit(read(name));
  expect(column(result, "years").map((years) => 8760 * years)).toEqual(near(hours, 6));
  expect(result.statistics.insideSpread).toBe(1);
});

it("a stamp in UTC is put on New York's clock, in summer too", async () => {
  const text =
    "quote_datetime,symbol,bid,ask\n2024-07-01T17:00:00Z,SPXW240701C05500000,5,6\n2024-07-01T17:00:00Z,SPXW240701P05500000,5,6\n";
  expect((await readText(text)).dataset.valuation).toBe(Date.UTC(2024, 6, 1, 13));
});

it.each([
  ["adjusted-root", /adjusted after a corporate action/, 56],
  ["junk-vols", /far from its neighbours/, 6],
  ["strikes-from-before-a-split", /before a split/, 28],
])("%s sets aside what does not belong", async (name, reason, count) => {
  const result = await fit(read(name));
  expect(result.tables.setAside.filter((row) => reason.test(row.reason))).toHaveLength(count);
  for (const own of column(result, "atmVol")) expect(own).toBeCloseTo(0.3, 2.5);
});

it("an adjusted root can be fitted by name", async () => {
  expectRelative(column(await fit(read("adjusted-root"), { underlying: "XYZ1" }), "forward")[0], 172, 1e-3);
});

it("expiries that disagree with their symbols take the symbols' dates, and lower the verdict", async () => {
  const result = await fit(read("expiry-disagrees-with-symbol"));
  expect(column(result, "expiry")).toEqual(["2019-05-31", "2019-06-07", "2019-06-10", "2019-06-21", "2019-09-20"]);
  expect(column(result, "atmVol")).toEqual(near(Array(5).fill(0.15), 3));
  expect([result.verdict.tone, codesOf(result)]).toEqual(["caution", ["symbols-disagree"]]);
});

it("forwards with no rate are a warning, and a rate or a discount factor settles it", async () => {
  const call = (result) => surfaceOf(result).price(2, 5416.44, 1);
  const imported = await read("forwards-without-rate");
  expect((await refusal(() => fit(imported))).code).toBe("missing-spot");
  expect(codesOf(await fit(imported, { spot: 5000 }))).toContain("assumed-rate");
  expectRelative(call(await fit(imported, { spot: 5000, rate: 0.05 })), 551.18, 1e-3);
  const text = `Expiry,Forward,DF,80%,90%,100%,110%,120%\n1Y,5204.05,${Math.exp(-0.05)},20,20,20,20,20\n2Y,5416.44,${Math.exp(-0.1)},20,20,20,20,20\n`;
  const discounted = await fit(readText(text, { spot: 5000 }));
  expectRelative(call(discounted), 551.18, 1e-3);
  expect(codesOf(discounted)).toEqual([]);
});

it.each([
  ["A", true],
  ["European", false],
])("a column of exercise style %s decides", async (style, isAmerican) => {
  const rows = [
    [90, 10.7, 0.7],
    [100, 4, 4],
    [110, 1, 11],
  ].flatMap(([strike, call, put]) => [`0.25,${strike},C,${call},${style}`, `0.25,${strike},P,${put},${style}`]);
  const result = await fit(readText(["years,strike,type,price,exercise_style", ...rows].join("\n")));
  expect(codesOf(result).includes("american-options")).toBe(isAmerican);
});

it("normal volatilities become Black's, from decimals or basis points", async () => {
  expect(column(await fit(read("normal-vols")), "atmVol")).toEqual(near([0.2406, 0.2412, 0.243], 3));
  const table = (name, volatility) =>
    [
      `Expiry,Strike,Forward,${name}`,
      ...[0.03, 0.035, 0.04, 0.045, 0.05].map((strike) => `1,${strike},0.04,${volatility}`),
    ].join("\n");
  expect(column(await fit(readText(table("Normal vol (bp)", 96))), "atmVol")).toEqual(near([0.2406], 3));
  expect(await refusal(() => readText(table("Vol", 0.0096)))).toMatchObject({
    code: "ambiguous",
    field: "data.read.volatilityModel",
  });
});

it("currency quotes need the market, and say which conventions were assumed", async () => {
  const imported = await read("fx-atm-rr-bf");
  expect((await refusal(() => fit(imported))).message).toMatch("quoted by delta");
  const result = await fit(imported, { spot: 1.1, rate: 0.05, dividendYield: 0.03 });
  expect(column(result, "atmVol")).toEqual(near([0.07, 0.072, 0.075, 0.08], 2.7));
  expect(result.tables.quotes.slice(-5).map(({ marketVol }) => marketVol)).toEqual(
    near([0.0955, 0.086, 0.08, 0.08, 0.0845], 9),
  );
  expect(codesOf(result)).toEqual(["delta-convention"]);
});

// The strikes are from QuantLib's BlackDeltaCalculator.
it.each([
  ["spot", [1.0567923, 1.1278466, 1.2036784]],
  ["forward", [1.0542833, 1.1278466, 1.2065429]],
  ["spot-adjusted", [1.05179, 1.1166244, 1.1978227]],
  ["forward-adjusted", [1.0494062, 1.1166244, 1.2008172]],
])("a %s delta gives its strikes, whichever way the table lies", async (deltaConvention, strikes) => {
  for (const text of [
    "Tenor,25P,ATM,25C\n6M,10,10,10\n1Y,10,10,10",
    "Delta,6M,1Y\n25D Put,10,10\nATM,10,10\n25D Call,10,10",
  ]) {
    const result = await fit(readText(text), {
      spot: 1.1,
      rate: 0.05,
      dividendYield: 0.03,
      deltaConvention,
      atmConvention: "delta-neutral",
    });
    expect(result.tables.quotes.slice(-3).map(({ strike }) => strike)).toEqual(near(strikes, 6));
    expect(codesOf(result)).toEqual([]);
  }
});

it.each([
  ["Report 2024-03-01\nChain 2024-03-04", null],
  ["Earnings 2024-03-01\nChain 2024-03-04", "2024-03-04"],
  ["Exported 2024-03-06\nAs of 2024-03-04", "2024-03-04"],
])("the title %j gives the valuation date %s", async (title, valuationDate) => {
  const rows = [90, 95, 100, 105].map((strike) => `2024-06-21,${strike},C,${112 - strike}`);
  expect((await readText([title, "expiry,strike,type,price", ...rows].join("\n"))).summary.valuationDate).toBe(
    valuationDate,
  );
});

it("terms that no day count reconciles with the expiries are not used", async () => {
  const text =
    "expiry,years,strike,type,price\n2024-06-21,0.311,100,C,5\n2024-09-20,0.412,100,C,7\n2025-03-21,1.513,100,C,9\n";
  expect((await refusal(() => fit(readText(text), { spot: 100 }))).code).toBe("missing-valuation-date");
});
