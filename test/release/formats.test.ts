// What a released Driftlab stored must open in every later one. These fixtures are never remade.
import { copyFileSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../core/analyses/run.ts";
import { exportFormats, exportResult } from "../../data/export/export.ts";
import { sha256Of } from "../../data/disk/files.ts";
import { WORKSPACE_FORMAT } from "../../data/workspace/migrations.ts";
import { Workspace } from "../../data/workspace/workspace.ts";
import { Service } from "../../src-main/service/service.ts";
import { driftlabIn } from "../support/command.ts";
import { expectRelative, fixture, refusal, scratchFolder } from "../support/data.ts";

const folder = scratchFolder();
const stored = JSON.parse(readFileSync(fixture("released/result-1.json"), "utf8"));

function copyOf(format, name) {
  copyFileSync(fixture(`released/workspace-${format}.driftlab`), join(folder, name));
  return join(folder, name);
}

function rowsOf(path, sql) {
  const database = new Database(path, { readonly: true });
  const rows = database.prepare(sql).all();
  database.close();
  return rows;
}

describe("a released workspace", () => {
  it.each(Array.from({ length: WORKSPACE_FORMAT }, (_, i) => i + 1))(
    "of format %i opens whole, and runs again",
    async (format) => {
      const path = copyOf(format, `whole-${format}.driftlab`);
      const results = rowsOf(path, "SELECT id, result FROM runs");
      const service = new Service(path);
      const { workspace } = service;
      expect(workspace.datasets().map(({ id }) => workspace.contents(id).kind)).toEqual(["series", "options"]);
      for (const { id, sha256 } of workspace.datasets())
        expect(sha256Of(workspace.originalFile(id).bytes)).toBe(sha256);
      for (const { id, result } of results) expect(workspace.runs.result(id)).toBe(result);
      expect(workspace.analyses().map(({ name }) => name)).toEqual(["Synthetic fit", "Synthetic call"]);
      await service.runner.run(1);
      const [again, before] = workspace.runs.of(1);
      expect(again.id).toBeGreaterThan(results.length);
      expectRelative(again.estimates.sigma.value, before.estimates.sigma.value, 1e-6);
      await service.close();
    },
  );

  it("exports a stored result, but not over the file that it came from", async () => {
    copyFileSync(fixture("released/synthetic-rate.csv"), join(folder, "input.csv"));
    const exportTo = (out) =>
      driftlabIn(folder)("export", "Synthetic fit", "--workspace", copyOf(2, "export.driftlab"), "--out", out);
    expect([(await exportTo("output.csv")).status, (await exportTo("input.csv")).stderr]).toEqual([
      0,
      expect.stringMatching(/data came from/),
    ]);
  });

  it("is backed up before it is upgraded, and never over an earlier backup", () => {
    for (let time = 0; time < 2; time++) new Workspace(copyOf(1, "backed.driftlab")).close();
    const backups = readdirSync(folder).filter((name) => name.startsWith("backed.driftlab."));
    expect(backups.sort()).toEqual(["backed.driftlab.format-1.2.backup", "backed.driftlab.format-1.backup"]);
    for (const sql of ["PRAGMA user_version", "PRAGMA application_id", "SELECT * FROM runs"])
      expect(rowsOf(join(folder, backups[1]), sql)).toEqual(rowsOf(fixture("released/workspace-1.driftlab"), sql));
  });

  it("is left as it was by an upgrade that fails at its last statement", async () => {
    const path = copyOf(1, "failing.driftlab");
    new Database(path).exec("CREATE TABLE earlier_files (x)").close();
    const before = readFileSync(path);
    expect((await refusal(() => new Workspace(path))).message).toMatch(/could not be brought up to date.*not changed/);
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

describe("released JSON of format 1", () => {
  it.each(["spec-1.json", "result-1.json"])("%s runs to the stored estimates", async (name) => {
    const { estimates, warnings } = JSON.parse(
      (await driftlabIn(folder)("run", fixture(`released/${name}`), "--json")).stdout,
    );
    for (const parameter of ["kappa", "theta", "sigma"])
      expectRelative(estimates[parameter].value, stored.estimates[parameter].value, 1e-4);
    expect(warnings.map(({ code }) => code)).not.toContain("data-changed");
  });

  it("exports in every format, and its model simulates", async () => {
    for (const format of exportFormats) expect((await exportResult(stored, format)).length).toBeGreaterThan(200);
    const { estimates } = await runAnalysis({
      analysis: "simulate",
      model: stored.model,
      payoff: "x",
      horizon: 20,
      paths: 20_000,
    });
    expectRelative(estimates.price.value, stored.estimates.theta.value, 0.02);
  });
});
