import { Option, type Command } from "commander";
import { analysisOf } from "../../core/analyses/registry.ts";
import { dynamicsNames, kernelNames, maps } from "../../core/collocation/spec.ts";
import { sourceSchema } from "../../core/datasets/selection.ts";
import { DriftlabError } from "../../core/errors.ts";
import { catalogue } from "../../core/models/catalogue.ts";
import { heston } from "../../core/models/heston.ts";
import { skewModels } from "../../core/models/skew.ts";
import { exerciseMethodTitles } from "../../core/simulation/backward/spec.ts";
import { greekMethodTitles } from "../../core/simulation/greeks/spec.ts";
import { reductionTitles } from "../../core/simulation/reduction/spec.ts";
import { schemes } from "../../core/simulation/spec.ts";
import { validate } from "../../core/validate.ts";
import { loadFile } from "../../data/files.ts";
import { analyse, type RunFlags } from "./analyse.ts";
import { estimateCommand } from "./estimate-command.ts";
import { checkFlags } from "./failure.ts";
import {
  chainFlags,
  choiceFlag,
  levelFlag,
  numberFlag,
  parameterPairs,
  parametersIn,
  picked,
  readFlags,
  readOptionsFrom,
  runFlags,
  selectionFrom,
  seriesFlags,
  toNumber,
  workspaceFlag,
  type FileCommand,
  type Flags,
} from "./flags.ts";
import { skewCommand } from "./skew-command.ts";
import { findData, loadFittedModel, loadSpec } from "./spec-file.ts";

const toList = (text: string): string[] => text.split(",").map((item) => item.trim());

/** `2024-03-15`, or `2024-03-15:4700` for one strike. */
function toExclusion(text: string, earlier: unknown[] = []): unknown[] {
  const [expiry, ...strike] = text.split(":");
  return [...earlier, { expiry: Number(expiry) || expiry, ...(strike.length > 0 && { strike: toNumber(strike[0]) }) }];
}

function fileCommands(): Record<string, FileCommand> {
  return {
    estimate: estimateCommand(),
    skew: skewCommand(),
    calibrate: {
      description: "calibrate local volatility to option quotes",
      example: "spx_quotedata.csv --out surface.json",
      options: [
        new Option("--map <name>", "the collocation map (default: spline)").choices(maps),
        numberFlag("--smoothing <0…1>", "trade fit for smoothness (default: 0.5)"),
        new Option("--underlying <name>", "which to fit, if the file has several (default: the most quoted)"),
        numberFlag("--rate <r>", "the interest rate, as a decimal, where parity cannot give it"),
        numberFlag("--dividend-yield <q>", "the dividend yield, likewise"),
        new Option("--exercise <style>", "the exercise style (default: auto)").choices([
          "auto",
          "european",
          "american",
        ]),
        new Option("--exclude <expiry[:strike]>", "leave out an expiry or a quote; may be repeated").argParser(
          toExclusion,
        ),
        numberFlag("--nodes <n>", "the Lagrange map's nodes (default: 6)"),
        numberFlag("--tail-probability <p>", "stretch the grid so that no node is further out than this"),
        new Option("--kernel <name>", "the process X of S = g(t, X) (default: brownian)").choices(kernelNames),
        parameterPairs("--set <name=value>", "a parameter of the kernel; may be repeated"),
        new Option("--reprice <dynamics>", "reprice the quotes by Monte Carlo").choices(dynamicsNames),
        numberFlag("--paths <n>", "paths for each expiry repriced (default: 200000)"),
      ],
      toSpec: ({ set, kernel, ...flags }) => ({ ...flags, kernel: { name: kernel, parameters: parametersIn(set) } }),
    },
  };
}

function withOptions(command: Command, options: readonly Option[], example: string): Command {
  options.forEach((option) => command.addOption(option));
  return command.addHelpText("after", `\nExample:\n  driftlab ${command.name()} ${example}`);
}

function addFileCommand(
  program: Command,
  name: string,
  { description, example, options, toSpec = (flags): Flags => flags }: FileCommand,
): void {
  const analysis = analysisOf({ analysis: name });
  const shared = [...(analysis.input === "series" ? seriesFlags() : chainFlags()), ...readFlags(), ...runFlags()];
  const command = withOptions(
    program.command(name).description(description).argument("<file>"),
    [...options, ...shared],
    example,
  );
  command.action(async (path: string, flags: Flags) => {
    const own = toSpec(picked(flags, [...options.map((option) => option.attributeName()), "seed"]));
    const market = picked(flags, ["valuationDate", "expiry", "spot"]);
    const spec = {
      analysis: name,
      ...own,
      ...market,
      data: { path, ...selectionFrom(flags), read: readOptionsFrom(flags) },
    };
    checkFlags(analysis.schema, spec, command);
    await analyse(spec, { file: loadFile(path), path }, flags);
  });
}

