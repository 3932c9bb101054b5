import { ARBITRAGE_REACH, ARBITRAGE_STRIKES, findArbitrage } from "../../engines/calibration/checks/arbitrage.ts";
import { screenChain } from "../../engines/calibration/quotes/expiries.ts";
import type { SetAside } from "../../engines/calibration/quotes/quote.ts";
import { deltaConventions, deltaWarnings } from "../../engines/calibration/quotes/deltas.ts";
import { warningOf } from "../../datasets/doubts.ts";
import { forwardsOf } from "../../engines/calibration/forwards/forwards.ts";
import { completeKernel } from "../../models/surface/kernels.ts";
import {
  ALLOWANCE,
  ERRORS_ALLOWED,
  forwardSmiles,
  reprice,
  repricingTask,
} from "../../engines/calibration/checks/repricing.ts";
import { settlementConvention, valuationMoment } from "../../engines/calibration/quotes/settlement.ts";
import { slicesOf, type Slice } from "../../engines/calibration/forwards/slices.ts";
import type { CalibrateSpec } from "../../engines/calibration/options/spec.ts";
import { dynamicsTitles, kernelTitles, type SurfaceSpec } from "../../models/surface/spec.ts";
import { fitSplines } from "../../engines/calibration/splines/spline-fit.ts";
import { Surface } from "../../models/surface/surface.ts";
import {
  expiryRow,
  fitQuality,
  gridRows,
  mapRows,
  priceTargets,
  quoteRows,
  setAsideRows,
  smileRows,
  splineRows,
} from "./tables.ts";
import { optionWarnings } from "./unused.ts";
import { judgeCalibration, polynomialWarnings, quoteWarnings, tallyReasons, unitWarnings } from "./verdict.ts";
import type { OptionChain } from "../../datasets/dataset.ts";
import { isoMoment } from "../../datasets/time.ts";
import { blaming, refuse } from "../../base/errors.ts";
import { interpolate, mean } from "../../numerics/math/statistics.ts";
import { localVolatility } from "../../models/surface/local-volatility.ts";
import { martingaleDrift } from "../../engines/simulation/run/martingale.ts";
import { countOf, formatNumber, listOf } from "../../base/text.ts";
import type { Outcome, Runner } from "../../presentation/analysis.ts";
import type { Context } from "../../base/context.ts";
import { bareEstimate, type Estimate, type Findings } from "../../base/result.ts";

const TENORS: readonly (readonly [name: string, words: string, years: number])[] = [
  ["1m", "1 month", 1 / 12],
  ["3m", "3 months", 0.25],
  ["1y", "1 year", 1],
  ["2y", "2 years", 2],
];

function refuseEmpty(setAside: readonly SetAside[], { doubts = [] }: OptionChain): never {
  const why = setAside.length > 0 ? `Set aside: ${tallyReasons(setAside)}.` : "Every quote is deep in the money.";
  const message = `No quote can be fitted. ${[why, ...doubts.map((doubt) => doubt.message)].join(" ")} Check the valuation date and the spot; to fit last prices where there is no market, read the bid column as "ignore".`;
  refuse("data", message, "no-quotes");
}

/** At-the-money volatilities at the usual tenors within the quotes. The interval is the market's spread there. */
function atTheMoney(slices: readonly Slice[], surface: Surface): Record<string, Estimate> {
  const times = slices.map(({ years }) => years);
  const halfSpreads = slices.map(({ targets }) =>
    interpolate(
      targets.map(({ moneyness }) => moneyness),
      targets.map(({ bidVol, askVol }) => (askVol - bidVol) / 2),
      0,
    ),
  );
  const estimateAt = (years: number, words: string): Estimate => {
    const value = surface.impliedVolatility(years, surface.forward(years));
    const half = interpolate(times, halfSpreads, years);
    const band = Number.isFinite(half) && { low: value - half, high: value + half, method: "bid-ask" };
    return { ...bareEstimate(value, "none"), ...band, meaning: `At-the-money volatility, ${words}` };
  };
  const within = TENORS.filter(([, , years]) => years >= times[0] && years <= times[times.length - 1]);
  if (within.length === 0) return { atmVol: estimateAt(times[0], `${formatNumber(times[0], 3)} years`) };
  return Object.fromEntries(within.map(([name, words, years]) => [`atmVol${name}`, estimateAt(years, words)]));
}

/** What simulating the model shows: always the forward smile, and on request the repricing and the drift. */
async function simulated(
  spec: CalibrateSpec,
  slices: readonly Slice[],
  surface: Surface,
  surfaceSpec: SurfaceSpec,
  context: Context,
): Promise<Pick<Findings, "tables" | "statistics" | "conventions">> {
  const { kernel, reprice: dynamics, paths, seed, level } = spec;
  const model = { name: localVolatility.name, kernel, surface: surfaceSpec };
  const horizon = Math.min(1, slices[slices.length - 1].years);
  const forwardSmile = forwardSmiles(model, horizon, seed);
  if (dynamics === undefined) return { tables: { forwardSmile }, statistics: {}, conventions: {} };
  const run = { model: { ...model, dynamics }, paths, seed };
  const driftRun = { ...run, horizon, paths: Math.min(paths, 1e6) };
  const drift = blaming("reprice", () => martingaleDrift(driftRun, level), "model.");
  const tables = await reprice(slices, surface, run, context);
  const judged = tables.repriced.filter(({ withinError }) => withinError !== null);
  const repricing =
    `Under ${dynamicsTitles[dynamics]}, ${formatNumber(paths)} paths to each of ${countOf(tables.repricedForwards.length, "expiry", "expiries")}. ` +
    `The error allowed is ${ERRORS_ALLOWED} standard errors plus ${100 * ALLOWANCE} volatility point. Quotes on which too few paths pay are not judged.`;
  return {
    tables: { forwardSmile, ...tables, drift: drift.rows },
    statistics: {
      repriced: judged.length,
      repricedWithinError: mean(judged.map(({ withinError }) => Number(withinError))),
      martingaleDrift: drift.rms,
    },
    conventions: { repricing },
  };
}

