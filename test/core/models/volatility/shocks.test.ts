import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { shockKinds } from "../../../../core/models/volatility/shock-kinds.ts";
import { shockBatch, shockMean } from "../../../../core/models/volatility/shocks/law.ts";
import { studentCdf } from "../../../../core/numerics/special/student.ts";
import { expectRelative } from "../../../support/data.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const SHAPES = {
  normal: fc.constant([]),
  t: fc.tuple(between(3.5, 500)),
  "skew-t": fc.tuple(between(3.5, 500), between(-0.8, 0.8)),
  jumps: fc.tuple(between(0.001, 3), between(-2, 2), between(0.5, 6)),
};

function densityAt(law, z, blur = 0) {
  const batch = shockBatch(1);
  [batch.shocks[0], batch.blurs[0]] = [z, blur];
  law.fillLogDensities(batch, 1);
  return Math.exp(batch.logDensities[0]);
}

describe.each(Object.keys(SHAPES))("the %s shock", (name) => {
  it("has mass 1, mean 0 and variance 1", async () => {
    const holds = (shape) => {
      const moments = [0, 1, 2].map((power) => shockMean(shockKinds[name].law(shape), (z) => z ** power));
      moments.forEach((moment, power) => expect(moment).toBeCloseTo([1, 0, 1][power], 3));
    };
    await fc.assert(fc.property(SHAPES[name], holds), { seed: 1, numRuns: 30 });
  });

  it("has tails that add to 1, and whose slope is its density", async () => {
    const holds = (shape, z, blur) => {
      const law = shockKinds[name].law(shape);
      expect(law.tail(z, -1, blur) + law.tail(z, 1, blur)).toBeCloseTo(1, 8);
      const slope = (law.tail(z + 1e-4, -1, blur) - law.tail(z - 1e-4, -1, blur)) / 2e-4;
      expect(slope).toBeCloseTo(densityAt(law, z, blur), 4);
    };
    await fc.assert(fc.property(SHAPES[name], between(-5, 5), between(0, 0.5), holds), { seed: 2, numRuns: 60 });
  });
});

it("keeps six digits of Student's tail, however far out", () => {
  for (const nu of [2.05, 5, 40, 500])
    for (const z of [0.01, 0.7, 3, 11, 25]) {
      const exact = studentCdf(-z * Math.sqrt(nu / (nu - 2)), nu);
      expectRelative(shockKinds.t.law([nu]).tail(z, 1, 0), exact, 2e-6);
    }
});

it("gives chances of a jump whose mean is the chance that a step has one", () => {
  const law = shockKinds.jumps.law([0.2, -1, 3]);
  expect(shockMean(law, (z) => law.jumpChance(z, 0))).toBeCloseTo(1 - Math.exp(-0.2), 6);
});
