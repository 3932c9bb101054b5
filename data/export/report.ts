// A result as one HTML file that needs nothing else: the equation is MathML and the charts are SVG.
import { init } from "echarts";
import katex from "katex";
import {
  checkLines,
  estimateGrid,
  labelOf,
  leadingTables,
  otherWarnings,
  statisticLines,
} from "../../core/analyses/presentation.ts";
import type { Result } from "../../core/analyses/result.ts";
import type { Chart } from "../../core/charts/chart.ts";
import { chartsOf } from "../../core/charts/registry.ts";
import { lightTheme } from "../../core/charts/theme.ts";
import { toJson } from "./json.ts";

const STYLE: string = `
  body { font: 14px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 820px; margin: 2rem auto; padding: 0 1rem; }
  table { border-collapse: collapse; width: 100%; margin: 1rem 0; font-variant-numeric: tabular-nums; }
  th, td { text-align: left; padding: 4px 12px 4px 0; border-bottom: 1px solid #dde2ea; vertical-align: top; }
  figure { margin: 1.5rem 0; break-inside: avoid; } figcaption { font-weight: 600; } svg { max-width: 100%; height: auto; }
  pre { font-size: 11px; white-space: pre-wrap; overflow-wrap: anywhere; }`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function table(rows: readonly (readonly string[])[], heading: readonly string[] = []): string {
  const line = (cells: readonly string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join("")}</tr>`;
  return `<table>${heading.length > 0 ? line(heading, "th") : ""}${rows.map((cells) => line(cells, "td")).join("\n")}</table>`;
}

function figure({ title, option }: Chart): string {
  const chart = init(null, null, { renderer: "svg", ssr: true, width: 800, height: 340 });
  chart.setOption(option);
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `<figure><figcaption>${escaped(title)}</figcaption>${svg}</figure>`;
}

export function toReport(result: Result): string {
  const [estimates, checks] = [estimateGrid(result), checkLines(result)];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>${escaped(result.title)}</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>${STYLE}</style></head><body>
<h1>${escaped(result.title)}</h1>
${katex.renderToString(result.equation, { displayMode: true, output: "mathml", throwOnError: false, strict: false })}
${table(estimates.rows, estimates.head)}
<p><strong>${escaped(result.verdict.text)}</strong></p>
${otherWarnings(result)
  .map(({ message }) => `<p>Warning: ${escaped(message)}</p>`)
  .join("\n")}
${checks.length > 0 ? table(checks, ["Check", "Outcome", "p-value", "Finding"]) : ""}
${leadingTables(result)
  .map(({ head, rows }) => table(rows, head.map(labelOf)))
  .join("\n")}
${chartsOf(result, lightTheme).map(figure).join("\n")}
${table([...statisticLines(result), ...Object.entries(result.conventions).map(([name, text]) => [labelOf(name), text])])}
<h2>Spec</h2><p>Saved as a file, this repeats the run with <code>driftlab run</code>. Made by Driftlab ${escaped(result.version)}.</p>
<pre>${escaped(toJson(result.spec))}</pre>
</body></html>
`;
}
