// Whether mean reversion can be told from a random walk.
import { formatYears } from "../../../base/text.ts";
import { columnDot } from "../../../numerics/math/linear-algebra.ts";
import { yearsOf } from "../../../datasets/path.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { estimated, standardErrors, type Fit } from "../fit/fit.ts";
import type { Errors } from "../fit/options.ts";
import { shrinkageFor } from "../uncertainty/sandwich.ts";
import { SIGNIFICANCE, type FitCheck } from "../checks/findings.ts";
import { structureOf } from "./structure.ts";
import { pivotOf, speedOf } from "./inversion.ts";
import { pivotFor } from "./pivot.ts";
import { halfLifeOf, revertsWithinStep } from "./time-scales.ts";

const REVERSION_SIGNIFICANCE: number = 0.05;

interface Reversion {
  readonly pValue: number;
  /** Whether the model has a drift that could revert. */
  readonly isModelled: boolean;
}

/** How the test on the series gets its error. That on a model's speed takes the fit's. */
interface Weighting {
  readonly errors: Errors;
  /** The share of the squared moves that is rounding, which would pass for reversion. */
  readonly rounding?: { readonly share: number };
  /** Of each step, where they move apart from the level. */
  readonly variances?: Float64Array;
}

/** Dickey and Fuller's statistic, with each step weighted by the model's variance. Prices are taken in logarithms. */
function dickeyFuller(
  { model, values: parameters, path, scales }: Fit<Diffusion>,
  { errors, rounding, variances }: Weighting,
): number {
  const { diffusion } = structureOf(model);
  const inLogs = model.domain === "positive";
  const levels = inLogs ? path.values.map((x) => Math.log(x / scales.level)) : path.values.map((x) => x - scales.level);
  let [time, sx, sxx, sm, sxm, smm] = [0, 0, 0, 0, 0, 0];
  const weights = path.steps.map(
    (_, i) =>
      ((inLogs ? path.values[i] : 1) / diffusion.at(parameters, path.values[i], path.times[i])) ** 2 /
      (variances?.[i] ?? 1),
  );
  path.steps.forEach((dt, i) => {
    const [weight, x, move] = [weights[i], levels[i], levels[i + 1] - levels[i]];
    time += weight * dt;
    sx += weight * x * dt;
    sxx += weight * x * x * dt;
    sm += weight * move;
    sxm += weight * x * move;
    smm += (weight * move * move) / dt;
  });
  const [spread, pull] = [sxx - (sx * sx) / time, sxm - (sx * sm) / time];
  const noise = (smm - (sm * sm) / time - (pull * pull) / spread) / path.steps.length;
  if (errors === "hessian") return -pull / Math.sqrt(spread * noise);
  const scores = path.steps.map((dt, i) => {
    const x = levels[i] - sx / time;
    return weights[i] * x * (levels[i + 1] - levels[i] - (sm / time + (pull / spread) * x) * dt);
  });
  const shrinkage = shrinkageFor(path.steps.length);
  const variance = (1 - shrinkage) * columnDot(scores, scores) + shrinkage * spread * noise;
  const share = rounding?.share ?? 0;
  return -(pull + (share * noise * yearsOf(path)) / 2) / Math.sqrt((1 - share) * variance);
}

/** On the model's own speed where it has one, and otherwise on the series. */
function testReversion(fit: Fit<Diffusion>, weighting: Weighting): Reversion {
  const speed = speedOf(fit.model);
  const isModelled = speed !== undefined || structureOf(fit.model).drift.parameters.length > 1;
  const { path, values, method } = fit;
  if (!speed || !estimated(fit).includes(speed.index)) {
    // A variance that has underflowed cannot serve as a weight.
    const statistic = dickeyFuller(fit, weighting) || dickeyFuller(fit, { ...weighting, variances: undefined });
    return { isModelled, pValue: pivotFor("level", path.steps.length).randomWalkPValue(statistic) };
  }
  const rate = speed.at(values);
  const decay = ["euler", "milstein", "two-step"].includes(method) ? 0 : (rate * fit.scales.years) / path.steps.length;
  const errorsAway = (Math.sign(rate) * Math.abs(values[speed.index])) / standardErrors(fit)[speed.index];
  return { isModelled, pValue: pivotOf(fit).randomWalkPValue(errorsAway * (Math.expm1(decay) / decay || 1)) };
}

/** This check passes when the series agrees with the model: it reverts if the model does, and otherwise does not. */
export function reversionCheck(fit: Fit<Diffusion>, weighting: Weighting): FitCheck {
  const { pValue, isModelled } = testReversion(fit, weighting);
  const reverts = pValue < (isModelled ? REVERSION_SIGNIFICANCE : SIGNIFICANCE);
  const common = { name: "reversion", title: "Mean reversion", pValue, passed: reverts === isModelled, flaw: "" };
  if (!isModelled) {
    const message = reverts
      ? "The series reverts to a level, which this model leaves out, so its long forecasts are too wide. Try OU or exponential OU."
      : "The series shows no clear mean reversion, so a model without it is enough.";
    return { ...common, code: "missed-mean-reversion", message };
  }
  const halfLife = halfLifeOf(fit);
  const isMeasured = halfLife !== undefined && halfLife < Infinity && !revertsWithinStep(fit);
  const doubt =
    halfLife === Infinity ? "Use" : "Its estimated speed runs high and the long-run level means little: use";
  const message = reverts
    ? `The series reverts to its ${structureOf(fit.model).drift.dependsOnTime ? "moving " : ""}level${isMeasured ? `, with a half-life of ${formatYears(halfLife)}` : ""}. A random walk would not fit it as well.`
    : `Mean reversion cannot be told from a random walk. ${doubt} a longer history, or a model without it.`;
  return { ...common, code: "weak-mean-reversion", message };
}
