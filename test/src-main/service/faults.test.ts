// Breaks things on purpose, and shows that the data survives.
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { describe, expect, it, vi } from "vitest";
import { RandomStream } from "../../../core/numerics/random/stream.ts";
import { sha256Of } from "../../../data/disk/files.ts";
import { samples } from "../../../data/samples/samples.ts";
import { explaining } from "../../../data/workspace/database.ts";
import { Workspace } from "../../../data/workspace/workspace.ts";
import { createPool, unwrapReply } from "../../../src-main/service/pool.ts";
import { Service } from "../../../src-main/service/service.ts";
import { launcher, serve } from "../../support/browser.ts";
import { clientOf, driftlabIn, runIn } from "../../support/command.ts";
import { refusal, scratchFolder } from "../../support/data.ts";

const folder = scratchFolder();
const driftlab = driftlabIn(folder);
const rates = samples[0].file.text();
writeFileSync(join(folder, "rates.csv"), rates);
const endless = { ...samples[3].spec, paths: 1e11 };
const until = (check) => vi.waitUntil(check, { timeout: 60_000, interval: 10 });

describe("a service that is killed", () => {
  /** Imports, runs and annotates until the service stops answering, and notes all that it acknowledges. */
  async function work(call, acknowledged, onFirst) {
    for (;;) {
      const text = rates.replace("rate", `rate ${acknowledged.uploads++}`);
      const upload = await call("POST", "/uploads?name=rates.csv", text);
      const dataset = await call("POST", `/uploads/${upload.id}/store`, {});
      acknowledged.datasets.set(dataset.id, sha256Of(Buffer.from(text)));
      const spec = { analysis: "sample", law: { name: "data" }, draws: 20_000, keptDraws: 20_000 };
      const { id } = await call("POST", "/analyses", { name: "Draws", datasetId: dataset.id, spec });
      acknowledged.analyses.add(id);
      onFirst();
      await call("PATCH", `/analyses/${id}`, { note: "kept" });
      acknowledged.notes.add(id);
      for (const { lastRun } of (await call("GET", "/workspace")).analyses)
        if (lastRun) acknowledged.runs.add(lastRun.id);
    }
  }

  function expectWhole(path, acknowledged, checked) {
    const [workspace, raw] = [new Workspace(path), new Database(path)];
    expect([raw.pragma("integrity_check", { simple: true }), raw.pragma("foreign_key_check")]).toEqual(["ok", []]);
    expect(raw.prepare("SELECT id FROM runs EXCEPT SELECT id FROM run_summaries").all()).toEqual([]);
    const [datasets, analyses] = [workspace.datasets(), workspace.analyses()];
    for (const [id, sha256] of acknowledged.datasets)
      expect(datasets.find((each) => each.id === id).sha256).toBe(sha256);
    for (const { id, sha256, summary } of datasets.filter((each) => !checked.has(each.id))) {
      expect([sha256Of(workspace.originalFile(id).bytes), workspace.contents(id).columns[0].values.length]).toEqual([
        sha256,
        summary.rows,
      ]);
      checked.add(id);
    }
    for (const id of acknowledged.analyses) expect(analyses.some((each) => each.id === id)).toBe(true);
    for (const id of acknowledged.notes) expect(analyses.find((each) => each.id === id).note).toBe("kept");
    const stored = analyses.flatMap(({ lastRun }) => lastRun?.id ?? []);
    expect(stored).toEqual(expect.arrayContaining([...acknowledged.runs]));
    for (const id of stored.filter((each) => !checked.has(-each))) {
      expect(JSON.parse(workspace.runs.result(id)).tables.draws).toHaveLength(20_000);
      checked.add(-id);
    }
    raw.close();
    workspace.close();
  }

  it(
    "50 times at random moments keeps all that it acknowledged, and nothing half-written",
    { timeout: 400_000 },
    async () => {
      const random = new RandomStream(1);
      const totals = { datasets: 0, runs: 0, interrupted: 0 };
      // Five workspaces, each of which is killed ten times over.
      for (let batch = 0; batch < 5; batch++) {
        const [path, checked] = [join(folder, `killed-${batch}.driftlab`), new Set()];
        const acknowledged = {
          uploads: 0,
          datasets: new Map(),
          analyses: new Set(),
          notes: new Set(),
          runs: new Set(),
        };
        for (let round = 0; round < 10; round++) {
          const { url, child } = await serve(path);
          const call = clientOf(url);
          const unfinished = (await call("GET", "/workspace")).analyses.filter(({ lastRun }) => !lastRun);
          // A kill may also fall between storing an analysis and starting its run, before either was acknowledged.
          for (const { id, error } of unfinished)
            if (acknowledged.analyses.has(id)) expect(error.code).toBe("interrupted");
          totals.interrupted += unfinished.length;
          const first = Promise.withResolvers();
          const working = work(call, acknowledged, first.resolve).catch((error) => error);
          await Promise.race([first.promise, working]);
          await sleep(250 * random.uniform());
          child.kill("SIGKILL");
          await once(child, "exit");
          expect(await working).toBeInstanceOf(TypeError);
          expectWhole(path, acknowledged, checked);
        }
        totals.datasets += acknowledged.datasets.size;
        totals.runs += acknowledged.runs.size;
      }
      expect([totals.datasets >= 50, totals.interrupted > 0], JSON.stringify(totals)).toEqual([true, true]);
    },
  );

  it("in the middle of a transaction loses only that", async () => {
    const path = join(folder, "midway.driftlab");
    const script = `
      const { Workspace } = await import(${JSON.stringify(new URL("../../../data/workspace/workspace.ts", import.meta.url))});
      const workspace = new Workspace(${JSON.stringify(path)});
      const id = workspace.addAnalysis("Kept", null, {});
      workspace.transaction(() => {
        workspace.runs.add(id, { spec: {}, datasetRevision: null, dataDate: null }, JSON.stringify({ filler: "x".repeat(4e7) }));
        process.kill(process.pid, "SIGKILL");
      });`;
    await runIn(folder, process.execPath, ["--input-type=module", "-e", script]);
    expect(existsSync(`${path}-journal`)).toBe(true);
    const workspace = new Workspace(path);
    expect(workspace.analyses()).toMatchObject([{ name: "Kept", runCount: 0 }]);
    workspace.close();
  });
});

