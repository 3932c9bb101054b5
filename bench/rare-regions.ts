// Payoffs whose value lies in rare regions, with values from the normal law alone.
import { normalCdf, normalDensity } from "../core/numerics/math/normal.ts";
import { linspace, sum } from "../core/numerics/math/statistics.ts";
import { gbm } from "./contracts.ts";

const VOLATILITY: number = 0.2;

/** The normal quantile at which a driftless GBM from 100 ends at `level`, given the spread of its logarithm. */
function quantileAt(level: number, spread: number = VOLATILITY): number {
  return Math.log(level / 100) / spread + spread / 2;
}

export function callValue(strike: number, spread: number = VOLATILITY): number {
  const quantile = quantileAt(strike, spread);
  return 100 * normalCdf(spread - quantile) - strike * normalCdf(-quantile);
}

/** The chance that any of `count` equally correlated normals is below `bound`, by quadrature over their common factor. */
function anyBelow(count: number, correlation: number, bound: number): number {
  const given = (factor: number): number =>
    -Math.expm1(count * Math.log1p(-normalCdf((bound - Math.sqrt(correlation) * factor) / Math.sqrt(1 - correlation))));
  return 0.05 * sum(linspace(-12, 12, 481).map((factor) => given(factor) * normalDensity(factor)));
}

function basket(size: number, correlation: number): object {
  const parameters = { mu: 0, sigma: VOLATILITY };
  return { name: "basket", x0: new Array<number>(size).fill(100), parameters, correlation };
}

function terms(count: number, term: (i: number) => string, separator: string = ", "): string {
  return Array.from({ length: count }, (_, i) => term(i + 1)).join(separator);
}

const assets = (count: number): string => terms(count, (i) => `x${i}`);
const [single, fall, fallOfTwo] = [gbm(0, VOLATILITY), normalCdf(quantileAt(40)), normalCdf(quantileAt(58))];

export const rarePayoffs: Readonly<Record<string, readonly [spec: object, value: number]>> = {
  "the worst of 3 assets": [{ model: basket(3, 0), payoff: `min(${assets(3)}) < 42` }, anyBelow(3, 0, quantileAt(42))],
  "the worst of 20 correlated assets": [
    { model: basket(20, 0.5), payoff: `min(${assets(20)}) < 40` },
    anyBelow(20, 0.5, quantileAt(40)),
  ],
  "the best of 8 assets": [
    { model: basket(8, 0.3), payoff: `max(${assets(8)}) > 230` },
    anyBelow(8, 0.3, -quantileAt(230)),
  ],
  "any two of 5 assets": [
    { model: basket(5, 0), payoff: `${terms(5, (i) => `(x${i} < 58)`, " + ")} >= 2` },
    1 - (1 - fallOfTwo) ** 5 - 5 * fallOfTwo * (1 - fallOfTwo) ** 4,
  ],
  "both tails of a spread": [
    { model: basket(2, 0.9), payoff: "abs(log(x1 / x2)) > 0.4" },
    2 * normalCdf(-0.4 / (VOLATILITY * Math.sqrt(0.2))),
  ],
  "a fall in any of 12 months": [
    { model: single, steps: 12, payoff: `min(${terms(12, (i) => `at(x, ${i}/12) / at(x, ${i - 1}/12)`)}) < 0.8` },
    anyBelow(12, 0, quantileAt(80, VOLATILITY / Math.sqrt(12))),
  ],
  "a call and a rare large payment": [
    { model: single, payoff: "max(x - 100, 0) + 100000 * (x < 40)" },
    callValue(100) + 1e5 * fall,
  ],
  "a payment that is rarely lost": [
    { model: basket(3, 0), payoff: `min(${assets(3)}) > 42` },
    1 - anyBelow(3, 0, quantileAt(42)),
  ],
  "a call deep in the money": [{ model: single, payoff: "max(x - 50, 0)" }, callValue(50)],
  "a call at a volatility of 150% for ten years": [
    { model: gbm(0, 1.5), horizon: 10, payoff: "max(x - 100, 0)" },
    callValue(100, 1.5 * Math.sqrt(10)),
  ],
};
