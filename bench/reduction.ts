// Time to a given standard error with "auto", from the spec to the whole result, against plain Monte Carlo in NumPy.
import { runAnalysis } from "../core/analyses/run.ts";
import { formatMeasured, formatNumber } from "../core/base/text.ts";
import { gbm } from "./contracts.ts";
import { milliseconds, report, runPeer, timed } from "./harness.ts";

const HESTON = {
  name: "heston",
  x0: 100,
  parameters: { mu: 0.05, v0: 0.04, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.7 },
};

/** Each target takes NumPy some ten to twenty seconds. */
const CASES: Readonly<Record<string, { targetError: number } & Record<string, unknown>>> = {
  asian: { model: gbm(0.1, 0.2), rate: 0.1, steps: 64, payoff: "max(average(x) - 100, 0)", targetError: 0.002 },
  farCall: { model: { ...gbm(0.05, 0.1), x0: 50 }, rate: 0.05, payoff: "max(x - 70, 0)", targetError: 4e-6 },
  heston: { model: HESTON, rate: 0.05, payoff: "max(x - 100, 0)", targetError: 0.004 },
  barrier: {
    model: gbm(0, 0.15),
    payoff: "max(x - 90, 0)",
    barrier: { type: "up-and-out", level: 130 },
    targetError: 5e-4,
  },
};

export async function benchReduction(): Promise<void> {
  const targets = Object.fromEntries(Object.entries(CASES).map(([name, { targetError }]) => [name, targetError]));
  const peer = runPeer<Record<string, { seconds: number; value: number }>>(
    "numpy",
    "numpy_plain.py",
    JSON.stringify(targets),
  );
  const rows = [];
  for (const [name, spec] of Object.entries(CASES)) {
    const { seconds, value } = await timed(() => runAnalysis({ analysis: "simulate", ...spec }));
    const other = peer?.[name];
    rows.push([
      `${name}, to ${spec.targetError}`,
      ...[seconds, other?.seconds].map(milliseconds),
      formatNumber(other && other.seconds / seconds, 3),
      ...[value.estimates.price.value, other?.value ?? null].map((price) => formatMeasured(price, spec.targetError)),
    ]);
  }
  report(
    "Time to a standard error on one thread, the pilot included",
    ["Contract", "Driftlab, ms", "NumPy, ms", "Sooner", "Our value", "NumPy's"],
    rows,
  );
}
