// The options of a calibration that have no effect.
import type { Warning } from "../../base/result.ts";
import { listOf } from "../../base/text.ts";
import { unusedWarnings } from "../../base/unused.ts";
import type { Market } from "../../engines/calibration/calibrate.ts";
import { isExcluded } from "../../engines/calibration/quotes/expiries.ts";
import type { SetAside } from "../../engines/calibration/quotes/quote.ts";
import { calibrateSchema, type CalibrateSpec } from "../../engines/calibration/options/spec.ts";

function unmatchedExclusions({ exclude }: CalibrateSpec, setAside: readonly SetAside[]): string[] {
  return exclude
    .filter((exclusion) => !setAside.some(({ quote }) => isExcluded(quote, [exclusion])))
    .map(({ expiry, strike }) => (strike === undefined ? `${expiry}` : `${expiry}:${strike}`));
}

export function optionWarnings(
  spec: CalibrateSpec,
  { chain: { quotes }, forwards: { priced }, setAside }: Market,
): Warning[] {
  const [usual, unmatched] = [calibrateSchema.parse({ analysis: "calibrate" }), unmatchedExclusions(spec, setAside)];
  const forLagrange = spec.map !== "lagrange" && 'It shapes the fit only under the map "lagrange".';
  const forCollocation = spec.model !== "collocation" && "It applies to collocation.";
  const forSpot = priced.every(({ source }) => source !== "spot");
  const forRepricing =
    spec.reprice === undefined && !spec.modelRisk && 'Choose dynamics to "Reprice by Monte Carlo" (--reprice).';
  const forDeltas = !quotes.delta && "The file gives strikes, and not deltas.";
  return unusedWarnings(calibrateSchema, {
    fixed: Object.keys(spec.fixed).length > 0 && !forCollocation && "It applies to Heston, Bates, SABR and SVI.",
    map: spec.map !== usual.map && forCollocation,
    smoothing: spec.smoothing !== usual.smoothing && !spec.compare && forCollocation,
    "kernel.name": spec.kernel.name !== usual.kernel.name && forCollocation,
    modelRisk: spec.modelRisk && spec.map === "lagrange" && !forCollocation && "Those dynamics need the spline map.",
    nodes: spec.nodes !== usual.nodes && forLagrange,
    tailProbability: spec.tailProbability !== undefined && forLagrange,
    paths: spec.paths !== usual.paths && forRepricing,
    level: spec.level !== usual.level && !forCollocation && forRepricing,
    exclude:
      unmatched.length > 0 && `No quote matches ${listOf(unmatched, "or", 5)}. Check it against the table of expiries.`,
    expiry:
      spec.expiry !== undefined &&
      !spec.others &&
      new Set(quotes.expiry).size > 1 &&
      "The file has several expiries of its own.",
    deltaConvention: spec.deltaConvention !== undefined && forDeltas,
    atmConvention: spec.atmConvention !== undefined && forDeltas,
    dividendYield:
      Boolean(spec.dividendYield) &&
      !quotes.delta &&
      forSpot &&
      "The forwards come from the quotes or the file, and already hold the yield.",
  });
}
