// A calibration's findings as rows.
import type { Row } from "../../base/result.ts";
import { DAY, YEAR, isoDate } from "../../datasets/time.ts";
import type { Market } from "../../engines/calibration/calibrate.ts";
import type { Slice } from "../../engines/calibration/forwards/slices.ts";
import type { SetAside } from "../../engines/calibration/quotes/quote.ts";
import { valuationMoment } from "../../engines/calibration/quotes/settlement.ts";
import { callDelta } from "../../models/diffusions/black.ts";
import { kernelLawAt, nodesOf, pointUnder, scoreUnder } from "../../models/surface/kernels.ts";
import type { SurfaceSpec } from "../../models/surface/spec.ts";
import { SplineMap } from "../../models/surface/spline-map.ts";
import type { Surface } from "../../models/surface/surface.ts";
import { extent, linspace } from "../../numerics/math/statistics.ts";
import { fitQuality, type Fitted } from "./fitted.ts";
import type { Review } from "./review.ts";

const CURVE_POINTS: number = 101;
/** A smile is drawn this much further than its quotes, on a scale that is logarithmic far out. */
const MARGIN: number = 0.25;

function optionType(side: number): string | null {
  return side === 1 ? "call" : side === -1 ? "put" : null;
}

export function quoteRows({ forward, discount, carry }: Slice, fitted: readonly Fitted[]): Row[] {
  return fitted.map((quote) => {
    const { root, expiry, years, strike, side, bid, ask, price, model } = quote;
    const { marketVol, modelVol, bidVol, askVol, inside, moneyness, europeanShare } = quote;
    const option = { root: root || null, expiry, years, strike, type: optionType(side), forward, discount };
    const halfSpreads = (model - price) / ((ask - bid) / 2);
    const delta = callDelta(moneyness, (modelVol || marketVol) * Math.sqrt(years));
    return {
      ...option,
      bid,
      ask,
      market: price,
      model,
      marketVol,
      modelVol,
      bidVol,
      askVol,
      inside,
      halfSpreads,
      delta,
      ...(carry && { earlyExercise: price * (1 - europeanShare) }),
    };
  });
}

export function expiryRow(slice: Slice, fitted: readonly Fitted[], { fit: { surface, smiles }, errorAt }: Review): Row {
  const { root, expiry, years, forward, discount, source } = slice;
  const rate = -Math.log(discount) / years || 0;
  const dividendYield = rate - Math.log(forward / surface.forward(0)) / years;
  const market = { root: root || null, expiry, years, forward, discount, rate, dividendYield, source };
  const [atmVol, before] = [smiles(years)(0), surface.expiries.findLast((own) => own < years)];
  const earlier = before === undefined ? 0 : smiles(before)(0) ** 2 * before;
  const forwardVol = Math.sqrt((atmVol ** 2 * years - earlier) / (years - (before ?? 0)));
  const atmError = errorAt(years, 0, atmVol).error;
  return { ...market, atmVol, quotes: fitted.length, ...fitQuality(fitted), atmError, forwardVol };
}

/** The smile and the density a little beyond the quotes, with points crowded near the money. */
export function smileRows({ years, forward, targets }: Slice, { fit: { surface, smiles }, errorAt }: Review): Row[] {
  const [law, smile] = [surface.lawAt(years), smiles(years)];
  const spread = smile(0) * Math.sqrt(years);
  const [low, high] = extent([...targets.map(({ moneyness }) => moneyness), -2 * spread, 2 * spread]);
  return linspace(Math.asinh(low / spread) - MARGIN, Math.asinh(high / spread) + MARGIN, CURVE_POINTS).map((u) => {
    const k = spread * Math.sinh(u);
    const vol = smile(k) || NaN;
    const delta = callDelta(k, vol * Math.sqrt(years));
    return {
      years,
      strike: forward * Math.exp(k),
      vol,
      delta,
      density: law.density(k) / forward,
      ...errorAt(years, k, vol),
    };
  });
}

/** An implied one's date is only as sure as the premiums make it, which is to a week or so. */
export function dividendRows({ forwards: { dividends }, screened: { valuation } }: Market): Row[] {
  const start = valuation === null ? NaN : valuationMoment(valuation);
  return dividends.map(({ years, amount, isImplied }) => ({
    date: Number.isNaN(start) ? null : isoDate(start + years * YEAR + (isImplied ? DAY / 4 : 0)),
    ...{ years, amount, source: isImplied ? "Implied" : "Given" },
  }));
}

/** g(t, x) along the kernel, and at its nodes. */
export function mapRows(
  { years, forward }: Slice,
  surface: Surface,
  nodeCount: number,
): { curve: Row[]; nodes: Row[] } {
  const collocation = surface.lagrange?.collocationAt(years);
  const kernel = collocation?.kernel ?? kernelLawAt(surface.kernel, years);
  const map = surface.mapAt(years);
  const rowAt = (x: number): Row => ({ years, x, score: scoreUnder(kernel, x), level: forward * map(x) });
  return {
    curve: linspace(-4, 4, 49).map((z) => rowAt(pointUnder(kernel, z))),
    nodes: (collocation?.nodes ?? nodesOf(kernel, nodeCount)).map(rowAt),
  };
}

export function splineRows({ knots, slices }: SurfaceSpec): Row[] {
  return slices.flatMap(({ years, forward, discount, slopes }) => {
    const { logLevels } = new SplineMap(knots, slopes);
    return knots.map((knot, m) => ({ years, forward, discount, knot, slope: slopes[m], logLevel: logLevels[m] }));
  });
}

export function setAsideRows(setAside: readonly SetAside[]): Row[] {
  const byLine = setAside.toSorted((a, b) => a.quote.line - b.quote.line);
  return byLine.map(({ quote, reason }) => {
    const { line, root, expiry, strike, side, bid, ask } = quote;
    return { line, root: root || null, expiry, strike, type: optionType(side), bid, ask, reason };
  });
}
