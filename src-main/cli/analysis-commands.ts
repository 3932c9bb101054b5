// A command for each analysis, and "run" for any spec.
import { Option, type Command } from "commander";
import { analyses, analysisOf } from "../../core/analyses/registry.ts";
import type { Analysis } from "../../core/presentation/analysis.ts";
import { sourceSchema, sourcesOf, withSources } from "../../core/datasets/selection.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { readNumber } from "../../core/base/flag-text.ts";
import { validate } from "../../core/base/validate.ts";
import { loadFile } from "../../data/disk/files.ts";
import { analyse, type Request, type RunFlags } from "./analyse.ts";
import { commandOptions, filelessWarnings, specOf } from "../flags/analysis-flags.ts";
import { flagsOf, valuesOf, withReader, type Flags } from "../flags/option-flags.ts";
import { analyseMany } from "./batch.ts";
import { checkFlags } from "./failure.ts";
import { expanded, runFlags, withOptions, workspaceFlag } from "./flags.ts";
import { specSchema } from "./schema.ts";
import { findData, isInline, loadFittedModel, loadSpec } from "./spec-file.ts";
import { print } from "./terminal.ts";

type CommandFlags = Flags & RunFlags & { data?: string; fitted?: string; workspace?: string };

function addAnalysisCommand(program: Command, analysis: Analysis): void {
  const { name, summary, input, example } = analysis;
  const options = commandOptions(analysis);
  const command = program.command(name).description(summary);
  if (input !== "none")
    command.argument(
      input === "optional-series" ? "[files...]" : "<files...>",
      "with several, one table of their parameters",
    );
  const examples = input === "series" || input === "options" ? [example, "*.csv --out parameters.xlsx"] : [example];
  withOptions(command, [...flagsOf(options), ...runFlags()], ...examples).action(async () => {
    const [flags, files] = [command.opts<CommandFlags>(), expanded(command.args)];
    const needsModel = options.some(({ kind, required }) => kind === "model" && required);
    if (needsModel && (flags.model ?? flags.drift ?? flags.diffusion ?? flags.fitted) === undefined)
      throw new DriftlabError("wrong-flags", "Give --model, or --drift and --diffusion, or --fitted.");
    const values = valuesOf(options, command, loadFittedModel);
    const paths = analysis.joinsFiles?.(values) ? files.slice(0, 1) : files;
    const joined = files.slice(paths.length).map((path) => ({ path }));
    if (joined.length > 0) values.others = [...joined, ...((values.others ?? []) as Flags[])];
    checkFlags(analysis.options, specOf(analysis, values, paths.at(0)), command);
    const requestOf = (path?: string): Request => {
      const spec = specOf(analysis, values, path);
      const sources = path === undefined ? [] : sourcesOf(spec).map((source) => String(source.path));
      const data = sources.map((each) => ({ file: loadFile(each), path: each }));
      const warnings = path === undefined ? filelessWarnings(analysis, values) : analysis.flagWarnings?.(spec);
      return { spec, data, warnings };
    };
    if (paths.length > 1) await analyseMany(paths, requestOf, flags, command);
    else await analyse(requestOf(paths.at(0)), flags, flags.fitted === undefined ? [] : [flags.fitted]);
  });
}

async function requestFromSpec(path: string, flags: CommandFlags): Promise<Request> {
  const spec: Flags = {
    ...loadSpec(path),
    ...(flags.seed !== undefined && { seed: flags.seed }),
    ...(flags.fitted !== undefined && { model: loadFittedModel(flags.fitted) }),
  };
  const { input } = analysisOf(spec);
  if (input === "none" || (input === "optional-series" && (flags.data ?? spec.data) === undefined))
    return { spec, data: [] };
  const sources = sourcesOf(spec).map((source, i) =>
    validate(sourceSchema.loose(), source, i === 0 ? ["data"] : ["others", String(i - 1)]),
  );
  const given = flags.data;
  const data = [];
  for (const source of sources)
    data.push(
      given !== undefined && data.length === 0
        ? { file: loadFile(given), path: given }
        : await findData(source, path, flags.workspace),
    );
  return { spec: withSources(spec, sources.with(0, { ...sources[0], path: given ?? sources[0].path })), data };
}

function addRun(program: Command): void {
  const options = [
    new Option("--data <file>", "use this file in place of the spec's"),
    new Option("--fitted <result>", "simulate under the model in this result, in place of the spec's"),
    withReader(new Option("--seed <n>", "use this seed in place of the spec's"), readNumber),
    workspaceFlag(),
    ...runFlags(),
  ];
  const command = program
    .command("run")
    .description("run any analysis from a spec, or a result's spec again")
    .argument("<specs...>", "files, or the JSON itself");
  withOptions(command, options, "fit.json --data today.csv", "cir.json ckls.json --out models.csv").action(
    async (given: string[], flags: CommandFlags) => {
      const paths = given.flatMap((each) => (isInline(each) ? each : expanded([each])));
      const fitted = flags.fitted === undefined ? [] : [flags.fitted];
      if (paths.length > 1) await analyseMany(paths, (path) => requestFromSpec(path, flags), flags, command);
      else
        await analyse(await requestFromSpec(paths[0], flags), flags, [
          ...paths.filter((path) => !isInline(path)),
          ...fitted,
        ]);
    },
  );
}

export function addAnalysisCommands(program: Command): void {
  for (const analysis of analyses) addAnalysisCommand(program, analysis);
  addRun(program);
  const schema = program
    .command("schema")
    .description("print the JSON Schema of specs, with which editors complete them");
  withOptions(schema, [], "> spec.schema.json").action(() => print(JSON.stringify(specSchema(), null, 2)));
}
