// Results, summaries and progress as text.
import Table from "cli-table3";
import type { Progress } from "../../core/base/context.ts";
import { labelsOf } from "../../core/analyses/registry.ts";
import * as figures from "../../core/presentation/text/figures.ts";
import type { Result } from "../../core/base/result.ts";
import type { Summary } from "../../core/datasets/summary.ts";
import { countOf, formatNumber } from "../../core/base/text.ts";
import { throttled } from "../service/throttle.ts";

/** The parts of a table's frame, none of which is drawn. */
const BORDERS: readonly string[] = [
  ...["top", "bottom"].flatMap((edge) => [edge, `${edge}-left`, `${edge}-mid`, `${edge}-right`]),
  ...["left", "mid", "right"].flatMap((place) => [place, `${place}-mid`]),
  "middle",
];
const BAR_WIDTH: number = 24;

/** A file's own text must not be able to steer the terminal. */
function inert(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "?");
}

export function print(text: string): void {
  process.stdout.write(`${inert(text)}\n`);
}

export function tell(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${inert(text)}\n`);
}

/** Columns in `numeric` are set to the right. */
export function table(
  head: readonly string[],
  rows: readonly (readonly string[])[],
  numeric: readonly number[] = [],
): string {
  const width = rows.at(0)?.length ?? head.length;
  const drawn = new Table({
    head: [...head],
    chars: Object.fromEntries(BORDERS.map((name) => [name, ""])),
    style: { head: [], border: [], "padding-left": 2, "padding-right": 1 },
    colAligns: Array.from({ length: width }, (_, column) => (numeric.includes(column) ? "right" : "left")),
  });
  drawn.push(...rows.map((row) => [...row]));
  return drawn.toString().replace(/ +$/gm, "");
}

export function resultText(result: Result): string {
  const labels = labelsOf(result);
  const { head, rows } = figures.estimateGrid(labels);
  const checks = figures.checkRows(result).map(([title, outcome, p, message]) => {
    return `${title}: ${outcome}${p === "–" ? "" : ` (p ${p.replace(/^\d/, "= $&")})`}. ${message}`;
  });
  return [
    result.title,
    table(head, rows, Array.from(head.keys()).slice(1, -2)),
    result.verdict.text,
    ...(checks.length > 0 ? [checks.join("\n")] : []),
    table([], figures.statisticLines(labels), [1]),
    ...figures.leadingTables(labels).map((each) => table(each.head, each.rows, Array.from(each.head.keys()))),
    figures
      .conventionLines(result)
      .map((line) => line.join(": "))
      .join("\n"),
  ].join("\n\n");
}

export function summaryHeadline(summary: Summary): string {
  if (summary.kind === "options")
    return `${countOf(summary.quotes, "option quote")} at ${countOf(summary.expiries, "expiry", "expiries")}`;
  return `a series of ${countOf(summary.rows, "row")}${summary.first === null ? "" : `, ${summary.first} to ${summary.last}`}`;
}

export function summaryText(name: string, summary: Summary): string {
  const unknown = "not in the file";
  const facts =
    summary.kind === "series"
      ? table(
          ["Column", "Missing", "Min", "Max"],
          summary.columns.map(({ name: column, missing, min, max }) => [
            column,
            ...[missing, min, max].map((figure) => formatNumber(figure, 10)),
          ]),
          [1, 2, 3],
        )
      : table(
          [],
          [
            ["Calls, puts", `${formatNumber(summary.calls)}, ${formatNumber(summary.puts)}`],
            ["With bid and ask", formatNumber(summary.twoSided)],
            ["Expiries", summary.firstExpiry === null ? unknown : `${summary.firstExpiry} to ${summary.lastExpiry}`],
            ["Spot", summary.spot === null ? unknown : formatNumber(summary.spot, 10)],
            ["Valuation date", summary.valuationDate ?? unknown],
          ],
        );
  const roles = (summary.read.roles ?? []).map(({ column, role }) => `${column}=${role}`).join(", ");
  const notes = [
    ...(summary.doubts ?? []).map(({ message }) => `Warning: ${message}`),
    ...summary.notes,
    ...(roles === "" ? [] : [`Roles: ${roles}.`]),
  ];
  return [`${name}: ${summaryHeadline(summary)}`, facts, notes.map((note) => `- ${note}`).join("\n")].join("\n\n");
}

/** A bar on a terminal, and a line every few seconds elsewhere. Quick work shows nothing. */
export function progressReporter(): { report: (progress: Progress) => void; done: () => void } {
  const { isTTY } = process.stderr;
  const [started, interval] = [performance.now(), isTTY ? 100 : 5000];
  const show = throttled(interval, ({ fraction, message, running }: Progress) => {
    const text = `${String(Math.floor(100 * fraction)).padStart(3)}% ${message}${running ? `, ${formatNumber(running.value)} ± ${formatNumber(running.high - running.value, 2)}` : ""}`;
    const bar = "█".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "░");
    process.stderr.write(isTTY ? `\r\x1b[K${bar} ${text}` : `${text}\n`);
  });
  return {
    report: (progress) => performance.now() - started > Math.min(3 * interval, 1500) && show(progress),
    done: () => isTTY && process.stderr.write("\r\x1b[K"),
  };
}
