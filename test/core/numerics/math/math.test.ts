import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { logScaledBesselI } from "../../../../core/numerics/special/bessel.ts";
import {
  noncentralCdf,
  noncentralLogDensity,
  noncentralNormalScore,
} from "../../../../core/numerics/special/chi-squared.ts";
import { correlationFactor, correlationFlaw, nearestCorrelation } from "../../../../core/numerics/math/correlation.ts";
import { minimiseSquares } from "../../../../core/numerics/math/least-squares.ts";
import { dot } from "../../../../core/numerics/math/linear-algebra.ts";
import { covarianceOf } from "../../../../core/numerics/math/linear-algebra.ts";
import { minimise } from "../../../../core/numerics/math/minimise.ts";
import { mergeMoments, momentsOf } from "../../../../core/numerics/math/moments.ts";
import { normalQuantile } from "../../../../core/numerics/math/normal.ts";
import { integrate } from "../../../../core/numerics/math/quadrature.ts";
import { thinnedIndices } from "../../../../core/numerics/math/statistics.ts";
import { formatMeasured, formatNumber } from "../../../../core/base/text.ts";
import { expectRelative } from "../../../support/data.ts";
import { gammaTail } from "../../../../core/numerics/special/incomplete-gamma.ts";

describe("special functions agree with SciPy", () => {
  it.each([
    [-0.6, 0.3, 0.09674825777240036],
    [0.5, 12, -2.1613918581364278],
    [3, 49, -2.9550358197216005],
    [0, 51, -2.882375833509921],
    [-0.4, 4000, -5.06595210184908],
    [80, 20, -108.2408632059949],
    [300, 20000, -8.120690121382886],
  ])("for the Bessel function of order %d at %d", (order, z, expected) => {
    expect(logScaledBesselI(order, z)).toBeCloseTo(expected, 8);
  });

  it.each([
    [1, 0.4, 2, 0.4474039286847613, -1.7610500489269751],
    [30, 4, 20, 0.7582343240189369, -3.5293217520396003],
    [350, 17, 390, 0.07262933675219628, -5.590729296994903],
    [5100, 3, 5000, 0.7547561893884299, -6.118213128433753],
  ])("for the non-central χ² at %d", (x, degrees, noncentrality, cdf, logDensity) => {
    expect(noncentralCdf(x, { degrees, noncentrality })).toBeCloseTo(cdf, 8);
    expect(noncentralLogDensity(x, degrees, noncentrality)).toBeCloseTo(logDensity, 8);
    expect(noncentralNormalScore(x, { degrees, noncentrality })).toBeCloseTo(normalQuantile(cdf), 3);
  });
});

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

  it("is valid once mended, and its factor gives it back", () => {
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
    fc.assert(fc.property(matrices, holds), { seed: 1, numRuns: 50 });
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

  it("print digits that follow the error, and never NaN", () => {
    expect([
      formatMeasured(5.458143, 0.587),
      formatMeasured(1.033351, 0.0147),
      formatMeasured(-0.0001, 0.3),
      formatNumber(NaN),
      formatNumber(1234567),
    ]).toEqual(["5.46", "1.0334", "0.00", "–", "1,234,567"]);
  });
});

it.each([
  [1000, 1008, 0.6036649345188154, 0.3963350654811845],
  [1000, 1000, 0.5042052441802155, 0.4957947558197845],
  [10000, 9975, 0.4025026366104127, 0.5974973633895873],
  [600, 450, 9.694472033118972e-12, 0.9999999999903055],
  [2000, 2400, 1.0, 1.9397484311216847e-17],
])("the gamma law of shape %d has SciPy's tails at %d", (shape, x, below, above) => {
  expect(gammaTail(x, shape, "below") / below).toBeCloseTo(1, 7);
  expect(gammaTail(x, shape, "above") / above).toBeCloseTo(1, 7);
});
