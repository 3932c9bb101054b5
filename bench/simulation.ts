import { runAnalysis } from "../core/analyses/registry.ts";
import { Threads } from "../src-main/service/threads.ts";
import { gbm, heston } from "./contracts.ts";
import { report, runAlone, runPeer, timed } from "./harness.ts";
import type { Measurement } from "./measure.ts";

interface Timing {
  /** Per path and step. */
  readonly nanoseconds: number;
  readonly price: number;
}

const STEPS: number = 64;
const PATHS: number = 4_000_000;
const asian = { rate: 0.1, payoff: "max(average(x) - 100, 0)" };
const european = { model: heston, rate: 0.05, payoff: "max(x - 100, 0)" };
const ckls = {
  drift: "kappa * (theta - x)",
  diffusion: "sigma * x^gamma",
  x0: 0.03,
  parameters: { kappa: 0.5, theta: 0.04, sigma: 0.2, gamma: 0.75 },
};

/** Each with its name in the peers' scripts, which price the same contract by the same scheme. */
const CASES: Readonly<Record<string, object>> = {
  "Asian, GBM": { ...asian, model: gbm(0.1, 0.2) },
  "Heston, quadratic-exponential": european,
  "Heston, Euler": { ...european, scheme: "euler" },
  "Typed CKLS, Euler": { model: ckls, payoff: "max(x - 0.03, 0)" },
};

/** The whole analysis is timed: compiling, the fan, the quantiles and the closed form too. */
async function ours(spec: object, threads: Threads): Promise<Timing> {
  const full = { analysis: "simulate", steps: STEPS, substeps: 1, paths: PATHS, varianceReduction: "none", ...spec };
  const { seconds, value } = await timed(() =>
    runAnalysis(
      full,
      undefined,
      threads.context(() => undefined),
    ),
  );
  return { nanoseconds: (1e9 * seconds) / (PATHS * STEPS), price: value.estimates.price.value };
}

export async function benchSimulation(): Promise<void> {
  const [one, two] = [new Threads(1), new Threads(2)];
  const rows = [];
  for (const [name, spec] of Object.entries(CASES)) {
    const [numpy, quantlib] = [
      runPeer<Timing>("numpy, scipy", "numpy_paths.py", name),
      runPeer<Timing | null>("QuantLib", "quantlib_paths.py", name),
    ];
    const [alone, both] = [await ours(spec, one), await ours(spec, two)];
    const beside = (peer: Timing | null | undefined): string[] =>
      peer ? [peer.nanoseconds.toFixed(1), (peer.nanoseconds / alone.nanoseconds).toFixed(2)] : ["–", "–"];
    const prices = [alone, numpy, quantlib].map((timing) => timing?.price.toPrecision(4) ?? "–").join(" / ");
    rows.push([
      name,
      alone.nanoseconds.toFixed(2),
      ...beside(numpy),
      ...beside(quantlib),
      (alone.nanoseconds / both.nanoseconds).toFixed(2),
      prices,
    ]);
  }
  report(
    "Nanoseconds per path and step, on one thread",
    ["Case", "Driftlab", "NumPy", "Speed-up", "QuantLib", "Speed-up", "Two threads", "Prices"],
    rows,
  );

  const builtIn = await ours({ ...asian, model: gbm(0.1, 0.2), scheme: "euler" }, one);
  const typed = await ours(
    {
      ...asian,
      model: { drift: "mu * x", diffusion: "sigma * x", x0: 100, parameters: { mu: 0.1, sigma: 0.2 } },
      scheme: "euler",
    },
    one,
  );
  report(
    "A typed GBM against the built-in one, by Euler",
    ["", "Built in", "Typed", "Ratio"],
    [
      [
        "Asian",
        ...[builtIn.nanoseconds, typed.nanoseconds, typed.nanoseconds / builtIn.nanoseconds].map((figure) =>
          figure.toFixed(2),
        ),
      ],
    ],
  );
  await two.close();

  const peaks = [1e6, 1e7, 1e8].map((paths) =>
    runAlone<Measurement>("measure.ts", "simulate", String(paths)).megabytes.toFixed(0),
  );
  report("Peak memory of the process (MB)", ["Paths", "1e6", "1e7", "1e8"], [["16-date Asian", ...peaks]]);
}