describe("a worker", () => {
  it("that runs out of memory fails its own job only", async () => {
    const service = new Service(join(folder, "memory.driftlab"), 64);
    const long = service.runner.add("Long", null, endless);
    const large = {
      name: "large.csv",
      bytes: Buffer.from(`a,b\n${Array.from({ length: 2e6 }, (_, i) => `${i},${i}.5\n`).join("")}`),
    };
    expect((await refusal(() => service.intake.importFile(large))).message).toMatch(
      /ran out of memory.*Nothing was stored/,
    );
    await service.intake.importFile({ name: "rates.csv", bytes: Buffer.from(rates) });
    expect(service.state()).toMatchObject({ datasets: [{ name: "rates" }], analyses: [{ id: long, running: true }] });
    await service.close();
  });

  it("that crashes is replaced", async () => {
    const [pool, filename] = [await createPool({ minThreads: 1, maxThreads: 1 }), join(folder, "crash.mjs")];
    writeFileSync(filename, "export default () => process.exit(3);");
    expect((await refusal(() => unwrapReply(pool.run(null, { filename })))).message).toMatch(/stopped unexpectedly/);
    expect(await pool.run(null, { name: "ping" })).toBe(true);
    await pool.destroy();
  });

  it("that is cancelled stops using the processor, and so do its helpers", async ({ skip }) => {
    skip(!existsSync("/proc/self/stat"), "processor time is read from /proc");
    const { url, child, stop } = await serve(join(folder, "cancel.driftlab"));
    const call = clientOf(url);
    const ticks = () =>
      readFileSync(`/proc/${child.pid}/stat`, "utf8")
        .split(") ")[1]
        .split(" ")
        .slice(11, 13)
        .reduce((a, b) => +a + +b);
    const start = ticks();
    const { id } = await call("POST", "/analyses", { name: "Long", spec: endless });
    await until(() => ticks() > start + 250);
    await call("DELETE", `/analyses/${id}/run`);
    // The run would last for hours, so any idle spell shows that it has gone.
    await until(async () => {
      const before = ticks();
      await sleep(500);
      return ticks() - before <= 2;
    });
    expect((await call("GET", "/workspace")).analyses).toMatchObject([{ running: false, error: null }]);
    await stop();
  });
});

