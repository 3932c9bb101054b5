// A command for each analysis, and "run" for any spec.
import { Option, type Command } from "commander";
import type { Inputs } from "../../core/analyses/analysis.ts";
import { analysisOf } from "../../core/analyses/registry.ts";
import { sourceSchema, sourcesOf, withSources } from "../../core/datasets/selection.ts";
import { validate } from "../../core/validate.ts";
import { loadFile } from "../../data/files.ts";
import { analyse, type Request, type RunFlags } from "./analyse.ts";
import { calibrateCommand } from "./calibrate-command.ts";
import { estimateCommand } from "./estimate-command.ts";
import { checkFlags } from "./failure.ts";
import {
  chainFlags,
  picked,
  readFlags,
  readOptionsFrom,
  runFlags,
  selectionFrom,
  seriesFlags,
  severalSeriesFlags,
  withOptions,
  workspaceFlag,
  type AnalysisCommand,
  type Flags,
} from "./flags.ts";
import { jointCommand } from "./joint-command.ts";
import { longRunCommand } from "./long-run-command.ts";
import { sampleCommand } from "./sample-command.ts";
import { simulateCommand } from "./simulate-command.ts";
import { skewCommand } from "./skew-command.ts";
import { findData, loadFittedModel, loadSpec } from "./spec-file.ts";

type CommandFlags = Flags & RunFlags & { data?: string; fitted?: string; workspace?: string };

const COMMANDS: Readonly<Record<string, () => AnalysisCommand>> = {
  estimate: estimateCommand,
  skew: skewCommand,
  calibrate: calibrateCommand,
  simulate: simulateCommand,
  joint: jointCommand,
  "long-run": longRunCommand,
  sample: sampleCommand,
};

const DATA_FLAGS: Readonly<Record<Exclude<keyof Inputs, "none">, () => Option[]>> = {
  series: seriesFlags,
  "optional-series": seriesFlags,
  "several-series": severalSeriesFlags,
  options: chainFlags,
};

function addAnalysisCommand(
  program: Command,
  name: string,
  { description, example, options, toSpec = (flags): Flags => flags }: AnalysisCommand,
): void {
  const { input, schema } = analysisOf({ analysis: name });
  const command = program.command(name).description(description);
  if (input !== "none") command.argument(input === "optional-series" ? "[file]" : "<file>");
  const dataFlags = input === "none" ? [] : [...DATA_FLAGS[input](), ...readFlags()];
  const requestOf = (flags: Flags, path: string | undefined): Request => {
    const own = picked(flags, [
      ...options.map((option) => option.attributeName()),
      "seed",
      "valuationDate",
      "expiry",
      "spot",
    ]);
    const data = path !== undefined && { data: { path, ...selectionFrom(flags), read: readOptionsFrom(flags) } };
    const spec = { analysis: name, ...toSpec(own, path !== undefined), ...data };
    checkFlags(schema, spec, command);
    const paths = data ? sourcesOf(spec).map((source) => String(source.path)) : [];
    return { spec, data: paths.map((each) => ({ file: loadFile(each), path: each })) };
  };
  withOptions(command, [...options, ...dataFlags, ...runFlags()], example).action(async () => {
    const flags = command.opts<CommandFlags>();
    await analyse(requestOf(flags, command.args.at(0)), flags, flags.fitted === undefined ? [] : [flags.fitted]);
  });
}

async function requestFromSpec(path: string, flags: CommandFlags): Promise<Request> {
  const spec: Flags = {
    ...loadSpec(path),
    ...picked(flags, ["seed"]),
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
    workspaceFlag(),
    ...runFlags(),
  ];
  const command = program
    .command("run")
    .description("run any analysis from a spec, or a result's spec again")
    .argument("<spec>");
  withOptions(command, options, "fit.json --data today.csv").action(async (path: string, flags: CommandFlags) =>
    analyse(await requestFromSpec(path, flags), flags, flags.fitted === undefined ? [path] : [path, flags.fitted]),
  );
}

export function addAnalysisCommands(program: Command): void {
  for (const [name, describe] of Object.entries(COMMANDS)) addAnalysisCommand(program, name, describe());
  addRun(program);
}
