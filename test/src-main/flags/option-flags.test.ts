import { Command } from "commander";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { analyses } from "../../../core/analyses/registry.ts";
import { byName, choiceOf, declare, option, optionsIn, optionsOf } from "../../../core/base/options.ts";
import { marketShape } from "../../../core/datasets/read-options.ts";
import { specSchema } from "../../../src-main/cli/schema.ts";
import { commandOptions } from "../../../src-main/flags/analysis-flags.ts";
import { argumentsOf, flagsOf, valuesOf } from "../../../src-main/flags/option-flags.ts";

const expert = optionsIn("Expert");
const schema = z.strictObject({
  burnIn: option(z.number().default(2), "Burn-in", "Not counted"),
  walls: option(z.boolean().default(true), "Walls", "At the extremes"),
  rule: expert(choiceOf({ slow: "Slow", quick: "Quick" }).optional(), "Rule", "Of the step", { unset: "The best" }),
  fixed: expert(byName(z.number()).default({}), "Fixed", "Holds a parameter", { flag: "fix" }),
  grid: z.strictObject({ years: option(z.array(z.number()), "Years", "Of the grid") }).optional(),
  forecast: declare(z.strictObject({ horizon: option(z.number(), "Horizon", "In years") }).optional(), { flat: true }),
});
const options = optionsOf(schema);

function commandOf(declared = options) {
  const command = new Command().exitOverride().configureOutput({ writeErr: () => undefined });
  for (const flag of flagsOf(declared)) command.addOption(flag);
  return command;
}

const read = (...words) => valuesOf(options, commandOf().parse(words, { from: "user" }));

describe("a declared option", () => {
  it("has a flag in kebab case, which sets it at its path", () => {
    expect(
      read("--burn-in", "-1", "--no-walls", "--grid-years", "1,2", "--horizon", "3", "--fix", "a=1", "--fix", "b=2"),
    ).toEqual({
      burnIn: -1,
      walls: false,
      fixed: { a: 1, b: 2 },
      grid: { years: [1, 2] },
      forecast: { horizon: 3 },
    });
    expect(read()).toEqual({});
  });

  it("has help under its group, with its default", () => {
    const help = commandOf().helpInformation().replace(/\s+/g, " ");
    expect(help).toContain("--burn-in <n> Burn-in: Not counted. (default: 2)");
    expect(help).toMatch(
      /Expert: --rule <name> Rule: Of the step\. \(default: The best\) \(choices: "slow", "quick"\)/,
    );
  });

  it("refuses text of the wrong kind, and names the flag", () => {
    expect(() => read("--burn-in", "soon")).toThrow(/--burn-in.*'soon'.*must be a number/);
    expect(() => read("--fix", "a")).toThrow(/NAME=VALUE/);
    expect(() => read("--rule", "other")).toThrow(/slow, quick/);
  });

  it("comes back from the arguments that are written for it", async () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const values = fc.record(
      {
        burnIn: number,
        walls: fc.boolean(),
        rule: fc.constantFrom("slow", "quick"),
        fixed: fc.dictionary(fc.constantFrom("kappa", "a=b", "__proto__"), number),
        grid: fc.record({ years: fc.array(number, { minLength: 1 }) }),
      },
      { requiredKeys: [] },
    );
    await fc.assert(
      fc.property(values, (given) => {
        expect(schema.parse(read(...argumentsOf(options, given)))).toEqual(schema.parse(given));
      }),
      { seed: 16 },
    );
  });
});

describe.each(analyses)("the options of $name", (analysis) => {
  const declared = commandOptions(analysis);

  it("are all declared, and so described in the JSON Schema", () => {
    const { properties } = specSchema().oneOf.find(({ title }) => title === analysis.name);
    const isDescribed = ({ description, properties: inner }) =>
      description !== undefined || (inner !== undefined && Object.values(inner).every(isDescribed));
    const undescribed = Object.keys(properties).filter((key) => !isDescribed(properties[key]));
    expect(undescribed.filter((key) => !["$schema", "analysis", "data"].includes(key))).toEqual([]);
  });

  it("share a flag only where the file and the spec take the same fact", () => {
    const names = declared.flatMap(({ flag, path }) => (flag && !Object.hasOwn(marketShape, path) ? flag.name : []));
    // Calibrate's --set goes to the kernel or to the parametric model, whichever is in use.
    expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual(analysis.name === "calibrate" ? ["set"] : []);
  });

  it("conflict only with flags that exist", () => {
    const names = commandOf(declared).options.map((flag) => flag.attributeName());
    expect(names).toEqual(expect.arrayContaining(declared.flatMap(({ flag }) => flag?.conflicts ?? [])));
  });
});
