// Whether mean reversion can be told from a random walk.
import type { Estimate } from "../../../base/result.ts";
import { formatYears } from "../../../base/text.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { estimated, standardErrors, type Fit } from "../fit/fit.ts";
import { SIGNIFICANCE, type FitCheck } from "../checks/findings.ts";
import { structureOf } from "./structure.ts";
import { pivotOf, speedOf } from "./inversion.ts";
import { pivotFor } from "./pivot.ts";

const REVERSION_SIGNIFICANCE: number = 0.05;

interface Reversion {
  readonly pValue: number;
  /** Whether the model has a drift that could revert. */
  readonly isModelled: boolean;
}

/** Dickey and Fuller's statistic, with each step weighted by the model's variance. Prices are taken in logarithms. */
function dickeyFuller({ model, values: parameters, path, scales }: Fit<Diffusion>): number {
  const { diffusion } = structureOf(model);
  const inLogs = model.domain === "positive";
  const levels = inLogs ? path.values.map((x) => Math.log(x / scales.level)) : path.values.map((x) => x - scales.level);
  let [time, sx, sxx, sm, sxm, smm] = [0, 0, 0, 0, 0, 0];
  path.steps.forEach((dt, i) => {
    const weight = ((inLogs ? path.values[i] : 1) / diffusion.at(parameters, path.values[i], path.times[i])) ** 2;
    const [x, move] = [levels[i], levels[i + 1] - levels[i]];
    time += weight * dt;
    sx += weight * x * dt;
    sxx += weight * x * x * dt;
    sm += weight * move;
    sxm += weight * x * move;
    smm += (weight * move * move) / dt;
  });
  const [spread, pull] = [sxx - (sx * sx) / time, sxm - (sx * sm) / time];
  const noise = (smm - (sm * sm) / time - (pull * pull) / spread) / path.steps.length;
  return -pull / Math.sqrt(spread * noise);
}

/** On the model's own speed where it has one, and otherwise on the series. */
function testReversion(fit: Fit<Diffusion>): Reversion {
  const speed = speedOf(fit.model);
  const isModelled = speed !== undefined || structureOf(fit.model).drift.parameters.length > 1;
  const { path, values, method } = fit;
  if (!speed || !estimated(fit).includes(speed.index))
    return { isModelled, pValue: pivotFor("level", path.steps.length).randomWalkPValue(dickeyFuller(fit)) };
  const rate = speed.at(values);
  const decay = ["euler", "milstein", "two-step"].includes(method) ? 0 : (rate * fit.scales.years) / path.steps.length;
  const errorsAway = (Math.sign(rate) * Math.abs(values[speed.index])) / standardErrors(fit)[speed.index];
  return { isModelled, pValue: pivotOf(fit).randomWalkPValue(errorsAway * (Math.expm1(decay) / decay || 1)) };
}

/** This check passes when the series agrees with the model: it reverts if the model does, and otherwise does not. */
export function reversionCheck(fit: Fit<Diffusion>, halfLife?: Estimate): FitCheck {
  const { pValue, isModelled } = testReversion(fit);
  const reverts = pValue < (isModelled ? REVERSION_SIGNIFICANCE : SIGNIFICANCE);
  const common = { name: "reversion", title: "Mean reversion", pValue, passed: reverts === isModelled, flaw: "" };
  if (!isModelled) {
    const message = reverts
      ? "The series reverts to a level, which this model leaves out, so its long forecasts are too wide. Try OU or exponential OU."
      : "The series shows no clear mean reversion, so a model without it is enough.";
    return { ...common, code: "missed-mean-reversion", message };
  }
  const message = reverts
    ? `The series reverts to its level${halfLife ? `, with a half-life of ${formatYears(halfLife.value)}` : ""}. A random walk would not fit it as well.`
    : "Mean reversion cannot be told from a random walk. Its estimated speed runs high and the long-run level means little: use a longer history, or a model without it.";
  return { ...common, code: "weak-mean-reversion", message };
}
