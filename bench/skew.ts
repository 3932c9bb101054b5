import { runAnalysis } from "../core/analyses/run.ts";
import { selectObservations } from "../core/datasets/observations.ts";
import { RandomStream } from "../core/numerics/random/stream.ts";
import { byLikelihood, type SkewEstimate } from "../core/analyses/skew/estimators.ts";
import { fitLikelihood } from "../core/analyses/skew/likelihood.ts";
import { simulateSkew } from "../core/models/skew/process.ts";
import { skewSeriesOf } from "../core/analyses/skew/series.ts";
import { skewSchema } from "../core/analyses/skew/definition.ts";
import { formatNumber } from "../core/base/text.ts";
import { Threads } from "../src-main/service/threads.ts";
import { milliseconds, report, runPeerOn, timed } from "./harness.ts";
import { seriesOf } from "./studies.ts";

export async function benchSkew(): Promise<void> {
  const spec = skewSchema.parse({ analysis: "skew" });
  const rows = [];
  for (const count of [1e4, 1e5, 1e6]) {
    const values = simulateSkew(
      { lower: -1, upper: 1, alpha: 0.8, threshold: 0, sigma: 1 },
      0.01,
      count,
      new RandomStream(1),
    );
    const dataset = seriesOf(values, 0.01);
    const observations = selectObservations(dataset, {}, 2);
    const fit = (): SkewEstimate => {
      const series = skewSeriesOf(observations, spec);
      return byLikelihood(series, fitLikelihood(series, spec), spec.level);
    };
    const { seconds, value } = await timed(fit, 5);
    const peer = runPeerOn<{ seconds: number; threshold: number }>(values, "numpy", "numpy_skew.py");
    const threads = new Threads();
    const whole = await timed(
      () =>
        runAnalysis(
          spec,
          dataset,
          threads.context(() => undefined),
        ),
      1,
    );
    await threads.close();
    rows.push([
      formatNumber(count),
      ...[seconds, peer?.seconds].map(milliseconds),
      formatNumber(peer && peer.seconds / seconds, 3),
      ...[value.threshold.value, peer?.threshold].map((threshold) => formatNumber(threshold, 2)),
      milliseconds(whole.seconds),
    ]);
  }
  const head = [
    "Steps",
    "Driftlab, ms",
    "NumPy, ms",
    "Speed-up",
    "Our threshold",
    "NumPy's",
    "With the tests on all cores, ms",
  ];
  report("A skew fit on one thread, to a synthetic path whose threshold is 0", head, rows);
}
