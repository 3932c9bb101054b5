// Orders of convergence, as the slope of log error against log step.
import { describe, expect, it } from "vitest";
import { formula } from "../../../../core/numerics/formula/build.ts";
import { parseFormula } from "../../../../core/numerics/formula/parse.ts";
import { mergeMoments, momentsOf, noMoments, standardError } from "../../../../core/numerics/math/moments.ts";
import { EngineBuilder } from "../../../../core/engines/simulation/run/engine.ts";
import { planOf } from "../../../../core/engines/simulation/run/plan.ts";
import { simulateSchema } from "../../../../core/engines/simulation/options/spec.ts";
import { cir, gbm, heston, simulate } from "../../../support/contracts.ts";
import { codesOf, expectWithinErrors } from "../../../support/data.ts";

/** The mean of `combine` of the quantity at 1, 2 and 4 parts of each step, all on one Brownian path. */
function coupled(spec, quantity, substeps, columns, combine) {
  const { main } = planOf(simulateSchema.parse({ analysis: "simulate", payoff: quantity, ...spec }));
  const builder = new EngineBuilder({ horizon: 1, steps: 1, substeps }, 4);
  const engine = builder.build([
    combine(...[1, 2, 4].map((parts) => builder.measure(main, parseFormula(quantity), parts))),
  ]);
  let moments = noMoments;
  for (let column = 0; column < columns; column++) {
    engine.run(1, column);
    moments = mergeMoments(moments, momentsOf(engine.outputs[0]));
  }
  return { value: moments.mean, stdError: standardError(moments) };
}

/** The order between two step counts, with its standard error. */
function orderOf(errorAt, coarse, fine) {
  const [a, b] = [coarse, fine].map(errorAt);
  const span = Math.log(fine / coarse);
  return {
    value: Math.log(a.value / b.value) / span,
    stdError: Math.hypot(a.stdError / a.value, b.stdError / b.value) / span,
  };
}

/** Terms of the next order, which have not quite died out at these steps, are allowed 0.12. */
function expectOrder({ value, stdError }, order) {
  expect(stdError).toBeLessThan(0.08);
  expect(Math.abs(value - order), `${value} ± ${stdError}`).toBeLessThan(0.12 + 3 * stdError);
}

const square = cir(2, 0.5, 0.5, 1);
const commuting = {
  variables: [
    { variable: "x", drift: "0.1 * y", diffusion: "0.5 * x", x0: 1 },
    { variable: "y", drift: "-0.1 * x", diffusion: "0.4 * y", x0: 1 },
  ],
  correlation: 0.5,
};
const oneNoise = {
  variables: [
    { variable: "x", drift: "0", diffusion: "y", x0: 1 },
    { variable: "y", drift: "0", diffusion: "-0.5 * x", x0: 1 },
  ],
  correlation: 1,
};

describe("the strong order", () => {
  it.each(
    [
      ["euler", "GBM", gbm(0.05, 0.5), 0.5],
      ["milstein", "GBM", gbm(0.05, 0.5), 1],
      ["euler", "a commuting system", commuting, 0.5],
      ["milstein", "a commuting system", commuting, 1],
      ["milstein", "two equations with one noise", oneNoise, 1],
      ["milstein", "CIR", square, 1],
      ["implicit", "CIR", square, 0.5],
      ["quadratic-exponential", "CIR", square, 1],
      ["quadratic-exponential", "Heston", { ...heston, parameters: { ...heston.parameters, xi: 0.2 } }, 0.5],
    ].map(([scheme, name, model, order]) => ({ scheme, name, model, order })),
  )("of $scheme on $name is $order", ({ scheme, model, order }) => {
    const gap = (substeps) =>
      coupled({ model, scheme }, "x", substeps, 20, (one, two) => formula`abs(${one} - ${two})`);
    expectOrder(orderOf(gap, 64, 256), order);
  });

  it("of an exact scheme is unbounded: halving the step changes nothing", () => {
    expect(coupled({ model: square }, "x", 4, 4, (one, two) => formula`abs(${one} - ${two})`).value).toBe(0);
  });
});

describe("the weak order", () => {
  it.each([
    ["euler", gbm(0.5, 0.3, 1)],
    ["milstein", gbm(0.5, 0.3, 1)],
    ["implicit", cir(2, 0.5, 0.2, 3)],
  ])("of %s is 1", (scheme, model) => {
    expectOrder(
      orderOf(
        (substeps) => coupled({ model, scheme }, "x^2", substeps, 400, (one, two) => formula`${one} - ${two}`),
        16,
        64,
      ),
      1,
    );
  });

  it("of extrapolated Euler is 2", () => {
    const gap = (substeps) =>
      coupled(
        { model: gbm(1, 0.02, 1), scheme: "euler" },
        "x^2",
        substeps,
        400,
        (one, two, four) => formula`(2 * ${two} - ${one}) - (2 * ${four} - ${two})`,
      );
    expectOrder(orderOf(gap, 16, 32), 2);
  });

  it("of Andersen's scheme on a smooth Heston payoff is 2", () => {
    const model = { ...heston, parameters: { ...heston.parameters, v0: 4, kappa: 3, xi: 0.1 } };
    expectOrder(
      orderOf(
        (substeps) => coupled({ model }, "log(x)", substeps, 2000, (one, two) => formula`${one} - ${two}`),
        12,
        24,
      ),
      2,
    );
  });
});

describe("the bias check", () => {
  // Euler's mean is (1 + μ/n)ⁿ, against e^μ.
  const spec = { model: gbm(0.5, 0.2, 1), payoff: "x", scheme: "euler", substeps: 16, biasCheck: true };

  it("measures Euler's bias and warns", async () => {
    const result = await simulate(spec);
    expect(result.estimates.bias.value / ((1 + 0.5 / 16) ** 16 - Math.exp(0.5))).toBeCloseTo(1, 1);
    expect(codesOf(result)).toContain("discretisation-bias");
  });

  it("is quiet once extrapolation has removed the bias, which costs no variance", async () => {
    const [plain, extrapolated] = [await simulate(spec), await simulate({ ...spec, extrapolate: true })];
    expectWithinErrors(extrapolated.estimates.price, Math.exp(0.5));
    expect(extrapolated.warnings).toEqual([]);
    expect(extrapolated.estimates.price.stdError / plain.estimates.price.stdError).toBeLessThan(1.1);
  });
});
