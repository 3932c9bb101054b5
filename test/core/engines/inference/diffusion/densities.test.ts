import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { densityError } from "../../../../../bench/studies.ts";
import { likelihoodOf, methodsFor } from "../../../../../core/engines/inference/diffusion/likelihood.ts";
import { pathOf } from "../../../../../core/datasets/path.ts";
import { noncentralLogDensity } from "../../../../../core/numerics/special/noncentral-density.ts";
import { normalCdf } from "../../../../../core/numerics/math/normal.ts";
import { linspace, sum } from "../../../../../core/numerics/math/statistics.ts";
import { diffusions, modelNamed } from "../../../../../core/models/catalogue.ts";
import { typedModel } from "../../../../../core/models/diffusions/typed.ts";

/** The law of one step from the model's example start, on a grid of eight standard deviations each way. */
function stepLaw(model, method, dt, spread, values = model.parameters.map(({ example }) => example)) {
  const ends = linspace(-8, 8, 1601).map((z) => model.exampleStart + z * spread * Math.sqrt(dt));
  const levels = Float64Array.from(ends.flatMap((end) => [model.exampleStart, end]));
  const path = { ...pathOf(levels, new Float64Array(levels.length - 1).fill(dt)), times: levels.map(() => 0.3) };
  const likelihood = likelihoodOf(model, method, path);
  const [terms, residuals] = [likelihood.terms(values), likelihood.residuals(values)];
  return {
    masses: ends.map((_, i) => Math.exp(terms[2 * i]) * (ends[1] - ends[0])),
    residuals: ends.map((_, i) => residuals[2 * i]),
  };
}

function spreadOf(model) {
  const values = model.parameters.map(({ example }) => example);
  const path = pathOf(Float64Array.of(model.exampleStart, model.exampleStart), Float64Array.of(1e-12));
  return Math.exp(-likelihoodOf(model, "euler", path).total(values)) / Math.sqrt(2e-12 * Math.PI);
}

const distance = (a, b) => sum(a.masses.map((mass, i) => Math.abs(mass - b.masses[i])));

describe("a step's density", () => {
  it.each(diffusions)("has mass 1 under $name, and its residual is its distribution function", (model) => {
    const { masses, residuals } = stepLaw(model, methodsFor(model)[0], 1 / 252, spreadOf(model));
    expect(Math.abs(sum(masses) - 1)).toBeLessThan(model.name === "kinked" ? 1e-3 : 2e-5);
    for (const at of [600, 800, 950])
      expect(Math.abs(normalCdf(residuals[at]) - sum(masses.slice(0, at)) - masses[at] / 2)).toBeLessThan(1e-3);
  });

  it.each(diffusions.filter(({ transition }) => transition))(
    "is the same exactly and by expansion under $name",
    (model) => {
      const [exact, next] = methodsFor(model).map((method) => stepLaw(model, method, 1 / 252, spreadOf(model)));
      expect(distance(exact, next)).toBeLessThan(methodsFor(model)[1] === "hermite" ? 1e-5 : 1e-4);
    },
  );

  it.each([
    ["euler", 0.5],
    ["ozaki", 0.5],
    ["kessler", 0.5],
    ["milstein", 1],
    ["shoji-ozaki", 1.5],
    ["hermite", 3],
  ])("by %s nears CIR's at the order %d in the step", (method, order) => {
    const measured = Math.log2(densityError(method, 1 / 24) / densityError(method, 1 / 48));
    expect(Math.abs(measured - order)).toBeLessThan(0.2);
  });

  it("by Hermite is a thousand times nearer than by Euler on monthly CIR steps", () => {
    expect(densityError("hermite")).toBeLessThan(densityError("euler") / 1000);
  });

  it("by Shoji and Ozaki is exact for a trending OU process, and Kessler's is right to the second order", () => {
    const model = modelNamed("trend-ou", diffusions);
    const error = (method, dt) => distance(stepLaw(model, "exact", dt, 0.3), stepLaw(model, method, dt, 0.3));
    expect(error("shoji-ozaki", 1)).toBeLessThan(1e-10);
    expect(Math.log2(error("kessler", 0.02) / error("kessler", 0.01))).toBeCloseTo(2, 0);
  });

  it("by Ozaki is exact for a centred OU process", () => {
    const model = { ...modelNamed("ou", diffusions), exampleStart: 1 };
    expect(distance(...["exact", "ozaki"].map((method) => stepLaw(model, method, 0.5, 0.3, [2, 0, 0.3])))).toBeLessThan(
      1e-10,
    );
  });

  it("of CIR matches the series for the Bessel function, near zero and far from it, over uneven steps", async () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true }).map((power) => 10 ** power);
    const step = fc.tuple(between(-4, 1), between(-3, 0));
    await fc.assert(
      fc.property(
        between(-1, 1),
        between(-2, 0),
        between(-1, 0),
        fc.array(step, { minLength: 2, maxLength: 5 }),
        (kappa, theta, sigma, points) => {
          const path = pathOf(
            Float64Array.from(points, ([x]) => x),
            Float64Array.from(points.slice(1), ([, dt]) => dt),
          );
          const expected = sum(
            path.steps.map((dt, i) => {
              const scale = (sigma ** 2 * -Math.expm1(-kappa * dt)) / (4 * kappa);
              return (
                noncentralLogDensity(
                  path.values[i + 1] / scale,
                  (4 * kappa * theta) / sigma ** 2,
                  (path.values[i] * Math.exp(-kappa * dt)) / scale,
                ) - Math.log(scale)
              );
            }),
          );
          const total = likelihoodOf(modelNamed("cir", diffusions), "exact", path).total([kappa, theta, sigma]);
          expect(Math.abs(total - expected)).toBeLessThan(1e-7 * (1 + Math.abs(expected)));
        },
      ),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe("the default likelihood", () => {
  it.each([
    ["k * (m - x)", "s * x^g", "hermite"],
    ["k * (m * t - x)", "s * x", "shoji-ozaki"],
    ["k * (m - x)", "s + a * abs(x)", "shoji-ozaki"],
    ["k * (m - x)", "s * exp(a * t)", "kessler"],
    ["k * (m - x)", "if(x > 1, s, a)", "euler"],
  ])("of the drift %s with the diffusion %s is %s", (drift, diffusion, method) => {
    expect(methodsFor(typedModel({ drift, diffusion }))[0]).toBe(method);
  });
});
