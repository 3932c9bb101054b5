// Compiles variants into one kernel program, and runs it over columns of paths.
import { formula, total } from "../formula/build.ts";
import type { Expression } from "../formula/expression.ts";
import { Machine } from "../kernel/machine.ts";
import { resolvePaths } from "./contract.ts";
import { Functionals } from "./functionals.ts";
import { coarsen, createLeg, valueAt, type Leg } from "./leg.ts";
import { dynamicsKey, type Variant } from "./plan.ts";
import { Recurrence, inputNames, type StageName } from "./recurrence.ts";
import { isExact } from "./schemes.ts";
import { discountOf } from "./system.ts";

/** A path that ends beyond this has exploded, even if it has not overflowed yet. */
const EXPLODED: number = 1e100;

export interface TimeGrid {
  readonly horizon: number;
  readonly steps: number;
  readonly substeps: number;
}

export interface Engine {
  /** Live views of the outputs, which each run overwrites. */
  readonly outputs: readonly Float64Array[];
  /** Simulates one column of paths. With `onDate`, the outputs are computed at every date, the start included. */
  run(seed: number, column: number, onDate?: (date: number) => void): void;
}

export class EngineBuilder {
  readonly #recurrence: Recurrence = new Recurrence();
  readonly #grid: TimeGrid;
  readonly #finest: number;
  readonly #legs: Map<string, { leg: Leg; functionals: Functionals }> = new Map();

  /** `finest` is the most parts into which any leg divides a substep. */
  constructor(grid: TimeGrid, finest: number) {
    this.#grid = grid;
    this.#finest = finest;
  }

  #legFor(variant: Variant, parts: number): { leg: Leg; functionals: Functionals } {
    const { system, steppers, spec } = variant;
    const key = `${parts} ${dynamicsKey(spec)}`;
    const known = this.#legs.get(key);
    if (known) return known;
    const { horizon, steps, substeps } = this.#grid;
    const leg =
      parts < this.#finest && isExact(system, steppers)
        ? coarsen(this.#legFor(variant, this.#finest).leg, parts)
        : createLeg(this.#recurrence, system, steppers, {
            dt: horizon / (steps * substeps),
            parts,
            finest: this.#finest,
          });
    const made = { leg, functionals: new Functionals(this.#recurrence, leg, spec) };
    this.#legs.set(key, made);
    return made;
  }

  /** A formula in the state and its path functions, with each substep divided into `parts`. NaN on an exploded path. */
  measure(variant: Variant, expression: Expression, parts: number = 1): Expression {
    const { leg, functionals } = this.#legFor(variant, parts);
    const value = valueAt(
      resolvePaths(expression, (pathCall) => functionals.valueOf(pathCall)),
      leg.current,
    );
    const size = total(leg.current.stored.map((stored) => formula`abs(${stored})`));
    return formula`if(${size} < ${EXPLODED}, ${value}, ${NaN})`;
  }

  discountedPayoff(variant: Variant, parts: number = 1): Expression {
    return formula`${discountOf(variant.system, variant.spec)} * ${this.measure(variant, variant.contract.payoff, parts)}`;
  }

  build(outputs: readonly Expression[]): Engine {
    const names = outputs.map((output) => this.#recurrence.output(output));
    const machine = new Machine<StageName>(this.#recurrence.stages(), inputNames);
    const [start, substep, date, finish] = (["start", "substep", "date", "finish"] as const).map((stage) =>
      machine.runner(stage),
    );
    const { horizon, steps, substeps } = this.#grid;
    const inputs = new Float64Array(inputNames.length);
    const run: Engine["run"] = (seed, column, onDate) => {
      machine.seed(seed, column);
      start(inputs.fill(0));
      for (let step = 0; step <= steps; step++) {
        for (let part = 0; step > 0 && part < substeps; part++) {
          inputs[0] = (horizon * (step - 1 + part / substeps)) / steps;
          substep(inputs);
        }
        inputs[0] = step === steps ? horizon : (horizon * step) / steps;
        inputs[1] = step;
        if (step > 0) date(inputs);
        if (onDate || step === steps) finish(inputs);
        onDate?.(step);
      }
    };
    return { outputs: names.map((name) => machine.register(name)), run };
  }
}
