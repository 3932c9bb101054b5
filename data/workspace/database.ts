import { existsSync, mkdirSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import Database from "better-sqlite3";
import { DriftlabError } from "../../core/base/errors.ts";
import { fileOperation, replaceFile } from "../disk/files.ts";
import { MIGRATIONS, WORKSPACE_FORMAT } from "./migrations.ts";

/** "DRFT", which tells a workspace from any other SQLite file. */
const APPLICATION_ID: number = 0x44524654;

/** Bytes. Checking a larger file would hold up its opening, so its damage is found as it is read. */
const LARGEST_CHECKED: number = 200e6;

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/NOTADB/, "is not a Driftlab workspace. Choose a .driftlab file, or a new name"],
  [/CORRUPT/, "is damaged. Restore it from a backup, or choose a new name"],
  [/FULL/, "cannot grow because the disk is full. Nothing was changed; free some space and try again"],
  [/READONLY|PERM/, "is read-only. Nothing was changed; copy it to a place that you can write to"],
  [/BUSY|LOCKED/, "is being written by another program. Nothing was changed; try again"],
  [/CANTOPEN/, "cannot be opened or written. Nothing was changed; check its path and permissions"],
  [/IOERR/, "cannot be read or written. Nothing was changed; check that its disk is connected and has room"],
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
    const message = `${path} is a database of another program. Choose a .driftlab file, or a new name.`;
    throw new DriftlabError("workspace", message);
  }
  if (format > WORKSPACE_FORMAT) {
    const message = `The workspace ${path} has format ${format}, from a newer Driftlab; this one reads up to ${WORKSPACE_FORMAT}. It was not changed. Update Driftlab to open it.`;
    throw new DriftlabError("workspace-too-new", message);
  }
  return format;
}

function checkSound(database: Database.Database, path: string): void {
  if (statSync(path).size <= LARGEST_CHECKED && database.pragma("quick_check(1)", { simple: true }) !== "ok")
    throw new Database.SqliteError("quick_check failed", "SQLITE_CORRUPT");
}

/** Returns its path, which is never that of an earlier backup. */
function backUp(database: Database.Database, path: string, format: number): string {
  let backup = `${path}.format-${format}.backup`;
  for (let n = 2; existsSync(backup); n++) backup = `${path}.format-${format}.${n}.backup`;
  replaceFile(backup, (draft) => database.prepare("VACUUM INTO ?").run(draft));
  return backup;
}

/** In one transaction, after a backup. If it fails, all is as it was. */
function migrate(database: Database.Database, path: string, format: number): void {
  const backup = format > 0 ? backUp(database, path, format) : undefined;
  const upgrade = database.transaction(() => {
    // Another process may have got there first.
    for (const migration of MIGRATIONS.slice(formatOf(database, path))) database.exec(migration);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${WORKSPACE_FORMAT}`);
  });
  try {
    explaining(path, () => upgrade.immediate());
  } catch (error) {
    if (backup !== undefined) rmSync(backup, { force: true });
    if (!(error instanceof Database.SqliteError)) throw error;
    const message = `The workspace ${path} could not be brought up to date (${error.message}). It was not changed. Open it with the Driftlab that made it.`;
    throw new DriftlabError("workspace", message);
  }
}

/** Opens a workspace, creating it if need be. The rollback journal keeps it one file at rest. */
export function openDatabase(path: string): Database.Database {
  fileOperation("create the folder of", path, () => mkdirSync(dirname(path), { recursive: true }));
  return explaining(path, () => {
    const database = new Database(path, { timeout: 10_000 });
    try {
      database.pragma("foreign_keys = ON");
      database.pragma("trusted_schema = OFF");
      const format = database.transaction(() => formatOf(database, path))();
      checkSound(database, path);
      if (format < WORKSPACE_FORMAT) migrate(database, path, format);
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  });
}
