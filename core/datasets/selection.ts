import { z } from "zod";
import { readOptionsSchema } from "./read-options.ts";

/** Which file an analysis reads, and how. */
export const sourceSchema = z.strictObject({
  path: z.string().optional(),
  sha256: z.string().optional(),
  read: readOptionsSchema.optional(),
});

export type Source = z.infer<typeof sourceSchema>;

/** `0.004` or `"1/252"`. */
const stepSchema = z.preprocess((value) => {
  const [, top, bottom = "1"] = (typeof value === "string" && /^\s*([^/\s]+)\s*(?:\/\s*(\S+)\s*)?$/.exec(value)) || [];
  const step = Number(top) / Number(bottom);
  return Number.isFinite(step) ? step : value;
}, z.number().positive());

const boundSchema = z.union([z.string(), z.number()]).optional();

export const periods = ["hour", "day", "week", "month", "quarter", "year"] as const;

/** Which observations of a series to analyse. Values become log(scale·(column − minus or ÷ over) + shift). */
export const selectionSchema = z.strictObject({
  ...sourceSchema.shape,
  column: z.string().optional(),
  minus: z.string().optional(),
  over: z.string().optional(),
  from: boundSchema,
  to: boundSchema,
  /** Keeps the last observation of each period. */
  resample: z.enum(periods).optional(),
  scale: z
    .number()
    .refine((scale) => scale !== 0, "must not be zero")
    .optional(),
  shift: z.number().optional(),
  log: z.boolean().optional(),
  /** Forces equal steps, in years, between the observations kept. */
  dt: stepSchema.optional(),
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
