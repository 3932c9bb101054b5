import { runAnalysis } from "../core/analyses/run.ts";
import { formatNumber } from "../core/base/text.ts";
import { Threads } from "../src-main/service/threads.ts";
import { contracts, gbm } from "./contracts.ts";
import { report } from "./harness.ts";

const PATHS: number = 2_000_000;
const REPEATS: number = 1000;

/** Each contract has a seed of its own, so that the errors are independent. */
export async function benchAccuracy(): Promise<void> {
  const threads = new Threads();
  const rows = [];
  for (const [seed, { name, value, slack, spec }] of contracts.entries()) {
    const { price } = (
      await runAnalysis(
        { ...spec, paths: PATHS, seed },
        undefined,
        threads.context(() => undefined),
      )
    ).estimates;
    const errors =
      (Math.sign(price.value - value) * Math.max(0, Math.abs(price.value - value) - slack)) / (price.stdError ?? NaN);
    rows.push([
      name,
      formatNumber(value, 8),
      formatNumber(price.value),
      formatNumber(price.stdError, 2),
      errors.toFixed(1),
    ]);
  }
  await threads.close();
  report(
    `Known values, with ${formatNumber(PATHS)} paths and default options`,
    ["Contract", "Known", "Simulated", "Std error", "Errors beyond its rounding"],
    rows,
  );

  let covered = 0;
  for (let seed = 0; seed < REPEATS; seed++) {
    const spec = {
      analysis: "simulate",
      model: gbm(0.05, 0.2),
      rate: 0.05,
      payoff: "max(x - 100, 0)",
      paths: 10_000,
      seed,
    };
    const { low, high } = (await runAnalysis(spec)).estimates.price;
    covered += Number((low ?? NaN) < contracts[0].value && contracts[0].value < (high ?? NaN));
  }
  report(
    `Coverage of the 95% interval over ${REPEATS} seeds`,
    ["Contract", "Covered"],
    [[contracts[0].name, `${(100 * covered) / REPEATS}%`]],
  );
}
