// "Copy as command": the line that repeats a stored run. It means the same to POSIX shells and to PowerShell.
import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { analysisOf } from "../../core/analyses/registry.ts";
import type { Result } from "../../core/base/result.ts";
import { marketShape } from "../../core/datasets/read-options.ts";
import type { DatasetRecord, RunRecord } from "../../core/datasets/records.ts";
import { sourcesOf, withSources } from "../../core/datasets/selection.ts";
import { exportName } from "../../data/export/export.ts";
import type { CommandLine } from "../service/contract.ts";
import { commandOptions, specOf } from "./analysis-flags.ts";
import { argumentsOf, flagsOf, valuesOf, type Flags } from "./option-flags.ts";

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

/** The options of the quotes, which are also options of reading them. */
function marketIn(options: Flags): Flags {
  return Object.fromEntries(Object.entries(options).filter(([key]) => Object.hasOwn(marketShape, key)));
}

/** The analysis's own command, if reading its flags back gives this very spec. */
function asFlags(spec: Flags, path: string | undefined): string[] | undefined {
  const analysis = analysisOf(spec);
  const options = commandOptions(analysis);
  const command = new Command().exitOverride().configureOutput({ writeErr: () => undefined });
  for (const flag of flagsOf(options)) command.addOption(flag);
  const flags = argumentsOf(options, spec);
  const words = [analysis.name, ...(path === undefined ? [] : [path]), ...flags];
  if (words.some((each) => ACTIVE.test(each) || each.includes('"')) || /^-|[*?]/.test(path ?? "")) return undefined;
  try {
    const again = specOf(analysis, valuesOf(options, command.parse(flags, { from: "user" })), path);
    const [ours, theirs] = [spec, again].map((each): unknown =>
      JSON.parse(JSON.stringify(analysis.options.parse(each))),
    );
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
  const read = { ...dataset?.asked, ...marketIn(draft) };
  const short = dataset
    ? { ...draft, ...marketIn(read), data: { ...sourcesOf(draft)[0], path: dataset.fileName, read } }
    : draft;
  const words = datasetRevision === (dataset?.revision ?? null) ? asFlags(short, dataset?.fileName) : undefined;
  const inline = inertJson(withSources(draft, dataset ? sourcesOf(result.spec) : []));
  const command = `driftlab ${(words ?? ["run", inline]).map(word).join(" ")}`;
  return command.length <= LONGEST_LINE
    ? { command, needsExport: false }
    : { command: `driftlab run ${exportName(result, id)}.json`, needsExport: true };
}
