import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { labelsOf } from "../../../core/analyses/registry.ts";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { leadingTables, statisticLines } from "../../../core/presentation/text/figures.ts";
import { sheetsOf } from "../../../data/export/workbook.ts";
import { samples } from "../../../data/samples/samples.ts";
import { driftlabIn } from "../../support/command.ts";
import { scratchFolder } from "../../support/data.ts";

const cwd = scratchFolder();
for (const { name, file } of samples) if (file) writeFileSync(join(cwd, `${name}.csv`), file.text());
const driftlab = (line) => driftlabIn(cwd)(...line.split(" "));

async function resultOf(line) {
  const { status, stdout, stderr } = await driftlab(`${line} --json`);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

const unusedIn = ({ warnings }) => warnings.find(({ code }) => code === "unused-option")?.message;

const G = "simulate --model gbm --x0 100 --set mu=0.05 --set sigma=0.2 --rate 0.05 --paths 4000 --payoff max(x-100,0)";
const BASKET = "simulate --model basket --x0 100,90 --set mu=0 --paths 4000 --payoff x";
const HESTON = { mu: 0, v0: 0.04, kappa: 1, theta: 0.04, xi: 0.3, rho: 0 };
const OU = "long-run --model ou --x0 0 --set kappa=1 --set theta=0 --set sigma=1 --horizon 200";

describe("flags that cannot be obeyed", () => {
  it.each([
    ["sample --values 1,2 --law normal", /--values makes a table.*"normal"/],
    ["sample --weights 1,2 --density exp(-x^2)", /--weights makes a table.*typed law/],
    ["sample --proposal-values 1,2 --proposal normal", /--proposal-values makes a table/],
    ["sample estimate.csv --values 1,2", /--values cannot be used with a file/],
    ["simulate --model heston --x0 1 --payoff x --correlation -0.9", /--set rho=-0\.9/],
    [`${G} --correlation 7`, /--correlation does not apply/],
    [`${OU} --correlation 0.5`, /--correlation does not apply/],
    [`${OU} --dynamics bass`, /unknown option '--dynamics'/],
    [`${OU} --control-speed 2`, /--control-weights is missing/],
    [`${OU} --control-weights 2`, /--control-speed is missing/],
    ["calibrate calibrate.csv --grid-years -1,0.5", /A value of --grid-years is -1/],
    [`${BASKET} --set sigma=0.2 --correlation 1,0.5`, /--correlation.*1,0\.5;0\.5,1/],
    [`${G} --parameters K=90,a=2`, /a flag of its own/],
    ["sample --method rejection --proposal-lower -3", /Name the proposal/],
    [`${BASKET} --set sigma1=0.2`, /Basket model has no parameter "sigma1".*one for each asset/],
    [`${G.replace("x-100", "x-K")} --set K=110`, /See --parameters/],
    [`${G} --barrier-type up-and-out --barrier-level 130 --barrier-type down-and-out`, /has one barrier/],
  ])("are refused with the remedy: %s", async (line, message) => {
    const { status, stderr } = await driftlab(line);
    expect(stderr).toMatch(message);
    expect(status).not.toBe(0);
  });
});

describe("flags", () => {
  it("make a table of values", async () => {
    expect((await resultOf("sample --values 1,2,5 --weights 1,1,2")).statistics.exactMean).toBeCloseTo(3.25, 12);
  });

  it("give a basket one volatility for each asset", async () => {
    expect((await resultOf(`${BASKET} --set sigma=0.2,0.3`)).spec.model.parameters.sigma).toEqual([0.2, 0.3]);
  });

  it("set the default proposal's parameters", async () => {
    const line = "sample --method rejection --draws 2000 --set-proposal scale=2";
    const [own, named] = await Promise.all([line, `${line} --proposal cauchy`].map(resultOf));
    expect(own.statistics.rejected).toBe(named.statistics.rejected);
    expect(own.warnings).toEqual([]);
  });

  it("add up when they are lists, and note a value that is replaced", async () => {
    const { spec, stderr } = await resultOf(
      `${G} --greeks delta --greeks vega,delta --set mu=0.04 --rate 0.050 --paths 3000`,
    );
    expect(spec).toMatchObject({ greeks: ["delta", "vega"], paths: 3000 });
    expect(stderr.match(/Note: --\w+/g)).toEqual(["Note: --set", "Note: --paths"]);
  });

  it.each([
    ["sample --draws 1000 --scale 2", /--scale.*file's column/],
    ["calibrate calibrate.csv --exclude 2024-01-03", /No quote matches 2024-01-03/],
    ["calibrate calibrate.csv --dividend-yield 0.1", /--dividend-yield.*already hold the yield/],
    ["calibrate calibrate.csv --expiry 2026-01-01", /--expiry.*several expiries/],
    ["calibrate calibrate.csv --level 0.8", /--level.*--reprice/],
  ])("are warned of when idle: %s", async (line, message) => {
    expect(unusedIn(await resultOf(line))).toMatch(message);
  });

  it("leave out a quote with no warning that they did nothing", async () => {
    const [{ expiry, strike }] = (await resultOf("calibrate calibrate.csv")).tables.quotes;
    expect(unusedIn(await resultOf(`calibrate calibrate.csv --exclude ${expiry}:${strike}`))).toBeUndefined();
  });

  it("warn of a file that is not drawn from", async () => {
    expect(unusedIn(await resultOf("sample estimate.csv --law normal"))).toMatch(/file was not used/);
  });
});

describe("an option with no effect", () => {
  const model = { name: "gbm", x0: 100, parameters: { mu: 0.05, sigma: 0.2 } };
  const call = { analysis: "simulate", model, rate: 0.05, paths: 4000, payoff: "max(x - 100, 0)" };
  const heston = { ...call, substeps: 4, model: { name: "heston", x0: 100, parameters: HESTON } };
  const typed = { drift: "-x", diffusion: "1", x0: 0 };
  const draws = { analysis: "sample", law: { name: "normal" }, draws: 1000 };

  it.each([
    [/--control-formula.*control-typed/, call, { control: { formula: "x", mean: 105.127 } }],
    [/--shift/, call, { shift: -1 }],
    [/--guide/, call, { guide: "x" }],
    [/--control-coefficients/, call, { controlCoefficients: "adaptive" }],
    [/--greek-method/, call, { greekMethod: "pathwise" }],
    [/--integration/, call, { integration: "bridge" }],
    [/--dividend-yield.*--risk-neutral/, call, { dividendYield: 0.03 }],
    [/"K" \(--parameters/, call, { parameters: { K: 90 } }],
    [/--correlation/, call, { model: { ...model, correlation: 7 } }],
    [/--set rho=-0\.9/, heston, { model: { ...heston.model, correlation: -0.9 } }],
    [
      /"a" \(--set/,
      { analysis: "long-run", model: typed, horizon: 200 },
      { model: { ...typed, parameters: { a: 1 } } },
    ],
    [/--values/, draws, { law: { name: "normal", values: [1] } }],
    [/--nodes.*collocation/, draws, { nodes: 7 }],
    [/--proposal.*rejection/, draws, { proposal: { parameters: { scale: 2 } } }],
    [/"sd" \(--set-proposal/, { ...draws, method: "rejection" }, { proposal: { parameters: { sd: 2 } } }],
  ])("gives the warning %s, and the same numbers", async (message, spec, more) => {
    const [plain, given] = [await runAnalysis(spec), await runAnalysis({ ...spec, ...more })];
    expect(unusedIn(plain)).toBeUndefined();
    expect(unusedIn(given)).toMatch(message);
    expect(Object.values(given.estimates)[0].value).toBe(Object.values(plain.estimates)[0].value);
  });

  it.each([
    { control: { formula: "x", mean: 105.127 }, varianceReduction: ["control-typed"] },
    { shift: 0.5, varianceReduction: ["shift"] },
    { dividendYield: 0.03, riskNeutral: true },
    { dividendYield: 0.03, rate: 0.08 },
    { parameters: { H: 1 }, barrier: { type: "up-and-out", level: 150, on: "H * x", monitoring: "dates" } },
  ])("is not claimed of %j", async (more) => {
    expect(unusedIn(await runAnalysis({ ...call, ...more }))).toBeUndefined();
  });
});

describe("a system's parameters", () => {
  const ou = (variable) => ({ variable, name: "ou", x0: 1, parameters: { kappa: 2, theta: 1, sigma: 0.1 } });
  const typed = { variable: "c", drift: "k * (m - c)", diffusion: "0.1", x0: 1, parameters: { k: 2 } };
  const run = (parameters, more = {}) =>
    runAnalysis({
      ...{ analysis: "simulate", paths: 4000, payoff: "a + b + c", ...more },
      model: { variables: [ou("a"), ou("b"), typed], parameters: { m: 1, ...parameters } },
    });

  it("reach one variable by a qualified name, which a Greek then moves", async () => {
    const result = await run({ "a.theta": 5, "b.x0": 3, "c.m": 2 }, { greeks: ["d/a.theta"] });
    const [left, { price, "d/a.theta": slope }] = [Math.exp(-2), result.estimates];
    const exact = 5 - 4 * left + (1 + 2 * left) + (2 - left);
    expect(Math.abs(price.value - exact)).toBeLessThan(4 * price.stdError + 1e-9);
    expect(slope.value).toBeCloseTo(1 - left, 4);
  });

  it.each(["sigma", "k", "nonsense", "d.theta", "c.theta"])("warn when %s reaches none", async (name) => {
    expect(unusedIn(await run({ [name]: 3 }))).toContain(`"${name}"`);
    expect(unusedIn(await run({}))).toBeUndefined();
  });

  it("refuse a name that the variable's model lacks", async () => {
    await expect(run({ "a.thetta": 3 })).rejects.toThrow(/no parameter "thetta"/);
  });
});

describe("what is shown", () => {
  it("of a calibration has one unit for a title, and the workbook names it", async () => {
    const result = await resultOf("calibrate calibrate.csv --nodes 4");
    expect(unusedIn(result)).toMatch(/--nodes.*lagrange/);
    const labels = labelsOf(result);
    const [summary, [{ head, rows }]] = [new Map(statisticLines(labels)), leadingTables(labels)];
    for (const [title, unit] of Object.entries({ RMSE: /vol points$/, "Inside spread": /%$/ }))
      for (const text of [summary.get(title), rows[0][head.indexOf(title)]]) expect(text).toMatch(unit);
    const { estimates, columns } = Object.fromEntries(sheetsOf(result));
    const measured = [...estimates, ...columns].filter(({ name, column }) => /vol|rmse|inside./i.test(name ?? column));
    expect(measured.length).toBeGreaterThan(10);
    expect(measured.filter(({ unit }) => unit === null)).toEqual([]);
  });

  it("of a joint fit has its models' titles", async () => {
    const [{ head, rows }] = leadingTables(
      labelsOf(await resultOf("joint joint.csv --columns A --columns B --model ou")),
    );
    expect(rows.map((row) => row[head.indexOf("Model")])).toEqual(Array(2).fill(expect.stringMatching(/^Ornstein/)));
  });
});
