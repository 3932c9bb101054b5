// The options of a calibration that have no effect.
import type { Warning } from "../../base/result.ts";
import { unusedWarnings } from "../../base/unused.ts";
import { calibrateSchema, type CalibrateSpec } from "../../engines/calibration/options.ts";

export function optionWarnings({ map, nodes, tailProbability, reprice, paths }: CalibrateSpec): Warning[] {
  const usual = calibrateSchema.parse({ analysis: "calibrate" });
  const forLagrange = map !== "lagrange" && 'It shapes the fit only under the map "lagrange".';
  return unusedWarnings(calibrateSchema, {
    nodes: nodes !== usual.nodes && forLagrange,
    tailProbability: tailProbability !== undefined && forLagrange,
    paths: paths !== usual.paths && reprice === undefined && 'Choose dynamics to "Reprice by Monte Carlo" (--reprice).',
  });
}
