// The laws that a step's shock may have. Each has mean 0 and variance 1.
import { bounded, links, type BoundedParameter, type Component } from "./component.ts";
import { JumpLaw } from "./shocks/jumps.ts";
import { normalLaw, type ShockLaw } from "./shocks/law.ts";
import { SkewTLaw } from "./shocks/skew-t.ts";

export interface ShockKind extends Component {
  readonly law: (values: readonly number[]) => ShockLaw;
  readonly starts: readonly (readonly number[])[];
}

/** From this rate on, a step in four or more holds a jump. */
export const DAILY_RATE: number = 0.3;

const nu: BoundedParameter = bounded(
  "nu",
  "Degrees of freedom: fewer mean fatter tails",
  6,
  [2.05, 500],
  links.reciprocal,
);

export const shockKinds = {
  normal: {
    title: "Normal",
    parameters: [],
    equation: () => String.raw`z_t \sim N(0, 1)`,
    law: () => normalLaw,
    starts: [[]],
  },
  t: {
    title: "Student's t",
    parameters: [nu],
    equation: ([degrees]) => String.raw`z_t \sim t(${degrees})`,
    law: ([degrees]) => new SkewTLaw(degrees),
    starts: [[7]],
  },
  "skew-t": {
    title: "Skew t",
    parameters: [nu, bounded("lambda", "Skew: below 0, the left tail is the longer", -0.1, [-0.99, 0.99])],
    equation: ([degrees, skew]) => String.raw`z_t \sim \text{skew } t(${degrees}, ${skew})`,
    law: ([degrees, skew]) => new SkewTLaw(degrees, skew),
    starts: [[7, 0]],
  },
  jumps: {
    title: "Jumps",
    parameters: [
      bounded("jumpRate", "Jumps per step", 0.05, [1e-6, 5], links.log),
      bounded("jumpMean", "Mean jump, in deviations of a step with none", -0.5, [-1000, 1000]),
      bounded("jumpSpread", "Deviation of a jump, in those of a step with none", 3, [0.05, 1000], links.log),
    ],
    equation: () => String.raw`z_t \propto \text{a normal} + \text{Poisson normal jumps}`,
    law: ([rate, mean, spread]) => new JumpLaw(rate, mean, spread),
    starts: [
      [0.1, 0, 2.5],
      [0.01, 0, 6],
      [0.8, 0, 1.5],
      [0.002, 0, 40],
    ],
  },
} as const satisfies Record<string, ShockKind>;

export type Shocks = keyof typeof shockKinds;
