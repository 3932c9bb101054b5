import { describe, expect, it } from "vitest";
import { isoDate, parseIso } from "../../../core/datasets/time.ts";
import { marketFile, needsMarketFiles, readPath } from "../../support/data.ts";

describe("each real series opens with no options", () => {
  // File, rows, first, last, a word of the column, missing, least, greatest, and one dated value.
  it.for([
    ["fred-dtb3-old.csv", 16919, "1954-01-04", "2018-11-08", "DTB3", 712, -0.02, 17.14, "1980-12-11", 17.14],
    ["fred-wti-new.csv", 2610, "2015-06-30", "2025-06-30", "DCOILWTICO", 106, -36.98, 123.64, "2020-04-20", -36.98],
    ["fred-hkd-usd-2015.csv", 8886, "1981-01-02", "2015-01-23", "VALUE", 328, 5.127, 8.7, "2005-05-18", 7.794],
    ["cboe-vix-history.csv", 8166, "1990-01-02", "2022-06-02", "CLOSE", 0, 9.14, 82.69, "2020-03-16", 82.69],
    ["eia-brent-daily.csv", 8901, "1987-05-20", "2022-06-13", "Brent", 0, 9.1, 143.95, "2020-04-21", 9.12],
    ["eia-oil-products-daily.csv", 9267, "1986-01-02", "2022-03-14", "WTI", 146, -36.98, 145.31, "2020-04-20", -36.98],
    ["eia-wti-futures.xls", 9795, "1983-04-04", "2022-04-05", "Future", 0, -37.63, 145.29, "2020-04-20", -37.63],
    ["ecb-eurofxref-hist.csv", 6700, "1999-01-04", "2025-02-28", "CHF", 0, 0.926, 1.6803, "2015-01-15", 1.028],
    ["bundesbank-eur-usd.csv", 8505, "1999-01-01", "2022-04-14", "USD", 2541, 0.8252, 1.599, "2022-04-14", 1.0878],
    ["yahoo-wti-old.csv", 3110, "2010-01-04", "2020-03-27", "Adj Close", 546, 20.83, 113.93, "2010-01-04", 81.510002],
    [
      "yfinance-wti-three-row-header.csv",
      125,
      "2025-09-08",
      "2026-03-06",
      "Close",
      0,
      55.27000046,
      90.90000153,
      "2026-03-06",
      90.90000153,
    ],
    ["stooq-wig20.csv", 6932, "1991-04-16", "2020-10-20", "Close", 0, 62.8, 3917.87, "2020-10-20", 1656.34],
    ["investing-brent-2020.csv", 794, "2017-01-12", "2020-02-07", "Price", 0, 44.82, 86.29, "2020-02-07", 54.47],
    ["investing-wti-day-first.csv", 2765, "2016-01-04", "2026-07-10", "Price", 0, 11.57, 119.78, "2020-04-20", 20.43],
    ["nasdaq-aapl.csv", 20, "2020-04-27", "2020-05-22", "Close/Last", 0, 278.58, 319.23, "2020-05-22", 318.89],
    ["pymle-10y-treasury.csv", 14802, "1962-01-02", "2021-04-08", "Rate", 0, 0.52, 15.84, "1981-09-30", 15.84],
    [
      "binance-btcusdt-1h-2023-03.csv",
      743,
      "2023-03-01T00:00:00Z",
      "2023-03-31T23:00:00Z",
      "close",
      0,
      19621.66,
      28964.76,
      "2023-03-01",
      23101,
    ],
  ])("%s", async ([file, rows, first, last, word, missing, min, max, date, value], context) => {
    needsMarketFiles(context);
    const { dataset, summary } = await readPath(marketFile(`series/${file}`));
    const at = summary.columns.findIndex(({ name }) => name.includes(word));
    expect(summary).toMatchObject({
      kind: "series",
      rows,
      first,
      last,
      unread: [],
      defaultColumn: word === "CHF" ? "USD" : summary.columns[at].name,
    });
    expect(summary.columns[at]).toMatchObject({ missing, min: expect.closeTo(min, 7), max: expect.closeTo(max, 7) });
    expect(dataset.columns[at].values[dataset.time.indexOf(parseIso(date))]).toBeCloseTo(value, 7);
  });
});

