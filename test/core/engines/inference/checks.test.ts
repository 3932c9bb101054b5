import { describe, expect, it } from "vitest";
import { cirValues, covers, ouValues } from "../../../../bench/studies.ts";
import { kernelEstimates } from "../../../../core/engines/inference/diffusion/kernel-estimate.ts";
import { pathOf, scalesOf } from "../../../../core/datasets/path.ts";
import { mean } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { codesOf, expectRelative, expectWithinErrors, seriesOf } from "../../../support/data.ts";
import { checkOf, estimate, examplePath } from "../../../support/estimation.ts";

/** 2,000 steps of 0.01 that revert at speed 5, with shocks of the given size. */
function shocked(shock, seed = 1) {
  const random = new RandomStream(seed);
  let x = 0;
  return seriesOf(
    Array.from({ length: 2001 }, (_, i) => (x += -0.05 * x + 0.1 * shock(random.normal(), i))),
    0.01,
  );
}

describe("the checks", () => {
  it("fail about 1% of the time on a right model", async () => {
    const outcomes = [];
    for (let seed = 0; seed < 60; seed++)
      outcomes.push(
        ...(
          await estimate(
            shocked((z) => z, seed),
            { window: 1500 },
          )
        ).checks,
      );
    expect(new Set(outcomes.map(({ name }) => name)).size).toBe(11);
    expectWithinErrors(
      { value: mean(outcomes.map(({ passed }) => Number(!passed))), stdError: Math.sqrt(0.01 / outcomes.length) },
      0.01,
      3,
    );
  });

  it("date the jumps", async () => {
    const result = await estimate(shocked((z, i) => (i === 700 ? 9 : i === 1500 ? -12 : z)));
    expect(result.tables.jumps.map(({ time }) => time)).toEqual([15, 7]);
    expect(checkOf(result, "jumps").message).toMatch(/^2 moves are jumps, the largest 1\d.* at time 15\./);
  });

  it("date and size a change in volatility, which the rolling estimates and the held-out end show too", async () => {
    const result = await estimate(shocked((z, i) => (i > 1400 ? 2 * z : z)));
    const [, time, ratio] = /at time ([\d.]+), to ([\d.]+) times/
      .exec(checkOf(result, "change-point").message)
      .map(Number);
    expect(Math.abs(time - 14)).toBeLessThan(0.3);
    expectWithinErrors({ value: ratio, stdError: 2 * Math.sqrt(1 / 2800 + 1 / 1200) }, 2);
    expect(checkOf(result, "constancy").message).toMatch(/sigma moves/);
    expect(checkOf(result, "holdout").message).toMatch(/too narrow/);
    const rolling = result.tables.rolling.filter(({ parameter }) => parameter === "sigma");
    for (const [row, truth] of [
      [rolling[0], 1],
      [rolling.at(-1), 2],
    ])
      expectWithinErrors({ value: row.value, stdError: (row.high - row.low) / 3.92 }, 1.025 * truth);
  });

  it("find autocorrelation in averaged prices", async () => {
    let previous = 0;
    const result = await estimate(shocked((z) => previous + (previous = z)));
    expect(codesOf(result)).toContain("autocorrelated-residuals");
    expect(result.tables.autocorrelation[0].residuals).toBeGreaterThan(0.4);
  });

  it("say when a model leaves out mean reversion that is there", async () => {
    expect(
      codesOf(
        await estimate(
          shocked((z) => z),
          { model: "bm" },
        ),
      ),
    ).toContain("missed-mean-reversion");
    expect(
      checkOf(
        await estimate(seriesOf(ouValues(0, 0.01, 2000, new RandomStream(1)), 0.01), { model: "bm" }),
        "reversion",
      ).passed,
    ).toBe(true);
  });
});

