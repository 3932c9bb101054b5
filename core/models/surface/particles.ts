// The leverage of a local-stochastic volatility, by the particle method of Guyon and Henry-Labordère (2012).
// A particle is y = log(S/F) and a variance v. Its step is the simulation's own: Andersen's, with the volatility L(t, y)·√v.
import { clamp, interpolate, linspace, type Numbers } from "../../numerics/math/statistics.ts";
import { readTable } from "../../numerics/formula/table.ts";
import { cirStep, numbersOf } from "../diffusions/transitions.ts";
import type { Parameters } from "../parts/parameters.ts";
import { sampled, smoothed, type GridFunction } from "./grid-function.ts";
import { intervalMeans } from "./intervals.ts";
import type { Surface } from "./surface.ts";
import { Swarm } from "./swarm.ts";
import type { Rows } from "./tabulated.ts";

export interface Leverage {
  /** For each row, as functions of y before its shift: L for the step that starts there, and the shift. */
  readonly leverages: GridFunction[];
  readonly shifts: GridFunction[];
}

/** There are fewer particles once they would take more than this many steps in all. */
const [MOST_PARTICLES, FEWEST_PARTICLES, PARTICLE_STEPS]: readonly number[] = [2 ** 16, 2 ** 13, 2 ** 23];
/** Everything is estimated at these normal scores of y, with this bandwidth. */
const REACH: number = 4.6;
const SCORES: readonly number[] = linspace(-REACH, REACH, 121);
const BANDWIDTH: number = 0.06;
/** Each table's rows have this many points, or fewer once it would hold more than this many. */
const [MOST_POINTS, MOST_ENTRIES]: readonly number[] = [1024, 2 ** 22];
const [LEAST_LEVERAGE, MOST_LEVERAGE]: readonly number[] = [0.02, 20];
/** ψ = variance/mean² above which the variance's draw is exponential. */
const SWITCH: number = 1.5;

const readAt = ({ from, spacing, values }: GridFunction, y: number): number => readTable(values, (y - from) / spacing);

/** Σ values / Σ weights at each score, each smoothed by a bell of this variance. */
function smoothRatio(values: Float64Array, weights: Float64Array, variance: number): Float64Array {
  const grid = { from: -REACH, spacing: SCORES[1] - SCORES[0] };
  const [top, bottom] = [values, weights].map((own) => smoothed({ ...grid, values: own }, variance).values);
  return top.map((value, j) => value / bottom[j]);
}

/** L² = σ²_loc / E[v | y] at each score, with both taken over the step that starts at `row`. */
function leveragesAt(
  swarm: Swarm,
  levels: readonly number[],
  surface: Surface,
  [row, dt]: readonly number[],
  meanOverStep: (variance: number) => number,
): Float64Array {
  const { totals, masses } = swarm.variancesAround(SCORES);
  const expected = smoothRatio(totals, masses, BANDWIDTH ** 2);
  const forward = surface.forward((row + 0.5) * dt);
  const strikes = levels.map((level) => forward * Math.exp(level));
  const { variances } = intervalMeans(surface, row * dt, (row + 1) * dt, strikes);
  // A step covers about 1/√row of the normal scale. Over that reach the time spent, 1/σ², is what adds up.
  const reach = Math.min(1 / (3 * row), 0.1);
  const local = smoothRatio(
    variances.map(() => 1),
    variances.map((own) => 1 / own),
    reach,
  );
  return local.map((own, j) => clamp(Math.sqrt(own / meanOverStep(expected[j])) || 1, LEAST_LEVERAGE, MOST_LEVERAGE));
}

