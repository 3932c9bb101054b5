// What the model "auto" chooses on every long real series, which checks that still fails, and how long it takes.
import { runAnalysis } from "../core/analyses/run.ts";
import { formatNumber } from "../core/base/text.ts";
import { Threads } from "../src-main/service/threads.ts";
import { report } from "./harness.ts";
import { longSeries, NO_FILES } from "./real-series.ts";

export async function benchChoices(): Promise<void> {
  const all = await longSeries();
  if (all.length === 0) return console.log(NO_FILES);
  const [threads, rows] = [new Threads(), [] as string[][]];
  try {
    for (const [name, series] of all) {
      const [start, context] = [performance.now(), threads.context(() => undefined)];
      const {
        title,
        statistics,
        checks = [],
      } = await runAnalysis({ analysis: "estimate", model: "auto" }, series, context);
      const failed = checks.filter(({ passed }) => !passed).map((check) => check.name);
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      rows.push([
        name,
        formatNumber(statistics.observations ?? NaN),
        seconds,
        title.split(" fit of ")[0],
        failed.join(", "),
      ]);
    }
  } finally {
    await threads.close();
  }
  report(
    "The automatic choice, with the whole analysis",
    ["Series", "Rows", "Seconds", "Chosen", "Checks that fail"],
    rows,
  );
}
