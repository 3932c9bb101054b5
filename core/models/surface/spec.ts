import { z } from "zod";
import { byName, choiceOf, option } from "../../base/options.ts";
import { kappa, positive, real, sigma, theta, type Parameter } from "../parts/parameters.ts";

export const mapTitles = { spline: "Monotone spline", lagrange: "Lagrange polynomial" } as const;

export const dynamicsTitles = {
  dupire: "Dupire's local volatility",
  bass: "Bass's martingale",
  kernel: "the paper's g(t, X)",
  "local-stochastic": "local-stochastic volatility",
  heston: "Heston's model",
  bates: "Bates's model",
} as const;

export const kernelTitles = {
  brownian: "Brownian",
  ou: "Ornstein-Uhlenbeck",
  "square-root": "Square-root",
  heston: "Heston",
} as const;

/** A parameter's example is the value that applies when it is left out. */
export const kernelParameters: Readonly<Record<KernelName, readonly Parameter[]>> = {
  brownian: [],
  ou: [real("x0", "Its start", 0), kappa(1), theta(0), sigma(1)],
  "square-root": [positive("x0", "Its start", 1), kappa(0.5), theta(1), sigma(0.4)],
  heston: [
    positive("v0", "Variance at the start", 0.04),
    kappa(1.5),
    theta(0.04, "Long-run variance"),
    positive("xi", "Volatility of the variance", 0.3),
    { name: "rho", meaning: "Correlation of the level and its variance", range: "correlation", example: -0.6 },
  ],
};

const fitted = (parameter: Parameter): Parameter => ({ ...parameter, optional: true, unset: "Fitted" });
const varianceParameters: readonly Parameter[] = kernelParameters.heston.map(fitted);

/** Those that a dynamics takes. Any that is left out is fitted to the surface. */
export const dynamicsParameters: Readonly<Partial<Record<DynamicsName, readonly Parameter[]>>> = {
  heston: varianceParameters,
  bates: [
    ...varianceParameters,
    fitted(positive("jumpRate", "Jumps a year", 0.3)),
    fitted(real("jumpMean", "Mean jump in the logarithm", -0.1)),
    fitted(positive("jumpSpread", "Its standard deviation", 0.1)),
  ],
  "local-stochastic": [
    ...varianceParameters,
    { ...positive("mixing", "Weight on xi, from 0 to 1", 1), optional: true, unset: "1" },
  ],
};

export const kernelSchema = z.strictObject({
  name: option(choiceOf(kernelTitles).default("brownian"), "Kernel", "The process X in S = g(t, X)", {
    flag: "kernel",
  }),
  parameters: option(byName(z.number()).default({}), "Parameters", "Of the kernel, in place of its own", {
    flag: "set",
  }),
});

export const lagrangeShape = {
  nodes: option(z.int().min(2).max(12).default(6), "Nodes", "Of the Lagrange map"),
  tailProbability: option(
    z.number().min(1e-12).max(0.2).optional(),
    "Stretch to",
    "Tail probability of the outer nodes",
    {
      unset: "None",
    },
  ),
};

/** All that is needed to rebuild a calibrated model. */
export const surfaceSchema = z.strictObject({
  map: choiceOf(mapTitles).default("spline"),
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
  /** On each ex-date the forward falls by this share of itself. */
  dividends: z
    .array(z.strictObject({ years: z.number().positive(), share: z.number().min(0).lt(1) }))
    .max(1000)
    .optional(),
});

/** The dynamics that a surface has when none are chosen. */
export function usualDynamics(surface?: SurfaceSpec): DynamicsName {
  return surface?.map === "lagrange" ? "kernel" : "dupire";
}

export const calibratedModelSchema = z.object({ surface: surfaceSchema, kernel: kernelSchema.prefault({}) });

export type KernelSpec = z.infer<typeof kernelSchema>;
export type SurfaceSpec = z.infer<typeof surfaceSchema>;
export type DynamicsName = keyof typeof dynamicsTitles;
export type KernelName = keyof typeof kernelTitles;