describe("one workspace", () => {
  it("takes imports from several commands while the workbench runs in it, which sees them", async () => {
    const path = join(folder, "shared.driftlab");
    const service = new Service(path);
    let seen = [];
    service.subscribe((event) => event.type === "state" && (seen = event.state.datasets));
    const long = service.runner.add("Long", null, endless);
    const imports = Promise.all([1, 2, 3].map(() => driftlab("import", "rates.csv", "rates.csv", "--workspace", path)));
    await service.addSample("estimate");
    expect((await imports).map(({ status }) => status)).toEqual([0, 0, 0]);
    await until(() => seen.length >= 6);
    expect(service.state().analyses.find(({ id }) => id === long)).toMatchObject({ running: true, error: null });
    await service.close();
  });
});

describe("a place that cannot be written", () => {
  const limited = (kilobytes, ...args) =>
    runIn(folder, "bash", ["-c", `ulimit -f ${kilobytes}; exec "$@"`, "bash", process.execPath, launcher, ...args]);

  it("is explained when SQLite finds the disk full or the file read-only", async () => {
    const path = join(folder, "explained.driftlab");
    new Workspace(path).close();
    const [full, readOnly] = [new Database(path), new Database(path, { readonly: true })];
    full.pragma("max_page_count = 1");
    const write = (database) => () =>
      explaining(path, () => database.exec("CREATE TABLE t AS SELECT zeroblob(1000000)"));
    expect((await refusal(write(full))).message).toMatch(/the disk is full. Nothing was changed/);
    expect((await refusal(write(readOnly))).message).toMatch(/is read-only. Nothing was changed/);
    for (const database of [full, readOnly]) database.close();
  });

  it("leaves the workspace and an earlier export as they were, when writing fails part way", async ({ skip }) => {
    skip(process.platform === "win32", "ulimit stands in for a full disk");
    await driftlab("import", "rates.csv", "--workspace", "full.driftlab");
    writeFileSync(join(folder, "earlier.json"), "earlier");
    const before = readFileSync(join(folder, "full.driftlab"));
    const room = Math.ceil(before.length / 1024) + 20;
    const refused = await limited(room, "import", "rates.csv", "--workspace", "full.driftlab");
    expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/Nothing was changed/)]);
    expect(readFileSync(join(folder, "full.driftlab")).equals(before)).toBe(true);
    const cut = await limited(20, "estimate", "rates.csv", "--out", "earlier.json");
    expect([cut.status, cut.stderr]).toEqual([1, expect.stringMatching(/Cannot write earlier.json/)]);
    expect([
      readFileSync(join(folder, "earlier.json"), "utf8"),
      readdirSync(folder).filter((name) => name.includes("partial")),
    ]).toEqual(["earlier", []]);
  });

  it("refuses a change to a read-only workspace, and still reads it", async () => {
    await driftlab("import", "rates.csv", "--workspace", "locked.driftlab");
    const path = join(folder, "locked.driftlab");
    // Permissions do not bind the superuser, so the file's header also says that it may only be read.
    const before = readFileSync(path).fill(3, 18, 19);
    writeFileSync(path, before);
    chmodSync(path, 0o444);
    const refused = await driftlab("import", "rates.csv", "--workspace", path);
    expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/is read-only/)]);
    expect([(await driftlab("export", "--workspace", path)).status, readFileSync(path).equals(before)]).toEqual([
      0,
      true,
    ]);
  });

  it("makes no workspace when its port is taken", async () => {
    const other = createServer().listen(0, "127.0.0.1");
    await once(other, "listening");
    const refused = await driftlab("serve", "--port", String(other.address().port), "--workspace", "unmade.driftlab");
    other.close();
    expect([refused.status, refused.stderr, existsSync(join(folder, "unmade.driftlab"))]).toEqual([
      1,
      expect.stringMatching(/is in use/),
      false,
    ]);
  });
});
