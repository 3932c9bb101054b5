// SABR, by the lognormal formula of Hagan, Kumar, Lesniewski and Woodward (2002). Each expiry has its own parameters.
import { clamp } from "../../numerics/math/statistics.ts";
import {
  boxCoordinates,
  CORRELATION,
  differenced,
  relativeSkew,
  volatilityAt,
  type SmileModel,
} from "./smile-model.ts";

const names: readonly string[] = ["alpha", "beta", "nu", "rho"];
const bounds: SmileModel["bounds"] = {
  alpha: { low: 1e-7, high: 1e7, isScale: true },
  beta: { low: 0, high: 1 },
  nu: { low: 1e-3, high: 200, isScale: true },
  rho: CORRELATION,
};

const smile: SmileModel["smile"] =
  ([alpha, beta, nu, rho], { years, forward }) =>
  (k) => {
    const bend = (1 - beta) ** 2;
    const level = alpha / (forward * Math.exp(k / 2)) ** (1 - beta);
    const z = (-nu * k) / level;
    const root = Math.sqrt(1 - 2 * rho * z + z * z);
    // The second form of the logarithm's argument loses no digits where z is very negative.
    const ratio =
      Math.abs(z) < 1e-5
        ? 1 - (rho * z) / 2
        : z / Math.log(z > rho ? (root + z - rho) / (1 - rho) : (1 + rho) / (root - z + rho));
    const growth = (bend * level ** 2) / 24 + (rho * beta * nu * level) / 4 + ((2 - 3 * rho ** 2) * nu ** 2) / 24;
    return (level * ratio * (1 + growth * years)) / (1 + (bend * k ** 2) / 24 + (bend ** 2 * k ** 4) / 1920);
  };

export const sabrSmiles: SmileModel = {
  equation: String.raw`dF_t = \alpha_t F_t^\beta\,dW_t, \quad d\alpha_t = \nu\,\alpha_t\,dB_t, \quad dW_t\,dB_t = \rho\,dt`,
  ...{ names, bounds, scope: "separate", smile, slopes: differenced(smile) },
  coordinates([quoted], fixed, earlier) {
    const alpha = volatilityAt(quoted, 0) * quoted.forward ** (1 - fixed.beta);
    const guesses = [0.5, 1.2].map((spread) => {
      const rho = clamp((2 * relativeSkew(quoted)) / spread, -0.8, 0.8);
      return [alpha, fixed.beta, spread / Math.sqrt(quoted.years), rho];
    });
    return boxCoordinates({ names, bounds }, fixed, earlier ?? guesses, 1);
  },
};
