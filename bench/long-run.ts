import { runAnalysis } from "../core/analyses/run.ts";
import type { Result } from "../core/base/result.ts";
import { mean, variance } from "../core/numerics/math/statistics.ts";
import { formatNumber } from "../core/base/text.ts";
import { report, share } from "./harness.ts";
import { controlExample, covers, slowOu } from "./studies.ts";

async function overSeeds(spec: object, count: number): Promise<Result[]> {
  const results = [];
  for (let seed = 1; seed <= count; seed++) {
    const result = await runAnalysis({ analysis: "long-run", ...spec, seed });
    results.push({ ...result, tables: {} });
  }
  return results;
}

export async function benchLongRun(): Promise<void> {
  const intervals = {
    "Batch means": {},
    "Almost-sure": { variance: "almost-sure" },
    "Decreasing step": { scheme: "decreasing", step: 0.5 },
    Implicit: { scheme: "implicit" },
  };
  const rows = [];
  for (const [name, options] of Object.entries(intervals)) {
    const results = await overSeeds({ model: slowOu, horizon: 10_000, step: 0.1, ...options }, 1000);
    const variances = results.map(({ statistics }) => statistics.asymptoticVariance ?? NaN);
    const rmse = Math.sqrt(mean(variances.map((each) => (each - 4) ** 2)));
    rows.push([
      name,
      formatNumber(mean(variances), 3),
      formatNumber(rmse, 2),
      share(results.map(({ estimates }) => covers(estimates.mean, 0))),
    ]);
  }
  report(
    "The mean of an OU process over 10,000 years, on 1,000 seeds. Its asymptotic variance is 4",
    ["Method", "Variance", "RMSE", "Covered"],
    rows,
  );

  const controls = { None: false, "The thesis's": { speed: 0.0433, weights: [Math.sqrt(0.75), 0.5] }, Learnt: true };
  const spreads: [string, number, string][] = [];
  for (const [name, control] of Object.entries(controls)) {
    const means = (await overSeeds({ ...controlExample, control }, 300)).map(({ estimates }) => estimates.mean);
    spreads.push([
      name,
      controlExample.horizon * variance(means.map(({ value }) => value)),
      share(means.map((each) => covers(each, 0))),
    ]);
  }
  report(
    "The thesis's control example over 5,000 years, on 300 seeds",
    ["Control", "Variance × years", "Ratio", "Covered"],
    spreads.map(([name, spread, covered]) => [
      name,
      formatNumber(spread, 3),
      formatNumber(spreads[0][1] / spread, 3),
      covered,
    ]),
  );
}
