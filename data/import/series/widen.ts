// A long table to a column for each of its series.
import type { Series } from "../../../core/datasets/dataset.ts";
import { gathered, rankOf } from "../../../core/numerics/math/statistics.ts";
import { countOf, formatNumber, listOf, quoted } from "../../../core/base/text.ts";
import { checkSeriesCount, MOST_COLUMNS } from "../cells/limits.ts";
import type { Reading } from "../cells/reading.ts";

/** Values at their `own` times, laid out over all the times. Of several at one time, the last that is not missing stays. */
export function spreadOver(all: Float64Array, own: Float64Array, values: Float64Array): Float64Array {
  const laidOut = new Float64Array(all.length).fill(NaN);
  own.forEach((time, row) => {
    if (!Number.isNaN(values[row])) laidOut[rankOf(all, time) - 1] = values[row];
  });
  return laidOut;
}

/** Each column becomes one for every series, so a wide table with many keys keeps its default column and the first few. */
export function withColumnsThatFit(series: Series, seriesCount: number, reading: Reading): Series {
  const { columns, defaultColumn } = series;
  const most = Math.max(1, Math.floor(MOST_COLUMNS / seriesCount));
  if (columns.length <= most) return series;
  const others = columns.filter(({ name }) => name !== defaultColumn);
  const lost = others.slice(most - 1);
  reading.note(
    `With ${formatNumber(seriesCount)} series, only ${countOf(most, "column")} fit the limit, and ${listOf(
      lost.map(({ name }) => quoted(name)),
      "and",
      3,
    )} were left out. To keep one, give an earlier column the role "ignore".`,
  );
  return { ...series, columns: columns.filter((column) => !lost.includes(column)) };
}

/** `groups` has the rows of each series, by its name. */
export function widen(series: Series, groups: ReadonlyMap<string, readonly number[]>): Series {
  const time = series.time.filter((moment, row, all) => row === 0 || moment > all[row - 1]);
  checkSeriesCount(groups.size * series.columns.length, time.length);
  const nameOf = (column: string, key: string): string => (series.columns.length > 1 ? `${column} ${key}` : key);
  const columns = series.columns.flatMap(({ name, values, unread }) =>
    [...groups].map(([key, rows]) => ({
      name: nameOf(name, key),
      values: spreadOver(time, gathered(series.time, rows), gathered(values, rows)),
      unread,
    })),
  );
  const main = series.columns.find(({ name }) => name === series.defaultColumn) ?? series.columns[0];
  const [first] = [...groups].find(([, rows]) => rows.some((row) => !Number.isNaN(main.values[row]))) ?? [""];
  return { ...series, time, columns, defaultColumn: nameOf(series.defaultColumn, first) };
}
