import { describe, expect, it } from "vitest";
import { ouValues } from "../../../bench/studies.ts";
import { coarseGridOf } from "../../../core/datasets/tick.ts";
import { RandomStream } from "../../../core/numerics/random/stream.ts";

/** Moves of standard deviation `size` about `level`. */
const floats = (level, size, steps = 1000) =>
  ouValues(0.01, 1, steps, new RandomStream(1)).map((x) => level + size * x);
const rounded = (values, tick) => values.map((x) => tick * Math.round(x / tick));

function stale(values, share) {
  const random = new RandomStream(2);
  let last = values[0];
  return values.map((x) => (last = random.uniform() < share ? last : x));
}

describe("the price grid", () => {
  it.each([
    ["cents", rounded(floats(5, 0.02), 0.01), 0.01],
    ["single precision", rounded(floats(130, 0.02), 0.01).map(Math.fround), 0.01],
    ["32nds", rounded(floats(110, 0.05), 1 / 32), 1 / 32],
    ["256ths", rounded(floats(99, 0.005), 1 / 256), 1 / 256],
    ["huge values", rounded(floats(3e15, 2e9), 1e9), 1e9],
    ["tiny values", rounded(floats(3e-9, 2e-12), 1e-12), 1e-12],
    [
      "a spread of two rounded legs",
      rounded(floats(0, 0.02), 0.01).map((x, i) => 70 + i / 100 + x - (70 + i / 100)),
      0.01,
    ],
    ["a long series", rounded(floats(5, 0.02, 50_000), 0.01), 0.01],
    ["a few corrected quotes", rounded(floats(5, 0.02), 0.01).map((x, i) => (i % 300 === 7 ? x + 0.0033 : x)), 0.01],
  ])("is found in %s", (_, values, tick) => {
    expect(coarseGridOf(values)).toEqual({ tick, isLogged: false });
  });

  it("is found behind a logarithm", () => {
    expect(coarseGridOf(rounded(floats(5, 0.02), 0.01).map(Math.log))).toEqual({ tick: 0.01, isLogged: true });
  });

  it.each([
    ["floats", floats(5, 0.02)],
    ["a fine grid", rounded(floats(100, 2), 0.01)],
    ["stale floats", stale(floats(5, 0.02), 0.5)],
    ["stale floats whose exponentials span many powers of ten", stale(floats(300, 10), 0.5)],
    ["stale floats whose exponentials overflow", stale(floats(5000, 10), 0.5)],
    ["a walk that never rests", new Float64Array(500).map((_, i) => Math.abs((i % 14) - 7))],
    ["a constant", new Float64Array(50).fill(3)],
    ["two values", Float64Array.of(1, 2)],
  ])("is not found in %s", (_, values) => {
    expect(coarseGridOf(values)).toBeUndefined();
  });
});
