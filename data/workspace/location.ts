import { join, parse, resolve } from "node:path";
import envPaths from "env-paths";

export const WORKSPACE_EXTENSION: string = ".driftlab";

export function isWorkspacePath(path: string): boolean {
  return path.toLowerCase().endsWith(WORKSPACE_EXTENSION);
}

export function dataFolder(): string {
  return envPaths("driftlab", { suffix: "" }).data;
}

export function workspaceName(path: string): string {
  return parse(path).name;
}

/** The path given, or else the default workspace in the user's data folder. */
export function workspacePath(given: string | undefined): string {
  return resolve(given ?? join(dataFolder(), `default${WORKSPACE_EXTENSION}`));
}
