import { runAnalysis } from "../core/analyses/run.ts";
import { selectObservations } from "../core/datasets/observations.ts";
import { standardErrors } from "../core/engines/inference/fit/fit.ts";
import { fitModel } from "../core/engines/inference/fit-model.ts";
import { kernelEstimates } from "../core/engines/inference/diffusion/kernel-estimate.ts";
import { pathOf, scalesOf, type Path } from "../core/datasets/path.ts";
import type { Method } from "../core/engines/inference/fit/options.ts";
import { diffusions, modelNamed } from "../core/models/catalogue.ts";
import { RandomStream } from "../core/numerics/random/stream.ts";
import { formatNumber } from "../core/base/text.ts";
import { loadFile } from "../data/disk/files.ts";
import { readDataset } from "../data/import/read.ts";
import { marketFile, milliseconds, report, runPeerOn, timed } from "./harness.ts";
import { cirValues, seriesOf } from "./studies.ts";

type PeerRun = { seconds: number; logLikelihood: number; method: string };
const REPEATS: number = 15;

/** From the values to the estimates and their errors. A copy of the model has to compile its likelihood afresh. */
function fitAfresh(
  name: string,
  method: Method | undefined,
  { values, steps }: Pick<Path, "values" | "steps">,
): number {
  const fit = fitModel({ ...modelNamed(name, diffusions) }, pathOf(values, steps), method);
  standardErrors(fit);
  return fit.logLikelihood;
}

async function againstSciPy(file: string): Promise<void> {
  const { dataset } = await readDataset(loadFile(file));
  if (dataset.kind !== "series") return;
  const data = { dt: 1 / 252 };
  const { values, clock } = selectObservations(dataset, data, 10);
  const peer = runPeerOn<Record<string, PeerRun>>(values, "scipy", "scipy_likelihood.py");
  const rows = [];
  for (const [model, method] of [
    ["cir", "exact"],
    ["ckls", "euler"],
  ] as const) {
    const whole = await timed(() => runAnalysis({ analysis: "estimate", model, method, data }, dataset));
    const { seconds, value } = await timed(() => fitAfresh(model, method, { values, steps: clock.steps }), REPEATS);
    const other = peer?.[model];
    rows.push([
      `${model}, ${method}`,
      ...[seconds, other?.seconds].map(milliseconds),
      formatNumber(other && other.seconds / seconds, 3),
      value.toFixed(4),
      other ? `${other.logLikelihood.toFixed(4)} (${other.method})` : "–",
      milliseconds(whole.seconds),
    ]);
  }
  const head = ["Likelihood", "Driftlab, ms", "SciPy, ms", "Speed-up", "Our maximum", "SciPy's", "Whole analysis, ms"];
  report(`Fits to the Treasury file on one thread, the best of ${REPEATS}`, head, rows);
}

export async function benchEstimation(): Promise<void> {
  const file = marketFile("series/pymle-10y-treasury.csv");
  if (file) await againstSciPy(file);
  const rows = [];
  for (const count of [1e4, 1e5, 1e6]) {
    const dt = 1 / 252;
    const path = pathOf(cirValues(2, 8, dt, count, new RandomStream(1)), new Float64Array(count).fill(dt));
    const works = [
      (): unknown => fitAfresh("cir", "exact", path),
      (): unknown => fitAfresh("ckls", "hermite", path),
      (): unknown => kernelEstimates(path, scalesOf(path), 0.95),
      (): unknown => runAnalysis({ analysis: "estimate", model: "cir" }, seriesOf(path.values, dt)),
    ];
    const cells = [];
    for (const work of works) cells.push(milliseconds((await timed(work)).seconds));
    rows.push([formatNumber(count), ...cells]);
  }
  report(
    "Milliseconds by the length of a synthetic series",
    ["Steps", "Exact CIR", "Hermite CKLS", "Kernel estimate", "Whole analysis"],
    rows,
  );
}
