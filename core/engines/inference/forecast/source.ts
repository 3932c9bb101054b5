// Paths ahead of a fit's last observation, for any model that has them.
import { RandomStream } from "../../../numerics/random/stream.ts";
import { isDiffusionFit } from "../diffusion/fitter.ts";
import { pathRunner, type PathRunner } from "../diffusion/paths.ts";
import { revertsWithinStep } from "../diffusion/time-scales.ts";
import type { Fit } from "../fit/fit.ts";
import type { EstimateSpec } from "../fit/options.ts";
import type { Values } from "../fit/search.ts";
import { driftView } from "../volatility/drift-view.ts";
import { isVolatilityFit } from "../volatility/fitter.ts";
import { volatilityRunner } from "../volatility/paths.ts";
import { parameterDraws } from "./draws.ts";

/** The model's t at the start and at each point to visit, and the number of the series' steps up to each. */
export interface Stops {
  readonly times: readonly number[];
  readonly counts: readonly number[];
}

export type PathSource = (block: number, stops: Stops, visit: Parameters<PathRunner>[1]) => void;

export function hasForecast(fit: Fit): boolean {
  return isDiffusionFit(fit) || isVolatilityFit(fit);
}

/** A speed that reverts within a step cannot be told from the volatility, so draws of the two would mean nothing. */
export function drawsParameters(fit: Fit, { forecast }: EstimateSpec): boolean {
  const drift = driftView(fit);
  return forecast.parameterUncertainty && !(drift && revertsWithinStep(drift));
}

function runnerOf(fit: Fit, eachItsOwn: boolean): PathRunner {
  if (isDiffusionFit(fit)) return pathRunner(fit, fit.values, eachItsOwn);
  if (isVolatilityFit(fit)) return volatilityRunner(fit, eachItsOwn);
  throw new RangeError("the model has no paths");
}

/** Each draw of the parameters serves `shared` paths in a row. */
export function pathSource(fit: Fit, spec: EstimateSpec, firstStream: number, shared: number = 1): PathSource {
  const [{ path }, { seed }] = [fit, spec];
  const start = path.values[path.values.length - 1];
  const draw = parameterDraws(fit, new RandomStream(seed, firstStream - 1));
  let [drawn, uses] = [fit.values, 0];
  const drawValues = (): Values => (uses++ % shared === 0 ? (drawn = draw()) : drawn);
  const run = runnerOf(fit, drawsParameters(fit, spec));
  return (block, stops, visit) => run({ seed, stream: firstStream + block, start, ...stops, drawValues }, visit);
}
