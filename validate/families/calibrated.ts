// Models calibrated to the surface of a known one, and simulated on up to daily dates.
import { runAnalysis } from "../../core/analyses/run.ts";
import type { Row } from "../../core/base/result.ts";
import { findRoot } from "../../core/numerics/math/scalar-search.ts";
import { linspace } from "../../core/numerics/math/statistics.ts";
import { readDataset } from "../../data/import/read.ts";
import type { Case } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import { hestonLaw } from "../oracles/heston.ts";
import { cevLaw, lognormalLaw, type Law } from "../oracles/laws.ts";
import { splineLaw } from "../oracles/spline.ts";
import { gbmWalker, singleBarrierCase } from "./barriers.ts";
import { steadyGbm } from "./curves.ts";
import { fixing, geometricAverage } from "./fixings.ts";
import { deviationOf, discountOf, forwardOf, type Market } from "./market.ts";
import { optionCase } from "./options.ts";
import { asianParityCase, stoppedForwardCase, type Traded } from "./parities.ts";
import { drawHestonTerms } from "./two-factor.ts";
import { drawCevTerms, lognormalLevels } from "./underlyings.ts";

/** The known model's law at a market's horizon. */
type Source = (market: Market) => Law;

interface Calibrated extends Traded {
  /** The rows of the table "spline" at each expiry. */
  readonly slices: readonly (readonly Row[])[];
}

/** In twelfths of the horizon, so that each is one of the dates. */
const EXPIRIES: readonly number[] = [1, 3, 6, 9, 12];

function atExpiry(market: Market, twelfths: number): Market {
  return { ...market, horizon: (market.horizon * twelfths) / 12 };
}

/** Lines of a file of Black volatilities, for strikes that at least one path in a thousand passes. */
function quotesAt(market: Market, source: Source): string[] {
  const law = source(market);
  return linspace(-2.5, 2.5, 15).flatMap((score) => {
    const strike = law.mean * Math.exp(score * deviationOf(market));
    const side = score > 0 ? 1 : -1;
    if (law.chance(side, strike).value < 1e-3) return [];
    const price = law.option(side, strike).value;
    const deviation = findRoot((guess) => lognormalLaw(law.mean, guess).option(side, strike).value - price, 1e-4, 10);
    return [[market.horizon, strike, law.mean, market.rate, deviation / Math.sqrt(market.horizon)].join()];
  });
}

async function calibrate(market: Market, name: string, source: Source, steps: number): Promise<Calibrated> {
  const lines = EXPIRIES.flatMap((twelfths) => quotesAt(atExpiry(market, twelfths), source));
  const bytes = Buffer.from(["expiry,strike,forward,rate,implied_vol", ...lines].join("\n"));
  const { dataset } = await readDataset({ name: "surface.csv", bytes }, { rateUnit: "decimal" });
  const { model, tables } = await runAnalysis({ analysis: "calibrate", spot: market.spot }, dataset);
  const slices = EXPIRIES.map((twelfths) =>
    tables.spline.filter(({ years }) => Math.abs(Number(years) - atExpiry(market, twelfths).horizon) < 1e-9),
  );
  return { title: `${name} surface on ${steps} dates,`, spec: { model, horizon: market.horizon, steps }, slices };
}

/** A flat surface is a GBM's, so every path payoff is known. The fit's own error widens the truth's. */
async function drawFlat(draw: Draw, market: Market, steps: number): Promise<Case> {
  const source: Source = (at) => lognormalLaw(forwardOf(at), deviationOf(at));
  const { title, spec, slices } = await calibrate(market, "flat", source, steps);
  const misfits = slices.flatMap((rows, i) =>
    rows.map(({ slope }) => Math.abs(Number(slope) / deviationOf(atExpiry(market, EXPIRIES[i])) - 1)),
  );
  const asian = geometricAverage(market, steadyGbm(market, false), steps);
  const drawn = draw.chance(0.6)
    ? singleBarrierCase(draw, { ...gbmWalker(market), title, spec })
    : optionCase(draw, { ...asian, title: `${title} geometric Asian`, spec });
  const { value, error } = drawn.truth;
  return { ...drawn, truth: { value, error: error + 10 * Math.max(...misfits) * value } };
}

/** A skewed surface is fitted only closely, so the truth is an identity, or the fitted law at an expiry. */
async function drawSkewed(draw: Draw, market: Market, steps: number): Promise<Case> {
  const [heston, { mu, sigma, gamma }] = [drawHestonTerms(draw, market), drawCevTerms(draw, market)];
  const [name, source] = draw.pick<[string, Source]>([
    ["Heston", (at): Law => hestonLaw(forwardOf(at), heston, at.horizon)],
    ["CEV", (at): Law => cevLaw(at.spot, mu, sigma, gamma, at.horizon)],
  ]);
  const fitted = await calibrate(market, name, source, steps);
  if (market.carry === 0 && draw.chance(0.5)) return stoppedForwardCase(draw, market, fitted);
  if (draw.chance(0.25)) return asianParityCase(draw, market, fitted, steps);
  const slice = draw.chance(0.6) ? EXPIRIES.length - 1 : draw.whole(0, EXPIRIES.length - 2);
  const expiry = atExpiry(market, EXPIRIES[slice]);
  return optionCase(draw, {
    ...fitted,
    formula: EXPIRIES[slice] === 12 ? "x" : fixing(EXPIRIES[slice], 12),
    law: splineLaw(forwardOf(expiry), fitted.slices[slice]),
    discount: discountOf(market),
    levelAt: lognormalLevels(forwardOf(expiry), deviationOf(expiry)),
  });
}

export function drawCalibrated(draw: Draw): Promise<Case> {
  const [horizon, rate] = [draw.pick([1, 1, 2, 3]), draw.between(-0.01, 0.06)];
  const carry = draw.chance(0.5) ? 0 : rounded(rate - draw.between(0, 0.03));
  const market = { spot: draw.scale(1, 50_000), volatility: draw.between(0.1, 0.5), horizon, rate, carry };
  const steps = horizon * draw.pick([12, 12, 48, 252]);
  return (draw.chance(0.35) ? drawFlat : drawSkewed)(draw, market, steps);
}
