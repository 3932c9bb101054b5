import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { sketchOf } from "../../../core/datasets/sketch.ts";
import { Workspace } from "../../../data/workspace/workspace.ts";
import { fixture, readPath, refusal, scratchFolder } from "../../support/data.ts";

const folder = scratchFolder();

async function store(workspace, name) {
  const read = await readPath(fixture(name));
  const file = { name, bytes: readFileSync(fixture(name)) };
  return {
    ...read,
    file,
    id: workspace.addDataset(name, file, { ...read, asked: {}, sketch: sketchOf(read.dataset), sha256: "hash" }),
  };
}

describe("a workspace", () => {
  it.each(["rates-touching-zero.csv", "chain-with-bad-quotes.csv"])(
    "keeps %s, its analysis and its result across a restart",
    async (name) => {
      const path = join(folder, "new", `${name}.driftlab`);
      const first = new Workspace(path);
      const { id, dataset, summary, file } = await store(first, name);
      const spec = { analysis: "estimate", note: "'; DROP TABLE runs; --" };
      const run = first.runs.add(
        first.addAnalysis("Fit", id, spec),
        { spec, datasetRevision: 1, dataDate: null },
        '{"a":1}',
      );
      first.close();
      const second = new Workspace(path);
      expect(second.contents(id)).toEqual(dataset);
      expect(second.dataset(id)).toMatchObject({ summary, revision: 1 });
      expect(second.originalFile(id)).toEqual(file);
      expect(second.analyses()).toEqual([
        {
          id: 1,
          name: "Fit",
          note: "",
          runCount: 1,
          datasetId: id,
          spec,
          lastRun: { id: run, spec, datasetRevision: 1 },
        },
      ]);
      expect(second.runs.result(run)).toBe('{"a":1}');
      second.setDeleted("dataset", id, true);
      expect(second.analyses()).toEqual([]);
      second.purge(new Date(Date.now() - 60_000));
      expect(second.runs.result(run)).toBe('{"a":1}');
      second.purge(new Date(Date.now() + 60_000));
      expect((await refusal(() => second.runs.result(run))).code).toBe("not-found");
      second.close();
    },
  );

  it("stores nothing of a dataset whose last part fails", async () => {
    const workspace = new Workspace(join(folder, "atomic.driftlab"));
    const read = await readPath(fixture("rates-touching-zero.csv"));
    expect(() =>
      workspace.addDataset(
        "x",
        { name: "x", bytes: Buffer.from("x") },
        { ...read, asked: {}, sha256: "hash", sketch: undefined },
      ),
    ).toThrow(/NOT NULL/);
    expect(workspace.datasets()).toEqual([]);
    workspace.close();
  });

  it.each([
    [
      "from a newer release",
      /newer Driftlab/,
      (path) => (new Workspace(path).close(), new Database(path).exec("PRAGMA user_version = 99").close()),
    ],
    [
      "with a damaged page",
      /is damaged/,
      (path) => (new Workspace(path).close(), writeFileSync(path, readFileSync(path).fill(0xab, 3 * 4096, 4 * 4096))),
    ],
    ["that was cut short", /is damaged/, (path) => (new Workspace(path).close(), truncateSync(path, 10_000))],
    ["of another program", /another program/, (path) => new Database(path).exec("CREATE TABLE t (x)").close()],
    ["that is no database", /not a Driftlab workspace/, (path) => writeFileSync(path, "date,price\n".repeat(100))],
  ])("refuses a file %s, and leaves it untouched", async (name, message, create) => {
    const path = join(folder, `${name}.driftlab`);
    create(path);
    const before = readFileSync(path);
    expect((await refusal(() => new Workspace(path))).message).toMatch(message);
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});
