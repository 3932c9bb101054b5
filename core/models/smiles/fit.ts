// Fits a parametric model to implied volatilities by Levenberg and Marquardt's method.
import { minimiseSquares, type BlockProblem, type NormalEquations } from "../../numerics/math/least-squares.ts";
import { dot, spectrum } from "../../numerics/math/linear-algebra.ts";
import type { Optimum } from "../../numerics/math/minimise.ts";
import { slopesAt } from "../../numerics/math/residuals.ts";
import { evenSample, sum } from "../../numerics/math/statistics.ts";
import type { Parameters } from "../parts/parameters.ts";
import type { Coordinates, QuotedSmile, SmileModel } from "./smile-model.ts";

export interface FitSettings {
  readonly fixed: Parameters;
  /** An error beyond about this many units pulls no harder as it grows. With none, the fit is plain least squares. */
  readonly outlier?: number;
  readonly earlier?: readonly number[][];
  readonly onIteration?: (iteration: number) => void;
}

/** One expiry's residuals, and their slopes in each of its parameters. */
export interface Linearised {
  readonly residuals: number[];
  readonly slopes: number[][];
}

export interface SmileFit {
  /** The parameters of each expiry. */
  readonly values: number[][];
  /** The sum of squares. */
  readonly value: number;
  readonly converged: boolean;
  /** At the optimum: each expiry's errors, and the slopes of its parameters in the fit's coordinates. */
  readonly linearised: () => (Linearised & { readonly moves: number[][] })[];
}

/** Each start is first run on this many quotes of each expiry. */
const FEW_QUOTES: number = 15;
const COORDINATE_STEP: number = 1e-7;

class SmileProblem implements BlockProblem {
  readonly blockSize: number;
  readonly #model: SmileModel;
  readonly #smiles: readonly QuotedSmile[];
  readonly #coordinates: Coordinates;
  readonly #outlier: number | undefined;

  constructor(model: SmileModel, smiles: readonly QuotedSmile[], coordinates: Coordinates, outlier?: number) {
    [this.#model, this.#smiles, this.#coordinates, this.#outlier] = [model, smiles, coordinates, outlier];
    this.blockSize = coordinates.starts[0].length;
  }

  /** Each error, and its slope in the model's volatility. */
  #errors({ volatilities, units }: QuotedSmile, model: readonly number[]): [error: number, slope: number][] {
    const outlier = this.#outlier;
    return model.map((own, q) => {
      const error = (own - volatilities[q]) / units[q];
      if (outlier === undefined) return [error, 1 / units[q]];
      return [outlier * Math.asinh(error / outlier), 1 / (units[q] * Math.sqrt(1 + (error / outlier) ** 2))];
    });
  }

  linearised(point: readonly number[]): ReturnType<SmileFit["linearised"]> {
    const { toValues } = this.#coordinates;
    const [values, size] = [toValues(point), this.#model.names.length];
    const moves = slopesAt((own) => toValues(own).flat(), point, COORDINATE_STEP);
    return this.#smiles.map((smile, i) => {
      const { volatilities, slopes } = this.#model.slopes(values[i], smile);
      const errors = this.#errors(smile, volatilities);
      return {
        residuals: errors.map(([error]) => error),
        slopes: slopes.map((column) => column.map((slope, q) => slope * errors[q][1])),
        moves: moves.map((column) => column.slice(i * size, (i + 1) * size)),
      };
    });
  }

  evaluate(point: Float64Array, equations?: NormalEquations): number {
    if (equations) return sum(this.linearised([...point]).map((own) => addCompressed(own, equations)));
    const values = this.#coordinates.toValues([...point]);
    const squares = this.#smiles.map((smile, i) => {
      const model = smile.moneyness.map(
        this.#model.smile(values[i], smile, Math.max(...smile.moneyness.map(Math.abs))),
      );
      return sum(this.#errors(smile, model).map(([error]) => error * error));
    });
    return sum(squares);
  }
}

/** An expiry's quotes say no more of the fit than as many rows as it has parameters. Returns its sum of squares. */
function addCompressed(own: ReturnType<SmileFit["linearised"]>[number], equations: NormalEquations): number {
  const sizes = own.slopes.map((column) => Math.sqrt(dot(column, column)) || 1);
  const columns = own.slopes.map((column, i) => column.map((slope) => slope / sizes[i]));
  const pulls = columns.map((column) => dot(column, own.residuals));
  if (!pulls.every(Number.isFinite)) return NaN;
  const { values, vectors } = spectrum(columns.map((a) => columns.map((b) => dot(a, b))));
  values.forEach((value, j) => {
    if (!(value > 1e-14)) return;
    const axis = vectors.map((row) => row[j]);
    const scaled = axis.map((entry, i) => entry * sizes[i] * Math.sqrt(value));
    equations.addDense(
      dot(axis, pulls) / Math.sqrt(value),
      0,
      Float64Array.from(own.moves, (move) => dot(move, scaled)),
    );
  });
  return dot(own.residuals, own.residuals);
}

function thinned(smile: QuotedSmile): QuotedSmile {
  const [moneyness, volatilities, units] = [smile.moneyness, smile.volatilities, smile.units].map((own) =>
    evenSample(own, FEW_QUOTES),
  );
  return { ...smile, moneyness, volatilities, units };
}

/** `smiles` are in order of time. A model whose expiries are separate is given one at a time. */
export function fitSmiles(model: SmileModel, smiles: readonly QuotedSmile[], settings: FitSettings): SmileFit {
  const { fixed, outlier, earlier, onIteration } = settings;
  const coordinates = model.coordinates(smiles, fixed, earlier);
  const [rough, whole] = [smiles.map(thinned), smiles].map((own) => new SmileProblem(model, own, coordinates, outlier));
  const leastGain = 1e-9 * sum(smiles.map(({ units }) => units.length));
  const search = (
    problem: SmileProblem,
    start: readonly number[],
    tolerance: number,
    mostIterations: number,
  ): Optimum => minimiseSquares(problem, start, { tolerance, mostIterations, leastGain, onIteration });
  const { starts } = coordinates;
  const best = (): readonly number[] =>
    starts
      .map((start) => search(rough, start, 3e-3, 40))
      .reduce((a, b) => (b.value < a.value || Number.isNaN(a.value) ? b : a)).point;
  const { point, value, converged } =
    whole.blockSize === 0
      ? { point: [], value: whole.evaluate(new Float64Array(0)), converged: true }
      : search(whole, best(), model.scope === "tied" ? 1e-4 : 1e-5, 300);
  return { values: coordinates.toValues(point), value, converged, linearised: () => whole.linearised(point) };
}
