// The surface on grids: implied and local volatility, the matrices that a desk reads, and variance swaps.
import type { Row, Warning } from "../../base/result.ts";
import type { Slice } from "../../engines/calibration/forwards/slices.ts";
import type { CalibrateSpec } from "../../engines/calibration/options/spec.ts";
import { callDelta } from "../../models/diffusions/black.ts";
import type { Surface } from "../../models/surface/surface.ts";
import { normalDensity } from "../../numerics/math/normal.ts";
import { findRoot } from "../../numerics/math/scalar-search.ts";
import { clamp, extent, linspace, sum } from "../../numerics/math/statistics.ts";
import { gridTimes, localTable, rounded } from "./local-table.ts";
import { MONEYNESS } from "./quantities.ts";
import type { Review } from "./review.ts";

const GRID_STRIKES: number = 51;

export const TENORS: Readonly<Record<string, number>> = {
  ...{ "1W": 7 / 365, "2W": 14 / 365, "1M": 1 / 12, "2M": 2 / 12, "3M": 0.25, "6M": 0.5, "9M": 0.75 },
  ...{ "1Y": 1, "18M": 1.5, "2Y": 2, "3Y": 3, "5Y": 5, "7Y": 7, "10Y": 10 },
};
/** By column, the forward delta of the call at that strike. A put's is that less 1. */
const DELTAS = { put10: 0.9, put25: 0.75, call25: 0.25, call10: 0.1 } as const;

/** They span the quoted ones, within what a typical expiry can reach. */
function gridStrikes(slices: readonly Slice[], surface: Surface): number[] {
  const last = slices[slices.length - 1].years;
  const [least, greatest] = extent(slices.flatMap(({ targets }) => targets.map(({ strike }) => strike)));
  const [typical, forward] = [surface.splines.lawAt(Math.min(last, Math.max(1, last / 3))), surface.forward(last / 2)];
  const low = clamp(least, forward * typical.level(-1.9), forward * typical.level(-0.7));
  const high = clamp(greatest, forward * typical.level(0.7), forward * typical.level(2.2));
  return linspace(low, high, GRID_STRIKES).map(rounded(5));
}

export function gridRows(
  { market: { slices }, fit, errorAt }: Review,
  grid: CalibrateSpec["grid"],
): { tables: Record<string, Row[]>; warnings: Warning[] } {
  const { surface, smiles } = fit;
  const times = grid?.years ?? gridTimes(slices[slices.length - 1].years);
  const strikes = grid?.strikes ?? gridStrikes(slices, surface);
  const impliedVol = times.flatMap((years) => {
    const [smile, forward] = [smiles(years), surface.forward(years)];
    return strikes.map((strike) => {
      const k = Math.log(strike / forward);
      const vol = smile(k) || NaN;
      return { years, strike, vol, ...errorAt(years, k, vol) };
    });
  });
  const atInstants = (): Row[] =>
    times.flatMap((years) => strikes.map((strike) => ({ years, strike, vol: surface.localVolatility(years, strike) })));
  const isInstant = grid?.years !== undefined || surface.lagrange !== undefined;
  const { rows, warnings } = isInstant ? { rows: atInstants(), warnings: [] } : localTable(surface, grid?.strikes);
  return { tables: { localVol: rows, impliedVol }, warnings };
}

/** The log-moneyness nearest the money at which a call has this forward delta, or NaN. */
function placeOfDelta(smile: (k: number) => number, years: number, delta: number): number {
  const excess = (k: number): number => callDelta(k, smile(k) * Math.sqrt(years)) - delta;
  const step = Math.sign(excess(0)) * smile(0) * Math.sqrt(years) * 0.5;
  for (let k = step; Math.abs(k) < 30 * Math.abs(step); k += step)
    if (excess(k) * excess(0) <= 0) return findRoot(excess, k - step, k, 1e-8);
  return NaN;
}

/** Volatilities by forward delta. A risk reversal is the call's less the put's, and a butterfly their mean less that at the forward. */
export function deltaRow({ fit, errorAt }: Review, years: number): Record<string, number> {
  const smile = fit.smiles(years);
  const places = Object.values(DELTAS).map((delta) => placeOfDelta(smile, years, delta));
  const [[put10, put25, call25, call10], atmVol] = [places.map((k) => (Number.isNaN(k) ? NaN : smile(k))), smile(0)];
  const errors = places.flatMap((k) => (Number.isNaN(k) ? [] : errorAt(years, k, smile(k)).error));
  return {
    ...{ put10, put25, atmVol, call25, call10 },
    ...{ riskReversal25: call25 - put25, butterfly25: (call25 + put25) / 2 - atmVol },
    ...{ riskReversal10: call10 - put10, butterfly10: (call10 + put10) / 2 - atmVol },
    ...{ atmError: errorAt(years, 0, atmVol).error, wingError: Math.max(0, ...errors) },
  };
}

/** At the usual tenors within the expiries, or else at the expiries themselves. */
export function matrixRows(review: Review): Record<string, Row[]> {
  const { surface, smiles } = review.fit;
  const [first, last] = extent(surface.expiries);
  const within = Object.entries(TENORS).filter(([, years]) => years >= 0.97 * first && years <= 1.03 * last);
  const tenors = within.length > 1 ? within : surface.expiries.map((years) => [null, years] as const);
  return {
    deltaMatrix: tenors.map(([tenor, years]) => ({ tenor, years, ...deltaRow(review, years) })),
    moneynessMatrix: tenors.map(([tenor, years]) => {
      const [smile, forward] = [smiles(years), surface.forward(years)];
      const places = MONEYNESS.map((percent) => Math.log(percent / 100));
      const cells = places.map((k, i) => [`at${MONEYNESS[i]}`, smile(k) || NaN] as const);
      const wingError = Math.max(...places.map((k, i) => review.errorAt(years, k, cells[i][1]).error || 0));
      return { tenor, years, forward, ...Object.fromEntries(cells), wingError };
    }),
  };
}

/**
 * The fair volatility of a variance swap with no jumps, √(−2·E[log(S/F)]/T). The options that replicate it give its
 * error bar, and the share of it that lies beyond the quotes.
 */
export function varianceSwapRows({ market: { slices }, fit: { surface }, errorAt }: Review): Row[] {
  const scores = linspace(-7, 7, 141);
  return slices.map(({ expiry, years }) => {
    const law = surface.splines.lawAt(years);
    const points = scores.map((z) => Math.log(law.level(z)));
    const vol = Math.sqrt((-2 * 0.1 * sum(points.map((k, i) => k * normalDensity(scores[i])))) / years);
    const parts = points
      .filter((_, i) => i % 2 === 0)
      .map((k, i, all) => {
        const own = surface.impliedVolatility(years, surface.forward(years) * Math.exp(k)) || vol;
        const width = (all[Math.min(i + 1, all.length - 1)] - all[Math.max(i - 1, 0)]) / 2;
        const total = own * Math.sqrt(years);
        const { error, quoted } = errorAt(years, k, own);
        // An option's weight in the swap is its price over K².
        const share = Math.exp(law.logTimeValue(k) - k) * width;
        return { share, beyond: quoted ? 0 : share, error: normalDensity(k / total + total / 2) * width * error };
      });
    const total = (name: keyof (typeof parts)[number]): number => sum(parts.map((part) => part[name] || 0));
    return {
      expiry,
      years,
      vol,
      error: total("error") / (vol * Math.sqrt(years)),
      extrapolated: total("beyond") / total("share"),
    };
  });
}
