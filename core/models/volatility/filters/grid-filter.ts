// The likelihood of a hidden variance, log h′ = m + φ(log h − m) + s(ρz + √(1 − ρ²)·w), by weights on a grid.
// Node j stands for log h = m + j·d, where d = s√(1 − ρ²) is the deviation of a step given z. A coarser grid would
// overstate the likelihood. In these units a step is j′ = φj + z·ρ/√(1 − ρ²) + w, and only nodes with weight are kept.
import { shockBatch, type ShockBatch, type ShockLaw } from "../shocks/law.ts";
import type { FilterSlopes, Moves, VarianceFilter, VarianceLaw } from "./filter.ts";
import { collect, REACH, spread } from "./unit-normal.ts";

const MOST_NODES: number = 4096;
/** A node is dropped under the first weight. If a shock then points to the edge, the pass is redone with the second. */
const [USUAL_CUT, DEEP_CUT]: readonly number[] = [1e-10, 1e-40];
const MOST_AT_EDGE: number = 1e-6;

interface Run {
  readonly values: readonly number[];
  readonly law: ShockLaw;
  readonly moves: Moves;
  readonly spacing: number;
  readonly leverage: number;
  /** Of j in the long run. */
  readonly variance: number;
}

const nodeColumn = (): Float64Array => new Float64Array(MOST_NODES + 4 * REACH + 2);

export class GridFilter implements VarianceFilter {
  readonly #terms: Float64Array;
  readonly #bySize: Float64Array;
  readonly #byRounding: Float64Array;
  /** For each step, its lowest j, and where its nodes start in the store. */
  readonly #lowest: Int32Array;
  readonly #starts: Int32Array;
  /** For each node of each step: its weight before the move, the factor that the move gives it, and log f(z). */
  #store: readonly Float64Array[] = [0, 1, 2].map(nodeColumn);
  readonly #batch: ShockBatch = shockBatch(MOST_NODES);
  /** One step's 1/√(h + rounding), weights and next centres, and what lies ahead of it. */
  readonly #inverses: Float64Array = nodeColumn();
  readonly #weights: Float64Array = nodeColumn();
  readonly #centres: Float64Array = nodeColumn();
  readonly #ahead: Float64Array = nodeColumn();
  #last?: Run;

