import { isDeepStrictEqual } from "node:util";
import { analysisOf } from "../../core/analyses/registry.ts";
import type { Result } from "../../core/base/result.ts";
import {
  datasetIdsOf,
  revisionOf,
  type AnalysisRecord,
  type DatasetRecord,
  type Draft,
} from "../../core/datasets/records.ts";
import { sourcesOf, withSources } from "../../core/datasets/selection.ts";
import { describeError, type ErrorInfo } from "../../core/base/errors.ts";
import type { AnalysisState } from "./contract.ts";
import type { ServiceContext } from "./service-context.ts";

const INTERRUPTED: ErrorInfo = {
  code: "interrupted",
  message: "This run was interrupted, because Driftlab stopped before it ended. Earlier runs are safe. Run it again.",
};

function isAnotherLiveProcess(processId: number): boolean {
  try {
    // Signal 0 only asks whether it exists.
    return processId > 0 && processId !== process.pid && process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** The spec of a draft, with each dataset's file and reading in place of its id. */
function specOn(draft: Draft, datasets: readonly DatasetRecord[]): Draft {
  const sources = datasets.map(({ fileName, sha256, summary }, i) => {
    const own = sourcesOf(draft)[i];
    delete own.datasetId;
    return { ...own, path: fileName, sha256, read: summary.read };
  });
  return withSources(draft, sources);
}

/** Runs a workspace's analyses, and stores their results. */
export class WorkspaceRunner {
  readonly #context: ServiceContext;
  readonly #errors: Map<number, ErrorInfo> = new Map();

  constructor(context: ServiceContext) {
    this.#context = context;
  }

  states(): AnalysisState[] {
    const { workspace, jobs } = this.#context;
    const runners = workspace.runs.runners();
    return workspace.analyses().map((record) => {
      const [running, runner] = [jobs.isRunning(`analysis ${record.id}`), runners.get(record.id)];
      const wasInterrupted = !running && runner !== undefined && !isAnotherLiveProcess(runner);
      return { ...record, running, error: this.#errors.get(record.id) ?? (wasInterrupted ? INTERRUPTED : null) };
    });
  }

  /** Adds an analysis and starts it. A name that is taken gets a number, since Simulate picks models by name. */
  add(name: string, datasetId: number | null, spec: Draft): number {
    analysisOf(spec);
    const taken = new Set(
      this.#context.workspace.analyses().flatMap((other) => (other.datasetId === datasetId ? other.name : [])),
    );
    let free = name;
    for (let n = 2; taken.has(free); n++) free = `${name} ${n}`;
    const id = this.#context.workspace.addAnalysis(free, datasetId, spec);
    void this.run(id);
    return id;
  }

  /** Runs an analysis as its options stand, in place of any run under way. A refusal shows in the state. */
  async run(id: number): Promise<void> {
    const { workspace, jobs } = this.#context;
    try {
      const analysis = workspace.analysis(id);
      const records = datasetIdsOf(analysis).map((datasetId) => workspace.dataset(datasetId));
      const datasets = records.map((record) => workspace.contents(record.id));
      workspace.runs.setRunner(id, process.pid);
      const job = jobs.run(`analysis ${id}`, "analysis", { spec: specOn(analysis.spec, records), datasets });
      this.#context.change(() => this.#errors.delete(id));
      const result = await job;
      const summary = records.at(0)?.summary;
      const date = summary?.kind === "series" ? summary.last : summary?.valuationDate;
      const dataDate = typeof date === "string" ? date : null;
      const run = { spec: analysis.spec, datasetRevision: revisionOf(records), dataDate };
      this.#context.change(() => workspace.runs.add(id, run, result));
    } catch (error) {
      if (describeError(error).code !== "cancelled") this.#fail(id, describeError(error));
    }
  }

  #fail(id: number, error: ErrorInfo): void {
    this.#errors.set(id, error);
    try {
      this.cancel(id);
    } catch {
      // The workspace cannot be written, which is most likely what the error says.
    }
  }

  cancel(id: number): void {
    this.#context.change(() => {
      this.#context.jobs.cancel(`analysis ${id}`);
      this.#context.workspace.runs.setRunner(id, null);
    });
  }

  #modelOf({ lastRun }: AnalysisRecord): Result["model"] {
    return lastRun ? (JSON.parse(this.#context.workspace.runs.result(lastRun.id)) as Result).model : undefined;
  }

  /** Reruns a fit. Analyses that run under its model, unedited, then take the new one and run too. */
  async #rerun(fit: AnalysisRecord): Promise<void> {
    const { workspace } = this.#context;
    const before = this.#modelOf(fit);
    await this.run(fit.id);
    const after = this.#modelOf(workspace.analysis(fit.id));
    if (!before || !after || isDeepStrictEqual(before, after)) return;
    const followers = workspace.analyses().flatMap(({ id, spec }) => {
      const { dynamics, ...model } = { ...(spec.model as Record<string, unknown> | undefined) };
      if (!isDeepStrictEqual(model, before)) return [];
      workspace.setSpec(id, { ...spec, model: { ...after, dynamics } });
      return this.run(id);
    });
    await Promise.all(followers);
  }

  /** Reruns all that depends on a dataset. */
  async rerunOn(datasetId: number): Promise<void> {
    const fits = this.#context.workspace.analyses().filter((analysis) => datasetIdsOf(analysis).includes(datasetId));
    // One that is deleted meanwhile has nothing to pass on.
    await Promise.allSettled(fits.map((fit) => this.#rerun(fit)));
  }
}
