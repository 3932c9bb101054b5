import { within, type Context } from "../../base/context.ts";
import { failuresOf, withoutEmpty } from "../../base/result.ts";
import { listOf } from "../../base/text.ts";
import { mergeChains } from "../../datasets/chains.ts";
import type { OptionChain } from "../../datasets/dataset.ts";
import { calibrated, marketOf } from "../../engines/calibration/calibrate.ts";
import { repricingTask } from "../../engines/calibration/checks/repricing.ts";
import { eventRows } from "../../engines/calibration/checks/term-structure.ts";
import { modelTitles } from "../../engines/calibration/options/models.ts";
import type { CalibrateSpec } from "../../engines/calibration/options/spec.ts";
import { completeKernel } from "../../models/surface/kernels.ts";
import type { Outcome, Runner } from "../../presentation/analysis.ts";
import { conventionsOf } from "./conventions.ts";
import { estimatesOf } from "./estimates.ts";
import { gridRows, matrixRows, varianceSwapRows } from "./grids.ts";
import { historyOf } from "./history.ts";
import { judge, reviewOf, type Review } from "./review.ts";
import { comparisonPart, leftOutPart } from "./rivals.ts";
import { modelToSimulate, simulatedParts, type Part } from "./simulated.ts";
import { dividendRows, expiryRow, mapRows, quoteRows, setAsideRows, smileRows, splineRows } from "./tables.ts";
import { optionWarnings } from "./unused.ts";

type Progress = (fraction: number, message: string) => void;

function oneDay(chains: readonly OptionChain[], spec: CalibrateSpec, progress: Progress): Review {
  progress(0, "Finding the forwards");
  const market = marketOf(mergeChains(chains), spec);
  const fit = calibrated(market, spec, (fraction, message) => progress(0.1 + 0.85 * fraction, message));
  progress(0.95, "Checking for arbitrage");
  return reviewOf(market, fit);
}

function titleOf({ market, fit }: Review): string {
  const roots = [...new Set(market.slices.map(({ root }) => root))].filter(Boolean);
  const subject = fit.parametric ? `${modelTitles[fit.parametric.name]} fit` : "Local volatility";
  return `${subject}${roots.length > 0 ? ` of ${listOf(roots, "and", 3)}` : ""}`;
}

function mapEquation({ map, nodes }: CalibrateSpec): string {
  return map === "spline"
    ? String.raw`S_t = g(t, X_t), \qquad \partial_z \log g = \textstyle\sum_m s_m(t)\,B_m(z) > 0, \quad z = \Phi^{-1}(F_{X_t}(x))`
    : String.raw`S_t = g(t, X_t), \qquad g(t, x) = \textstyle\sum_{j=1}^{${nodes}} s_j(t)\,\ell_j(x)`;
}

function mapPart({ market: { slices }, fit }: Review, { nodes }: CalibrateSpec): Part {
  if (fit.parametric) return {};
  const maps = slices.map((slice) => mapRows(slice, fit.surface, nodes));
  return {
    tables: {
      spline: splineRows(fit.surfaceSpec),
      nodes: maps.flatMap((own) => own.nodes),
      map: maps.flatMap(({ curve }) => curve),
    },
  };
}

export async function run(
  given: CalibrateSpec,
  chains: readonly OptionChain[],
  context: Context,
): Promise<Outcome<CalibrateSpec>> {
  const filled = { ...given, kernel: completeKernel(given.kernel, "kernel") };
  const share = given.compare ? 0.2 : 0.85;
  const reporter =
    (from: number, to: number): Progress =>
    (fraction, message) =>
      within(context, from, to).progress({ fraction, message });
  const history = given.eachDay ? historyOf(chains, filled, reporter(0, share)) : undefined;
  const [spec, review] = [history?.spec ?? filled, history?.shown ?? oneDay(chains, filled, reporter(0, share))];
  const { market, fit, fitted, summary } = review;
  const { slices, setAside, inTheMoney, forwards } = market;
  const { checks: ofEstimates, parameters, ...estimated } = estimatesOf(review, spec.level);
  const { checks, warnings, verdict } = judge(review, spec, ofEstimates);
  const smiles = slices.flatMap((slice) => smileRows(slice, review));
  const parts = [
    leftOutPart(review, spec),
    spec.compare ? comparisonPart(review, smiles, spec, reporter(share, 0.85)) : {},
    ...(await simulatedParts(spec, slices, fit, context)),
    mapPart(review, spec),
  ];
  const merged = <Key extends keyof Part>(key: Key): NonNullable<Part[Key]> =>
    Object.assign({}, ...parts.map((part) => part[key])) as NonNullable<Part[Key]>;
  const grids = gridRows(review, spec.grid);
  const conventions = conventionsOf(review, spec);
  const ofHistory = history ? [history.check] : [];
  const ofModel = fit.parametric
    ? parameters.length > 0
      ? "parameters"
      : undefined
    : spec.map === "spline"
      ? "spline"
      : "nodes";
  return {
    spec: filled,
    title: titleOf(review),
    equation: fit.parametric?.model.equation ?? mapEquation(spec),
    verdict: history
      ? {
          tone: history.check.passed ? verdict.tone : "caution",
          text: `${history.check.message} On ${conventions.valuation?.slice(0, 10) ?? "the last"}: ${verdict.text}`,
        }
      : verdict,
    ...estimated,
    statistics: {
      ...summary,
      ...{ expiries: slices.length, setAside: setAside.length, inTheMoney, spot: forwards.spot },
      ...(history && { days: history.rows.length }),
      ...merged("statistics"),
    },
    conventions: { ...(history && { history: history.convention }), ...conventions, ...merged("conventions") },
    warnings: [...failuresOf(ofHistory), ...warnings, ...grids.warnings, ...optionWarnings(spec, market)],
    checks: [...ofHistory, ...checks],
    tables: {
      expiries: slices.map((slice, i) => expiryRow(slice, fitted[i], review)),
      quotes: slices.flatMap((slice, i) => quoteRows(slice, fitted[i])),
      setAside: setAsideRows(setAside),
      ...withoutEmpty({
        history: history?.rows ?? [],
        parameters,
        events: eventRows(slices),
        dividends: dividendRows(market),
      }),
      ...matrixRows(review),
      varianceSwaps: varianceSwapRows(review),
      ...grids.tables,
      ...withoutEmpty(merged("tables")),
      smiles,
    },
    parameterTable: history ? "history" : ofModel,
    model: modelToSimulate(fit, spec),
  };
}

export const tasks: Runner["tasks"] = [repricingTask];
