// Writes the JSON Schema of specs into the package, from the command that was just built.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const launcher = fileURLToPath(new URL("driftlab.js", import.meta.url));
const folder = new URL("../schemas/", import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL("spec.schema.json", folder), execFileSync(process.execPath, [launcher, "schema"]));
