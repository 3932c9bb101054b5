import { join } from "node:path";
import { afterAll, describe, expect, it, vi } from "vitest";
import { lastRows, sketchOf } from "../../../core/datasets/sketch.ts";
import { samples } from "../../../data/samples/samples.ts";
import { Service } from "../../../src-main/service/service.ts";
import { refusal, scratchFolder, seriesOf } from "../../support/data.ts";

const folder = scratchFolder();
const service = new Service(join(folder, "working.driftlab"));
afterAll(() => service.close());
const { workspace, edits, intake, runner } = service;

const lines = samples[0].file.text().split("\n");
const ratesTo = (rows) => ({ name: `rates-${rows}.csv`, bytes: Buffer.from(lines.slice(0, rows + 1).join("\n")) });
const resultOf = (id) => JSON.parse(workspace.runs.result(workspace.analysis(id).lastRun.id));
const settled = (check) =>
  vi.waitUntil(() => check() && service.state().analyses.every(({ running }) => !running), 60_000);

async function added(name, datasetId, spec) {
  const id = workspace.addAnalysis(name, datasetId, spec);
  await runner.run(id);
  return id;
}

describe("working in a workspace", () => {
  it("undoes and redoes every kind of edit, in order", async () => {
    const dataset = await intake.importFile(ratesTo(300));
    const first = await added("A", dataset.id, { analysis: "estimate", explore: false });
    const second = await added("B", dataset.id, { analysis: "estimate", explore: false, model: "cir" });
    const snapshot = () => [workspace.datasets(), workspace.analyses()];
    const states = [snapshot()];
    for (const edit of [
      () => edits.setText("analysis", first, "name", "Renamed"),
      () => edits.setText("dataset", dataset.id, "note", "A note"),
      () => edits.move("analysis", second, 0),
      () => edits.duplicate("analysis", first),
      () => edits.duplicate("dataset", dataset.id),
      () => edits.remove("run", workspace.analysis(second).lastRun.id),
      () => edits.remove("analysis", first),
      () => edits.remove("dataset", dataset.id),
    ]) {
      edit();
      expect(snapshot()).not.toEqual(states.at(-1));
      states.push(snapshot());
    }
    expect(states[4][1].map(({ name, runCount }) => [name, runCount])).toEqual([
      ["B", 1],
      ["Renamed", 1],
      ["Renamed copy", 1],
    ]);
    expect(workspace.contents(states[5][0][1].id)).toEqual(workspace.contents(dataset.id));
    for (const [direction, expected] of [
      ["undo", states.toReversed()],
      ["redo", states],
    ])
      for (const state of expected.slice(1)) {
        await edits.travel(direction);
        expect(snapshot()).toEqual(state);
      }
    expect((await refusal(() => edits.travel("redo"))).message).toBe("There is nothing to redo.");
  });

  it("refreshes a dataset, reruns the fit and what runs under its model, and can go back", async () => {
    const { id, sha256 } = await intake.importFile(ratesTo(500));
    const fit = await added("Fit", id, { analysis: "estimate", explore: false });
    const before = resultOf(fit);
    const under = (model) => added("Under", null, { analysis: "simulate", model, payoff: "x", paths: 1000 });
    const [follower, edited] = [await under(before.model), await under({ ...before.model, x0: 1 })];

    await intake.store(intake.stage(ratesTo(600), id), {});
    await settled(() => workspace.analysis(follower).runCount === 2);
    expect(resultOf(fit).statistics.observations).toBe(600);
    expect(resultOf(follower).spec.model).toMatchObject(resultOf(fit).model);
    expect(workspace.analysis(edited).runCount).toBe(1);
    expect(workspace.runs.of(fit).map(({ dataDate }) => dataDate)).toEqual(
      [600, 500].map((row) => lines[row].slice(0, 10)),
    );
    expect(workspace.fileWithHash(sha256)).toEqual(ratesTo(500));

    await edits.travel("undo");
    await settled(() => workspace.analysis(follower).runCount === 3);
    expect(resultOf(fit)).toEqual(before);
    const chain = { name: "chain.csv", bytes: Buffer.from(samples[2].file.text()) };
    expect((await refusal(() => intake.store(intake.stage(chain, id), {}))).message).toMatch(/another kind of data/);
  });

  it("keeps a spike when a million points are thinned, and shows every point close up", () => {
    const series = seriesOf(
      Float64Array.from({ length: 1e6 }, (_, i) => (i === 654_321 ? 50 : Math.sin(i))),
      1,
    );
    const { points } = sketchOf(series);
    expect([points.length < 1600, points.some(([time, value]) => time === 654_321 && value === 50)]).toEqual([
      true,
      true,
    ]);
    expect(sketchOf(series, { from: 100.5, to: 103.5 }).points.map(([time]) => time)).toEqual([
      100, 101, 102, 103, 104,
    ]);
    expect(lastRows(series).at(-1).time).toBe(999_999);
  });
});
