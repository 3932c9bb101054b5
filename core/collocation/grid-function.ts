export const GRID_POINTS: number = 1024;

/** A function sampled at GRID_POINTS even points. */
export interface GridFunction {
  readonly from: number;
  readonly spacing: number;
  readonly values: Float64Array;
}

export function sampled(from: number, to: number, f: (x: number) => number): GridFunction {
  const spacing = (to - from) / (GRID_POINTS - 1);
  const values = new Float64Array(GRID_POINTS);
  for (let i = 0; i < GRID_POINTS; i++) values[i] = f(from + i * spacing);
  return { from, spacing, values };
}

/** E[f(x + √variance·Z)], with f level beyond its grid. */
export function smoothed(f: GridFunction, variance: number): GridFunction {
  const width = Math.sqrt(variance) / f.spacing;
  if (!(width > 1e-3)) return f;
  const reach = Math.ceil(6.5 * width);
  // Under about one cell, a sampled bell has too little variance, and three points match it exactly instead.
  const bell = (i: number): number =>
    width < 0.8 ? ([1 - width ** 2, width ** 2 / 2][i] ?? 0) : Math.exp(-0.5 * (i / width) ** 2);
  const weights = Float64Array.from({ length: reach + 1 }, (_, i) => bell(i));
  const total = 2 * weights.reduce((sum, weight) => sum + weight) - weights[0];
  const padded = new Float64Array(GRID_POINTS + 2 * reach).fill(f.values[0]).fill(f.values[GRID_POINTS - 1], reach);
  padded.set(f.values, reach);
  const values = new Float64Array(GRID_POINTS);
  for (let i = 0; i < GRID_POINTS; i++) {
    let sum = weights[0] * padded[i + reach];
    for (let j = 1; j <= reach; j++) sum += weights[j] * (padded[i + reach - j] + padded[i + reach + j]);
    values[i] = sum / total;
  }
  return { ...f, values };
}
