// Where a volatility model's parameters do not mean what their names suggest.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { formatNumber, formatPercent, formatPValue } from "../../../base/text.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import { typical } from "../../../datasets/clock.ts";
import { coarseGridOf, spacingAt } from "../../../datasets/tick.ts";
import { parseFormula } from "../../../numerics/formula/parse.ts";
import { isTyped } from "../../../models/diffusions/typed.ts";
import { hasNumericFactor } from "../../../models/volatility/dynamics.ts";
import { DAILY_RATE } from "../../../models/volatility/shock-kinds.ts";
import { splitValues } from "../../../models/volatility/model.ts";
import { SIGNIFICANCE } from "../checks/findings.ts";
import { structureOf } from "../diffusion/structure.ts";
import { estimated, standardErrors } from "../fit/fit.ts";
import { persistenceOf } from "./derived.ts";
import type { VolatilityFit } from "./fitter.ts";
import { expectedJumps } from "./rare-jumps.ts";
import { symmetryPValue } from "./skew-test.ts";

/** Under this many degrees of freedom, the variance lies mostly in moves too rare for a sample to hold. */
const FEWEST_DEGREES: number = 2.6;
/** A step this many times the usual one, or this fraction of it, is of another length. Too many such are a warning. */
const [UNEVEN, MOST_UNEVEN]: readonly number[] = [1.5, 0.1];
/** Fewer steps leave a volatility process's intervals far from their stated level. */
const FEWEST_STEPS: number = 250;
/** Fewer say little of their law. A hidden volatility has only Wald's intervals, which need ten times as many. */
const FEWEST_JUMPS: number = 10;
const MOST_SPIKED: number = 0.05;

export function unevenSteps(steps: Float64Array): Float64Array {
  const usual = typical(steps);
  return steps.filter((step) => step > UNEVEN * usual || step < usual / UNEVEN);
}

/** The share of the steps whose density, across one tick, would be a chance of more than 1. */
function spikedShare({ path: { values }, likelihood, values: own }: VolatilityFit): number {
  const grid = coarseGridOf(values);
  if (!grid) return 0;
  const terms = likelihood.terms(own);
  return terms.filter((term, i) => term + Math.log(spacingAt(grid, values[i])) > 0).length / terms.length;
}

/** Whether each estimated parameter that lets the variance move is within two errors of leaving it still. */
function barelyMoves(fit: VolatilityFit): boolean {
  const { parameters, added, process } = fit.model;
  const [first, errors] = [parameters.length - added.length, standardErrors(fit)];
  const drivers = process.parameters.flatMap(({ name }, k) =>
    ["alpha", "gamma", "s"].includes(name) ? first + k : [],
  );
  const free = drivers.filter((i) => fit.coordinates.free.includes(i));
  return (
    free.length > 0 &&
    drivers.every((i) => free.includes(i) || fit.values[i] === 0) &&
    free.every((i) => !estimated(fit).includes(i) || Math.abs(fit.values[i]) < 2 * errors[i])
  );
}

export function volatilityWarnings(fit: VolatilityFit, scores: readonly Float64Array[]): Warning[] {
  const [{ noise }, { steps }] = [fit.model, fit.path];
  const [shape] = splitValues(fit.model, fit.values).shocks;
  const [persistence, odd, symmetry] = [
    persistenceOf(fit, fit.values),
    unevenSteps(steps),
    symmetryPValue(fit, scores),
  ];
  const [ofSteps, ofTime] = [odd.length / steps.length, sum(odd) / sum(steps)];
  const moves = noise.volatility !== "constant";
  return warningsFrom({
    "high-persistence":
      persistence >= 1 - 1e-9 &&
      `The persistence is ${formatNumber(persistence, 4)}, so a shock to the variance never fades and there is no long-run volatility. Forecasts spread without limit. A lasting change of regime does this: try a later range${noise.volatility === "egarch" ? "" : ", or EGARCH"}.`,
    "weak-clustering":
      moves &&
      steps.length >= FEWEST_STEPS &&
      (barelyMoves(fit) || persistence < 0) &&
      "The series does not show clearly how its volatility moves, so the persistence and its interval mean little. Compare the fit with one of constant volatility.",
    "few-steps":
      moves &&
      steps.length < FEWEST_STEPS &&
      `${steps.length} steps are too few to measure how volatility moves, and the intervals are too narrow. Use ${FEWEST_STEPS} or more, or a constant volatility.`,
    "daily-jumps":
      noise.shocks === "jumps" &&
      shape >= DAILY_RATE &&
      `The "jumps" come ${formatNumber(shape, 2)} times a step, so they stand for fat tails${moves ? "" : " and changing volatility"}, not for rare events, and a step's chance of a jump says little. The intervals may be too narrow. Use t shocks${moves ? "" : " with GARCH"}.`,
    "few-jumps":
      expectedJumps(fit) < FEWEST_JUMPS * (fit.model.process.isHidden ? 10 : 1) &&
      `The fit rests on about ${formatNumber(expectedJumps(fit), 2)} jumps, which are too few to measure their rate and size. Their intervals may be too narrow, and the tails are uncertain. Use a longer series, or t shocks.`,
    "barely-finite-variance":
      (noise.shocks === "t" || noise.shocks === "skew-t") &&
      shape < FEWEST_DEGREES &&
      `With ${formatNumber(shape, 3)} degrees of freedom the variance is barely finite, so every volatility here is poorly defined. Quantiles are less affected.`,
    "relative-volatility":
      moves &&
      fit.model.replaced < 0 &&
      isTyped(fit.model.base) &&
      (structureOf(fit.model.base).diffusion.parameters.length > 0 ||
        hasNumericFactor(parseFormula(fit.model.base.diffusion))) &&
      'No parameter stands in front of the diffusion, so σ multiplies the whole term, and the volatilities shown are such multiples. To have them per √year, type it as in "s * x".',
    "skewed-shocks":
      symmetry < SIGNIFICANCE &&
      `The moves are skewed (p-value ${formatPValue(symmetry)}), which t shocks are not. That biases the drift and the forecast, and understates one tail. Use the shocks "skew-t".`,
    "coarse-tick":
      spikedShare(fit) > MOST_SPIKED &&
      "The tick is so coarse beside the moves that this fit describes the zero moves, and not the volatility or the tails. Do not rely on it: resample to longer steps, or use normal shocks.",
    "uneven-steps":
      (moves || noise.shocks === "jumps") &&
      (ofSteps > MOST_UNEVEN || ofTime > 3 * MOST_UNEVEN) &&
      `${formatPercent(ofSteps, 2)} of the steps, which span ${formatPercent(ofTime, 2)} of the time, are not of the usual length, but the ${moves ? "volatility moves" : "jumps have their chance"} once a row. Resample to an even step.`,
  });
}
