// The page's only way to the service.
import type { Result, Row } from "../../core/base/result.ts";
import type { ReadOptions } from "../../core/datasets/read-options.ts";
import type { DatasetRecord, Draft, RunSummary } from "../../core/datasets/records.ts";
import type { SketchRange } from "../../core/datasets/sketch.ts";
import type { Preview, Sketch } from "../../core/datasets/summary.ts";
import { DriftlabError, type ErrorInfo } from "../../core/base/errors.ts";
import type { CommandLine, KnownWorkspace, ServiceEvent, WorkspaceState } from "../../src-main/service/contract.ts";

const token: string = new URLSearchParams(location.search).get("token") ?? "";

/** That of the workspace which the page was loaded with. */
let workspaceKey: string | undefined;

interface Created {
  readonly id: number;
}

export type Collection = "datasets" | "analyses";

async function call<T = void>(method: string, path: string, body?: object): Promise<T> {
  const init = {
    method,
    headers: { Authorization: `Bearer ${token}`, ...(workspaceKey && { "Driftlab-Workspace": workspaceKey }) },
    body: body instanceof Blob ? body : JSON.stringify(body),
  };
  const response = await fetch(`/api${path}`, init).catch(() => {
    throw new DriftlabError(
      "offline",
      "Driftlab's service is not answering. Start it again, and open the address that it prints.",
    );
  });
  const text = await response.text();
  if (!response.ok) throw DriftlabError.from((JSON.parse(text) as { error: ErrorInfo }).error);
  return (text === "" ? undefined : JSON.parse(text)) as T;
}

function queryOf(values: object): string {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
}

export const api = {
  async state(): Promise<WorkspaceState> {
    const state = await call<WorkspaceState>("GET", "/workspace");
    workspaceKey = state.key;
    return state;
  },
  workspaces: (): Promise<KnownWorkspace[]> => call("GET", "/workspaces"),
  createWorkspace: (name: string): Promise<void> => call("POST", "/workspaces", { name }),
  openWorkspace: (key: string): Promise<void> => call("POST", `/workspaces/${key}/open`),
  travel: (direction: "undo" | "redo"): Promise<void> => call("POST", `/${direction}`),
  upload: (file: File, dataset?: number): Promise<Created> =>
    call("POST", `/uploads?${queryOf({ name: file.name, dataset })}`, file),
  reread: (dataset: number): Promise<Created> => call("POST", `/datasets/${dataset}/reread`),
  preview: (upload: number, read: ReadOptions): Promise<Preview> =>
    call("POST", `/uploads/${upload}/preview`, { read }),
  store: (upload: number, read: ReadOptions): Promise<DatasetRecord> =>
    call("POST", `/uploads/${upload}/store`, { read }),
  discard: (upload: number): Promise<void> => call("DELETE", `/uploads/${upload}`),
  sketch: (dataset: number, window: SketchRange = {}): Promise<Sketch> =>
    call("GET", `/datasets/${dataset}/sketch?${queryOf(window)}`),
  rows: (dataset: number): Promise<Row[]> => call("GET", `/datasets/${dataset}/rows`),
  addSample: (name: string): Promise<Created> => call("POST", `/samples/${name}`),
  addAnalysis: (name: string, datasetId: number | null, spec: Draft): Promise<Created> =>
    call("POST", "/analyses", { name, datasetId, spec }),
  setSpec: (analysis: number, spec: Draft): Promise<void> => call("PATCH", `/analyses/${analysis}`, { spec }),
  change: (
    collection: Collection,
    id: number,
    change: { name?: string; note?: string; position?: number },
  ): Promise<void> => call("PATCH", `/${collection}/${id}`, change),
  duplicate: (collection: Collection, id: number): Promise<Created> => call("POST", `/${collection}/${id}/duplicate`),
  remove: (collection: Collection | "runs", id: number): Promise<void> => call("DELETE", `/${collection}/${id}`),
  runs: (analysis: number): Promise<RunSummary[]> => call("GET", `/analyses/${analysis}/runs`),
  commandLine: (run: number): Promise<CommandLine> => call("GET", `/runs/${run}/command`),
  run: (analysis: number): Promise<void> => call("POST", `/analyses/${analysis}/run`),
  cancel: (analysis: number): Promise<void> => call("DELETE", `/analyses/${analysis}/run`),
  result: (run: number): Promise<Result> => call("GET", `/runs/${run}`),
};

export function exportUrl(run: number, format: string): string {
  return `/api/runs/${run}/export?${queryOf({ format, token })}`;
}

/** The browser reconnects by itself, and the service then sends the whole state again. */
export function listen(onEvent: (event: ServiceEvent) => void, onLost: () => void): void {
  const source = new EventSource(`/api/events?token=${encodeURIComponent(token)}`);
  source.onmessage = ({ data }: MessageEvent<string>): void => onEvent(JSON.parse(data) as ServiceEvent);
  source.onerror = onLost;
}
