// Where a volatility model's parameters do not mean what their names suggest.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { formatNumber, formatPercent } from "../../../base/text.ts";
import { typical } from "../../../datasets/clock.ts";
import { splitValues } from "../../../models/volatility/model.ts";
import { estimated, standardErrors } from "../fit/fit.ts";
import { persistenceOf } from "./derived.ts";
import type { VolatilityFit } from "./fitter.ts";

/** From this rate on, a step in four or more holds a jump. */
const DAILY_RATE: number = 0.3;
/** Under this many degrees of freedom, the variance lies mostly in moves too rare for a sample to hold. */
const FEWEST_DEGREES: number = 2.6;
/** A step this many times the usual one, or this fraction of it, is of another length. Too many such are a warning. */
const [UNEVEN, MOST_UNEVEN]: readonly number[] = [1.5, 0.1];
/** Fewer steps leave a volatility process's intervals far from their stated level. */
const FEWEST_STEPS: number = 250;

export function unevenSteps(steps: Float64Array): number {
  const usual = typical(steps);
  return steps.filter((step) => step > UNEVEN * usual || step < usual / UNEVEN).length;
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

export function volatilityWarnings(fit: VolatilityFit): Warning[] {
  const [{ noise }, { steps }] = [fit.model, fit.path];
  const [shape] = splitValues(fit.model, fit.values).shocks;
  const [persistence, uneven] = [persistenceOf(fit, fit.values), unevenSteps(steps) / steps.length];
  const moves = noise.volatility !== "constant";
  return warningsFrom({
    "high-persistence":
      persistence >= 1 - 1e-9 &&
      `The persistence is ${formatNumber(persistence, 4)}, so a shock to the variance never fades and there is no long-run volatility. Short forecasts hold, and long ones spread without limit. A lasting change of regime does this: try a later range${noise.volatility === "egarch" ? "" : ", or EGARCH"}.`,
    "weak-clustering":
      moves &&
      steps.length >= FEWEST_STEPS &&
      barelyMoves(fit) &&
      "The series does not show clearly how its volatility moves, so the persistence and its interval mean little. Compare the fit with one of constant volatility.",
    "few-steps":
      moves &&
      steps.length < FEWEST_STEPS &&
      `${steps.length} steps are too few to measure how volatility moves, and the intervals are too narrow. Use ${FEWEST_STEPS} or more, or a constant volatility.`,
    "daily-jumps":
      noise.shocks === "jumps" &&
      shape >= DAILY_RATE &&
      `The "jumps" come ${formatNumber(shape, 2)} times a step, so they stand for fat tails${moves ? "" : " and changing volatility"}, not for rare events, and a step's chance of a jump says little. Use t shocks${moves ? "" : " with GARCH"}.`,
    "barely-finite-variance":
      (noise.shocks === "t" || noise.shocks === "skew-t") &&
      shape < FEWEST_DEGREES &&
      `With ${formatNumber(shape, 3)} degrees of freedom the variance is barely finite, so every volatility here is poorly defined. Rely on the quantiles, such as the value at risk.`,
    "uneven-steps":
      (moves || noise.shocks === "jumps") &&
      uneven > MOST_UNEVEN &&
      `${formatPercent(uneven, 2)} of the steps are not of the usual length, but the ${moves ? "volatility moves" : "jumps have their chance"} once a row. Resample to an even step.`,
  });
}
