import { resolve } from "node:path";
import { isWorkspacePath } from "../../data/workspace/location.ts";

/** The files named on a command line. Unpackaged, the first of them is the application's own folder. */
export function filesIn(argv: readonly string[], isPackaged: boolean, folder: string): string[] {
  const operands = argv.slice(1).filter((argument) => !argument.startsWith("-"));
  return operands.slice(isPackaged ? 0 : 1).map((path) => resolve(folder, path));
}

export function sortFiles(paths: readonly string[]): { workspace: string | undefined; data: string[] } {
  return { workspace: paths.find(isWorkspacePath), data: paths.filter((path) => !isWorkspacePath(path)) };
}
