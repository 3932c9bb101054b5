import type Database from "better-sqlite3";
import type { Dataset } from "../../core/datasets/dataset.ts";
import type { ReadOptions } from "../../core/datasets/read-options.ts";
import type { AnalysisRecord, DatasetRecord, Draft, RunRecord } from "../../core/datasets/records.ts";
import type { Sketch, Summary } from "../../core/datasets/summary.ts";
import { DriftlabError } from "../../core/errors.ts";
import type { DataFile } from "../import/read.ts";
import { explaining, openDatabase } from "./database.ts";
import { decodeDataset, encodeDataset } from "./encoding.ts";

/** A file as read, ready to store. */
export interface ReadFile {
  readonly dataset: Dataset;
  readonly summary: Summary;
  readonly sketch: Sketch;
  readonly sha256: string;
  readonly asked: ReadOptions;
}

type Value = string | number | Uint8Array | null;
type Kind = "dataset" | "analysis" | "run";
const TABLES: Readonly<Record<Kind, string>> = { dataset: "datasets", analysis: "analyses", run: "runs" };

const DATASETS: string = `
  SELECT json_object('id', id, 'name', name, 'fileName', file_name, 'sha256', sha256, 'revision', revision,
                     'asked', json(asked), 'summary', json(summary))
  FROM datasets`;

const ANALYSES: string = `
  SELECT json_object('id', id, 'name', name, 'datasetId', dataset_id, 'spec', json(spec), 'lastRun', json((
    SELECT json_object('id', id, 'spec', json(spec), 'datasetRevision', dataset_revision)
    FROM runs WHERE analysis_id = analyses.id ORDER BY id DESC LIMIT 1)))
  FROM analyses`;

function missing(kind: Kind, id: number): DriftlabError {
  return new DriftlabError("not-found", `The workspace has no ${kind} ${id}. It may have been deleted.`);
}

/** Datasets, analyses and their runs in one SQLite file. Each change is one transaction. */
export class Workspace {
  readonly path: string;
  readonly #database: Database.Database;

  constructor(path: string) {
    this.path = path;
    this.#database = openDatabase(path);
  }

  close(): void {
    this.#database.close();
  }

  /** All of `work` is stored, or none of it. */
  transaction<T>(work: () => T): T {
    return explaining(this.path, () => this.#database.transaction(work).immediate());
  }

  #values<T>(sql: string, ...parameters: Value[]): T[] {
    return explaining(
      this.path,
      () =>
        this.#database
          .prepare(sql)
          .pluck()
          .all(...parameters) as T[],
    );
  }

  #value<T>(kind: Kind, id: number, sql: string): T {
    const [value] = this.#values<T | undefined>(sql, id);
    if (value === undefined) throw missing(kind, id);
    return value;
  }

  #write(sql: string, ...parameters: Value[]): Database.RunResult {
    return explaining(this.path, () => this.#database.prepare(sql).run(...parameters));
  }

  datasets(): DatasetRecord[] {
    return this.#values<string>(`${DATASETS} ORDER BY id`).map((json) => JSON.parse(json) as DatasetRecord);
  }

  dataset(id: number): DatasetRecord {
    return JSON.parse(this.#value("dataset", id, `${DATASETS} WHERE id = ?`)) as DatasetRecord;
  }

  contents(id: number): Dataset {
    const layout = this.#value<string>("dataset", id, "SELECT layout FROM datasets WHERE id = ?");
    return decodeDataset({
      layout,
      arrays: this.#values("SELECT bytes FROM dataset_arrays WHERE dataset_id = ? ORDER BY position", id),
    });
  }

  sketch(id: number): Sketch {
    return JSON.parse(this.#value("dataset", id, "SELECT sketch FROM datasets WHERE id = ?")) as Sketch;
  }

  originalFile(id: number): DataFile {
    return {
      name: this.dataset(id).fileName,
      bytes: this.#value("dataset", id, "SELECT bytes FROM dataset_files WHERE dataset_id = ?"),
    };
  }

  addDataset(name: string, file: DataFile, read: ReadFile): number {
    return this.transaction(() => {
      const sql = `INSERT INTO datasets (name, file_name, sha256, revision, asked, summary, sketch, layout, created_at)
                   VALUES (?, ?, ?, 0, '', '', '', '', ?)`;
      const id = Number(this.#write(sql, name, file.name, read.sha256, new Date().toISOString()).lastInsertRowid);
      this.#write("INSERT INTO dataset_files VALUES (?, ?)", id, file.bytes);
      this.replaceReading(id, read);
      return id;
    });
  }

  /** Stores another reading of a dataset's original file. */
  replaceReading(id: number, { dataset, asked, summary, sketch }: ReadFile): void {
    const { layout, arrays } = encodeDataset(dataset);
    this.transaction(() => {
      const sql =
        "UPDATE datasets SET revision = revision + 1, asked = ?, summary = ?, sketch = ?, layout = ? WHERE id = ?";
      if (this.#write(sql, ...[asked, summary, sketch].map((part) => JSON.stringify(part)), layout, id).changes === 0)
        throw missing("dataset", id);
      this.#write("DELETE FROM dataset_arrays WHERE dataset_id = ?", id);
      arrays.forEach((bytes, position) =>
        this.#write("INSERT INTO dataset_arrays VALUES (?, ?, ?)", id, position, bytes),
      );
    });
  }

  analyses(): AnalysisRecord[] {
    return this.#values<string>(`${ANALYSES} ORDER BY id`).map((json) => JSON.parse(json) as AnalysisRecord);
  }

  analysis(id: number): AnalysisRecord {
    return JSON.parse(this.#value("analysis", id, `${ANALYSES} WHERE id = ?`)) as AnalysisRecord;
  }

  addAnalysis(name: string, datasetId: number | null, spec: Draft): number {
    if (datasetId !== null) this.dataset(datasetId);
    const sql = "INSERT INTO analyses (name, dataset_id, spec, created_at) VALUES (?, ?, ?, ?)";
    return Number(this.#write(sql, name, datasetId, JSON.stringify(spec), new Date().toISOString()).lastInsertRowid);
  }

  setSpec(id: number, spec: Draft): void {
    if (this.#write("UPDATE analyses SET spec = ? WHERE id = ?", JSON.stringify(spec), id).changes === 0)
      throw missing("analysis", id);
  }

  rename(kind: "dataset" | "analysis", id: number, name: string): void {
    if (this.#write(`UPDATE ${TABLES[kind]} SET name = ? WHERE id = ?`, name, id).changes === 0)
      throw missing(kind, id);
  }

  /** Takes what depends on it too: a dataset's analyses, and an analysis's runs. */
  remove(kind: "dataset" | "analysis", id: number): void {
    if (this.#write(`DELETE FROM ${TABLES[kind]} WHERE id = ?`, id).changes === 0) throw missing(kind, id);
  }

  /** Results stay JSON text on their way through, since they can be large. */
  addRun(analysisId: number, { spec, datasetRevision }: Omit<RunRecord, "id">, result: string): number {
    const sql = "INSERT INTO runs (analysis_id, dataset_revision, spec, created_at, result) VALUES (?, ?, ?, ?, ?)";
    return Number(
      this.#write(sql, analysisId, datasetRevision, JSON.stringify(spec), new Date().toISOString(), result)
        .lastInsertRowid,
    );
  }

  result(runId: number): string {
    return this.#value("run", runId, "SELECT result FROM runs WHERE id = ?");
  }
}
