import { runAnalysis } from "../../core/analyses/run.ts";
import { RandomStream } from "../../core/numerics/random/stream.ts";
import { seriesOf } from "./data.ts";

export const DT = 1 / 252;

/** `data` is a dataset, or daily values. */
export const backtest = (data, spec = {}, context?) =>
  runAnalysis({ analysis: "backtest", ...spec }, "kind" in data ? data : seriesOf(data, DT), context);

/** Prices whose log returns are GARCH(1,1), with Student shocks of 6 degrees and a daily volatility of 1%. */
export function garchPrices(count, seed, alpha = 0.08, beta = 0.9) {
  const random = new RandomStream(seed);
  let [price, variance] = [100, 1e-4];
  return Array.from({ length: count }, () => {
    const chiSquared = -2 * Math.log(random.uniform() * random.uniform() * random.uniform());
    const move = 2 * Math.sqrt(variance / chiSquared) * random.normal();
    variance = 1e-4 * (1 - alpha - beta) + alpha * move ** 2 + beta * variance;
    return (price *= Math.exp(move));
  });
}
