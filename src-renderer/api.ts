// The page's only way to the service.
import type { Result } from "../core/analyses/result.ts";
import type { ReadOptions } from "../core/datasets/read-options.ts";
import type { DatasetRecord, Draft } from "../core/datasets/records.ts";
import type { Preview, Sketch } from "../core/datasets/summary.ts";
import { DriftlabError, type ErrorInfo } from "../core/errors.ts";
import type { ServiceEvent, WorkspaceState } from "../src-main/service/contract.ts";

const token: string = new URLSearchParams(location.search).get("token") ?? "";

interface Created {
  readonly id: number;
}

export type Collection = "datasets" | "analyses";

async function call<T = void>(method: string, path: string, body?: object): Promise<T> {
  const init = {
    method,
    headers: { Authorization: `Bearer ${token}` },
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

export const api = {
  state: (): Promise<WorkspaceState> => call("GET", "/workspace"),
  upload: (file: File): Promise<Created> => call("POST", `/uploads?name=${encodeURIComponent(file.name)}`, file),
  reread: (dataset: number): Promise<Created> => call("POST", `/datasets/${dataset}/reread`),
  preview: (upload: number, read: ReadOptions): Promise<Preview> =>
    call("POST", `/uploads/${upload}/preview`, { read }),
  store: (upload: number, read: ReadOptions): Promise<DatasetRecord> =>
    call("POST", `/uploads/${upload}/store`, { read }),
  discard: (upload: number): Promise<void> => call("DELETE", `/uploads/${upload}`),
  sketch: (dataset: number): Promise<Sketch> => call("GET", `/datasets/${dataset}/sketch`),
  addSample: (name: string): Promise<Created> => call("POST", `/samples/${name}`),
  addAnalysis: (name: string, datasetId: number | null, spec: Draft): Promise<Created> =>
    call("POST", "/analyses", { name, datasetId, spec }),
  setSpec: (analysis: number, spec: Draft): Promise<void> => call("PATCH", `/analyses/${analysis}`, { spec }),
  rename: (collection: Collection, id: number, name: string): Promise<void> =>
    call("PATCH", `/${collection}/${id}`, { name }),
  remove: (collection: Collection, id: number): Promise<void> => call("DELETE", `/${collection}/${id}`),
  run: (analysis: number): Promise<void> => call("POST", `/analyses/${analysis}/run`),
  cancel: (analysis: number): Promise<void> => call("DELETE", `/analyses/${analysis}/run`),
  result: (run: number): Promise<Result> => call("GET", `/runs/${run}`),
};

export function download(run: number, format: string, table?: string): void {
  const query = new URLSearchParams({ format, token, ...(table !== undefined && { table }) });
  Object.assign(document.createElement("a"), {
    href: `/api/runs/${run}/export?${query.toString()}`,
    download: "",
  }).click();
}

/** The browser reconnects by itself, and the service then sends the whole state again. */
export function listen(onEvent: (event: ServiceEvent) => void, onLost: () => void): void {
  const source = new EventSource(`/api/events?token=${encodeURIComponent(token)}`);
  source.onmessage = ({ data }: MessageEvent<string>): void => onEvent(JSON.parse(data) as ServiceEvent);
  source.onerror = onLost;
}
