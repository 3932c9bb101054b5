import { z } from "zod";
import { choiceOf, declare, inYears, option, optionsIn } from "../base/options.ts";
import { readOptionsSchema } from "./read-options.ts";
import { returnTitles } from "./returns.ts";

/** Which file an analysis reads, and how. */
export const sourceSchema = z.strictObject({
  path: z.string().optional(),
  sha256: z.string().optional(),
  read: declare(readOptionsSchema.optional(), { flat: true }),
});

export type Source = z.infer<typeof sourceSchema>;

const boundSchema = z.union([z.string(), z.number()]).optional();

export const periods = ["hour", "day", "week", "month", "quarter", "year"] as const;

const transforming = optionsIn("Transform the series");
const factorSchema = z.number().refine((scale) => scale !== 0, "must not be zero");

/** Which observations of a series to analyse. Values become log(scale·(column − minus or ÷ over) + shift). */
export const selectionSchema = z.strictObject({
  ...sourceSchema.shape,
  column: option(z.string().optional(), "Column", "The series to analyse", {
    more: "Its name, or a word that only its name has.",
  }),
  minus: transforming(z.string().optional(), "Spread over", "Subtracts that column", { unset: "None" }),
  over: transforming(z.string().optional(), "Ratio to", "Divides by that column", { unset: "None" }),
  from: option(boundSchema, "From", "The first date kept", { kind: "text" }),
  to: option(boundSchema, "To", "The last date kept", { kind: "text" }),
  returns: option(choiceOf(returnTitles).optional(), "Returns", "If the column holds returns, and not levels", {
    unset: "No: levels",
    more: "They are cumulated into an index, which is 100 one step before the first.",
  }),
  resample: transforming(z.enum(periods).optional(), "Resample by", "Keeps the last observation of each period", {
    unset: "None",
  }),
  scale: transforming(factorSchema.optional(), "Scale", "0.01 turns percent into decimals", { unset: "1" }),
  shift: transforming(z.number().optional(), "Shift", "Added after scaling", { unset: "0" }),
  log: transforming(z.boolean().optional(), "Take logarithms", "For prices whose moves grow with their level", {
    more: "After the scale and the shift.",
  }),
  dt: transforming(inYears(z.number().positive()).optional(), "Step (years)", "Such as 1/252. It forces equal steps.", {
    unset: "From the dates",
  }),
});

export type Selection = z.infer<typeof selectionSchema>;

type Sourced = Readonly<Record<string, unknown>>;

/** The files that a spec reads: its `data`, and then its `others`. The spec need not be valid. */
export function sourcesOf({ data, others }: Sourced): Record<string, unknown>[] {
  return [data, ...(Array.isArray(others) ? (others as unknown[]) : [])].map((source) => ({
    ...(source as object | undefined),
  }));
}

export function withSources<Spec extends Sourced>(spec: Spec, [data, ...others]: readonly object[]): Spec {
  return { ...spec, ...(data && { data }), ...(others.length > 0 && { others }) };
}
