// The workspaces that the user has opened or made, which are the only ones that the page can ask for.
import { existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { refuse } from "../../core/base/errors.ts";
import { quoted } from "../../core/base/text.ts";
import { saveFile } from "../disk/files.ts";
import { WORKSPACE_EXTENSION, dataFolder, isWorkspacePath } from "./location.ts";

const MOST_RECENT: number = 10;

function listPath(): string {
  return join(dataFolder(), "recent.json");
}

/** The latest first. A missing or damaged list is empty: nothing in it is worth stopping for. */
export function recentWorkspaces(): string[] {
  try {
    const paths = z.array(z.string()).parse(JSON.parse(readFileSync(listPath(), "utf8")));
    return paths.filter((path) => existsSync(path));
  } catch {
    return [];
  }
}

export function rememberWorkspace(path: string): void {
  try {
    mkdirSync(dirname(listPath()), { recursive: true });
    saveFile(listPath(), JSON.stringify([...new Set([path, ...recentWorkspaces()])].slice(0, MOST_RECENT)));
  } catch {
    // The workspace opens all the same.
  }
}

/** The recent ones, and then the rest of those in the data folder. */
export function knownWorkspaces(): string[] {
  const names = existsSync(dataFolder()) ? readdirSync(dataFolder()).filter(isWorkspacePath) : [];
  return [...new Set([...recentWorkspaces(), ...names.map((name) => join(dataFolder(), name))])];
}

/** In the data folder, under a name that every system allows. */
export function newWorkspacePath(name: string): string {
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N} _&()-]{0,79}$/u.test(name) || /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(name))
    refuse("name", `${quoted(name)} cannot be a file's name. Use up to 80 letters, digits, spaces and hyphens.`);
  const path = join(dataFolder(), name + WORKSPACE_EXTENSION);
  if (existsSync(path))
    refuse("name", `There is a workspace called ${quoted(name)} already. Open it, or choose another name.`);
  return path;
}
