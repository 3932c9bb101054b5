import { z } from "zod";
import { parseIso } from "./time.ts";

const sidedRoles = ["bid", "ask", "price", "volatility", "symbol"] as const;
export type SidedRole = (typeof sidedRoles)[number];

export const seriesRoles = ["time", "timeOfDay", "elapsed", "year", "month", "day", "key", "value"] as const;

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
  ] as const),
  ...sidedRoles,
  ...(["callBid", "callAsk", "callPrice", "callVolatility", "callSymbol"] as const),
  ...(["putBid", "putAsk", "putPrice", "putVolatility", "putSymbol"] as const),
  /** One expiry, or one strike, of a volatility matrix. */
  "matrix",
] as const;

const roleSchema = z.enum([...seriesRoles, ...optionRoles, "ignore"]);
export type Role = z.infer<typeof roleSchema>;

const dateSchema = z
  .string()
  .refine((text) => !Number.isNaN(parseIso(text)), "must be a date such as 2024-01-31, with a time if you like");

/** What a chain's file may leave unsaid. */
export const marketShape = {
  valuationDate: dateSchema.optional(),
  expiry: dateSchema.optional(),
  spot: z.number().positive().optional(),
};

const unitSchema = z.enum(["decimal", "percent"]).optional();

/** Every choice in reading a file. What is left out is worked out from the content. */
export const readOptionsSchema = z.strictObject({
  sheet: z.string().optional(),
  encoding: z.string().optional(),
  delimiter: z.enum([",", ";", "tab", "|", "space", "none"]).optional(),
  /** The line that names the columns, or 0 when there is none. */
  headerLine: z.int().min(0).optional(),
  firstLine: z.int().min(1).optional(),
  lastLine: z.int().min(1).optional(),
  decimal: z.enum([".", ","]).optional(),
  dateOrder: z.enum(["day-first", "month-first", "year-first"]).optional(),
  /** Two-digit years fall in the hundred years that start with this one. */
  earliestYear: z.int().min(1700).max(2100).optional(),
  kind: z.enum(["series", "options"]).optional(),
  /** By column name. */
  roles: z.array(z.strictObject({ column: z.string(), role: roleSchema })).optional(),
  volatilityUnit: unitSchema,
  rateUnit: unitSchema,
  termUnit: z.enum(["years", "months", "days"]).optional(),
  /** Multiplies the strikes. */
  strikeScale: z.number().positive().optional(),
  priceUnit: z.enum(["currency", "underlying"]).optional(),
  ...marketShape,
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
