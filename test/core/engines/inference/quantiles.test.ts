import { expect, test } from "vitest";
import { pathOf } from "../../../../core/datasets/path.ts";
import { diffusionFitter } from "../../../../core/engines/inference/diffusion/fitter.ts";
import { diffusions, modelNamed } from "../../../../core/models/catalogue.ts";
import { integrate } from "../../../../core/numerics/math/quadrature.ts";

const likelihood = (name, method, levels, dt) =>
  diffusionFitter.likelihoodOf(
    modelNamed(name, diffusions),
    method,
    pathOf(Float64Array.from(levels), new Float64Array(levels.length - 1).fill(dt)),
  );

test("GBM's quantiles are the lognormal's, from the step asked for", () => {
  const found = likelihood("gbm", "exact", [50, 80, 120, 90], 0.25).quantiles([0.1, 0.4], 0.01, 1);
  const factor = Math.exp((0.1 - 0.08) * 0.25 - 2.326347874 * 0.2);
  expect([...found]).toEqual([80, 120].map((start) => expect.closeTo(start * factor, 6)));
});

test.each(["exact", "shoji-ozaki", "kessler", "milstein", "ozaki", "euler"])(
  "CIR's %s density has 98% of its mass between the outer quantiles",
  (method) => {
    const values = [0.5, 0.06, 0.15];
    const [lower, upper] = [0.01, 0.99].map(
      (side) => likelihood("cir", method, [0.03, 1], 1 / 12).quantiles(values, side, 0)[0],
    );
    const density = (end) => Math.exp(likelihood("cir", method, [0.03, end], 1 / 12).total(values));
    expect(integrate(density, lower, upper, 20)).toBeCloseTo(0.98, 4);
  },
);

test("a quantile beyond the domain stops at its end", () => {
  const [lower] = likelihood("cir", "euler", [1e-4, 1], 1).quantiles([0.01, 0.01, 0.5], 0.01, 0);
  expect(lower).toBeGreaterThan(0);
  expect(lower).toBeLessThan(1e-12);
});
