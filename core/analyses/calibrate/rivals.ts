// What the fit is held against: the expiries that were left out of it, and the other models.
import { unlessRefused } from "../../base/errors.ts";
import type { Row } from "../../base/result.ts";
import { calibrated, marketOf } from "../../engines/calibration/calibrate.ts";
import { modelTitles, type ModelName } from "../../engines/calibration/options/models.ts";
import type { CalibrateSpec } from "../../engines/calibration/options/spec.ts";
import { sum } from "../../numerics/math/statistics.ts";
import { priceTargets } from "./fitted.ts";
import { reviewOf, type Review } from "./review.ts";
import type { Part } from "./simulated.ts";
import { expiryRow, quoteRows, smileRows } from "./tables.ts";

/** Each is priced at its own forward, which the fit never saw. */
export function leftOutPart(review: Review, spec: CalibrateSpec): Part {
  const exclude = spec.exclude.filter(({ strike }) => strike !== undefined);
  if (exclude.length === spec.exclude.length) return {};
  const { market, fit } = review;
  const whole = unlessRefused(() => marketOf(market.chain, { ...spec, exclude }));
  const slices = (whole?.slices ?? []).filter(({ years }) => !fit.surface.expiries.includes(years));
  const fitted = slices.map((slice) => priceTargets(slice, fit.smiles));
  return {
    tables: {
      leftOut: slices.map((slice, i) => expiryRow(slice, fitted[i], review)),
      leftOutQuotes: slices.flatMap((slice, i) => quoteRows(slice, fitted[i])),
      leftOutSmiles: slices.flatMap((slice) => smileRows(slice, review)),
    },
  };
}

function parameterCount({ fit: { parametric, surfaceSpec } }: Review): number {
  if (!parametric) return sum(surfaceSpec.slices.map(({ slopes }) => slopes.length));
  const free = parametric.model.names.length - Object.keys(parametric.fixed).length;
  return free * (parametric.model.scope === "shared" ? 1 : parametric.values.length);
}

/** The chosen model keeps its fixed parameters, and the others have their defaults. `smiles` are the chosen one's rows. */
export function comparisonPart(
  review: Review,
  smiles: readonly Row[],
  spec: CalibrateSpec,
  progress: (fraction: number, message: string) => void,
): Part {
  const names = Object.keys(modelTitles) as ModelName[];
  const reviews = names.map((model, i) => {
    const report = (fraction: number): void => progress((i + fraction) / names.length, `Fitting ${modelTitles[model]}`);
    if (model === spec.model) return review;
    return unlessRefused(() =>
      reviewOf(review.market, calibrated(review.market, { ...spec, model, fixed: {}, map: "spline" }, report)),
    );
  });
  const comparison = reviews.map((own, i): Row => {
    const { rmse = null, insideSpread = null, butterflyViolations = 0, calendarViolations = 0 } = own?.summary ?? {};
    const note = !own
      ? "Too few quotes"
      : !own.fit.converged
        ? "Not converged"
        : butterflyViolations + calendarViolations > 0
          ? "Has arbitrage"
          : null;
    return { model: modelTitles[names[i]], parameters: own ? parameterCount(own) : null, rmse, insideSpread, note };
  });
  const rivalSmiles = review.market.slices.flatMap(({ years, forward }) => {
    const curves = reviews.map((own) => own?.fit.smiles(years));
    return smiles
      .filter((row) => row.years === years)
      .filter((_, i) => i % 2 === 0)
      .map(({ strike, delta }): Row => {
        const cells = names.map((name, i) => [name, curves[i]?.(Math.log(Number(strike) / forward)) ?? null] as const);
        return { years, strike, delta, ...Object.fromEntries(cells) };
      });
  });
  return { tables: { comparison, rivalSmiles } };
}
