// Names are data wherever they go. The page's own case is in test/e2e/working.test.ts.
import { read } from "@e965/xlsx";
import katex from "katex";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../core/analyses/run.ts";
import { lastRows } from "../../core/datasets/sketch.ts";
import { exportResult } from "../../data/export/export.ts";
import { samples } from "../../data/samples/samples.ts";
import { expectRelative, readText, refusal } from "../support/data.ts";

const rows = samples[4].file
  .text()
  .split("\n")
  .slice(1, 300)
  .map((line) => line.split(",").slice(0, 3));
const datasetWith = async (...names) => (await readText(Papa.unparse([["date", ...names], ...rows]))).dataset;
const ORDINARY = ["__proto__", "constructor", "toString", "hasOwnProperty"];
const HOSTILE = [
  '"><img src=x onerror=alert(1)>',
  "</text></svg><script>alert(1)</script>",
  "}\\href{javascript:1}{x",
  "=cmd|' /C calc'!A0",
  "'); DROP TABLE runs; --",
];

describe("a column", () => {
  it.each([...ORDINARY, ...HOSTILE])("named %s is analysed and exported as any other", async (name) => {
    const dataset = await datasetWith(name, "other");
    expect(Object.keys(lastRows(dataset)[0])).toEqual(["time", name, "other"]);
    const fit = await runAnalysis({ analysis: "estimate", explore: false, data: { column: name } }, dataset);
    const joint = await runAnalysis({ analysis: "joint", model: "ou", replicates: 39 }, dataset);
    expect([fit.spec.data.column, joint.tables.alignment[0].column]).toEqual([name, name]);
    await runAnalysis({
      analysis: "simulate",
      model: joint.model,
      payoff: joint.model.variables[0].variable,
      paths: 100,
    });
    for (const result of [fit, joint]) {
      expect(katex.renderToString(result.equation, { strict: false })).not.toContain("<a ");
      expect(await exportResult(result, "html")).not.toMatch(/<(script|img|a )/);
      const cells = Object.values(read(await exportResult(result, "xlsx")).Sheets).flatMap((sheet) =>
        Object.values(sheet),
      );
      expect([
        cells.some(({ v }) => v === name || String(v).includes(name)),
        cells.some(({ f }) => f !== undefined),
      ]).toEqual([true, false]);
    }
    expect(Object.keys(Object.prototype)).toEqual([]);
    expect(Papa.parse(await exportResult(joint, "csv", "alignment")).data[1][1]).toBe(
      name.startsWith("=") ? `'${name}` : name,
    );
  });
});

describe("a parameter", () => {
  it.each(ORDINARY)("named %s takes its value, and is estimated and fixed as any other", async (name) => {
    const own = (value) => JSON.parse(`{ "${name}": ${value} }`);
    const model = { drift: name, diffusion: "0.001", x0: 0, parameters: own(2) };
    expectRelative(
      (await runAnalysis({ analysis: "simulate", model, payoff: "x", paths: 1000 })).estimates.price.value,
      2,
      1e-3,
    );
    expectRelative(
      (await runAnalysis({ ...samples[3].spec, payoff: `${name} + 0 * x`, parameters: own(3), rate: 0, paths: 100 }))
        .estimates.price.value,
      3,
      1e-9,
    );
    expect(
      (await refusal(() => runAnalysis({ analysis: "simulate", model: { ...model, parameters: {} }, payoff: "x" })))
        .message,
    ).toContain(name);

    const dataset = await datasetWith("a", "b");
    const fit = async (volatility, options = {}) =>
      runAnalysis(
        { analysis: "estimate", explore: false, model: { drift: "k * (m - x)", diffusion: volatility }, ...options },
        dataset,
      );
    const [plain, named, fixed] = [await fit("s"), await fit(name), await fit(name, { fixed: own(9) })];
    const valueIn = ({ estimates }) => Object.entries(estimates).find(([key]) => key === name)[1].value;
    expectRelative(valueIn(named), plain.estimates.s.value, 1e-6);
    expect([valueIn(fixed), Object.hasOwn(named.model.parameters, name)]).toEqual([9, true]);
  });
});

describe("a spec from a stranger", () => {
  it.each([
    "constructor.constructor('return process')()",
    "process.exit(1)",
    "x.constructor",
    "this",
    "import('fs')",
    "eval('1')",
    "`${1}`",
  ])("cannot run %s", async (payoff) =>
    expect((await refusal(() => runAnalysis({ ...samples[3].spec, payoff }))).field).toMatch(/^(payoff|parameters)/),
  );

  it("cannot change other objects", async () => {
    const spec = JSON.parse(
      JSON.stringify(samples[3].spec).replace(
        "{",
        '{"__proto__": {"polluted": 1}, "constructor": {"prototype": {"polluted": 1}},',
      ),
    );
    expect([(await refusal(() => runAnalysis(spec))).code, {}.polluted]).toEqual(["bad-option", undefined]);
  });
});
