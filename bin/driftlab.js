#!/usr/bin/env node
// On a Node that is too old, this runs itself again with the Node that was installed beside it.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";

const OLDEST_NODE = 26;

/** @returns {string | undefined} */
function bundledNode() {
  const isWindows = process.platform === "win32";
  const name = `node-${isWindows ? "win" : process.platform}-${process.arch}`;
  try {
    const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
    return join(dirname(manifest), "bin", isWindows ? "node.exe" : "node");
  } catch {
    return undefined;
  }
}

/** @returns {never} */
function refuse() {
  process.stderr.write(
    `driftlab: Node ${OLDEST_NODE} or later is needed, and this is ${process.version}. Install a newer Node.\n`,
  );
  process.exit(1);
}

if (Number.parseInt(process.versions.node) >= OLDEST_NODE) {
  await import(new URL("../out/main/cli.js", import.meta.url).href);
} else {
  const child = spawn(bundledNode() ?? refuse(), process.argv.slice(1), { stdio: "inherit" });
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"]))
    process.on(signal, () => child.kill(signal));
  child.on("error", refuse);
  child.on("exit", (status, signal) => process.exit(status ?? 128 + constants.signals[signal ?? "SIGTERM"]));
}
