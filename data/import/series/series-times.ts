import type { SeriesColumn, TimeKind, Unread } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { DAY, HOUR, MINUTE } from "../../../core/datasets/time.ts";
import { mergeUnread, nothingUnread } from "../../../core/datasets/unread.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { quoted } from "../../../core/base/text.ts";
import { isMissing } from "../cells/cells.ts";
import { calendarDay, monthNumber, parseTimeOfDay } from "../cells/dates.ts";
import { UnreadCells, readCells, readNumbers } from "../tables/number-columns.ts";
import type { Reading } from "../cells/reading.ts";
import { cellOf, type Column, type Table } from "../cells/table.ts";
import { codingOf, decideDateOrder, disorder, readTimes } from "../tables/time-columns.ts";

export interface RowTimes {
  readonly kind: TimeKind;
  /** NaN where the row has none. */
  readonly values: Float64Array;
  /** Why, for each of those rows. */
  readonly unread: Unread;
}

function readTimesOfDay(table: Table, column: Column, reading: Reading): SeriesColumn {
  if (column.type !== "number") {
    return readCells(table, column, (text) => {
      const stamp = parseTimeOfDay(text);
      return stamp ? stamp.wall - stamp.offset : NaN;
    });
  }
  // 930 is half past nine, and so is 93000 in a column with seconds.
  const read = readNumbers(table, column, reading);
  const scale = extent(read.values)[1] > 2400 ? 1 : 100;
  const toTime = (digits: number): number =>
    Math.floor(digits / 1e4) * HOUR + (Math.floor(digits / 100) % 100) * MINUTE + (digits % 100) * 1000;
  return { ...read, values: read.values.map((value) => toTime(value * scale)) };
}

function readCalendar(table: Table, year: Column, month: Column | undefined, day: Column | undefined): SeriesColumn {
  const part = (column: Column | undefined, row: number): number => {
    const text = column ? cellOf(table.rows[row], column).trim() : "1";
    return Number(text) || monthNumber(text);
  };
  return readCells(table, year, (_, row) => calendarDay(part(year, row), part(month, row), part(day, row)));
}

/** A blank time loses its row just as an unreadable one does, so it is reported too. */
function withBlanks(table: Table, column: Column, { values, unread }: SeriesColumn): Unread {
  const blanks = new UnreadCells();
  values.forEach((value, row) => {
    if (!Number.isNaN(value)) return;
    const text = cellOf(table.rows[row], column);
    if (isMissing(text)) blanks.add(table.lines[row], column.name, text);
  });
  return mergeUnread([unread, blanks]);
}

export function readRowTimes(table: Table, roles: readonly Role[], reading: Reading): RowTimes {
  const find = (role: Role): Column | undefined => table.columns.find(({ index }) => roles[index] === role);
  const [time, year, elapsed, clock] = [find("time"), find("year"), find("elapsed"), find("timeOfDay")];
  const column = time ?? year ?? elapsed;
  if (!column)
    return { kind: "index", values: Float64Array.from(table.rows, (_, row) => row + 1), unread: nothingUnread };
  if (column === elapsed || (column === time && column.type === "number" && !codingOf(table, column))) {
    const read = readNumbers(table, column, reading);
    reading.note(`${quoted(column.name)} is taken as ${column === elapsed ? "time in years" : "a count of steps"}.`);
    const kind = column === elapsed ? "elapsed" : "index";
    return { kind, values: read.values, unread: withBlanks(table, column, read) };
  }
  if (time) decideDateOrder(table, [time], disorder, reading);
  const days = time ? readTimes(table, time, reading) : readCalendar(table, column, find("month"), find("day"));
  const reports = [withBlanks(table, column, days)];
  let { values } = days;
  if (clock) {
    const hours = readTimesOfDay(table, clock, reading);
    reading.note(`${quoted(clock.name)} gives the time of day.`);
    values = values.map((day, row) => day + hours.values[row]);
    reports.push(withBlanks(table, clock, hours));
  }
  const areWholeDays = values.every((time) => time % DAY === 0 || Number.isNaN(time));
  return { kind: areWholeDays ? "date" : "moment", values, unread: mergeUnread(reports) };
}