export async function run(given: CalibrateSpec, chain: OptionChain, context: Context): Promise<Outcome<CalibrateSpec>> {
  const spec = { ...given, kernel: completeKernel(given.kernel, "kernel") };
  context.progress({ fraction: 0, message: "Finding the forwards" });
  const market = screenChain(chain, spec);
  const forwards = forwardsOf(market.expiries, spec.spot ?? market.spot, spec);
  const { slices, inTheMoney, ...screened } = slicesOf(forwards);
  const setAside = [...market.setAside, ...screened.setAside];
  if (slices.length === 0) refuseEmpty(setAside, chain);

  const message = `Fitting ${countOf(slices.length, "expiry", "expiries")}`;
  const { knots, slopes, converged } = fitSplines(slices, spec.smoothing, (fraction) =>
    context.progress({ fraction: 0.05 + 0.8 * fraction, message }),
  );
  context.progress({ fraction: 0.85, message: "Checking for arbitrage" });
  const surfaceSpec: SurfaceSpec = {
    ...{ map: spec.map, nodes: spec.nodes, tailProbability: spec.tailProbability, spot: forwards.spot, knots },
    slices: slices.map(({ years, forward, discount }, i) => ({ years, forward, discount, slopes: slopes[i] })),
  };
  const surface = new Surface(surfaceSpec, spec.kernel);
  const fitted = slices.map((slice) => priceTargets(slice, surface));
  const all = fitted.flat();
  const summary = {
    quotes: all.length,
    ...fitQuality(all),
    ...findArbitrage(slices.map(({ years }) => surface.lawAt(years))),
  };
  const { verdict, warnings } = judgeCalibration(summary, converged);
  const checks = await simulated(spec, slices, surface, surfaceSpec, context);
  const maps = slices.map((slice) => mapRows(slice, surface, spec.nodes));
  const roots = [...new Set(slices.map(({ root }) => root))].filter(Boolean);
  return {
    spec,
    title: `Local volatility${roots.length > 0 ? ` of ${listOf(roots, "and", 3)}` : ""}`,
    equation:
      spec.map === "spline"
        ? String.raw`S_t = g(t, X_t), \qquad \partial_z \log g = \textstyle\sum_m s_m(t)\,B_m(z) > 0, \quad z = \Phi^{-1}(F_{X_t}(x))`
        : String.raw`S_t = g(t, X_t), \qquad g(t, x) = \textstyle\sum_{j=1}^{${spec.nodes}} s_j(t)\,\ell_j(x)`,
    verdict,
    estimates: atTheMoney(slices, surface),
    statistics: {
      ...summary,
      expiries: slices.length,
      setAside: setAside.length,
      inTheMoney,
      spot: forwards.spot,
      ...checks.statistics,
    },
    conventions: {
      ...(market.valuation !== null && typeof slices[0].expiry === "string"
        ? {
            valuation: isoMoment(valuationMoment(market.valuation)).slice(0, 16).replace("T", " "),
            time: settlementConvention,
          }
        : { time: "Years to expiry, as the file gives them." }),
      forwards: `From ${listOf([...new Set(slices.map(({ source }) => (source === "parity" ? "put-call parity" : `the ${source}`)))])}. ${slices.every(({ discount }) => discount === 1) ? "There is no rate, so prices are not discounted." : "Rates are continuously compounded."}`,
      fitted: `Out-of-the-money ${market.basis === "markets" ? "bids and asks" : market.basis}. Volatilities are Black's, as decimals.`,
      ...deltaConventions(chain, spec),
      kernel: kernelTitles[spec.kernel.name],
      arbitrage: `Checked in prices at ${ARBITRAGE_STRIKES} strikes of each expiry, out to ${ARBITRAGE_REACH} standard deviations.`,
      ...checks.conventions,
    },
    warnings: [
      ...(chain.doubts ?? []).map(warningOf),
      ...deltaWarnings(chain, spec),
      ...unitWarnings(slices, surface),
      ...warnings,
      ...polynomialWarnings(slices, surface),
      ...quoteWarnings(chain, forwards, setAside),
      ...optionWarnings(spec, chain, forwards, setAside),
    ],
    tables: {
      expiries: slices.map((slice, i) => expiryRow(slice, fitted[i], surface)),
      quotes: slices.flatMap((slice, i) => quoteRows(slice, fitted[i], surface)),
      setAside: setAsideRows(setAside),
      ...gridRows(slices, surface, spec.grid),
      ...checks.tables,
      spline: splineRows(surfaceSpec),
      nodes: maps.flatMap(({ nodes }) => nodes),
      map: maps.flatMap(({ curve }) => curve),
      smiles: slices.flatMap((slice) => smileRows(slice, surface)),
    },
    parameterTable: spec.map === "spline" ? "spline" : "nodes",
    model: { name: localVolatility.name, kernel: spec.kernel, surface: surfaceSpec },
  };
}

export const tasks: Runner["tasks"] = [repricingTask];
