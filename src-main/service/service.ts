import { basename, parse } from "node:path";
import { analysisOf } from "../../core/analyses/registry.ts";
import type { ReadOptions } from "../../core/datasets/read-options.ts";
import { datasetIdsOf, revisionOf, type DatasetRecord, type Draft } from "../../core/datasets/records.ts";
import { sourcesOf, withSources } from "../../core/datasets/selection.ts";
import type { Preview } from "../../core/datasets/summary.ts";
import { DriftlabError, describeError, type ErrorInfo } from "../../core/errors.ts";
import { quoted } from "../../core/text.ts";
import { loadFile, sha256Of } from "../../data/files.ts";
import type { DataFile } from "../../data/import/read.ts";
import { samples } from "../../data/samples/samples.ts";
import { WORKSPACE_EXTENSION } from "../../data/workspace/location.ts";
import { Workspace } from "../../data/workspace/workspace.ts";
import type { ServiceEvent, Upload, WorkspaceState } from "./contract.ts";
import { JobRunner } from "./jobs.ts";

const MOST_UPLOADS: number = 50;

/** Owns a workspace and the jobs on it. Every host drives one of these. */
export class Service {
  readonly workspace: Workspace;
  readonly #jobs: JobRunner;
  readonly #listeners: Set<(event: ServiceEvent) => void> = new Set();
  readonly #uploads: Map<number, Upload & { readonly file: DataFile }> = new Map();
  readonly #errors: Map<number, ErrorInfo> = new Map();
  #nextUpload: number = 1;
  #closed: boolean = false;

  constructor(workspacePath: string) {
    this.workspace = new Workspace(workspacePath);
    this.#jobs = new JobRunner((job, progress) => this.#emit({ type: "progress", job, progress }));
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#jobs.close();
    this.workspace.close();
  }

  state(): WorkspaceState {
    return {
      name: basename(this.workspace.path, WORKSPACE_EXTENSION),
      datasets: this.workspace.datasets(),
      analyses: this.workspace.analyses().map((record) => ({
        ...record,
        running: this.#jobs.isRunning(`analysis ${record.id}`),
        error: this.#errors.get(record.id) ?? null,
      })),
      uploads: [...this.#uploads.values()].map(({ id, name, datasetId }) => ({ id, name, datasetId })),
      samples: samples.map(({ name, title, description }) => ({ name, title, description })),
    };
  }

  /** Returns the function that stops listening. */
  subscribe(listener: (event: ServiceEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #emit(event: ServiceEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** Makes a change, and then tells the listeners how things stand. */
  change<T>(work: (workspace: Workspace) => T): T {
    const outcome = work(this.workspace);
    if (this.#listeners.size > 0 && !this.#closed) this.#emit({ type: "state", state: this.state() });
    return outcome;
  }

  /** Holds a file for preview. Nothing is stored until `store`. */
  stage(file: DataFile, datasetId: number | null = null): number {
    if (this.#uploads.size >= MOST_UPLOADS)
      throw new DriftlabError(
        "too-many-files",
        `${MOST_UPLOADS} files are waiting already. Import or cancel those first.`,
      );
    const id = this.#nextUpload++;
    this.change(() => this.#uploads.set(id, { id, name: file.name, datasetId, file }));
    return id;
  }

  #upload(id: number): Upload & { readonly file: DataFile } {
    const upload = this.#uploads.get(id);
    if (!upload)
      throw new DriftlabError("not-found", "That file is no longer waiting to be imported. Choose it again.");
    return upload;
  }

  discard(uploadId: number): void {
    this.#jobs.cancel(`upload ${uploadId}`);
    this.change(() => this.#uploads.delete(uploadId));
  }

  preview(uploadId: number, asked: ReadOptions): Promise<Preview> {
    return this.#jobs.run(`upload ${uploadId}`, "preview", { file: this.#upload(uploadId).file, asked });
  }

  async store(uploadId: number, asked: ReadOptions): Promise<DatasetRecord> {
    const { file, datasetId } = this.#upload(uploadId);
    const read = await this.#jobs.run(`upload ${uploadId}`, "read", { file, asked });
    return this.change((workspace) => {
      if (datasetId !== null) workspace.replaceReading(datasetId, read);
      const id = datasetId ?? workspace.addDataset(parse(file.name).name || "Pasted cells", file, read);
      this.#uploads.delete(uploadId);
      return workspace.dataset(id);
    });
  }

  /** Reads and stores in one go. */
  async importFile(file: DataFile, asked: ReadOptions = {}): Promise<DatasetRecord> {
    const read = await this.#jobs.run(`upload ${this.#nextUpload++}`, "read", { file, asked });
    return this.change((workspace) => workspace.dataset(workspace.addDataset(parse(file.name).name, file, read)));
  }

  #holding({ bytes }: DataFile): DatasetRecord | undefined {
    const sha256 = sha256Of(bytes);
    return this.workspace.datasets().find((dataset) => dataset.sha256 === sha256);
  }

  /** Imports a file that is new to the workspace. One that raises a question waits in the preview instead. */
  async open(path: string): Promise<void> {
    const file = loadFile(path);
    if (!this.#holding(file)) await this.importFile(file).catch(() => this.stage(file));
  }

  addAnalysis(name: string, datasetId: number | null, spec: Draft): number {
    analysisOf(spec);
    const id = this.workspace.addAnalysis(name, datasetId, spec);
    void this.run(id);
    return id;
  }

  async addSample(name: string): Promise<number> {
    const sample = samples.find((candidate) => candidate.name === name);
    if (!sample) throw new DriftlabError("not-found", `There is no sample ${quoted(name)}.`);
    const file = sample.file && { name: sample.file.name, bytes: Buffer.from(sample.file.text()) };
    const dataset = file && (this.#holding(file) ?? (await this.importFile(file)));
    return this.addAnalysis(sample.title, dataset?.id ?? null, sample.spec);
  }

  /** Runs an analysis as its options stand, in place of any run under way. A refusal shows in the state. */
  async run(id: number): Promise<void> {
    try {
      const analysis = this.workspace.analysis(id);
      const { spec } = analysis;
      const records = datasetIdsOf(analysis).map((datasetId) => this.workspace.dataset(datasetId));
      const sources = records.map(({ fileName, sha256, summary }, i) => {
        const own = sourcesOf(spec)[i];
        delete own.datasetId;
        return { ...own, path: fileName, sha256, read: summary.read };
      });
      const job = this.#jobs.run(`analysis ${id}`, "analyse", {
        spec: withSources(spec, sources),
        datasets: records.map((record) => this.workspace.contents(record.id)),
      });
      this.change(() => this.#errors.delete(id));
      const result = await job;
      this.change((workspace) => workspace.addRun(id, { spec, datasetRevision: revisionOf(records) }, result));
    } catch (error) {
      const info = describeError(error);
      if (info.code !== "cancelled") this.change(() => this.#errors.set(id, info));
    }
  }

  cancel(id: number): void {
    this.change(() => this.#jobs.cancel(`analysis ${id}`));
  }

  remove(kind: "dataset" | "analysis", id: number): void {
    const affected = this.workspace
      .analyses()
      .filter((analysis) => (kind === "analysis" ? analysis.id : analysis.datasetId) === id);
    for (const analysis of affected) this.#jobs.cancel(`analysis ${analysis.id}`);
    this.change((workspace) => workspace.remove(kind, id));
  }
}
