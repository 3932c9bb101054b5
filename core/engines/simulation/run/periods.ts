// How a recursion, which has a step of its own, is laid on a contract's dates.
import { refuse } from "../../../base/errors.ts";
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { countOf, formatNumber, formatPercent } from "../../../base/text.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { LEAST_STRETCH } from "../schemes/own-step.ts";
import type { TimeGrid } from "../system/grid.ts";
import { periodOf, type System } from "../system/system.ts";

/** Steps that are stretched by less are not mentioned, and by more are warned of. */
const [UNNOTICED, HARMLESS]: readonly number[] = [1e-3, 0.05];

/** The whole number of the model's steps that is nearest to a date's length. Undefined without a recursion. */
export function periodsPerDate(
  { horizon, steps, substeps }: SimulateSpec,
  systems: readonly System[],
): number | undefined {
  const own = systems.flatMap(({ variables }) =>
    variables.flatMap(({ model }) => (model?.step?.period ? model.step : [])),
  );
  if (own.length === 0) return undefined;
  const [{ period = NaN, stretches }] = own;
  if (own.some((step) => step.period !== period))
    refuse(
      "model",
      'The paths share one step, so "period" can neither differ among variables nor be moved by a sweep or a Greek. Give it one value.',
    );
  const count = Math.max(1, Math.round(horizon / steps / period));
  if (!stretches) return count;
  const cause = `The model moves in steps of ${formatNumber(period, 4)} years`;
  if (horizon < LEAST_STRETCH * period)
    refuse("horizon", `${cause}, and the horizon is shorter. Lengthen it to one step or more.`);
  if (horizon / steps < LEAST_STRETCH * period)
    refuse(
      "steps",
      `${cause}, so the horizon has room for ${countOf(Math.max(1, Math.floor(horizon / period + 0.25)), "date")}, and not for ${formatNumber(steps)}. Use that many or fewer.`,
    );
  if ((substeps ?? count) !== count)
    refuse("substeps", `${cause}, which makes ${countOf(count, "substep")} to a date. Leave the substeps out.`);
  return count;
}

function stretchOf(system: System, { horizon, steps, substeps }: TimeGrid): number {
  return horizon / (steps * substeps) / (periodOf(system) ?? NaN) - 1;
}

/** Empty where the model's steps fall on the dates. */
export function describeStretch(system: System, grid: TimeGrid): string {
  const stretch = stretchOf(system, grid);
  if (!(Math.abs(stretch) > UNNOTICED)) return "";
  const span = grid.steps > 1 ? "The time between dates" : "The horizon";
  return `${span} is ${formatNumber(grid.substeps * (1 + stretch), 4)} of the model's steps, and is run as ${formatNumber(grid.substeps)}, each ${formatPercent(Math.abs(stretch), 2)} ${stretch > 0 ? "longer" : "shorter"}.`;
}

export function stretchWarnings(system: System, grid: TimeGrid): Warning[] {
  const whole = formatNumber(grid.steps * grid.substeps * (periodOf(system) ?? NaN), 5);
  return warningsFrom({
    "stretched-steps":
      Math.abs(stretchOf(system, grid)) > HARMLESS &&
      `${describeStretch(system, grid)} The moves are scaled to suit, but the volatility and the shocks are still those of whole steps. A horizon of ${whole} needs no stretching.`,
  });
}
