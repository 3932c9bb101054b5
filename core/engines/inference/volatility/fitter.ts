// The fitter of a diffusion with a volatility process or with shocks that are not normal.
import type { Path } from "../../../datasets/path.ts";
import { isVolatilityModel, type VolatilityModel } from "../../../models/volatility/model.ts";
import { diffusionFitter } from "../diffusion/fitter.ts";
import type { Fit } from "../fit/fit.ts";
import { freeParameters, maximise, type FitProblem, type Fitter, type Maximum } from "../fit/search.ts";
import { volatilityCoordinates } from "./coordinates.ts";
import { volatilityLikelihood, type VolatilityLikelihood } from "./likelihood.ts";
import { guessesFor, withSizeHeld, type Guesses } from "./starts.ts";

export interface VolatilityFit extends Fit<VolatilityModel> {
  readonly likelihood: VolatilityLikelihood;
}

export function isVolatilityFit(fit: Fit): fit is VolatilityFit {
  return isVolatilityModel(fit.model);
}

/**
 * A tame series is searched from the likeliest guess, and from the rest only if that fails or ends on a bound. Any
 * other is screened from every guess. So are jumps, which may be rare and large or frequent and small.
 */
function search(problem: FitProblem<VolatilityModel>, path: Path, { all, isTame }: Guesses): Maximum {
  const { model } = problem;
  const [{ total }, free] = [volatilityLikelihood(model, path), freeParameters(problem)];
  const height = ({ logLikelihood }: Pick<Maximum, "logLikelihood">): number => logLikelihood || -Infinity;
  const highestFirst = <T extends Pick<Maximum, "logLikelihood">>(items: T[]): T[] =>
    items.sort((a, b) => height(b) - height(a) || 0);
  const ranked = highestFirst(all.map((values) => ({ values, logLikelihood: total(values) })));
  const trustsOne = model.process.isHidden ?? (isTame && model.shockKind.starts.length === 1);
  const first = trustsOne ? maximise(problem, total, ranked[0], free) : undefined;
  if (first?.converged && first.onBound.length === 0) return first;
  const others = ranked.slice(first ? 1 : 0).map(({ values }) => maximise(problem, total, { values }, free, true));
  // A lesser peak is no answer while another search was still rising above it.
  const [top, ...rest] = highestFirst([...(first ? [first] : []), ...others]);
  if (first?.converged && height(first) > height(top) - 0.01) return first;
  let best: Maximum | undefined;
  for (const start of [top, ...rest].filter((each) => each === top || height(each) > height(top) - 0.5).slice(0, 2)) {
    const maximum = start === first ? first : maximise(problem, total, { values: start.values }, free);
    if (maximum.converged && !(best && height(maximum) < height(best) - 0.05)) return maximum;
    best ??= maximum;
  }
  return best ?? top;
}

export const volatilityFitter: Fitter<VolatilityModel> = {
  methodsFor: () => ["exact"],
  obstacleTo: (method) =>
    method === "exact" ? undefined : "moves in whole steps, so it has no density to approximate",
  likelihoodOf: (model, _, path) => volatilityLikelihood(model, path),
  constrain: withSizeHeld,
  startsFor(problem, path) {
    const guesses = guessesFor(problem, path);
    const found = search(problem, path, guesses);
    return { best: found, plain: guesses.all[0], found };
  },
  reparametrise: volatilityCoordinates,
  isRough: ({ base, process }) => Boolean(process.isRough ?? diffusionFitter.isRough?.(base)),
};
