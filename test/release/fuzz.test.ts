// Any text gives a result or a clean refusal. A hang would end the test by its time limit.
import * as fc from "fast-check";
import katex from "katex";
import { describe, expect, it } from "vitest";
import { DriftlabError } from "../../core/base/errors.ts";
import { derivative } from "../../core/numerics/formula/derivative.ts";
import { evaluator } from "../../core/numerics/formula/evaluate.ts";
import { toLatex } from "../../core/numerics/formula/latex.ts";
import { parseFormula } from "../../core/numerics/formula/parse.ts";
import { formulaIn } from "../../core/numerics/formula/typed.ts";
import { dateOrders, parseStamp, parseTimeOfDay } from "../../data/import/cells/dates.ts";
import { parseNumber, parseTenor } from "../../data/import/cells/numbers.ts";
import { parseSymbol } from "../../data/import/cells/symbols.ts";
import { samples } from "../../data/samples/samples.ts";
import { readText } from "../support/data.ts";

/** Strings of a parser's own tokens, those tokens repeated at length, and any text at all. */
function textsOf(tokens) {
  const token = fc.constantFrom(...tokens);
  const joined = (most) => fc.array(token, { maxLength: most, size: "max" }).map((parts) => parts.join(""));
  const repeated = fc
    .tuple(joined(3), joined(3), joined(3))
    .map(([a, b, c]) => a + b.repeat(900 / (b.length || 1)) + c);
  return fc.oneof({ weight: 12, arbitrary: joined(8) }, joined(30), repeated, fc.string({ unit: "binary" }));
}

/** Returns how many texts were accepted, so that a generator which reaches nothing is noticed. */
async function accepted(texts, read, numRuns = 20_000) {
  let count = 0;
  const isClean = (text) => {
    try {
      count += Number(Boolean(read(text)));
    } catch (error) {
      if (!(error instanceof DriftlabError)) throw error;
    }
  };
  await fc.assert(fc.property(texts, isClean), { seed: 1, numRuns });
  return count;
}

const DIGITS = ["0", "1", "12", "31", "99", "2024", " "];

describe("fuzzing", () => {
  it("formulas", async () => {
    const tokens =
      "x,x,1,.5,1e9,1e999,+,-,*,/,^,(,),(x),max(,exp(,if(,?,:,<,==, and ,not,[,],.,',__proto__,constructor,this,é, ".split(
        ",",
      );
    const read = (text) => {
      katex.renderToString(toLatex(parseFormula(text)), { strict: false });
      const expression = formulaIn("formula", text, ["x"]);
      for (const each of [expression, derivative(expression, "x")])
        expect(typeof evaluator(each, ["x"])([1])).toBe("number");
      return true;
    };
    expect(await accepted(textsOf([...tokens, ","]), read)).toBeGreaterThan(200);
  });

  it("dates", async () => {
    const read = (text) =>
      [parseTimeOfDay(text), ...dateOrders.map((order) => parseStamp(text, order))]
        .filter(Boolean)
        .map(({ wall, offset }) => new Date(wall - offset).toISOString()).length;
    const tokens = [
      ...DIGITS,
      "-",
      "/",
      ".",
      ":",
      "T",
      "Z",
      "+01:00",
      "Jan",
      "Q1",
      "PM",
      "W",
      "2024-01-",
      "31/12/",
      "12:30",
      "年",
    ];
    expect(await accepted(textsOf(tokens), read)).toBeGreaterThan(100);
  });

  it("numbers", async () => {
    const read = (text) => {
      const values = [parseNumber(text, "."), parseNumber(text, ","), parseTenor(text)];
      expect(values.filter((value) => Math.abs(value) === Infinity)).toEqual([]);
      return values.some(Number.isFinite);
    };
    expect(await accepted(textsOf([...DIGITS, ..."-−+.,'()%$€eEKMBYD/", "e999", "000"]), read)).toBeGreaterThan(500);
  });

  it("option symbols", async () => {
    const read = (text) => {
      const contract = parseSymbol(text);
      expect(Object.values(contract ?? {})).not.toContain(Infinity);
      return contract;
    };
    const tokens = [
      ...DIGITS,
      "SPX",
      "SPX240315",
      "C",
      "P",
      "C04700000",
      "BTC-29MAY20-",
      "9000-C",
      "-",
      ".",
      "(",
      ")",
      "Mar",
    ];
    expect(await accepted(textsOf(tokens), read)).toBeGreaterThan(20);
  });

  it.each([0, 2])("whole files, by damaging sample %i", async (sample) => {
    const text = samples[sample].file.text().slice(0, 1500);
    const edits = fc.array(
      fc.tuple(fc.nat(1500), fc.nat(40), fc.constantFrom(...',;"\n\t -.%', "", "1e999", "__proto__", "9999-12-31")),
      { maxLength: 12 },
    );
    const isClean = async (list) => {
      const damaged = list.reduce((each, [at, cut, put]) => each.slice(0, at) + put + each.slice(at + cut), text);
      await readText(damaged).catch((error) => expect(error).toBeInstanceOf(DriftlabError));
    };
    await fc.assert(fc.property(edits, isClean), { seed: 1, numRuns: 400 });
  });
});
