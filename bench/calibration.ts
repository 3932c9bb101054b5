import { runAnalysis } from "../core/analyses/run.ts";
import type { Result } from "../core/base/result.ts";
import { screenChain } from "../core/engines/calibration/quotes/expiries.ts";
import { forwardsOf } from "../core/engines/calibration/forwards/forwards.ts";
import { slicesOf } from "../core/engines/calibration/forwards/slices.ts";
import { calibrateSchema } from "../core/engines/calibration/options/spec.ts";
import { fitSplines } from "../core/engines/calibration/splines/spline-fit.ts";
import type { OptionChain } from "../core/datasets/dataset.ts";
import { formatNumber, formatPercent } from "../core/base/text.ts";
import { loadFile } from "../data/disk/files.ts";
import { readDataset } from "../data/import/read.ts";
import { marketFile, report, runPeer, timed } from "./harness.ts";

const SX5E: string = "surface-andreasen-huge-sx5e-2010-03.csv";
const SX5E_REPEATS: number = 10;
const CHAINS: readonly string[] = ["cboe-spx-2011-01-24.csv", "cboe-spx-2019-05-13.dat", "cboe-spx-2024-01-07.csv"];
const SMILES: readonly string[] = [
  "smile-tsla-2018-06-15-exp-2020-01.csv",
  "smile-jaeckel-case-1.csv",
  SX5E,
  "surface-kahale-spx-1995-10.csv",
];

/** The whole analysis is timed: forwards, fit, arbitrage checks, grids and the forward smile. */
async function calibrated(
  name: string,
  spec: object = {},
  repeats?: number,
): Promise<{ seconds: number; value: Result } | undefined> {
  const path = marketFile(`options/${name}`);
  if (path === undefined) return undefined;
  const { dataset } = await readDataset(loadFile(path));
  return timed(() => runAnalysis({ analysis: "calibrate", ...spec }, dataset), repeats);
}

/** From the quotes to a verified surface, which is the part that QuantLib's timing covers. */
async function fitAlone(path: string, smoothing: number): Promise<number> {
  const chain = (await readDataset(loadFile(path))).dataset as OptionChain;
  const spec = calibrateSchema.parse({ analysis: "calibrate", smoothing });
  const fit = (): unknown =>
    fitSplines(
      slicesOf(forwardsOf(screenChain(chain, spec).expiries, undefined, spec)).slices,
      smoothing,
      () => undefined,
    );
  return (await timed(fit, SX5E_REPEATS)).seconds;
}

function inPoints(volatility: number | null | undefined): string {
  return formatNumber(100 * (volatility ?? NaN), 3);
}

export async function benchCalibration(): Promise<void> {
  const chains = [];
  for (const name of CHAINS) {
    const { seconds = NaN, value } = (await calibrated(name)) ?? {};
    const { quotes, insideSpread, butterflyViolations, calendarViolations } = value?.statistics ?? {};
    const violations = (butterflyViolations ?? NaN) + (calendarViolations ?? NaN);
    chains.push([
      name,
      formatNumber(quotes),
      formatPercent(insideSpread ?? NaN, 4),
      formatNumber(violations),
      formatNumber(seconds, 2),
      formatNumber((1e3 * seconds) / (quotes ?? NaN), 2),
    ]);
  }
  report(
    "Whole chains, with default options",
    ["File", "Quotes", "Inside", "Arbitrage", "Seconds", "ms per quote"],
    chains,
  );

  const smiles = [];
  for (const name of SMILES) {
    const [close, usual] = [await calibrated(name, { smoothing: 0 }, 1), await calibrated(name, {}, 1)];
    smiles.push([name, inPoints(close?.value.statistics.rmse), inPoints(usual?.value.statistics.rmse)]);
  }
  report("RMSE in volatility points", ["File", "Smoothing 0", "Default"], smiles);

  const path = marketFile(`options/${SX5E}`);
  const peer =
    path === undefined
      ? undefined
      : runPeer<{ seconds: number; rmse: number }>("QuantLib", "quantlib_andreasen_huge.py", path);
  const rows = [["QuantLib's Andreasen-Huge", formatNumber(peer?.seconds, 2), "–", inPoints(peer?.rmse)]];
  for (const smoothing of [0.5, 0]) {
    const ours = await calibrated(SX5E, { smoothing }, SX5E_REPEATS);
    rows.push([
      `Driftlab, smoothing ${smoothing}`,
      formatNumber(path === undefined ? NaN : await fitAlone(path, smoothing), 2),
      formatNumber(ours?.seconds, 2),
      inPoints(ours?.value.statistics.rmse),
    ]);
  }
  report("The SX5E surface", ["", "Fit (s)", "Whole analysis (s)", "RMSE (points)"], rows);
}
