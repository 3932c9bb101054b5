// Several series in one table, each with a date column of its own.
import type { Series, Unread } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { mergeUnread, nothingUnread } from "../../../core/datasets/unread.ts";
import { sorted } from "../../../core/numerics/math/statistics.ts";
import { isBlank } from "../cells/cells.ts";
import type { Reading } from "../cells/reading.ts";
import { buildSeries } from "./series.ts";
import { spreadOver } from "./widen.ts";
import { cellOf, withRowsWhere, type Table } from "../cells/table.ts";

/** Each column of values follows the nearest time column on its left. */
export function buildSideBySide(table: Table, roles: Role[], lostRows: Unread, reading: Reading): Series {
  const starts = table.columns.filter(({ index }) => roles[index] === "time").map(({ index }) => index);
  if (starts.length < 2) return buildSeries(table, roles, lostRows, reading);
  const parts = starts.map((start, i) => {
    const own = table.columns.slice(i === 0 ? 0 : start, starts.at(i + 1));
    const block = withRowsWhere(table, (row) => own.some((column) => !isBlank(cellOf(row, column))));
    const ownRoles = table.columns.map((column): Role => (own.includes(column) ? roles[column.index] : "ignore"));
    return buildSeries(block, ownRoles, nothingUnread, reading);
  });
  reading.note(`The file has ${parts.length} date columns. Each series keeps its own dates.`);
  const time = sorted([...new Set(parts.flatMap((part) => [...part.time]))]);
  return {
    ...parts[0],
    timeKind: parts.some(({ timeKind }) => timeKind === "moment") ? "moment" : parts[0].timeKind,
    time,
    columns: parts.flatMap((part) =>
      part.columns.map((column) => ({ ...column, values: spreadOver(time, part.time, column.values) })),
    ),
    unread: mergeUnread([lostRows, ...parts.map(({ unread }) => unread)]),
  };
}
