// Whether mean reversion can be told from a random walk.
import { estimated, standardErrors, type Fit } from "../fit/fit.ts";
import { structureOf } from "./structure.ts";
import { pivotOf, speedOf } from "./inversion.ts";
import { pivotFor } from "./pivot.ts";

export interface Reversion {
  readonly pValue: number;
  /** Whether the model has a drift that could revert. */
  readonly isModelled: boolean;
}

/** Dickey and Fuller's statistic, with each step weighted by the model's variance. Prices are taken in logarithms. */
function dickeyFuller({ model, values: parameters, path, scales }: Fit): number {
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
export function testReversion(fit: Fit): Reversion {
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
