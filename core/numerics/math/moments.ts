/** Count, mean and Σ(x − mean)² of a sample, in a form that merges without cancellation. */
export interface Moments {
  readonly count: number;
  readonly mean: number;
  readonly squares: number;
}

export const noMoments: Moments = { count: 0, mean: 0, squares: 0 };

export function momentsOf(values: Float64Array): Moments {
  const count = values.length;
  if (count === 0) return noMoments;
  // Centring on the first value makes the spread of a constant sample exactly zero.
  const origin = values[0];
  let total = 0;
  for (let i = 0; i < count; i++) total += values[i] - origin;
  const mean = origin + total / count;
  let squares = 0;
  for (let i = 0; i < count; i++) squares += (values[i] - mean) * (values[i] - mean);
  return { count, mean, squares };
}

/** Leaves out the values that are not finite, such as those of exploded paths. */
export function finiteMomentsOf(values: Float64Array): Moments {
  const moments = momentsOf(values);
  return Number.isFinite(moments.mean) ? moments : momentsOf(values.filter(Number.isFinite));
}

/** Chan's pairwise update. */
export function mergeMoments(a: Moments, b: Moments): Moments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const gap = b.mean - a.mean;
  return {
    count,
    mean: a.mean + (gap * b.count) / count,
    squares: a.squares + b.squares + (gap * gap * a.count * b.count) / count,
  };
}

export function standardError({ count, squares }: Moments): number {
  return Math.sqrt(squares / (count - 1) / count);
}
