// Installs Driftlab as a user would, from `npm pack` and from a git URL, outside the checkout, and uses each copy.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "driftlab-install-"));
const npm = process.env.npm_execpath ?? assert.fail("Run this as `npm run check-install`.");
/** A user's environment has none of this checkout's tools or settings. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.startsWith(root))
    .join(delimiter),
  XDG_DATA_HOME: scratch,
};
/** The Node that npm was started with, which may be older than the one that runs this script. */
const node = process.env.npm_node_execpath ?? process.execPath;

/**
 * @param {string} cwd
 * @param {string} program
 * @param {string[]} args
 * @returns {string}
 */
function run(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8", maxBuffer: 1e8 });
  assert.equal(status, 0, `${args.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** @returns {Record<string, string>} what to give `npm install`, by the name of the route */
function sources() {
  const copy = join(scratch, "source");
  const isSource = (/** @type {string} */ path) =>
    ![".git", "node_modules", "out"].includes(basename(path)) && path !== join(root, "release");
  cpSync(root, copy, { recursive: true, filter: isSource });
  run(copy, "git", "init", "--quiet");
  run(copy, "git", "add", "--all");
  run(
    copy,
    "git",
    "-c",
    "user.name=check",
    "-c",
    "user.email=check@example.invalid",
    "commit",
    "--quiet",
    "--no-gpg-sign",
    "-m",
    "Copy",
  );
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  run(copy, node, npm, "pack", "--pack-destination", scratch);
  const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz")) ?? "";
  return { tarball: join(scratch, tarball), git: `git+${pathToFileURL(copy).href}` };
}

const PROGRAM = `
  import { DriftlabError, readDataset, runAnalysis, type Result } from "driftlab";
  const { summary } = await readDataset({ name: "a.csv", bytes: new TextEncoder().encode("t,x\\n0,1\\n1,3\\n2,2\\n") });
  const result: Result = await runAnalysis({ analysis: "sample", law: { name: "normal" } });
  // @ts-expect-error An estimate is a number, so this fails to be an error if the types are missing.
  const wrong: string = result.estimates.mean.value;
  console.log(summary.kind, typeof wrong, DriftlabError.name);`;

/**
 * @param {string} folder where it is installed
 * @returns {Promise<void>}
 */
async function use(folder) {
  const rates = Array.from(
    { length: 200 },
    (_, i) => `${i / 252},${(4 + Math.sin(i / 5) + Math.sin(i * i) / 2).toFixed(3)}`,
  );
  writeFileSync(join(folder, "taux d'été.csv"), ["t,rate", ...rates].join("\n"));
  const fit = run(
    folder,
    node,
    npm,
    "exec",
    "--no",
    "--",
    "driftlab",
    "estimate",
    "taux d'été.csv",
    "--json",
    "--out",
    "résumé 1.html",
  );
  assert.equal(JSON.parse(fit).statistics.observations, 200);
  assert.ok(
    existsSync(join(folder, "résumé 1.html")) &&
      existsSync(join(folder, "node_modules/driftlab/schemas/spec.schema.json")),
  );

  const launcher = join(folder, "node_modules/driftlab/bin/driftlab.js");
  run(folder, node, launcher, "import", "taux d'été.csv", "--workspace", "mon bureau.driftlab");
  const server = spawn(node, [launcher, "serve", "--workspace", "mon bureau.driftlab"], {
    cwd: folder,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [url] = await once(createInterface({ input: server.stdout }), "line", {
      signal: AbortSignal.timeout(60_000),
    });
    const [, script = ""] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text()) ?? [];
    assert.match((await fetch(new URL(script, url))).headers.get("content-type") ?? "", /javascript/);
    assert.match(await (await fetch(url.replace("/?", "/api/workspace?"))).text(), /taux d'été/);
  } finally {
    if (server.kill()) await once(server, "exit");
  }

  writeFileSync(join(folder, "program.mts"), PROGRAM);
  run(
    folder,
    process.execPath,
    join(root, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "program.mts",
  );
  assert.equal(run(folder, node, "program.mjs").trim(), "series number DriftlabError");
}

try {
  for (const [route, source] of Object.entries(sources())) {
    const folder = join(scratch, `from ${route} é`);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), "{}");
    run(folder, node, npm, "install", "--prefer-offline", "--no-audit", "--no-fund", source);
    await use(folder);
    console.log(`Installed from ${route}: it estimates, serves, and imports with its types.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
}
