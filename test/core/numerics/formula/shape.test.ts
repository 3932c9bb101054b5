import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { substitute } from "../../../../core/numerics/formula/build.ts";
import { evaluate } from "../../../../core/numerics/formula/evaluate.ts";
import { parseFormula } from "../../../../core/numerics/formula/parse.ts";
import { affineIn, factorOut } from "../../../../core/numerics/formula/shape.ts";

describe("the shape of a formula", () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("x", "y", "0.7", "2", "sqrt(x)", "x^1.5"),
      fc.tuple(tie("formula"), fc.constantFrom("+", "*", "/"), tie("formula")).map((parts) => `(${parts.join(" ")})`),
      fc.tuple(fc.constantFrom("max", "min"), tie("formula"), tie("formula")).map(([f, a, b]) => `${f}(${a}, ${b})`),
      fc.tuple(tie("formula"), tie("formula")).map(([a, b]) => `if(y > 1, ${a}, ${b})`),
      tie("formula").map((a) => `sqrt(${a})`),
    ),
  }));
  const positive = fc.double({ min: 0.1, max: 5, noNaN: true });

  it("multiplies and adds back to the formula, whatever it is", async () => {
    const holds = (text, x, y) => {
      const [expression, values] = [parseFormula(text), new Map(Object.entries({ x, y }))];
      const [whole, { power, rest }, line] = [
        evaluate(expression, values),
        factorOut(expression, "x"),
        affineIn(expression, "x"),
      ];
      expect((x ** power * evaluate(rest, values)) / whole).toBeCloseTo(1, 9);
      if (line) expect((evaluate(line.intercept, values) + evaluate(line.slope, values) * x) / whole).toBeCloseTo(1, 9);
    };
    await fc.assert(fc.property(formula, positive, positive, holds), { seed: 1, numRuns: 500 });
  });

  it.each([
    ["0.2 * (x / 100)^(-0.5) * x", 0.5],
    ["sqrt(y * x^2)", 1],
    ["0.3 * sqrt(x) + 0.1 * x", 0.5],
    ["x * max(0.2, 20 / x)", 0],
    ["(0.2 + exp(-x)) * x", 1],
  ])("finds that %s vanishes as x^%d", (text, power) =>
    expect(factorOut(substitute(parseFormula(text), new Map()), "x").power).toBe(power),
  );
});
