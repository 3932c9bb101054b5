import type { Series, TimeKind } from "./dataset.ts";
import { selectObservations, type Observations } from "./observations.ts";
import type { Selection } from "./selection.ts";
import { timeLabel } from "./time.ts";
import { unlessRefused } from "../base/errors.ts";
import { thinnedIndices } from "../numerics/math/statistics.ts";
import { formatNumber } from "../base/text.ts";
import type { Row } from "../base/result.ts";

export const LONGEST_TABLE: number = 20_000;

/** Rows of `time` and `value`. A long series is thinned, keeping its spikes. */
export function timeTable(
  times: Float64Array,
  values: Float64Array,
  kind: TimeKind,
  most: number = LONGEST_TABLE,
): Row[] {
  return thinnedIndices(values, most).map((i) => ({ time: timeLabel(times[i], kind), value: values[i] }));
}

/** The whole series around a chosen date range. Empty if no range is chosen, or the rest cannot be transformed alike. */
export function surroundingsTable(series: Series, { from, to, ...selection }: Selection): Row[] {
  if (from === undefined && to === undefined) return [];
  const whole = unlessRefused(() => selectObservations(series, selection, 2));
  return whole ? timeTable(whole.times, whole.values, whole.timeKind, 3000) : [];
}

export function seriesConventions({ label, times, timeKind, clock }: Observations): Record<string, string> {
  const thinned = `Thinned to about ${formatNumber(LONGEST_TABLE)} rows, keeping extremes. The fit uses every observation.`;
  return {
    series: label,
    period: `${timeLabel(times[0], timeKind)} to ${timeLabel(times[times.length - 1], timeKind)}`,
    step: clock.description,
    ...(times.length > LONGEST_TABLE && { tables: thinned }),
  };
}
