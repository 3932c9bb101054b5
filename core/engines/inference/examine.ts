// Runs every check that needs only the fit itself, and lays out what its charts draw.
import type { Row } from "../../base/result.ts";
import { withoutRow } from "../../datasets/path.ts";
import { timeTable } from "../../datasets/series-tables.ts";
import type { Observations } from "../../datasets/observations.ts";
import { timeLabel, whenOf } from "../../datasets/time.ts";
import { estimated, refit, sensitivities, standardErrors } from "./fit/fit.ts";
import {
  changeCheck,
  constancyCheck,
  jumpCheck,
  residualChecks,
  SIGNIFICANCE,
  type FitCheck,
} from "./checks/findings.ts";
import { reversionCheck } from "./diffusion/reversion.ts";
import { halfLifeOf, timeScaleCheck } from "./diffusion/time-scales.ts";
import { influenceCheck, type Judgement, type Shocks } from "./checks/influence.ts";
import { tiesCheck } from "./checks/ties.ts";
import { findJumps, type Jumps } from "./checks/jumps.ts";
import {
  autocorrelationTable,
  residualStatistics,
  quantilePairs,
  type ResidualStatistics,
} from "./checks/residuals.ts";
import { constancyPValues, findChangePoint, type ChangePoint } from "./checks/stability.ts";
import { isDiffusionFit } from "./diffusion/fitter.ts";
import { structureOf, typicalVolatility } from "./diffusion/structure.ts";
import type { Values } from "./fit/search.ts";
import { noiseOf } from "./fit/problem.ts";
import { driftView } from "./volatility/drift-view.ts";
import { persistenceOf } from "./volatility/derived.ts";
import { isVolatilityFit, type VolatilityFit } from "./volatility/fitter.ts";
import { expectedVariances } from "./volatility/predictive.ts";
import { fitsLike, type ReportedFits } from "./reported.ts";

const MOST_JUMPS_LISTED: number = 1000;

interface Examination {
  readonly checks: FitCheck[];
  readonly residuals: Float64Array;
  readonly statistics: Record<string, number>;
  readonly tables: Record<string, Row[]>;
}

interface Measures {
  readonly residuals: Float64Array;
  readonly statistics: ResidualStatistics;
  readonly jumps: Jumps;
  readonly change: ChangePoint;
  readonly shocks?: Shocks;
}

/** What the check on single rows reads of a moving volatility. */
function recursionOf(
  fit: VolatilityFit,
  variances: Float64Array,
): Pick<Judgement & Measures, "persistence" | "shocks"> {
  if (fit.model.noise.volatility === "constant") return {};
  const moves = fit.likelihood.passAt(fit.values).moves.sizes.slice();
  const error = Math.hypot(...sensitivities(fit, (values) => [persistenceOf(fit, values)]).flat());
  return {
    persistence: [persistenceOf(fit, fit.values), error],
    shocks: { moves, shocks: moves.map((move, i) => move / Math.sqrt(variances[i])) },
  };
}

/** The checks that need no further fit, and what they measured. */
function judge(fits: ReportedFits, when: (step: number) => string): Judgement & Measures {
  const fit = fits.reported;
  const residuals = fit.likelihood.residuals(fit.values);
  const statistics = residualStatistics(residuals, isVolatilityFit(fit));
  const [jumps, change] = [findJumps(residuals, SIGNIFICANCE), findChangePoint(residuals)];
  const [robust, plain] = [fits.sandwich, fits.hessian].map(standardErrors);
  const widening = fits.errors === "hessian" ? Math.max(0, ...estimated(fit).map((i) => robust[i] / plain[i])) : 0;
  const drift = driftView(fit);
  const noise = drift && noiseOf(fit.model);
  const variances = isVolatilityFit(fit) ? expectedVariances(fit.likelihood.passAt(fit.values)) : undefined;
  const scale = isDiffusionFit(fit) ? structureOf(fit.model).scale : -1;
  // σ stands for the volatility at a typical level, since alone it is mostly a reflection of γ.
  const standIns = (own: Values): Values =>
    isDiffusionFit(fit) && scale >= 0 ? own.with(scale, typicalVolatility(fit, own)) : own;
  const checks = [
    ...(drift ? [reversionCheck(drift, { ...fits, variances })] : []),
    ...residualChecks(statistics, widening, noise),
    jumpCheck(jumps, when, noise),
    changeCheck(change, when),
    ...(fits.scores.length > 0 ? [constancyCheck(constancyPValues(fits, standIns))] : []),
  ];
  const recursion = isVolatilityFit(fit) && variances && recursionOf(fit, variances);
  return { checks, halfLife: drift && halfLifeOf(drift), residuals, statistics, jumps, change, ...recursion };
}

export function examine(fits: ReportedFits, observations: Observations): Examination {
  const { times, timeKind, values } = observations;
  const { reported: fit, hessian } = fits;
  const drift = driftView(fit);
  const ends = times.subarray(1);
  const when = (step: number): string => whenOf(ends[step], timeKind);
  const judged = judge(fits, when);
  const { residuals, statistics, jumps, change } = judged;
  const largest = jumps.jumps.toSorted((a, b) => Math.abs(b.size) - Math.abs(a.size)).slice(0, MOST_JUMPS_LISTED);
  const without = (row: number): Judgement | undefined => {
    const rest = refit(hessian, withoutRow(fit.path, row));
    return rest && judge(fitsLike(fits, rest), when);
  };
  return {
    checks: [
      ...judged.checks,
      tiesCheck(values, when),
      ...(drift ? [timeScaleCheck(drift), influenceCheck(judged, observations, without)] : []),
    ],
    residuals,
    statistics: { ...statistics },
    tables: {
      residuals: timeTable(ends, residuals, timeKind),
      qq: quantilePairs(residuals),
      autocorrelation: autocorrelationTable(residuals),
      jumps: largest.map(({ step, size }) => ({
        time: timeLabel(ends[step], timeKind),
        from: values[step],
        to: values[step + 1],
        residual: residuals[step],
        size,
      })),
      volatilityChange: timeTable(ends, change.bridge, timeKind, 600),
    },
  };
}
