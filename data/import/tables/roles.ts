// The user's roles laid over the guessed ones, and the record of both.
import type { Role } from "../../../core/datasets/read-options.ts";
import { didYouMean, listOf, quoted } from "../../../core/base/text.ts";
import { readError, type Reading } from "../cells/reading.ts";
import type { Column, Table } from "../cells/table.ts";

/** Roles that any number of columns may have. Giving a column one of the others takes it from the column that had it. */
const SHARED_ROLES: readonly Role[] = ["value", "matrix", "ignore"];
/** The user may give each of these to several columns. */
const REPEATABLE: readonly Role[] = ["time", "timeOfDay", "key"];

export function isAsked({ name }: Column, { asked }: Reading): boolean {
  return asked.roles?.some(({ column }) => column.toLowerCase() === name.toLowerCase()) === true;
}

export function withUserRoles(table: Table, guessed: readonly Role[], reading: Reading): Role[] {
  const names = table.columns.map(({ name }) => name);
  let roles = [...guessed];
  const chosen = new Set<number>();
  for (const { column, role } of reading.asked.roles ?? []) {
    const index = names.includes(column)
      ? names.indexOf(column)
      : names.findIndex((name) => name.toLowerCase() === column.toLowerCase());
    if (index < 0) {
      const message = `There is no column ${quoted(column)}.${didYouMean(column, names)} The file has ${listOf(names.map(quoted))}.`;
      throw readError("unknown-column", message, "roles");
    }
    const isTime = role === "time" || role === "elapsed" || role === "year";
    const rivals: readonly Role[] = isTime ? ["time", "elapsed", role] : SHARED_ROLES.includes(role) ? [] : [role];
    roles = roles
      .map((other, i) => (rivals.includes(other) && !(REPEATABLE.includes(other) && chosen.has(i)) ? "ignore" : other))
      .with(index, role);
    chosen.add(index);
  }
  return roles;
}

/** Columns of values and columns left out go without saying, unless the user said so. */
export function recordRoles({ columns }: Table, roles: readonly Role[], reading: Reading): void {
  reading.roles = roles;
  reading.choices.roles = columns
    .filter((column) => !SHARED_ROLES.includes(roles[column.index]) || isAsked(column, reading))
    .map(({ name, index }) => ({ column: name, role: roles[index] }));
}
