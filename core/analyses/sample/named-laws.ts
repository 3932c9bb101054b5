import betainc from "@stdlib/math-base-special-betainc";
import gammaln from "@stdlib/math-base-special-gammaln";
import { noncentralCdf } from "../../numerics/special/chi-squared.ts";
import { noncentralLogDensity } from "../../numerics/special/noncentral-density.ts";
import { gammaTail } from "../../numerics/special/incomplete-gamma.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../numerics/math/normal.ts";
import { studentCdf } from "../../numerics/special/student.ts";
import { discrete, inverted, type Curve, type Distribution } from "./law.ts";
import type { LawName } from "./law-forms.ts";

type Standard = Omit<Distribution, "quantile"> & { readonly density: Curve; readonly quantile?: Curve };

/** The law of location + scale·X, where X has these functions inside its ends. */
function placed(
  { low, high, cdf, density, quantile }: Standard,
  location: number = 0,
  scale: number = 1,
): Distribution {
  const guarded = {
    low: location + scale * low,
    high: location + scale * high,
    cdf(x: number): number {
      const u = (x - location) / scale;
      return u <= low ? 0 : u >= high ? 1 : cdf(u);
    },
    density(x: number): number {
      const u = (x - location) / scale;
      return u <= low || u >= high ? 0 : density(u) / scale;
    },
  };
  return quantile ? { ...guarded, quantile: (p) => location + scale * quantile(p) } : inverted(guarded);
}

const LINE = { low: -Infinity, high: Infinity };
const HALF_LINE = { low: 0, high: Infinity };

const CAUCHY: Standard = {
  ...LINE,
  cdf: (x) => Math.atan2(1, -x) / Math.PI,
  density: (x) => 1 / (Math.PI * (1 + x * x)),
  quantile: (p) => -1 / Math.tan(Math.PI * p),
};

const EXPONENTIAL: Standard = {
  ...HALF_LINE,
  cdf: (x) => -Math.expm1(-x),
  density: (x) => Math.exp(-x),
  quantile: (p) => -Math.log1p(-p),
};

function gamma(shape: number): Standard {
  const constant = gammaln(shape);
  const density = (x: number): number => Math.exp((shape - 1) * Math.log(x) - x - constant);
  return { ...HALF_LINE, cdf: (x) => (x > 1e15 ? 1 : gammaTail(x, shape, "below")), density };
}

/** Whole numbers within twelve standard deviations of the mean, and a few more. */
function counts(mean: number, most: number, logMass: Curve): Distribution {
  const reach = Math.ceil(12 * Math.sqrt(mean) + 20);
  const [first, last] = [Math.max(0, Math.floor(mean) - reach), Math.min(most, Math.floor(mean) + reach)];
  return discrete(Array.from({ length: last - first + 1 }, (_, i) => [first + i, Math.exp(logMass(first + i))]));
}

const timesLog = (count: number, x: number): number => (count === 0 ? 0 : count * Math.log(x));

export const namedLaws: Readonly<Record<LawName, (parameters: Readonly<Record<string, number>>) => Distribution>> = {
  normal: ({ mean, sd }) =>
    placed({ ...LINE, cdf: normalCdf, density: normalDensity, quantile: normalQuantile }, mean, sd),
  lognormal: ({ mu, sigma }) =>
    placed({
      ...HALF_LINE,
      cdf: (x) => normalCdf((Math.log(x) - mu) / sigma),
      density: (x) => normalDensity((Math.log(x) - mu) / sigma) / (sigma * x),
      quantile: (p) => Math.exp(mu + sigma * normalQuantile(p)),
    }),
  gamma: ({ shape, scale }) => placed(gamma(shape), 0, scale),
  "noncentral-chi-squared": ({ degrees, noncentrality }) =>
    noncentrality === 0
      ? placed(gamma(degrees / 2), 0, 2)
      : placed({
          ...HALF_LINE,
          cdf: (x) => (x > 1e12 ? 1 : noncentralCdf(x, { degrees, noncentrality })),
          density: (x) => Math.exp(noncentralLogDensity(x, degrees, noncentrality)),
        }),
  student({ degrees, location, scale }): Distribution {
    const constant = gammaln((degrees + 1) / 2) - gammaln(degrees / 2) - Math.log(degrees * Math.PI) / 2;
    const density = (x: number): number => Math.exp(constant - ((degrees + 1) / 2) * Math.log1p((x * x) / degrees));
    return placed({ ...LINE, cdf: (x) => studentCdf(x, degrees), density }, location, scale);
  },
  cauchy: ({ location, scale }) => placed(CAUCHY, location, scale),
  beta({ alpha, beta }): Distribution {
    const constant = gammaln(alpha + beta) - gammaln(alpha) - gammaln(beta);
    const density = (x: number): number => Math.exp(constant + (alpha - 1) * Math.log(x) + (beta - 1) * Math.log1p(-x));
    return placed({ low: 0, high: 1, cdf: (x) => betainc(x, alpha, beta), density });
  },
  exponential: ({ rate }) => placed(EXPONENTIAL, 0, 1 / rate),
  uniform: ({ from, to }) =>
    placed({ low: 0, high: 1, cdf: (x) => x, density: () => 1, quantile: (p) => p }, from, to - from),
  poisson: ({ mean }) => counts(mean, Infinity, (k) => timesLog(k, mean) - mean - gammaln(k + 1)),
  binomial({ trials, probability }): Distribution {
    const logWays = (k: number): number => gammaln(trials + 1) - gammaln(k + 1) - gammaln(trials - k + 1);
    const logMass: Curve = (k) => logWays(k) + timesLog(k, probability) + timesLog(trials - k, 1 - probability);
    return counts(trials * probability, trials, logMass);
  },
};
