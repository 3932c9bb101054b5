import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { labelsOf } from "../../../../core/analyses/registry.ts";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { estimateGrid, leadingTables, statisticLines } from "../../../../core/presentation/text/figures.ts";
import { samples } from "../../../../data/samples/samples.ts";
import { readText } from "../../../support/data.ts";

const stored = JSON.parse(readFileSync("test/fixtures/released/result-1.json", "utf8"));
const titlesOf = (result) => estimateGrid(labelsOf(result)).rows.map(([title]) => title);

describe("a result's labels", () => {
  it("are found for a result that an earlier release stored", () => {
    expect(titlesOf(stored).slice(0, 4)).toEqual(["kappa", "theta", "sigma", "Half-life"]);
    expect(statisticLines(labelsOf(stored))).toContainEqual(["Log-likelihood", "184.08"]);
  });

  it("are plain words where the analysis declares none", () => {
    const undeclared = { ...stored, analysis: "other" };
    expect(titlesOf(undeclared)).toContain("Half life");
    expect(statisticLines(labelsOf(undeclared))).toContainEqual(["Log likelihood", "184.0815"]);
    expect(leadingTables(labelsOf(undeclared))).toEqual([]);
  });

  it("leave a user's names as they are, even those that are declared", async () => {
    const names = ["halfLife", "cutOff", "__proto__"];
    const model = { drift: "halfLife * (cutOff - x)", diffusion: "__proto__" };
    const { dataset } = await readText(samples[0].file.text().split("\n").slice(0, 200).join("\n"));
    const result = await runAnalysis({ analysis: "estimate", model, explore: false }, dataset);
    expect(titlesOf(result).slice(0, 3)).toEqual(names);
    expect(labelsOf(result).headings("covariance", names)).toEqual(names);
    expect(labelsOf(result).headings("profile", ["cutOff", "constructor"])).toEqual(["Cut-off", "Constructor"]);
  });
});
