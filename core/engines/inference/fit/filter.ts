// The fitter of a model that computes its own likelihood.
import { sum, clamp } from "../../../numerics/math/statistics.ts";
import type { Path } from "../../../datasets/path.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import type { Model } from "../../../models/parts/model.ts";
import type { Filter } from "../../../models/parts/likelihood.ts";
import type { Method } from "./options.ts";
import { namedValues, boundsOf, bestMaximum, freeParameters, type Likelihood, type Fitter } from "./search.ts";

type Filtered = Model & { readonly likelihood: Filter };

function likelihoodOf(model: Filtered, _: Method, path: Path): Likelihood {
  const { terms, residuals, state } = model.likelihood.over(path);
  return {
    total: (values) => sum(terms(namedValues(model, values))),
    terms: (values) => terms(namedValues(model, values)),
    residuals: (values) => residuals(namedValues(model, values)),
    state: (values) => state?.(namedValues(model, values)),
    isTrusted: () => true,
  };
}

export const filterFitter: Fitter<Filtered> = {
  methodsFor: () => ["exact"],
  obstacleTo: (method) => (method === "exact" ? undefined : "is no diffusion, so it has no density to approximate"),
  likelihoodOf,
  startsFor(problem, path) {
    const { model, constraints } = problem;
    const own = model.likelihood.starts(path);
    const asked: Parameters[] = Object.keys(constraints.start).length > 0 ? [{ ...own[0], ...constraints.start }] : [];
    const guesses = [...asked, ...own].map((guess) =>
      model.parameters.map(({ name }, i) => constraints.fixed[name] ?? clamp(guess[name], ...boundsOf(problem, i))),
    );
    const best = bestMaximum(problem, likelihoodOf(model, "exact", path).total, guesses, freeParameters(problem));
    return { best: best.converged ? best : { values: best.values }, plain: guesses[0] };
  },
};
