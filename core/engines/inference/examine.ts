// Runs every check that needs only the fit itself, and lays out what its charts draw.
import type { Estimate, Row } from "../../base/result.ts";
import { timeTable } from "../../datasets/series-tables.ts";
import { whenOf, type Observations } from "../../datasets/observations.ts";
import { timeLabel } from "../../datasets/time.ts";
import { estimated, standardErrors, type Fit } from "./fit/fit.ts";
import {
  changeCheck,
  constancyCheck,
  jumpCheck,
  residualChecks,
  SIGNIFICANCE,
  type FitCheck,
} from "./checks/findings.ts";
import { reversionCheck } from "./diffusion/reversion.ts";
import { findJumps } from "./checks/jumps.ts";
import { autocorrelationTable, residualStatistics, quantilePairs } from "./checks/residuals.ts";
import { constancyPValues, findChangePoint } from "./checks/stability.ts";
import { isDiffusionFit } from "./diffusion/fitter.ts";
import { structureOf, typicalVolatility } from "./diffusion/structure.ts";
import type { Values } from "./fit/search.ts";
import type { Fits } from "./uncertainty/sandwich.ts";

const MOST_JUMPS_LISTED: number = 1000;

interface Examination {
  readonly checks: FitCheck[];
  readonly statistics: Record<string, number>;
  readonly tables: Record<string, Row[]>;
}

/** `fit` is the one of `fits` whose errors are reported. */
export function examine(fit: Fit, fits: Fits, observations: Observations, halfLife?: Estimate): Examination {
  const { times, timeKind, values } = observations;
  const residuals = fit.likelihood.residuals(fit.values);
  const ends = times.subarray(1);
  const when = (step: number): string => whenOf(ends[step], timeKind);
  const statistics = residualStatistics(residuals);
  const [jumps, change] = [findJumps(residuals, SIGNIFICANCE), findChangePoint(residuals)];
  const [robust, reported] = [fits.sandwich, fit].map(standardErrors);
  const widening = Math.max(0, ...estimated(fit).map((i) => robust[i] / reported[i]));
  const largest = jumps.jumps.toSorted((a, b) => Math.abs(b.size) - Math.abs(a.size)).slice(0, MOST_JUMPS_LISTED);
  const ofDiffusion = isDiffusionFit(fit);
  const scale = ofDiffusion ? structureOf(fit.model).scale : -1;
  // σ stands for the volatility at a typical level, since alone it is mostly a reflection of γ.
  const standIns = (own: Values): Values =>
    ofDiffusion && scale >= 0 ? own.with(scale, typicalVolatility(fit, own)) : own;
  return {
    checks: [
      ...(ofDiffusion ? [reversionCheck(fit, halfLife)] : []),
      ...residualChecks(statistics, widening, ofDiffusion),
      jumpCheck(jumps, when, ofDiffusion),
      changeCheck(change, when),
      ...(fits.scores.length > 0 ? [constancyCheck(constancyPValues(fits, standIns))] : []),
    ],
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
