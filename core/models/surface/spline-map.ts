// One expiry's collocation map: S/F = g(X) for a standard normal X, with log g a quadratic spline.
// Its slope is linear between knots, positive, and constant beyond them, so the density is positive and continuous.
import { LOG_SQRT_TWO_PI, millsRatio } from "../../numerics/math/normal.ts";
import { legendreRule } from "../../numerics/math/quadrature.ts";
import { rankOf, type Numbers } from "../../numerics/math/statistics.ts";

const { nodes, weights } = legendreRule(7);

/** Integrals of g·φ over part of a cell, with u running from 0 to 1 across the cell. */
interface CellIntegrals {
  mass: number;
  /** Weighted by the rise of the right knot's ramp, h·u²/2, and by what the left one's has still to rise, h·(1 − u)²/2. */
  risen: number;
  remaining: number;
}

export class SplineMap {
  readonly knots: readonly number[];
  readonly slopes: readonly number[];
  /** log g at each knot, shifted so that E[g] = 1. */
  readonly logLevels: readonly number[];
  readonly #cells: CellIntegrals[];
  /** ∫gφ below and above each knot. */
  readonly #below: readonly number[];
  readonly #above: readonly number[];
  /** log g = Σ slopeₘ·rampₘ(x) + constant. These are E[g·(ramp − its floor)] and E[g·(its ceiling − ramp)]. */
  readonly #risen: number[];
  readonly #remaining: number[];

