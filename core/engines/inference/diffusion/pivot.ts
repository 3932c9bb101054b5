// The law of the t statistic for the speed of an Ornstein-Uhlenbeck process. It depends on c = κT alone: Dickey and
// Fuller's law at c = 0, and the normal law as c grows. It is simulated on a grid of c, as in Hansen (1999).
import { criticalValue, normalCdf, normalQuantile } from "../../../numerics/math/normal.ts";
import { findRoot } from "../../../numerics/math/scalar-search.ts";
import { clamp, mean, quantileOfSorted, rankOf } from "../../../numerics/math/statistics.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";

/** What is estimated beside the speed: nothing, the level, or a level with a trend. */
export type Nuisance = "none" | "level" | "trend";

export interface Pivot {
  readonly quantile: (c: number, probability: number) => number;
  /** The chance of a statistic above `t` when there is no mean reversion. */
  readonly randomWalkPValue: (t: number) => number;
  /** How much wider than a normal's is the law of the statistic for the level. */
  readonly levelWidening: (c: number) => number;
}

const GRID: readonly number[] = [-8, -5, -3, -1.5, 0, 1, 2, 3.5, 5, 7.5, 10, 15, 22, 32, 45];
const REPLICATES: number = 4000;
/** The law barely changes with more steps than this. */
const MOST_STEPS: number = 128;

/** Mean, standard deviation, skewness and excess kurtosis of the statistic, and the level's widening. */
type Moments = readonly number[];
const NORMAL: Moments = [0, 1, 0, 0, 1];

let shocks: Float64Array | undefined;

/** The stream is fixed, so intervals do not depend on the spec's seed. */
function sharedShocks(): Float64Array {
  const random = new RandomStream(0);
  return (shocks ??= new Float64Array(REPLICATES * (MOST_STEPS + 1)).map(() => random.normal()));
}

function simulateMoments(c: number, nuisance: Nuisance, steps: number): Moments {
  const [normals, decay] = [sharedShocks(), Math.exp(-c / steps)];
  const startSpread = c > 0 && nuisance !== "none" ? 1 / Math.sqrt(1 - decay * decay) : 0;
  const [levelWeight, trendWeight] = [
    nuisance === "none" ? 0 : 1 / steps,
    nuisance === "trend" ? 12 / (steps ** 3 - steps) : 0,
  ];
  const [speeds, levels] = [new Float64Array(REPLICATES), new Float64Array(REPLICATES)];
  for (let replicate = 0, next = 0; replicate < REPLICATES; replicate++) {
    let x = startSpread * normals[next++];
    let sx = 0;
    let se = 0;
    let sxx = 0;
    let sxe = 0;
    let see = 0;
    let stx = 0;
    let ste = 0;
    for (let t = (1 - steps) / 2; t < steps / 2; t++) {
      const e = normals[next++];
      sx += x;
      se += e;
      sxx += x * x;
      sxe += x * e;
      see += e * e;
      stx += t * x;
      ste += t * e;
      x = decay * x + e;
    }
    sxx -= levelWeight * sx * sx + trendWeight * stx * stx;
    sxe -= levelWeight * sx * se + trendWeight * stx * ste;
    see -= levelWeight * se * se + trendWeight * ste * ste;
    const noise = (see - (sxe * sxe) / sxx) / steps;
    speeds[replicate] = -sxe / Math.sqrt(noise * sxx);
    levels[replicate] = Math.abs(se - (sxe / sxx) * sx) / Math.sqrt(noise * (steps + (sx * sx) / sxx));
  }
  const centre = mean(speeds);
  const [second, third, fourth] = [2, 3, 4].map((power) => mean(speeds.map((t) => (t - centre) ** power)));
  const widening = quantileOfSorted(levels.sort(), 0.95) / criticalValue(0.95);
  return [centre, Math.sqrt(second), third / second ** 1.5, fourth / second ** 2 - 3, widening];
}

const simulated: Map<string, Moments> = new Map();

function momentsAt(c: number, nuisance: Nuisance, steps: number): Moments {
  const onGrid = (i: number): Moments => {
    const key = `${i} ${nuisance} ${steps}`;
    const moments = simulated.get(key) ?? simulateMoments(GRID[i], nuisance, steps);
    simulated.set(key, moments);
    return moments;
  };
  const blend = (from: Moments, to: Moments, share: number): Moments =>
    from.map((value, k) => value + share * (to[k] - value));
  const [next, last] = [rankOf(GRID, c), GRID.length - 1];
  if (next === 0) return onGrid(0);
  // Past the grid, the departure from the normal law falls as 1/√c.
  if (next > last) return blend(NORMAL, onGrid(last), Math.sqrt(GRID[last] / c));
  return blend(onGrid(next - 1), onGrid(next), (c - GRID[next - 1]) / (GRID[next] - GRID[next - 1]));
}

/** Cornish and Fisher's quantile. Its corrections are frozen past three standard deviations, to keep it rising. */
function quantileAt([centre, spread, skewness, kurtosis]: Moments, score: number): number {
  const z = clamp(score, -3, 3);
  const correction =
    (skewness * (z * z - 1)) / 6 + (kurtosis * (z ** 3 - 3 * z)) / 24 - (skewness ** 2 * (2 * z ** 3 - 5 * z)) / 36;
  return centre + spread * (score + correction);
}

export function pivotFor(nuisance: Nuisance, stepCount: number): Pivot {
  const at = (c: number): Moments => momentsAt(c, nuisance, Math.min(stepCount, MOST_STEPS));
  return {
    quantile: (c, probability) => quantileAt(at(c), normalQuantile(probability)),
    randomWalkPValue(t: number): number {
      const excess = (score: number): number => quantileAt(at(0), score) - t;
      return excess(8) <= 0 ? 0 : !(excess(-8) < 0) ? 1 : normalCdf(-findRoot(excess, -8, 8, 1e-9));
    },
    levelWidening: (c) => at(Math.max(c, 0))[4],
  };
}
