// Barriers, extremes and passage times of a Brownian motion with drift, by the method of images.
import { LOG_SQRT_TWO_PI, millsRatio, normalCdf, normalDensity } from "../../core/numerics/math/normal.ts";
import { converged, gauss, piecewise, type Side, type Truth } from "./truth.ts";

/** It starts at 0, and its value at the horizon is normal with this mean and deviation. */
export interface Walk {
  readonly mean: number;
  readonly deviation: number;
}

/** Either end may be infinite. */
export type Band = readonly [lower: number, upper: number];

/** A function of the walk's final value, and where it is not smooth. */
export interface Claim {
  readonly pays: (y: number) => number;
  readonly breaks: readonly number[];
}

/** In deviations. The range is widened by the variance, for a payoff that grows as an exponential. */
const REACH: number = 14;

/** The chance that a Brownian bridge from 0 to `y` leaves the band. */
function bridgeExit([lower, upper]: Band, y: number, deviation: number): number {
  if (y <= lower || y >= upper) return 1;
  const image = (level: number): number => Math.exp((-2 * level * (level - y)) / deviation ** 2);
  const width = upper - lower;
  let chance = image(lower) + image(upper);
  for (let shift = width; shift < 6 * deviation + 2 * width; shift += width)
    chance += image(upper + shift) + image(lower - shift) - image(shift) - image(-shift);
  return chance;
}

/** The claim's mean over the paths that leave the band ("in") or never do ("out"). */
export function knocked({ mean, deviation }: Walk, band: Band, knock: "in" | "out", { pays, breaks }: Claim): Truth {
  const integrand = (y: number): number => {
    const exit = bridgeExit(band, y, deviation);
    return (pays(y) * (knock === "in" ? exit : 1 - exit) * normalDensity((y - mean) / deviation)) / deviation;
  };
  const reach = deviation * (REACH + Math.min(deviation, REACH));
  const cuts = [...band, ...breaks];
  return converged((fineness) => piecewise(integrand, [mean - reach, mean + reach], cuts, 24 * fineness));
}

/** The chance that the walk goes at least `distance` to one side. */
export function touchChance({ mean, deviation }: Walk, side: Side, distance: number): number {
  const [short, mirrored] = [(distance - side * mean) / deviation, (distance + side * mean) / deviation];
  // Mills's ratio keeps a huge exponential from meeting a tiny tail.
  const reflected =
    mirrored > 0
      ? normalDensity(short) * millsRatio(mirrored)
      : Math.exp((2 * side * mean * distance) / deviation ** 2) * normalCdf(-mirrored);
  return normalCdf(-short) + reflected;
}

/** E[exp(−discounting·τ); τ < 1], where τ is the time of the first passage to `level` as a share of the horizon. */
export function paidAtHit({ mean, deviation }: Walk, level: number, discounting: number): Truth {
  const distance = Math.abs(level) / deviation;
  const overLogTime = (logTime: number): number => {
    const time = Math.exp(logTime);
    const exponent = (level - mean * time) ** 2 / (2 * deviation ** 2 * time) + discounting * time;
    return distance * Math.exp(-exponent - logTime / 2 - LOG_SQRT_TWO_PI);
  };
  const earliest = Math.min(-1, 2 * Math.log(distance / (REACH + Math.abs(mean) / deviation)));
  return converged((fineness) => gauss(overLogTime, earliest, 0, 100 * fineness));
}

/** ∫ slope(d)·P(the walk goes d to that side) dd from `from` to `to`: the mean of a payoff on the extreme. */
export function overExtreme(walk: Walk, side: Side, slope: (d: number) => number, from: number, to: number): Truth {
  const { mean, deviation } = walk;
  const farthest = Math.max(from, side * mean) + deviation * (REACH + Math.min(deviation, REACH));
  const integrand = (distance: number): number => slope(distance) * touchChance(walk, side, distance);
  return converged((fineness) => gauss(integrand, from, Math.min(to, farthest), 100 * fineness));
}
