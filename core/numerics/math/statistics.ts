export type Numbers = Float64Array | readonly number[];

export function sum(values: Numbers): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: Numbers): number {
  return sum(values) / values.length;
}

/** The unbiased sample variance. */
export function variance(values: Numbers): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return total / (values.length - 1);
}

/** At the lags from 0 to `lags`, each divided by the whole count. */
export function autocovariances(values: Float64Array, lags: number): number[] {
  const centre = mean(values);
  const centred = values.map((value) => value - centre);
  return Array.from({ length: lags + 1 }, (_, lag) => {
    let total = 0;
    for (let i = lag; i < centred.length; i++) total += centred[i] * centred[i - lag];
    return total / centred.length;
  });
}

/** Least and greatest of the values that are not NaN. */
export function extent(values: Numbers): [least: number, greatest: number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}

export function sorted(values: Numbers): Float64Array {
  return Float64Array.from(values).sort();
}

/** Interpolates between the order statistics of an ascending sample. */
export function quantileOfSorted(ascending: Numbers, probability: number): number {
  const position = clamp(probability, 0, 1) * (ascending.length - 1);
  const below = Math.floor(position);
  const share = position - below;
  return share === 0 ? ascending[below] : ascending[below] + share * (ascending[below + 1] - ascending[below]);
}

export function median(values: Numbers): number {
  return quantileOfSorted(sorted(values), 0.5);
}

/** Of the finite values, if there are any. */
export function finiteMedian(values: Numbers): number | undefined {
  const finite = values.filter(Number.isFinite);
  return finite.length > 0 ? median(finite) : undefined;
}

/** Each distinct item with its count, the commonest first. */
export function frequencies<T>(items: Iterable<T>): [item: T, count: number][] {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

/** The whole numbers from `from` up to, but not including, `to`. */
export function range(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, i) => from + i);
}

/** The values at these indices, which may repeat. */
export function gathered(values: Float64Array, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) picked[i] = values[indices[i]];
  return picked;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** `count` evenly spaced numbers, both ends included. */
export function linspace(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => (i === count - 1 ? to : from + ((to - from) * i) / (count - 1)));
}

/** Up to `count` distinct whole numbers, evenly spread from `first` to `last`. */
export function spreadIndices(first: number, last: number, count: number): number[] {
  return [...new Set(linspace(first, last, count).map(Math.round))];
}

/** How many of the ascending values are at most `value`. */
export function rankOf(ascending: Numbers, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Straight lines through the points, level beyond the ends. */
export function interpolate(ascending: Numbers, values: Numbers, x: number): number {
  const next = rankOf(ascending, x);
  if (next === 0 || next === ascending.length) return values[Math.max(next - 1, 0)];
  return (
    values[next - 1] +
    ((values[next] - values[next - 1]) * (x - ascending[next - 1])) / (ascending[next] - ascending[next - 1])
  );
}

/** At most `most` items, evenly spread. */
export function evenSample<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

/** Indices of at most about `most` points that keep a line's ends and every spike. */
export function thinnedIndices(values: Numbers, most: number): number[] {
  if (values.length <= most) return Array.from(values, (_, i) => i);
  const kept = new Set([0, values.length - 1]);
  const width = Math.ceil((2 * values.length) / most);
  for (let start = 0; start < values.length; start += width) {
    let lowest = start;
    let highest = start;
    for (let i = start; i < Math.min(start + width, values.length); i++) {
      if (values[i] < values[lowest]) lowest = i;
      if (values[i] > values[highest]) highest = i;
    }
    kept.add(lowest).add(highest);
  }
  return [...kept].sort((a, b) => a - b);
}
