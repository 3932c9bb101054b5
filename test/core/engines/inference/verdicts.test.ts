import { describe, expect, it } from "vitest";
import { cirValues, ouValues } from "../../../../bench/studies.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { codesOf, marketFile, needsMarketFiles, readPath, seriesOf } from "../../../support/data.ts";
import { checkOf, estimate } from "../../../support/estimation.ts";

const DAY = 1 / 252;
const path = (kappa, steps, seed = 1) => ouValues(kappa, DAY, steps, new RandomStream(seed));
const fitOf = (values, spec = {}) => estimate(seriesOf(values, DAY), { explore: false, ...spec });

describe("a single row", () => {
  it("is named if it makes a random walk revert", async () => {
    const values = path(0, 1000, 3);
    const { verdict, warnings } = await fitOf(values.with(504, values[504] - 3), { errors: "hessian" });
    expect(verdict.text).toMatch(/^The series reverts.*turns on a single row: .* at time 2\./);
    expect(warnings.find(({ code }) => code === "influential-row").message).toMatch(/opposite answer/);
  });

  it("is named if it hides mean reversion", async () => {
    const { verdict } = await fitOf(path(8, 1000).with(1000, 12));
    expect(verdict.text).toMatch(/^Mean reversion cannot be told.*turns on a single row: 12 /);
  });

  it("is not named in a clean series", async () => {
    const result = await fitOf(path(8, 1000));
    expect([result.verdict.tone, checkOf(result, "influence").passed]).toEqual(["good", true]);
  });

  it("is the negative price in WTI", async (context) => {
    needsMarketFiles(context);
    const { dataset } = await readPath(marketFile("series/fred-wti-new.csv"));
    const { text } = (await estimate(dataset, { explore: false })).verdict;
    expect(text).toMatch(/^Mean reversion cannot be told.*-36.98 on 2020-04-20/);
  });
});

describe("time scales", () => {
  it.each(["seasonal-ou", { drift: "k * (a * cos(t * pi / 0.5 + 1) - x)", diffusion: "s" }])(
    "of %j need a series that repeats its cycle",
    async (model) => {
      const [short, long] = [await fitOf(path(40, 100), { model }), await fitOf(path(40, 800), { model })];
      expect(short.verdict).toMatchObject({
        tone: "caution",
        text: expect.stringMatching(/cycle of 1 year.*0.4 times/),
      });
      expect(checkOf(long, "time-scales").passed).toBe(true);
    },
  );

  it("are not spanned if the half-life is longer than the series", async () => {
    const { verdict } = await fitOf(path(0, 200), { fixed: { kappa: 0.1 } });
    expect(verdict.text).toMatch(/half-life of 6.93 years is longer than the series/);
  });

  it("have no long-run level if the speed is negative", async () => {
    const result = await fitOf(path(-5, 300));
    expect(result.estimates.kappa.value).toBeLessThan(0);
    expect(result.estimates.theta.meaning).not.toMatch(/long-run/i);
    expect(Object.keys(result.estimates)).toEqual(["kappa", "theta", "sigma"]);
    expect(codesOf(result)).toContain("no-long-run");
  });

  it("only bound a half-life that is under one step", async () => {
    const { verdict, estimates } = await fitOf(path(400, 1000));
    expect(verdict).toMatchObject({
      tone: "caution",
      text: expect.stringMatching(/level\. The half-life is under one step/),
    });
    expect(estimates.halfLife).toMatchObject({ stdError: null, low: 0, high: expect.closeTo(DAY, 9) });
  });
});

it("a warning that comes from no check lowers the verdict too", async () => {
  const values = cirValues(2, 1, 0.05, 600, new RandomStream(1));
  const result = await estimate(seriesOf(values, 0.05), { model: "cir", explore: false });
  expect(codesOf(result)).toEqual(["feller-condition"]);
  expect(result.verdict.tone).toBe("caution");
});