describe("without a model", () => {
  it("the kernel's bands hold CIR's diffusion and drift at about 95% of levels", () => {
    const held = { diffusion: [], drift: [] };
    for (let seed = 0; seed < 40; seed++) {
      const path = pathOf(cirValues(2, 8, 0.002, 20_000, new RandomStream(seed)), new Float64Array(20_000).fill(0.002));
      const { diffusion, drift } = kernelEstimates(path, scalesOf(path), 0.95);
      held.diffusion.push(mean(diffusion.points.map((point) => Number(covers(point, 2 * Math.sqrt(point.level))))));
      held.drift.push(mean(drift.points.map((point) => Number(covers(point, 8 - 2 * point.level)))));
    }
    // Each band has about four independent places.
    for (const shares of Object.values(held))
      expectWithinErrors({ value: mean(shares), stdError: Math.sqrt((0.95 * 0.05) / 160) }, 0.95, 3);
  });

  it("cross-validation takes a narrower bandwidth for a diffusion that waves", () => {
    const bandwidthFor = (diffusion) => {
      const random = new RandomStream(1);
      let x = 0;
      const values = new Float64Array(50_001).map(() => (x += -0.002 * x + 0.03 * diffusion(x) * random.normal()));
      const path = pathOf(values, new Float64Array(50_000).fill(0.001));
      return kernelEstimates(path, scalesOf(path), 0.95).diffusion.bandwidth;
    };
    expect(bandwidthFor((x) => 1 + 0.4 * Math.sin(15 * x))).toBeLessThan(bandwidthFor(() => 1) / 4);
  });

  it("the two-step fit takes σ from the quadratic variation, and the drift by weighted regression", async () => {
    const values = await examplePath("cir");
    const series = seriesOf(values, 0.005);
    const [twoStep, euler] = await Promise.all(
      ["two-step", "euler"].map((method) => estimate(series, { model: "cir", method })),
    );
    expectRelative(
      twoStep.estimates.sigma.value,
      Math.sqrt(mean(values.slice(1).map((x, i) => (x - values[i]) ** 2 / values[i] / 0.005))),
      1e-5,
    );
    for (const field of ["value", "stdError"])
      expectRelative(twoStep.estimates.kappa[field], euler.estimates.kappa[field], 2e-3);
  });
});

describe("the forecast", () => {
  const series = seriesOf(ouValues(1, 0.02, 500, new RandomStream(1)), 0.02);

  it.each(["ou", { drift: "kappa * (theta - x)", diffusion: "sigma" }])(
    "of %j has OU's own quantiles when the parameters are taken as known",
    async (model) => {
      const result = await estimate(series, { model, forecast: { horizon: 0.5, parameterUncertainty: false } });
      const {
        x0,
        parameters: { kappa, theta, sigma },
      } = result.model;
      const [centre, spread] = [
        theta + (x0 - theta) * Math.exp(-kappa / 2),
        sigma * Math.sqrt(-Math.expm1(-kappa) / (2 * kappa)),
      ];
      const { years, time, p05, median, p95 } = result.tables.forecast.at(-1);
      expect([years, time]).toEqual([0.5, expect.closeTo(10.5)]);
      // A sample quantile's error is √(p(1 − p)/n)/φ.
      for (const [value, z, error] of [
        [p05, -1.645, 2.113],
        [median, 0, 1.253],
        [p95, 1.645, 2.113],
      ])
        expectWithinErrors({ value, stdError: (error * spread) / 64 }, centre + z * spread);
    },
  );

  it("of Brownian motion is √(1 + h/T) times wider with parameter uncertainty", async () => {
    const { tables, estimates } = await estimate(series, { model: "bm", forecast: { horizon: 30 } });
    const { p05, p95 } = tables.forecast.at(-1);
    expectWithinErrors({ value: (p95 - p05) / (3.29 * estimates.sigma.value * Math.sqrt(30)), stdError: 2 * 0.014 }, 2);
  });
});

describe("comparing all models", () => {
  it.each(["cir", "kinked", "double-well"])("ranks %s first by BIC on its own path", async (model) => {
    const { tables, statistics } = await estimate(seriesOf(await examplePath(model), 0.005), {
      model,
      compare: true,
      explore: false,
    });
    expect(tables.comparison[0]).toMatchObject({ model, bic: expect.closeTo(statistics.bic, 3) });
  });

  it("tests nested pairs, and gives the reason for each model left out", async () => {
    const { tables } = await estimate(seriesOf(cirValues(4, 6, 0.01, 3000, new RandomStream(1)), 0.01), {
      compare: true,
      explore: false,
    });
    const pValue = (restricted, general) =>
      tables.nested.find((row) => row.restricted === restricted && row.general === general).pValue;
    expect(pValue("cir", "ckls")).toBeGreaterThan(0.01);
    for (const pair of [
      ["ou", "ckls"],
      ["igbm", "pearson"],
      ["bm", "ou"],
    ])
      expect(pValue(...pair)).toBeLessThan(1e-4);
    expect(tables.comparison.at(-1)).toMatchObject({
      model: "jacobi",
      bic: null,
      note: "Needs values between 0 and 1",
    });
  });
});