function addSimulate(program: Command): void {
  const direct = [
    new Option("--payoff <formula>", 'such as "max(average(x) - 100, 0)"').makeOptionMandatory(),
    numberFlag("--horizon <years>", "(default: 1)"),
    numberFlag("--steps <n>", "observation dates (default: 1)"),
    numberFlag("--substeps <n>", "steps of the scheme between dates (default: enough to keep the bias small)"),
    new Option("--scheme <name>", "(default: auto)").choices(schemes),
    numberFlag("--rate <r>", "discounts, as a decimal (default: 0)"),
    new Option("--risk-neutral", "replace the drift by the rate less the yield"),
    numberFlag("--dividend-yield <q>", "(default: 0)"),
    numberFlag("--paths <n>", "(default: 100000)"),
    numberFlag("--target-error <e>", "stop at this standard error"),
    new Option(
      "--variance-reduction <methods>",
      `auto (the default), none, or some of these with commas: ${Object.keys(reductionTitles).join(", ")}`,
    ).argParser((text) => (text === "auto" || text === "none" ? text : toList(text))),
    numberFlag("--shift <deviations>", "of the Brownian motions at the horizon, for the method shift"),
    new Option("--guide <formula>", "an approximate price in x and t, for guided and control-hedge"),
    new Option("--compare-methods", "also run each method of variance reduction, and tabulate them"),
    new Option("--greeks <names>", "with commas: delta, gamma, vega, or d/NAME for any parameter").argParser(toList),
    choiceFlag("--greek-method <name>", "(default: auto)", greekMethodTitles),
    new Option("--bias-check", "estimate the bias by running again at half the step"),
    numberFlag("--kept-paths <n>", "paths to keep whole, for --table paths"),
    levelFlag(),
  ];
  const ofModel = [
    new Option("--model <name>", "a model from the catalogue")
      .choices([...catalogue, heston, ...skewModels].map(({ name }) => name))
      .conflicts(["drift", "fitted"]),
    new Option("--drift <formula>", "or a typed drift,").conflicts("fitted"),
    new Option("--diffusion <formula>", "with a typed diffusion,").conflicts("fitted"),
    new Option("--fitted <result>", "or the model in the JSON result of estimate, skew or calibrate"),
    new Option("--dynamics <name>", "of a calibrated model (default: dupire)").choices(dynamicsNames),
    numberFlag("--x0 <start>", "the start value"),
    parameterPairs("--set <name=value>", "a parameter of the model; may be repeated"),
  ];
  const backward = [
    numberFlag("--exercise-dates <n>", "allow early exercise on this many dates"),
    choiceFlag("--exercise-method <name>", "(default: least-squares)", exerciseMethodTitles),
    new Option("--driver <formula>", "solve the backward equation -dY = f dt - Z dW, with f in x, t, y and z"),
    numberFlag("--lending <rate>", "or hedge with this lending rate"),
    numberFlag("--borrowing <rate>", "and this borrowing rate"),
  ];
  const example = '--model gbm --x0 100 --set mu=0.05 --set sigma=0.2 --rate 0.05 --payoff "max(x - 100, 0)"';
  const command = withOptions(
    program
      .command("simulate")
      .description('run a Monte Carlo simulation; "run" takes barriers, baskets, systems and sweeps'),
    [...ofModel, ...direct, ...backward, ...runFlags()],
    example,
  );
  command.action(async (flags: Flags & RunFlags & { fitted?: string }) => {
    const base =
      flags.fitted === undefined
        ? picked({ ...flags, name: flags.model }, ["name", "drift", "diffusion"])
        : loadFittedModel(flags.fitted);
    if (Object.keys(base).length === 0)
      throw new DriftlabError("wrong-flags", "Give --model, or --drift and --diffusion, or --fitted.");
    const parameters =
      flags.set === undefined
        ? {}
        : { parameters: { ...(base.parameters as object | undefined), ...parametersIn(flags.set) } };
    const model = { ...base, ...picked(flags, ["x0", "dynamics"]), ...parameters };
    const exercise = picked({ dates: flags.exerciseDates, method: flags.exerciseMethod }, ["dates", "method"]);
    const driver = picked({ ...flags, formula: flags.driver }, ["formula", "lending", "borrowing"]);
    const spec = {
      analysis: "simulate",
      model,
      ...Object.fromEntries(Object.entries({ exercise, driver }).filter(([, own]) => Object.keys(own).length > 0)),
      ...picked(flags, [...direct.map((option) => option.attributeName()), "seed"]),
    };
    checkFlags(analysisOf(spec).schema, spec, command);
    await analyse(spec, undefined, flags, flags.fitted === undefined ? [] : [flags.fitted]);
  });
}

function addRun(program: Command): void {
  const options = [
    new Option("--data <file>", "use this file in place of the spec's"),
    new Option("--fitted <result>", "simulate under the model in this result, in place of the spec's"),
    workspaceFlag(),
    ...runFlags(),
  ];
  const command = withOptions(
    program.command("run").description("run any analysis from a spec, or a result's spec again").argument("<spec>"),
    options,
    "fit.json --data today.csv",
  );
  command.action(
    async (path: string, flags: Flags & RunFlags & { data?: string; fitted?: string; workspace?: string }) => {
      const spec: Flags = {
        ...loadSpec(path),
        ...picked(flags, ["seed"]),
        ...(flags.fitted !== undefined && { model: loadFittedModel(flags.fitted) }),
      };
      const inputs = flags.fitted === undefined ? [path] : [path, flags.fitted];
      if (analysisOf(spec).input === "none") return analyse(spec, undefined, flags, inputs);
      const source = validate(sourceSchema.loose(), spec.data ?? {}, ["data"]);
      const data =
        flags.data === undefined
          ? await findData(source, path, flags.workspace)
          : { file: loadFile(flags.data), path: flags.data };
      return analyse({ ...spec, data: { ...source, path: flags.data ?? source.path } }, data, flags, inputs);
    },
  );
}

export function addAnalysisCommands(program: Command): void {
  for (const [name, command] of Object.entries(fileCommands())) addFileCommand(program, name, command);
  addSimulate(program);
  addRun(program);
}
