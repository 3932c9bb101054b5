import { z } from "zod";
import { readPair } from "../base/flag-text.ts";
import { choiceOf, declare, option, optionsIn } from "../base/options.ts";
import { parseIso } from "./time.ts";

const sidedRoles = ["bid", "ask", "price", "volatility", "symbol", "bidVolatility", "askVolatility"] as const;
export type SidedRole = (typeof sidedRoles)[number];

export const seriesRoles = ["time", "timeOfDay", "elapsed", "year", "month", "period", "day", "key", "value"] as const;

export const optionRoles = [
  ...([
    "strike",
    "moneyness",
    "expiry",
    "term",
    "type",
    "root",
    "forward",
    "spot",
    "quoted",
    "rate",
    "weight",
    "dividendYield",
    "discount",
    "exercise",
    "settlement",
    "delta",
  ] as const),
  ...sidedRoles,
  ...([
    "callBid",
    "callAsk",
    "callPrice",
    "callVolatility",
    "callSymbol",
    "callBidVolatility",
    "callAskVolatility",
  ] as const),
  ...(["putBid", "putAsk", "putPrice", "putVolatility", "putSymbol", "putBidVolatility", "putAskVolatility"] as const),
  /** One expiry, or one strike, of a volatility matrix. */
  "matrix",
] as const;

const roleSchema = z.enum([...seriesRoles, ...optionRoles, "ignore"]);
export type Role = z.infer<typeof roleSchema>;

export const dateSchema = z
  .string()
  .refine((text) => !Number.isNaN(parseIso(text)), "must be a date such as 2024-01-31, with a time if you like");

/** What a chain's file may leave unsaid. */
export const marketShape = {
  valuationDate: option(dateSchema.optional(), "Valuation date", "When it was quoted", { unset: "From the file" }),
  expiry: option(dateSchema.optional(), "Expiry", "If the file gives none", { unset: "From the file" }),
  spot: option(z.number().positive().optional(), "Spot", "The underlying's price", { unset: "From the file" }),
};

export const QUOTE_OPTIONS: string = "Option quotes";
const [reading, quoting] = [optionsIn("Reading the file"), optionsIn(QUOTE_OPTIONS)];

const unitSchema = choiceOf({ decimal: "Decimals", percent: "Percent" }).optional();
const delimiters = { ",": "Comma", ";": "Semicolon", tab: "Tab", "|": "Pipe", space: "Spaces", none: "One column" };
const dateOrders = { "day-first": "Day first", "month-first": "Month first", "year-first": "Year first" };
const termUnits = { years: "Years", months: "Months", days: "Days" };
const priceUnits = { currency: "Currency", underlying: "The coin" };
export const timeCodingTitles = {
  compact: "Dates such as 20240131 or 202401",
  epoch: "Time since 1970",
  serial: "Excel's serial dates",
  year: "Years, such as 2024",
  "year-quarter": "Quarters, such as 20241 or 2024.1",
  "year-month": "Months, with 2024.1 for October",
  "year-month-text": "Months, with 2024.1 for January",
  "year-week": "Weeks, such as 202453",
  "year-day": "Days of the year, such as 2024031",
  yymmdd: "Dates such as 240131",
  ddmmyyyy: "Dates such as 31012024",
  mmddyyyy: "Dates such as 01312024",
  ddmmyy: "Dates such as 310124",
  mmddyy: "Dates such as 013124",
  cyymmdd: "Dates such as 1240131",
  "month-year": "Months, such as 01.2024",
  "days-1960": "Days since 1960, as in SAS and Stata",
  "days-1970": "Days since 1970, as in R",
  minguo: "Taiwanese dates, such as 1130131",
  matlab: "MATLAB's serial dates",
  seconds: "Seconds after midnight",
  milliseconds: "Milliseconds after midnight",
} as const;
export type TimeCoding = keyof typeof timeCodingTitles;

const MOST_MISSING_CODES: number = 20;
const codesSchema = z.array(z.union([z.string().max(100), z.number()])).max(MOST_MISSING_CODES);
const rolesSchema = z.array(z.strictObject({ column: z.string(), role: roleSchema }));

function readRole(text: string, earlier: readonly object[] = []): object[] {
  const [column, role] = readPair(text);
  return [...earlier, { column, role }];
}

/** Every choice in reading a file. What is left out is worked out from the content. */
export const readOptionsSchema = z.strictObject({
  sheet: reading(z.string().optional(), "Sheet", "Of a workbook, or an archive's file"),
  encoding: reading(z.string().optional(), "Encoding", "If names look wrong", { more: "Such as `windows-1250`." }),
  delimiter: reading(choiceOf(delimiters).optional(), "Separator", "Between columns"),
  headerLine: reading(z.int().min(0).optional(), "Header line", "0 for none"),
  firstLine: reading(z.int().min(1).optional(), "First line of data", "Skips a preamble", { unset: "Automatic" }),
  lastLine: reading(z.int().min(1).optional(), "Last line of data", "Skips a footer", { unset: "Automatic" }),
  decimal: reading(choiceOf({ ".": "Point", ",": "Comma" }).optional(), "Decimal mark", "In the numbers"),
  dateOrder: reading(choiceOf(dateOrders).optional(), "Date order", "As in 01/02/2024"),
  earliestYear: reading(z.int().min(1700).max(2100).optional(), "Earliest year", "For two-digit years", {
    more: "They fall in the hundred years from this one.",
  }),
  timeCoding: reading(choiceOf(timeCodingTitles).optional(), "Times written as", "Where they are bare numbers"),
  missing: reading(codesSchema.optional(), "No value", "Codes such as -99.99 or 0", {
    kind: "names",
    unset: "The usual marks",
    more: `Up to ${MOST_MISSING_CODES}, as numbers or text.`,
    flag: { value: "code", read: (text) => [text] },
  }),
  adjust: reading(z.boolean().optional(), "Adjust units and splits", "Rescales the rows that a warning names"),
  asWritten: reading(
    z.boolean().optional(),
    "Keep as written",
    "Turns no table, mends no date, and guesses no missing code",
  ),
  kind: reading(choiceOf({ series: "A series", options: "Options" }).optional(), "Holds", "Decides the roles"),
  roles: reading(rolesSchema.optional(), "Roles", "What a column holds, such as Settle=price", {
    more: 'In a spec, a list of `{ "column": …, "role": … }`.',
    flag: { name: "role", value: "column=role", read: readRole, repeats: true },
  }),
  volatilityUnit: quoting(unitSchema, "Volatilities in", "0.2 or 20"),
  volatilityModel: quoting(
    choiceOf({ black: "Black (lognormal)", normal: "Normal (Bachelier)" }).optional(),
    "Volatilities are",
    "Rates are often quoted as normal",
  ),
  rateUnit: quoting(unitSchema, "Rates in", "0.04 or 4"),
  termUnit: quoting(choiceOf(termUnits).optional(), "Time to expiry in", "Its unit"),
  strikeScale: quoting(z.number().positive().optional(), "Strikes times", "Such as 0.001"),
  priceUnit: quoting(choiceOf(priceUnits).optional(), "Prices in", "Crypto is in the coin"),
  valuationDate: declare(marketShape.valuationDate, { group: QUOTE_OPTIONS }),
  expiry: declare(marketShape.expiry, { group: QUOTE_OPTIONS }),
  spot: declare(marketShape.spot, { group: QUOTE_OPTIONS }),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
