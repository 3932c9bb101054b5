import type { Result } from "../../core/analyses/result.ts";
import { toJson } from "./json.ts";
import { tableOf, toCsv, toWorkbook } from "./tables.ts";

export const exportFormats = ["json", "csv", "xlsx", "html"] as const;
export type ExportFormat = (typeof exportFormats)[number];

export const mediaTypes: Readonly<Record<ExportFormat, string>> = {
  json: "application/json",
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  html: "text/html; charset=utf-8",
};

/** A CSV holds one table: `table`, or else the parameters. The other formats hold the whole result. */
export async function exportResult(result: Result, format: ExportFormat, table?: string): Promise<string | Uint8Array> {
  if (format === "json") return `${toJson(result)}\n`;
  if (format === "csv") return toCsv(tableOf(result, table));
  return format === "xlsx" ? toWorkbook(result) : (await import("./report.ts")).toReport(result);
}
