import { join, resolve } from "node:path";
import envPaths from "env-paths";

export const WORKSPACE_EXTENSION: string = ".driftlab";

export function isWorkspacePath(path: string): boolean {
  return path.toLowerCase().endsWith(WORKSPACE_EXTENSION);
}

/** The path given, or else the default workspace in the user's data folder. */
export function workspacePath(given: string | undefined): string {
  return resolve(given ?? join(envPaths("driftlab", { suffix: "" }).data, `default${WORKSPACE_EXTENSION}`));
}
