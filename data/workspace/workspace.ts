import type { Dataset } from "../../core/datasets/dataset.ts";
import type { ReadOptions } from "../../core/datasets/read-options.ts";
import type { AnalysisRecord, DatasetRecord, Draft } from "../../core/datasets/records.ts";
import type { Sketch, Summary } from "../../core/datasets/summary.ts";
import type { DataFile } from "../import/read.ts";
import { Connection, missing, type Kind, type Value } from "./connection.ts";
import { decodeDataset, encodeDataset } from "./encoding.ts";
import { RUN_COLUMNS, RunLog } from "./run-log.ts";

/** A file as read, ready to store. */
export interface ReadFile {
  readonly dataset: Dataset;
  readonly summary: Summary;
  readonly sketch: Sketch;
  readonly sha256: string;
  readonly asked: ReadOptions;
}

export type ItemKind = Exclude<Kind, "run">;

const TABLES: Readonly<Record<Kind, string>> = { dataset: "datasets", analysis: "analyses", run: "run_summaries" };
const IN_ORDER: string = "ORDER BY coalesce(position, id), id";

const DATASETS: string = `
  SELECT json_object('id', id, 'name', name, 'note', note, 'fileName', file_name, 'sha256', sha256,
                     'revision', revision, 'asked', json(asked), 'summary', json(summary))
  FROM datasets WHERE deleted_at IS NULL`;

const ANALYSES: string = `
  SELECT json_object('id', id, 'name', name, 'note', note, 'datasetId', dataset_id, 'spec', json(spec), ${RUN_COLUMNS})
  FROM analyses
  WHERE deleted_at IS NULL AND (SELECT deleted_at FROM datasets WHERE datasets.id = dataset_id) IS NULL`;

function now(): string {
  return new Date().toISOString();
}

/** Datasets, analyses and their runs in one SQLite file. Each change is one transaction. */
export class Workspace {
  readonly path: string;
  readonly runs: RunLog;
  readonly #connection: Connection;

