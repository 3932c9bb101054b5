import { resolve } from "node:path";
import type { Command } from "commander";
import { DriftlabError } from "../../core/base/errors.ts";
import { didYouMean } from "../../core/base/text.ts";
import { existsSync } from "node:fs";
import { isWorkspacePath, workspacePath } from "../../data/workspace/location.ts";
import { hasDisplay, obtainElectron, runWindow } from "./electron.ts";
import { wholeFlag, withOptions, workspaceFlag } from "./flags.ts";
import { print, tell } from "./terminal.ts";

/** Serves until it is told to stop, and returns the page's address as soon as there is one. */
async function serve(workspace: string | undefined, port: number, files: readonly string[] = []): Promise<string> {
  const [{ Service }, { checkPort, startServer }] = await Promise.all([
    import("../service/service.ts"),
    import("../server/server.ts"),
  ]);
  await checkPort(port);
  const service = new Service(workspacePath(workspace));
  try {
    for (const file of files) await service.intake.open(file);
    const server = await startServer(service, { port });
    const stop = (): void =>
      void server
        .close()
        .then(() => service.close())
        .finally(() => process.exit());
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, stop);
    print(server.url);
    return server.url;
  } catch (error) {
    await service.close();
    throw error;
  }
}

/** Why there is no window, or undefined once one has opened and closed. */
async function tryWindow(paths: readonly string[]): Promise<string | undefined> {
  if (!hasDisplay()) return "There is no display";
  const binary = obtainElectron();
  if (binary === undefined) return "Electron's binary is not available";
  return (await runWindow(
    binary,
    paths.map((path) => resolve(path)),
  ))
    ? undefined
    : "Electron could not open a window";
}

async function openWorkbench(paths: string[], _: unknown, program: Command): Promise<void> {
  const absent = paths.find((path) => !isWorkspacePath(path) && !existsSync(path));
  if (absent !== undefined) {
    const hint = didYouMean(
      absent,
      program.commands.map((command) => command.name()),
    );
    throw new DriftlabError(
      hint || !absent.includes(".") ? "wrong-flags" : "file",
      `There is no command or file "${absent}".${hint} "driftlab --help" lists the commands.`,
    );
  }
  const obstacle = await tryWindow(paths);
  if (obstacle === undefined) return;
  tell(`${obstacle}, so Driftlab is serving the workbench to your browser at the address below. Ctrl+C stops it.`);
  const url = await serve(
    paths.find(isWorkspacePath),
    0,
    paths.filter((path) => !isWorkspacePath(path)),
  );
  if (!hasDisplay()) return;
  const { default: open } = await import("open");
  // The address is printed, so a missing browser is no failure.
  await open(url).catch(() => undefined);
}

export function addWorkbenchCommands(program: Command): void {
  program.argument("[files...]", "a workspace to open, or data to import").action(openWorkbench);
  const server = program.command("serve").description("serve the workbench to a browser, and print its address");
  const options = [wholeFlag("--port <n>", "0 picks a free one", 0, 65_535).default(0), workspaceFlag()];
  withOptions(server, options, "--port 8080 --workspace desk.driftlab").action(
    async ({ workspace, port }: { workspace?: string; port: number }) => {
      await serve(workspace, port);
    },
  );
}
