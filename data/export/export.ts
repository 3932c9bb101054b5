import { tableNamed } from "../../core/presentation/text/result-tables.ts";
import type { Result } from "../../core/base/result.ts";
import { tableText } from "../../core/presentation/text/table-text.ts";
import { toJson } from "./json.ts";
import { sheetsOf, toWorkbook } from "./workbook.ts";

export const exportFormats = ["json", "csv", "tex", "xlsx", "html"] as const;
/** With the script for QuantLib, which only a calibration has. */
export const allFormats = [...exportFormats, "py"] as const;
export type ExportFormat = (typeof allFormats)[number];

export const mediaTypes: Readonly<Record<ExportFormat, string>> = {
  json: "application/json",
  csv: "text/csv; charset=utf-8",
  tex: "application/x-tex; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  html: "text/html; charset=utf-8",
  py: "text/x-python; charset=utf-8",
};

/** CSV and LaTeX hold one table: `table`, or else the parameters. The other formats hold the whole result. */
export async function exportResult(result: Result, format: ExportFormat, table?: string): Promise<string | Uint8Array> {
  if (format === "json") return `${toJson(result)}\n`;
  if (format === "csv" || format === "tex") return tableText(tableNamed(result, table), format);
  if (format === "py") return (await import("./quantlib.ts")).toQuantLib(result);
  return format === "xlsx" ? toWorkbook(sheetsOf(result)) : (await import("./report.ts")).toReport(result);
}

/** The name of a stored run's download, without its extension. */
export function exportName({ analysis }: Result, runId: number, table?: string): string {
  return [analysis, runId, table]
    .filter(Boolean)
    .join("-")
    .replace(/[^\w-]/g, "");
}
