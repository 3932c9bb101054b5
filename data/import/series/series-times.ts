// The time of each row, from the columns that have a role in it.
import type { SeriesColumn, TimeKind, Unread } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { DAY, monthOf } from "../../../core/datasets/time.ts";
import { mergeUnread, nothingUnread } from "../../../core/datasets/unread.ts";
import { formatNumber, quoted } from "../../../core/base/text.ts";
import { isMissing } from "../cells/cells.ts";
import { MONTH_AND_NUMBER } from "../cells/dates.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { cellOf, columnsWith, sampleOf, type Column, type Table } from "../cells/table.ts";
import { UnreadCells, readNumbers } from "../tables/number-columns.ts";
import { reversalsIn } from "../tables/regularity.ts";
import { decideDateOrder, readTimes } from "../tables/time-columns.ts";
import { readCalendar } from "./calendar-columns.ts";
import { readClocks } from "./clock-columns.ts";
import { mendTimes } from "./mend-times.ts";
import { decideCoding } from "./time-coding.ts";

export interface RowTimes {
  readonly kind: TimeKind;
  /** NaN where the row has none. */
  readonly values: Float64Array;
  /** Why, for each of those rows. */
  readonly unread: Unread;
}

/** The units that a heading such as "time (days)" may name, and how many make a year. */
const ELAPSED_UNITS: readonly (readonly [string, number])[] = [
  ["month", 12],
  ["week", 365 / 7],
  ["day", 365],
  ["hour", 8760],
  ["minute", 525_600],
];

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

/** Excel shows a day as it shows a month. Days, read as years, run through one month year after year, and then the next. */
function requireYears(table: Table, column: Column, times: Float64Array): void {
  const cells = sampleOf(table, column);
  if (!cells.every((cell) => MONTH_AND_NUMBER.test(cell.trim()))) return;
  const months = Array.from(times, (time) => monthOf(time) % 12);
  const alike = months.filter((month, row) => month === months[row - 1] && times[row] !== times[row - 1]).length;
  const message = `The dates in ${quoted(column.name)}, such as ${quoted(cells[0].trim())}, are days with no year. Save them with their years, or ignore the column and set the step.`;
  if (alike > months.length / 2 && new Set(months).size > 1) throw readError("unreadable-dates", message, "roles");
}

export function readRowTimes(table: Table, roles: readonly Role[], reading: Reading): RowTimes {
  const find = (role: Role): Column | undefined => columnsWith(table, roles, role).at(0);
  // Numbers that the user says how to decode are times, and not years from a start.
  const time = find("time") ?? (reading.asked.timeCoding && find("elapsed"));
  const [year, elapsed] = [find("year"), time ? undefined : find("elapsed")];
  const clocks = columnsWith(table, roles, "timeOfDay");
  const column = time ?? year ?? elapsed;
  if (!column && clocks.length === 0)
    return { kind: "index", values: Float64Array.from(table.rows, (_, row) => row + 1), unread: nothingUnread };
  const coding = time && decideCoding(table, time, reading);
  if (column && (column === elapsed || (column === time && column.type === "number" && !coding))) {
    const read = readNumbers(table, column, reading);
    const unit =
      column === elapsed
        ? ELAPSED_UNITS.find(([name]) => new RegExp(`[([ ]${name}s?\\b`, "i").test(column.label))
        : undefined;
    const meaning = unit
      ? `time in ${unit[0]}s, of which a year has ${formatNumber(unit[1])}`
      : column === elapsed
        ? "time in years"
        : "a count of steps";
    reading.note(`${quoted(column.name)} is taken as ${meaning}.`);
    const values = unit ? read.values.map((value) => value / unit[1]) : read.values;
    return { kind: column === elapsed ? "elapsed" : "index", values, unread: withBlanks(table, column, read) };
  }
  if (time) decideDateOrder(table, [time], ([times]) => reversalsIn(times), reading, true);
  if (!column || coding?.endsWith("seconds")) reading.note("The file gives no day, so 1970-01-01 stands in for it.");
  const days = column && (time ? readTimes(table, time, reading, coding) : readCalendar(table, column, find));
  if (time && days) requireYears(table, time, days.values);
  const reports = column && days ? [withBlanks(table, column, days)] : [];
  const isText = time?.type === "date";
  let values = !days
    ? new Float64Array(table.rows.length)
    : isText || coding === "epoch" || coding === "serial"
      ? mendTimes(days.values, reading)
      : days.values;
  for (const clock of readClocks(table, clocks, reading)) {
    const source = clocks.find(({ name }) => name === clock.name) ?? clocks[0];
    const timed = clock.values.map((value, row) => (Number.isNaN(values[row]) ? 0 : value));
    reports.push(withBlanks(table, source, { ...clock, values: timed }));
    values = values.map((day, row) => day + timed[row]);
  }
  const areWholeDays = values.every((moment) => moment % DAY === 0 || Number.isNaN(moment));
  return { kind: areWholeDays ? "date" : "moment", values, unread: mergeUnread(reports) };
}
