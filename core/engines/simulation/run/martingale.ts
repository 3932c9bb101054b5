// What a calibrated model does between two dates, which vanillas cannot show.
import type { Row } from "../../../base/result.ts";
import { normalEstimate } from "../../../numerics/math/interval.ts";
import { impliedTotalVolatility } from "../../../models/diffusions/black.ts";
import { call, formula } from "../../../numerics/formula/build.ts";
import type { Expression } from "../../../numerics/formula/expression.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { momentsOf, standardError } from "../../../numerics/math/moments.ts";
import { mean, variance } from "../../../numerics/math/statistics.ts";
import { EngineBuilder } from "./engine.ts";
import { planOf } from "./plan.ts";
import { simulateSchema } from "../options/spec.ts";
import type { ModelSpec } from "../options/model.ts";

const GROUPS: number = 10;

export interface Run {
  readonly model: ModelSpec;
  readonly horizon: number;
  readonly paths: number;
  readonly seed: number;
  /** Steps of the scheme from one sampled date to the next. The dynamics' default, when left out. */
  readonly stepsPerDate?: number;
}

/** Calls `take` with each column of the price over its forward, at each of `steps` dates. */
export function sampleLevels(
  { model, horizon, paths, seed, stepsPerDate }: Run,
  steps: number,
  take: (levels: readonly Float64Array[]) => void,
): void {
  const times = Array.from({ length: steps }, (_, date) => (horizon * (date + 1)) / steps);
  const spec = { ...simulateSchema.parse({ analysis: "simulate", model: {}, horizon, steps, payoff: "x" }), model };
  const { main, substeps } = planOf({ ...spec, substeps: stepsPerDate });
  const builder = new EngineBuilder({ horizon, steps, substeps }, 1);
  const forwardAt = (time: number): number => main.system.calibration?.surface.forward(time) ?? NaN;
  const levelAt = (time: number): Expression => formula`${call("at", main.contract.plain, time)} / ${forwardAt(time)}`;
  const engine = builder.build(times.map((time) => builder.measure(main, levelAt(time))));
  for (let column = 0; column * BLOCK < paths; column++) {
    engine.run(seed, column);
    take(engine.outputs);
  }
}

/** S/F halfway, and its growth from there to the horizon. */
function halves(run: Run): { halfway: Float64Array; growth: Float64Array } {
  const [halfway, growth] = [0, 1].map(() => new Float64Array(BLOCK * Math.ceil(run.paths / BLOCK)));
  let at = 0;
  sampleLevels(run, 2, ([middle, end]) => {
    halfway.set(middle, at);
    for (let i = 0; i < BLOCK; i++) growth[at++] = end[i] / middle[i];
  });
  return { halfway, growth };
}

/** The mean gain over the second half, by decile of the level halfway. A martingale has none in any decile. */
export function martingaleDrift(run: Run, level: number): { rows: Row[]; rms: number } {
  const { halfway, growth } = halves(run);
  const order = Uint32Array.from(halfway.keys()).sort((a, b) => halfway[a] - halfway[b]);
  const groups = Array.from({ length: GROUPS }, (_, group) => {
    const members = order.subarray(
      Math.floor((group * order.length) / GROUPS),
      Math.floor(((group + 1) * order.length) / GROUPS),
    );
    const gains = momentsOf(Float64Array.from(members, (i) => growth[i] - 1));
    const { value: drift, stdError, low, high } = normalEstimate(gains.mean, standardError(gains), level, "");
    return { level: mean(Float64Array.from(members, (i) => halfway[i])), drift, stdError, low, high };
  });
  // Sampling noise is taken out of the mean square.
  return {
    rows: groups,
    rms: Math.sqrt(Math.max(0, mean(groups.map(({ drift, stdError }) => drift ** 2 - (stdError ?? 0) ** 2)))),
  };
}

/** Black volatilities of options on the growth over the second half. Strikes are shares of its mean. */
export function forwardSmile(
  run: Run,
  strikesFor: (spread: number) => readonly number[],
): { strike: number; vol: number }[] {
  const { growth } = halves(run);
  const centre = mean(growth);
  return strikesFor(Math.sqrt(variance(growth))).map((strike) => {
    const side = strike < 1 ? -1 : 1;
    let total = 0;
    for (let i = 0; i < growth.length; i++) {
      const gain = side * (growth[i] - centre * strike);
      total += gain + Math.abs(gain);
    }
    const logValue = Math.log(total / (2 * centre * growth.length));
    return { strike, vol: impliedTotalVolatility(Math.log(strike), logValue) / Math.sqrt(run.horizon / 2) };
  });
}
