import type { Sketch } from "../../datasets/summary.ts";
import { plot, type Chart } from "./chart.ts";
import { dots, line } from "./marks.ts";
import type { Theme } from "./theme.ts";

/** `span` fixes the horizontal axis, where the sketch is of a part of the series. */
export function sketchChart({ x, y, points }: Sketch, theme: Theme, [min, max]: readonly number[] = []): Chart {
  const data = points.map((point) => [...point]);
  const series =
    x === "Strike" ? dots(y, data, theme.colours[0], 3.5) : line(y, data, theme.colours[0], { width: 1.2 });
  const axis =
    typeof points.at(0)?.[0] === "string" ? { name: x, type: "time" as const } : { name: x, tight: x !== "Strike" };
  return {
    id: "sketch",
    title: x === "Strike" ? "Quotes by strike" : y,
    wide: true,
    option: plot(theme, { ...axis, min, max }, { name: y }, [series]),
  };
}
