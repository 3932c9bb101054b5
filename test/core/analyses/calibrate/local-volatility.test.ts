import { describe, expect, it } from "vitest";
import {
  calibratedFrom,
  dailyDates,
  pathContracts,
  repricingMisses,
  worstOf,
} from "../../../../bench/local-volatility.ts";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { spreadOf } from "../../../../core/models/surface/bass.ts";
import { Surface } from "../../../../core/models/surface/surface.ts";
import { derivative } from "../../../../core/numerics/formula/derivative.ts";
import { evaluate } from "../../../../core/numerics/formula/evaluate.ts";
import { linspace, sum } from "../../../../core/numerics/math/statistics.ts";
import { MOST_CALIBRATED_STEPS } from "../../../../core/models/surface/dynamics.ts";
import { steppedSystem } from "../../../../core/engines/simulation/system/system.ts";
import { periodRows, periodsTo } from "../../../../core/models/surface/motions.ts";
import { martingaleDrift } from "../../../../core/engines/simulation/run/martingale.ts";
import { simulateSchema } from "../../../../core/engines/simulation/options/spec.ts";
import { samples } from "../../../../data/samples/samples.ts";
import { priceOf, simulate } from "../../../support/contracts.ts";
import {
  expectRelative,
  expectWithinErrors,
  marketFile,
  needsMarketFiles,
  readText,
  refusal,
} from "../../../support/data.ts";

const skewed = (await runAnalysis({ analysis: "calibrate" }, (await readText(samples[2].file.text())).dataset)).model;
const systemFor = (spec, stretch?) =>
  steppedSystem(simulateSchema.parse({ analysis: "simulate", model: skewed, payoff: "x", ...spec }), stretch);

/** The surface of 40 + Y, where Y is a GBM from 60 with a volatility of 40%. */
const knots = linspace(-6, 6, 61);
const slopesAt = (years) =>
  knots.map((z) => (0.4 * Math.sqrt(years)) / (1 + (40 / 60) * Math.exp(0.08 * years - 0.4 * Math.sqrt(years) * z)));
const surfaceAt = (times, slopes = slopesAt) => ({
  spot: 100,
  knots,
  slices: times.map((years) => ({ years, forward: 100, discount: 1, slopes: slopes(years) })),
});
const displaced = { surface: surfaceAt([0.01, 0.04, 0.1, 0.25, 0.5, 0.75, 1]) };

describe("path-dependent prices under local volatility", () => {
  it.each(pathContracts(skewed, 1, 126, -1))("$name agrees with finite differences", async ({ spec, value }) => {
    expectWithinErrors(await priceOf({ ...spec, paths: 60_000 }), value);
  });

  it("a daily Asian on a displaced diffusion's surface has that diffusion's price", async () => {
    const gbm = { name: "gbm", x0: 60, parameters: { mu: 0, sigma: 0.4 } };
    const spec = { steps: 252, paths: 40_000, varianceReduction: "none" };
    const ours = await priceOf({ ...spec, model: displaced, payoff: "max(average(x) - 105, 0)" });
    const known = await priceOf({ ...spec, model: gbm, payoff: "max(average(x) - 65, 0)", seed: 2 });
    expectWithinErrors({ value: ours.value, stdError: Math.hypot(ours.stdError, known.stdError) }, known.value);
  });

  it.each(["dupire", "bass", "kernel"])(
    "under %s the first step can cross a barrier near the spot",
    async (dynamics) => {
      const gbm = { name: "gbm", x0: 60, parameters: { mu: 0, sigma: 0.4 } };
      const outAt = (level) => ({ payoff: `max(x - ${level + 1}, 0)`, barrier: { type: "down-and-out", level } });
      const { closedForm } = (await simulate({ model: gbm, ...outAt(59), paths: 2 })).statistics;
      expectWithinErrors(await priceOf({ model: { ...displaced, dynamics }, ...outAt(99), paths: 40_000 }), closedForm);
    },
  );

  it("gains nothing on average from any level", () => {
    const { rows } = martingaleDrift({ model: skewed, horizon: 1, paths: 40_000, seed: 1, stepsPerDate: 252 }, 0.95);
    for (const { drift, stdError } of rows) expectWithinErrors({ value: drift, stdError }, 0);
  });
});

