// The processes X that the model S = g(t, X) can be built on.
import { refuse } from "../../base/errors.ts";
import { noncentralNormalScore } from "../../numerics/special/chi-squared.ts";
import { normalQuantile } from "../../numerics/math/normal.ts";
import { interpolate, linspace } from "../../numerics/math/statistics.ts";
import type { Parameters } from "../parts/parameters.ts";
import { cirStep, numbersOf, ouStep } from "../diffusions/transitions.ts";
import { didYouMean, listOf, quoted } from "../../base/text.ts";
import { hestonCdf, hestonMoments } from "./heston-kernel.ts";
import { ruleFromMoments } from "../../numerics/math/lagrange.ts";
import { examplesOf } from "../parts/parameters.ts";
import { kernelParameters, kernelTitles, type KernelName, type KernelSpec } from "./spec.ts";

/** The law of X at one time. */
export interface KernelLaw {
  readonly mean: number;
  readonly spread: number;
  /** E[Uⁿ] for n up to `order`, with U = (X − mean)/spread. Raw moments would ruin the Gram matrix. */
  moments(order: number): number[];
  /** Ascending values of X that cover its law, and their normal scores Φ⁻¹(F(x)). */
  readonly points: readonly number[];
  readonly scores: readonly number[];
}

const POINTS: number = 801;
const REACH: number = 7;

/** Moments from cumulants: mₙ = Σₖ C(n − 1, k − 1)·κₖ·mₙ₋ₖ. */
function momentsFrom(cumulant: (order: number) => number, order: number): number[] {
  const moments = [1];
  for (let n = 1; n <= order; n++) {
    let total = 0;
    for (let k = 1, binomial = 1; k <= n; binomial *= (n - k) / k, k++)
      total += binomial * cumulant(k) * moments[n - k];
    moments.push(total);
  }
  return moments;
}

function normalLaw(mean: number, spread: number): KernelLaw {
  const scores = linspace(-REACH, REACH, POINTS);
  return {
    mean,
    spread,
    moments: (order) => momentsFrom((n) => Number(n === 2), order),
    points: scores.map((z) => mean + spread * z),
    scores,
  };
}

/** Keeps the points whose scores can be trusted, which are those that rise steadily within `reach`. */
function tabulate(
  candidates: readonly number[],
  scoreOf: (x: number) => number,
  reach: number,
): Pick<KernelLaw, "points" | "scores"> {
  const [points, scores]: number[][] = [[], []];
  for (const x of candidates) {
    const score = scoreOf(x);
    if (Math.abs(score) > reach || !(score > (scores.at(-1) ?? -Infinity))) continue;
    points.push(x);
    scores.push(score);
  }
  return { points, scores };
}

function squareRootLaw(parameters: Parameters, years: number): KernelLaw {
  const { decay, scale, degrees } = numbersOf(cirStep(parameters, years));
  const noncentrality = (decay * parameters.x0) / scale;
  const width = Math.sqrt(2 * degrees + 4 * noncentrality);
  const cumulant = (n: number): number =>
    Array.from({ length: n - 1 }, (_, i) => (2 * (i + 1)) / width).reduce(
      (a, b) => a * b,
      (degrees + n * noncentrality) / width,
    );
  const root = Math.sqrt(degrees + noncentrality);
  const candidates = linspace(Math.max(root - REACH, 1e-3), root + REACH, POINTS).map((u) => scale * u * u);
  return {
    mean: scale * root ** 2,
    spread: scale * width,
    moments: (order) => momentsFrom((n) => (n === 1 ? 0 : cumulant(n)), order),
    ...tabulate(candidates, (x) => noncentralNormalScore(x / scale, { degrees, noncentrality }), 6),
  };
}

function hestonLaw(parameters: Parameters, years: number): KernelLaw {
  const [, mean, second] = hestonMoments(parameters, years, 2);
  const spread = Math.sqrt(second - mean ** 2);
  const moments = (order: number): number[] => {
    const raw = hestonMoments(parameters, years, order);
    return raw.map((_, n) => {
      let total = 0;
      for (let k = 0, binomial = 1; k <= n; binomial *= (n - k) / (k + 1), k++)
        total += binomial * raw[k] * (-mean) ** (n - k);
      return total / spread ** n;
    });
  };
  const cdf = hestonCdf(parameters, years, mean - 40 * spread, mean + 40 * spread);
  const candidates = linspace(-4, 4, POINTS).map((u) => mean + spread * Math.sinh(u));
  return { mean, spread, moments, ...tabulate(candidates, (y) => normalQuantile(cdf(y)), 5.8) };
}

function ouLaw(parameters: Parameters, years: number): KernelLaw {
  const { decay, shift, variance } = numbersOf(ouStep(parameters, years));
  return normalLaw(decay * parameters.x0 + shift, Math.sqrt(variance));
}

const LAWS: Readonly<Record<KernelName, (parameters: Parameters, years: number) => KernelLaw>> = {
  brownian: (_, years) => normalLaw(0, Math.sqrt(years)),
  ou: ouLaw,
  "square-root": squareRootLaw,
  heston: hestonLaw,
};

/** Fills in the defaults, and refuses what the kernel cannot take. `field` is the kernel's place in the spec. */
export function completeKernel({ name, parameters: given }: KernelSpec, field: string): KernelSpec {
  const [title, defaults] = [kernelTitles[name], examplesOf(kernelParameters[name])];
  const known = Object.keys(defaults);
  for (const [key, value] of Object.entries(given)) {
    const place = `${field}.parameters.${key}`;
    const advice = `${didYouMean(key, known)} It takes ${listOf(known) || "none"}.`;
    if (!known.includes(key)) refuse(place, `The ${title} kernel has no parameter ${quoted(key)}.${advice}`);
    const isFree = name === "ou" && key !== "sigma";
    if (!isFree && (key === "rho" ? Math.abs(value) >= 1 : value <= 0))
      refuse(
        place,
        `The kernel's ${key} is ${value}, but it must be ${key === "rho" ? "between −1 and 1" : "above 0"}.`,
      );
  }
  return { name, parameters: { ...defaults, ...given } };
}

export function kernelLawAt({ name, parameters }: KernelSpec, years: number): KernelLaw {
  return LAWS[name](parameters, years);
}

export function scoreUnder(law: KernelLaw, x: number): number {
  return interpolate(law.points, law.scores, x);
}

export function pointUnder(law: KernelLaw, score: number): number {
  return interpolate(law.scores, law.points, score);
}

/** The Gauss nodes of X, ascending. */
export function nodesOf(law: KernelLaw, count: number): number[] {
  return ruleFromMoments(law.moments(2 * count)).nodes.map((node) => law.mean + law.spread * node);
}
