// Models that are no diffusions, defined here, through the whole engine.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { runAnalysis } from "../../../../../core/analyses/run.ts";
import { catalogue } from "../../../../../core/models/catalogue.ts";
import { blackPrice } from "../../../../../core/models/diffusions/black.ts";
import { growingAtMu } from "../../../../../core/models/parts/dynamics.ts";
import { real } from "../../../../../core/models/parts/parameters.ts";
import { formula } from "../../../../../core/numerics/formula/build.ts";
import { normalCdf } from "../../../../../core/numerics/math/normal.ts";
import { priceOf, simulate } from "../../../../support/contracts.ts";
import { codesOf, expectWithinErrors, refusal } from "../../../../support/data.ts";

// Other test files share the catalogue, so these models are in it only while this file's tests run.
const defined = [];
beforeAll(() => void catalogue.push(...defined));
afterAll(() => void catalogue.splice(-defined.length));

function define(name, parameters, x0, level, more) {
  const model = {
    name,
    title: name,
    domain: "real",
    parameters: Object.keys(parameters).map((own) => real(own, own, 0)),
  };
  defined.push({ ...model, dynamics: { kind: "process", level: () => level, ...more } });
  return { name, x0, parameters };
}

/** A GBM that falls to zero at the rate λ. Its call is Black and Scholes's with λ added to the rate (Merton 1976). */
const ruinStep = ({ x, mu, sigma, lambda }, dt, [z, fate]) =>
  formula`(normcdf(${fate}) < exp(-${lambda} * ${dt})) * ${x} * exp((${mu} + ${lambda} - ${sigma}^2 / 2) * ${dt} + ${sigma} * sqrt(${dt}) * ${z})`;
const ruinWith = (name, step, more) =>
  define(name, { mu: 0.1, sigma: 0.2, lambda: 0.3 }, 100, { drift: "mu * x", diffusion: "sigma * x", step }, more);
const ruin = ruinWith("ruin", { isExact: true, draws: 1, next: ruinStep }, growingAtMu);
const roughStep = ({ x, mu }, dt, [z]) => formula`${x} * (1 + ${mu} * ${dt}) + sqrt(${dt}) * ${z}`;
const rough = ruinWith("rough", { isExact: false, next: roughStep });
const call = { model: ruin, riskNeutral: true, rate: 0.05, payoff: "max(x - 100, 0)", paths: 32_768 };
const callValue = 100 * blackPrice(-0.35, 0.2, 1);

describe("a jump process", () => {
  it("has its own law, and not that of the GBM with its coefficients", async () => {
    const result = await simulate(call);
    expectWithinErrors(result.estimates.price, callValue);
    expect([result.spec.substeps, result.statistics.closedForm, codesOf(result)]).toEqual([1, null, []]);
  });

  it.each(["antithetic", "sobol", "importance", "control"])("keeps its value under %s", async (method) => {
    expectWithinErrors(await priceOf({ ...call, steps: 3, varianceReduction: [method] }), callValue);
  });

  it("jumps apart from its twin in a system", async () => {
    const variables = ["a", "b"].map((variable) => ({ variable, ...ruin }));
    const price = await priceOf({ model: { variables }, payoff: "a > 0 and b > 0", paths: 8192 });
    expectWithinErrors(price, Math.exp(-0.6));
  });

  it("has Greeks by differences, which see the jumps", async () => {
    const { estimates } = await simulate({ ...call, greeks: ["delta", "d/lambda"] });
    expectWithinErrors(estimates.delta, normalCdf(1.85));
    expectWithinErrors(estimates["d/lambda"], 100 * Math.exp(-0.35) * normalCdf(1.65));
  });

  it("is watched on the dates", async () => {
    const barrier = { type: "down-and-out", level: 1, monitoring: "dates" };
    expectWithinErrors(await priceOf({ ...call, payoff: "1", steps: 4, barrier }), Math.exp(-0.35));
  });

  it("has its bias measured when its step is not exact", async () => {
    const { estimates } = await simulate({ model: rough, payoff: "x", substeps: 1, paths: 8192 });
    expect(estimates.bias.value / (110 - 100 * Math.exp(0.1))).toBeCloseTo(1, 1);
    expect(await refusal(() => simulate({ ...call, model: rough }))).toMatchObject({ field: "riskNeutral" });
  });

  it.each([
    ["barrier.monitoring", { barrier: { type: "down-and-out", level: 80 } }],
    ["payoff", { payoff: "maximum(x)" }],
    ["payoff", { payoff: "firstPassage(x, 80)" }],
    ["payoff", { payoff: "integral(x)", integration: "bridge" }],
    ["scheme", { scheme: "milstein" }],
    ["greekMethod", { greeks: ["delta"], greekMethod: "pathwise" }],
    ["greekMethod", { greeks: ["delta"], greekMethod: "malliavin" }],
    ["varianceReduction", { varianceReduction: ["conditioning"] }],
    ["exercise.method", { exercise: { dates: 2, method: "malliavin" } }],
    ["driver", { driver: { formula: "-0.05 * y" } }],
  ])("refuses what needs a diffusion, at %s: %j", async (field, more) => {
    expect(await refusal(() => simulate({ ...call, paths: 1024, ...more }))).toMatchObject({ field });
  });

  it("is refused by a long run", async () => {
    const { message } = await refusal(() => runAnalysis({ analysis: "long-run", model: ruin, function: "x" }));
    expect(message).toContain("steps diffusions");
  });
});

describe("a recursion", () => {
  // GARCH(1, 1) at monthly steps: x′ = x + √h·Z and h′ = ω + (αZ² + β)·h.
  const monthly = (next) => ({ isExact: true, period: 1 / 12, next });
  const step = monthly(({ h, omega, alpha, beta }, _, [z]) => formula`${omega} + (${alpha} * ${z}^2 + ${beta}) * ${h}`);
  const structure = { title: "garch", parameters: [], domain: "positive", step };
  const law = (parameters) => ({ x0: parameters.h0, rho: 1, model: structure, parameters });
  const model = define(
    "recursion",
    { h0: 4, omega: 0.2, alpha: 0.1, beta: 0.7 },
    0,
    { drift: "0", diffusion: "sqrt(12 * h)", step: monthly(({ x, h }, _, [z]) => formula`${x} + sqrt(${h}) * ${z}`) },
    { latent: [{ name: "h", drift: "12 * (omega + (alpha + beta - 1) * h)", diffusion: "sqrt(24) * alpha * h", law }] },
  );

  it("takes steps of its own length, whatever the dates", async () => {
    // E[h] starts at 4 and falls towards 1 by a fifth a step.
    const result = await simulate({ model, payoff: "x^2", steps: 2, paths: 32_768 });
    expectWithinErrors(result.estimates.price, 12 + (3 * (1 - 0.8 ** 12)) / 0.2);
    expect(result.spec.substeps).toBe(6);
  });

  it("moves its variance with the level's own normal", async () => {
    const price = await priceOf({ model, horizon: 1 / 12, payoff: "abs(h - 3 - 0.1 * x^2)", paths: 1024 });
    expect(price.value).toBeLessThan(1e-12);
  });

  it.each([{ steps: 5 }, { substeps: 24 }, { extrapolate: true }])("refuses any other step: %j", async (more) => {
    const { message } = await refusal(() => simulate({ model, payoff: "x^2", paths: 1024, ...more }));
    expect(message).toContain("only in steps of 0.0833");
  });
});
