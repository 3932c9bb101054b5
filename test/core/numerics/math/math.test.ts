import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { correlationFactor, correlationFlaw, nearestCorrelation } from "../../../../core/numerics/math/correlation.ts";
import { minimiseSquares } from "../../../../core/numerics/math/least-squares.ts";
import { covarianceOf, dot } from "../../../../core/numerics/math/linear-algebra.ts";
import { minimise } from "../../../../core/numerics/math/minimise.ts";
import { mergeMoments, momentsOf } from "../../../../core/numerics/math/moments.ts";
import { integrate } from "../../../../core/numerics/math/quadrature.ts";
import { thinnedIndices } from "../../../../core/numerics/math/statistics.ts";
import { expectRelative } from "../../../support/data.ts";

describe("the optimisers", () => {
  it("find Rosenbrock's minimum and its inverse Hessian, in wildly different units", () => {
    const { point, converged, axes } = minimise(
      ([a, b]) => 1e4 * (100 * (b * 1e6 - (a / 1e6) ** 2) ** 2 + (1 - a / 1e6) ** 2),
      [-1.2e6, 1e-6],
    );
    expect(converged).toBe(true);
    expectRelative(point[0], 1e6, 1e-5);
    expectRelative(covarianceOf(axes)[0][0], 0.5e8, 1e-3);
  });

  it("do not claim convergence where there is no minimum", () => {
    expect(minimise(([a]) => -a, [1]).converged).toBe(false);
    expect(minimise(([a, b]) => 50 * (a * b - 2) ** 2, [1, 1]).converged).toBe(false);
    expect(minimise(([a]) => a * a, [1, 1]).converged).toBe(false);
  });

  it("stop on a bound only where the objective presses against it", () => {
    const bowl = ([a, b]) => 50 * ((a - b) ** 2 + 0.1 * (a + b - 4) ** 2);
    const pressed = minimise(bowl, [0, 5], {
      bounds: [
        [0, 1],
        [-Infinity, Infinity],
      ],
    });
    expect(pressed).toMatchObject({ converged: true, held: [0] });
    expect(pressed.point[1]).toBeCloseTo(1.3 / 1.1, 5);
    const free = minimise(bowl, [0, -5], {
      bounds: [
        [0, 3],
        [-Infinity, Infinity],
      ],
    });
    expect(free).toMatchObject({ converged: true, held: [] });
    expect(free.point[0]).toBeCloseTo(2, 5);
  });

  it("solve a chain of blocks exactly", () => {
    // u₀ = 0 and each next unknown is a tenth more.
    const evaluate = (point, equations) =>
      point.reduce((total, value, i) => {
        const residual = i === 0 ? value : value - point[i - 1] - 0.1;
        equations?.addSparse(residual, i === 0 ? [0] : [i - 1, i], i === 0 ? [1] : [-1, 1]);
        return total + residual ** 2;
      }, 0);
    const { point } = minimiseSquares({ blockSize: 5, evaluate }, new Array(20).fill(1), {
      mostIterations: 50,
      tolerance: 1e-9,
    });
    point.forEach((value, i) => expect(value).toBeCloseTo(i / 10, 6));
  });
});

describe("a correlation matrix", () => {
  it("is mended as in Higham's example", () => {
    const nearest = nearestCorrelation([
      [1, 1, 0],
      [1, 1, 1],
      [0, 1, 1],
    ]);
    expect(nearest[0][1]).toBeCloseTo(0.7607, 4);
    expect(nearest[0][2]).toBeCloseTo(0.1573, 4);
  });

  it("is valid once mended, and its factor gives it back", async () => {
    const entry = fc.integer({ min: -12, max: 12 }).map((value) => value / 10);
    const matrices = fc
      .integer({ min: 2, max: 6 })
      .chain((size) =>
        fc.array(fc.array(entry, { minLength: size, maxLength: size }), { minLength: size, maxLength: size }),
      );
    const holds = (matrix) => {
      const nearest = nearestCorrelation(matrix);
      expect(correlationFlaw(nearest)).toBeUndefined();
      const factor = correlationFactor(nearest);
      nearest.forEach((row, i) => row.forEach((value, j) => expect(dot(factor[i], factor[j])).toBeCloseTo(value, 8)));
    };
    await fc.assert(fc.property(matrices, holds), { seed: 1, numRuns: 50 });
  });
});

describe("small numerics", () => {
  it("integrate across a jump", () => {
    expect(integrate((x) => (x < Math.PI ? x : 0), 0, 10)).toBeCloseTo(Math.PI ** 2 / 2, 9);
  });

  it("merge moments without losing a small spread on a large mean", () => {
    const [a, b] = [
      [1, 2],
      [3, 4, 5],
    ].map((values) => momentsOf(Float64Array.from(values, (value) => value + 1e12)));
    expect(mergeMoments(a, b)).toEqual({ count: 5, mean: 1e12 + 3, squares: 10 });
  });

  it("thin a line but keep its spike", () => {
    const indices = thinnedIndices(
      Float64Array.from({ length: 100_000 }, (_, i) => (i === 31_415 ? 9 : Math.sin(i))),
      200,
    );
    expect(indices).toContain(31_415);
    expect(indices.length).toBeLessThanOrEqual(202);
  });
});
