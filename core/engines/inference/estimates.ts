// Every parameter's estimate, with the interval that the spec asks for and the others beside it.
import type { Context } from "../../base/context.ts";
import { bareEstimate, type Estimate, type Row, type Warning } from "../../base/result.ts";
import { DriftlabError } from "../../base/errors.ts";
import { criticalValue } from "../../numerics/math/normal.ts";
import { clamp } from "../../numerics/math/statistics.ts";
import { countOf, formatNumber, listOf } from "../../base/text.ts";
import { boundsOf } from "./fit/coordinates.ts";
import { covarianceIn, estimated, parametersOf, standardErrors, type Fit } from "./fit/fit.ts";
import type { EstimateSpec } from "./fit/options.ts";
import { structureOf } from "./diffusion/structure.ts";
import { bootstrap, bootstrapIntervals } from "./diffusion/bootstrap.ts";
import { correctedValues, defaultCorrection, type Correction } from "./diffusion/correction.ts";
import { derivedEstimates } from "./diffusion/derived.ts";
import { edgeworthIntervals } from "./diffusion/edgeworth.ts";
import { inversionIntervals, type Interval, type Intervals } from "./diffusion/inversion.ts";
import { profileIntervals } from "./uncertainty/profile.ts";

export interface Uncertainty {
  readonly estimates: Record<string, Estimate>;
  readonly covariance: number[][];
  readonly correction: Correction;
  readonly tables: Record<string, Row[]>;
  readonly warnings: Warning[];
}

/** The fit with the Hessian's axes, and with the sandwich's. */
export type Fits = Readonly<Record<EstimateSpec["errors"], Fit>>;

/** A wide interval for the factor in front of the diffusion is built on its logarithm, which keeps it positive. */
function waldIntervals(fit: Fit, level: number): Intervals {
  const errors = standardErrors(fit);
  const entries = estimated(fit).map((i): [number, Interval] => {
    const [value, half] = [fit.values[i], criticalValue(level) * errors[i]];
    const onLogarithm = i === structureOf(fit.model).scale && value > 0 && half > value / 4;
    return [
      i,
      onLogarithm ? [value / Math.exp(half / value), value * Math.exp(half / value)] : [value - half, value + half],
    ];
  });
  return new Map(entries);
}

const UNAVAILABLE: Readonly<Record<string, string>> = {
  inversion: "Test inversion needs a speed of mean reversion that is estimated, and this fit has none.",
  edgeworth:
    "The Edgeworth interval needs a drift that is linear in its parameters and reverts strongly enough to have a long run, and this fit does not.",
};

function boundWarnings({ model, onBound, values }: Fit): Warning[] {
  if (onBound.length === 0) return [];
  const places = onBound.map(
    (i) => `${model.parameters[i].name} = ${formatNumber(Math.abs(values[i]) < 1e-8 ? 0 : values[i], 4)}`,
  );
  const message = `The fit ends on a bound, at ${listOf(places)}: the series would go further. That has no standard error, and the other intervals take it as known. Relax the bound, or use a simpler model.`;
  return [{ code: "on-bound", message }];
}

export async function assess(fits: Fits, spec: EstimateSpec, context: Context): Promise<Uncertainty> {
  const { level, interval } = spec;
  const fit = fits[spec.errors];
  const [errors, { parameters }] = [standardErrors(fit), fit.model];
  const correction = spec.correction ?? defaultCorrection(fit);
  const tables: Record<string, Row[]> = {};
  const warnings = boundWarnings(fit);
  const methods = new Map<string, Intervals>([
    ["wald", waldIntervals(fits.hessian, level)],
    ["sandwich", waldIntervals(fits.sandwich, level)],
    ["inversion", inversionIntervals(fit, level)],
    ["edgeworth", edgeworthIntervals(fit, level)],
  ]);
  if (methods.get(interval)?.size === 0 && interval in UNAVAILABLE)
    throw new DriftlabError("bad-option", `${UNAVAILABLE[interval]} Use "profile" or "bootstrap".`, {
      field: "interval",
    });
  if (interval === "profile") {
    if (fit.method === "two-step")
      throw new DriftlabError(
        "bad-option",
        'A two-step fit maximises no single likelihood, so it has no profile. Use "bootstrap".',
        { field: "interval" },
      );
    const profile = profileIntervals(fits.hessian, errors, level, context);
    methods.set("profile", profile.intervals);
    tables.profile = profile.table;
  }
  const replicates = [interval, correction].includes("bootstrap") ? await bootstrap(fits.hessian, spec, context) : [];
  if (replicates.length > 0) {
    methods.set("bootstrap", bootstrapIntervals(fit, replicates, level));
    tables.bootstrap = replicates.map(({ values }) =>
      Object.fromEntries(estimated(fit).map((i) => [parameters[i].name, values[i]])),
    );
    const message = `${countOf(spec.replicates - replicates.length, "simulated series", "simulated series")} of ${spec.replicates} could not be fitted and were left out of the bootstrap. Check it against profile intervals.`;
    if (replicates.length < spec.replicates) warnings.push({ code: "bootstrap-failures", message });
  }
  const corrected = correctedValues(fits.hessian, correction, replicates);
  if (!corrected) {
    const message =
      'Half of the series could not be fitted alone, so there is no bias correction. Try the correction "bootstrap".';
    warnings.push({ code: "no-correction", message });
  }
  const intervalBy = (method: string, i: number): Pick<Estimate, "low" | "high" | "method">[] => {
    const [low, high] =
      methods
        .get(method)
        ?.get(i)
        ?.map((end) => clamp(end, ...boundsOf(fit, i))) ?? [];
    return low === undefined ? [] : [{ low, high, method }];
  };
  const wald = spec.errors === "hessian" ? "wald" : "sandwich";
  const preferred = [interval === "auto" ? "inversion" : interval === "wald" ? wald : interval, wald];
  const own = parameters.map(({ meaning }, i): Estimate => {
    const chosen = preferred.flatMap((method) => intervalBy(method, i)).at(0);
    if (!chosen) return { ...bareEstimate(fit.values[i], fit.onBound.includes(i) ? "on a bound" : "given"), meaning };
    return { value: fit.values[i], stdError: errors[i], ...chosen, meaning, corrected: corrected?.get(i) };
  });
  const errorsBy = (method: string): number[] =>
    standardErrors(method === "wald" ? fits.hessian : method === "sandwich" ? fits.sandwich : fit);
  tables.intervals = parameters.flatMap(({ name }, i) =>
    [...methods.keys()].flatMap((method) =>
      intervalBy(method, i).map(({ low, high }) => ({
        parameter: name,
        method,
        value: fit.values[i],
        stdError: errorsBy(method)[i],
        low,
        high,
      })),
    ),
  );
  const estimates = {
    ...Object.fromEntries(parameters.map(({ name }, i) => [name, own[i]])),
    ...derivedEstimates(fit, own, level),
  };
  const covariance = covarianceIn(fit);
  tables.covariance = parameters.map(({ name }, i) => ({ with: name, ...parametersOf(fit.model, covariance[i]) }));
  return { estimates, covariance, correction, tables, warnings };
}
