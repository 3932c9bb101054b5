// The skew estimators' errors and coverage, and the tests' false alarms and power, on series from a known process.
import { runAnalysis } from "../core/analyses/run.ts";
import type { Result } from "../core/base/result.ts";
import { selectObservations } from "../core/datasets/observations.ts";
import { mean, variance } from "../core/numerics/math/statistics.ts";
import { RandomStream } from "../core/numerics/random/stream.ts";
import { estimateSkew, type SkewEstimate } from "../core/analyses/skew/estimators.ts";
import { simulateSkew, type SkewProcess } from "../core/models/skew/process.ts";
import { skewSeriesOf } from "../core/analyses/skew/series.ts";
import { skewSchema } from "../core/analyses/skew/definition.ts";
import { formatNumber } from "../core/base/text.ts";
import { report, share } from "./harness.ts";
import { covers, ouValues, realisticValues, seriesOf } from "./studies.ts";

const REPEATS: number = 1000;
const DT: number = 0.01;
/** With 39 bootstrap series, a test at the 5% level is exact. */
const REPLICATES: number = 39;
const FIRST: SkewProcess = { lower: -1, upper: 1, alpha: 0.8, threshold: 0, sigma: 1 };
const SECOND: SkewProcess = { lower: -2, upper: 2, alpha: 0.2, threshold: 1, sigma: 1 };

const streamOf = (seed: number): RandomStream => new RandomStream(seed, 2 ** 20);
const rmse = (values: readonly number[], truth: number): string =>
  formatNumber(Math.sqrt(mean(values.map((value) => (value - truth) ** 2))), 2);

function benchEstimators(): void {
  const rows = [];
  const occupations = [];
  for (const [process, years] of [
    [FIRST, 100],
    [FIRST, 1000],
    [SECOND, 100],
    [SECOND, 1000],
  ] as const) {
    const { lower, upper, alpha, threshold } = process;
    const fits: Record<string, SkewEstimate[]> = { likelihood: [], contrast: [], occupation: [] };
    for (let seed = 0; seed < REPEATS; seed++) {
      const observations = selectObservations(
        seriesOf(simulateSkew(process, DT, years / DT, streamOf(seed)), DT),
        {},
        2,
      );
      for (const [method, list] of Object.entries(fits)) {
        const spec = skewSchema.parse({
          analysis: "skew",
          method,
          lower,
          upper,
          sigma: 1,
          ...(method === "occupation" && { threshold }),
        });
        list.push(estimateSkew(skewSeriesOf(observations, spec), spec, [1, 1]));
      }
    }
    const name = `(${lower}, ${upper}, ${alpha}, ${threshold}), T = ${years}`;
    for (const [method, list] of Object.entries(fits)) {
      const [alphas, levels] = [list.map((fit) => fit.alpha.value), list.map((fit) => fit.threshold.value)];
      const alphaCovers = share(list.map((fit) => covers(fit.alpha, alpha)));
      const setCovers = share(list.map(({ set }) => set.some(([low, high]) => covers({ low, high }, threshold))));
      if (method !== "occupation")
        rows.push([`${name}, ${method}`, rmse(levels, threshold), rmse(alphas, alpha), setCovers, alphaCovers]);
      else {
        const reported = mean(list.map((fit) => years * (fit.alpha.stdError ?? NaN) ** 2));
        occupations.push([name, ...[reported, years * variance(alphas)].map((value) => value.toFixed(3)), alphaCovers]);
      }
    }
  }
  report(
    `Both unknown, over ${REPEATS} paths`,
    ["(a, b, α, γ)", "RMSE of γ", "RMSE of α", "Set covers γ", "Interval covers α"],
    rows,
  );
  report(
    "The occupation estimator at the true threshold",
    ["(a, b, α, γ)", "Mean κ² reported", "T × variance seen", "Interval covers α"],
    occupations,
  );
}

async function analysed(
  values: (random: RandomStream) => Float64Array,
  spec: object = {},
): Promise<Pick<Result, "estimates" | "statistics">[]> {
  const results = [];
  for (let seed = 0; seed < REPEATS; seed++) {
    const { estimates, statistics } = await runAnalysis(
      { analysis: "skew", replicates: REPLICATES, explore: false, seed, ...spec },
      seriesOf(values(streamOf(seed)), DT),
    );
    results.push({ estimates, statistics });
  }
  return results;
}

async function benchTests(): Promise<void> {
  const walled =
    (changes: Partial<SkewProcess>, steps: number) =>
    (random: RandomStream): Float64Array =>
      simulateSkew({ ...FIRST, ...changes }, DT, steps, random);
  const twoSided = { volatility: "two-sided" };
  const cases: [string, (random: RandomStream) => Float64Array, object?, Record<string, number>?][] = [
    ["Gaussian walk", (random): Float64Array => ouValues(0, DT, 2000, random)],
    ["Gaussian between walls", walled({ alpha: 0.5 }, 2000)],
    ["GARCH, Student, ticks", (random): Float64Array => realisticValues(2000, random)],
    ["The same, fitted with σ±", (random): Float64Array => realisticValues(2000, random), twoSided],
    ["Mean reversion, κ·dt = 0.02", (random): Float64Array => ouValues(2, DT, 4000, random)],
    ["α = 0.5, σ± = 0.7, 1.2", walled({ alpha: 0.5, sigma: [0.7, 1.2] }, 4000), twoSided],
    ["α = 0.7, 10,000 steps", walled({ alpha: 0.7 }, 10_000), {}, { alpha: 0.7, threshold: 0, sigma: 1 }],
    [
      "α = 0.7, σ± = 0.7, 1.2",
      walled({ alpha: 0.7, sigma: [0.7, 1.2] }, 10_000),
      twoSided,
      { alpha: 0.7, threshold: 0, sigmaBelow: 0.7, sigmaAbove: 1.2 },
    ],
  ];
  const rows = [];
  for (const [name, values, spec, truth = {}] of cases) {
    const results = await analysed(values, spec);
    const rejects = ["pValue", "volatilityPValue"].map((test) =>
      share(results.map(({ statistics }) => (statistics[test] ?? 1) <= 0.05)),
    );
    const coverage = Object.entries(truth).map(
      ([each, value]) => `${each} ${share(results.map(({ estimates }) => covers(estimates[each], value)))}`,
    );
    rows.push([name, ...rejects, coverage.join(", ")]);
  }
  report(
    `Rejections at the 5% level, over ${REPEATS} series`,
    ["Series", "No skew", "No change of volatility", "Intervals cover"],
    rows,
  );
}

export async function benchThresholds(): Promise<void> {
  benchEstimators();
  await benchTests();
}
