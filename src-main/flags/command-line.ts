// "Copy as command": the line that repeats a stored run. It means the same to POSIX shells and to PowerShell.
import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { analysisOf } from "../../core/analyses/registry.ts";
import type { Result } from "../../core/base/result.ts";
import type { DatasetRecord, RunRecord } from "../../core/datasets/records.ts";
import { sourcesOf, withSources } from "../../core/datasets/selection.ts";
import { exportName } from "../../data/export/export.ts";
import type { CommandLine } from "../service/contract.ts";
import { MARKET_OPTIONS, analysisFlags } from "./analysis-flags.ts";
import { picked, type Flags } from "../cli/flags.ts";

/** Windows takes 8,191 characters. */
const LONGEST_LINE: number = 7000;
/** What some shell reads inside single quotes, or what a terminal acts on or hides. */
const ACTIVE: RegExp = /['‘’‚‛\\\p{C}\u2028\u2029]/u;

function word(text: string): string {
  return /^[\w./:=+-]+$/.test(text) ? text : `'${text}'`;
}

/** JSON in which every such character is an escape. */
function inertJson(value: unknown): string {
  const escape = (text: string): string =>
    text
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join("");
  return JSON.stringify(value).replace(/\\.|[^]/gu, (part) => {
    if (part === "\\\\") return escape("\\");
    return part.startsWith("\\") || !ACTIVE.test(part) ? part : escape(part);
  });
}

/** A guess at the flags of a spec, by their attribute names. */
function flagsOf({ data, model, law, fixed, forecast, ...spec }: Flags): Flags {
  const { read, ...selection } = { ...(data as Flags | undefined) };
  const { name, parameters, ...equation }: Flags =
    typeof model === "string" ? { name: model } : { ...((model ?? law) as Flags | undefined) };
  const named = { [law === undefined ? "model" : "law"]: name, set: parameters, fix: fixed };
  return {
    ...named,
    ...equation,
    ...selection,
    ...(read as Flags | undefined),
    ...(forecast as Flags | undefined),
    ...spec,
  };
}

function argumentsOf(flags: Flags, command: Command): string[] {
  return command.options.flatMap((option): string[] => {
    const [value, flag] = [flags[option.attributeName()], `--${option.name()}`];
    if (value === undefined || value === null) return [];
    if (typeof value === "boolean") return value === option.negate ? [] : [flag];
    if (Array.isArray(value)) return [flag, value.join()];
    return typeof value === "object"
      ? Object.entries(value).flatMap((pair) => [flag, pair.join("=")])
      : [flag, typeof value === "string" ? value : JSON.stringify(value)];
  });
}

/** The analysis's own command, if reading its flags back gives this very spec. */
function asFlags(spec: Flags, path: string | undefined): string[] | undefined {
  const { name, options: schema } = analysisOf(spec);
  const { options, specOf } = analysisFlags(name);
  const command = new Command().exitOverride().configureOutput({ writeErr: () => undefined });
  options.forEach((option) => command.addOption(option));
  const flags = argumentsOf(flagsOf(spec), command);
  const words = [name, ...(path === undefined ? [] : [path]), ...flags];
  if (words.some((each) => ACTIVE.test(each) || each.includes('"')) || /^-|[*?]/.test(path ?? "")) return undefined;
  try {
    const again = specOf(command.parse(flags, { from: "user" }).opts(), path);
    const [ours, theirs] = [spec, again].map((each): unknown => JSON.parse(JSON.stringify(schema.parse(each))));
    return isDeepStrictEqual(ours, theirs) ? words : undefined;
  } catch {
    return undefined;
  }
}

/** To be run in the folder of the data. */
export function commandLineOf(
  { id, spec: draft, datasetRevision }: RunRecord,
  result: Result,
  dataset?: DatasetRecord,
): CommandLine {
  const read = { ...dataset?.asked, ...picked(draft, MARKET_OPTIONS) };
  const short = dataset
    ? { ...draft, ...picked(read, MARKET_OPTIONS), data: { ...sourcesOf(draft)[0], path: dataset.fileName, read } }
    : draft;
  const words = datasetRevision === (dataset?.revision ?? null) ? asFlags(short, dataset?.fileName) : undefined;
  const inline = inertJson(withSources(draft, dataset ? sourcesOf(result.spec) : []));
  const command = `driftlab ${(words ?? ["run", inline]).map(word).join(" ")}`;
  return command.length <= LONGEST_LINE
    ? { command, needsExport: false }
    : { command: `driftlab run ${exportName(result, id)}.json`, needsExport: true };
}
