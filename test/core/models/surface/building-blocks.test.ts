import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { blackPrice, impliedTotalVolatility, logTimeValue } from "../../../../core/models/diffusions/black.ts";
import { completeKernel, kernelLawAt, nodesOf } from "../../../../core/models/surface/kernels.ts";
import { LagrangeSurface } from "../../../../core/models/surface/lagrange-surface.ts";
import { ruleFromMoments } from "../../../../core/numerics/math/lagrange.ts";
import { kernelTitles } from "../../../../core/models/surface/spec.ts";
import { SplineMap } from "../../../../core/models/surface/spline-map.ts";
import { normalCdf, normalDensity } from "../../../../core/numerics/math/normal.ts";
import { integrate } from "../../../../core/numerics/math/quadrature.ts";
import { linspace } from "../../../../core/numerics/math/statistics.ts";
import { expectRelative } from "../../../support/data.ts";

const kernel = (name, parameters = {}) => completeKernel({ name, parameters }, "kernel");
const expectClose = (values, expected, digits) =>
  expect(values).toEqual(expected.map((value) => expect.closeTo(value, digits)));

describe("Black's formula", () => {
  it("gives the textbook call, and agrees with quadrature twenty deviations out", () => {
    expect(100 * blackPrice(-0.05, 0.2, 1)).toBeCloseTo(10.450584, 6);
    const payoff = (z) => (Math.exp(0.1 * z - 0.005) - Math.exp(2)) * normalDensity(z);
    expectRelative(blackPrice(2, 0.1, 1), integrate(payoff, 20.05, 23), 1e-9);
  });

  it("is inverted to 1e-10, far into the wings", async () => {
    const inverts = (depth, logW) => {
      const w = Math.exp(logW);
      return Math.abs(impliedTotalVolatility(depth * w, logTimeValue(depth * w, w)) / w - 1) < 1e-10;
    };
    const range = (min, max) => fc.integer({ min: 1e4 * min, max: 1e4 * max }).map((value) => value / 1e4);
    await fc.assert(fc.property(range(-60, 60), range(-7, 1.8), inverts), { seed: 1, numRuns: 20_000 });
  });

  it("has no volatility for a price beyond its bounds", () => {
    expect([
      impliedTotalVolatility(0.1, 0),
      impliedTotalVolatility(-0.1, -0.05),
      impliedTotalVolatility(0, -Infinity),
    ]).toEqual([NaN, NaN, NaN]);
  });
});

describe("a spline map", () => {
  const knots = linspace(-3, 3, 13);
  const slopes = knots.map((knot) => 0.25 + 0.1 * Math.sin(3 * knot) - 0.03 * knot);
  const priceUnder = (own, k) => {
    const [map, gradient] = [new SplineMap(knots, own), new Float64Array(knots.length)];
    const x = map.scoreOf(k);
    const scale = Math.exp(map.logWeight(x));
    return { price: scale * map.scaledPrice(x, gradient), gradient: gradient.map((slope) => scale * slope) };
  };
  const map = new SplineMap(knots, slopes);

  it("matches the forward exactly", () => {
    expect(integrate((x) => Math.exp(map.logWeight(x)), -12, 12)).toBeCloseTo(1, 11);
  });

  it.each([-1.3, -0.8, -0.1, 0.05, 0.5, 0.9])(
    "prices log-moneyness %d as quadrature does, with the gradient of finite differences",
    (k) => {
      const { price, gradient } = priceUnder(slopes, k);
      expectRelative(
        price,
        integrate(
          (x) => Math.max(0, Math.sign(k) * (Math.exp(map.logLevel(x)) - Math.exp(k))) * normalDensity(x),
          -12,
          12,
        ),
        1e-8,
      );
      slopes.forEach((slope, m) => {
        const [up, down] = [1e-5, -1e-5].map((h) => priceUnder(slopes.with(m, slope + h), k).price);
        expect((gradient[m] - (up - down) / 2e-5) / price).toBeCloseTo(0, 5);
      });
    },
  );
});

describe("collocation", () => {
  it("finds the nodes of a normal and of an exponential law", () => {
    expectClose(nodesOf(kernelLawAt(kernel("brownian"), 1), 5), [-2.85697, -1.355626, 0, 1.355626, 2.85697], 6);
    expectClose(
      ruleFromMoments([1, 1, 2, 6, 24, 120, 720, 5040, 40320]).nodes,
      [0.322548, 1.745761, 4.53662, 9.395071],
      6,
    );
  });

  it.each(Object.keys(kernelTitles))(
    "has moments of the %s kernel that agree with its distribution function",
    (name) => {
      const { points, scores, mean, spread, moments } = kernelLawAt(kernel(name), 0.7);
      const middle = (i) => ((points[i] + points[i + 1]) / 2 - mean) / spread;
      const integral = (power) =>
        scores
          .slice(1)
          .reduce((total, score, i) => total + middle(i) ** power * (normalCdf(score) - normalCdf(scores[i])), 0);
      expectClose([0, 1, 2, 3, 4].map(integral), moments(4), 2);
    },
  );

  // Hagan's expansion of SABR with α 0.2, β 0.5, ρ −0.9 and ν 0.2.
  const forward = Math.exp(0.06);
  function sabrVolatility(strike) {
    const [log, root] = [Math.log(forward / strike), (forward * strike) ** 0.25];
    const z = root * log;
    const ratio = Math.abs(z) < 1e-9 ? 1 : z / Math.log((Math.sqrt(1 + 1.8 * z + z * z) + z + 0.9) / 1.9);
    const term = 1 + 2 * (0.01 / (24 * root ** 2) - 0.0045 / root + ((2 - 3 * 0.81) * 0.04) / 24);
    return (0.2 * ratio * term) / (root * (1 + log ** 2 / 96 + log ** 4 / 30_720));
  }
  const timeValue = (strike) => Math.exp(logTimeValue(Math.log(strike), sabrVolatility(forward * strike) * Math.SQRT2));
  const grzelak = (settings) =>
    new LagrangeSurface(
      [{ years: 2, spread: 0.3, timeValue }],
      kernel("ou", { kappa: 1.3, theta: 0.1, sigma: 0.25, x0: 1 }),
      settings,
    ).collocationAt(2);

  it("reproduces Grzelak's example to 0.001", () => {
    const { nodes, values } = grzelak({ nodes: 4 });
    [-0.194, 0.052, 0.282, 0.528].forEach((node, i) => expect(Math.abs(nodes[i] - node)).toBeLessThan(0.001));
    [0.339, 0.854, 1.283, 1.657].forEach((value, i) =>
      expect(Math.abs(forward * values[i] - value)).toBeLessThan(0.001),
    );
  });

  it("stretches the grid so that the outer nodes sit at the tail probability", () => {
    const { nodes, kernel: law } = grzelak({ nodes: 9, tailProbability: 0.02 });
    expect(normalCdf((nodes[0] - law.mean) / law.spread)).toBeCloseTo(0.02, 9);
  });
});
