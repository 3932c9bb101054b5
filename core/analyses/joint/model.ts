// The joint model: each series is fitted alone, and the residuals give the correlation of their noise.
import { warningsFrom, type Estimate, type Findings, type Warning } from "../../base/result.ts";
import { DriftlabError, refuse } from "../../base/errors.ts";
import { formatNumber, listOf } from "../../base/text.ts";
import { normalEstimate } from "../../numerics/math/interval.ts";
import { mapSpectrum, spectrum, type MatrixRows } from "../../numerics/math/linear-algebra.ts";
import { criticalValue, normalQuantile } from "../../numerics/math/normal.ts";
import { extent, rankOf, sorted } from "../../numerics/math/statistics.ts";
import { whenOf } from "../../datasets/time.ts";
import { pathOf } from "../../datasets/path.ts";
import { modelNamed } from "../../models/catalogue.ts";
import { covarianceIn, standardErrors, type Fit } from "../../engines/inference/fit/fit.ts";
import { fitModel } from "../../engines/inference/fit-model.ts";
import { modelToSimulate } from "../../engines/inference/handover.ts";
import { requireDomain, estimableModels } from "../../engines/inference/fit/problem.ts";
import type { Member } from "./align.ts";
import { correlationsOf } from "./covariation.ts";
import type { JointSpec } from "./definition.ts";

/** Tried in turn where the spec names no model. */
const DEFAULT_MODELS: readonly string[] = ["kinked", "ou", "bm"];
/** In standard deviations. No normal residual comes near it. */
const OUTLIER: number = 10;

export interface Margin {
  readonly member: Member;
  readonly fit: Fit;
  readonly residuals: Float64Array;
  readonly isFallback: boolean;
}

export function fitMargin(member: Member, spec: JointSpec): Margin {
  const { name, options, values, clock } = member;
  const asked = options?.model ?? spec.model;
  const offered = estimableModels().filter(({ dynamics }) => dynamics);
  let refusal: DriftlabError | undefined;
  for (const choice of asked === undefined ? DEFAULT_MODELS : [asked]) {
    try {
      const model = modelNamed(choice, offered);
      requireDomain(model, member);
      const fit = fitModel(model, pathOf(values, clock.steps));
      return { member, fit, residuals: fit.likelihood.residuals(fit.values), isFallback: refusal !== undefined };
    } catch (error) {
      if (!(error instanceof DriftlabError)) throw error;
      refusal = new DriftlabError(error.code, `${name}: ${error.message}`, {
        field: options?.model === undefined ? "model" : `${options.field}.model`,
      });
    }
  }
  throw refusal ?? new RangeError("no model was tried");
}

export function marginEstimates({ member: { name }, fit }: Margin, level: number): [string, Estimate][] {
  const errors = standardErrors(fit);
  return fit.model.parameters.map((parameter, i) => {
    const isOnBound = fit.onBound.includes(i);
    const estimate = normalEstimate(fit.values[i], isOnBound ? null : errors[i], level, "wald");
    return [
      `${name}.${parameter.name}`,
      { ...estimate, ...(isOnBound && { method: "on a bound" }), meaning: `${name}: ${parameter.meaning}` },
    ];
  });
}

/** Each series is fitted alone, so the entries between two series are undefined. */
export function marginCovariance(margins: readonly Margin[]): Findings["covariance"] {
  const entries = margins.flatMap(({ member, fit }) => {
    const block = covarianceIn(fit);
    return fit.model.parameters.map(({ name }, i) => ({ name: `${member.name}.${name}`, block, i }));
  });
  return {
    names: entries.map(({ name }) => name),
    matrix: entries.map((a) => entries.map((b) => (a.block === b.block ? a.block[a.i][b.i] : NaN))),
  };
}

export function marginWarnings(margins: readonly Margin[]): Warning[] {
  const fallbacks = margins.flatMap(({ member, fit, isFallback }) =>
    isFallback ? `${member.name} (${fit.model.title})` : [],
  );
  const outliers = margins.flatMap(({ member: { name, times, timeKind }, residuals }) => {
    const sizes = residuals.map(Math.abs);
    const [, largest] = extent(sizes);
    return largest > OUTLIER
      ? `${name} by ${formatNumber(largest, 2)} ${whenOf(times[sizes.indexOf(largest) + 1], timeKind)}`
      : [];
  });
  return warningsFrom({
    "simpler-model":
      fallbacks.length > 0 &&
      `The kinked volatility has no proper maximum for ${listOf(fallbacks)}, so a simpler model stands in.`,
    outliers:
      outliers.length > 0 &&
      `Some moves are far beyond the model, in standard deviations: ${listOf(outliers)}. They inflate its volatility, and the plain correlations. Compare with a date range that leaves them out.`,
  });
}

/** The correlation of the ranks' normal scores: as efficient as Pearson's on normal residuals, and not led by one jump. */
export function residualCorrelations(margins: readonly Margin[]): number[][] {
  return correlationsOf(
    margins.map(({ residuals }) => {
      const ascending = sorted(residuals);
      return residuals.map((value) => normalQuantile(rankOf(ascending, value) / (residuals.length + 1)));
    }),
  );
}

/** Fisher's interval. */
export function correlationInterval(value: number, count: number, level: number): number[] {
  return [-1, 1].map((side) => Math.tanh(Math.atanh(value) + (side * criticalValue(level)) / Math.sqrt(count - 3)));
}

/** With the independent series set apart, and the rest cut to their leading eigenvectors. */
export function noiseCorrelations(
  measured: MatrixRows,
  margins: readonly Margin[],
  rank: number | undefined,
): number[][] {
  const linked = margins.flatMap(({ member }, i) => (member.options?.independent ? [] : [i]));
  if (rank !== undefined && rank > linked.length) {
    const message = `The rank is ${rank}, but only ${linked.length} series are correlated. Lower it, or leave it out.`;
    refuse("rank", message);
  }
  let block = linked.map((i) => linked.map((j) => measured[i][j]));
  if (rank !== undefined) {
    const { values, vectors } = spectrum(block);
    const kept = values.map((value, k) => (k < values.length - rank ? 0 : Math.max(value, 0)));
    const cut = mapSpectrum({ values: kept, vectors }, (value) => value);
    block = cut.map((row, i) => row.map((value, j) => value / Math.sqrt(cut[i][i] * cut[j][j]) || 0));
  }
  return measured.map((row, i) =>
    row.map((_, j) => (i === j ? 1 : (block[linked.indexOf(i)]?.[linked.indexOf(j)] ?? 0))),
  );
}

/** As a simulation's spec takes it, from the last date. */
export function systemToSimulate(
  margins: readonly Margin[],
  correlation: MatrixRows,
  isLogged?: boolean,
): Record<string, unknown> {
  return {
    variables: margins.map(({ member, fit }) => ({
      variable: member.name,
      ...modelToSimulate(fit, isLogged, member.name),
    })),
    correlation,
  };
}
