// Many strikes of one expiry from one pass over the characteristic function.
// Lewis's integral, less Black's, has no poles, so the trapezoidal rule converges exponentially.
import { blackPrice } from "../diffusions/black.ts";
import type { Parameters } from "../parts/parameters.ts";
import { explosionTime, logMomentOf } from "./fourier.ts";

/** Prices are right to about e to minus this power, of the forward. */
const DIGITS: number = 28;
const MOST_NODES: number = 6000;

/** The distance in log strike beyond which no option is worth anything, by Chernoff's bound. */
function reachOf(parameters: Parameters, years: number): number {
  const logMoment = logMomentOf(parameters, years);
  const sides = [-1, 1].map((side) => {
    let reach = 2 * DIGITS;
    for (let power = 0.75; power < 1e4 && explosionTime(parameters, 0.5 + side * power) > 1.05 * years; power *= 1.5) {
      const bound = (logMoment(0.5 + side * power, 0)[0] + DIGITS) / power;
      if (!(bound < reach)) break;
      reach = bound;
    }
    return reach;
  });
  return Math.max(...sides);
}

/**
 * Out-of-the-money prices over the forward, undiscounted, at log strikes up to `widest` from it. The first is under
 * `parameters`. Each of `nearby` gives a further one on the same nodes, so their differences are smooth.
 * A call overwrites the last one's result.
 */
export function timeValuesOf(
  parameters: Parameters,
  nearby: readonly Parameters[],
  years: number,
  widest: number,
): (moneyness: number) => Float64Array {
  const moments = [parameters, ...nearby].map((own) => logMomentOf(own, years));
  const variance = Math.max(-8 * moments[0](0.5, 0)[0], 1e-12);
  const reach = Math.max(reachOf(parameters, years), 7.5 * Math.sqrt(variance));
  const step = (2 * Math.PI) / (reach + Math.min(widest, reach));
  const blackAt = (u: number): number => Math.exp((-variance * (u * u + 0.25)) / 2);
  const isNeeded = (u: number): boolean =>
    Math.max(moments[0](0.5, u)[0], Math.log(blackAt(u))) - Math.log(u) > -DIGITS;
  let count = 8;
  while (count < MOST_NODES && isNeeded(count * step)) count = Math.ceil(1.15 * count);
  const terms = moments.map((logMoment) => {
    const [cosines, sines] = [new Float64Array(count), new Float64Array(count)];
    for (let j = 0; j < count; j++) {
      const u = j * step;
      const logarithm = logMoment(0.5, u);
      const size = Math.exp(logarithm[0]);
      const weight = (j === 0 ? step / 2 : step) / (Math.PI * (u * u + 0.25));
      cosines[j] = weight * (blackAt(u) - size * Math.cos(logarithm[1]));
      sines[j] = -weight * size * Math.sin(logarithm[1]);
    }
    return { cosines, sines };
  });
  const [across, up, values] = [count, count, moments.length].map((length) => new Float64Array(length));
  return (k) => {
    if (!(Math.abs(k) < reach)) return values.fill(0);
    const [cosine, sine] = [Math.cos(step * k), Math.sin(step * k)];
    across[0] = 1;
    for (let j = 1; j < count; j++) {
      across[j] = across[j - 1] * cosine - up[j - 1] * sine;
      up[j] = up[j - 1] * cosine + across[j - 1] * sine;
    }
    const [black, scale] = [blackPrice(k, Math.sqrt(variance), k < 0 ? -1 : 1), Math.exp(k / 2)];
    for (let own = 0; own < terms.length; own++) {
      const { cosines, sines } = terms[own];
      let total = 0;
      for (let j = 0; j < count; j++) total += cosines[j] * across[j] + sines[j] * up[j];
      values[own] = black + scale * total;
    }
    return values;
  };
}