describe("each real option file opens with no options", () => {
  // File, quotes, those with a bid and an ask, expiries, spot, valuation date, and one quote: expiry, strike, fields.
  it.for([
    ["cboe-spx-2011-01-24.csv", 1920, 1762, 16, 1290.59, "2011-01-24", "2011-06-30", 1300, { bid: 48.2, ask: 52 }],
    ["cboe-spx-2019-05-13.dat", 13944, 12681, 36, 2881.4, "2019-05-13", "2019-07-05", 2880, { bid: 50.6, ask: 51.8 }],
    [
      "cboe-spx-2024-01-07.csv",
      21038,
      19708,
      55,
      4697.2402,
      "2024-01-07",
      "2024-02-16",
      4115,
      { bid: 602.5, ask: 612.7 },
    ],
    [
      "cboe-spx-2025-10-01-june-2026.csv",
      434,
      434,
      2,
      6711.2002,
      "2025-10-01",
      "2026-06-30",
      6700,
      { bid: 468.5, ask: 470 },
    ],
    ["cboe-datashop-eod-2016-06-01.csv", 882, 527, 10, 14.65, "2016-06-01", "2016-07-20", 14.5, { bid: 3.4, ask: 3.5 }],
    [
      "yfinance-spx-calls-2026-03-13.csv",
      1507,
      1507,
      22,
      expect.closeTo(6632.19, 3),
      "2026-03-13",
      "2026-08-21",
      6625,
      { bid: 434.9, ask: 437.5 },
    ],
    ["yfinance-aapl-2025.csv", 2099, 1951, 21, null, "2025-10-06", "2026-03-20", 250, { bid: 23.8, ask: 23.95 }],
    [
      "deribit-api-btc-2020-05.csv",
      326,
      228,
      7,
      expect.closeTo(9088, -1.2),
      "2020-05-21",
      "2020-06-05",
      9000,
      { bidInCoin: 0.0655 },
    ],
    ["nse-nifty-exp-2024-07-25.csv", 228, 226, 1, null, null, "2024-07-25", 24100, { bid: 383.25, ask: 387.45 }],
    [
      "barchart-spx-exp-2021-07-30.csv",
      614,
      612,
      1,
      null,
      "2021-05-22",
      "2021-07-30",
      4155,
      { bid: 121.4, ask: 122.4 },
    ],
    ["barchart-wti-futures-options-2025-09-08.csv", 284, 262, 1, null, null, null, 61.5, { bid: 4.03, ask: 4.08 }],
    ["hod-vxx-2016-12.csv", 160, 101, 1, 28.95, "2016-12-01", "2016-12-02", 29, { bid: 0.38, ask: 0.39 }],
    [
      "cac40-2025-02-12.csv",
      284,
      0,
      13,
      null,
      null,
      0.0246575,
      7925,
      { price: 151.83, forward: 8048.99525, volatility: 0.14788 },
    ],
    ["spx-tab-separated-bid-ask.txt", 560, 538, 8, null, null, 0.9166667, 1260, { bid: 84.1, ask: 85.9 }],
    ["sx5e-2019-01-10.xlsx", 464, 0, 14, 3070.24, null, 0.0219178, 1700, { side: -1, price: 0.1 }],
    [
      "smile-tsla-2018-06-15-exp-2020-01.csv",
      61,
      0,
      1,
      null,
      null,
      1.591781,
      360,
      { forward: 356.7306316, volatility: 0.491448 },
    ],
    ["smile-tsla-2018-06-15-exp-2020-01-convex.csv", 61, 0, 1, null, null, 1.591781, 360, { volatility: 0.491448 }],
    ["smile-spx-2018-02-05-1m.csv", 75, 0, 1, null, null, 0.082192, 2630, { volatility: 0.292378 }],
    ["smile-jaeckel-case-1.csv", 21, 0, 1, null, null, 5.072222, 1, { volatility: 0.249329 }],
    ["smile-jaeckel-case-2.csv", 21, 0, 1, null, null, 5.072222, 1, { volatility: 0.253752 }],
    ["surface-kahale-spx-1995-10.csv", 100, 0, 10, null, null, 1.5, 619.5, { volatility: 0.133 }],
    ["surface-andreasen-huge-sx5e-2010-03.csv", 155, 0, 12, null, null, 0.025, 2794.60433, { volatility: 0.2247 }],
    ["matrix-andreasen-huge-sx5e-2010-03.csv", 155, 0, 12, null, null, 0.025, 2794.60433, { volatility: 0.2247 }],
  ])("%s", async ([file, count, twoSided, expiries, spot, valuationDate, expiry, strike, fields], context) => {
    needsMarketFiles(context);
    const {
      dataset: { quotes },
      summary,
    } = await readPath(marketFile(`options/${file}`));
    expect(summary).toMatchObject({
      kind: "options",
      quotes: count,
      twoSided,
      expiries,
      spot,
      valuationDate,
      unread: [],
    });
    const expiresThen = (i) =>
      expiry === null ||
      (typeof expiry === "string" ? isoDate(quotes.expiry[i]) === expiry : Math.abs(quotes.years[i] - expiry) < 1e-6);
    const found = [...quotes.strike.keys()]
      .filter((i) => quotes.strike[i] === strike && expiresThen(i))
      .map((i) => ({
        ...Object.fromEntries(Object.entries(quotes).map(([field, values]) => [field, values[i]])),
        bidInCoin: quotes.bid[i] / quotes.forward[i],
      }));
    const expected = Object.fromEntries(
      Object.entries(fields).map(([field, value]) => [field, expect.closeTo(value, 5)]),
    );
    expect(found).toContainEqual(expect.objectContaining({ ...("bid" in fields && { side: 1 }), ...expected }));
  });
});
