import { describe, expect, it } from "vitest";
import { logScaledBesselI } from "../../../../core/numerics/special/bessel.ts";
import { noncentralCdf, noncentralNormalScore } from "../../../../core/numerics/special/chi-squared.ts";
import { noncentralLogDensity } from "../../../../core/numerics/special/noncentral-density.ts";
import { normalQuantile } from "../../../../core/numerics/math/normal.ts";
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
