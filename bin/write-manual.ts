// Brings the manual's generated tables up to date.
import { globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withTables } from "./manual-tables.ts";

for (const page of globSync(join(import.meta.dirname, "../docs/*.md")))
  writeFileSync(page, await withTables(readFileSync(page, "utf8")));
