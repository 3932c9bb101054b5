// Every parameter's estimate, with the interval that the spec asks for and the others beside it.
import type { Context } from "../../base/context.ts";
import { bareEstimate, type Estimate, type Row, type Warning } from "../../base/result.ts";
import { formatNumber, listOf } from "../../base/text.ts";
import { refuse } from "../../base/errors.ts";
import { criticalValue } from "../../numerics/math/normal.ts";
import { clamp } from "../../numerics/math/statistics.ts";
import { studentCritical } from "../../numerics/special/student.ts";
import { boundsOf, namedValues } from "./fit/search.ts";
import { covarianceIn, estimated, standardErrors, type Fit, type Interval, type Intervals } from "./fit/fit.ts";
import type { EstimateSpec } from "./fit/options.ts";
import { structureOf } from "./diffusion/structure.ts";
import type { Correction } from "./diffusion/correction.ts";
import { derivedEstimates } from "./diffusion/derived.ts";
import { profileIntervals } from "./uncertainty/profile.ts";
import { isDiffusionFit } from "./diffusion/fitter.ts";
import { inversionIntervals } from "./diffusion/inversion.ts";
import { refine, unrefined } from "./diffusion/refine.ts";
import { withinTimeScales } from "./diffusion/time-scales.ts";
import { cosineIntervals, type CosineIntervals } from "./diffusion/volatility-interval.ts";
import { linkedInterval, linkOf, volatilityEstimates } from "./volatility/derived.ts";
import { constantVolatilityView, driftView, fromView } from "./volatility/drift-view.ts";
import { isVolatilityFit } from "./volatility/fitter.ts";
import { jumpProfiles } from "./volatility/rare-jumps.ts";
import type { ReportedFits } from "./reported.ts";

interface Uncertainty {
  readonly estimates: Record<string, Estimate>;
  readonly covariance: number[][];
  readonly correction: Correction;
  readonly tables: Record<string, Row[]>;
  readonly warnings: Warning[];
}

/** A wide interval for the factor in front of a diffusion is built on its logarithm, which keeps it positive. */
function waldIntervals(fit: Fit, critical: number): Intervals {
  const view = constantVolatilityView(fit);
  const [errors, scale] = [standardErrors(fit), view ? structureOf(view.model).scale : -1];
  const entries = estimated(fit).map((i): [number, Interval] => {
    const link = isVolatilityFit(fit) && linkOf(fit.model, i);
    if (link) return [i, linkedInterval(fit.values[i], errors[i], critical, link)];
    const [value, half] = [fit.values[i], critical * errors[i]];
    const onLogarithm = i === scale && value > 0 && half > value / 4;
    return [
      i,
      onLogarithm ? [value / Math.exp(half / value), value * Math.exp(half / value)] : [value - half, value + half],
    ];
  });
  return new Map(entries);
}

/** Student's, for an error that divides by the n steps and not by the n − p that are left. */
function smallSampleCritical(fit: Fit, level: number): number {
  const steps = fit.path.steps.length;
  const degrees = steps - Math.max(1, estimated(fit).length - 1);
  return studentCritical(level, degrees) * Math.sqrt(steps / degrees);
}

function boundWarnings({ model, onBound, values }: Fit): Warning[] {
  if (onBound.length === 0) return [];
  const places = onBound.map(
    (i) => `${model.parameters[i].name} = ${formatNumber(Math.abs(values[i]) < 1e-8 ? 0 : values[i], 4)}`,
  );
  const message = `The fit ends on a bound, at ${listOf(places)}: the series would go further. That has no standard error, and the other intervals take it as known. Use a simpler model, or relax the bound if it is one that you set.`;
  return [{ code: "on-bound", message }];
}

/** The intervals that need no further fit, by their method. */
function quickIntervals(fits: ReportedFits, level: number): Record<string, Intervals | undefined> {
  const { plain, sandwich, reported, isRobust } = fits;
  const drift = driftView(reported);
  return {
    wald: waldIntervals(plain, criticalValue(level)),
    sandwich: waldIntervals(sandwich, isRobust ? smallSampleCritical(reported, level) : criticalValue(level)),
    cosine: cosineOf(fits, level)?.intervals,
    inversion: drift && fromView(reported, drift, inversionIntervals(drift, level)),
  };
}

function cosineOf({ reported, hessian, isRobust }: ReportedFits, level: number): CosineIntervals | undefined {
  const view = isRobust ? constantVolatilityView(reported) : undefined;
  return view && cosineIntervals(view, { ...view, axes: hessian.axes }, level);
}

