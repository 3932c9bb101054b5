// Finds and starts Electron. Importing its package would start a download, so only its files are looked at.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const DOWNLOAD_TIME: number = 180_000;
/** A window that fails within this many milliseconds never opened. */
const STARTUP_TIME: number = 5000;

export function hasDisplay(
  platform: NodeJS.Platform = process.platform,
  env: NodeJS.ProcessEnv = process.env,
): boolean {
  return platform === "darwin" || platform === "win32" || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

function electronFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve("electron/package.json"));
  } catch {
    return undefined;
  }
}

export function installedElectron(folder: string | undefined = electronFolder()): string | undefined {
  if (folder === undefined || !existsSync(join(folder, "path.txt"))) return undefined;
  const binary = join(folder, "dist", readFileSync(join(folder, "path.txt"), "utf8").trim());
  return existsSync(binary) ? binary : undefined;
}

/** The binary, fetched first if need be. Undefined where it cannot be had. */
export function obtainElectron(): string | undefined {
  const folder = electronFolder();
  if (folder !== undefined && installedElectron(folder) === undefined) {
    spawnSync(process.execPath, [join(folder, "install.js")], { stdio: "ignore", timeout: DOWNLOAD_TIME });
  }
  return installedElectron(folder);
}

/** Resolves when the window closes, with whether it ever opened. */
export async function runWindow(binary: string, paths: readonly string[]): Promise<boolean> {
  const started = performance.now();
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, [fileURLToPath(new URL("../..", import.meta.url)), ...paths], { stdio: "ignore", env });
  const [status] = (await once(child, "exit").catch(() => [1])) as [number | null];
  return status === 0 || performance.now() - started > STARTUP_TIME;
}
