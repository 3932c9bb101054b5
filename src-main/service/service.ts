import { dirname } from "node:path";
import type { Dataset } from "../../core/datasets/dataset.ts";
import { DAY } from "../../core/datasets/time.ts";
import { DriftlabError, unlessRefused } from "../../core/base/errors.ts";
import { quoted } from "../../core/base/text.ts";
import { sha256Of } from "../../data/disk/files.ts";
import { samples } from "../../data/samples/samples.ts";
import { workspaceName } from "../../data/workspace/location.ts";
import { knownWorkspaces, rememberWorkspace } from "../../data/workspace/recent.ts";
import { Workspace } from "../../data/workspace/workspace.ts";
import type { KnownWorkspace, ServiceEvent, WorkspaceState } from "./contract.ts";
import type { ServiceContext } from "./service-context.ts";
import { Edits } from "./edits.ts";
import { Intake } from "./intake.ts";
import { JobRunner } from "./jobs.ts";
import { WorkspaceRunner } from "./runner.ts";

/** Milliseconds between looks for what another process has written. */
const WATCH_INTERVAL: number = 500;
const DAYS_DELETED_KEPT: number = 30;

interface Open {
  readonly workspace: Workspace;
  readonly runner: WorkspaceRunner;
  readonly edits: Edits;
  readonly intake: Intake;
  outsideVersion: number;
  /** The dataset that the page last looked into. */
  browsed?: { readonly key: string; readonly dataset: Dataset };
}

function keyOf(path: string): string {
  return sha256Of(Buffer.from(path)).slice(0, 16);
}

/** Owns a workspace and the jobs on it. Every host drives one of these. */
export class Service {
  readonly #jobs: JobRunner;
  readonly #listeners: Set<(event: ServiceEvent) => void> = new Set();
  readonly #watch: NodeJS.Timeout;
  #open: Open;

  /** `heapMegabytes` is the most that one job may use. */
  constructor(workspacePath: string, heapMegabytes?: number) {
    const workspace = new Workspace(workspacePath);
    this.#jobs = new JobRunner(
      (job, progress) => this.#emit(() => ({ type: "progress", job, progress })),
      heapMegabytes,
    );
    this.#open = this.#partsFor(workspace);
    this.#watch = setInterval(() => this.#noticeOthers(), WATCH_INTERVAL).unref();
  }

  #partsFor(workspace: Workspace): Open {
    const context: ServiceContext = { workspace, jobs: this.#jobs, change: (work) => this.change(work) };
    const runner = new WorkspaceRunner(context);
    const edits = new Edits(context, runner);
    const intake = new Intake(context, runner, edits);
    // A workspace that cannot be written can still be read.
    unlessRefused(() => workspace.purge(new Date(Date.now() - DAYS_DELETED_KEPT * DAY)));
    return { workspace, runner, edits, intake, outsideVersion: workspace.outsideVersion() };
  }

  get workspace(): Workspace {
    return this.#open.workspace;
  }

  get runner(): WorkspaceRunner {
    return this.#open.runner;
  }

  get edits(): Edits {
    return this.#open.edits;
  }

  get intake(): Intake {
    return this.#open.intake;
  }

  get key(): string {
    return keyOf(this.workspace.path);
  }

  async close(): Promise<void> {
    clearInterval(this.#watch);
    this.#listeners.clear();
    await this.#jobs.close();
    this.workspace.close();
  }

  workspaces(): KnownWorkspace[] {
    return knownWorkspaces().map((path) => ({ key: keyOf(path), name: workspaceName(path), folder: dirname(path) }));
  }

  /** If the other cannot be opened, this one stays. */
  switchTo(path: string): void {
    const [previous, next] = [this.workspace, new Workspace(path)];
    this.#jobs.cancelAll();
    rememberWorkspace(path);
    this.change(() => (this.#open = this.#partsFor(next)));
    previous.close();
  }

  switchToKnown(key: string): void {
    const path = knownWorkspaces().find((known) => keyOf(known) === key);
    if (path === undefined)
      throw new DriftlabError("not-found", "That workspace has been moved or deleted. Choose another.");
    if (key !== this.key) this.switchTo(path);
  }

  state(): WorkspaceState {
    return {
      key: this.key,
      name: workspaceName(this.workspace.path),
      ...this.edits.labels(),
      datasets: this.workspace.datasets(),
      analyses: this.runner.states(),
      uploads: this.intake.uploads(),
      samples: samples.map(({ name, title, description }) => ({ name, title, description })),
    };
  }

  /** Returns the function that stops listening. */
  subscribe(listener: (event: ServiceEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #emit(make: () => ServiceEvent): void {
    if (this.#listeners.size === 0) return;
    const event = make();
    for (const listener of this.#listeners) listener(event);
  }

  /** Makes a change, and then tells the listeners how things stand, whether or not it worked. */
  change<T>(work: () => T): T {
    try {
      return work();
    } finally {
      this.#emit(() => ({ type: "state", state: this.state() }));
    }
  }

  #noticeOthers(): void {
    try {
      const version = this.#listeners.size > 0 ? this.workspace.outsideVersion() : this.#open.outsideVersion;
      if (version !== this.#open.outsideVersion) this.change(() => (this.#open.outsideVersion = version));
    } catch {
      // The file is busy or out of reach. The user's next request will say so.
    }
  }

  /** Kept in memory, since panning a chart asks for it many times a second. */
  browse(datasetId: number): Dataset {
    const key = `${datasetId}/${this.workspace.dataset(datasetId).revision}`;
    if (this.#open.browsed?.key !== key) this.#open.browsed = { key, dataset: this.workspace.contents(datasetId) };
    return this.#open.browsed.dataset;
  }

  async addSample(name: string): Promise<number> {
    const sample = samples.find((candidate) => candidate.name === name);
    if (!sample) throw new DriftlabError("not-found", `There is no sample ${quoted(name)}.`);
    const { intake, runner } = this;
    const dataset =
      sample.file && (await intake.datasetFor({ name: sample.file.name, bytes: Buffer.from(sample.file.text()) }));
    return runner.add(sample.title, dataset?.id ?? null, sample.spec);
  }
}
