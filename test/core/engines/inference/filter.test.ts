import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { chartsOf } from "../../../../core/analyses/registry.ts";
import { pathOf } from "../../../../core/datasets/path.ts";
import { estimableModels } from "../../../../core/engines/inference/fit/problem.ts";
import { catalogue } from "../../../../core/models/catalogue.ts";
import { exampleOf } from "../../../../core/models/parts/model.ts";
import { positive, real } from "../../../../core/models/parts/parameters.ts";
import { normalCdf } from "../../../../core/numerics/math/normal.ts";
import { mean, sum } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { lightTheme } from "../../../../core/presentation/charts/theme.ts";
import { expectRelative, refusal, seriesOf } from "../../../support/data.ts";
import { estimate } from "../../../support/estimation.ts";

const movesOf = (values) => values.slice(1).map((value, i) => value - values[i]);
const nextVariance = (h, move) => 0.2 + 0.6 * h + 0.2 * move ** 2;

/** h before each move, and after the last. */
function variancesOf(moves) {
  let h = 1;
  return [h, ...moves.map((move) => (h = nextVariance(h, move)))];
}

/** A move is m + s·√h·Z. No parameter enters h, so the maximum is a weighted regression. */
const weighted = {
  name: "weighted",
  title: "Weighted walk",
  equation: () => String.raw`\Delta X = m + s \sqrt{h}\,Z`,
  parameters: [real("m", "Mean", 0.1), positive("s", "Size", 1), { ...positive("h0", "Variance", 1), optional: true }],
  domain: "real",
  example: { x0: 100 },
  dynamics: { kind: "process" },
  likelihood: {
    kind: "filter",
    bounds: { m: [-2, 2] },
    starts: () => [{ m: 0, s: 3 }],
    over({ values }) {
      const moves = movesOf(values);
      const h = variancesOf(moves);
      const residuals = ({ m, s }) => moves.map((move, i) => (move - m) / (s * Math.sqrt(h[i])));
      return {
        residuals,
        terms: (own) => residuals(own).map((z, i) => -(z * z + Math.log(2 * Math.PI * own.s ** 2 * h[i])) / 2),
        state: () => ({ h0: h.at(-1) }),
      };
    },
  },
};

const STEPS = 1500;
const random = new RandomStream(1);
const values = new Float64Array(STEPS + 1);
for (let i = 0, h = 1; i < STEPS; i++) {
  values[i + 1] = values[i] + 0.1 + Math.sqrt(h) * random.normal();
  h = nextVariance(h, values[i + 1] - values[i]);
}
const fit = (spec) => estimate(seriesOf(values, 0.004), { model: "weighted", ...spec });

