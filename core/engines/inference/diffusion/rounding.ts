// A diffusion's fit to a series on a price grid, with the rounding taken out by Sheppard's correction.
import { findRoot } from "../../../numerics/math/scalar-search.ts";
import { mean, sum } from "../../../numerics/math/statistics.ts";
import type { Path } from "../../../datasets/path.ts";
import { spacingAt, type PriceGrid } from "../../../datasets/tick.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { refit, type Fit } from "../fit/fit.ts";
import type { Fitter, Likelihood, Values } from "../fit/search.ts";
import { diffusionFitter } from "./fitter.ts";
import { speedOf } from "./inversion.ts";
import { likelihoodOf } from "./likelihood.ts";
import { roundedResiduals, roundingNoise } from "./rounded-law.ts";
import { structureOf } from "./structure.ts";
import { volatilityParameters } from "./volatility-interval.ts";

/** The true volatility is looked for down to this share of the plain fit's. */
const LEAST_RATIO: number = 0.02;

export interface Rounding {
  /** The share of the squared residuals that rounding makes. */
  readonly share: number;
  /** How fast the mean squared move grows with the true variance. It is over 1 where most moves are under a tick. */
  readonly slope: number;
  /** The grid's spacing over the standard deviation of each step, on any part of the series. */
  readonly widthsOn: (path: Path) => Float64Array;
}

function widthsOf(model: Diffusion, values: Values, grid: PriceGrid, path: Path): Float64Array {
  const [{ diffusion }, speed] = [structureOf(model), speedOf(model)?.at(values) ?? 0];
  return path.steps.map((dt, i) => {
    const time = speed > 0 ? -Math.expm1(-2 * speed * dt) / (2 * speed) : dt;
    const x = path.values[i];
    return spacingAt(grid, x) / (Math.abs(diffusion.at(values, x, path.times[i])) * Math.sqrt(time));
  });
}

/** At the multiple of the fit's volatility that, once rounded, would give the squared residuals that were seen. */
export function roundingOf(fit: Fit<Diffusion>, grid: PriceGrid): Rounding {
  const { model, method, values, path } = fit;
  const widths = widthsOf(model, values, grid, path);
  const noiseAt = (ratio: number): number => mean(widths.map((width) => roundingNoise(width / ratio)));
  const solve = (): number => {
    const residuals = likelihoodOf(model, method, path).residuals(values);
    const seen = mean(residuals.map((residual) => residual * residual));
    const excess = (ratio: number): number => ratio ** 2 * (1 + noiseAt(ratio)) - seen;
    if (!Number.isFinite(seen)) return 1;
    return excess(LEAST_RATIO) < 0 ? findRoot(excess, LEAST_RATIO, 1.01 * Math.sqrt(seen), 1e-6) : LEAST_RATIO;
  };
  const ratio = volatilityParameters(fit).length > 0 ? solve() : 1;
  const noise = noiseAt(ratio);
  return {
    share: 1 - 1 / (1 + noise),
    slope: 1 + (1.01 * noiseAt(ratio * Math.sqrt(1.01)) - noise) / 0.01,
    widthsOn: (part) => widthsOf(model, values, grid, part).map((width) => width / ratio),
  };
}

/**
 * Noise of variance h² in a value adds h²ℓ″/2 to the mean log density ℓ of the steps on both its sides. This takes that
 * off again, by moving first the even values and then the odd ones by ±h. For a normal step it subtracts tick²/6 from
 * the squared residual, and the same term frees the speed of its bias.
 */
function correctedFitter(grid: PriceGrid, { widthsOn }: Rounding): Fitter<Diffusion> {
  return {
    ...diffusionFitter,
    likelihoodOf(model, method, path): Likelihood {
      const widths = widthsOn(path);
      const shifts = path.values.map((x, i) => {
        const width = widths[Math.min(i, widths.length - 1)];
        return (spacingAt(grid, x) / width) * Math.sqrt(roundingNoise(width) / 2);
      });
      const plain = likelihoodOf(model, method, path);
      const moved = [0, 1].flatMap((parity) =>
        [-1, 1].map((side) => {
          const values = path.values.map((x, i) => (i % 2 === parity ? x + side * shifts[i] : x));
          return likelihoodOf(model, method, { ...path, values });
        }),
      );
      return {
        total: (values) => 3 * plain.total(values) - sum(moved.map(({ total }) => total(values))) / 2,
        terms(values: Values): Float64Array {
          const [a, b, c, d] = moved.map(({ terms }) => terms(values));
          return plain.terms(values).map((term, i) => 3 * term - (a[i] + b[i] + c[i] + d[i]) / 2);
        },
        residuals: (values) => roundedResiduals(plain.residuals(values), widthsOf(model, values, grid, path)),
        isTrusted: plain.isTrusted,
      };
    },
  };
}

/**
 * Its refits are corrected too. The noise depends a little on the fit, so a second round starts from the first.
 * Undefined where the corrected likelihood has no proper maximum.
 */
export function correctedFit(plain: Fit<Diffusion>, grid: PriceGrid): (Rounding & { fit: Fit<Diffusion> }) | undefined {
  const round = (from: Fit<Diffusion>): ReturnType<typeof correctedFit> => {
    const rounding = roundingOf(from, grid);
    const fit = refit({ ...from, fitter: correctedFitter(grid, rounding) }, from.path, "warm");
    return fit && { ...rounding, fit: { ...fit, model: from.model } };
  };
  const first = round(plain);
  return first && round(first.fit);
}
