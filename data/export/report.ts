// A result as one HTML file that needs nothing else: the equation is MathML and the charts are SVG.
import "echarts";
import katex from "katex";
import * as figures from "../../core/presentation/text/figures.ts";
import type { Result } from "../../core/base/result.ts";
import type { Chart } from "../../core/presentation/charts/chart.ts";
import { chartsOf, labelsOf } from "../../core/analyses/registry.ts";
import { toSvg } from "../../core/presentation/charts/svg.ts";
import { lightTheme } from "../../core/presentation/charts/theme.ts";
import { toJson } from "./json.ts";

const STYLE: string = `
  @page { margin: 16mm; }
  body { font: 14px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 820px; margin: 2rem auto; padding: 0 1rem; }
  h1 { font-size: 22px; overflow-wrap: anywhere; } h2 { font-size: 15px; margin: 2rem 0 0; break-after: avoid; }
  math { margin: 1rem 0; overflow-x: auto; overflow-y: hidden; }
  table { border-collapse: collapse; width: 100%; margin: 0.6rem 0; font-size: 13px; font-variant-numeric: tabular-nums; }
  th, td { text-align: left; padding: 4px 12px 4px 0; border-bottom: 1px solid #dde2ea; vertical-align: top; }
  th, .note { color: #5b6675; font-size: 12px; font-weight: 500; } tr { break-inside: avoid; }
  .number { text-align: right; white-space: nowrap; }
  .verdict { border-left: 3px solid #5b6675; padding: 6px 12px; font-weight: 600; }
  .good { border-color: #00714f; } .caution { border-color: #8a5a00; }
  figure { margin: 1.5rem 0; break-inside: avoid; } figcaption { font-weight: 600; } svg { max-width: 100%; height: auto; }
  pre { font-size: 11px; white-space: pre-wrap; overflow-wrap: anywhere; }
  @media print { body { margin: 0; padding: 0; max-width: none; } }`;

const FIGURE: RegExp = /^(?:–|(?:< )?-?\d[\d,.e-]*(?: to \S+)?|unbounded.*|given|on a bound|)$/;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function table(rows: readonly (readonly string[])[], heading: readonly string[] = []): string {
  const classes = rows
    .at(0)
    ?.map((_, column) => (rows.every((cells) => FIGURE.test(cells[column])) ? ' class="number"' : ""));
  const line = (cells: readonly string[], tag: string): string =>
    `<tr>${cells.map((cell, column) => `<${tag}${classes?.[column] ?? ""}>${escaped(cell)}</${tag}>`).join("")}</tr>`;
  return `<table>${heading.length > 0 ? `<thead>${line(heading, "th")}</thead>` : ""}${rows.map((cells) => line(cells, "td")).join("\n")}</table>`;
}

function figure({ title, note = "", option }: Chart): string {
  // With no browser to measure text, ECharts lays it out by Arial's widths.
  const textStyle = { ...option.textStyle, fontFamily: "Arial, 'Liberation Sans', sans-serif" };
  const svg = toSvg({ ...option, textStyle }, 800, 340);
  return `<figure><figcaption>${escaped(title)}</figcaption>${svg}<div class="note">${escaped(note)}</div></figure>`;
}

export function toReport(result: Result): string {
  const labels = labelsOf(result);
  const [estimates, checks] = [figures.estimateGrid(labels), figures.checkRows(result)];
  const warnings = figures.otherWarnings(result).map(({ message }) => `<p>Warning: ${escaped(message)}</p>`);
  const tables = figures
    .leadingTables(labels)
    .map((own) => `<h2>${escaped(own.title)}</h2>${table(own.rows, own.head)}`);
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>${escaped(result.title)}</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>${STYLE}</style></head><body>
<h1>${escaped(result.title)}</h1>
${katex.renderToString(result.equation, { displayMode: true, output: "mathml", throwOnError: false, strict: false })}
${table(estimates.rows, estimates.head)}
<p class="verdict ${escaped(result.verdict.tone)}">${escaped(result.verdict.text)}</p>
${warnings.join("\n")}
${checks.length > 0 ? `<h2>Checks</h2>${table(checks, ["Check", "Outcome", "p-value", "Finding"])}` : ""}
${tables.join("\n")}
${chartsOf(result, lightTheme).map(figure).join("\n")}
<h2>Statistics and conventions</h2>
${table([...figures.statisticLines(labels), ...figures.conventionLines(result)])}
<h2>Spec</h2><p>Saved as a file, this repeats the run with <code>driftlab run</code>. Made by Driftlab ${escaped(result.version)}.</p>
<pre>${escaped(toJson(result.spec))}</pre>
</body></html>
`;
}
