// Spline maps at every time. The slopes move from one expiry's to the next along a cubic in √t.
import { normalDensity } from "../../numerics/math/normal.ts";
import { rankOf } from "../../numerics/math/statistics.ts";
import { checkPoints, leastGrowth, weighted } from "./calendar.ts";
import type { Law } from "./law.ts";
import type { SurfaceSpec } from "./spec.ts";
import { SplineMap } from "./spline-map.ts";

/** A cubic is kept only while growth stays above this share of what a straight line gives. */
const KEPT_GROWTH: number = 0.3;
/** Forward variance that changes by this factor at an expiry marks an event, beside which a cubic would overshoot. */
const JUMP: number = 1.4;
const SHARES_CHECKED: readonly number[] = [0, 0.15, 0.3, 0.5, 0.7, 0.85, 1];

interface Motion {
  readonly slopes: number[];
  /** Their derivatives in √t. */
  readonly rates: number[];
}

/** `rates` are the slopes' derivatives in time. Dupire's formula is then 2·slope·(∂price/∂t)/(g·φ). */
function splineLaw(map: SplineMap, rates: readonly number[]): Law {
  const gradient = new Float64Array(rates.length);
  return {
    level: (z) => Math.exp(map.logLevel(z)),
    logTimeValue(k: number): number {
      const x = map.scoreOf(k);
      return map.logWeight(x) + Math.log(map.scaledPrice(x, gradient));
    },
    density(k: number): number {
      const x = map.scoreOf(k);
      return normalDensity(x) / (Math.exp(k) * map.slopeAt(x));
    },
    localVariance(k: number): number {
      const x = map.scoreOf(k);
      map.scaledPrice(x, gradient);
      return 2 * map.slopeAt(x) * weighted(gradient, rates);
    },
  };
}

export class SplineSurface {
  readonly #knots: readonly number[];
  /** √t and the slopes, at time 0 and at each expiry. */
  readonly #roots: readonly number[];
  readonly #slopes: readonly (readonly number[])[];
  /** The slopes' rates at each expiry, or null where they jump: at an event, or for local variance to stay positive. */
  readonly #tangents: (readonly number[] | null)[];

  constructor({ knots, slices }: Pick<SurfaceSpec, "knots" | "slices">) {
    this.#knots = knots;
    const roots = (this.#roots = [0, ...slices.map(({ years }) => Math.sqrt(years))]);
    this.#slopes = [knots.map(() => 0), ...slices.map(({ slopes }) => slopes)];
    this.#tangents = roots.map((_, i) => {
      if (i === 0 || i === slices.length || this.#jumpsAt(i)) return null;
      const [before, after, share] = [
        this.#secant(i - 1),
        this.#secant(i),
        (roots[i] - roots[i - 1]) / (roots[i + 1] - roots[i - 1]),
      ];
      return before.map((rate, m) => rate + share * (after[m] - rate));
    });
    for (let i = 0; i < slices.length; i++) {
      if ((this.#tangents[i] === null && this.#tangents[i + 1] === null) || this.#growsSteadily(i)) continue;
      // Straightening this interval changes the one before it, which is then checked again.
      const changesEarlier = this.#tangents[i] !== null;
      this.#tangents[i] = this.#tangents[i + 1] = null;
      if (changesEarlier) i -= 2;
    }
  }

  /** The square of the slope at the median stands for the total variance. */
  #jumpsAt(expiry: number): boolean {
    const middle = Math.min(rankOf(this.#knots, 0), this.#knots.length - 1);
    const [before, after] = [expiry - 1, expiry].map(
      (i) =>
        (this.#slopes[i + 1][middle] ** 2 - this.#slopes[i][middle] ** 2) /
        (this.#roots[i + 1] ** 2 - this.#roots[i] ** 2),
    );
    return Math.max(before, after) > JUMP * Math.min(before, after);
  }

  #secant(interval: number): number[] {
    const width = this.#roots[interval + 1] - this.#roots[interval];
    return this.#slopes[interval].map((slope, m) => (this.#slopes[interval + 1][m] - slope) / width);
  }

  /** Hermite's cubic. With a tangent at one end only, it is the parabola. */
  #motion(interval: number, u: number): Motion {
    const width = this.#roots[interval + 1] - this.#roots[interval];
    const secant = this.#secant(interval);
    const [first, second] = [this.#tangents[interval], this.#tangents[interval + 1]];
    const excess = secant.map((rate, m) => {
      const [start, end] = [first && first[m] - rate, second && second[m] - rate];
      return [start ?? -(end ?? 0), end ?? -(start ?? 0)];
    });
    return {
      slopes: excess.map(
        ([a, b], m) => this.#slopes[interval][m] + width * u * (secant[m] + (1 - u) * (a * (1 - u) - b * u)),
      ),
      rates: excess.map(([a, b], m) => secant[m] + a * (1 - u) * (1 - 3 * u) + b * u * (3 * u - 2)),
    };
  }

  #growsSteadily(interval: number): boolean {
    const points = checkPoints(this.#knots, 2);
    const secant = this.#secant(interval);
    return SHARES_CHECKED.every((share) => {
      const { slopes, rates } = this.#motion(interval, Math.max(share, 1e-3));
      const spare = rates.map((rate, m) => rate - KEPT_GROWTH * secant[m]);
      return slopes.every((slope) => slope > 0) && leastGrowth(new SplineMap(this.#knots, slopes), spare, points) > 0;
    });
  }

  /** Past the last expiry the slopes grow as √t, which holds the volatilities where they are. */
  #motionAt(years: number): Motion {
    const root = Math.sqrt(years);
    const last = this.#roots.length - 1;
    if (root > this.#roots[last]) {
      const rates = this.#slopes[last].map((slope) => slope / this.#roots[last]);
      return { slopes: rates.map((rate) => rate * root), rates };
    }
    const next = rankOf(this.#roots, root);
    const interval = this.#roots[next - 1] === root ? next - 2 : next - 1;
    return this.#motion(interval, (root - this.#roots[interval]) / (this.#roots[interval + 1] - this.#roots[interval]));
  }

  mapAt(years: number): SplineMap {
    return new SplineMap(this.#knots, this.#motionAt(years).slopes);
  }

  /** `years` is above zero. */
  lawAt(years: number): Law {
    const { slopes, rates } = this.#motionAt(years);
    return splineLaw(
      new SplineMap(this.#knots, slopes),
      rates.map((rate) => rate / (2 * Math.sqrt(years))),
    );
  }
}
