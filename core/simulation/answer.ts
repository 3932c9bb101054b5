// The mean of the discounted payoff, from plain paths or under variance reduction.
import type { Context, Progress } from "../analyses/context.ts";
import { normalEstimate, type Check, type Estimate } from "../analyses/result.ts";
import { DriftlabError } from "../errors.ts";
import { standardError, type Moments } from "../math/moments.ts";
import { formatNumber } from "../text.ts";
import { OUTPUT, SAMPLE_SIZE } from "./blocks.ts";
import type { Plan } from "./plan.ts";
import type { Recipe } from "./reduction/recipe.ts";
import { decide, describeReduction, varianceRatio } from "./reduction/reduce.ts";
import { runRecipe, type Reduced } from "./reduction/run.ts";
import { runPaths, type Tally } from "./run.ts";

export function estimateFrom(moments: Moments, level: number): Estimate {
  return normalEstimate(moments.mean, standardError(moments), level, "monte-carlo");
}

function requireSurvivors({ paths, moments: [main] }: Tally): void {
  const lost = paths - main.count;
  if (main.count >= 2 && lost <= paths / 2 && Number.isFinite(main.squares)) return;
  const cause =
    lost === 0
      ? "The payoffs are too large to average"
      : `${formatNumber(lost)} of ${formatNumber(paths)} paths exploded or gave no finite payoff`;
  throw new DriftlabError(
    "exploded",
    `${cause}, so there is no estimate. Check the payoff's roots, logarithms and divisions, and the model's parameters, or use more substeps.`,
    { field: "payoff" },
  );
}

export interface Answer extends Reduced {
  /** The plain paths, which alone give the payoff's law. */
  readonly tally: Tally;
  readonly recipe?: Recipe;
  readonly varianceRatio?: number;
  readonly description: string;
  readonly checks?: readonly Check[];
}

/** Under variance reduction, only as many plain paths are run as the histogram holds. */
export async function answerOf(plan: Plan, paths: number, context: Context): Promise<Answer> {
  const { spec } = plan.main;
  const recipe = decide(plan, paths);
  if (typeof recipe === "string") {
    const tally = await runPaths(plan, { spec, paths, purpose: "estimate" }, context);
    requireSurvivors(tally);
    const estimates = [tally.moments[OUTPUT.estimate], ...tally.moments.slice(OUTPUT.sweep)].map((own) =>
      estimateFrom(own, spec.level),
    );
    return { ...tally, tally, estimates, description: recipe };
  }
  const reduced = await runRecipe(plan, { spec, recipe, paths }, context);
  const plain = {
    spec: { ...spec, targetError: undefined },
    paths: Math.min(reduced.paths, SAMPLE_SIZE),
    purpose: "estimate",
  } as const;
  const progress = ({ message }: Progress): void =>
    context.progress({ fraction: 1, message: `${message} for the histogram` });
  const tally = await runPaths(plan, plain, { map: context.map.bind(context), progress });
  const { squares, count } = tally.moments[OUTPUT.estimate];
  const ratio = varianceRatio(reduced, squares / (count - 1));
  return { ...reduced, tally, recipe, varianceRatio: ratio, description: describeReduction(plan, recipe, ratio) };
}