/** The parameters' estimates, and then what follows from them. */
function withDerived(fits: ReportedFits, named: Record<string, Estimate>, level: number): Record<string, Estimate> {
  const [fit, drift] = [fits.reported, driftView(fits.reported)];
  if (!drift) return named;
  const own = drift.model.parameters.map(({ name }, i) => named[name] ?? bareEstimate(drift.values[i], "given"));
  const volatility = cosineOf(fits, level)?.volatility;
  return withinTimeScales(drift, {
    ...named,
    ...derivedEstimates(drift, own, level, { volatility, isDriftOnly: !isDiffusionFit(fit) }),
    ...(isVolatilityFit(fit) && volatilityEstimates(fit, named, level)),
  });
}

/** The methods to report, of which a parameter takes the first that applies to it. */
function preferredMethods({ errors }: ReportedFits, interval: EstimateSpec["interval"]): string[] {
  const asked = interval === "auto" ? ["inversion", "cosine", "profile"] : interval === "wald" ? [] : [interval];
  return [...asked, errors === "hessian" ? "wald" : "sandwich"];
}

/** Those that `auto` reports, without the rest of an analysis. */
export function automaticIntervals(fits: ReportedFits, level: number): Intervals {
  const methods = quickIntervals(fits, level);
  return new Map(
    preferredMethods(fits, "auto")
      .toReversed()
      .flatMap((method) => [...(methods[method] ?? [])]),
  );
}

export async function assess(fits: ReportedFits, spec: EstimateSpec, context: Context): Promise<Uncertainty> {
  const { level, interval } = spec;
  const fit = fits.reported;
  const [errors, { parameters }] = [standardErrors(fit), fit.model];
  if (interval === "profile" && fit.method === "two-step")
    refuse("interval", 'A two-step fit maximises no single likelihood, so it has no profile. Use "bootstrap".');
  const profile =
    interval === "profile"
      ? profileIntervals(fits.hessian, errors, level, context)
      : interval === "auto"
        ? jumpProfiles(fits, level, context)
        : undefined;
  const quick = quickIntervals(fits, level);
  if (interval === "inversion" && !quick.inversion?.size)
    refuse(
      "interval",
      'Test inversion needs a speed of mean reversion that is estimated, and this fit has none. Use "profile" or "bootstrap".',
    );
  const refined = isDiffusionFit(fit) ? await refine(fit, spec, context) : unrefined;
  const { correction, corrected, edgeworth, bootstrap } = refined;
  const methods: Record<string, Intervals | undefined> = {
    ...quick,
    edgeworth,
    profile: profile?.intervals,
    bootstrap,
  };
  const intervalBy = (method: string, i: number): Pick<Estimate, "low" | "high" | "method">[] => {
    const [low, high] = methods[method]?.get(i)?.map((end) => clamp(end, ...boundsOf(fit, i))) ?? [];
    return low === undefined ? [] : [{ low, high, method }];
  };
  const preferred = preferredMethods(fits, interval);
  const own = parameters.map(({ meaning }, i): Estimate => {
    const chosen = preferred.flatMap((method) => intervalBy(method, i)).at(0);
    if (!chosen) return { ...bareEstimate(fit.values[i], fit.onBound.includes(i) ? "on a bound" : "given"), meaning };
    return { value: fit.values[i], stdError: errors[i], ...chosen, meaning, corrected: corrected?.get(i) };
  });
  const fitBy = (method: string): Fit => (method === "wald" ? fits.plain : method === "sandwich" ? fits.sandwich : fit);
  const intervals = parameters.flatMap(({ name }, i) =>
    Object.keys(methods).flatMap((method) =>
      intervalBy(method, i).map(({ low, high }) => ({
        parameter: name,
        method,
        value: fitBy(method).values[i],
        stdError: standardErrors(fitBy(method))[i],
        low,
        high,
      })),
    ),
  );
  const named = Object.fromEntries(parameters.map(({ name }, i) => [name, own[i]]));
  const estimates = withDerived(fits, named, level);
  const covariance = covarianceIn(fit);
  const rows = parameters.map(({ name }, i) => ({ with: name, ...namedValues(fit.model, covariance[i]) }));
  const tables = { profile: profile?.table ?? [], bootstrap: refined.replicates, intervals, covariance: rows };
  return { estimates, covariance, correction, tables, warnings: [...boundWarnings(fit), ...refined.warnings] };
}
