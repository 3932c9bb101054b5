import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sequenceOf } from "../../../../core/numerics/random/sequences.ts";

describe("a digital sequence", () => {
  it.each(["sobol", "niederreiter"])(
    "such as %s puts one point in each of 2ᵐ equal boxes, under any scrambling",
    async (name) => {
      const coordinate = (dimension, key, first = 0) => {
        const values = new Float64Array(256);
        sequenceOf(name, 128)(dimension, first, key, values);
        return values;
      };
      const key = fc.double({ min: 0, max: 0.999, noNaN: true });
      await fc.assert(
        fc.property(key, key, fc.nat(8), fc.nat(127), fc.nat(5), (a, b, bits, dimension, run) => {
          const [x, y] = [coordinate(0, a, 256 * run), coordinate(1, b, 256 * run)];
          expect(
            new Set(x.map((u, i) => Math.floor(u * 2 ** bits) * 256 + Math.floor(y[i] * 2 ** (8 - bits)))).size,
          ).toBe(256);
          if (name === "sobol")
            expect(new Set(coordinate(8 * dimension + 7, a, 256 * run).map((u) => Math.floor(256 * u))).size).toBe(256);
        }),
        { seed: 1 },
      );
    },
  );
});
