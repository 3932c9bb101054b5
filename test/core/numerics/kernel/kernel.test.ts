import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evaluator } from "../../../../core/numerics/formula/evaluate.ts";
import { literal } from "../../../../core/numerics/formula/expression.ts";
import { functionNames } from "../../../../core/numerics/formula/functions.ts";
import { parseFormula } from "../../../../core/numerics/formula/parse.ts";
import { BLOCK, createKernel } from "../../../../core/numerics/kernel/kernel.ts";
import { draw, drawNoncentral, quadraticExponential } from "../../../../core/numerics/kernel/lower.ts";
import { Machine } from "../../../../core/numerics/kernel/machine.ts";
import { chiSquaredTail, noncentralCdf } from "../../../../core/numerics/special/chi-squared.ts";
import { momentsOf, standardError } from "../../../../core/numerics/math/moments.ts";
import { normalCdf } from "../../../../core/numerics/math/normal.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { expectWithinErrors } from "../../../support/data.ts";
import { formulaText } from "../../../support/formulas.ts";

/** Applies a formula in x to values, a column at a time. */
function applied(text, values) {
  const machine = new Machine({ only: new Map([["out", parseFormula(text)]]) }, []);
  const results = new Float64Array(values.length);
  for (let at = 0; at < values.length; at += BLOCK) {
    machine.register("x").set(values.slice(at, at + BLOCK));
    machine.runner("only")([]);
    results.set(machine.register("out").subarray(0, values.length - at), at);
  }
  return results;
}

function drawn(expression, columns, seed = 1) {
  const machine = new Machine({ only: new Map([["out", expression]]) }, []);
  const [run, results] = [machine.runner("only"), new Float64Array(columns * BLOCK)];
  for (let column = 0; column < columns; column++) {
    // As in a simulation, each stream serves a few steps.
    if (column % 8 === 0) machine.seed(seed, column / 8);
    run([]);
    results.set(machine.register("out"), column * BLOCK);
  }
  return results;
}

function expectMean(values, truth) {
  const moments = momentsOf(values);
  expectWithinErrors({ value: moments.mean, stdError: standardError(moments) }, truth);
}

/** Pearson's test that `cdf` of the values is uniform over 200 cells, at the level 1e-4. */
function expectLaw(values, cdf) {
  const counts = new Float64Array(200);
  for (const value of values) counts[Math.min(199, Math.floor(200 * cdf(value)))]++;
  const expected = values.length / 200;
  expect(
    chiSquaredTail(
      counts.reduce((total, count) => total + (count - expected) ** 2 / expected, 0),
      199,
    ),
  ).toBeGreaterThan(1e-4);
}

describe("exp and log", () => {
  const random = new RandomStream(1);
  const sample = (make) => Float64Array.from({ length: 200_000 }, () => make(2 * random.uniform() - 1));

  it.each([
    ["exp", (u) => 700 * u],
    ["exp", (u) => u],
    ["log", (u) => Math.exp(700 * u)],
    ["log", (u) => 1 + u / 2],
    ["log", (u) => 1 + 1e-9 * u],
  ])("%s is within two roundings of the standard library (%#)", (name, make) => {
    const values = sample(make);
    const worst = applied(`${name}(x)`, values).reduce(
      (most, value, i) =>
        Math.max(most, Math.abs(value - Math[name](values[i])) / (Math.abs(Math[name](values[i])) || 1)),
      0,
    );
    expect(worst).toBeLessThanOrEqual(2 * Number.EPSILON);
  });

  it.each(["exp", "log"])("%s treats the edges as the standard library does", (name) => {
    const edges = [
      0,
      -0,
      1,
      -1,
      NaN,
      Infinity,
      -Infinity,
      709.7,
      710,
      -740,
      -746,
      5e-324,
      1e-310,
      1e300,
      -1e300,
      Number.MAX_VALUE,
    ];
    applied(`${name}(x)`, edges).forEach((value, i) => {
      const expected = Math[name](edges[i]);
      if (Number.isFinite(expected) && expected !== 0) expect(value / expected).toBeCloseTo(1, 14);
      else expect(value).toBe(expected);
    });
  });
});

