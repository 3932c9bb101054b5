// One long path, summed over cells of equal length.
import { refuse } from "../../base/errors.ts";
import { RandomStream } from "../../numerics/random/stream.ts";
import { formatNumber } from "../../base/text.ts";
import { walkerOf, type Dynamics } from "./dynamics.ts";
import type { LongRunSpec } from "./definition.ts";

export interface Course extends Pick<LongRunSpec, "scheme" | "seed"> {
  readonly stream: number;
  readonly horizon: number;
  readonly burnIn: number;
  readonly step: number;
  /** The rate at which the model forgets its start, per year. */
  readonly speed: number;
  readonly cells: number;
  /** Of the processes dY = −speed·Y dt + dW that run beside it: each speed, for each Brownian motion in turn. */
  readonly controlSpeeds?: readonly number[];
  readonly onCell?: (share: number) => void;
  /** Sees each step of the first variable. */
  readonly onStep?: (from: number, to: number, dt: number) => void;
}

/** Integrals over each cell, in the model's own time. */
export interface Cells {
  readonly times: Float64Array;
  readonly values: Float64Array;
  readonly squares: Float64Array;
  readonly controls: readonly Float64Array[];
  /** The state at the start of each. */
  readonly states: readonly Float64Array[];
  readonly steps: number;
}

/** Undefined if the path explodes. */
export function runPath(dynamics: Dynamics, course: Course): Cells | undefined {
  const { horizon, burnIn, step: firstStep, speed, cells, scheme, controlSpeeds = [], onStep } = course;
  const [{ f, timeChange }, random] = [dynamics, new RandomStream(course.seed, course.stream)];
  const { levels, step } = walkerOf(dynamics, scheme === "implicit");
  const shocks = new Float64Array(dynamics.system.loadings[0].length);
  const followers = new Float64Array(controlSpeeds.length * shocks.length);
  const [times, values, squares, ...controls] = Array.from(
    { length: 3 + followers.length },
    () => new Float64Array(cells),
  );
  const states: Float64Array[] = [];
  let steps = 0;
  const cross = (from: number, length: number, cell: number): void => {
    // Lamberton and Pagès: steps in n^(−1/3) are steps in t^(−1/2).
    const longest = scheme === "decreasing" ? firstStep / Math.sqrt(1 + speed * from) : firstStep;
    const count = Math.ceil(length / longest - 1e-9);
    for (let n = 0; n < count; n++) {
      const dt = length / count / (timeChange ? timeChange(levels) ** 2 : 1);
      const [before, root] = [levels[0], Math.sqrt(dt)];
      const value = cell < 0 ? 0 : f(levels);
      if (!Number.isFinite(value + dt)) return refuseAt(levels, Number.isFinite(dt) ? "function" : "timeChange");
      for (let k = 0; k < shocks.length; k++) shocks[k] = root * random.normal();
      for (let j = 0; j < followers.length; j++) {
        if (cell >= 0) controls[j][cell] += dt * followers[j];
        const own = controlSpeeds[Math.floor(j / shocks.length)];
        followers[j] += shocks[j % shocks.length] - Math.min(own * dt, 1) * followers[j];
      }
      step(dt, shocks);
      if (cell < 0) continue;
      times[cell] += dt;
      values[cell] += dt * value;
      squares[cell] += dt * value * value;
      onStep?.(before, levels[0], dt);
    }
    steps += count;
  };
  cross(0, burnIn, -1);
  for (let cell = 0; cell < cells && isSound(levels); cell++) {
    states.push(levels.slice());
    cross((horizon * cell) / cells, horizon / cells, cell);
    if (cell % 40 === 0) course.onCell?.(cell / cells);
  }
  return isSound(levels) ? { times, values, squares, controls, states, steps } : undefined;
}

function isSound(levels: Float64Array): boolean {
  return levels.every((level) => Math.abs(level) < 1e50);
}

/** On a path that has exploded the formula is not at fault, and the caller finds the explosion. */
function refuseAt(levels: Float64Array, field: "function" | "timeChange"): void {
  if (!isSound(levels)) return;
  const state = Array.from(levels, (level) => formatNumber(level)).join(", ");
  const flaw = field === "function" ? "The function has no finite value" : "The time change is zero or undefined";
  refuse(field, `${flaw} at ${state}, which the path visits. Correct it there.`, "bad-formula");
}
