import { dot, mapSpectrum, spectrum } from "./linear-algebra.ts";

/** Sums of products of a response and its controls, from which least squares gives the controls' coefficients. */
export class Regression {
  readonly #products: number[][];

  constructor(controls: number) {
    this.#products = Array.from({ length: controls + 2 }, () => new Array<number>(controls + 2).fill(0));
  }

  /** `weights` multiply the response and the controls. */
  add(response: Float64Array, controls: readonly Float64Array[], weights?: Float64Array): void {
    const weighted = (column: Float64Array): Float64Array =>
      weights ? column.map((value, i) => value * weights[i]) : column;
    const columns = [new Float64Array(response.length).fill(1), ...[response, ...controls].map(weighted)];
    columns.forEach((a, i) => {
      for (let j = 0; j <= i; j++) {
        const b = columns[j];
        let total = 0;
        for (let lane = 0; lane < a.length; lane++) total += a[lane] * b[lane];
        this.#products[j][i] = this.#products[i][j] += total;
      }
    });
  }

  /** Controls that repeat each other, or never vary, share a coefficient or get none. */
  coefficients(): number[] {
    const [sums, ...rows] = this.#products;
    const [response, ...controls] = rows.map((row, i) =>
      row.slice(2).map((product, j) => product - (sums[i + 1] * sums[j + 2]) / sums[0]),
    );
    const scales = controls.map((row, i) => (row[i] > 0 ? 1 / Math.sqrt(row[i]) : 0));
    if (controls.length === 0 || ![response, ...controls].flat().every(Number.isFinite)) return scales.map(() => 0);
    const correlations = controls.map((row, i) => row.map((product, j) => product * scales[i] * scales[j]));
    const inverse = mapSpectrum(spectrum(correlations), (value) => (value > 1e-9 ? 1 / value : 0));
    const scaled = response.map((product, j) => product * scales[j]);
    return inverse.map((row, i) => scales[i] * dot(row, scaled));
  }
}
