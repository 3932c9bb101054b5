// The normals of one column of paths, laid out for less variance, and the weights that undo the layout.
import { formula } from "../../../numerics/formula/build.ts";
import type { Expression } from "../../../numerics/formula/expression.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { draw } from "../../../numerics/kernel/lower.ts";
import { Machine } from "../../../numerics/kernel/machine.ts";
import { dot, type MatrixRows } from "../../../numerics/math/linear-algebra.ts";
import { sequenceDimensions, sequenceOf, type SequenceName } from "../../../numerics/random/sequences.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";
import { addMultiple, emptyColumns, MixtureDensity, type Mixture } from "./mixture.ts";

/** Normal number `step·factors + k` drives Brownian motion k over that step. */
export interface Dimensions {
  readonly steps: number;
  readonly factors: number;
}

export interface NormalLayout {
  readonly antithetic?: boolean;
  readonly sequence?: SequenceName;
  /** Paths in each independent group, such as a randomisation. */
  readonly group: number;
  /** A unit vector to stratify along, and the points to put in each of some equally likely strata. */
  readonly strata?: { readonly direction: readonly number[]; readonly counts: readonly number[] };
  /** Added to the normals. Beside a mixture it only says which way the payoff mostly lies. */
  readonly shift?: readonly number[];
  /** Each path takes one of these shifts, in place of `shift`. */
  readonly mixture?: Mixture;
  /**
   * Slides the cells of a sequence or of strata by a random part of a cell. Otherwise a jump in the payoff cuts the
   * same cell at the same place in every group, and near the cell's edge the groups nearly all agree.
   */
  readonly slides?: boolean;
  /** Normals to take as they are, and only to weigh. */
  readonly given?: readonly Float64Array[];
}

/** Streams apart from those of the engine, which count columns from 0. */
const [NORMAL_STREAMS, KEY_STREAMS, CHOICE_STREAMS]: readonly number[] = [2 ** 48, 2 ** 49, 2 ** 49 + 2 ** 48];

/** The spans that a Brownian bridge splits, widest first. */
function bridgeOrder(steps: number): (readonly [from: number, at: number, to: number])[] {
  const spans = [[0, steps]];
  return Array.from({ length: steps - 1 }, (_, i) => {
    const [from, to] = spans[i];
    const at = (from + to) >> 1;
    if (at - from > 1) spans.push([from, at]);
    if (to - at > 1) spans.push([at, to]);
    return [from, at, to] as const;
  });
}

function polynomial(x: Expression, coefficients: readonly number[]): Expression {
  return coefficients.reduce<Expression>((value, coefficient) => formula`${value} * ${x} + ${coefficient}`, formula`0`);
}

/** Each is a numerator and a denominator, highest power first. */
const ACKLAM_CENTRAL: MatrixRows = [
  [-39.69683028665376, 220.9460984245205, -275.9285104469687, 138.357751867269, -30.66479806614716, 2.506628277459239],
  [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1],
];
const ACKLAM_TAIL: MatrixRows = [
  [
    -0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968,
    2.938163982698783,
  ],
  [0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1],
];

/** Acklam's rational approximation of Φ⁻¹(u), good to 1.2e-9. */
function inverseNormal(): Expression {
  const [q, t] = [formula`u - 0.5`, formula`sqrt(-2 * log(min(u, 1 - u)))`];
  const r = formula`${q} * ${q}`;
  const [top, bottom] = ACKLAM_CENTRAL.map((coefficients) => polynomial(r, coefficients));
  const [farTop, farBottom] = ACKLAM_TAIL.map((coefficients) => polynomial(t, coefficients));
  const isCentral = formula`abs(${q}) <= 0.47575`;
  return formula`if(${isCentral}, ${q} * ${top}, if(${q} < 0, 1, -1) * ${farTop}) / if(${isCentral}, ${bottom}, ${farBottom})`;
}

