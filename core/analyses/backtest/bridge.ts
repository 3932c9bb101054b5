// A path that passes over the values from which a model cannot go on, such as a negative price under logarithms.
import { commonStep } from "../../datasets/clock.ts";
import type { Path } from "../../datasets/path.ts";
import type { Model } from "../../models/parts/model.ts";

export interface Bridged {
  readonly path: Path;
  /** The step of the bridged path that starts as each of the original's does, or −1 if that starts outside. */
  readonly places: Int32Array;
}

export function isOutside(domain: Model["domain"], value: number): boolean {
  return domain !== "real" && (value <= 0 || (domain === "unit" && value >= 1));
}

/**
 * The first row of each run outside repeats the value before it, so that the step to it still has a forecast. The rest
 * of the run goes, and one long step leads to the next value inside: a filter learns from that move, but it is not scored.
 */
export function bridge(path: Path, isOut: (row: number) => boolean): Bridged {
  const [values, times, steps] = [[path.values[0]], [path.times[0]], [] as number[]];
  const places = new Int32Array(path.steps.length);
  let years = 0;
  for (let step = 0; step < places.length; step++) {
    const [from, to] = [isOut(step), isOut(step + 1)];
    places[step] = from ? -1 : steps.length;
    years += path.steps[step];
    if (from && to) continue;
    values.push(path.values[to ? step : step + 1]);
    times.push(path.times[step + 1]);
    steps.push(years);
    years = 0;
  }
  const own = { values: Float64Array.from(values), times: Float64Array.from(times), steps: Float64Array.from(steps) };
  return { path: { ...own, step: commonStep(own.steps) }, places };
}

export function withinDomain(path: Path, domain: Model["domain"]): Bridged {
  return bridge(path, (row) => isOutside(domain, path.values[row]));
}
