import { defineStore } from "pinia";
import { markRaw } from "vue";
import type { Progress } from "../../core/base/context.ts";
import type { DatasetRecord, Draft } from "../../core/datasets/records.ts";
import { describeError } from "../../core/base/errors.ts";
import type { AnalysisState, JobKey, ServiceEvent, WorkspaceState } from "../../src-main/service/contract.ts";
import { api, listen, type Collection } from "./api.ts";

export interface SelectedItem {
  readonly collection: Collection;
  readonly id: number;
}

interface State {
  workspace: WorkspaceState | null;
  selection: SelectedItem | null;
  progress: Partial<Record<JobKey, Progress>>;
  connected: boolean;
  /** A refusal that belongs to no field. */
  notice: string | null;
  /** What was just done. */
  toast: { readonly text: string; readonly canUndo: boolean } | null;
}

/** A line of the workspace's list. */
export interface Entry extends SelectedItem {
  readonly name: string;
  readonly note: string;
  /** The dataset of an analysis. */
  readonly parent: number | null;
  /** Among its siblings. */
  readonly position: number;
}

/** The workspace as the service last described it, and what the user is looking at. */
export const useWorkbench = defineStore("workbench", {
  state: (): State => ({ workspace: null, selection: null, progress: {}, connected: true, notice: null, toast: null }),
  getters: {
    /** Each dataset with its analyses, and then the analyses that have none. */
    entries({ workspace }): Entry[] {
      const { datasets = [], analyses = [] } = workspace ?? {};
      const analysesOf = (parent: number | null): Entry[] =>
        analyses
          .filter(({ datasetId }) => datasetId === parent)
          .map(({ id, name, note }, position) => ({ collection: "analyses", id, name, note, parent, position }));
      const data = datasets.flatMap(({ id, name, note }, position): Entry[] => [
        { collection: "datasets", id, name, note, parent: null, position },
        ...analysesOf(id),
      ]);
      return [...data, ...analysesOf(null)];
    },
    entry({ selection }): Entry | undefined {
      return this.entries.find(({ collection, id }) => collection === selection?.collection && id === selection.id);
    },
    analysis: ({ workspace, selection }): AnalysisState | undefined =>
      selection?.collection === "analyses" ? workspace?.analyses.find(({ id }) => id === selection.id) : undefined,
    dataset({ workspace, selection }): DatasetRecord | undefined {
      const id = selection?.collection === "datasets" ? selection.id : this.analysis?.datasetId;
      return workspace?.datasets.find((dataset) => dataset.id === id);
    },
  },
  actions: {
    async connect(): Promise<void> {
      await this.attempt(async () => {
        const state = await api.state();
        this.receive({ type: "state", state });
        const [analysis, dataset] = [state.analyses.at(-1), state.datasets.at(-1)];
        if (analysis) this.select("analyses", analysis.id);
        else if (dataset) this.select("datasets", dataset.id);
        listen(
          (event) => this.receive(event),
          () => (this.connected = false),
        );
      });
    },
    receive(event: ServiceEvent): void {
      if (!this.connected) [this.connected, this.notice] = [true, null];
      if (event.type === "progress") {
        this.progress[event.job] = event.progress;
        return;
      }
      if (this.workspace && this.workspace.key !== event.state.key) return location.reload();
      this.workspace = markRaw(event.state);
      for (const { id } of event.state.analyses.filter(({ running }) => !running))
        this.progress[`analysis ${id}`] = undefined;
    },
    select(collection: Collection, id: number): void {
      this.selection = { collection, id };
    },
    /** Runs a request, and shows its refusal as a notice. */
    async attempt(work: () => Promise<unknown>): Promise<void> {
      try {
        await work();
      } catch (error) {
        this.notice = describeError(error).message;
      }
    },
    inform(text: string, canUndo: boolean = false): void {
      this.toast = { text, canUndo };
    },
    /** With a dataset, the files are newer ones for it. */
    async importFiles(files: Iterable<File>, dataset?: number): Promise<void> {
      for (const file of [...files]) await this.attempt(() => api.upload(file, dataset));
    },
    travel(direction: "undo" | "redo"): Promise<void> {
      const step = this.workspace?.[direction];
      return this.attempt(async () => {
        await api.travel(direction);
        this.inform(`${direction === "undo" ? "Undone" : "Redone"}: ${step}.`);
      });
    },
    remove(collection: Collection | "runs", id: number, name: string): Promise<void> {
      return this.attempt(async () => {
        await api.remove(collection, id);
        this.inform(`Deleted ${name}.`, true);
      });
    },
    move({ collection, id }: SelectedItem, position: number): Promise<void> {
      return this.attempt(() => api.change(collection, id, { position: Math.max(0, position) }));
    },
    addAnalysis(name: string, datasetId: number | null, spec: Draft): Promise<void> {
      return this.attempt(async () => this.select("analyses", (await api.addAnalysis(name, datasetId, spec)).id));
    },
    addSample(name: string): Promise<void> {
      return this.attempt(async () => this.select("analyses", (await api.addSample(name)).id));
    },
  },
});
