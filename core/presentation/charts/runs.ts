// Charts of several runs of one analysis.
import type { Labels } from "../text/quantities.ts";
import type { Row } from "../../base/result.ts";
import type { RunSummary } from "../../datasets/records.ts";
import { partsOf, plot, type Axis, type Chart } from "./chart.ts";
import { band, dots, dottedLine, line } from "./marks.ts";
import { pointsOf, triples } from "./points.ts";
import { colourOf, type Theme } from "./theme.ts";

const DASHES = ["solid", "dashed", "dotted"] as const;

/** Each estimate across runs: against the data's date where that has moved, with the latest run of each date. */
export function historyCharts(runs: readonly RunSummary[], labels: Labels, theme: Theme): Chart[] {
  const ascending = runs.toSorted((a, b) => a.id - b.id);
  const dated = new Map(ascending.flatMap((run) => (run.dataDate === null ? [] : [[run.dataDate, run] as const])));
  const [x, places]: [Axis, (readonly [string | number, RunSummary])[]] =
    dated.size > 1
      ? [{ name: "Date of the data", type: "time" }, [...dated].sort(([a], [b]) => a.localeCompare(b))]
      : [{ name: "Run" }, ascending.map((run) => [run.id, run])];
  return Object.keys(ascending.at(-1)?.estimates ?? {}).flatMap((name) => {
    const rows = places
      .filter(([, { estimates }]) => Object.hasOwn(estimates, name))
      .map(([place, { estimates }]): Row => ({ place, ...estimates[name] }))
      .filter(({ value }) => value !== null);
    const { title: label, heading } = labels.estimate(name);
    const option = plot(theme, x, { name: heading }, [
      band("Interval", triples(rows, "place", "low", "high"), theme.colours[0]),
      dottedLine("Estimate", pointsOf(rows, "place", "value"), theme.colours[0]),
    ]);
    const title = `${label} across runs`;
    const whole = { ...option, xAxis: { ...option.xAxis, minInterval: 1 } };
    return rows.length < 2
      ? []
      : [{ id: `history-${name}`, choice: { group: "history", label }, title, wide: true, option: whole }];
  });
}

/** The lines and points of the charts that all the results have. What is the same in all is drawn once, in grey. */
export function overlaidCharts(
  named: readonly (readonly [name: string, charts: readonly Chart[]])[],
  theme: Theme,
): Chart[] {
  const sets = named.map(([, charts]) => charts);
  return sets[0].flatMap((first) => {
    const parts = sets.flatMap((charts) =>
      charts.filter(({ id, option }) => id === first.id && !("visualMap" in option)).map(partsOf),
    );
    const [{ x, y } = { x: undefined, y: undefined }] = parts;
    if (!x || !y || parts.length < named.length || parts.some((own) => own.x?.type !== x.type)) return [];
    const marks = parts.map(({ series }) =>
      series
        .filter(({ name, type }) => name !== undefined && (type === "line" || type === "scatter"))
        .map((own) => ({ ...own, key: JSON.stringify(own.data) })),
    );
    const isCommon = (key: string): boolean => marks.every((own) => own.some((mark) => mark.key === key));
    const series = marks.flatMap((own, run) => {
      const lines = own.filter(({ key, type }) => type === "line" && !isCommon(key));
      return own.flatMap((mark) => {
        const common = isCommon(mark.key);
        if (common && run > 0) return [];
        const [name, colour] = common
          ? [String(mark.name), theme.muted]
          : [`${named[run][0]}: ${mark.name}`, colourOf(theme, run, named.length)];
        const style = common ? { width: 1 } : { type: DASHES[lines.indexOf(mark) % DASHES.length] };
        return mark.type === "line" ? line(name, mark.data, colour, style) : dots(name, mark.data, colour, 4);
      });
    });
    const axis = ({ name, type, inverse }: Axis): Axis => ({ name, type, inverse });
    if (marks.flat().every(({ key }) => isCommon(key))) return [];
    const option = plot(theme, { ...axis(x), tight: x.type !== "time" }, axis(y), series);
    return [{ ...first, note: undefined, wide: first.wide || series.length > 3, option }];
  });
}
