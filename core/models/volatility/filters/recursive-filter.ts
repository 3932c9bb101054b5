// The likelihood of a variance recursion, and its gradient by one pass backwards (the adjoint method).
import { columnDot } from "../../../numerics/math/linear-algebra.ts";
import { shockBatch, type ShockBatch, type ShockLaw } from "../shocks/law.ts";
import type { FilterSlopes, Moves, VarianceFilter, VarianceLaw } from "./filter.ts";
import type { Trace, VarianceRecursion } from "./recursions.ts";

const CERTAIN: Float64Array = Float64Array.of(1);

interface Run {
  readonly values: readonly number[];
  readonly law: ShockLaw;
  readonly moves: Moves;
  readonly first: ReturnType<VarianceRecursion["first"]>;
}

export class RecursiveFilter implements VarianceFilter {
  readonly #recursion: VarianceRecursion;
  readonly #batch: ShockBatch;
  readonly #trace: Trace;
  readonly #terms: Float64Array;
  /** ∂h′/∂h and ∂h′/∂z; then the log-likelihood's slopes in each h, e and rounding. */
  readonly #columns: readonly Float64Array[];
  #last?: Run;

  constructor(recursion: VarianceRecursion, count: number) {
    this.#recursion = recursion;
    this.#batch = shockBatch(count);
    this.#trace = { variances: new Float64Array(count + 1), shocks: this.#batch.shocks };
    this.#terms = new Float64Array(count);
    this.#columns = [count, count, count + 1, count, count].map((length) => new Float64Array(length));
  }

  run(values: readonly number[], law: ShockLaw, moves: Moves): Float64Array {
    const [{ rounding }, { blurs, logDensities }, { variances }] = [moves, this.#batch, this.#trace];
    const [terms, seen] = [this.#terms, moves.sizes.subarray(0, moves.fitted)];
    const first = this.#recursion.first(values, columnDot(seen, seen) / seen.length);
    this.#last = { values, law, moves, first };
    variances[0] = first.variance;
    this.#recursion.run(values, moves, this.#trace);
    if (rounding) for (let i = 0; i < terms.length; i++) blurs[i] = rounding[i] / (variances[i] + rounding[i]);
    law.fillLogDensities(this.#batch, terms.length);
    for (let i = 0; i < terms.length; i++)
      terms[i] = logDensities[i] - 0.5 * Math.log(rounding ? variances[i] + rounding[i] : variances[i]);
    return terms;
  }

  slopes(): FilterSlopes {
    if (!this.#last) throw new RangeError("the filter has not run");
    const { values, law, moves, first } = this.#last;
    const [{ rounding, sizes, fitted }, { shocks, blurs, slopes, blurSlopes }] = [moves, this.#batch];
    const [carried, kicked, byVariance, bySize, byRounding] = this.#columns;
    const { variances } = this.#trace;
    law.fillSlopes(this.#batch, shocks.length);
    this.#recursion.partials(values, this.#trace, carried, kicked);
    for (let i = shocks.length - 1; i >= 0; i--) {
      const inverse = 1 / (rounding ? variances[i] + rounding[i] : variances[i]);
      const byShock = slopes[i] + byVariance[i + 1] * kicked[i];
      const byTotal = -(0.5 + 0.5 * shocks[i] * byShock + blurSlopes[i] * blurs[i]) * inverse;
      byVariance[i] = byTotal + byVariance[i + 1] * carried[i];
      bySize[i] = byShock * Math.sqrt(inverse);
      byRounding[i] = byTotal + blurSlopes[i] * inverse;
    }
    const throughStart = (2 * byVariance[0] * first.bySquare) / fitted;
    for (let i = 0; i < fitted; i++) bySize[i] += throughStart * sizes[i];
    const own = this.#recursion.slopes(values, this.#trace, byVariance);
    return {
      sizes: bySize,
      rounding: byRounding,
      own: own.map((slope, k) => slope + byVariance[0] * first.byValues[k]),
    };
  }

  varianceAt(step: number): VarianceLaw {
    return { variances: this.#trace.variances.subarray(step, step + 1), weights: CERTAIN };
  }
}