describe("a model that is no diffusion", () => {
  beforeAll(() => void catalogue.push(weighted));
  afterAll(() => void catalogue.pop());

  const moves = movesOf(values);
  const h = variancesOf(moves);
  const weight = sum(moves.map((_, i) => 1 / h[i]));
  const centre = sum(moves.map((move, i) => move / h[i])) / weight;
  const sizeAbout = (m) => Math.sqrt(mean(moves.map((move, i) => (move - m) ** 2 / h[i])));
  const size = sizeAbout(centre);

  it("has the regression's estimates, errors and likelihood, and goes to Simulate from its last state", async () => {
    const { estimates, statistics, model } = await fit({ errors: "hessian" });
    expect(Object.keys(estimates)).toEqual(["m", "s"]);
    expectRelative(estimates.m.value, centre, 1e-5);
    expectRelative(estimates.s.value, size, 1e-5);
    expectRelative(estimates.m.stdError, size / Math.sqrt(weight), 1e-3);
    expectRelative(estimates.s.stdError, size / Math.sqrt(2 * STEPS), 1e-3);
    const logVariances = moves.map((_, i) => Math.log(2 * Math.PI * Math.E * size ** 2 * h[i]));
    expect(statistics.logLikelihood).toBeCloseTo(-sum(logVariances) / 2, 6);
    const parameters = { m: estimates.m.value, s: estimates.s.value, h0: h.at(-1) };
    expect(model).toEqual({ name: "weighted", x0: values.at(-1), parameters });
  });

  it("has the regression's profile interval", async () => {
    const { low, high } = (await fit({ interval: "profile", errors: "hessian", explore: false })).estimates.m;
    for (const end of [low, high]) expect(2 * STEPS * Math.log(sizeAbout(end) / size)).toBeCloseTo(3.8415, 1);
  });

  it.each([{ fixed: { m: 0.5 } }, { bounds: { m: { lower: 0.5 } }, start: { s: 0.5 } }])("obeys %j", async (spec) => {
    const { estimates } = await fit({ ...spec, explore: false });
    expect(estimates.m).toMatchObject({ value: 0.5, stdError: null });
    expectRelative(estimates.s.value, sizeAbout(0.5), 1e-5);
  });

  it("ranks first on its own path, and reports only what was done", async () => {
    const result = await fit({ compare: true, forecast: { holdout: 0 } });
    expect(result.tables.comparison[0]).toMatchObject({ model: "weighted", parameters: 2 });
    expect(result.verdict).toEqual({ tone: "good", text: expect.stringMatching(/^No check finds a flaw/) });
    expect(result.checks.map(({ name }) => name).join(" ")).toBe(
      "distribution autocorrelation clustering jumps change-point constancy ties",
    );
    expect(JSON.stringify([result.checks, result.conventions.uncertainty])).not.toMatch(/diffusion|inversion|level/);
    expect(
      chartsOf(result, lightTheme)
        .map(({ id }) => id)
        .join(" "),
    ).toBe("series qq residuals autocorrelation volatility-change rolling-m rolling-s");
  });

  it.each([
    [{ method: "euler" }, "method", /is no diffusion.*Use "exact"/],
    [{ interval: "inversion" }, "interval", /is no diffusion.*Use "wald" or "profile"/],
    [{ interval: "bootstrap" }, "interval", /is no diffusion/],
    [{ correction: "jackknife" }, "correction", /is no diffusion.*Leave the option out/],
    [{ bandwidth: 1 }, "bandwidth", /no kernel estimate/],
    [{ forecast: { horizon: 1 } }, "forecast.horizon", /no forecast/],
    [{ forecast: { holdout: 0.3 } }, "forecast.holdout", /no forecast/],
    [{ fixed: { m: 3 } }, "fixed.m", /between -2 and 2/],
    [{ bounds: { m: { lower: 3 } } }, "bounds.m", /between -2 and 2/],
    [{ fixed: { s: 0 } }, "model", /undefined at the move from 0 .* Check any fixed values/],
  ])("refuses %j", async (spec, field, message) => {
    expect(await refusal(() => fit(spec))).toMatchObject({ field, message: expect.stringMatching(message) });
  });
});

describe("a likelihood part", () => {
  const models = estimableModels();

  it.each([weighted, ...models.filter(({ likelihood }) => likelihood.kind === "filter")])(
    "that filters has, under $name, the density of its residual's distribution function",
    (model) => {
      const { x0, parameters } = exampleOf(model);
      const levels = values.slice(0, 400).map((value) => x0 * Math.exp(value / 100));
      const lastStep = (part, factor) => {
        const path = pathOf(levels.with(-1, levels.at(-2) * factor), new Float64Array(399).fill(0.004));
        return model.likelihood.over(path)[part](parameters).at(-1);
      };
      for (const factor of [0.99, 1.001, 1.015]) {
        const [below, above] = [-1e-6, 1e-6].map((shift) => normalCdf(lastStep("residuals", factor + shift)));
        expectRelative((above - below) / (2e-6 * levels.at(-2)), Math.exp(lastStep("terms", factor)), 1e-3);
      }
    },
  );

  it("nests only models that can be fitted, with fewer parameters", () => {
    for (const { likelihood, parameters } of models)
      for (const name of (likelihood.nests ?? []).flatMap(({ restrictions }) => Object.keys(restrictions)))
        expect(models.find((model) => model.name === name)?.parameters.length, name).toBeLessThan(parameters.length);
  });
});
