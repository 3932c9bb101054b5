// What short paths, apart from the one that answers, tell about a model: its pace, its range and its best control.
import { refuse } from "../../base/errors.ts";
import { Regression } from "../../numerics/math/regression.ts";
import { mean, median, variance } from "../../numerics/math/statistics.ts";
import { refuseUnstationary, type Dynamics } from "./dynamics.ts";
import { runPath, type Course } from "./path.ts";
import type { LongRunSpec } from "./definition.ts";

/** Speed × step. Euler's stationary variance is off by half of it. */
export const STIFFNESS: number = 0.01;
const MOST_CONTROLLED: number = 8;
const SPEED_FACTORS: readonly number[] = [1 / 8, 1 / 4, 1 / 2, 1, 2];

export interface Pace {
  /** The fastest and the slowest of the variables' typical rates of reversion, per year. */
  readonly fastest: number;
  readonly slowest: number;
  /** Of the first variable. */
  readonly centre: number;
  readonly spread: number;
}

export function paceOf(dynamics: Dynamics, seed: number): Pace {
  const { components, start } = dynamics;
  const guess = Math.max(0, ...components.map(({ slope }) => Math.abs(slope(start))).filter(Number.isFinite)) || 1;
  for (const speed of [guess, 30 * guess, 1000 * guess]) {
    const course = { scheme: "constant", seed, stream: 1, speed, cells: 400 } as const;
    const times = { horizon: 200 / speed, burnIn: 20 / speed, step: STIFFNESS / speed };
    const states = runPath({ ...dynamics, f: () => 0, timeChange: undefined }, { ...course, ...times })?.states;
    if (!states) continue;
    const spreads = start.map((_, i) => Math.sqrt(variance(states.map((state) => state[i]))));
    // σ²/(2·variance) is the rate for a drift, such as −sign(x), that has no slope.
    const rates = components.map(({ slope, diffusion }, i) => {
      const pull = median(states.map((state) => Math.abs(slope(state)) || 0));
      return pull || mean(states.map((state) => diffusion(state) ** 2)) / (2 * spreads[i] ** 2) || speed;
    });
    const centre = median(states.map((state) => state[0]));
    return { fastest: Math.max(...rates), slowest: Math.min(...rates), centre, spread: spreads[0] };
  }
  refuseUnstationary("its paths grow without bound");
}

export interface ControlProcess {
  readonly speeds: readonly number[];
  /** In the order of a path's controls. */
  readonly coefficients: readonly number[];
  /** The one process of the thesis that has the same long-run effect: E[σ∇G] = weights/speed, with unit weights. */
  readonly speed: number;
  readonly weights: readonly number[];
}

/** Bardou 2.4.1. A few speeds together follow the function so closely that a short regression finds their weights. */
export function controlOf(
  dynamics: Dynamics,
  course: Course,
  asked: LongRunSpec["control"],
): ControlProcess | undefined {
  if (!asked) return undefined;
  const factors = dynamics.system.loadings[0].length;
  if (asked !== true) {
    if (asked.weights.length !== factors)
      refuse("control", `The model has ${factors} Brownian motions. Give one weight for each.`);
    return { ...asked, speeds: [asked.speed], coefficients: asked.weights };
  }
  if (factors > MOST_CONTROLLED)
    refuse(
      "control",
      `A control is learnt for at most ${MOST_CONTROLLED} Brownian motions. Give its speed and weights.`,
    );
  const speeds = SPEED_FACTORS.map((factor) => factor * course.speed);
  const cells = Math.max(250, 20 * speeds.length * factors);
  const horizon = Math.min((4 * cells) / course.speed, 1e7 * course.step);
  const pilot = runPath(dynamics, { ...course, stream: 2, cells, horizon, controlSpeeds: speeds });
  if (!pilot) refuse("control", "The pilot for the control exploded. Use a smaller step.");
  const regression = new Regression(pilot.controls.length + 1);
  regression.add(pilot.values, [...pilot.controls, pilot.times.map((time) => (dynamics.timeChange ? time : 0))]);
  const coefficients = regression.coefficients().slice(0, -1);
  const effects = Array.from({ length: factors }, (_, k) =>
    speeds.reduce((total, speed, j) => total + coefficients[j * factors + k] / speed, 0),
  );
  const size = Math.hypot(...effects);
  return { speeds, coefficients, speed: 1 / size, weights: effects.map((effect) => effect / size) };
}
