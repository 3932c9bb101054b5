// Forwards and discounts of European options, by put-call parity.
import { sum } from "../../../numerics/math/statistics.ts";
import type { CalibrateSpec } from "../options/spec.ts";
import type { Expiry } from "../quotes/expiries.ts";
import { fitParity, type ParityFit, type ParityPair } from "../quotes/parity.ts";
import { statedRate } from "./given.ts";

export interface PairedQuotes extends Expiry {
  readonly pairs: readonly ParityPair[];
}

export interface EuropeanParity {
  /** For each expiry that has two pairs or more. */
  readonly fits: ReadonlyMap<Expiry, ParityFit>;
  /** The chain's, where it implies one. */
  readonly rate: number | undefined;
}

/** How far one expiry's rate is believed to stray from the chain's. Short expiries say almost nothing of their own. */
const RATE_SPREAD: number = 0.02;

function pooledRate(paired: readonly PairedQuotes[]): number | undefined {
  const known = paired.map(({ pairs, years }) => ({ ...fitParity(pairs), years }));
  const weights = known.map(({ years, discountError }) => 1 / ((discountError / years) ** 2 + RATE_SPREAD ** 2));
  const informed = sum(weights) > 0.1 ** -2;
  return informed
    ? sum(known.map(({ discount, years }, i) => (-weights[i] * Math.log(discount)) / years)) / sum(weights)
    : undefined;
}

export function europeanParity(paired: readonly PairedQuotes[], spec: CalibrateSpec): EuropeanParity {
  const rate = pooledRate(paired);
  const entries = paired.map((expiry): [Expiry, ParityFit] => {
    const [{ pairs, years }, own] = [expiry, statedRate(expiry, spec) ?? rate];
    const prior = { discount: Math.exp(-(own ?? 0) * years), error: RATE_SPREAD * years * (own === undefined ? 5 : 1) };
    return [expiry, fitParity(pairs, prior)];
  });
  return { fits: new Map(entries), rate };
}
