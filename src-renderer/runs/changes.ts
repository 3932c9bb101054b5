import type { RunRecord } from "../../core/datasets/records.ts";
import { formatNumber } from "../../core/base/text.ts";

const MOST_LISTED: number = 4;

function leavesOf(value: unknown, path: string = ""): [path: string, text: string][] {
  if (typeof value !== "object" || value === null)
    return [[path, typeof value === "number" ? formatNumber(value) : String(value)]];
  if (Array.isArray(value) && value.every((item) => typeof item !== "object")) return [[path, value.join(", ")]];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, path === "" ? key : `${path}.${key}`));
}

/** What sets a run apart from the one before it, such as "model: cir". */
export function changesOf(run: RunRecord, earlier: RunRecord | undefined): string {
  if (!earlier) return "First run";
  const [now, before] = [run, earlier].map(({ spec }) => new Map(leavesOf(spec)));
  const options = [...new Set([...now.keys(), ...before.keys()])]
    .filter((path) => now.get(path) !== before.get(path))
    .map((path) => `${path.replace(/^(data|model\.parameters|parameters)\./, "")}: ${now.get(path) ?? "default"}`);
  const changes = [...(run.datasetRevision === earlier.datasetRevision ? [] : ["New data"]), ...options];
  const rest = changes.length > MOST_LISTED ? [`${changes.length - MOST_LISTED} more`] : [];
  return [...changes.slice(0, MOST_LISTED), ...rest].join("; ") || "Nothing";
}
