// The volatility models beside Python's arch: scores out of sample on every long real series, and the time of a fit.
import { runAnalysis } from "../core/analyses/run.ts";
import { formatNumber } from "../core/base/text.ts";
import { selectObservations } from "../core/datasets/observations.ts";
import { pathOf } from "../core/datasets/path.ts";
import { standardErrors } from "../core/engines/inference/fit/fit.ts";
import { chosenModel } from "../core/engines/inference/fit/problem.ts";
import { fitModel } from "../core/engines/inference/fit-model.ts";
import type { Noise } from "../core/models/volatility/model.ts";
import { mean } from "../core/numerics/math/statistics.ts";
import { Threads } from "../src-main/service/threads.ts";
import { marketFile, milliseconds, report, runPeerOn, timed } from "./harness.ts";
import { longSeries, NO_FILES, seriesIn } from "./real-series.ts";

type PeerScores = { logDensities: (number | null)[]; converged: boolean };
type PeerFit = { seconds: number; searchSeconds: number; logLikelihood: number };

/** The most by which a score may trail arch's. */
const MARGIN: number = 0.015;
const NO_ARCH: string = "No Python has arch. Set DRIFTLAB_PYTHON to one that does.";

export async function benchBacktest(): Promise<void> {
  const all = await longSeries();
  if (all.length === 0) return console.log(NO_FILES);
  const [threads, rows, leads] = [new Threads(), [] as string[][], [] as number[]];
  try {
    for (const [name, series] of all) {
      const peer = runPeerOn<PeerScores>(selectObservations(series, {}, 2).values, "arch", "arch_score.py");
      if (!peer) return console.log(`\nSkipped the scores. ${NO_ARCH}`);
      const context = threads.context(() => undefined);
      const { tables, title } = await runAnalysis({ analysis: "backtest", model: "auto" }, series, context);
      if (tables.forecasts.length !== peer.logDensities.length) throw new Error(`${name}: the holdouts differ`);
      const pairs = tables.forecasts
        .map(({ logDensity }, k) => [logDensity, peer.logDensities[k]])
        .filter((pair) => !pair.includes(null));
      const [ours, theirs] = [0, 1].map((side) => mean(pairs.map((pair) => Number(pair[side]))));
      const notes = [ours < theirs - MARGIN && "miss", !peer.converged && "arch did not converge"].filter(Boolean);
      const figures = [ours, theirs, ours - theirs].map((figure) => figure.toFixed(4));
      leads.push(ours - theirs);
      rows.push([name, title.split(" backtest on ")[0], formatNumber(pairs.length), ...figures, notes.join(", ")]);
    }
  } finally {
    await threads.close();
  }
  report(
    "Mean log density of the last 30%, on the steps that both score",
    ["Series", "Chosen", "Steps", "Driftlab", "arch, GARCH-t", "Lead", "Note"],
    [...rows, ["Mean", "", "", "", "", mean(leads).toFixed(4), ""]],
  );
}

export async function benchVolatility(): Promise<void> {
  const file = marketFile("series/eia-brent-daily.csv");
  const series = file && (await seriesIn(file));
  if (!series) return console.log(NO_FILES);
  const { values, clock } = selectObservations(series, { dt: 1 / 252 }, 2);
  const fit = (noise: Noise): number => {
    const found = fitModel(chosenModel("gbm", noise), pathOf(values, clock.steps));
    standardErrors(found);
    return found.logLikelihood;
  };
  const peer = runPeerOn<PeerFit>(values, "arch", "arch_fit.py");
  const gjr = await timed(() => fit({ volatility: "gjr", shocks: "skew-t" }), 15);
  const speedUp = (seconds?: number): string[] => [
    milliseconds(seconds),
    formatNumber(seconds && seconds / gjr.seconds, 3),
  ];
  report(
    "GJR-GARCH with skew t shocks on Brent, on one thread, the best of 15",
    ["Fit", "ms", "Driftlab's speed-up", "Maximum"],
    [
      ["Driftlab, with standard errors", milliseconds(gjr.seconds), "", gjr.value.toFixed(2)],
      ["arch, with standard errors", ...speedUp(peer?.seconds), peer?.logLikelihood.toFixed(2) ?? "–"],
      ["arch, the search alone", ...speedUp(peer?.searchSeconds), ""],
    ],
  );
  if (!peer) console.log(NO_ARCH);
  const threads = new Threads();
  const auto = { analysis: "estimate", model: "auto" };
  const works = {
    "Stochastic volatility, normal, one thread": (): unknown => fit({ volatility: "sv", shocks: "normal" }),
    "Stochastic volatility, skew t, one thread": (): unknown => fit({ volatility: "sv", shocks: "skew-t" }),
    "The whole of estimate --model auto, all threads": (): unknown =>
      runAnalysis(
        auto,
        series,
        threads.context(() => undefined),
      ),
  };
  const rows = [];
  for (const [name, work] of Object.entries(works)) rows.push([name, formatNumber((await timed(work)).seconds, 3)]);
  await threads.close();
  report("Slower fits to Brent, the best of 3", ["Fit", "Seconds"], rows);
}
