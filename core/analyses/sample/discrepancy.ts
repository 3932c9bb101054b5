// How evenly sequences fill the unit square (Bouchard 1.4, Falck 4).
import type { Row } from "../../base/result.ts";
import { sequenceDimensions, sequenceOf, type SequenceName } from "../../numerics/random/sequences.ts";
import { RandomStream } from "../../numerics/random/stream.ts";

type Points = readonly [Float64Array, Float64Array];
const COUNTS: readonly number[] = [16, 32, 64, 128, 256, 512, 1024];
const SHOWN: number = 256;

/** The greatest gap between the area of a box at the origin and its share of the points. */
export function starDiscrepancy([us, vs]: Points): number {
  const order = Array.from(us.keys()).sort((a, b) => us[a] - us[b]);
  const heights: number[] = [];
  let worst = 0;
  for (const i of [...order, -1]) {
    const width = us[i] ?? 1;
    [...heights, 1].forEach((height, below) => (worst = Math.max(worst, width * height - below / us.length)));
    if (i < 0) break;
    heights.splice(heights.findLastIndex((height) => height <= vs[i]) + 1, 0, vs[i]);
    heights.forEach((height, below) => (worst = Math.max(worst, (below + 1) / us.length - width * height)));
  }
  return worst;
}

export function sequenceTables(seed: number): { discrepancy: Row[]; points: Row[] } {
  const [random, count] = [new RandomStream(seed, 2 ** 40), Math.max(...COUNTS)];
  const inPairs = (next: () => number): Points => {
    const all = Float64Array.from({ length: 2 * count }, next);
    return [all.filter((_, i) => i % 2 === 0), all.filter((_, i) => i % 2 === 1)];
  };
  // Park and Miller's generator.
  const modulus = 2 ** 31 - 1;
  let state = 1 + (seed % (modulus - 1));
  const sets = new Map<string, Points>([
    ...(Object.keys(sequenceDimensions) as SequenceName[]).map((name): [string, Points] => {
      const points: Points = [new Float64Array(count), new Float64Array(count)];
      points.forEach((column, dimension) => sequenceOf(name, 2)(dimension, 0, random.uniform(), column));
      return [name, points];
    }),
    ["random", inPairs(() => random.uniform())],
    ["congruential", inPairs(() => (state = (16_807 * state) % modulus) / modulus)],
  ]);
  return {
    discrepancy: [...sets].flatMap(([sequence, [us, vs]]) =>
      COUNTS.map((points) => ({ sequence, points, discrepancy: starDiscrepancy([us.subarray(0, points), vs]) })),
    ),
    points: [...sets].flatMap(([sequence, [us, vs]]) =>
      Array.from(us.subarray(0, SHOWN), (u, i) => ({ sequence, u, v: vs[i] })),
    ),
  };
}
