// Runs a spec. An analysis's engine is loaded when it is first needed, and never by the page.
import { inlineContext, type Context, type Task } from "../base/context.ts";
import { DriftlabError } from "../base/errors.ts";
import { RESULT_FORMAT, type Cell, type Result } from "../base/result.ts";
import { validate } from "../base/validate.ts";
import { version } from "../base/version.ts";
import type { Dataset } from "../datasets/dataset.ts";
import { withDoubts } from "../datasets/doubts.ts";
import type { Analysis, Inputs, Runner } from "../presentation/analysis.ts";
import { analyses, analysisOf } from "./registry.ts";

function runnerOf({ name }: Analysis): Promise<Runner> {
  return import(`./${name}/run.ts`) as Promise<Runner>;
}

/** Every analysis's tasks, by name. */
export async function loadTasks(): Promise<ReadonlyMap<string, Task<never, unknown>>> {
  const runners = await Promise.all(analyses.map(runnerOf));
  return new Map(runners.flatMap(({ tasks = [] }) => tasks.map((task) => [task.name, task])));
}

const INPUT_NAMES: Record<Dataset["kind"], string> = { series: "a series", options: "option quotes" };

function inputOf({ name, input }: Analysis, datasets: readonly Dataset[]): Inputs[keyof Inputs] {
  if (input === "none" || (input === "optional-series" && datasets.length === 0)) return undefined;
  const kind = input === "options" ? input : "series";
  const misfit = datasets.find((dataset) => dataset.kind !== kind);
  if (datasets.length > 0 && !misfit && input === "options")
    return datasets.filter((dataset) => dataset.kind === "options");
  const series = datasets.filter((dataset) => dataset.kind === "series");
  if (datasets.length > 0 && !misfit) return input === "several-series" ? series : series[0];
  const given = misfit ? `this file holds ${INPUT_NAMES[misfit.kind]}` : "no data was given";
  const otherwise = misfit ? ", or if it was misread, say what it holds (--kind)" : "";
  const message = `The ${name} analysis needs ${INPUT_NAMES[kind]}, but ${given}. Choose a file that fits${otherwise}.`;
  throw new DriftlabError("wrong-data", message, { field: "data" });
}

/** "$schema" is for editors. */
function withoutSchemaLink(spec: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(spec).filter(([key]) => key !== "$schema"));
}

/** Validates a spec and runs its analysis. A simulation needs no dataset, and a joint analysis may take several. */
export async function runAnalysis(
  spec: unknown,
  data: Dataset | readonly Dataset[] = [],
  context: Context = inlineContext,
): Promise<Result> {
  const analysis = analysisOf(spec);
  const options = validate(analysis.options, withoutSchemaLink(spec as Record<string, unknown>));
  const outcome = await (await runnerOf(analysis)).run(options, inputOf(analysis, [data].flat()), context);
  const { spec: filled, tables, ...findings } = outcome;
  const conventions = {
    units: "The input's own units. Times are in years, and rates are decimals per year.",
    ...findings.conventions,
  };
  return asJson({
    format: RESULT_FORMAT,
    version,
    analysis: analysis.name,
    spec: filled,
    ...findings,
    verdict: withDoubts(findings),
    conventions,
    tables,
  });
}

/** Makes a result equal to its own export: numbers that are not finite become null, and absent fields go. */
function asJson({ tables, ...rest }: Result): Result {
  // Tables are nearly all of a result, and are new and flat, so they are mended in place.
  for (const row of Object.values(tables).flat() as Record<string, Cell>[]) {
    for (const column in row) {
      const cell = row[column];
      if (typeof cell === "number" && !(cell !== 0 && Number.isFinite(cell))) row[column] = cell === 0 ? 0 : null;
    }
  }
  return { ...(JSON.parse(JSON.stringify(rest)) as typeof rest), tables };
}
