import { describe, expect, it } from "vitest";
import { isoDate } from "../../../core/datasets/time.ts";
import { readText, refusal } from "../../support/data.ts";

/** Strike, then the call's bid and ask, then the put's. All expire on 15 March 2024. */
const QUOTES = [
  [90, 11.1, 11.3, 0.6, 0.7],
  [100, 4.1, 4.3, 3.5, 3.7],
  [110, 0.9, 1, 10.2, 10.4],
];
const wide = (line) => QUOTES.map((quote) => line(...quote)).join("\n");
const long = (line) => wide((k, cb, ca, pb, pa) => `${line(k, "C", cb, ca)}\n${line(k, "P", pb, pa)}`);
const occ = (k, side) => `XYZ240315${side}${String(k * 1000).padStart(8, "0")}`;
const listed = ({ dataset: { quotes } }, ...fields) =>
  Array.from(quotes.strike, (_, i) => fields.map((field) => quotes[field][i]));

describe("a chain", () => {
  it.each([
    [
      "one quote to a row",
      `Expiry Date,Strike Price,Option Type,Bid,Offer\n${long((k, side, b, a) => `15-Mar-2024,${k},${side}E,${b},${a}`)}`,
      {},
    ],
    [
      "with everything in the symbol",
      `contractSymbol,bid,ask\n${long((k, side, b, a) => `${occ(k, side)},${b},${a}`)}`,
      {},
    ],
    [
      "with a date that only its symbol settles",
      `symbol,quotedate,expiration,bid,ask\n${long((k, side, b, a) => `${occ(k, side)},01/02/2024,03/15/2024,${b},${a}`)}`,
      { valuationDate: "2024-01-02" },
    ],
    [
      "in German",
      `Verfall;Basispreis;Typ;Geld;Brief\n${long((k, side, b, a) => `15.03.2024;${k};${side === "C" ? "Call" : "Put"};${b};${a}`.replace(/(;\d+)\.(?=\d(;|$))/g, "$1,"))}`,
      {},
    ],
    [
      "with named sides",
      `expiry,strike,put_bid,put_ask,CallBid,CallAsk\n${wide((k, cb, ca, pb, pa) => `2024-03-15,${k},${pb},${pa},${cb},${ca}`)}`,
      {},
    ],
    [
      "mirrored around the strike",
      `CALLS,,PUTS\nBID,ASK,STRIKE,ASK,BID\n${wide((k, cb, ca, pb, pa) => `${cb},${ca},${k},${pa},${pb}`)}`,
      {},
      "chain-exp-2024-03-15.csv",
    ],
    [
      "with unnamed puts first",
      `Expiration: March 15, 2024\nBid,Ask,Strike,Bid,Ask\n${wide((k, cb, ca, pb, pa) => `${pb},${pa},${k},${cb},${ca}`)}`,
      { valuationDate: null },
    ],
    [
      "in Cboe's oldest layout",
      `XYZ (SOME INDEX),100.5,+0.2,\nJan 02 2024 @ 14:03 ET,\nCalls,Last Sale,Bid,Ask,Vol,Puts,Last Sale,Bid,Ask,Vol,\n${wide((k, cb, ca, pb, pa) => `24 Mar ${k}.00 (XYZ2415C${k}-E),0,${cb},${ca},7,24 Mar ${k}.00 (XYZ2415O${k}-E),0,${pb},${pa},7,`)}`,
      { spot: 100.5, valuationDate: "2024-01-02" },
    ],
    [
      "in Cboe's second layout",
      `^XYZ (Some Index),100.5,0.2\nJan 02 2024 @ 04:47 ET,Bid,100.4,Ask,100.6\nExpiration Date,Calls,Bid,Ask,IV,Strike,Puts,Bid,Ask,IV\n${wide((k, cb, ca, pb, pa) => `03/15/2024,${occ(k, "C")},${cb},${ca},0.2,${k}.000,${occ(k, "P")},${pb},${pa},0.2`)}`,
      { spot: 100.5, valuationDate: "2024-01-02" },
    ],
    [
      "in Cboe's current layout",
      `\nSOME INDEX,Last: 100.5,Change:  0.2\n"Date: January 2, 2024 at 10:52 AM EST",Bid: 100.4\nExpiration Date,Calls,Bid,Ask,Strike,Puts,Bid,Ask\n${wide((k, cb, ca, pb, pa) => `Fri Mar 15 2024,${occ(k, "C")},${cb},${ca},${k}.00,${occ(k, "P")},${pb},${pa}`)}`,
      { spot: 100.5, valuationDate: "2024-01-02" },
    ],
    [
      "with strikes in thousandths",
      `exdate,cp_flag,strike_price,best_bid,best_offer\n${long((k, side, b, a) => `20240315,${side},${1000 * k},${b},${a}`)}`,
      {},
    ],
    [
      "priced in the coin",
      `instrument_name,index_price,best_bid_price,best_ask_price\n${long((k, side, b, a) => `SOL-15MAR24-${k}-${side},128,${b / 128},${a / 128}`)}`,
      { spot: 128 },
    ],
  ])("is read %s", async (_, text, facts, name) => {
    const imported = await readText(text, {}, name);
    expect(imported.summary).toMatchObject({ kind: "options", quotes: 6, expiries: 1, unread: [], ...facts });
    expect(listed(imported, "strike", "side", "bid", "ask")).toEqual(
      QUOTES.flatMap(([k, cb, ca, pb, pa]) => [
        [k, 1, cb, ca],
        [k, -1, pb, pa],
      ]),
    );
    expect(new Set(Array.from(imported.dataset.quotes.expiry, isoDate))).toEqual(new Set(["2024-03-15"]));
    expect((await readText(text, imported.summary.read, name)).dataset).toEqual(imported.dataset);
  });

  it.each([
    ["as a list", "expiry,strike,forward,implied_vol\n0.25,90,101,0.25\n0.25,110,101,0.19\n1,90,104,0.24\n"],
    ["in percent and months", "Maturity (months),K,IV\n3,90,25\n3,110,19\n12,90,24\n"],
    ["in days", "DTE,Strike,Vol\n91.25,90,25%\n91.25,110,19%\n365,90,24%\n"],
    ["as a matrix", "strike,0.25,1\n90,0.25,0.24\n110,0.19,\n"],
    [
      "as a matrix of tenors and moneyness, with zero for no quote",
      "Implied volatilities\n,3M,1Y\n90%,25,24\n110%,19,0\n",
    ],
    ["as a matrix with expiries down", "Expiry,90,110\n0.25,0.25,0.19\n1,0.24,\n"],
  ])("of volatilities is read %s", async (_, text) => {
    const quotes = listed(await readText(text), "years", "strike", "volatility").map((quote) =>
      quote.map((value) => Number(value.toFixed(9))),
    );
    expect(quotes.sort((a, b) => a[0] - b[0] || a[1] - b[1])).toEqual([
      [0.25, 90, 0.25],
      [0.25, 110, 0.19],
      [1, 90, 0.24],
    ]);
  });

  it("takes expiries from dated headings, and the valuation date from their days to run", async () => {
    const section = (heading) =>
      `${heading}\nBid,Ask,Strike,Bid,Ask\n${wide((k, cb, ca, pb, pa) => `${cb},${ca},${k},${pb},${pa}`)}\n`;
    const { summary } = await readText(`${section("16 FEB 24 (45) 100")}\n${section("15 MAR 24 (73) 100")}`);
    expect(summary).toMatchObject({
      quotes: 12,
      expiries: 2,
      firstExpiry: "2024-02-16",
      lastExpiry: "2024-03-15",
      valuationDate: "2024-01-02",
      unread: [],
    });
  });

  it("as a matrix takes a forward column and ATM, and is refused by tenor", async () => {
    expect(
      listed(
        await readText("Expiry,ImpFwd,90%,ATM,110%\n3M,51,25,20,19\n1Y,52,24,21,20\n", { spot: 50 }),
        "strike",
        "forward",
      ),
    ).toContainEqual([50, 52]);
    expect((await refusal(() => readText("Expiry,1Y,2Y,5Y\n3M,9,8,8.5\n1Y,9.5,8.5,9\n"))).message).toMatch(
      "expiries against tenors",
    );
  });

  it("is not seen in a history of yield curves, or in a column named K", async () => {
    for (const header of ["Date,1 Mo,2 Yr", "Date,K,Price"])
      expect((await readText(`${header}\n2024-01-30,5.1,4.2\n2024-01-31,5.2,4.3\n`)).summary.kind).toBe("series");
  });

  it("counts a zero bid as no quote, and leaves null what the file does not say", async () => {
    const text = "strike,type,bid,ask\n90,call,0,0.05\n100,call,1,1.1\n";
    expect((await readText(text, {}, "spx-2024-01-02.csv")).summary).toMatchObject({
      quotes: 2,
      twoSided: 1,
      expiries: 1,
      spot: null,
      valuationDate: null,
      firstExpiry: null,
    });
    expect(
      (await readText(text, { spot: 95, valuationDate: "2024-01-02", expiry: "2024-03-15" })).summary,
    ).toMatchObject({ spot: 95, valuationDate: "2024-01-02", firstExpiry: "2024-03-15" });
  });

  it("asks which column holds the quotes, and takes the answer", async () => {
    const text = "strike,expiry,foo\n90,0.5,0.2\n100,0.5,0.18\n";
    expect((await refusal(() => readText(text))).field).toBe("data.read.roles");
    expect(listed(await readText(text, { roles: [{ column: "foo", role: "volatility" }] }), "volatility")).toEqual([
      [0.2],
      [0.18],
    ]);
  });
});
