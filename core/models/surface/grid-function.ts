import { clamp, rankOf } from "../../numerics/math/statistics.ts";

/** A Gaussian is cut off at this many standard deviations. */
export const BELL_REACH: number = 7.5;

/** A function sampled at even points. */
export interface GridFunction {
  readonly from: number;
  readonly spacing: number;
  readonly values: Float64Array;
}

export function sampled(from: number, to: number, count: number, f: (x: number) => number): GridFunction {
  const spacing = (to - from) / (count - 1);
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = f(from + i * spacing);
  return { from, spacing, values };
}

/** The given share of the way from one function to another with as many points, in both its grid and its values. */
export function blended(first: GridFunction, last: GridFunction, share: number): GridFunction {
  const between = (a: number, b: number): number => a + share * (b - a);
  const values = new Float64Array(first.values.length);
  for (let i = 0; i < values.length; i++) values[i] = between(first.values[i], last.values[i]);
  return { from: between(first.from, last.from), spacing: between(first.spacing, last.spacing), values };
}

/** The weights of a Gaussian whose standard deviation is `width` cells, from its centre outwards. */
function bellOf(width: number): Float64Array {
  // Under about one cell, a sampled bell has too little variance, and three points match it exactly instead.
  if (width < 0.8) return Float64Array.of(1 - width ** 2, width ** 2 / 2);
  const weights = new Float64Array(Math.ceil(BELL_REACH * width) + 1);
  let total = -1;
  for (let i = 0; i < weights.length; i++) total += 2 * (weights[i] = Math.exp(-0.5 * (i / width) ** 2));
  for (let i = 0; i < weights.length; i++) weights[i] /= total;
  return weights;
}

/** E[f(x + √variance·Z)], with f level beyond its grid. */
export function smoothed(f: GridFunction, variance: number): GridFunction {
  if (variance === 0) return f;
  const weights = bellOf(Math.sqrt(variance) / f.spacing);
  const [count, reach] = [f.values.length, weights.length - 1];
  const padded = new Float64Array(count + 2 * reach).fill(f.values[0], 0, reach).fill(f.values[count - 1], reach);
  padded.set(f.values, reach);
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    let sum = weights[0] * padded[i + reach];
    for (let j = 1; j <= reach; j++) sum += weights[j] * (padded[i + reach - j] + padded[i + reach + j]);
    values[i] = sum;
  }
  return { from: f.from, spacing: f.spacing, values };
}

/** The cubic through the four nearest values, at the share u of the way across a cell. End cells are straight. */
export function cubicIn(values: Float64Array, cell: number, u: number): number {
  const left = values[cell];
  const right = values[cell + 1];
  const chord = left + u * (right - left);
  if (cell === 0 || cell === values.length - 2) return chord;
  const bends = (2 - u) * (values[cell - 1] - 2 * left + right) + (1 + u) * (left - 2 * right + values[cell + 2]);
  return chord - (u * (1 - u) * bends) / 6;
}

/** Where a rising function takes a value: along the chord, and then by one Newton step on the cubic. */
export function pointAt({ from, spacing, values }: GridFunction, value: number): number {
  const cell = clamp(rankOf(values, value) - 1, 0, values.length - 2);
  const rise = values[cell + 1] - values[cell];
  if (!(rise > 0)) return from + spacing * cell;
  const u = clamp((value - values[cell]) / rise, 0, 1);
  return from + spacing * (cell + clamp(u + (value - cubicIn(values, cell, u)) / rise, 0, 1));
}

/**
 * A rising function at every `stride`-th point, to be read along straight lines. Chords lie above a convex curve by
 * f″·spacing²/12 on average, so each value is lowered by that much, though never past halfway to a neighbour.
 */
export function forChords(f: GridFunction, stride: number = 1): GridFunction {
  const values = new Float64Array(Math.ceil(f.values.length / stride));
  for (let i = 0, at = 0; i < values.length; i++, at += stride) {
    const value = f.values[at];
    const isEnd = i === 0 || i === values.length - 1;
    const below = isEnd ? 0 : value - f.values[at - stride];
    const above = isEnd ? 0 : f.values[at + stride] - value;
    values[i] = value - clamp((above - below) / 12, -above / 2, below / 2);
  }
  return { from: f.from, spacing: stride * f.spacing, values };
}
