import type { RunRecord, RunSummary } from "../../core/datasets/records.ts";
import type { Connection } from "./connection.ts";

const LIVE_RUNS: string = "runs JOIN run_summaries USING (id) WHERE run_summaries.deleted_at IS NULL";

/** Columns of a query on `analyses`. */
export const RUN_COLUMNS: string = `
  'runCount', (SELECT count(*) FROM ${LIVE_RUNS} AND analysis_id = analyses.id),
  'lastRun', json((SELECT json_object('id', id, 'spec', json(runs.spec), 'datasetRevision', dataset_revision)
                   FROM ${LIVE_RUNS} AND analysis_id = analyses.id ORDER BY id DESC LIMIT 1))`;

const SUMMARIES: string = `
  SELECT json_object('id', id, 'analysisId', analysis_id, 'spec', json(spec), 'datasetRevision', dataset_revision,
                     'createdAt', created_at, 'title', title, 'estimates', json(estimates), 'dataDate', data_date)
  FROM ${LIVE_RUNS}`;

/** The runs of a workspace's analyses. Results stay JSON text on their way through, since they can be large. */
export class RunLog {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Records the process that is running an analysis, or that none is. One that dies leaves its mark. */
  setRunner(analysisId: number, processId: number | null): void {
    const sql = "UPDATE analyses SET runner = ? WHERE id = ? AND runner IS NOT ?";
    this.#connection.write(sql, processId, analysisId, processId);
  }

  /** By analysis. */
  runners(): Map<number, number> {
    return new Map(this.#connection.records("SELECT json_array(id, runner) FROM analyses WHERE runner IS NOT NULL"));
  }

  add(analysisId: number, run: Omit<RunRecord, "id"> & Pick<RunSummary, "dataDate">, result: string): number {
    return this.#connection.transaction(() => {
      const { id } = this.#connection.write(
        "INSERT INTO runs (analysis_id, dataset_revision, spec, created_at, result) VALUES (?, ?, ?, ?, ?)",
        ...[analysisId, run.datasetRevision, JSON.stringify(run.spec), new Date().toISOString(), result],
      );
      this.#connection.write(
        "INSERT INTO run_summaries SELECT id, result ->> 'title', result -> 'estimates', ?, NULL FROM runs WHERE id = ?",
        ...[run.dataDate, id],
      );
      this.setRunner(analysisId, null);
      return id;
    });
  }

  /** The latest first. */
  of(analysisId: number): RunSummary[] {
    return this.#connection.records(`${SUMMARIES} AND analysis_id = ? ORDER BY id DESC`, analysisId);
  }

  summary(id: number): RunSummary {
    return this.#connection.record("run", id, `${SUMMARIES} AND id = ?`);
  }

  result(id: number): string {
    return this.#connection.value("run", id, `SELECT result FROM ${LIVE_RUNS} AND id = ?`);
  }
}
