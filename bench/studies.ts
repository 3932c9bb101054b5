// Simulation studies of the estimator. The benchmark runs them in full, and the tests run short versions.
import type { Series } from "../core/datasets/dataset.ts";
import { likelihoodOf } from "../core/engines/inference/diffusion/likelihood.ts";
import { pathOf } from "../core/datasets/path.ts";
import type { Method } from "../core/engines/inference/fit/options.ts";
import { edgeworthTerms } from "../core/engines/inference/diffusion/edgeworth.ts";
import { noncentralLogDensity } from "../core/numerics/special/noncentral-density.ts";
import { normalCdf, normalDensity } from "../core/numerics/math/normal.ts";
import { linspace, sum } from "../core/numerics/math/statistics.ts";
import { diffusions, modelNamed } from "../core/models/catalogue.ts";
import { stationaryLaw } from "../core/models/diffusions/stationary.ts";
import { RandomStream } from "../core/numerics/random/stream.ts";

/** A series with a numeric time, as an analysis takes it. */
export function seriesOf(values: ArrayLike<number>, dt: number): Series {
  const unread = { count: 0, cells: [] };
  const time = Float64Array.from(values, (_, i) => i * dt);
  const columns = [{ name: "x", values: Float64Array.from(values), unread }];
  return { kind: "series", timeKind: "elapsed", time, columns, defaultColumn: "x", unread };
}

/** Exact steps of dX = −κX dt + dW, from 0 or from the stationary law. */
export function ouValues(
  kappa: number,
  dt: number,
  steps: number,
  random: RandomStream,
  stationary: boolean = true,
): Float64Array {
  const decay = Math.exp(-kappa * dt);
  const spread = Math.sqrt(kappa === 0 ? dt : (1 - decay * decay) / (2 * kappa));
  const values = new Float64Array(steps + 1);
  values[0] = stationary && kappa > 0 ? random.normal() / Math.sqrt(2 * kappa) : 0;
  for (let i = 0; i < steps; i++) values[i + 1] = decay * values[i] + spread * random.normal();
  return values;
}

/** Exact steps of a CIR process with σ = 2 and θ = parts/κ, as a sum of squared Ornstein-Uhlenbeck processes. */
export function cirValues(kappa: number, parts: number, dt: number, steps: number, random: RandomStream): Float64Array {
  const values = new Float64Array(steps + 1);
  for (let part = 0; part < parts; part++)
    ouValues(kappa / 2, dt, steps, random).forEach((x, i) => (values[i] += x * x));
  return values;
}

/** ∫|p − exact| for one CIR step from 0.1, with κ = 0.5, θ = 0.06 and σ = 0.15. */
export function densityError(method: Method, dt: number = 1 / 12): number {
  const [kappa, theta, sigma, start] = [0.5, 0.06, 0.15, 0.1];
  const ends = linspace(0.005, 0.3, 6001);
  const values = Float64Array.from(ends.flatMap((end) => [start, end]));
  const path = pathOf(values, new Float64Array(values.length - 1).fill(dt));
  const terms = likelihoodOf(modelNamed("cir", diffusions), method, path).terms([kappa, theta, sigma]);
  const scale = (sigma ** 2 * -Math.expm1(-kappa * dt)) / (4 * kappa);
  const exact = (end: number): number =>
    Math.exp(
      noncentralLogDensity(end / scale, (4 * kappa * theta) / sigma ** 2, (start * Math.exp(-kappa * dt)) / scale),
    ) / scale;
  return (ends[1] - ends[0]) * sum(ends.map((end, i) => Math.abs((Math.exp(terms[2 * i]) || 0) - exact(end))));
}

function kolmogorovDistance(sample: Float64Array, cdf: (y: number) => number): number {
  return sample.sort().reduce((most, y, i) => Math.max(most, Math.abs(cdf(y) - (i + 0.5) / sample.length)), 0);
}

/** The law of √(IT)·(θ̂ − θ) with the true information I, and with the observed one. These correct proposition 3.2.1. */
function edgeworthCdf(y: number, rho: number, information: "true" | "observed"): number {
  return normalCdf(y) + (rho * (information === "true" ? y * y + 1 : 1) * normalDensity(y)) / 2;
}

/** The speed of a centred Ornstein-Uhlenbeck process with θ = 0.5 and T = 50, against its expansions. */
export function edgeworthDistances(
  repeats: number,
): Record<"rho" | "normal" | "corrected" | "observed" | "below" | "above", number> {
  const [theta, years, steps] = [0.5, 50, 2500];
  const law = stationaryLaw({ drift: (x) => -theta * x, diffusion: () => 1, domain: "real" }, 0, 1);
  if (!law) throw new RangeError("an Ornstein-Uhlenbeck process is stationary");
  const { rho } = edgeworthTerms(
    law,
    law.levels.map(() => 1),
    [law.levels.map((x) => -x)],
    years,
  );
  const [withTrue, withObserved] = [new Float64Array(repeats), new Float64Array(repeats)];
  const [dt, random] = [years / steps, new RandomStream(1)];
  for (let repeat = 0; repeat < repeats; repeat++) {
    const x = ouValues(theta, dt, steps, random, false);
    let [squares, products] = [0, 0];
    for (let i = 0; i < steps; i++) [squares, products] = [squares + x[i] * x[i], products + x[i] * x[i + 1]];
    const error = -Math.log(products / squares) / dt - theta;
    withTrue[repeat] = error * Math.sqrt(years / (2 * theta));
    withObserved[repeat] = error * Math.sqrt(squares * dt);
  }
  return {
    rho,
    normal: kolmogorovDistance(withTrue, normalCdf),
    corrected: kolmogorovDistance(withTrue, (y) => edgeworthCdf(y, rho, "true")),
    observed: kolmogorovDistance(withObserved, (y) => edgeworthCdf(y, rho, "observed")),
    below: withObserved.filter((y) => y < -1.96 - rho / 2).length / repeats,
    above: withObserved.filter((y) => y > 1.96 - rho / 2).length / repeats,
  };
}

export function covers({ low, high }: { low?: unknown; high?: unknown }, truth: number): boolean {
  return Number(low ?? -Infinity) <= truth && truth <= Number(high ?? Infinity);
}

/** GARCH(1,1) with weights 0.08 and 0.9 and Student shocks of 5 degrees, rounded to a tenth of the typical step. */
export function realisticValues(steps: number, random: RandomStream): Float64Array {
  let [variance, level] = [1, 0];
  return new Float64Array(steps + 1).map(() => {
    const squares = sum(Array.from({ length: 5 }, () => random.normal() ** 2));
    const move = Math.sqrt((3 * variance) / squares) * random.normal();
    variance = 0.02 + 0.08 * move * move + 0.9 * variance;
    return Math.round(10 * (level += move)) / 10;
  });
}

/** Its mean is 0, with an asymptotic variance of σ²/κ² = 4. */
export const slowOu = { name: "ou", x0: 0, parameters: { kappa: 0.5, theta: 0, sigma: 1 } };

/** Bardou (60) with α = −0.05, β = −0.025 and ν = 0. The mean is 0, with an asymptotic variance of 533. */
export const controlExample = {
  model: {
    variables: [
      { variable: "x", drift: "-0.05 * x - 0.025 * y", diffusion: "1", x0: 0 },
      { variable: "y", drift: "-0.025 * x - 0.05 * y", diffusion: "1", x0: 0 },
    ],
    correlation: 0.5,
  },
  function: "x + y",
  horizon: 5000,
};