describe("the periods of local volatility", () => {
  it("end at each expiry, and grow in number as the logarithm of the steps", () => {
    const [daily, finest] = [512, 8192].map((steps) =>
      periodRows([0.3, 5], { dt: 1 / steps, count: steps + 1 }, 1 / 64),
    );
    expect(daily).toEqual(expect.arrayContaining([1, 2, 154, 512]));
    expect(daily.at(-1)).toBe(512);
    expectRelative(finest.length - daily.length, 64 * Math.log(16), 0.03);
  });

  it("are longer when stretched", () => {
    const counts = [1, 4, 16].map((stretch) => periodRows([], { dt: 1, count: 65 }, 1 / 64, stretch).length);
    expect(counts).toEqual([64, 16, 4]);
  });

  it("leave a drift under 0.2% of the spread, summed over 400 of them", () => {
    const surface = new Surface(skewed.surface, skewed.kernel);
    const periods = periodsTo({ surface, spot: skewed.surface.spot, expiries: [2] }, linspace(0.005, 2, 400));
    expect(sum(periods.map(({ drift }) => drift)) / spreadOf(surface.splines.mapAt(2))).toBeLessThan(0.002);
  });

  it.each(["dupire", "bass"])("are refused under %s where prices fall with time", async (dynamics) => {
    const surface = surfaceAt([0.5, 1], (years) => slopesAt(years === 1 ? 0.3 : years));
    const refused = await refusal(() => simulate({ model: { surface, dynamics }, payoff: "x" }));
    expect(refused).toMatchObject({ code: "not-converged", field: "model.dynamics" });
  });

  it("keep the puts of a law whose mean lies further out than any path goes", async () => {
    const surface = surfaceAt([1], () => knots.map((z) => (z < 3 ? 0.2 : 7)));
    const median = 100 * new Surface({ ...surface, map: "spline" }, skewed.kernel).lawAt(1).level(0);
    const { estimates, statistics } = await simulate({
      model: { surface, dynamics: "bass" },
      payoff: `max(${median} - x, 0)`,
      paths: 20_000,
    });
    expectWithinErrors(estimates.price, statistics.closedForm);
  });
});

describe("a calibrated system's tables", () => {
  it("are shared by equal models on equal grids, and by no others", () => {
    const priceIn = (spec, stretch?) => systemFor({ steps: 12, ...spec }, stretch).derived.get("x");
    const first = priceIn({});
    expect(priceIn({ model: structuredClone(skewed), payoff: "x^2" })).toBe(first);
    for (const other of [
      priceIn({ horizon: 2 }),
      priceIn({ substeps: 2 }),
      priceIn({}, 4),
      priceIn({ model: displaced }),
    ])
      expect(other).not.toBe(first);
  });

  it.each(["dupire", "bass", "kernel"])("start under %s at the spot, with the local volatility there", (dynamics) => {
    const price = systemFor({ model: { ...displaced, dynamics }, steps: 100 }).derived.get("x");
    const start = new Map(Object.entries({ driver: 0, t: 0 }));
    expect(evaluate(price, start)).toBe(100);
    expectRelative(evaluate(derivative(price, "driver"), start), 0.4 * 60, 0.002);
  });
});

describe("market files, simulated to their last expiry", () => {
  it.for([
    ["surface-andreasen-huge-sx5e-2010-03.csv", "dupire", "daily"],
    ["cac40-2025-02-12.csv", "dupire", "the most"],
    ["cboe-spx-2011-01-24.csv", "bass", "the most"],
    ["deribit-api-btc-2020-05.csv", "kernel", "the most"],
    ["smile-spx-2018-02-05-1m.csv", "dupire", "daily"],
  ])("%s keeps its forwards and vanillas under %s on %s dates", async ([file, dynamics, dates], context) => {
    needsMarketFiles(context);
    const model = { ...(await calibratedFrom(marketFile(`options/${file}`))), dynamics };
    const [steps, paths] = dates === "daily" ? [dailyDates(model), 20_000] : [MOST_CALIBRATED_STEPS, 5000];
    const { forwards, vanillas } = repricingMisses(model, steps, paths);
    expect(vanillas).toHaveLength(5 * model.surface.slices.length);
    expect(worstOf([...forwards, ...vanillas])).toBeLessThan(4);
  });
});
