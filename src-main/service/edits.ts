import type { AnalysisRecord, DatasetRecord } from "../../core/datasets/records.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { quoted } from "../../core/base/text.ts";
import type { Kind } from "../../data/workspace/connection.ts";
import type { ItemKind } from "../../data/workspace/workspace.ts";
import type { ServiceContext } from "./service-context.ts";
import type { WorkspaceRunner } from "./runner.ts";

interface Step {
  /** What was done, such as "delete Fit". */
  readonly label: string;
  readonly undo: () => unknown;
  readonly redo: () => unknown;
}

const MOST_STEPS: number = 200;

/** The changes to a workspace's list that can be undone. Their history lasts while the workspace is open. */
export class Edits {
  readonly #context: ServiceContext;
  readonly #runner: WorkspaceRunner;
  readonly #steps: Record<"undo" | "redo", Step[]> = { undo: [], redo: [] };

  constructor(context: ServiceContext, runner: WorkspaceRunner) {
    this.#context = context;
    this.#runner = runner;
  }

  labels(): Record<"undo" | "redo", string | null> {
    return { undo: this.#steps.undo.at(-1)?.label ?? null, redo: this.#steps.redo.at(-1)?.label ?? null };
  }

  /** Takes note of a step that has just been made. */
  record(step: Step): void {
    this.#context.change(() =>
      Object.assign(this.#steps, { undo: [...this.#steps.undo, step].slice(-MOST_STEPS), redo: [] }),
    );
  }

  /** A step that fails stays where it was. */
  async travel(direction: "undo" | "redo"): Promise<void> {
    const step = this.#steps[direction].pop();
    if (!step) throw new DriftlabError("nothing-to-undo", `There is nothing to ${direction}.`);
    try {
      await step[direction]();
    } catch (error) {
      this.#steps[direction].push(step);
      throw error;
    }
    this.#context.change(() => this.#steps[direction === "undo" ? "redo" : "undo"].push(step));
  }

  #make<T>(label: string, apply: (value: T) => void, before: T, after: T): void {
    apply(after);
    this.record({ label, undo: () => apply(before), redo: () => apply(after) });
  }

  #item(kind: ItemKind, id: number): DatasetRecord | AnalysisRecord {
    return this.#context.workspace[kind](id);
  }

  setText(kind: ItemKind, id: number, field: "name" | "note", text: string): void {
    const item = this.#item(kind, id);
    const label = `${field === "name" ? "rename" : "annotate"} ${quoted(item.name)}`;
    if (text !== item[field])
      this.#make(label, (own) => this.#context.workspace.setText(kind, id, field, own), item[field], text);
  }

  /** To a place, counted from 0, among the datasets or among the analyses of its own dataset. */
  move(kind: ItemKind, id: number, position: number): void {
    const { workspace } = this.#context;
    const parent = kind === "analysis" && workspace.analysis(id).datasetId;
    const siblings =
      kind === "dataset" ? workspace.datasets() : workspace.analyses().filter(({ datasetId }) => datasetId === parent);
    const before = siblings.map((sibling) => sibling.id);
    const after = before.filter((other) => other !== id).toSpliced(position, 0, id);
    const label = `move ${quoted(this.#item(kind, id).name)}`;
    if (after.join() !== before.join()) this.#make(label, (ids) => workspace.setOrder(kind, ids), before, after);
  }

  #setDeleted(kind: Kind, id: number, isDeleted: boolean): void {
    const { workspace } = this.#context;
    const affected = workspace
      .analyses()
      .filter((analysis) => kind !== "run" && (kind === "analysis" ? analysis.id : analysis.datasetId) === id);
    for (const analysis of affected) this.#runner.cancel(analysis.id);
    workspace.setDeleted(kind, id, isDeleted);
  }

  remove(kind: Kind, id: number): void {
    const name =
      kind === "run" ? `run ${this.#context.workspace.runs.summary(id).id}` : quoted(this.#item(kind, id).name);
    this.#make(`delete ${name}`, (isDeleted) => this.#setDeleted(kind, id, isDeleted), false, true);
  }

  /** A dataset's copy has no analyses. An analysis's copy has its latest run, and none of the earlier ones. */
  duplicate(kind: ItemKind, id: number): number {
    const { workspace } = this.#context;
    const item = this.#item(kind, id);
    const name = `${item.name} copy`;
    const copy = workspace.transaction(() => {
      const made =
        "spec" in item
          ? workspace.addAnalysis(name, item.datasetId, item.spec)
          : workspace.addDataset(name, workspace.originalFile(id), {
              ...item,
              dataset: workspace.contents(id),
              sketch: workspace.sketch(id),
            });
      if ("spec" in item && item.lastRun)
        workspace.runs.add(made, workspace.runs.summary(item.lastRun.id), workspace.runs.result(item.lastRun.id));
      workspace.setText(kind, made, "note", item.note);
      return made;
    });
    this.#make(`duplicate ${quoted(item.name)}`, (isDeleted) => this.#setDeleted(kind, copy, isDeleted), true, false);
    return copy;
  }
}
