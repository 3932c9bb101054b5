import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { withTables } from "../../bin/manual-tables.ts";
import { analyses } from "../../core/analyses/registry.ts";

const pages = globSync(join(import.meta.dirname, "../../docs/*.md")).map((path) => readFileSync(path, "utf8"));

it("has a table of every analysis's options, of the data's, and of the models", () => {
  const names = pages.flatMap((page) => [...page.matchAll(/^<!-- table: (.+) -->$/gm)].map(([, name]) => name));
  expect(names.sort()).toEqual([...analyses.map(({ name }) => name), "models", "model", "reading", "series"].sort());
});

it("has the tables that `npm run manual` writes", async () => {
  for (const page of pages.filter((text) => text.includes("<!-- table: "))) expect(page).toBe(await withTables(page));
});

it("gives an option's flag, range and default", async () => {
  const page = await withTables("<!-- table: skew -->\nstale\n<!-- end -->\n");
  expect(page).not.toContain("stale");
  expect(page.replace(/ +/g, " ")).toContain("| `replicates` | `--replicates` | from 19, up to 100000 | 199 |");
});
