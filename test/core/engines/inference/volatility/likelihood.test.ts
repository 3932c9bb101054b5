import { describe, expect, it } from "vitest";
import { DAY, typicalSetting, volatilityValues } from "../../../../../bench/volatility-series.ts";
import { partOf, pathOf } from "../../../../../core/datasets/path.ts";
import { chosenModel } from "../../../../../core/engines/inference/fit/problem.ts";
import { volatilityLikelihood } from "../../../../../core/engines/inference/volatility/likelihood.ts";
import { volatilityProcesses } from "../../../../../core/models/volatility/processes.ts";
import { shockKinds } from "../../../../../core/models/volatility/shock-kinds.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../../../../core/numerics/math/normal.ts";
import { linspace, sum } from "../../../../../core/numerics/math/statistics.ts";

const NOISES = Object.keys(volatilityProcesses)
  .flatMap((volatility) => Object.keys(shockKinds).map((shocks) => ({ volatility, shocks })))
  .slice(1);
const evenPath = (values) => pathOf(values, new Float64Array(values.length - 1).fill(DAY));
const valuesFor = (model, given) => model.parameters.map(({ name, example }) => given[name] ?? example);

describe.each(NOISES)("with $volatility volatility and $shocks shocks", (noise) => {
  const setting = typicalSetting("gbm", noise.volatility, noise.shocks);
  const prices = volatilityValues(setting, 200, 1);
  const uneven = new Float64Array(199).map((_, i) => (i % 17 === 0 ? 3 * DAY : DAY));
  const typed = { drift: "k * (c - x) + a * sin(t)", diffusion: "v * x^g" };

  it.each([
    ["logarithms", "exp-ou", evenPath(prices), { kappa: 1, theta: 4.7 }],
    ["a typed level effect, gaps and ticks", typed, pathOf(prices.map(Math.round), uneven), { c: 99, v: 0.2, g: 0.95 }],
  ])("the gradient is the slope of the likelihood, on %s", (_, choice, path, base) => {
    const model = chosenModel(choice, noise);
    const [{ total }, values] = [volatilityLikelihood(model, path), valuesFor(model, { ...setting.truth, ...base })];
    total.derivatives.gradient(values).forEach((slope, i) => {
      const step = 1e-5 * Math.abs(values[i]);
      const measured = (total(values.with(i, values[i] + step)) - total(values.with(i, values[i] - step))) / (2 * step);
      expect(Math.abs(slope - measured), model.parameters[i].name).toBeLessThan(1e-4 * (1 + Math.abs(measured)));
    });
  });

  it("the last level's density, quantiles and residual agree", () => {
    const model = chosenModel("gbm", noise);
    const values = valuesFor(model, setting.truth);
    const endingAt = (level) =>
      volatilityLikelihood(model, { ...evenPath(prices.slice(0, 40).with(39, level)), fitted: 38 });
    for (const probability of [0.01, 0.6, 0.995]) {
      const [level] = endingAt(prices[39]).quantiles(values, probability, 38);
      const [below, at, above] = [-1e-4, 0, 1e-4].map((shift) => endingAt(level + shift).residuals(values)[38]);
      expect(at).toBeCloseTo(normalQuantile(probability), 5);
      const density = (normalCdf(above) - normalCdf(below)) / 2e-4;
      expect(endingAt(level).terms(values)[38]).toBeCloseTo(Math.log(density), 3);
    }
  });

  it("a held-out end leaves the earlier terms as they were", () => {
    const [model, path] = [chosenModel("gbm", noise), evenPath(prices)];
    const values = valuesFor(model, setting.truth);
    const alone = volatilityLikelihood(model, partOf(path, 0, 150)).terms(values);
    expect(
      volatilityLikelihood(model, { ...path, fitted: 150 })
        .terms(values)
        .slice(0, 150),
    ).toEqual(alone);
  });
});

/** A full transition matrix on a fixed grid, of half the spacing and ten deviations each way. */
function plainFilter(prices, { mu, m, phi, s, rho }) {
  const [spread, step] = [s / Math.sqrt(1 - phi ** 2), s * Math.sqrt(1 - rho ** 2)];
  const grid = linspace(m - 10 * spread, m + 10 * spread, Math.ceil((40 * spread) / step));
  const cell = grid[1] - grid[0];
  let weights = grid.map((h) => (cell * normalDensity((h - m) / spread)) / spread);
  return prices.slice(1).reduce((total, price, i) => {
    const deviations = grid.map((h) => Math.sqrt(Math.exp(h) * DAY));
    const shocks = deviations.map((deviation) => (Math.log(price / prices[i]) - mu * DAY) / deviation);
    const joint = weights.map((weight, j) => (weight * normalDensity(shocks[j])) / deviations[j]);
    const [density, centres] = [sum(joint), grid.map((h, j) => m + phi * (h - m) + s * rho * shocks[j])];
    weights = grid.map(
      (to) => (cell * sum(joint.map((w, j) => w * normalDensity((to - centres[j]) / step)))) / (step * density),
    );
    return total + Math.log(density / price);
  }, 0);
}

it.each([
  ["calm series", 1],
  ["crash of thirty deviations", 0.7],
])("the grid filter agrees with a plain one on a finer grid, on a %s", (_, fall) => {
  const setting = typicalSetting("gbm", "sv", "normal");
  const truth = { ...setting.truth, phi: 0.94, s: 0.25 };
  const prices = volatilityValues({ ...setting, truth }, 120, 2).map((price, i) => (i < 80 ? price : fall * price));
  const model = chosenModel("gbm", setting);
  const own = volatilityLikelihood(model, evenPath(prices)).total(valuesFor(model, truth));
  expect(own).toBeCloseTo(plainFilter(prices, truth), 2);
});
