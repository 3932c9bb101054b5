import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it, vi } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { samples } from "../../../data/samples/samples.ts";
import { Workspace } from "../../../data/workspace/workspace.ts";
import { Service } from "../../../src-main/service/service.ts";
import { Threads } from "../../../src-main/service/threads.ts";
import { fixture, readText, refusal, scratchFolder } from "../../support/data.ts";

const service = new Service(join(scratchFolder(), "service.driftlab"));
afterAll(() => service.close());

const fileOf = (name) => ({ name, bytes: readFileSync(fixture(name)) });
const stateOf = (id) => service.state().analyses.find((analysis) => analysis.id === id);
const until = (check) => vi.waitUntil(check, { timeout: 60_000 });
const asian = { ...samples[3].spec, steps: 64 };

describe("the service", () => {
  it("stores a file only once its preview is accepted, and can read it again another way", async () => {
    const upload = service.intake.stage(fileOf("ambiguous-dates.csv"));
    expect((await service.intake.preview(upload, {})).error.code).toBe("ambiguous");
    expect((await refusal(() => service.intake.store(upload, {}))).field).toBe("data.read.dateOrder");
    expect(service.state().datasets).toEqual([]);
    const { id, summary } = await service.intake.store(upload, { dateOrder: "day-first" });
    expect(summary.first).toBe("2023-02-01");
    const again = await service.intake.store(service.intake.stage(service.workspace.originalFile(id), id), {
      dateOrder: "month-first",
    });
    expect(again).toMatchObject({ id, revision: 2, summary: { first: "2023-01-02" } });
    expect(service.state().uploads).toEqual([]);
  });

  it("shows a refusal, stores no run for it, and recovers", async () => {
    const dataset = await service.intake.importFile(fileOf("rates-touching-zero.csv"));
    const id = service.runner.add("Fit", dataset.id, { analysis: "estimate", model: "cir" });
    await until(() => !stateOf(id).running);
    expect(stateOf(id)).toMatchObject({ lastRun: null, error: { code: "outside-domain", field: "model" } });
    service.workspace.setSpec(id, { analysis: "estimate" });
    await service.runner.run(id);
    expect(stateOf(id).error).toBeNull();
    expect(JSON.parse(service.workspace.runs.result(stateOf(id).lastRun.id)).spec.data).toMatchObject({
      sha256: dataset.sha256,
      column: "rate",
    });
  });

  it("reports progress on a long run, runs others beside it, and cancels it", async () => {
    const reports = [];
    service.subscribe((event) => event.type === "progress" && event.progress.running && reports.push(event.progress));
    const long = service.runner.add("Long", null, { ...asian, paths: 1e11 });
    await until(() => reports.length > 3);
    expect(reports[3].running.count).toBeGreaterThan(reports[0].running.count);
    const quick = await service.addSample("skew");
    await until(() => stateOf(quick).lastRun);
    expect(stateOf(long).running).toBe(true);
    service.runner.cancel(long);
    expect(stateOf(long)).toMatchObject({ running: false, lastRun: null, error: null });
  });
});

it.each([
  [29, true],
  [31, false],
])("a deletion %d days old can be undone: %s", async (days, isKept) => {
  const path = join(scratchFolder(), "old.driftlab");
  const workspace = new Workspace(path);
  const id = workspace.addAnalysis("Asian", null, asian);
  vi.setSystemTime(Date.now() - days * 86_400_000);
  workspace.setDeleted("analysis", id, true);
  vi.useRealTimers();
  workspace.close();
  const reopened = new Service(path);
  const restore = () => reopened.workspace.setDeleted("analysis", id, false);
  if (isKept) restore();
  else expect((await refusal(restore)).code).toBe("not-found");
  expect(reopened.workspace.analyses()).toHaveLength(Number(isKept));
  await reopened.close();
});

describe("threads", () => {
  it.each([
    ["a simulation", { ...asian, paths: 5e5 }, undefined],
    [
      "a stop at a target error",
      { ...asian, paths: undefined, targetError: 0.004, varianceReduction: "none" },
      undefined,
    ],
    [
      "adaptive controls on Sobol points",
      { ...asian, paths: 4e5, varianceReduction: ["sobol", "control"], controlCoefficients: "adaptive" },
      undefined,
    ],
    ["a bootstrap", { analysis: "skew", replicates: 1500 }, samples[1].file],
  ])("leave every digit of %s unchanged", async (_, spec, file) => {
    const dataset = file && (await readText(file.text())).dataset;
    const threads = new Threads(3);
    const context = threads.context(() => undefined);
    let ranHere = 0;
    let blocks = 0;
    async function* map(task, input, count) {
      const counted = {
        name: task.name,
        prepare: (own) => ((run) => (block) => (ranHere++, run(block)))(task.prepare(own)),
      };
      for await (const output of context.map(counted, input, count)) yield (blocks++, output);
    }
    const alone = await runAnalysis(spec, dataset);
    // The helpers start during the first run, and share the work of a later one.
    await vi.waitFor(
      async () => {
        [ranHere, blocks] = [0, 0];
        expect(await runAnalysis(spec, dataset, { ...context, map })).toEqual(alone);
        expect(ranHere).toBeLessThan(blocks);
      },
      { timeout: 60_000 },
    );
    await threads.close();
  });
});
