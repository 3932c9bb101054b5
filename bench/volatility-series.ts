// Series from the volatility models themselves, written apart from their filters. Every σ² is per year.
import gammaln from "@stdlib/math-base-special-gammaln";
import { RandomStream } from "../core/numerics/random/stream.ts";

type Parameters = Readonly<Record<string, number>>;

export interface VolatilitySetting {
  readonly model: "gbm" | "ou";
  readonly volatility: keyof typeof NEXT_VARIANCE;
  readonly shocks: keyof typeof SHOCK;
  readonly truth: Parameters;
}

export const DAY: number = 1 / 252;
const BURN_IN: number = 500;

/** For a whole number of degrees. */
function unitT({ nu }: Parameters, random: RandomStream): number {
  let chiSquared = 0;
  for (let k = 0; k < nu; k++) chiSquared += random.normal() ** 2;
  return random.normal() * Math.sqrt((nu - 2) / chiSquared);
}

const SHOCK = {
  normal: (_: Parameters, random: RandomStream): number => random.normal(),
  t: unitT,
  "skew-t"({ nu, lambda }: Parameters, random: RandomStream): number {
    const peak = Math.exp(gammaln((nu + 1) / 2) - gammaln(nu / 2)) / Math.sqrt(Math.PI * (nu - 2));
    const centre = (4 * lambda * peak * (nu - 2)) / (nu - 1);
    const side = random.uniform() < (1 - lambda) / 2 ? lambda - 1 : lambda + 1;
    return (side * Math.abs(unitT({ nu }, random)) - centre) / Math.sqrt(1 + 3 * lambda ** 2 - centre ** 2);
  },
  jumps({ jumpRate, jumpMean, jumpSpread }: Parameters, random: RandomStream): number {
    let total = random.normal() - jumpRate * jumpMean;
    for (let product = random.uniform(); product > Math.exp(-jumpRate); product *= random.uniform())
      total += jumpMean + jumpSpread * random.normal();
    return total / Math.sqrt(1 + jumpRate * (jumpMean ** 2 + jumpSpread ** 2));
  },
};

const gjr = ({ omega, alpha, beta, gamma = 0 }: Parameters, h: number, z: number): number =>
  omega + ((z < 0 ? alpha + gamma : alpha) * z * z + beta) * h;

const NEXT_VARIANCE = {
  constant: ({ sigma }: Parameters): number => sigma ** 2,
  garch: gjr,
  gjr,
  egarch: ({ omega, alpha, beta, gamma }: Parameters, h: number, z: number): number =>
    Math.exp(omega + alpha * (Math.abs(z) - Math.sqrt(2 / Math.PI)) + gamma * z) * h ** beta,
  sv: ({ m, phi, s, rho }: Parameters, h: number, z: number, random: RandomStream): number =>
    Math.exp(m + phi * (Math.log(h) - m) + s * (rho * z + Math.sqrt(1 - rho ** 2) * random.normal())),
};

/** Typical of a share price's daily returns. */
export const typicalTruths = {
  gbm: { mu: 0.06 },
  ou: { kappa: 4, theta: 1 },
  constant: { sigma: 0.2 },
  garch: { omega: 0.001, alpha: 0.08, beta: 0.895 },
  gjr: { omega: 0.001, alpha: 0.04, beta: 0.885, gamma: 0.1 },
  egarch: { omega: -0.08, alpha: 0.16, beta: 0.975, gamma: -0.08 },
  sv: { m: -3.4, phi: 0.975, s: 0.18, rho: -0.5 },
  normal: {},
  t: { nu: 6 },
  "skew-t": { nu: 7, lambda: -0.2 },
  jumps: { jumpRate: 0.04, jumpMean: -1, jumpSpread: 3.5 },
} as const;

export function typicalSetting(
  ...[model, volatility, shocks]: [
    VolatilitySetting["model"],
    VolatilitySetting["volatility"],
    VolatilitySetting["shocks"],
  ]
): VolatilitySetting {
  return {
    model,
    volatility,
    shocks,
    truth: { ...typicalTruths[model], ...typicalTruths[volatility], ...typicalTruths[shocks] },
  };
}

export function volatilityValues(
  { model, volatility, shocks, truth }: VolatilitySetting,
  rows: number,
  seed: number,
): Float64Array {
  const random = new RandomStream(seed, 2 ** 22);
  const decay = Math.exp(-truth.kappa * DAY);
  let [x, h] = [model === "gbm" ? 100 : truth.theta, 0.04];
  const values = new Float64Array(BURN_IN + rows).map(() => {
    const z = SHOCK[shocks](truth, random);
    if (model === "gbm") x *= Math.exp(truth.mu * DAY + Math.sqrt(h * DAY) * z);
    else x = truth.theta + decay * (x - truth.theta) + Math.sqrt((h * (1 - decay ** 2)) / (2 * truth.kappa)) * z;
    h = NEXT_VARIANCE[volatility](truth, h, z, random);
    return x;
  });
  return values.slice(BURN_IN);
}
