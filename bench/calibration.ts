import { runAnalysis } from "../core/analyses/run.ts";
import type { Result } from "../core/base/result.ts";
import { calibrated as fitTo, marketOf } from "../core/engines/calibration/calibrate.ts";
import { calibrateSchema } from "../core/engines/calibration/options/spec.ts";
import { fitParametric } from "../core/engines/calibration/parametric/parametric.ts";
import type { OptionChain } from "../core/datasets/dataset.ts";
import { formatNumber, formatPercent } from "../core/base/text.ts";
import { loadFile } from "../data/disk/files.ts";
import { readDataset } from "../data/import/read.ts";
import { marketFile, report, runPeer, timed } from "./harness.ts";
import { wingErrors } from "./wings.ts";

const SX5E: string = "surface-andreasen-huge-sx5e-2010-03.csv";
const SX5E_REPEATS: number = 10;
const CHAINS: readonly string[] = ["cboe-spx-2011-01-24.csv", "cboe-spx-2019-05-13.dat", "cboe-spx-2024-01-07.csv"];
const ONE_EXPIRY: readonly string[] = [
  "cboe-spx-2025-10-01-june-2026.csv",
  "barchart-spx-exp-2021-07-30.csv",
  "spx-tab-separated-bid-ask.txt",
];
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
  const fit = (): unknown => fitTo(marketOf(chain, spec), spec, () => undefined);
  return (await timed(fit, SX5E_REPEATS)).seconds;
}

function inPoints(volatility: number | null | undefined): string {
  return formatNumber(100 * (volatility ?? NaN), 3);
}

async function benchWings(): Promise<void> {
  const rows = [];
  for (const name of [...CHAINS, ...ONE_EXPIRY]) {
    const path = marketFile(`options/${name}`);
    const errors =
      path === undefined ? undefined : wingErrors((await readDataset(loadFile(path))).dataset as OptionChain);
    rows.push([name, inPoints(errors?.puts), inPoints(errors?.calls)]);
  }
  report(
    "Fitted from 80% to 115% of the spot: RMSE in points",
    ["File", "Puts, 40% to 70%", "Calls, 120% to 150%"],
    rows,
  );
}

async function benchHeston(path: string): Promise<void> {
  const peer = runPeer<{ seconds: number; rmse: number }>("QuantLib", "quantlib_heston.py", path);
  const chain = (await readDataset(loadFile(path))).dataset as OptionChain;
  const spec = calibrateSchema.parse({ analysis: "calibrate" });
  // Like QuantLib's, this time runs from the quotes to the parameters.
  const { seconds: fit } = await timed(
    () => fitParametric("heston", marketOf(chain, spec).slices, {}, () => undefined),
    SX5E_REPEATS,
  );
  const whole = await calibrated(SX5E, { model: "heston" }, SX5E_REPEATS);
  report(
    "Heston on SX5E",
    ["", "Fit (s)", "Whole analysis (s)", "RMSE (points)"],
    [
      ["QuantLib", formatNumber(peer?.seconds, 2), "–", inPoints(peer?.rmse)],
      ["Driftlab", formatNumber(fit, 2), formatNumber(whole?.seconds, 2), inPoints(whole?.value.statistics.rmse)],
    ],
  );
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
  if (path !== undefined) await benchHeston(path);
  await benchWings();
}
