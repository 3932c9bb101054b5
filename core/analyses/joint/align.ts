// Columns from one or several files, on the dates that all of them have.
import { warningsFrom, type Warning } from "../../base/result.ts";
import type { Series, SeriesColumn } from "../../datasets/dataset.ts";
import { columnNamed, selectObservations, type Observations } from "../../datasets/observations.ts";
import { startOfDay } from "../../datasets/time.ts";
import { mergeUnread } from "../../datasets/unread.ts";
import { blaming, refuse } from "../../base/errors.ts";
import { countOf, didYouMean, formatNumber, listOf, quoted } from "../../base/text.ts";
import { byPeriod, grainOf, sharedKeys } from "./grain.ts";
import { shortNames } from "./names.ts";
import { MOST_SERIES, type JointSpec } from "./definition.ts";

const FEWEST_OBSERVATIONS: number = 30;

export interface Member extends Observations {
  readonly name: string;
  /** How it was asked for. */
  readonly asked: string;
  /** Its values in the date range before alignment. */
  readonly available: number;
  readonly options?: JointSpec["series"][number] & { readonly field: string };
}

export interface Aligned {
  readonly members: readonly Member[];
  /** The dates that all have, before any resampling. */
  readonly shared: number;
  readonly warnings: readonly Warning[];
}

/** By its name in the model, as it was asked for, or by its column's whole name. */
export function indexOfSeries(
  members: readonly Pick<Member, "name" | "asked" | "column">[],
  wanted: string,
  field: string,
): number {
  const index = members.findIndex(({ name, asked, column }) => [name, asked, column].includes(wanted));
  const names = members.map(({ name }) => name);
  return index >= 0
    ? index
    : refuse(
        field,
        `${quoted(wanted)} is not among the series.${didYouMean(wanted, names)} Choose ${listOf(names, "or")}.`,
      );
}

function picksOf(
  datasets: readonly Series[],
  { data, others, ...spec }: JointSpec,
): { asked: string; own: Observations }[] {
  if (datasets.length !== 1 + others.length)
    refuse(
      "others",
      `The spec names ${countOf(1 + others.length, "file")}, but ${datasets.length} came. List each further file in "others".`,
    );
  const picks = [data, ...others].flatMap(({ columns }, i) => {
    const field = i === 0 ? "data.columns" : `others.${i - 1}.columns`;
    return (columns ?? datasets[i].columns.map(({ name }) => name)).map((asked) => ({ asked, field, i }));
  });
  if (picks.length < 2 || picks.length > MOST_SERIES)
    refuse(
      "data.columns",
      `The ${spec.analysis} analysis takes 2 to ${MOST_SERIES} series, but ${picks.length} were given. Choose the columns.`,
    );
  const seen = new Set<SeriesColumn>();
  return picks.map(({ asked, field, i }) => {
    const column = columnNamed(datasets[i], asked, field);
    if (seen.has(column)) refuse(field, `${quoted(column.name)} is chosen twice. Remove one.`);
    seen.add(column);
    const selection = { column: column.name, from: data.from, to: data.to, returns: data.returns };
    return { asked, own: blaming(field, () => selectObservations(datasets[i], selection, 2), "data.column") };
  });
}

export function align(datasets: readonly Series[], spec: JointSpec): Aligned {
  const picks = picksOf(datasets, spec);
  const grain = grainOf(picks.map(({ own }) => own));
  const lookups = picks.map(({ own }) => byPeriod(own, grain));
  const keys = sharedKeys(lookups);
  const time = Float64Array.from(keys, (key) => (grain ? startOfDay(lookups[0].get(key)?.[0] ?? NaN) : key));
  if (time.length < FEWEST_OBSERVATIONS)
    refuse(
      "data.columns",
      `The series share ${countOf(time.length, "date")}, and at least ${FEWEST_OBSERVATIONS} are needed. Leave out one that covers other years, or widen the range.`,
    );
  const plain = shortNames(
    picks.map(({ asked }) => asked),
    [],
  );
  const known = picks.map(({ asked, own }, i) => ({ asked, column: own.column, name: plain[i] }));
  const options = new Map(
    spec.series.map((own, i) => [
      indexOfSeries(known, own.column, `series.${i}.column`),
      { ...own, field: `series.${i}` },
    ]),
  );
  const names = shortNames(
    known.map(({ asked }) => asked),
    known.map((_, i) => options.get(i)?.name),
  );
  const { resample, log, dt } = spec.data;
  const members = picks.map(({ asked, own }, i): Member => {
    const [unread, values] = [mergeUnread([]), Float64Array.from(keys, (key) => lookups[i].get(key)?.[1] ?? NaN)];
    const timeKind = grain ? "date" : own.timeKind;
    const merged: Series = {
      kind: "series",
      timeKind,
      time,
      columns: [{ name: names[i], values, unread }],
      defaultColumn: names[i],
      unread,
    };
    const observations = blaming(
      "data.columns",
      () => selectObservations(merged, { resample, log, dt }, FEWEST_OBSERVATIONS),
      "data.column",
    );
    return {
      ...observations,
      column: own.column,
      name: names[i],
      asked,
      available: own.times.length,
      options: options.get(i),
    };
  });
  const losses = members.flatMap(({ name, available }) =>
    available > time.length ? `${formatNumber(available - time.length)} of ${name}` : [],
  );
  const message = `The series share ${countOf(time.length, "date")}${grain ? `, taking the last value of each ${grain}` : ""}. Values on other dates were left out: ${listOf(losses, "and", MOST_SERIES)}.`;
  const others = [
    ...picks.flatMap(({ own }) =>
      own.warnings.filter(({ code }) => !["missing-values", "assumed-step", "one-session"].includes(code)),
    ),
    ...members[0].warnings,
  ];
  const distinct = new Map(others.map((warning) => [warning.message, warning]));
  return {
    members,
    shared: time.length,
    warnings: [
      ...warningsFrom({
        "rows-lost": losses.length > 0 && message,
        "matched-periods":
          grain !== undefined &&
          grain !== "day" &&
          `The series label their ${grain}s by different days, and were matched by ${grain}. If one is taken at the start of a ${grain} and another at its end, or is an average, their moves do not cover the same time and the correlation is too low.`,
      }),
      ...distinct.values(),
    ],
  };
}
