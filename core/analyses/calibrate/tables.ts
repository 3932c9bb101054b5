// A calibration's findings as rows.
import type { Row } from "../../base/result.ts";
import { clamp, extent, linspace, mean } from "../../numerics/math/statistics.ts";
import { callDelta, impliedTotalVolatility, intrinsicValue } from "../../models/diffusions/black.ts";
import type { SetAside } from "../../engines/calibration/quotes/quote.ts";
import { kernelLawAt, nodesOf, pointUnder, scoreUnder } from "../../models/surface/kernels.ts";
import { impliedVolatility } from "../../models/surface/law.ts";
import type { Slice, Target } from "../../engines/calibration/forwards/slices.ts";
import type { CalibrateSpec } from "../../engines/calibration/options/spec.ts";
import type { SurfaceSpec } from "../../models/surface/spec.ts";
import { SplineMap } from "../../models/surface/spline-map.ts";
import type { Surface } from "../../models/surface/surface.ts";

const CURVE_POINTS: number = 101;
const GRID_TIMES: number = 40;
const GRID_STRIKES: number = 51;

export interface Fitted extends Target {
  readonly model: number;
  readonly modelVol: number;
  /** Null without a market. */
  readonly inside: boolean | null;
}

export function priceTargets({ targets, years, forward, discount }: Slice, surface: Surface): Fitted[] {
  const law = surface.lawAt(years);
  return targets.map((target) => {
    const logValue = law.logTimeValue(target.moneyness);
    const model = discount * forward * (Math.exp(logValue) + intrinsicValue(target.moneyness, target.side));
    const modelVol = logValue === -Infinity ? 0 : impliedTotalVolatility(target.moneyness, logValue) / Math.sqrt(years);
    return { ...target, model, modelVol, inside: target.ask > 0 ? model >= target.bid && model <= target.ask : null };
  });
}

/** The share inside the spread, and the root mean square error in volatility. */
export function fitQuality(quotes: readonly Fitted[]): { insideSpread: number | null; rmse: number } {
  return {
    insideSpread: quotes[0].inside === null ? null : mean(quotes.map(({ inside }) => Number(inside))),
    rmse: Math.sqrt(mean(quotes.map(({ modelVol, marketVol }) => (modelVol - marketVol) ** 2))),
  };
}

function optionType(side: number): string | null {
  return side === 1 ? "call" : side === -1 ? "put" : null;
}

export function quoteRows({ forward, discount }: Slice, fitted: readonly Fitted[], surface: Surface): Row[] {
  return fitted.map((quote) => {
    const { root, expiry, years, strike, side, bid, ask, price, model } = quote;
    const { marketVol, modelVol, bidVol, askVol, inside, moneyness } = quote;
    const option = { root: root || null, expiry, years, strike, type: optionType(side), forward, discount };
    const halfSpreads = (model - price) / ((ask - bid) / 2);
    const delta = callDelta(moneyness, (modelVol || surface.impliedVolatility(years, forward)) * Math.sqrt(years));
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
    };
  });
}

export function expiryRow(slice: Slice, fitted: readonly Fitted[], surface: Surface): Row {
  const { root, expiry, years, forward, discount, source } = slice;
  const rate = -Math.log(discount) / years || 0;
  const dividendYield = rate - Math.log(forward / surface.forward(0)) / years;
  const market = { root: root || null, expiry, years, forward, discount, rate, dividendYield, source };
  return { ...market, atmVol: surface.impliedVolatility(years, forward), quotes: fitted.length, ...fitQuality(fitted) };
}

/** The smile and the density a little beyond the quotes, with points crowded near the money. */
export function smileRows({ years, forward, targets }: Slice, surface: Surface): Row[] {
  const law = surface.lawAt(years);
  const spread = impliedVolatility(law, 0, years) * Math.sqrt(years);
  const [low, high] = extent([...targets.map(({ moneyness }) => moneyness), -2 * spread, 2 * spread]);
  return linspace(Math.asinh(low / spread) - 0.05, Math.asinh(high / spread) + 0.05, CURVE_POINTS).map((u) => {
    const k = spread * Math.sinh(u);
    const vol = impliedVolatility(law, k, years);
    const delta = callDelta(k, vol * Math.sqrt(years));
    return { years, strike: forward * Math.exp(k), vol, delta, density: law.density(k) / forward };
  });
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

/** Times are even in √t. Strikes span the quoted ones, within what a typical expiry can reach. */
export function gridRows(
  slices: readonly Slice[],
  surface: Surface,
  grid: CalibrateSpec["grid"],
): Record<"localVol" | "impliedVol", Row[]> {
  const last = slices[slices.length - 1].years;
  const [least, greatest] = extent(slices.flatMap(({ targets }) => targets.map(({ strike }) => strike)));
  const [typical, forward] = [surface.splines.lawAt(Math.min(last, Math.max(1, last / 3))), surface.forward(last / 2)];
  const [low, high] = [
    clamp(least, forward * typical.level(-1.9), forward * typical.level(-0.7)),
    clamp(greatest, forward * typical.level(0.7), forward * typical.level(2.2)),
  ];
  const times =
    grid?.years ??
    linspace(1 / GRID_TIMES, 1, GRID_TIMES).map((share) =>
      share === 1 ? last : Number((last * share ** 2).toPrecision(6)),
    );
  const strikes = grid?.strikes ?? linspace(low, high, GRID_STRIKES).map((strike) => Number(strike.toPrecision(5)));
  const over = (volatility: (years: number, strike: number) => number): Row[] =>
    times.flatMap((years) => strikes.map((strike) => ({ years, strike, vol: volatility(years, strike) })));
  return {
    localVol: over((years, strike) => surface.localVolatility(years, strike)),
    impliedVol: over((years, strike) => surface.impliedVolatility(years, strike)),
  };
}

export function setAsideRows(setAside: readonly SetAside[]): Row[] {
  const byLine = setAside.toSorted((a, b) => a.quote.line - b.quote.line);
  return byLine.map(({ quote, reason }) => {
    const { line, root, expiry, strike, side, bid, ask } = quote;
    return { line, root: root || null, expiry, strike, type: optionType(side), bid, ask, reason };
  });
}
