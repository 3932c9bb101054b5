import type { Cell, Row } from "../../base/result.ts";
import { isoMoment } from "../../datasets/time.ts";
import { JOINER, partsOf, type Chart } from "./chart.ts";

function plain(text: string): string {
  return text.replaceAll(JOINER, "");
}

/** What a chart draws, with a row for each point of each series. */
export function chartRows(chart: Chart): Row[] {
  const { x, y, series } = partsOf(chart);
  const [across, up] = [x?.name ?? "x", y?.name === x?.name ? `${y?.name} (vertical)` : (y?.name ?? "y")].map(plain);
  const along = (axis: typeof x, cell: Cell): Cell =>
    typeof cell !== "number"
      ? cell
      : (axis?.data?.[cell] ??
        (axis?.type === "time" ? isoMoment(cell).replace("T00:00:00Z", "") : Number.isFinite(cell) ? cell : null));
  return series.flatMap(({ name, type, data, ...rest }, i) =>
    data.map(([first, second, third]): Row => {
      const start = { series: plain(String(name ?? `Series ${i + 1}`)), [across]: along(x, first) };
      if (type !== "custom")
        return {
          ...start,
          [up]: along(y, second),
          ...("visualMap" in chart.option && { value: along(undefined, third) }),
        };
      const isBar = Array.isArray((rest as { encode?: { x: unknown } }).encode?.x);
      return isBar ? { ...start, to: second, [up]: third } : { ...start, low: second, high: third };
    }),
  );
}
