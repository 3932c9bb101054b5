// The test of "no skew". Flipping the signs of the observed moves keeps their fat tails, clusters and ticks.
import type { Context, Task } from "../analyses/context.ts";
import { extent } from "../math/statistics.ts";
import { RandomStream } from "../random/stream.ts";
import { reflect, type SkewPath } from "./process.ts";
import { scanScores, type Grid } from "./scan.ts";

export interface SkewTestInput {
  readonly path: SkewPath;
  /** The thresholds searched: one level when the threshold is given. */
  readonly grid: Grid;
  readonly replicates: number;
  readonly seed: number;
}

export interface SkewTest {
  readonly observed: number;
  readonly replicated: readonly number[];
  readonly pValue: number;
}

const STEPS_PER_BLOCK: number = 200_000;

function replicatesPerBlock({ values }: SkewPath): number {
  return Math.ceil(STEPS_PER_BLOCK / values.length);
}

function greatestScore(path: SkewPath, grid: Grid): number {
  return extent(scanScores(path, grid))[1];
}

export const signFlipTask: Task<SkewTestInput, number[]> = {
  name: "skew-sign-flips",
  prepare({ path, grid, replicates, seed }: SkewTestInput): (block: number) => number[] {
    const values = path.values.slice();
    const size = replicatesPerBlock(path);
    const replicate = (index: number): number => {
      const random = new RandomStream(seed, index);
      for (let i = 1; i < values.length; i++) {
        const move = path.values[i] - path.values[i - 1];
        values[i] = reflect(values[i - 1] + (random.uniform() < 0.5 ? move : -move), path);
      }
      return greatestScore({ ...path, values }, grid);
    };
    return (block) =>
      Array.from({ length: Math.min(size, replicates - block * size) }, (_, i) => replicate(block * size + i));
  },
};

export async function testNoSkew(input: SkewTestInput, context: Context): Promise<SkewTest> {
  const { path, grid, replicates } = input;
  const observed = greatestScore(path, grid);
  const replicated: number[] = [];
  for await (const scores of context.map(signFlipTask, input, Math.ceil(replicates / replicatesPerBlock(path)))) {
    replicated.push(...scores);
    context.progress({ fraction: replicated.length / replicates, message: "Testing against series with no skew" });
  }
  const pValue = (1 + replicated.filter((score) => score >= observed).length) / (replicates + 1);
  return { observed, replicated, pValue };
}
