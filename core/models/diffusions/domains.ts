import { formula, type Operand } from "../../numerics/formula/build.ts";
import type { Expression } from "../../numerics/formula/expression.ts";
import type { Diffusion } from "../parts/model.ts";

/** A domain stretched over the whole line by u(x), in which integrands stay smooth up to its ends. */
export interface Domain {
  readonly stretch: (x: Operand) => Expression;
  readonly level: (u: Operand) => Expression;
  /** dx/du. */
  readonly slope: (x: Operand) => Expression;
  /** Folds a value that has just left the domain back into it. */
  readonly reflect: (x: Operand) => Expression;
}

const same = (x: Operand): Expression => formula`${x}`;

export const domains: Readonly<Record<Diffusion["domain"], Domain>> = {
  real: { stretch: same, level: same, slope: () => formula`1`, reflect: same },
  positive: {
    stretch: (x) => formula`log(${x})`,
    level: (u) => formula`exp(${u})`,
    slope: same,
    reflect: (x) => formula`abs(${x})`,
  },
  unit: {
    stretch: (x) => formula`log(${x} / (1 - ${x}))`,
    level: (u) => formula`1 / (1 + exp(-${u}))`,
    slope: (x) => formula`${x} * (1 - ${x})`,
    reflect: (x) => formula`1 - abs(1 - abs(${x}))`,
  },
};
