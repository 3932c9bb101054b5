// From a table to a series whose values have been checked.
import type { Series, Unread } from "../../../core/datasets/dataset.ts";
import type { Reading } from "../cells/reading.ts";
import type { Table } from "../cells/table.ts";
import { recordRoles, withUserRoles } from "../tables/roles.ts";
import { checkReturns } from "./doubts.ts";
import { declaredCodes, markMissing } from "./missing-codes.ts";
import { buildSideBySide } from "./side-by-side.ts";
import { guessSeriesRoles } from "./time-roles.ts";
import { checkUnits } from "./units.ts";

export function readSeries(table: Table, lostRows: Unread, reading: Reading): Series {
  const roles = withUserRoles(table, guessSeriesRoles(table), reading);
  recordRoles(table, roles, reading);
  const series = buildSideBySide(table, roles, lostRows, reading);
  // Keys are among the roles only now.
  recordRoles(table, roles, reading);
  const { columns, time, timeKind } = series;
  if (!reading.asked.asWritten) markMissing(columns, time, declaredCodes(table.surroundings), reading);
  for (const column of columns) {
    checkUnits(column, time, timeKind, reading);
    checkReturns(column, series, reading);
  }
  return series;
}
