// Every model's parts against each other. A new model needs no edit here.
import { describe, expect, it } from "vitest";
import { catalogue, modelsWith, modelWith } from "../../../core/models/catalogue.ts";
import { exampleOf } from "../../../core/models/parts/model.ts";
import { priceOf, simulate } from "../../support/contracts.ts";
import { expectWithinErrors, refusal } from "../../support/data.ts";

const written = modelsWith("dynamics").filter(({ example }) => example);
const plain = { horizon: 0.5, varianceReduction: "none", keptPaths: 0, seed: 3 };

it("finds each model by its own name, and offers only those with the part", async () => {
  expect(new Set(catalogue.map(({ name }) => name)).size).toBe(catalogue.length);
  for (const model of modelsWith("prices")) expect(modelWith("prices", model.name.toUpperCase())).toBe(model);
  const without = written.find(({ prices }) => !prices);
  const { message } = await refusal(async () => modelWith("prices", without.name));
  expect(message.split("Choose ")[1].match(/[\w-]+/g)).toEqual(
    modelsWith("prices")
      .map(({ name }) => name)
      .toSpliced(-1, 0, "or"),
  );
});

describe.each(written)("$name", (model) => {
  const example = exampleOf(model);

  it("simulates its example within its domain, and its mean follows its drift", async () => {
    const { statistics, checks, tables } = await simulate({ ...plain, model: example, payoff: "x", paths: 2048 });
    expect(statistics.explodedPaths).toBe(0);
    expect(checks.filter(({ name, passed }) => name === "forward" && !passed)).toEqual([]);
    const [lowest, highest] = [tables.quantiles[0].value, tables.quantiles.at(-1).value];
    expect(highest).toBeGreaterThan(lowest);
    if (model.domain !== "real") expect(lowest).toBeGreaterThanOrEqual(0);
    if (model.domain === "unit") expect(highest).toBeLessThanOrEqual(1);
  });

  if (!model.prices) return;
  const { x0, parameters } = example;

  it("prices a call within four standard errors of its own paths", async () => {
    const strike = (await priceOf({ ...plain, model: example, payoff: "x", paths: 256 })).value;
    const result = await simulate({ ...plain, model: example, payoff: `max(x - ${strike}, 0)`, paths: 40_000 });
    const known = model.prices.call(parameters, x0, plain.horizon, strike);
    expectWithinErrors(result.estimates.price, known);
    expect(result.estimates.price.stdError).toBeLessThan(0.02 * known);
    expect(result.statistics.closedForm / known).toBeCloseTo(1, 4);
  });

  if (!model.prices.bond) return;

  it("prices a bond within four standard errors of its own paths", async () => {
    const { estimates } = await simulate({ ...plain, model: example, payoff: "exp(-integral(x))", paths: 8192 });
    expectWithinErrors(estimates.price, model.prices.bond(parameters, x0, plain.horizon));
  });
});