/** Cranley and Patterson's rotation: a shift modulo 1, which leaves each uniform. */
function slide(uniforms: Float64Array, distance: number): void {
  for (let i = 0; i < uniforms.length; i++) {
    const moved = uniforms[i] + distance;
    uniforms[i] = moved < 1 ? moved : Math.max(moved - 1, Number.EPSILON);
  }
}

export class NormalSampler {
  readonly normals: readonly Float64Array[];
  readonly weights: Float64Array = new Float64Array(BLOCK);
  /** The place of each lane in the order of the strata. */
  readonly slots: Int32Array = new Int32Array(BLOCK);
  readonly #dimensions: Dimensions;
  readonly #machine: Machine<"draw" | "invert"> = new Machine(
    { draw: new Map([["z", draw("Normal", "z")]]), invert: new Map([["z", inverseNormal()]]) },
    [],
  );
  readonly #path: readonly Float64Array[];
  readonly #spans: ReturnType<typeof bridgeOrder>;
  /** The uniform that picks each path's component of a mixture. */
  readonly #choices: Float64Array = new Float64Array(BLOCK);
  #keys: { of: string; values: Float64Array } | undefined;
  #density: MixtureDensity | undefined;

  constructor(dimensions: Dimensions) {
    this.#dimensions = dimensions;
    this.normals = emptyColumns(dimensions.steps * dimensions.factors);
    this.#path = emptyColumns(dimensions.steps + 1);
    this.#spans = bridgeOrder(dimensions.steps);
  }

  fill(layout: NormalLayout, seed: number, column: number): void {
    const [{ normals, weights }, { given, shift, mixture }] = [this, layout];
    weights.fill(1);
    if (given) normals.forEach((normal, d) => normal.set(given[d]));
    else this.#draw(layout, seed, column);
    if (mixture) {
      const density = this.densityOf(mixture);
      if (!given) density.move(normals, this.#choices);
      density.weigh(normals, weights);
    } else if (shift) {
      const exponents = this.along(shift);
      const half = ((given ? -1 : 1) * dot(shift, shift)) / 2;
      for (let lane = 0; lane < BLOCK; lane++) weights[lane] *= Math.exp(-exponents[lane] - half);
      if (given) return;
      normals.forEach((normal, d) => {
        for (let lane = 0; lane < BLOCK; lane++) normal[lane] += shift[d];
      });
    }
  }

  densityOf(mixture: Mixture): MixtureDensity {
    if (this.#density?.mixture !== mixture) this.#density = new MixtureDensity(mixture, this.#dimensions.factors);
    return this.#density;
  }

  /** Each path's normals times a vector. */
  along(vector: readonly number[]): Float64Array {
    const products = new Float64Array(BLOCK);
    this.normals.forEach((normal, d) => addMultiple(products, vector[d], normal));
    return products;
  }

  #draw(layout: NormalLayout, seed: number, column: number): void {
    const { antithetic, sequence, strata, mixture, slides = false } = layout;
    const points = antithetic ? BLOCK / 2 : BLOCK;
    const [drawn, drawOne] = [this.#machine.register("z"), this.#machine.runner("draw")];
    const laidOut = sequence ? this.#followSequence(sequence, layout, points, seed, column) : 0;
    this.#machine.seed(seed, NORMAL_STREAMS + column);
    for (const normal of this.normals.slice(laidOut)) {
      drawOne();
      normal.set(drawn);
    }
    if (mixture && !sequence) {
      const random = new RandomStream(seed, CHOICE_STREAMS + column);
      for (let point = 0; point < points; point++) this.#choices[point] = random.uniform();
    }
    if (sequence) this.#bridge();
    if (strata) this.#stratify(strata, points, slides, new RandomStream(seed, KEY_STREAMS + column));
    if (antithetic) this.#mirror();
  }

  /** Fills the leading dimensions, and says how many. A mixture's choice goes first, which fixes each component's count. */
  #followSequence(name: SequenceName, layout: NormalLayout, points: number, seed: number, column: number): number {
    const [first, columnsPerGroup] = [layout.mixture ? 1 : 0, Math.max(1, layout.group / BLOCK)];
    const count = Math.min(first + this.normals.length, sequenceDimensions[name]);
    // A component may have a single point of a group, whose cell is then the whole range.
    const cell = layout.mixture ? 1 : 1 / (columnsPerGroup * points);
    const randomisation = Math.floor(column / columnsPerGroup);
    const of = `${seed} ${randomisation} ${count}`;
    if (this.#keys?.of !== of) {
      const random = new RandomStream(seed, KEY_STREAMS + randomisation);
      this.#keys = { of, values: new Float64Array(2 * count).map(() => random.uniform()) };
    }
    const [sequence, invert] = [sequenceOf(name, count), this.#machine.runner("invert")];
    const uniforms = this.#machine.register("u").fill(0.5).subarray(0, points);
    const inverted = this.#machine.register("z");
    for (let d = 0; d < count; d++) {
      sequence(d, (column % columnsPerGroup) * points, this.#keys.values[d], uniforms);
      if (d < first) {
        this.#choices.set(uniforms);
        continue;
      }
      if (layout.slides) slide(uniforms, this.#keys.values[count + d] * cell);
      invert();
      this.normals[d - first].set(inverted);
    }
    return count - first;
  }

  /** The Brownian bridge construction: the first normals give the path's end and its widest swings. */
  #bridge(): void {
    const [{ steps, factors }, path, normals] = [this.#dimensions, this.#path, this.normals];
    for (let k = 0; k < factors && steps > 1; k++) {
      addMultiple(path[steps].fill(0), Math.sqrt(steps), normals[k]);
      this.#spans.forEach(([from, at, to], node) => {
        const share = (at - from) / (to - from);
        const [left, middle, right] = [path[from], path[at], path[to]];
        const [spread, normal] = [Math.sqrt(share * (to - at)), normals[(node + 1) * factors + k]];
        for (let lane = 0; lane < BLOCK; lane++)
          middle[lane] = left[lane] + share * (right[lane] - left[lane]) + spread * normal[lane];
      });
      for (let step = 0; step < steps; step++) {
        normals[step * factors + k].set(path[step + 1]);
        addMultiple(normals[step * factors + k], -1, path[step]);
      }
    }
  }

  /** One point to each slice of each stratum. The lanes start at a random slice, so any few of them are unbiased too. */
  #stratify(
    { direction, counts }: NonNullable<NormalLayout["strata"]>,
    points: number,
    slides: boolean,
    random: RandomStream,
  ): void {
    const [uniforms, turn] = [this.#machine.register("u").fill(0.5), Math.floor(random.uniform() * points)];
    let slot = 0;
    counts.forEach((count, stratum) => {
      for (let slice = 0; slice < count; slice++, slot++) {
        const lane = (slot + turn) % points;
        uniforms[lane] = (stratum + (slice + random.uniform()) / count) / counts.length;
        this.weights[lane] = points / (counts.length * count);
        this.slots[lane] = slot;
      }
    });
    if (slides) slide(uniforms.subarray(0, points), random.uniform() / points);
    this.#machine.runner("invert")();
    const moves = this.#machine.register("z").slice();
    addMultiple(moves, -1, this.along(direction));
    this.normals.forEach((normal, d) => addMultiple(normal, direction[d], moves));
  }

  /** Each point of the first half of the lanes becomes an antithetic pair of neighbours. */
  #mirror(): void {
    for (const values of [...this.normals, this.weights, this.slots, this.#choices]) {
      const sign = values === this.weights || values === this.slots || values === this.#choices ? 1 : -1;
      for (let point = BLOCK / 2 - 1; point >= 0; point--) {
        values[2 * point + 1] = sign * values[point];
        values[2 * point] = values[point];
      }
    }
  }
}