  constructor(path: string) {
    this.path = path;
    this.#connection = new Connection(path);
    this.runs = new RunLog(this.#connection);
  }

  close(): void {
    this.#connection.close();
  }

  transaction<T>(work: () => T): T {
    return this.#connection.transaction(work);
  }

  /** It changes when another process writes to the file. */
  outsideVersion(): number {
    return this.#connection.values<number>("PRAGMA data_version")[0];
  }

  datasets(): DatasetRecord[] {
    return this.#connection.records(`${DATASETS} ${IN_ORDER}`);
  }

  dataset(id: number): DatasetRecord {
    return this.#connection.record("dataset", id, `${DATASETS} AND id = ?`);
  }

  contents(id: number): Dataset {
    const read = (): Dataset =>
      decodeDataset({
        layout: this.#connection.value("dataset", id, "SELECT layout FROM datasets WHERE id = ?"),
        arrays: this.#connection.values("SELECT bytes FROM dataset_arrays WHERE dataset_id = ? ORDER BY position", id),
      });
    return this.#connection.transaction(read, "deferred");
  }

  sketch(id: number): Sketch {
    return this.#connection.record("dataset", id, "SELECT sketch FROM datasets WHERE id = ?");
  }

  originalFile(id: number): DataFile {
    const sql = "SELECT bytes FROM dataset_files WHERE dataset_id = ?";
    const bytes = this.#connection.value<Uint8Array>("dataset", id, sql);
    return { name: this.dataset(id).fileName, bytes };
  }

  /** A dataset's file, or one that a refresh replaced. */
  fileWithHash(sha256: string): DataFile | undefined {
    const current = this.datasets().find((dataset) => dataset.sha256 === sha256);
    if (current) return this.originalFile(current.id);
    const earlier = <T>(column: "file_name" | "bytes"): T[] =>
      this.#connection.values(`SELECT ${column} FROM earlier_files WHERE sha256 = ? LIMIT 1`, sha256);
    const [[name], [bytes]] = [earlier<string | undefined>("file_name"), earlier<Uint8Array>("bytes")];
    return name === undefined ? undefined : { name, bytes };
  }

  addDataset(name: string, file: DataFile, read: ReadFile): number {
    return this.transaction(() => {
      const sql = `INSERT INTO datasets (name, file_name, sha256, revision, asked, summary, sketch, layout, created_at)
                   VALUES (?, '', '', 0, '', '', '', '', ?)`;
      const { id } = this.#connection.write(sql, name, now());
      this.replaceData(id, file, read);
      return id;
    });
  }

  /** Stores another reading of a dataset's file, or a newer file. The older one is kept. */
  replaceData(id: number, file: DataFile, { dataset, asked, summary, sketch, sha256 }: ReadFile): void {
    const { layout, arrays } = encodeDataset(dataset);
    const write = this.#connection.write.bind(this.#connection);
    this.transaction(() => {
      if (this.#connection.value("dataset", id, "SELECT sha256 FROM datasets WHERE id = ?") !== sha256) {
        const keep = `INSERT OR IGNORE INTO earlier_files
                      SELECT id, sha256, file_name, bytes FROM datasets JOIN dataset_files ON dataset_id = id WHERE id = ?`;
        write(keep, id);
        write("INSERT OR REPLACE INTO dataset_files VALUES (?, ?)", id, file.bytes);
      }
      const sql = `UPDATE datasets SET revision = revision + 1, file_name = ?, sha256 = ?, asked = ?, summary = ?,
                   sketch = ?, layout = ? WHERE id = ?`;
      write(sql, file.name, sha256, ...[asked, summary, sketch].map((part) => JSON.stringify(part)), layout, id);
      write("DELETE FROM dataset_arrays WHERE dataset_id = ?", id);
      arrays.forEach((bytes, position) => write("INSERT INTO dataset_arrays VALUES (?, ?, ?)", id, position, bytes));
    });
  }

  analyses(): AnalysisRecord[] {
    return this.#connection.records(`${ANALYSES} ${IN_ORDER}`);
  }

  analysis(id: number): AnalysisRecord {
    return this.#connection.record("analysis", id, `${ANALYSES} AND id = ?`);
  }

  addAnalysis(name: string, datasetId: number | null, spec: Draft): number {
    if (datasetId !== null) this.dataset(datasetId);
    const sql = "INSERT INTO analyses (name, dataset_id, spec, created_at) VALUES (?, ?, ?, ?)";
    return this.#connection.write(sql, name, datasetId, JSON.stringify(spec), now()).id;
  }

  #set(kind: Kind, id: number, column: "spec" | "name" | "note" | "position" | "deleted_at", value: Value): void {
    if (this.#connection.write(`UPDATE ${TABLES[kind]} SET ${column} = ? WHERE id = ?`, value, id).changes === 0)
      throw missing(kind, id);
  }

  setSpec(id: number, spec: Draft): void {
    this.#set("analysis", id, "spec", JSON.stringify(spec));
  }

  setText(kind: ItemKind, id: number, field: "name" | "note", text: string): void {
    this.#set(kind, id, field, text);
  }

  /** The items trade their ids as places, so that one added later still comes last. */
  setOrder(kind: ItemKind, ids: readonly number[]): void {
    const places = ids.toSorted((a, b) => a - b);
    this.transaction(() => ids.forEach((id, i) => this.#set(kind, id, "position", places[i])));
  }

  /** Hides it, with what depends on it: a dataset's analyses, and an analysis's runs. */
  setDeleted(kind: Kind, id: number, isDeleted: boolean): void {
    this.#set(kind, id, "deleted_at", isDeleted ? now() : null);
  }

  /** Removes for good what was deleted before a moment. */
  purge(before: Date): void {
    for (const [kind, table] of Object.entries(TABLES)) {
      const ids = this.#connection.values<number>(`SELECT id FROM ${table} WHERE deleted_at < ?`, before.toISOString());
      for (const id of ids) this.#connection.write(`DELETE FROM ${kind === "run" ? "runs" : table} WHERE id = ?`, id);
    }
  }
}
