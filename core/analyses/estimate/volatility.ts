// What a volatility model adds to a result: its filtered paths, and what it assumed.
import type { Findings, Row } from "../../base/result.ts";
import { countOf, formatNumber, listOf } from "../../base/text.ts";
import { thinnedIndices } from "../../numerics/math/statistics.ts";
import { typical } from "../../datasets/clock.ts";
import type { Observations } from "../../datasets/observations.ts";
import { LONGEST_TABLE } from "../../datasets/series-tables.ts";
import { coarseGridOf } from "../../datasets/tick.ts";
import { timeLabel } from "../../datasets/time.ts";
import { isGaussian } from "../../models/parts/transition.ts";
import type { VarianceLaw } from "../../models/volatility/filters/filter.ts";
import { isLogged } from "../../models/volatility/frame.ts";
import { splitValues } from "../../models/volatility/model.ts";
import type { EstimateSpec } from "../../engines/inference/fit/options.ts";
import type { VolatilityFit } from "../../engines/inference/volatility/fitter.ts";
import { lastRowWarnings } from "../../engines/inference/volatility/last-rows.ts";
import { expectedVariances, jumpChances } from "../../engines/inference/volatility/predictive.ts";
import { unevenSteps, volatilityWarnings } from "../../engines/inference/volatility/warnings.ts";

/** Each node's weight is spread evenly over its cell in the logarithm. */
function varianceQuantile({ variances, weights }: VarianceLaw, probability: number): number {
  let [node, below] = [0, 0];
  while (node < weights.length - 1 && below + weights[node] < probability) below += weights[node++];
  return variances[node] * (variances[1] / variances[0]) ** ((probability - below) / weights[node] - 0.5);
}

/** Per √year, of the level or of its logarithm: what the model expected of each step, and the step's own size. */
function volatilityTable(fit: VolatilityFit, { times, timeKind }: Observations, level: number): Row[] {
  const pass = fit.likelihood.passAt(fit.values);
  const { moves, filter } = pass;
  const scales = moves.logScales.map((log, i) => Math.exp(log) / Math.sqrt(fit.path.steps[i]));
  const expected = expectedVariances(pass).map((variance, i) => scales[i] * Math.sqrt(variance));
  const end = (i: number, side: number): number =>
    scales[i] * Math.sqrt(varianceQuantile(filter.varianceAt(i), (1 + side * level) / 2));
  return thinnedIndices(expected, LONGEST_TABLE).map((i) => ({
    time: timeLabel(times[i + 1], timeKind),
    volatility: expected[i],
    ...(fit.model.process.isHidden && { low: end(i, -1), high: end(i, 1) }),
    realised: scales[i] * Math.abs(moves.sizes[i]),
  }));
}

function jumpTable(fit: VolatilityFit, { times, timeKind, values }: Observations): Row[] {
  const chances = jumpChances(fit.likelihood.passAt(fit.values)) ?? new Float64Array();
  return thinnedIndices(chances, LONGEST_TABLE).map((i) => ({
    time: timeLabel(times[i + 1], timeKind),
    from: values[i],
    to: values[i + 1],
    chance: chances[i],
  }));
}

/** The parameters that depend on the unit of time, as packages without one write them. Only where the step is exact. */
function perStep(fit: VolatilityFit): string | undefined {
  const [{ base, process, added, noise }, period] = [fit.model, typical(fit.path.steps)];
  if (!base.transition || !isGaussian(base.transition) || noise.volatility === "constant") return undefined;
  const [parts, unit] = [splitValues(fit.model, fit.values), isLogged(base) ? 100 : 1];
  const step = fit.path.steps.indexOf(
    fit.path.steps.reduce((a, b) => (Math.abs(b - period) < Math.abs(a - period) ? b : a)),
  );
  const factor = (unit * Math.exp(fit.likelihood.passAt(fit.values).moves.logScales[step])) ** 2;
  const figures = [
    ...(base.parameters[0].name === "mu" ? [`mu = ${formatNumber(unit * period * parts.base[0], 5)}`] : []),
    `${added[0].name} = ${formatNumber(process.rescaled(parts.volatility, factor), 5)}`,
  ];
  return `For ${isLogged(base) ? "log returns in percent" : "moves"} of one step, as in Python's arch: ${listOf(figures)}. The rest of the volatility's and the shocks' parameters are the same.`;
}

function conventionsOf(fit: VolatilityFit, spec: EstimateSpec): Record<string, string> {
  const { model, path, constraints } = fit;
  const [grid, uneven, own] = [coarseGridOf(path.values), unevenSteps(path.steps).length, perStep(fit)];
  const held = Object.keys(constraints.fixed).filter((name) => !Object.hasOwn(spec.fixed, name));
  const start = model.process.isHidden ? "It starts from its long-run law." : "It starts from the mean squared move.";
  const moves = model.noise.volatility !== "constant";
  const gaps = `${countOf(uneven, "step is", "steps are")} longer or shorter than the usual one: a move's variance is in proportion to its time${moves ? ", at the volatility of its start" : ""}.`;
  return {
    ...((moves || uneven > 0) && {
      volatility: [moves && `It moves once a row, weekend or not. ${start}`, uneven > 0 && gaps]
        .filter(Boolean)
        .join(" "),
    }),
    ...(own && { perStep: own }),
    ...(grid && {
      tick: `Values lie on a grid of ${formatNumber(grid.tick)}. The variance that this rounding adds is part of each step's law, and is no part of the volatility shown.`,
    }),
    ...(held.length > 0 && {
      held: `${listOf(held)} is held at its value under constant volatility, and σ is a multiple of the diffusion term with that value.`,
    }),
  };
}

export function volatilityFindings(
  fit: VolatilityFit,
  scores: readonly Float64Array[],
  observations: Observations,
  spec: EstimateSpec,
): Pick<Findings, "tables" | "conventions" | "warnings"> {
  return {
    tables: { volatility: volatilityTable(fit, observations, spec.level), jumpChances: jumpTable(fit, observations) },
    conventions: conventionsOf(fit, spec),
    warnings: [...volatilityWarnings(fit, scores), ...lastRowWarnings(fit, observations)],
  };
}
