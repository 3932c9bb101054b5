import gammaln from "@stdlib/math-base-special-gammaln";

const logFactorials: number[] = [];

/** −∞ where there is no way to choose. */
export function logChoose(count: number, chosen: number): number {
  if (chosen < 0 || chosen > count) return -Infinity;
  while (logFactorials.length <= count) logFactorials.push(gammaln(logFactorials.length + 1));
  return logFactorials[count] - logFactorials[chosen] - logFactorials[count - chosen];
}

/** The chance of each number of events from 0 to `count`. */
export function binomialChances(count: number, rate: number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, k) =>
    Math.exp(logChoose(count, k) + k * Math.log(rate) + (count - k) * Math.log1p(-rate)),
  );
}

/** The fewest and the most events, leaving at most (1 − level)/2 on each side. */
export function binomialBand(count: number, rate: number, level: number): [low: number, high: number] {
  let total = 0;
  const cumulative = binomialChances(count, rate).map((chance) => (total += chance));
  const [low, high] = [1 - level, 1 + level].map((twice) => cumulative.findIndex((share) => share >= twice / 2));
  return [low, high];
}
