import { dirname, relative, resolve, sep } from "node:path";
import { otherWarnings } from "../../core/presentation/text/figures.ts";
import type { Result } from "../../core/base/result.ts";
import { sourcesOf, withSources } from "../../core/datasets/selection.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { exportResult } from "../../data/export/export.ts";
import { isSameFile, saveFile } from "../../data/disk/files.ts";
import { formatOfPath } from "./flags.ts";
import { print, resultText, tell } from "./terminal.ts";

export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly table?: string;
}

export function refuseOverwrite({ out }: OutputFlags, inputs: readonly (string | undefined)[]): void {
  if (out !== undefined && inputs.some((input) => input !== undefined && isSameFile(input, out))) {
    throw new DriftlabError("overwrite", `${out} is an input of this command. Choose another name for --out.`);
  }
}

/** In a saved result, the data's paths are relative to that file. */
export function relocated(result: Result, paths: readonly (string | undefined)[], out: string): Result {
  const sources = paths.map((path, i) => ({
    ...sourcesOf(result.spec)[i],
    ...(path !== undefined && { path: relative(dirname(resolve(out)), resolve(path)).replaceAll(sep, "/") }),
  }));
  return { ...result, spec: withSources(result.spec, sources) };
}

export async function deliver(
  result: Result,
  { json, out, table }: OutputFlags,
  paths: readonly (string | undefined)[] = [],
): Promise<void> {
  if (out !== undefined) saveFile(out, await exportResult(relocated(result, paths, out), formatOfPath(out), table));
  const isData = json || (table !== undefined && out === undefined);
  if (isData) process.stdout.write(await exportResult(result, json ? "json" : "csv", table));
  else print(resultText(result));
  for (const { message } of isData ? result.warnings : otherWarnings(result)) tell(`Warning: ${message}`);
  if (out !== undefined) tell(`Wrote ${out}`);
}
