// Weighted particles, each a level y and a variance v, that stand at fixed quantiles of y. They crowd into the tails, where few would go.
import { normalCdf, normalQuantile } from "../../numerics/math/normal.ts";
import { clamp, extent, mean } from "../../numerics/math/statistics.ts";

/** The particles' normal scores are spread this many times wider than a plain sample's. */
const WIDENING: number = 1.5;
/** The plastic number's two inverse powers spread points evenly over the square. */
const TURNS: readonly number[] = [0.7548776662466927, 0.5698402909980532];

const [BAND, CLASSES]: readonly number[] = [2048, 24];

export class Swarm {
  levels: Float64Array;
  variances: Float64Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
  /** Two sequences twice as long as the swarm, in which any run of neighbours is evenly spread. */
  readonly uniforms: readonly Float64Array[];
  readonly normals: readonly Float64Array[];
  readonly #chances: Float64Array;

  constructor(size: number, variance: number) {
    const chanceAt = (place: number): number => normalCdf(WIDENING * normalQuantile(place / size));
    const edges = Float64Array.from({ length: size + 1 }, (_, i) => chanceAt(i));
    this.weights = edges.subarray(1).map((edge, i) => edge - edges[i]);
    this.#chances = this.weights.map((weight, i) => edges[i] + weight / 2);
    [this.levels, this.variances] = [new Float64Array(size), new Float64Array(size).fill(variance)];
    this.uniforms = TURNS.map((turn) => Float64Array.from({ length: 2 * size }, (_, i) => (0.5 + (i + 1) * turn) % 1));
    this.normals = this.uniforms.map((own) => own.map(normalQuantile));
  }

  /** The indices in order of level, by as many even buckets as there are particles. */
  #order(): Int32Array {
    const [{ levels }, size] = [this, this.levels.length];
    const [least, greatest] = extent(levels);
    const scale = (size - 1) / (greatest - least || 1);
    const [next, order] = [new Int32Array(size + 1), new Int32Array(size)];
    for (let i = 0; i < size; i++) next[Math.floor((levels[i] - least) * scale) + 1]++;
    for (let i = 1; i <= size; i++) next[i] += next[i - 1];
    for (let i = 0; i < size; i++) order[next[Math.floor((levels[i] - least) * scale)]++] = i;
    return order;
  }

  /** The indices by bands of level, and within a band by classes of volatility. The particles must have been resampled. */
  neighbourOrder(): Int32Array {
    const { variances } = this;
    const [order, classes, next] = [
      new Int32Array(variances.length),
      new Int32Array(BAND),
      new Int32Array(CLASSES + 1),
    ];
    for (let first = 0; first < order.length; first += BAND) {
      const band = variances.subarray(first, first + BAND);
      const scale = 1 / (mean(band) || 1);
      next.fill(0);
      for (let i = 0; i < band.length; i++) {
        classes[i] = Math.min(CLASSES - 1, Math.floor((CLASSES / 3) * Math.sqrt(scale * band[i])));
        next[classes[i] + 1]++;
      }
      for (let i = 1; i <= CLASSES; i++) next[i] += next[i - 1];
      for (let i = 0; i < band.length; i++) order[first + next[classes[i]]++] = first + i;
    }
    return order;
  }

  /** Systematic resampling, after a step: each place takes the particle that now stands at its quantile. */
  resample(): void {
    const order = this.#order();
    const [levels, variances] = [new Float64Array(order.length), new Float64Array(order.length)];
    for (let place = 0, at = 0, below = this.weights[order[0]]; place < order.length; place++) {
      while (below < this.#chances[place] && at < order.length - 1) below += this.weights[order[++at]];
      levels[place] = this.levels[order[at]];
      variances[place] = this.variances[order[at]];
    }
    [this.levels, this.variances] = [levels, variances];
  }

  /** The weighted sums of the variances, and of the weights, of the particles nearest to each of some even scores. */
  variancesAround(scores: readonly number[]): { totals: Float64Array; masses: Float64Array } {
    const [totals, masses] = [new Float64Array(scores.length), new Float64Array(scores.length)];
    const [{ length }, half] = [this.levels, (scores[1] - scores[0]) / 2];
    for (let j = 0, i = 0; j < scores.length; j++) {
      for (const end = length * normalCdf((scores[j] + half) / WIDENING); i < end; i++) {
        totals[j] += this.weights[i] * this.variances[i];
        masses[j] += this.weights[i];
      }
    }
    return { totals, masses };
  }

  /** The level's quantile at a normal score, once resampled. */
  levelAt(score: number): number {
    const { length } = this.levels;
    return this.levels[clamp(Math.floor(length * normalCdf(score / WIDENING)), 0, length - 1)];
  }
}
