// The stationary density from one path, three ways (Bardou 2.3.5 and 2.4.3).
import type { Row } from "../../base/result.ts";
import { normalDensity } from "../../numerics/math/normal.ts";
import { interpolate, linspace, sum } from "../../numerics/math/statistics.ts";
import { stationaryQuantile } from "../../models/diffusions/stationary.ts";
import type { Exact } from "./exact.ts";

const POINTS: number = 121;
const densityEstimators = ["byParts", "localTime", "kernel"] as const;

export class DensityRecorder {
  readonly #exact: Exact;
  readonly #levels: number[];
  readonly #spacing: number;
  /** Entry i is for the cell below level i, and the last for all above. */
  readonly #times: Float64Array = new Float64Array(POINTS + 1);
  readonly #drifts: Float64Array = new Float64Array(POINTS + 1);
  readonly #localTimes: Float64Array = new Float64Array(POINTS);

  constructor(exact: Exact) {
    this.#exact = exact;
    this.#levels = linspace(stationaryQuantile(exact.law, 0.001), stationaryQuantile(exact.law, 0.999), POINTS);
    this.#spacing = this.#levels[1] - this.#levels[0];
  }

  #cellOf(x: number): number {
    return Math.min(Math.max(Math.ceil((x - this.#levels[0]) / this.#spacing), 0), POINTS);
  }

  /** By Tanaka's formula, a step adds twice its overshoot to the local time of each level that it crosses. */
  record(from: number, to: number, dt: number): void {
    const [start, end] = [this.#cellOf(from), this.#cellOf(to)];
    this.#times[start] += dt;
    this.#drifts[start] += dt * this.#exact.drift(from);
    for (let i = Math.min(start, end); i < Math.max(start, end); i++)
      this.#localTimes[i] += 2 * Math.abs(to - this.#levels[i]);
  }

  /** By parts, σ²p/2 is the mean of the drift below the level, or less that above. Each counts most in its own tail. */
  tables(speed: number): { density: Row[]; densityErrors: Row[] } {
    const [{ law, diffusion }, times, spacing] = [this.#exact, this.#times, this.#spacing];
    const [total, allDrift] = [sum(times), sum(this.#drifts)];
    const bandwidth = Math.max(spacing / 2, ((POINTS * spacing) / 6) * (total * speed) ** (-1 / 3));
    const heights = law.masses.map((mass, i) => mass / law.widths[i]);
    const density = this.#levels.map((level, i) => {
      const [time, drift] = [times, this.#drifts].map((cells) => sum(cells.subarray(0, i + 1)));
      const nearby = times.map((own, j) => own * normalDensity(((j - 0.5 - i) * spacing) / bandwidth));
      const scale = total * diffusion(level) ** 2;
      return {
        level,
        exact: interpolate(law.levels, heights, level),
        byParts: (2 * (drift - (time / total) * allDrift)) / scale,
        localTime: this.#localTimes[i] / scale,
        kernel: sum(nearby) / (total * bandwidth),
      };
    });
    const densityErrors = densityEstimators.map((estimator) => ({
      estimator,
      distance: spacing * sum(density.map((row) => Math.abs(row[estimator] - row.exact))),
    }));
    return { density, densityErrors };
  }
}