/** Moves every particle in place. Neighbours in y and v take evenly spread draws, which leaves far less noise than random ones. */
function advance(
  swarm: Swarm,
  { leverage, shift }: Record<"leverage" | "shift", GridFunction>,
  { kappa, theta, xi, rho }: Parameters,
  dt: number,
  offset: number,
): void {
  const { decay, scale, degrees } = numbersOf(cirStep({ kappa, theta, sigma: xi }, dt));
  const {
    levels: ys,
    variances: vs,
    weights,
    uniforms: [, uniforms],
    normals: [ofLevel, ofVariance],
  } = swarm;
  const order = swarm.neighbourOrder();
  let [before, after] = [0, 0];
  for (let draw = offset; draw < offset + ys.length; draw++) {
    const i = order[draw - offset];
    const y = ys[i];
    const v = vs[i];
    const own = readAt(leverage, y);
    const mean = decay * v + scale * degrees;
    const variance = 2 * scale * (mean + decay * v);
    const quarter = (own * own * dt) / 4;
    const weight = ((own * rho) / xi) * (1 + (kappa * dt) / 2) - quarter;
    const share = (1 - rho * rho) * quarter;
    const a = weight + share;
    let next: number;
    let room: number;
    let logMoment: number;
    if (variance > SWITCH * mean * mean) {
      const tail = (mean + variance / mean) / 2;
      next = Math.max(0, tail * Math.log(mean / tail / (1 - uniforms[draw])));
      room = 1 - a * tail;
      logMoment = Math.log1p((a * mean) / room);
    } else {
      const centre = Math.sqrt(mean * mean - variance / 2);
      next = (Math.sqrt(centre) + Math.sqrt(mean - centre) * ofVariance[draw]) ** 2;
      room = 1 - 2 * a * (mean - centre);
      logMoment = (a * centre) / room - Math.log(room) / 2;
    }
    const correction = room > 0 ? logMoment : a * (mean + (a / 2) * variance);
    const noise = Math.sqrt(2 * share * (v + next)) * ofLevel[draw];
    const start = y + readAt(shift, y);
    ys[i] = start + weight * next - share * v - correction + noise;
    vs[i] = next;
    before += weights[i] * Math.exp(start);
    after += weights[i] * Math.exp(ys[i]);
  }
  // The step is a martingale, so any change in the particles' mean is their own noise.
  const noise = Math.log(after / before);
  for (let i = 0; i < ys.length; i++) ys[i] -= noise;
}

/** `parameters` are those of Heston's variance. */
export function leverageFor(surface: Surface, parameters: Parameters, { dt, count }: Rows): Leverage {
  const { v0, kappa, theta } = parameters;
  const size = clamp(Math.round(PARTICLE_STEPS / count), FEWEST_PARTICLES, MOST_PARTICLES);
  const points = Math.min(MOST_POINTS, Math.floor(MOST_ENTRIES / count));
  const kept = kappa > 0 ? -Math.expm1(-kappa * dt) / (kappa * dt) : 1;
  const meanOverStep = (variance: number): number => theta + (variance - theta) * kept;
  const level = (value: number): GridFunction => sampled(-1, 1, 2, () => value);
  const first = level(surface.impliedVolatility(dt, surface.forward(dt)) / Math.sqrt(meanOverStep(v0)));
  const [leverages, shifts] = [[first], [level(0)]];
  const swarm = new Swarm(size, v0);
  for (let row = 1; row < count; row++) {
    advance(swarm, { leverage: leverages[row - 1], shift: shifts[row - 1] }, parameters, dt, (7919 * row * row) % size);
    swarm.resample();
    const map = surface.splines.mapAt(row * dt);
    const [found, wanted] = [SCORES.map((z) => swarm.levelAt(z)), SCORES.map((z) => map.logLevel(z))];
    const table = (values: Numbers): GridFunction =>
      sampled(found[0], found[found.length - 1], points, (y) => interpolate(found, values, y));
    // The shift takes the particles' quantiles to the surface's. It undoes the step's error, which rough local volatility makes large.
    shifts.push(table(wanted.map((level, j) => level - found[j])));
    leverages.push(table(leveragesAt(swarm, wanted, surface, [row, dt], meanOverStep)));
  }
  return { leverages, shifts };
}
