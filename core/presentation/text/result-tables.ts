// A result's figures as rows, for export.
import { DriftlabError } from "../../base/errors.ts";
import { didYouMean, listOf, quoted } from "../../base/text.ts";
import { bareEstimate, type Estimate, type Result, type Row } from "../../base/result.ts";

/** The estimates, and then the statistics, one to a row. */
export function estimateRows({ estimates, statistics }: Result): Row[] {
  const hasCorrections = Object.values(estimates).some(({ corrected }) => corrected !== undefined);
  const row = (name: string, { value, stdError, low, high, method, corrected }: Estimate): Row => ({
    ...{ name, value, stdError, low, high, method },
    ...(hasCorrections && { corrected: corrected ?? null }),
  });
  return [
    ...Object.entries(estimates).map(([name, estimate]) => row(name, estimate)),
    ...Object.entries(statistics).map(([name, value]) => ({ ...row(name, bareEstimate(0, "statistic")), value })),
  ];
}

/** A table by name. With no name, the one that holds the parameters. */
export function tableNamed(result: Result, name: string = result.parameterTable ?? "estimates"): readonly Row[] {
  const tables = new Map([["estimates", estimateRows(result)], ...Object.entries(result.tables)]);
  const rows = tables.get(name);
  if (rows) return rows;
  const names = [...tables.keys()];
  throw new DriftlabError(
    "bad-option",
    `The result has no table ${quoted(name)}.${didYouMean(name, names)} It has ${listOf(names, "and", 20)}.`,
    { field: "table" },
  );
}

/** On one row, as a table of several results has it. */
export function parameterRow({ estimates, statistics }: Pick<Result, "estimates" | "statistics">): Row {
  const cells = Object.entries(estimates).flatMap(
    ([name, { value, stdError, low, high }]): [string, number | null][] => [
      [name, value],
      [`${name} stdError`, stdError],
      [`${name} low`, low],
      [`${name} high`, high],
    ],
  );
  return Object.fromEntries([...cells, ...Object.entries(statistics)]);
}
