// Rate curves and cash dividends, as a spec gives them.
import { z } from "zod";
import { declare } from "../../base/options.ts";
import { dateSchema } from "../../datasets/read-options.ts";

const MOST_POINTS: number = 500;

export const zeroRateSchema: z.ZodNumber = z.number().min(-0.5).max(1);

const curveSchema = z
  .strictObject({
    times: z.array(z.number().positive().max(200)).min(1).max(MOST_POINTS),
    zeroRates: z.array(zeroRateSchema).min(1).max(MOST_POINTS),
  })
  .refine(({ times }) => times.every((time, i) => i === 0 || time > times[i - 1]), {
    error: "must rise",
    path: ["times"],
  })
  .refine(({ times, zeroRates }) => times.length === zeroRates.length, {
    error: "must have one rate for each time",
    path: ["zeroRates"],
  });

export const rateSchema = declare(z.union([zeroRateSchema, curveSchema]), { kind: "curve", whole: true });

export const dividendsSchema = declare(
  z.array(z.strictObject({ at: z.union([z.number(), dateSchema]), amount: z.number().positive() })).max(MOST_POINTS),
  { kind: "schedule" },
);

export type Rate = z.infer<typeof rateSchema>;
export type DividendSpec = z.infer<typeof dividendsSchema>[number];
