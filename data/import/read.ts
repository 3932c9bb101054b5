// The pipeline: bytes, text, grid, table, roles, dataset.
import type { Dataset } from "../../core/datasets/dataset.ts";
import { readOptionsSchema, type ReadOptions, type Role } from "../../core/datasets/read-options.ts";
import type { Summary } from "../../core/datasets/summary.ts";
import { didYouMean, listOf, quoted } from "../../core/base/text.ts";
import { validate } from "../../core/base/validate.ts";
import { guessChainRoles, looksLikeChain } from "./options/chain-roles.ts";
import { buildChain } from "./options/chain.ts";
import { decodeText } from "./files/decode.ts";
import { splitText } from "./files/delimited.ts";
import { checkSize } from "./cells/limits.ts";
import { withoutOverfullRows } from "./tables/number-columns.ts";
import { Reading, notATable, readError } from "./cells/reading.ts";
import { guessSeriesRoles } from "./series/series-roles.ts";
import { buildSideBySide } from "./series/side-by-side.ts";
import { summarise } from "./summarise.ts";
import { findTable } from "./tables/find-table.ts";
import type { Table } from "./cells/table.ts";
import { isWorkbook, readWorkbook } from "./files/workbook.ts";

export interface DataFile {
  /** The file's own name, without its folder. It may say when options expire. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Imported {
  readonly dataset: Dataset;
  readonly summary: Summary;
}

/** Roles that any number of columns may have. Giving a column one of the others takes it from the column that had it. */
const SHARED_ROLES: readonly Role[] = ["value", "matrix", "ignore"];

function withUserRoles(table: Table, guessed: readonly Role[], reading: Reading): Role[] {
  const names = table.columns.map(({ name }) => name);
  let roles = [...guessed];
  // The user may name several time columns, for series that stand side by side.
  const chosen = new Set<number>();
  for (const { column, role } of reading.asked.roles ?? []) {
    const index = names.includes(column)
      ? names.indexOf(column)
      : names.findIndex((name) => name.toLowerCase() === column.toLowerCase());
    if (index < 0) {
      const message = `There is no column ${quoted(column)}.${didYouMean(column, names)} The file has ${listOf(names.map(quoted))}.`;
      throw readError("unknown-column", message, "roles");
    }
    const rivals: readonly Role[] =
      role === "time" || role === "elapsed" ? ["time", "elapsed"] : SHARED_ROLES.includes(role) ? [] : [role];
    roles = roles
      .map((other, i) => (rivals.includes(other) && !(other === "time" && chosen.has(i)) ? "ignore" : other))
      .with(index, role);
    chosen.add(index);
  }
  return roles;
}

function decideRoles(table: Table, reading: Reading): Role[] {
  const asChain = withUserRoles(table, guessChainRoles(table), reading);
  const kind = reading.decide("kind", () => (looksLikeChain(table, asChain) ? "options" : "series"));
  const roles = kind === "options" ? asChain : withUserRoles(table, guessSeriesRoles(table), reading);
  // Columns of values and columns left out go without saying, unless the user said so.
  const asked = new Set(reading.asked.roles?.map(({ column }) => column.toLowerCase()));
  const all = table.columns.map(({ name, index }) => ({ column: name, role: roles[index] }));
  reading.choices.roles = all.filter(
    ({ column, role }) => !SHARED_ROLES.includes(role) || asked.has(column.toLowerCase()),
  );
  return roles;
}

/** Reads a file, leaving a record of each stage in `reading` even when a later one refuses. */
export async function readInto(reading: Reading, bytes: Uint8Array): Promise<Imported> {
  checkSize(bytes.length);
  if (bytes.length === 0) throw notATable("The file is empty");
  reading.progress(0.05, "Splitting the file into cells");
  reading.grid = isWorkbook(bytes)
    ? await readWorkbook(bytes, reading)
    : splitText(decodeText(bytes, reading), reading);
  reading.progress(0.5, "Finding the table");
  const { table, unread } = withoutOverfullRows((reading.table = findTable(reading.grid, reading)));
  const roles = (reading.roles = decideRoles(table, reading));
  reading.progress(0.6, "Reading numbers and dates");
  const dataset = (reading.choices.kind === "options" ? buildChain : buildSideBySide)(table, roles, unread, reading);
  reading.progress(0.9, "Checking the data");
  return { dataset, summary: summarise(dataset, reading) };
}

/** Reads a market file as it was downloaded. Anything left out of `options` is worked out from the content. */
export async function readDataset(
  file: DataFile,
  options: ReadOptions = {},
  progress?: Reading["progress"],
): Promise<Imported> {
  return readInto(new Reading(file.name, validate(readOptionsSchema, options, ["data", "read"]), progress), file.bytes);
}
