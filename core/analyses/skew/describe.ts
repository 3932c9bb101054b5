// The fitted process in LaTeX, in words, and as a simulation's spec takes it.
import type { Estimate } from "../../base/result.ts";
import { toLatex } from "../../numerics/formula/latex.ts";
import { parseFormula } from "../../numerics/formula/parse.ts";
import { expSkew, skew, skewParameters } from "../../models/skew/skew.ts";
import { formatNumber } from "../../base/text.ts";
import type { SkewSeries } from "./series.ts";
import { estimatorTitles, type SkewSpec } from "./definition.ts";

const DRIFTS: Readonly<Record<SkewSpec["drift"], string>> = {
  none: "",
  "two-sided": String.raw`\mu_\pm\,dt + `,
  reverting: String.raw`\kappa\,(\theta - X_t)\,dt + `,
};

export function skewEquation({ lower, upper }: SkewSeries, { drift, diffusion, volatility }: SkewSpec): string {
  const sigma =
    diffusion !== undefined
      ? toLatex(parseFormula(diffusion), new Map([["x", "X_t"]]), "factor")
      : volatility === "two-sided"
        ? "\\sigma_\\pm"
        : "\\sigma";
  const walls = `${lower > -Infinity ? " + dL^{a}_t" : ""}${upper < Infinity ? " - dL^{b}_t" : ""}`;
  return String.raw`dX_t = ${DRIFTS[drift]}${sigma}\,dW_t + (2\alpha - 1)\,dL^{\gamma}_t${walls}`;
}

export function withMeanings(estimates: Readonly<Record<string, Estimate>>): Record<string, Estimate> {
  const meaningOf = (name: string): string | undefined =>
    skewParameters.find((parameter) => parameter.name === name)?.meaning;
  return Object.fromEntries(
    Object.entries(estimates).map(([name, estimate]) => [name, { meaning: meaningOf(name), ...estimate }]),
  );
}

export function skewConventions({ lower, upper }: SkewSeries, spec: SkewSpec): Record<string, string> {
  const wall = (place: number, given: number | undefined): string =>
    Number.isFinite(place)
      ? `${formatNumber(place)}, ${given === undefined ? "the series' extreme" : "as given"}`
      : "none";
  const sided =
    spec.volatility === "two-sided"
      ? ' ε is in the series\' units on both sides, so a change of volatility alone leaves α at 0.5. The chance of being above it a moment later is "sideChance", ασ₋/(ασ₋ + (1 − α)σ₊).'
      : "";
  const searched =
    spec.threshold === undefined
      ? "The greatest score over the thresholds searched"
      : "The score at the given threshold, which must have been chosen without looking at this series";
  return {
    estimator: `${estimatorTitles[spec.method]}.`,
    alpha: `The chance of going ε above the threshold before ε below; 0.5 is no skew.${sided}`,
    walls: `Lower: ${wall(lower, spec.lower)}. Upper: ${wall(upper, spec.upper)}.`,
    test: `${searched}, against ${formatNumber(spec.replicates)} series with the signs of their moves flipped at random.`,
  };
}

/** From the last observation. A fit to logarithms gives the process before them, with its levels in those units. */
export function skewToSimulate(
  series: SkewSeries,
  estimates: Readonly<Record<string, Estimate>>,
  { diffusion, data }: SkewSpec,
): Record<string, unknown> {
  const { values, lower, upper, shape } = series;
  const original = data.log ? Math.exp : (level: number): number => level;
  const own = Object.keys(estimates).filter(
    (name) =>
      !Object.hasOwn(shape?.estimates ?? {}, name) && skewParameters.some((parameter) => parameter.name === name),
  );
  const levels = Object.entries({ threshold: estimates.threshold.value, lower, upper }).filter(([, level]) =>
    Number.isFinite(level),
  );
  const filled = diffusion?.replace(/\p{L}[\p{L}\p{N}_]*/gu, (name) =>
    Object.hasOwn(shape?.estimates ?? {}, name)
      ? `(${estimates[name].value})`
      : name === "x" && data.log
        ? "log(x)"
        : name,
  );
  return {
    name: (data.log ? expSkew : skew).name,
    x0: original(values[values.length - 1]),
    parameters: Object.fromEntries([
      ...own.map((name) => [name, estimates[name].value] as const),
      ...levels.map(([name, level]) => [name, original(level)] as const),
    ]),
    ...(filled !== undefined && { diffusion: filled }),
  };
}
