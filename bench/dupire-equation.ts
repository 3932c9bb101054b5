// Prices under a surface's local volatility from the backward equation in log S, by implicit finite differences.
// It shares only Dupire's formula with the simulation, which never evaluates that formula.
import { cubicIn } from "../core/models/surface/grid-function.ts";
import type { Surface } from "../core/models/surface/surface.ts";
import { interpolate, linspace } from "../core/numerics/math/statistics.ts";

const CELLS: number = 800;
const PARTS_PER_DATE: number = 8;
/** A payoff on two dates is solved from first prices this many nodes apart, and interpolated between them. */
const NODES_APART: number = 10;

export class DupireEquation {
  readonly #surface: Surface;
  readonly #horizon: number;
  readonly #logs: readonly number[];
  /** For each span between two dates and each node, the weights of the nodes below and above in one implicit step. */
  readonly #weights: readonly { readonly down: Float64Array; readonly up: Float64Array }[];

  /** The grid has a node at `barrier`. It ends where the payoffs are straight, since a wing can be very long in log S. */
  constructor(surface: Surface, horizon: number, dates: number, barrier: number) {
    this.#surface = surface;
    this.#horizon = horizon;
    const [low, high] = [-3.2, 4.5].map((z) => Math.log(surface.forward(horizon) * surface.lawAt(horizon).level(z)));
    const cell = (high - low) / CELLS;
    const first = Math.log(barrier) - cell * Math.ceil((Math.log(barrier) - low) / cell);
    const logs = (this.#logs = linspace(first, first + CELLS * cell, CELLS + 1));
    const dt = horizon / dates;
    this.#weights = Array.from({ length: dates }, (_, date) => {
      const growth = Math.log(surface.forward((date + 1) * dt) / surface.forward(date * dt)) / dt;
      const variances = logs.map((y) => surface.localVolatility((date + 0.5) * dt, Math.exp(y)) ** 2);
      const [down, up] = [-1, 1].map((side) =>
        Float64Array.from(variances, (v) => (dt / (2 * PARTS_PER_DATE * cell)) * (v / cell + side * (growth - v / 2))),
      );
      return { down, up };
    });
  }

  /** Takes `values` from the date after `date` back to it, by Thomas's algorithm. Nodes up to `floor` and the last are held. */
  #stepBack(values: Float64Array, date: number, floor: number = 0): void {
    const { down, up } = this.#weights[date];
    const carried = new Float64Array(CELLS);
    for (let part = 0; part < PARTS_PER_DATE; part++) {
      for (let i = floor + 1; i < CELLS; i++) {
        const pivot = 1 / (1 + down[i] + up[i] - down[i] * carried[i - 1]);
        carried[i] = up[i] * pivot;
        values[i] = (values[i] + down[i] * values[i - 1]) * pivot;
      }
      for (let i = CELLS - 1; i > floor; i--) values[i] += carried[i] * values[i + 1];
    }
  }

  #valuesOf(payoff: (price: number) => number): Float64Array {
    return Float64Array.from(this.#logs, (y) => payoff(Math.exp(y)));
  }

  #today(values: Float64Array): number {
    return this.#surface.discount(this.#horizon) * interpolate(this.#logs, values, Math.log(this.#surface.forward(0)));
  }

  /** A payoff at the horizon that is lost if the price is seen at or below the grid's barrier. */
  downAndOut(payoff: (price: number) => number, barrier: number, monitoring: "continuous" | "dates"): number {
    const node = this.#logs.findIndex((y) => y > Math.log(barrier) - 1e-9);
    const values = this.#valuesOf(payoff);
    for (let date = this.#weights.length - 1; date >= 0; date--) {
      // On a date the value jumps at the barrier, so its node takes the mean of the two sides.
      values.fill(0, 0, node)[node] *= monitoring === "dates" ? 0.5 : 0;
      this.#stepBack(values, date, monitoring === "dates" ? 0 : node);
    }
    return this.#today(values);
  }

  /** A payoff of the prices halfway and at the horizon. The count of dates is even. */
  onTwoDates(payoff: (halfway: number, last: number) => number): number {
    const middle = this.#weights.length / 2;
    const halfway = new Float64Array(CELLS / NODES_APART + 1).map((_, i) => {
      const values = this.#valuesOf((last) => payoff(Math.exp(this.#logs[i * NODES_APART]), last));
      for (let date = 2 * middle - 1; date >= middle; date--) this.#stepBack(values, date);
      return values[i * NODES_APART];
    });
    const values = Float64Array.from(this.#logs, (_, node) => {
      const cell = Math.min(Math.floor(node / NODES_APART), halfway.length - 2);
      return cubicIn(halfway, cell, node / NODES_APART - cell);
    });
    for (let date = middle - 1; date >= 0; date--) this.#stepBack(values, date);
    return this.#today(values);
  }
}