  constructor(count: number) {
    [this.#terms, this.#bySize, this.#byRounding] = [0, 1, 2].map(() => new Float64Array(count));
    [this.#lowest, this.#starts] = [new Int32Array(count + 1), new Int32Array(count + 2)];
  }

  get #run(): Run {
    if (!this.#last) throw new RangeError("the filter has not run");
    return this.#last;
  }

  run(values: readonly number[], law: ShockLaw, moves: Moves): Float64Array {
    const [, phi, s, rho] = values;
    const rest = Math.sqrt(1 - rho ** 2);
    const variance = 1 / ((1 - phi ** 2) * rest ** 2);
    this.#last = { values, law, moves, spacing: s * rest, leverage: rho / rest, variance };
    if (!this.#pass(USUAL_CUT)) this.#pass(DEEP_CUT);
    return this.#terms;
  }

  /** False if it stopped because the cut lost weight that matters. */
  #pass(cut: number): boolean {
    const [{ variance }, terms, ahead] = [this.#run, this.#terms, this.#ahead];
    const half = Math.ceil(Math.sqrt(-2 * variance * Math.log(cut)));
    terms.fill(NaN);
    if (!(2 * half < MOST_NODES)) return true;
    for (let j = -half; j <= half; j++)
      ahead[j + half] = Math.exp((-0.5 * j * j) / variance) / Math.sqrt(2 * Math.PI * variance);
    this.#keep(0, -half, 2 * half + 1, cut);
    for (let step = 0; step < terms.length; step++) {
      const count = this.#place(step);
      const term = this.#weigh(step, count, cut);
      const isAtEdge = !(Math.max(this.#weights[0], this.#weights[count - 1]) < MOST_AT_EDGE);
      if (isAtEdge && cut === USUAL_CUT) return false;
      if (!Number.isFinite(term) || !this.#advance(step, count, cut)) return true;
      terms[step] = term;
    }
    return true;
  }

  /** Stores as a step's weights those of the first `length` in `ahead` that matter. The first is node `lowest`. */
  #keep(step: number, lowest: number, length: number, cut: number): void {
    const ahead = this.#ahead;
    let from = 0;
    let to = length;
    while (from < to - 1 && ahead[from] < cut) from++;
    while (from < to - 1 && ahead[to - 1] < cut) to--;
    const start = this.#starts[step];
    if (start + length > this.#store[0].length)
      this.#store = this.#store.map((column) => {
        const longer = new Float64Array(2 * column.length);
        longer.set(column);
        return longer;
      });
    const predicted = this.#store[0];
    for (let j = from; j < to; j++) predicted[start + j - from] = ahead[j];
    this.#lowest[step] = lowest + from;
    this.#starts[step + 1] = start + to - from;
  }

  /** Fills each node's shock, blur and next centre, and returns their number. */
  #place(step: number): number {
    const { values, moves, spacing, leverage } = this.#run;
    const { shocks, blurs } = this.#batch;
    const lowest = this.#lowest[step];
    const count = this.#starts[step + 1] - this.#starts[step];
    const rounding = moves.rounding?.[step] ?? 0;
    const ratio = Math.exp(-spacing / 2);
    let plain = Math.exp(-(values[0] + lowest * spacing) / 2);
    for (let j = 0; j < count; j++, plain *= ratio) {
      const inverse = rounding === 0 ? plain : plain / Math.sqrt(1 + rounding * plain * plain);
      this.#inverses[j] = inverse;
      shocks[j] = moves.sizes[step] * inverse;
      blurs[j] = Math.min(rounding * inverse * inverse, 1 - 1e-12);
      this.#centres[j] = values[1] * (lowest + j) + leverage * shocks[j];
    }
    return count;
  }

  /** Bayes's rule: fills the weights after the move, and returns its log density. */
  #weigh(step: number, count: number, cut: number): number {
    const predicted = this.#store[0];
    const factors = this.#store[1];
    const logs = this.#store[2];
    const { logDensities } = this.#batch;
    const start = this.#starts[step];
    this.#run.law.fillLogDensities(this.#batch, count);
    let highest = -Infinity;
    for (let j = 0; j < count; j++) if (logDensities[j] > highest) highest = logDensities[j];
    let total = 0;
    for (let j = 0; j < count; j++) {
      logs[start + j] = logDensities[j];
      total += predicted[start + j] * (factors[start + j] = Math.exp(logDensities[j] - highest) * this.#inverses[j]);
    }
    for (let j = 0; j < count; j++) {
      const weight = predicted[start + j] * (factors[start + j] /= total);
      if (weight < cut / 100) factors[start + j] = 0;
      this.#weights[j] = weight < cut / 100 ? 0 : weight;
    }
    return highest + Math.log(total);
  }

  /** False if the next step would need too many nodes. */
  #advance(step: number, count: number, cut: number): boolean {
    const centres = this.#centres;
    let least = Infinity;
    let greatest = -Infinity;
    for (let j = 0; j < count; j++) {
      if (this.#weights[j] === 0) continue;
      if (centres[j] < least) least = centres[j];
      if (centres[j] > greatest) greatest = centres[j];
    }
    const lowest = Math.floor(least) - REACH;
    const length = Math.ceil(greatest) + REACH + 1 - lowest;
    if (!(length <= MOST_NODES && Math.abs(lowest) < 1e6)) return false;
    for (let j = 0; j < count; j++) centres[j] -= lowest;
    this.#ahead.fill(0, 0, length);
    spread(this.#weights, centres, count, this.#ahead);
    this.#keep(step + 1, lowest, length, cut);
    return true;
  }

  /** The smoother gives each node's weight given the whole series, and the gradient is the mean slope under those. */
  slopes(): FilterSlopes {
    const { values, law, spacing, variance } = this.#run;
    const [, phi, s, rho] = values;
    const [later, laterSlopes, sums] = [nodeColumn().fill(1), nodeColumn(), new Float64Array(4)];
    let count = 0;
    for (let step = this.#terms.length - 1; step >= 0; step--) {
      const padded = count + 4 * REACH + 2;
      count = this.#place(step);
      if (step < this.#terms.length - 1) {
        for (let j = 0; j < count; j++) this.#centres[j] += 2 * REACH - this.#lowest[step + 1];
        collect(this.#ahead.subarray(0, padded), this.#centres, count, later, laterSlopes);
      }
      this.#smooth(step, count, later);
      law.fillSlopes(this.#batch, count);
      this.#addSlopes(step, count, laterSlopes, sums);
    }
    const [byM, bySpacing, byPhi, byLeverage] = sums;
    let byLogVariance = 0;
    for (let j = 0; j < count; j++)
      byLogVariance += (this.#batch.weights[j] * ((this.#lowest[0] + j) ** 2 / variance - 1)) / 2;
    const rest = spacing / s;
    const byRho = (-bySpacing * s * rho) / rest + byLeverage / rest ** 3 + (2 * rho * byLogVariance) / rest ** 2;
    const own = [byM, byPhi + (2 * phi * byLogVariance) / (1 - phi ** 2), bySpacing * rest, byRho];
    return { sizes: this.#bySize, rounding: this.#byRounding, own };
  }

  /** Fills the smoothed weights, and leaves in `ahead` their ratio to the predicted ones, padded with zeros. */
  #smooth(step: number, count: number, later: Float64Array): void {
    const { weights, logDensities } = this.#batch;
    const start = this.#starts[step];
    this.#ahead.fill(0, 0, count + 4 * REACH + 2);
    for (let j = 0; j < count; j++) {
      const ratio = (this.#ahead[2 * REACH + j] = later[j] * this.#store[1][start + j]);
      weights[j] = ratio * this.#store[0][start + j];
      logDensities[j] = this.#store[2][start + j];
    }
  }

  /** `sums` are the slopes in m, d, φ and the leverage. */
  #addSlopes(step: number, count: number, laterSlopes: Float64Array, sums: Float64Array): void {
    const { shocks, blurs, weights, slopes, blurSlopes } = this.#batch;
    const { leverage } = this.#run;
    const start = this.#starts[step];
    let bySize = 0;
    let byRounding = 0;
    for (let j = 0; j < count; j++) {
      const node = this.#lowest[step] + j;
      const byCentre = this.#store[0][start + j] * this.#store[1][start + j] * laterSlopes[j];
      const byShock = weights[j] * slopes[j] + leverage * byCentre;
      const byBlur = weights[j] * blurSlopes[j];
      const byLogTotal = -0.5 * (weights[j] + shocks[j] * byShock) - byBlur * blurs[j];
      const byLogVariance = byLogTotal * (1 - blurs[j]);
      bySize += byShock * this.#inverses[j];
      byRounding += (byLogTotal + byBlur) * this.#inverses[j] * this.#inverses[j];
      sums[0] += byLogVariance;
      sums[1] += byLogVariance * node;
      sums[2] += byCentre * node;
      sums[3] += byCentre * shocks[j];
    }
    this.#bySize[step] = bySize;
    this.#byRounding[step] = byRounding;
  }

  varianceAt(step: number): VarianceLaw {
    const { values, spacing } = this.#run;
    const weights = this.#store[0].subarray(this.#starts[step], this.#starts[step + 1]);
    const [variances, ratio] = [new Float64Array(weights.length), Math.exp(spacing)];
    variances[0] = Math.exp(values[0] + this.#lowest[step] * spacing);
    for (let j = 1; j < variances.length; j++) variances[j] = variances[j - 1] * ratio;
    return { weights, variances };
  }
}
