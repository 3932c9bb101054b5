// Several models fitted to one series on all cores, in a form that can be ranked.
import { gather, type Context, type Task } from "../../base/context.ts";
import { scalesOf, type Path } from "../../datasets/path.ts";
import type { Noise } from "../../models/volatility/model.ts";
import { flawsIn } from "./checks/flaws.ts";
import { attemptFit, type Fit } from "./fit/fit.ts";
import type { Method } from "./fit/options.ts";
import { baseOf, chosenModel, noiseOf, unconstrained } from "./fit/problem.ts";
import { coordinatesFor, freeParameters, type Maximum } from "./fit/search.ts";
import { fitterOf } from "./fit-model.ts";

/** These all stand for the model's own likelihood, so they compare with each other. */
const FAITHFUL: readonly Method[] = ["exact", "hermite", "shoji-ozaki"];

export interface Candidate extends Noise {
  /** In the catalogue. */
  readonly model: string;
}

export function keyOf({ model, volatility, shocks }: Candidate): string {
  return [model, volatility, shocks].join();
}

export interface Entry extends Candidate {
  readonly title: string;
  readonly parameters: number;
  readonly method: Method | null;
  /** NaN where there is no fit, and the note then says why. */
  readonly logLikelihood: number;
  readonly aic: number;
  readonly bic: number;
  readonly note: string;
  /** What the checks of its residuals found, if they were run. */
  readonly flaws?: readonly string[];
  readonly maximum?: Omit<Maximum, "coordinates">;
}

export function criteriaOf(parameters: number, logLikelihood: number, steps: number): { aic: number; bic: number } {
  return { aic: 2 * parameters - 2 * logLikelihood, bic: parameters * Math.log(steps) - 2 * logLikelihood };
}

export function entryOf(fit: Fit): Entry {
  const { model, method, coordinates, converged, onBound, values, point, axes, path } = fit;
  const bounded = onBound.map((i) => model.parameters[i].name).join(", ");
  const logLikelihood = converged ? fit.logLikelihood : NaN;
  return {
    model: baseOf(model).name,
    ...noiseOf(model),
    title: model.title,
    parameters: coordinates.free.length,
    method,
    logLikelihood,
    ...criteriaOf(coordinates.free.length, logLikelihood, path.steps.length),
    note: !converged ? "No proper maximum" : bounded && `${bounded} on a bound`,
    maximum: converged ? { logLikelihood, converged, onBound, values, point, axes } : undefined,
  };
}

/** The fit behind an entry that has one, with no further search. */
export function fitOfEntry({ maximum, method, ...candidate }: Entry, path: Path): Fit {
  if (!maximum || !method) throw new RangeError(`${candidate.title} has no fit`);
  const model = chosenModel(candidate.model, candidate);
  const asked = { model, fitter: fitterOf(model), constraints: unconstrained, scales: scalesOf(path) };
  const problem = { ...asked, constraints: asked.fitter.constrain?.(asked, path) ?? unconstrained };
  const coordinates = coordinatesFor(problem, maximum.values, freeParameters(problem));
  return {
    ...problem,
    ...maximum,
    coordinates,
    method,
    path,
    likelihood: asked.fitter.likelihoodOf(model, method, path),
  };
}

interface Contest {
  readonly path: Path;
  readonly candidates: readonly Candidate[];
  /** One that is not faithful is used for every model that allows it. */
  readonly method?: Method;
  readonly withChecks?: boolean;
}

export const candidateTask: Task<Contest, Entry> = {
  name: "estimate-compare",
  prepare({ path, candidates, method = "exact", withChecks }: Contest): (block: number) => Entry {
    const { least, greatest } = scalesOf(path);
    return (block) => {
      const model = chosenModel(candidates[block].model, candidates[block]);
      const { title, parameters, domain } = model;
      if (domain !== "real" && !(least > 0 && (domain === "positive" || greatest < 1))) {
        const note = domain === "unit" ? "Needs values between 0 and 1" : "Needs positive values";
        const nothing = { method: null, logLikelihood: NaN, aic: NaN, bic: NaN };
        return { ...candidates[block], title, parameters: parameters.length, ...nothing, note };
      }
      const [fitter, asked] = [fitterOf(model), method === "two-step" ? "euler" : method];
      const methods =
        FAITHFUL.includes(asked) || fitter.obstacleTo(asked, model)
          ? fitter.methodsFor(model).filter((each) => FAITHFUL.includes(each))
          : [asked];
      const fit = attemptFit({ model, fitter, constraints: unconstrained }, methods, path);
      return { ...entryOf(fit), ...(withChecks && fit.converged && { flaws: flawsIn(fit) }) };
    };
  },
};

export function fitCandidates(
  contest: Contest,
  context: Context,
  stage: Parameters<typeof gather>[2],
): Promise<Entry[]> {
  return gather(context, { task: candidateTask, input: contest, count: contest.candidates.length }, stage);
}

/** In order of BIC, and those with no fit last. */
export function byBic(entries: readonly Entry[]): Entry[] {
  const fitted = entries.filter(({ bic }) => !Number.isNaN(bic)).sort((a, b) => a.bic - b.bic);
  return [...fitted, ...entries.filter((entry) => !fitted.includes(entry))];
}
