// Installs what is missing and builds what is out of date. It runs before anything is installed, on Node 20 or later.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * @param {string[]} paths files and folders, from the root
 * @returns {string}
 */
function fingerprint(paths) {
  const files = paths.flatMap((path) =>
    /\.\w+$/.test(path)
      ? [path]
      : readdirSync(join(root, path), { recursive: true, encoding: "utf8" }).map((name) => join(path, name)),
  );
  const hash = createHash("sha256");
  for (const file of files.filter((name) => /\.\w+$/.test(name) && !name.endsWith("compiled.ts")).sort())
    hash.update(file).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

/**
 * @param {string} message
 * @param {string[]} args
 * @returns {void}
 */
function runNpm(message, args) {
  process.stderr.write(`${message}\n`);
  const npm = process.env.npm_execpath;
  /** @type {import("node:child_process").SpawnSyncOptions} */
  const options = { cwd: root, stdio: ["ignore", 2, 2] };
  const { status } = npm
    ? spawnSync(process.execPath, [npm, ...args], options)
    : spawnSync(`npm ${args.join(" ")}`, { ...options, shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} path from the root
 * @returns {string | undefined}
 */
function contentsOf(path) {
  return existsSync(join(root, path)) ? readFileSync(join(root, path), "utf8") : undefined;
}

/**
 * Compares the lock file with npm's own record of what it installed.
 * @returns {boolean}
 */
function isInstalled() {
  /** @type {Partial<Record<string, { version?: string, optional?: boolean }>>[]} */
  const [wanted, present] = ["package-lock.json", "node_modules/.package-lock.json"].map(
    (path) => JSON.parse(contentsOf(path) ?? "{}").packages ?? {},
  );
  return Object.entries(wanted).every(
    ([name, entry]) => name === "" || entry?.optional || present[name]?.version === entry?.version,
  );
}

if (!isInstalled())
  runNpm("Installing packages…", ["ci", "--ignore-scripts", "--include=dev", "--include=optional", "--loglevel=error"]);

const STAMP = "out/.built";
const GENERATED = ["core/numerics/kernel/compiled.ts", "schemas/spec.schema.json"];
const sources = fingerprint(["core", "data", "src-main", "src-renderer", "package-lock.json", "electron.config.ts"]);
if (contentsOf(STAMP) !== sources || GENERATED.some((path) => !existsSync(join(root, path)))) {
  runNpm("Building…", ["run", "--silent", "build"]);
  writeFileSync(join(root, STAMP), sources);
}
