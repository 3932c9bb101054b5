// The models that a chain can be fitted by, and the parameters of each that can be held fixed.
import { positive, real, type Parameter } from "../../../models/parts/parameters.ts";
import { dynamicsParameters } from "../../../models/surface/spec.ts";

export const modelTitles = {
  collocation: "Collocation",
  heston: "Heston",
  bates: "Bates",
  sabr: "SABR",
  svi: "SVI",
} as const;

export type ModelName = keyof typeof modelTitles;
export type ParametricName = Exclude<ModelName, "collocation">;

const rho: Parameter = {
  name: "rho",
  meaning: "Correlation, which sets the skew",
  range: "correlation",
  example: -0.6,
};

export const fixable: Readonly<Record<ParametricName, readonly Parameter[]>> = {
  heston: dynamicsParameters.heston ?? [],
  bates: dynamicsParameters.bates ?? [],
  sabr: [
    positive("alpha", "Volatility at the start, per unit of F^β", 0.2),
    { ...real("beta", "Power of the forward, from 0 to 1", 1), unset: "1" },
    positive("nu", "Volatility of the volatility", 1),
    rho,
  ],
  svi: [rho],
};
