import { describe, expect, it } from "vitest";
import { DAY, typicalSetting, volatilityValues } from "../../../../bench/volatility-series.ts";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { inlineContext } from "../../../../core/base/context.ts";
import { marketFile, needsMarketFiles, readPath, refusal, seriesOf } from "../../../support/data.ts";
import { fitDaily, pricesOf } from "../../../support/volatility.ts";

const choose = (values, spec = {}) => fitDaily(values, { model: "auto", ...spec });
const chosenIn = ({ tables }) => tables.comparison.find(({ note }) => note.startsWith("Chosen"));

describe("the automatic choice", () => {
  it.each([
    ["gbm", "constant", "normal"],
    ["gbm", "constant", "jumps"],
    ["ou", "constant", "t"],
    ["gbm", "gjr", "skew-t"],
    ["ou", "sv", "normal"],
  ])("finds %s with %s volatility and %s shocks", async (model, volatility, shocks) => {
    const setting = typicalSetting(model, volatility, shocks);
    const truth = { ...setting.truth, ...(model === "ou" ? { theta: 0 } : { mu: 0.2 }) };
    const result = await choose(volatilityValues({ ...setting, truth }, 3000, 1));
    expect(chosenIn(result)).toMatchObject({ model, volatility, shocks });
    expect(result.verdict).toMatchObject({ tone: "good", text: expect.stringMatching(/^Chosen from \d+ fits: /) });
  });

  it("takes the scale that BIC put second, if only that passes the checks", async (context) => {
    needsMarketFiles(context);
    const { dataset } = await readPath(marketFile("series/yahoo-wti-old.csv"));
    const result = await runAnalysis({ analysis: "estimate", model: "auto", explore: false }, dataset);
    expect(chosenIn(result).model).toBe("gbm");
    expect(result.verdict.text).toMatch(/logarithms \(behind by \d+ in BIC, but better on the checks/);
    expect(result.checks.find(({ name }) => name === "clustering").passed).toBe(true);
  });

  it("reports the fit that naming its choice gives", async () => {
    const prices = pricesOf("garch", "t", 800);
    const result = await choose(prices);
    const { model, volatility, shocks } = chosenIn(result);
    expect(result.estimates).toEqual((await fitDaily(prices, { model, volatility, shocks })).estimates);
  });

  it("keeps shocks that are given, and says so when its winner fails a check", async () => {
    const result = await choose(pricesOf("constant", "jumps", 1500), { volatility: "garch", shocks: "normal" });
    expect(chosenIn(result)).toMatchObject({ volatility: "garch", shocks: "normal" });
    expect(result.verdict).toMatchObject({
      tone: "caution",
      text: expect.stringMatching(/fails the check on distribution/),
    });
  });

  it("reports progress that never goes back, and stops when that throws", async () => {
    const [spec, series] = [{ analysis: "estimate", model: "auto" }, seriesOf(pricesOf("garch", "t", 500), DAY)];
    const fractions = [];
    await runAnalysis(spec, series, { ...inlineContext, progress: ({ fraction }) => fractions.push(fraction) });
    expect(new Set(fractions).size).toBeGreaterThan(20);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    const progress = ({ fraction }) => {
      if (fraction > 0.1) throw new Error("cancelled");
    };
    await expect(runAnalysis(spec, series, { ...inlineContext, progress })).rejects.toThrow("cancelled");
  });

  it("refuses a fixed parameter, since the parameters are not yet known", async () => {
    const { message } = await refusal(() => choose(pricesOf("garch", "t", 100), { fixed: { mu: 0 } }));
    expect(message).toMatch(/Name the model/);
  });
});

it("a comparison of diffusions says that its winner fails, and one with GARCH that it does not", async () => {
  const prices = pricesOf("garch", "t", 1000);
  const plain = await fitDaily(prices, { compare: true });
  expect(plain.verdict.text).toMatch(/The winner fails the checks on distribution and clustering.*"auto"/);
  const { verdict } = await fitDaily(prices, { compare: true, volatility: "garch", shocks: "t" });
  expect(verdict.text).toMatch(/GARCH, Student's t\) ranks first/);
  expect(verdict.text).not.toMatch(/winner fails/);
});
