import { describe, expect, it } from "vitest";
import { normalCdf, normalDensity } from "../../../../../core/numerics/math/normal.ts";
import { hestonCall } from "../../../../../core/models/heston/fourier.ts";
import { gbm, simulate } from "../../../../support/contracts.ts";
import { expectWithinErrors, refusal } from "../../../../support/data.ts";

const greeksOf = async (spec) => (await simulate({ varianceReduction: "none", paths: 200_000, ...spec })).estimates;
const call = { model: gbm(0.05, 0.2), rate: 0.05, payoff: "max(x - K, 0)", parameters: { K: 100 } };
const CALL = { delta: 0.636831, gamma: 0.018762, vega: 37.524035 };
const digital = { model: { ...gbm(0, 0.25), x0: 1 }, payoff: "0.95 < x < 1.05" };

describe("a call's Greeks", () => {
  it.each(["auto", "pathwise", "malliavin", "likelihood-ratio", "differences", "decreasing-differences"])(
    "by %s are Black and Scholes's",
    async (greekMethod) => {
      const greeks = greekMethod === "pathwise" ? ["delta", "vega"] : Object.keys(CALL);
      const estimates = await greeksOf({ ...call, greeks, greekMethod, substeps: 4 });
      for (const name of greeks) {
        expectWithinErrors(estimates[name], CALL[name]);
        expect(estimates[name].stdError / CALL[name], name).toBeLessThan(0.06);
      }
    },
  );

  it("include any parameter of the payoff or the model, and the rate", async () => {
    const estimates = await greeksOf({ ...call, riskNeutral: true, greeks: ["d/K", "rate"] });
    const exercised = Math.exp(-0.05) * normalCdf(0.15);
    expectWithinErrors(estimates["d/K"], -exercised);
    expectWithinErrors(estimates["d/rate"], 100 * exercised);
  });

  it("under Heston take vega in √v0", async () => {
    const own = { v0: 0.04, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.7 };
    const { delta, vega } = await greeksOf({
      model: { name: "heston", x0: 100, parameters: { mu: 0, ...own } },
      payoff: "max(x - 100, 0)",
      greeks: ["delta", "vega"],
      paths: 50_000,
    });
    expectWithinErrors(delta, (hestonCall(own, 1, 100.1, 100) - hestonCall(own, 1, 99.9, 100)) / 0.2);
    expectWithinErrors(
      vega,
      (hestonCall({ ...own, v0: 0.201 ** 2 }, 1, 100, 100) - hestonCall({ ...own, v0: 0.199 ** 2 }, 1, 100, 100)) /
        0.002,
    );
  });
});

describe("where the payoff jumps", () => {
  it.each(["auto", "likelihood-ratio", "differences"])("the digital's gamma by %s is −2.52622", async (greekMethod) => {
    const { gamma } = await greeksOf({ ...digital, greeks: ["gamma"], greekMethod, paths: 2e6 });
    expectWithinErrors(gamma, -2.52622);
    expect(gamma.stdError).toBeLessThan(greekMethod === "differences" ? 1 : 0.1);
  });

  it("Malliavin's weight under a typed model is far tighter than the likelihood ratio's, and agrees with it", async () => {
    const spec = {
      model: { drift: "0", diffusion: "s * x", x0: 100, parameters: { s: 0.2 } },
      scheme: "euler",
      payoff: "x > 100",
      greeks: ["delta", "d/s"],
      paths: 50_000,
    };
    const [auto, ratio] = await Promise.all(
      ["auto", "likelihood-ratio"].map((greekMethod) => greeksOf({ ...spec, greekMethod })),
    );
    for (const estimates of [auto, ratio]) {
      expectWithinErrors(estimates.delta, normalDensity(0.1) / 20);
      expectWithinErrors(estimates["d/s"], -normalDensity(0.1) / 2);
    }
    expect([auto.delta.method, auto.delta.stdError < ratio.delta.stdError / 10]).toEqual(["malliavin", true]);
  });

  it("the weights on an Asian digital agree with finite differences", async () => {
    const spec = { model: gbm(0, 0.2), steps: 3, substeps: 2, payoff: "average(x) > 102", greeks: ["delta"] };
    const [weighted, differenced] = (
      await Promise.all(["malliavin", "differences"].map((greekMethod) => greeksOf({ ...spec, greekMethod })))
    ).map(({ delta }) => delta);
    expectWithinErrors(
      { ...weighted, stdError: Math.hypot(weighted.stdError, differenced.stdError) },
      differenced.value,
    );
  });

  it("a barrier's delta is the slope of its closed form", async () => {
    const spec = { model: gbm(0, 0.15), payoff: "max(x - 90, 0)", barrier: { type: "up-and-out", level: 130 } };
    const { tables, estimates } = await simulate({
      ...spec,
      greeks: ["delta"],
      sweep: { parameter: "x0", from: 99.9, to: 100.1, points: 2 },
    });
    expectWithinErrors(estimates.delta, (tables.sweep[1].closedForm - tables.sweep[0].closedForm) / 0.2);
    expect(estimates.delta.method).toBe("differences");
  });
});

it.each([
  [{ ...digital, greeks: ["delta"], greekMethod: "pathwise" }, /the payoff jumps/],
  [{ ...call, greeks: ["gamma"], greekMethod: "pathwise" }, /has a kink/],
  [{ ...call, greeks: ["d/K"], greekMethod: "malliavin" }, /the payoff itself holds/],
  [{ ...call, payoff: "maximum(x) - K", greeks: ["vega"], greekMethod: "likelihood-ratio" }, /only on the dates/],
  [{ ...call, greeks: ["detla"] }, /Did you mean "delta"/],
])("a Greek that cannot be had is refused with the reason: %j", async (spec, reason) => {
  expect((await refusal(() => greeksOf({ ...spec, paths: 100 }))).message).toMatch(reason);
});
