import { z } from "zod";
import { byName } from "../../base/options.ts";

export const maps = ["spline", "lagrange"] as const;
export const kernelNames = ["brownian", "ou", "square-root", "heston"] as const;
export const dynamicsNames = ["dupire", "bass", "kernel"] as const;

export const dynamicsTitles: Readonly<Record<DynamicsName, string>> = {
  dupire: "Dupire's local volatility",
  bass: "Bass's martingale",
  kernel: "the paper's g(t, X)",
};

export const kernelTitles: Readonly<Record<KernelName, string>> = {
  brownian: "Brownian",
  ou: "Ornstein-Uhlenbeck",
  "square-root": "Square-root",
  heston: "Heston",
};

export const kernelDefaults: Readonly<Record<KernelName, Readonly<Record<string, number>>>> = {
  brownian: {},
  ou: { x0: 0, kappa: 1, theta: 0, sigma: 1 },
  "square-root": { x0: 1, kappa: 0.5, theta: 1, sigma: 0.4 },
  heston: { v0: 0.04, kappa: 1.5, theta: 0.04, xi: 0.3, rho: -0.6 },
};

/** The process X of S = g(t, X). Parameters that are left out take the kernel's defaults. */
export const kernelSchema = z.strictObject({
  name: z.enum(kernelNames).default("brownian"),
  parameters: byName(z.number()).default({}),
});

export const lagrangeShape = {
  nodes: z.int().min(2).max(12).default(6),
  /** Grid stretching: the outer nodes reach no further than this probability in either tail. */
  tailProbability: z.number().min(1e-12).max(0.2).optional(),
};

/** All that is needed to rebuild a calibrated model. */
export const surfaceSchema = z.strictObject({
  map: z.enum(maps).default("spline"),
  ...lagrangeShape,
  spot: z.number().positive(),
  knots: z.array(z.number()).min(2).max(1000),
  slices: z
    .array(
      z.strictObject({
        years: z.number().positive(),
        forward: z.number().positive(),
        discount: z.number().positive(),
        slopes: z.array(z.number().positive()),
      }),
    )
    .min(1)
    .max(1000),
});

export const calibratedModelSchema = z.object({ surface: surfaceSchema, kernel: kernelSchema.prefault({}) });

export type KernelSpec = z.infer<typeof kernelSchema>;
export type SurfaceSpec = z.infer<typeof surfaceSchema>;
export type DynamicsName = (typeof dynamicsNames)[number];
export type KernelName = (typeof kernelNames)[number];
