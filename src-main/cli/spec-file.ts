// Finds what a spec or a result file refers to.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { RESULT_FORMAT } from "../../core/base/result.ts";
import type { Source } from "../../core/datasets/selection.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { loadFile } from "../../data/disk/files.ts";
import type { DataFile } from "../../data/import/read.ts";
import { workspacePath } from "../../data/workspace/location.ts";

type Json = Record<string, unknown>;

/** Whether an argument is a spec itself, and not the name of one. */
export function isInline(argument: string): boolean {
  return argument.trimStart().startsWith("{") && argument.trimEnd().endsWith("}");
}

function textOf(path: string): string {
  const { bytes } = loadFile(path);
  // PowerShell's ">" writes UTF-16.
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
}

function loadJson(argument: string): Json {
  const [path, text] = isInline(argument) ? ["The spec", argument] : [argument, textOf(argument)];
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new DriftlabError(
      "bad-spec",
      `${path} is not valid JSON: ${(error as Error).message}. Correct it, or export it again.`,
    );
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Json;
  throw new DriftlabError("bad-spec", `${path} must hold one JSON object, such as {"analysis": "simulate", …}.`);
}

/** A spec, or the spec inside a result. */
export function loadSpec(path: string): Json {
  const json = loadJson(path);
  if (json.format === undefined) return json;
  if (json.format === RESULT_FORMAT) return json.spec as Json;
  throw new DriftlabError(
    "bad-spec",
    `${path} has the format ${JSON.stringify(json.format)}, and this Driftlab reads ${RESULT_FORMAT}. Update Driftlab.`,
  );
}

export function loadFittedModel(path: string): Json {
  const { model } = loadJson(path);
  if (typeof model === "object" && model !== null) return model as Json;
  throw new DriftlabError(
    "bad-spec",
    `${path} holds no fitted model. Give the JSON result of "estimate", "skew", "calibrate" or "joint".`,
  );
}

export interface FoundData {
  readonly file: DataFile;
  /** Absent when it came from a workspace. */
  readonly path?: string;
}

/** Looks beside the spec, then in the current folder, and then for the same bytes in the workspace. */
export async function findData(
  { path, sha256 }: Source,
  specPath: string,
  workspace: string | undefined,
): Promise<FoundData> {
  const places = path === undefined ? [] : [resolve(isInline(specPath) ? "." : dirname(specPath), path), resolve(path)];
  const found = places.find((place) => existsSync(place));
  if (found !== undefined) return { file: loadFile(found), path: found };
  if (sha256 !== undefined && existsSync(workspacePath(workspace))) {
    const { Workspace } = await import("../../data/workspace/workspace.ts");
    const stored = new Workspace(workspacePath(workspace));
    try {
      const file = stored.fileWithHash(sha256);
      if (file) return { file };
    } finally {
      stored.close();
    }
  }
  const cause =
    path === undefined
      ? 'The spec names no file in "data.path"'
      : `The spec's data, ${path}, is not ${isInline(specPath) ? "in this folder" : `beside ${specPath}`}`;
  throw new DriftlabError(
    "file",
    `${cause}. Give the file with --data, or the workspace that holds it with --workspace.`,
  );
}
