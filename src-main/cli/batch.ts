// One command on many files, which gives one table.
import type { Command } from "commander";
import { labelsOf } from "../../core/analyses/registry.ts";
import { comparisonLines } from "../../core/presentation/text/figures.ts";
import { parameterRow, tableNamed } from "../../core/presentation/text/result-tables.ts";
import type { Result, Row } from "../../core/base/result.ts";
import { tableText } from "../../core/presentation/text/table-text.ts";
import { DriftlabError, describeError, type ErrorInfo } from "../../core/base/errors.ts";
import { toJson } from "../../data/export/json.ts";
import { toWorkbook } from "../../data/export/workbook.ts";
import { saveFile } from "../../data/disk/files.ts";
import { resultOf, type Request, type RunFlags } from "./analyse.ts";
import { reportFailure } from "./failure.ts";
import { formatOfPath } from "./flags.ts";
import { refuseOverwrite, relocated } from "./output.ts";
import { print, table, tell } from "./terminal.ts";

type Outcome = { readonly file: string } & (
  | { readonly result: Result; readonly rows: readonly Row[]; readonly paths: readonly (string | undefined)[] }
  | { readonly error: ErrorInfo }
);

/** One row for a file, unless a table is asked for or its parameters are a table themselves. */
function rowsOf(result: Result, name: string | undefined): readonly Row[] {
  if ((name ?? result.parameterTable) !== undefined) return tableNamed(result, name);
  return [{ ...parameterRow(result), warnings: result.warnings.map(({ code }) => code).join(" ") }];
}

function combined(outcomes: readonly Outcome[]): Row[] {
  return outcomes.flatMap(({ file, ...outcome }): Row[] =>
    "error" in outcome
      ? [{ file, error: outcome.error.message }]
      : outcome.rows.map((row) => ({ file, error: null, ...row })),
  );
}

function readable(outcomes: readonly Outcome[]): string {
  const results = outcomes.map((outcome) => ("result" in outcome ? labelsOf(outcome.result) : undefined));
  const lines = comparisonLines(results, false);
  const rows = outcomes.map((outcome, i) => [
    outcome.file,
    ...lines.map((line) => line[i + 1]),
    "error" in outcome ? "refused" : "",
  ]);
  const head = ["File", ...lines.map(([heading]) => heading), ""];
  return table(head, rows, Array.from(head.keys()).slice(1, -1));
}

/** A list with each file's result, or its `file` and `error`. */
function asJson(outcomes: readonly Outcome[], out?: string): string {
  const items = outcomes.map((outcome) =>
    "error" in outcome ? outcome : out === undefined ? outcome.result : relocated(outcome.result, outcome.paths, out),
  );
  return `${toJson(items)}\n`;
}

/** Goes on past a file that is refused, and then exits with its status. */
export async function analyseMany(
  files: readonly string[],
  requestOf: (file: string) => Request | Promise<Request>,
  flags: RunFlags & { fitted?: string },
  command: Command,
): Promise<void> {
  const { out, json } = flags;
  const format = out === undefined ? undefined : formatOfPath(out);
  if (format === "html" || format === "py")
    throw new DriftlabError(
      "wrong-flags",
      `A ${format === "py" ? "script" : "report"} is of one result. For several files, write a .csv, .xlsx, .tex or .json file.`,
    );
  refuseOverwrite(flags, [...files, flags.fitted]);
  const outcomes: Outcome[] = [];
  for (const file of files) {
    try {
      const request = await requestOf(file);
      const paths = request.data.map(({ path }) => path);
      refuseOverwrite(flags, paths);
      const result = await resultOf(request, flags.threads, `${file}: `);
      for (const { message } of result.warnings) tell(`${file}: Warning: ${message}`);
      const kept = json || format === "json" ? result : { ...result, tables: {} };
      outcomes.push({ file, paths, result: kept, rows: rowsOf(result, flags.table) });
    } catch (error) {
      if (describeError(error).code === "overwrite") throw error;
      process.exitCode = reportFailure(error, command, file);
      outcomes.push({ file, error: describeError(error) });
    }
  }
  const rows = combined(outcomes);
  if (out !== undefined && format !== undefined)
    saveFile(
      out,
      format === "json"
        ? asJson(outcomes, out)
        : format === "xlsx"
          ? await toWorkbook([[flags.table ?? "parameters", rows]])
          : tableText(rows, format),
    );
  if (json) process.stdout.write(asJson(outcomes));
  else if (flags.table !== undefined && out === undefined) process.stdout.write(tableText(rows, "csv"));
  else print(readable(outcomes));
  if (out !== undefined) tell(`Wrote ${out}`);
}
