import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { mean } from "../core/numerics/math/statistics.ts";
import { formatNumber, formatPercent } from "../core/base/text.ts";
import { table } from "../src-main/cli/terminal.ts";

const REPEATS: number = 3;
/** Debian's QuantLib is seen only by Debian's own Python. A peer in an environment of its own is named by the variable. */
const PYTHONS: readonly string[] = [process.env.DRIFTLAB_PYTHON || "python3", "python3", "/usr/bin/python3", "python"];

function here(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

/** A real market file, where the folder of them lies beside the checkout. */
export function marketFile(name: string): string | undefined {
  const path = here(`../../shared/data/${name}`);
  return existsSync(path) ? path : undefined;
}

/** The least of a few timings in seconds, which is the one that the rest of the machine disturbed least. */
export async function timed<T>(
  work: () => T | Promise<T>,
  repeats: number = REPEATS,
): Promise<{ seconds: number; value: T }> {
  const runs = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    const started = performance.now();
    const value = await work();
    runs.push({ seconds: (performance.now() - started) / 1000, value });
  }
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

/** What a peer's script prints as JSON, under the first Python that has `module`. Undefined if none has. */
export function runPeer<T>(module: string, script: string, ...args: string[]): T | undefined {
  const python = PYTHONS.find((candidate) => spawnSync(candidate, ["-c", `import ${module}`]).status === 0);
  if (python === undefined) return undefined;
  const { stdout, stderr, status } = spawnSync(python, [here(`peers/${script}`), ...args], { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout) as T;
}

/** The same, for a script that takes the path of a file of 64-bit values. */
export function runPeerOn<T>(values: Float64Array, module: string, script: string): T | undefined {
  const folder = mkdtempSync(join(tmpdir(), "driftlab-bench-"));
  try {
    writeFileSync(join(folder, "values"), values);
    return runPeer<T>(module, script, join(folder, "values"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function milliseconds(seconds: number | undefined): string {
  return formatNumber(seconds && 1000 * seconds, 3);
}

export function share(flags: readonly boolean[]): string {
  return flags.length === 0 ? "–" : formatPercent(mean(flags.map(Number)));
}

/** Runs a script of ours in a fresh process, so that its peak memory is its own. */
export function runAlone<T>(script: string, ...args: string[]): T {
  const { stdout, stderr, status } = spawnSync(process.execPath, [here(script), ...args], { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout) as T;
}

export function report(title: string, head: readonly string[], rows: readonly (readonly string[])[]): void {
  console.log(`\n${title}\n${table(head, rows, Array.from(head.keys()).slice(1))}`);
}
