import type { Row } from "../../core/base/result.ts";
import { tableText } from "../../core/presentation/text/table-text.ts";
import { countOf } from "../../core/base/text.ts";
import { useWorkbench } from "../state/store.ts";
import { copyText, fileName, saveText } from "./saving.ts";

/** The ways out for any table. */
export function tableActions(title: string, rows: () => readonly Row[]): { label: string; act: () => unknown }[] {
  const copy = async (format: "tsv" | "tex"): Promise<void> => {
    const all = rows();
    await copyText(tableText(all, format));
    useWorkbench().inform(`Copied ${countOf(all.length, "row")}.`);
  };
  return [
    { label: "Copy as cells", act: () => copy("tsv") },
    { label: "Copy as LaTeX", act: () => copy("tex") },
    { label: "Save as CSV", act: () => saveText(tableText(rows(), "csv"), fileName(title, "csv")) },
  ];
}
