import { runAnalysis } from "../core/analyses/run.ts";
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
const ROUNDS: number = 4;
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

/**
 * Times each run in turn, several times over, so that a slow spell of the machine falls on all alike. The whole analysis
 * is timed: compiling, the fan, the quantiles and the closed form too.
 */
async function ours(...runs: readonly (readonly [spec: object, threads: Threads])[]): Promise<Timing[]> {
  const best = runs.map(() => ({ nanoseconds: Infinity, price: NaN }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, [spec, threads]] of runs.entries()) {
      const full = {
        analysis: "simulate",
        steps: STEPS,
        substeps: 1,
        paths: PATHS,
        varianceReduction: "none",
        ...spec,
      };
      const { seconds, value } = await timed(
        () =>
          runAnalysis(
            full,
            undefined,
            threads.context(() => undefined),
          ),
        1,
      );
      best[i] = {
        nanoseconds: Math.min(best[i].nanoseconds, (1e9 * seconds) / (PATHS * STEPS)),
        price: value.estimates.price.value,
      };
    }
  }
  return best;
}

export async function benchSimulation(): Promise<void> {
  const [one, two] = [new Threads(1), new Threads(2)];
  const rows = [];
  for (const [name, spec] of Object.entries(CASES)) {
    const [numpy, quantlib] = [
      runPeer<Timing>("numpy, scipy", "numpy_paths.py", name),
      runPeer<Timing | null>("QuantLib", "quantlib_paths.py", name),
    ];
    const [alone, both] = await ours([spec, one], [spec, two]);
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

  const typedModel = { drift: "mu * x", diffusion: "sigma * x", x0: 100, parameters: { mu: 0.1, sigma: 0.2 } };
  const [builtIn, typed] = await ours(
    ...[gbm(0.1, 0.2), typedModel].map((model) => [{ ...asian, model, scheme: "euler" }, one] as const),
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
