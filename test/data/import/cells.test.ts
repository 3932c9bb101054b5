import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isoMoment } from "../../../core/datasets/time.ts";
import { typeOf } from "../../../data/import/cells/cells.ts";
import { parseCodedTime, parseStamp } from "../../../data/import/cells/dates.ts";
import { parseNumber } from "../../../data/import/cells/numbers.ts";
import { expiryFromName } from "../../../data/import/options/surroundings.ts";
import { parseSymbol } from "../../../data/import/cells/symbols.ts";

describe("a number", () => {
  it.each([
    ["1,234.5", ".", 1234.5],
    ["1.234,5", ",", 1234.5],
    ["1\u202f234,5", ",", 1234.5],
    ["1'234.5", ".", 1234.5],
    ["12,34,567.8", ".", 1234567.8],
    [" $318.89", ".", 318.89],
    ["-$5", ".", -5],
    ["12,50 €", ",", 12.5],
    ["-0.93 %", ".", -0.93],
    ["270.80K", ".", 270800],
    ["1.1M", ".", 1100000],
    ["−3.5", ".", -3.5],
    ["($1,000.25)", ".", -1000.25],
    ["3.5-", ".", -3.5],
    ["+7.24", ".", 7.24],
    ["1,5E-3", ",", 0.0015],
    ["１２.５", ".", 12.5],
    ['="12.5"', ".", 12.5],
    ["62.2599983215332", ".", 62.2599983215332],
  ])("reads %j with the mark %j", (text, mark, expected) => {
    expect(parseNumber(text, mark)).toBe(expected);
  });

  it.each(["", ".", "-", "1,23", "1.2.3", "0x10", "Infinity", "1e999", "ca. 5", "5 apples", "1-2", "--1"])(
    "does not read %j",
    (text) => {
      expect(parseNumber(text, ".")).toBeNaN();
    },
  );

  it("reads every double back exactly", async () => {
    const doubles = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => Number(`${digits}e-${places}`)),
    );
    await fc.assert(
      fc.property(
        doubles,
        (value) =>
          parseNumber(String(value), ".") === value && parseNumber(String(value).replace(".", ","), ",") === value,
      ),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe("a date", () => {
  const inUtc = (text, order = "day-first") =>
    ((stamp) => stamp && isoMoment(stamp.wall - stamp.offset))(parseStamp(text, order));

  it.each([
    "2024-03-05",
    "2024/3/5",
    "05.03.2024",
    "5/3/24",
    "5 Mar 2024",
    "05-MAR-24",
    "March 5th, 2024",
    "Tue Mar 05 2024",
    "5. März 2024",
    "5 de marzo de 2024",
    "5 mars 2024",
    "2024年3月5日",
    "05MAR2024",
  ])("reads %s", (text) => {
    expect(inUtc(text)).toBe("2024-03-05T00:00:00Z");
  });

  it.each([
    ["2024-03-05T14:30:00Z", "2024-03-05T14:30:00Z"],
    ["2024-03-05 14:30:00.250-05:00", "2024-03-05T19:30:00.250Z"],
    ["5/3/2024 12:05 AM", "2024-03-05T00:05:00Z"],
    ["March 5, 2024 at 2:30 PM EST", "2024-03-05T19:30:00Z"],
    ["05.03.2024 14:30:00.000 GMT+0100", "2024-03-05T13:30:00Z"],
    ["20240305 143000", "2024-03-05T14:30:00Z"],
    ["2024-03", "2024-03-01T00:00:00Z"],
    ["2024Q2", "2024-04-01T00:00:00Z"],
    ["Mar-24", "2024-03-01T00:00:00Z"],
    ["2/1/62", "1962-01-02T00:00:00Z"],
    ["2023-02-29", null],
    ["2024-03-05 25:00", null],
    ["1.234.567", null],
    ["ca. 2024-03-05", null],
  ])("reads %s as %s", (text, expected) => {
    expect(inUtc(text)).toBe(expected);
  });

  it.each([
    [20240305, "compact"],
    [45356, "serial"],
    [1709596800, "epoch"],
    [1709596800e3, "epoch"],
    [1709596800e9, "epoch"],
  ])("reads the number %d as %s", (value, coding) => {
    expect(isoMoment(parseCodedTime(value, coding))).toBe("2024-03-05T00:00:00Z");
  });

  it.each([
    ["spx-options-exp-2021-07-30-weekly-05-22-2021.csv", "2021-07-30"],
    ["WTI_date250908exp251216_spot6169.csv", "2025-12-16"],
    ["option-chain-ED-NIFTY-25-Jul-2024.csv", "2024-07-25"],
    ["spx-2024-01-07.csv", undefined],
    ["export-2024-01-07.csv", undefined],
  ])("in the name %s is an expiry only where it says so", (name, expiry) => {
    expect(expiryFromName(name)).toBe(expiry && Date.parse(expiry));
  });
});

describe("an option symbol", () => {
  it.each([
    ["SPXW190510C00800000", "SPXW", "2019-05-10T00:00:00Z", 1, 800],
    ["AAPL  240119P00172500", "AAPL", "2024-01-19T00:00:00Z", -1, 172.5],
    ["11 Jan 1075.00 (SPXW1128M1075-E)", "SPXW", "2011-01-28T00:00:00Z", -1, 1075],
    ["BTC-5JUN20-6750-C", "BTC", "2020-06-05T08:00:00Z", 1, 6750],
    ["BTC-USD-240628-60000-P", "BTC", "2024-06-28T08:00:00Z", -1, 60000],
    ["SPX US 12/17/21 C4200 Index", "SPX", "2021-12-17T00:00:00Z", 1, 4200],
  ])("%s names its contract", (text, root, expiry, side, strike) => {
    expect(parseSymbol(text)).toEqual({ root, expiry: Date.parse(expiry), side, strike });
  });
});

it("any text has a type", async () => {
  const texts = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom(..."0123456789.,-/: TZ+MarC()%") }),
  );
  const types = ["date", "time of day", "number", "symbol", "text", "empty"];
  await fc.assert(
    fc.property(texts, (text) => types.includes(typeOf(text))),
    { seed: 2, numRuns: 5000 },
  );
});