describe("the generator", () => {
  it("is xoshiro256++, word for word", () => {
    const kernel = createKernel(2048);
    kernel.seedStream(7, 3);
    const words = new BigUint64Array(kernel.memory.buffer, kernel.STATE.value, 8);
    let [a, b, c, d] = [0, 2, 4, 6].map((i) => words[i]);
    const wrap = (word) => BigInt.asUintN(64, word);
    const rotate = (word, by) => wrap(word << by) | (word >> (64n - by));
    kernel.fillUniforms(kernel.firstFreeAddress());
    const uniforms = new Float64Array(kernel.memory.buffer, kernel.firstFreeAddress(), BLOCK);
    for (let i = 0; i < BLOCK; i += 4) {
      expect(uniforms[i]).toBe((Number(wrap(rotate(wrap(a + d), 23n) + a) >> 12n) + 0.5) / 2 ** 52);
      [a, b, c, d] = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ wrap(b << 17n), rotate(d ^ b, 45n)];
    }
  });

  it("gives streams that are uncorrelated, for neighbouring seeds and for neighbouring blocks", () => {
    const first = (seed, stream) => new RandomStream(seed, stream).normal();
    expectMean(
      Float64Array.from({ length: 20_000 }, (_, i) => first(1, i) * first(1, i + 1)),
      0,
    );
    expectMean(
      Float64Array.from({ length: 20_000 }, (_, i) => first(i, 1) * first(i + 1, 0)),
      0,
    );
  });
});

describe("16 million normals", () => {
  const normals = drawn(draw("Normal", "z"), 65_536);

  it.each([
    [1, 0],
    [2, 1],
    [3, 0],
    [4, 3],
    [6, 15],
  ])("have moment %d within four standard errors", (power, truth) => {
    expectMean(
      normals.map((z) => z ** power),
      truth,
    );
  });

  it.each([2, 3, 4, 4.2, 4.6])("have the right mass beyond ±%d", (level) => {
    const expected = normals.length * normalCdf(-level);
    for (const side of [-1, 1])
      expectWithinErrors(
        { value: normals.reduce((count, z) => count + Number(side * z > level), 0), stdError: Math.sqrt(expected) },
        expected,
      );
  });

  it("have the right shape, and no link between neighbours, lanes or steps", () => {
    expectLaw(normals.subarray(0, 4e6), normalCdf);
    for (const lag of [1, 2, BLOCK])
      expectMean(
        normals.subarray(0, 4e6).map((z, i) => z * normals[i + lag]),
        0,
      );
  });
});

describe("the square-root draws", () => {
  it.each([
    [0.4, 3],
    [0.9, 60],
    [1.5, 8],
    [7, 0.5],
  ])("are non-central χ² with %d degrees and non-centrality %d", (degrees, noncentrality) => {
    expectLaw(drawn(drawNoncentral("c", literal(degrees), literal(noncentrality)), 200), (x) =>
      noncentralCdf(x, { degrees, noncentrality }),
    );
  });

  it.each([0.2, 1.4, 1.6, 6])("match mean and variance in Andersen's scheme at ψ = %d", (psi) => {
    const values = drawn(quadraticExponential(literal(2), literal(4 * psi), draw("Normal", "z")), 2000);
    expectMean(values, 2);
    expectMean(
      values.map((value) => (value - 2) ** 2),
      4 * psi,
    );
  });
});

describe("the compiler", () => {
  it("gives what the plain evaluator gives, for any formulas assigned at once", async () => {
    // Functions that magnify a last-digit difference without bound are tested on their own below.
    const texts = formulaText(["x", "y", "t"], ["if", "max", "min", "abs", "sqrt", "tanh", "atan", "normcdf"]);
    const agrees = (forX, forY) => {
      const stage = new Map([
        ["x", parseFormula(forX)],
        ["y", parseFormula(forY)],
      ]);
      const machine = new Machine({ only: stage }, ["t"]);
      const before = { x: [0.7319, -1.3171, 2.9033], y: [1.1273, 0.4447, -0.6151] };
      for (const name of stage.keys()) machine.register(name).set(before[name]);
      machine.runner("only")([0.3571]);
      for (const [name, expression] of stage) {
        before.x.forEach((x, i) => {
          const [expected, actual] = [
            evaluator(expression, ["x", "y", "t"])([x, before.y[i], 0.3571]),
            machine.register(name)[i],
          ];
          expect(
            Number.isFinite(expected)
              ? Math.abs(actual - expected) <= 1e-9 * (1 + Math.abs(expected))
              : !Number.isFinite(actual),
            `${actual} for ${expected}`,
          ).toBe(true);
        });
      }
    };
    await fc.assert(fc.property(texts, texts, agrees), { seed: 1, numRuns: 500 });
  });

  it.each([
    ...functionNames.filter((name) => !["if", "max", "min"].includes(name)).map((name) => `${name}(x)`),
    "x^x",
    "2^x",
    "x^-2.5",
    "x^7",
    "max(log(x), 0)",
  ])("computes %s", (text) => {
    const values = [-2.5, -0.3, 0, 0.5, 1.7];
    applied(text, values).forEach((value, i) => {
      const expected = evaluator(parseFormula(text), ["x"])([values[i]]);
      expect(value).toEqual(Number.isFinite(expected) ? expect.closeTo(expected, 12) : expected);
    });
  });
});
