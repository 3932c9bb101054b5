import * as fc from "fast-check";
import katex from "katex";
import { describe, expect, it } from "vitest";
import { DriftlabError } from "../../../../core/base/errors.ts";
import { derivative } from "../../../../core/numerics/formula/derivative.ts";
import { evaluate } from "../../../../core/numerics/formula/evaluate.ts";
import { functionNames, operations } from "../../../../core/numerics/formula/functions.ts";
import { toLatex } from "../../../../core/numerics/formula/latex.ts";
import { checkNames, parseFormula } from "../../../../core/numerics/formula/parse.ts";
import { refusal } from "../../../support/data.ts";
import { formulaText } from "../../../support/formulas.ts";

const valueOf = (text, x = 3, y = 2) => evaluate(parseFormula(text), new Map(Object.entries({ x, y })));

describe("a formula", () => {
  it.each([
    ["1 + 2 * x", 7],
    ["-x^2", -9],
    ["(-x)^2", 9],
    ["2^x^2", 512],
    ["2^-1", 0.5],
    ["x ** 2 / y / 2", 2.25],
    ["x - y - 1", 0],
    ["1e-2 * .5", 0.005],
    ["x − y × 2", -1],
    ["2 < x <= 3", 1],
    ["3 < x < 9", 0],
    ["(3 < x) < 9", 1],
    ["x > 1 and y > 5 or x = 3", 1],
    ["x > 1 && !(y <> 2)", 1],
    ["not(x > 1) + 2", 2],
    ["x > y ? 10 : 20", 10],
    ["if(x < y, 1, 2)", 2],
    ["max(1, x, y) + min(x, y)", 5],
    ["ln(exp(y)) * cos(pi) + pow(x, 2)", 7],
  ])("reads %s as %d", (text, expected) => {
    expect(valueOf(text)).toBeCloseTo(expected, 12);
  });

  it.each([
    ["max(averge(x) - 1, 0)", 5, /no function "averge"\. Did you mean "average"/],
    ["x * kapa", 5, /"kapa" is not defined\. Did you mean "kappa"/],
    ["max(x - 1, 0", 13, /bracket is not closed/],
    ["max(x 100)", 7, /operator or comma is missing/],
    ["2x", 2, /Write a product with \*/],
    ["2(x + 1)", 2, /Write a product with \*/],
    ["x + * 2", 5, /Expected expression/],
    ["x[0]", 2, /has no meaning/],
    ["1 + max(x)", 5, /use maximum\(x\)/],
    ["average(x)", 1, /needs a whole path/],
    ["constructor(x)", 1, /no function "constructor"/],
  ])("refuses %s at column %d", async (text, column, message) => {
    const error = await refusal(() => checkNames(parseFormula(text), ["x", "kappa"]));
    expect(error.message).toMatch(message);
    expect(error.column).toBe(column);
  });

  it.each(["", "0,5 * x", "x.y", "(".repeat(500) + "x" + ")".repeat(500), "x" + "+x".repeat(1500), "x".repeat(5000)])(
    "refuses what is empty, two things or too large (%#)",
    async (text) => {
      expect((await refusal(() => parseFormula(text))).code).toBe("bad-formula");
    },
  );

  it("gives a tree or a clean error for any text", async () => {
    const pieces = fc.constantFrom(..."x 1 .5 e ( ) , + - * / ^ < = ? : ! and not max average this".split(" "), " ");
    const parses = (parts) => {
      try {
        return typeof toLatex(parseFormula(parts.join(""))) === "string";
      } catch (error) {
        return error instanceof DriftlabError;
      }
    };
    await fc.assert(fc.property(fc.array(pieces, { maxLength: 12 }), parses), { seed: 1, numRuns: 3000 });
  });
});

describe("a symbolic derivative", () => {
  const calls = functionNames.map(
    (name) => `${name}(${["0.3 * x * y", "y / x", "x^3"].slice(0, operations.get(name).args.length).join()})`,
  );
  it.each([...calls, "x^y", "y^x", "x^x", "-x / (1 + x^2)", "if(x < 0, sqrt(-x), x^2)"])(
    "of %s agrees with a central difference",
    (text) => {
      const slope = evaluate(derivative(parseFormula(text), "x"), new Map(Object.entries({ x: 1.3, y: 0.7 })));
      expect(slope).toBeCloseTo((valueOf(text, 1.3 + 1e-6, 0.7) - valueOf(text, 1.3 - 1e-6, 0.7)) / 2e-6, 7);
    },
  );
});

describe("LaTeX", () => {
  it.each([
    ["kappa * (theta - x)", String.raw`\kappa \,\left(\theta  - x\right)`],
    ["sigma1^2 / 2", String.raw`\frac{{{\sigma }_{1}}^{2}}{2}`],
    ["x - (y - 1)", String.raw`x - \left(y - 1\right)`],
    ["2 * (x > 1)", String.raw`2\,\mathbf{1}_{\{x > 1\}}`],
  ])("writes %s with the brackets that it needs", (text, latex) => {
    expect(toLatex(parseFormula(text))).toBe(latex);
  });

  it("is always valid for KaTeX", async () => {
    const renders = (text) => katex.renderToString(toLatex(parseFormula(text)), { strict: false }).includes("katex");
    await fc.assert(fc.property(formulaText(["x", "rho_12", "my_long_name", "σ", "__proto__"]), renders), {
      seed: 2,
      numRuns: 200,
    });
  });
});
