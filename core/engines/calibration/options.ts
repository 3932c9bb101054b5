import { z } from "zod";
import { levelAndSeed } from "../../base/options.ts";
import { marketShape } from "../../datasets/read-options.ts";
import { sourceSchema } from "../../datasets/selection.ts";
import { dynamicsNames, kernelSchema, lagrangeShape, maps } from "../../models/surface/spec.ts";

/** A whole expiry when the strike is left out. */
const exclusionSchema = z.strictObject({
  expiry: z.union([z.string(), z.number()]),
  root: z.string().optional(),
  strike: z.number().optional(),
});

export const calibrateSchema = z.strictObject({
  analysis: z.literal("calibrate"),
  data: sourceSchema.default({}),
  map: z.enum(maps).default("spline"),
  /** 0 follows the quotes as closely as no arbitrage allows; 1 is very smooth. */
  smoothing: z.number().min(0).max(1).default(0.5),
  ...lagrangeShape,
  kernel: kernelSchema.prefault({}),
  ...marketShape,
  /** Which of a file's underlyings to fit. The one with the most quotes, when left out. */
  underlying: z.string().optional(),
  /** Continuously compounded, for the expiries where parity cannot work. */
  rate: z.number().min(-0.5).max(1).optional(),
  dividendYield: z.number().min(-0.5).max(1).optional(),
  exercise: z.enum(["auto", "european", "american"]).default("auto"),
  exclude: z.array(exclusionSchema).default([]),
  /** Where the volatility grids are taken. They span the quotes, when left out. */
  grid: z
    .strictObject({
      years: z.array(z.number().positive()).min(1).max(500).optional(),
      strikes: z.array(z.number().positive()).min(1).max(500).optional(),
    })
    .optional(),
  /** Reprices the quotes by Monte Carlo under these dynamics. */
  reprice: z.enum(dynamicsNames).optional(),
  paths: z.int().min(1000).max(1e8).default(200_000),
  ...levelAndSeed("Interval"),
});

export type CalibrateSpec = z.infer<typeof calibrateSchema>;
export type Exclusion = z.infer<typeof exclusionSchema>;
