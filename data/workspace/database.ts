import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Database from "better-sqlite3";
import { DriftlabError } from "../../core/errors.ts";
import { fileOperation } from "../files.ts";

/** "DRFT", which tells a workspace from any other SQLite file. */
const APPLICATION_ID: number = 0x44524654;

/** Entry n takes a workspace from format n to n + 1. A released entry never changes. */
const MIGRATIONS: readonly string[] = [
  `CREATE TABLE datasets (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     file_name TEXT NOT NULL,
     sha256 TEXT NOT NULL,
     revision INTEGER NOT NULL DEFAULT 1, -- rises each time the file is read another way
     asked TEXT NOT NULL,                 -- JSON: the reading options that the user set
     summary TEXT NOT NULL,               -- JSON: as "driftlab inspect --json" prints it
     sketch TEXT NOT NULL,                -- JSON: a thinned picture of the data
     layout TEXT NOT NULL,                -- JSON: the dataset, with {"array": position} for each array
     created_at TEXT NOT NULL
   ) STRICT;
   CREATE TABLE dataset_files (
     dataset_id INTEGER PRIMARY KEY REFERENCES datasets ON DELETE CASCADE,
     bytes BLOB NOT NULL                  -- the original file
   ) STRICT;
   CREATE TABLE dataset_arrays (
     dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
     position INTEGER NOT NULL,
     bytes BLOB NOT NULL,                 -- little-endian doubles
     PRIMARY KEY (dataset_id, position)
   ) STRICT;
   CREATE TABLE analyses (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     dataset_id INTEGER REFERENCES datasets ON DELETE CASCADE,
     spec TEXT NOT NULL,                  -- JSON: the options as they stand, valid or not
     created_at TEXT NOT NULL
   ) STRICT;
   CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     analysis_id INTEGER NOT NULL REFERENCES analyses ON DELETE CASCADE,
     dataset_revision INTEGER,
     spec TEXT NOT NULL,                  -- JSON: the options that were run
     created_at TEXT NOT NULL,
     result TEXT NOT NULL                 -- JSON: driftlab-result/1
   ) STRICT;
   CREATE INDEX runs_by_analysis ON runs (analysis_id, id);`,
];

export const WORKSPACE_FORMAT: number = MIGRATIONS.length;

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/NOTADB/, "is not a Driftlab workspace. Choose a .driftlab file, or a new name"],
  [/CORRUPT/, "is damaged. Restore it from a backup, or choose a new name"],
  [/FULL/, "cannot grow because the disk is full. Nothing was changed; free some space and try again"],
  [/READONLY|PERM/, "is read-only. Nothing was changed; copy it to a place that you can write to"],
  [/BUSY|LOCKED/, "is being written by another program. Nothing was changed; try again"],
  [/CANTOPEN|IOERR/, "cannot be opened or written. Check its path and permissions"],
];

/** Runs `work`, and puts SQLite's refusals in plain words. */
export function explaining<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const cause = error instanceof Database.SqliteError && CAUSES.find(([pattern]) => pattern.test(error.code));
    throw cause ? new DriftlabError("workspace", `The workspace ${path} ${cause[1]}.`) : error;
  }
}

function formatOf(database: Database.Database, path: string): number {
  const [format, owner] = ["user_version", "application_id"].map((name) =>
    Number(database.pragma(name, { simple: true })),
  );
  const isEmpty = format === 0 && database.prepare("SELECT 1 FROM sqlite_schema").get() === undefined;
  if (!isEmpty && owner !== APPLICATION_ID) {
    throw new DriftlabError(
      "workspace",
      `${path} is a database of another program. Choose a .driftlab file, or a new name.`,
    );
  }
  if (format > WORKSPACE_FORMAT) {
    const message = `The workspace ${path} has format ${format}, from a newer Driftlab; this one reads up to ${WORKSPACE_FORMAT}. It was not changed. Update Driftlab to open it.`;
    throw new DriftlabError("workspace-too-new", message);
  }
  return format;
}

/** Opens a workspace, creating it if need be. The rollback journal keeps it one file at rest. */
export function openDatabase(path: string): Database.Database {
  fileOperation("create the folder of", path, () => mkdirSync(dirname(path), { recursive: true }));
  return explaining(path, () => {
    const database = new Database(path, { timeout: 10_000 });
    const migrate = database.transaction(() => {
      for (const migration of MIGRATIONS.slice(formatOf(database, path))) database.exec(migration);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${WORKSPACE_FORMAT}`);
    });
    try {
      database.pragma("foreign_keys = ON");
      database.pragma("trusted_schema = OFF");
      if (formatOf(database, path) < WORKSPACE_FORMAT) migrate.immediate();
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  });
}