  constructor(knots: Numbers, slopes: Numbers) {
    const last = knots.length - 1;
    // The fit builds thousands of maps, and small plain arrays are much cheaper to make than typed ones.
    const storage = new Array<number>(knots.length).fill(NaN);
    this.knots = Array.from(knots);
    this.slopes = Array.from(slopes);
    const levels = (this.logLevels = storage.slice());
    levels[0] = 0;
    for (let i = 0; i < last; i++) levels[i + 1] = levels[i] + (this.#width(i) * (slopes[i] + slopes[i + 1])) / 2;
    const middle = levels[Math.min(rankOf(this.knots, 0), last)];
    for (let i = 0; i <= last; i++) levels[i] -= middle;
    const lowerTail = Math.exp(this.logWeight(knots[0])) * millsRatio(slopes[0] - knots[0]);
    const upperTail = Math.exp(this.logWeight(knots[last])) * millsRatio(knots[last] - slopes[last]);
    let total = lowerTail + upperTail;
    const cells: CellIntegrals[] = (this.#cells = []);
    for (let i = 0; i < last; i++) total += cells[cells.push(this.#integrate(i, 1)) - 1].mass;
    const logTotal = Math.log(total);
    for (let i = 0; i <= last; i++) levels[i] -= logTotal;
    for (const cell of cells) {
      cell.mass /= total;
      cell.risen /= total;
      cell.remaining /= total;
    }
    const below = (this.#below = storage.slice().fill(lowerTail / total));
    const above = (this.#above = storage.slice().fill(upperTail / total));
    for (let i = 0; i < last; i++) {
      below[i + 1] = below[i] + cells[i].mass;
      above[last - 1 - i] = above[last - i] + cells[last - 1 - i].mass;
    }
    this.#risen = storage.slice().fill(0);
    this.#remaining = storage.fill(0);
    for (let m = 0; m <= last; m++) this.#setRampMeans(m);
  }

  #width(cell: number): number {
    return this.knots[cell + 1] - this.knots[cell];
  }

  /** ∫|x − knot|·g·φ over a tail, where z is how far the knot lies beyond the tail's centre. */
  #overshoot(end: number, z: number): number {
    return Math.exp(this.logWeight(this.knots[end])) * (1 - z * millsRatio(z));
  }

  #setRampMeans(m: number): void {
    const cells = this.#cells;
    const last = cells.length;
    const before = m > 0 ? this.#width(m - 1) / 2 : 0;
    const after = m < last ? this.#width(m) / 2 : 0;
    const z = this.knots[m] - this.slopes[m];
    if (m > 0) {
      const beyond = m < last ? after * this.#above[m] - cells[m].remaining : this.#overshoot(m, z);
      this.#risen[m] = cells[m - 1].risen + before * this.#above[m] + beyond;
    }
    if (m < last) {
      const beyond = m > 0 ? before * this.#below[m] - cells[m - 1].risen : this.#overshoot(m, -z);
      this.#remaining[m] = cells[m].remaining + after * this.#below[m] + beyond;
    }
  }

  #integrate(cell: number, upTo: number): CellIntegrals {
    const width = this.#width(cell);
    const start = this.knots[cell];
    const level = this.logLevels[cell] - LOG_SQRT_TWO_PI;
    const slope = this.slopes[cell];
    const bend = (this.slopes[cell + 1] - slope) / 2;
    let mass = 0;
    let risen = 0;
    let remaining = 0;
    for (let i = 0; i < nodes.length; i++) {
      const u = upTo * nodes[i];
      const x = start + width * u;
      const term = weights[i] * Math.exp(level + width * u * (slope + bend * u) - 0.5 * x * x);
      mass += term;
      risen += term * u * u;
      remaining += term * (1 - u) * (1 - u);
    }
    const scale = width * upTo;
    return { mass: scale * mass, risen: (scale * width * risen) / 2, remaining: (scale * width * remaining) / 2 };
  }

  /** d log g / dx. */
  slopeAt(x: number): number {
    const cell = rankOf(this.knots, x) - 1;
    if (cell < 0 || cell === this.knots.length - 1) return this.slopes[Math.max(cell, 0)];
    return (
      this.slopes[cell] + ((this.slopes[cell + 1] - this.slopes[cell]) * (x - this.knots[cell])) / this.#width(cell)
    );
  }

  logLevel(x: number): number {
    const knot = Math.max(rankOf(this.knots, x) - 1, 0);
    return this.logLevels[knot] + ((x - this.knots[knot]) * (this.slopes[knot] + this.slopeAt(x))) / 2;
  }

  /** log(g·φ). */
  logWeight(x: number): number {
    return this.logLevel(x) - 0.5 * x * x - LOG_SQRT_TWO_PI;
  }

  /** The x at which log g = k. */
  scoreOf(k: number): number {
    const cell = rankOf(this.logLevels, k) - 1;
    const knot = Math.max(cell, 0);
    const rise = k - this.logLevels[knot];
    const slope = this.slopes[knot];
    const bend = cell < 0 || cell === this.knots.length - 1 ? 0 : (this.slopes[cell + 1] - slope) / this.#width(cell);
    return this.knots[knot] + (2 * rise) / (slope + Math.sqrt(Math.max(0, slope * slope + 2 * bend * rise)));
  }

  /**
   * For the strike g(x), returns the out-of-the-money price, and writes its derivative in each slope to `gradient`.
   * All are divided by g(x)·φ(x), which keeps them finite however far out x is.
   */
  scaledPrice(x: number, gradient: Float64Array): number {
    const cell = rankOf(this.knots, x) - 1;
    const last = this.knots.length - 1;
    const isPut = this.logLevel(x) < 0;
    const scale = Math.exp(-this.logWeight(x));
    let lower: number;
    let upper: number;
    if (cell < 0 || cell === last) {
      const end = Math.max(cell, 0);
      const z = cell < 0 ? this.slopes[0] - x : x - this.slopes[last];
      const tail = millsRatio(z);
      [lower, upper] = cell < 0 ? [tail, scale - tail] : [scale - tail, tail];
      const [others, own] = cell < 0 ? [this.#risen, this.#remaining[0]] : [this.#remaining, this.#risen[last]];
      for (let m = 0; m <= last; m++) gradient[m] = tail * others[m];
      gradient[end] =
        tail * (Math.abs(x - this.knots[end]) + this.#width(Math.min(end, last - 1)) / 2 - own) + 1 - z * tail;
    } else {
      const whole = this.#cells[cell];
      const part = this.#integrate(cell, (x - this.knots[cell]) / this.#width(cell));
      lower = scale * (this.#below[cell] + part.mass);
      upper = scale * (this.#above[cell + 1] + whole.mass - part.mass);
      for (let m = 0; m <= cell; m++) gradient[m] = upper * this.#remaining[m];
      for (let m = cell + 1; m <= last; m++) gradient[m] = lower * this.#risen[m];
      gradient[cell] -= scale * (whole.remaining - part.remaining);
      gradient[cell + 1] -= scale * part.risen;
    }
    return isPut ? millsRatio(-x) - lower : upper - millsRatio(x);
  }
}
