import { defineStore } from "pinia";
import { markRaw } from "vue";
import type { Progress } from "../core/analyses/context.ts";
import type { DatasetRecord, Draft } from "../core/datasets/records.ts";
import { describeError } from "../core/errors.ts";
import type { AnalysisState, JobKey, ServiceEvent, WorkspaceState } from "../src-main/service/contract.ts";
import { api, listen, type Collection } from "./api.ts";

export interface Selection {
  readonly collection: Collection;
  readonly id: number;
}

interface State {
  workspace: WorkspaceState | null;
  selection: Selection | null;
  progress: Partial<Record<JobKey, Progress>>;
  connected: boolean;
  /** A refusal that belongs to no field. */
  notice: string | null;
}

/** The workspace as the service last described it, and what the user is looking at. */
export const useWorkbench = defineStore("workbench", {
  state: (): State => ({ workspace: null, selection: null, progress: {}, connected: true, notice: null }),
  getters: {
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
      this.connected = true;
      if (event.type === "progress") {
        this.progress[event.job] = event.progress;
        return;
      }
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
    async importFiles(files: Iterable<File>): Promise<void> {
      for (const file of [...files]) await this.attempt(() => api.upload(file));
    },
    addAnalysis(name: string, datasetId: number | null, spec: Draft): Promise<void> {
      return this.attempt(async () => this.select("analyses", (await api.addAnalysis(name, datasetId, spec)).id));
    },
    addSample(name: string): Promise<void> {
      return this.attempt(async () => this.select("analyses", (await api.addSample(name)).id));
    },
  },
});
