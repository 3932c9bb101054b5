import type Database from "better-sqlite3";
import { DriftlabError } from "../../core/base/errors.ts";
import { explaining, openDatabase } from "./database.ts";

export type Value = string | number | Uint8Array | null;
export type Kind = "dataset" | "analysis" | "run";

export function missing(kind: Kind, id: number): DriftlabError {
  return new DriftlabError("not-found", `The workspace has no ${kind} ${id}. It may have been deleted.`);
}

/** Statements on a workspace's file. Values are always bound, and never part of the SQL. */
export class Connection {
  readonly #path: string;
  readonly #database: Database.Database;

  constructor(path: string) {
    this.#path = path;
    this.#database = openDatabase(path);
  }

  close(): void {
    this.#database.close();
  }

  /** All of `work` is stored, or none of it. A deferred one only reads, and sees one state throughout. */
  transaction<T>(work: () => T, mode: "immediate" | "deferred" = "immediate"): T {
    return explaining(this.#path, () => this.#database.transaction(work)[mode]());
  }

  /** The first column of each row. */
  values<T>(sql: string, ...parameters: Value[]): T[] {
    return explaining(this.#path, () => {
      const statement = this.#database.prepare(sql).pluck();
      return statement.all(...parameters) as T[];
    });
  }

  /** The same, where that column is JSON. */
  records<T>(sql: string, ...parameters: Value[]): T[] {
    return this.values<string>(sql, ...parameters).map((json) => JSON.parse(json) as T);
  }

  /** Of the item whose id is the one parameter. */
  value<T = string>(kind: Kind, id: number, sql: string): T {
    const [value] = this.values<T | undefined>(sql, id);
    if (value === undefined) throw missing(kind, id);
    return value;
  }

  /** The same, where that value is JSON. */
  record<T>(kind: Kind, id: number, sql: string): T {
    return JSON.parse(this.value(kind, id, sql)) as T;
  }

  write(sql: string, ...parameters: Value[]): { changes: number; id: number } {
    const { changes, lastInsertRowid } = explaining(this.#path, () => this.#database.prepare(sql).run(...parameters));
    return { changes, id: Number(lastInsertRowid) };
  }
}
