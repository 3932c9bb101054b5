// Compiles variants into one kernel program, and runs it over columns of paths.
import { formula, total, type Operand } from "../../../numerics/formula/build.ts";
import { namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { Machine } from "../../../numerics/kernel/machine.ts";
import { resolvePaths } from "../contracts/contract.ts";
import { Functionals } from "../contracts/functionals.ts";
import { SAME_TIME, stopsOf, type Stops, type TimeGrid } from "../system/grid.ts";
import {
  coarsen,
  createCoupledPath,
  suppliedNormal,
  valueAt,
  type CoupledPath,
  type Noise,
  type Segment,
} from "../schemes/coupled-path.ts";
import { dynamicsKey, refined, type Variant } from "./plan.ts";
import { DURATION, Recurrence, inputNames, type StageName } from "../system/recurrence.ts";
import { isExact } from "../schemes/schemes.ts";
import { discountOf } from "../system/system.ts";

/** A path that ends beyond this has exploded, even if it has not overflowed yet. */
const EXPLODED: number = 1e100;

export interface Engine {
  /** Live views of the outputs, which each run overwrites. */
  readonly outputs: readonly Float64Array[];
  /** Whether the first output depends on supplied normals. */
  readonly takesNormals: boolean;
  /**
   * Simulates one column of paths. With `onDate`, the outputs are computed at every date, the start included.
   * Supplied `normals` are in the order of the finest steps and then of the Brownian motions.
   */
  run(seed: number, column: number, onDate?: (date: number) => void, normals?: readonly Float64Array[]): void;
  /** The same, computing the outputs after every `every` substeps, and at the horizon, and giving the time to `visit`. */
  trace(seed: number, column: number, every: number, visit: (years: number) => void): void;
  /** Takes the paths in the registers from the date before `date` to it, and computes the outputs there. */
  resume(seed: number, column: number, date: number): void;
  /** A live view of a register that an output depends on. */
  register(register: Expression): Float64Array;
}

export class EngineBuilder {
  readonly #recurrence: Recurrence = new Recurrence();
  readonly #grid: TimeGrid;
  readonly #finest: number;
  readonly #noise: Noise;
  readonly #paths: Map<string, { path: CoupledPath; functionals: Functionals }> = new Map();
  /** Of the first variant. Those of one plan have the same named times. */
  #stops?: Stops;

  /** `finest` is the most parts into which any coupled path divides a substep. */
  constructor(grid: TimeGrid, finest: number, noise: Noise = {}) {
    this.#noise = noise;
    this.#grid = grid;
    this.#finest = finest;
  }

  #pathFor(variant: Variant, parts: number): { path: CoupledPath; functionals: Functionals } {
    const { system, steppers, spec } = variant;
    const key = `${parts} ${variant.stretch} ${dynamicsKey(spec)}`;
    const known = this.#paths.get(key);
    if (known) return known;
    const { horizon, steps, substeps } = this.#grid;
    this.#stops ??= stopsOf(this.#grid, variant.namedTimes);
    // A martingale's tables are made for one step, so a coarser coupled path needs a path of its own.
    const sharesPath = isExact(system, steppers) && !system.calibration?.isMartingale;
    const dt = this.#stops.between.size > 0 ? DURATION : horizon / (steps * substeps);
    const path =
      parts < this.#finest && sharesPath
        ? coarsen(this.#pathFor(variant, this.#finest).path, parts)
        : createCoupledPath(this.#recurrence, system, steppers, { dt, parts, finest: this.#finest }, this.#noise);
    const made = { path, functionals: new Functionals(this.#recurrence, path, spec) };
    this.#paths.set(key, made);
    return made;
  }

  /** A formula in the state and its path functions, with each substep divided into `parts`. NaN on an exploded path. */
  measure(variant: Variant, expression: Expression, parts: number = 1): Expression {
    const { path, functionals } = this.#pathFor(variant, parts);
    const resolved = resolvePaths(expression, (pathCall) => functionals.valueOf(pathCall));
    const size = total(path.current.stored.map((stored) => formula`abs(${stored})`));
    return formula`if(${size} < ${EXPLODED}, ${valueAt(resolved, path.current)}, ${NaN})`;
  }

  pathOf(variant: Variant): CoupledPath {
    return this.#pathFor(variant, 1).path;
  }

  /** A value that each step of the path updates. */
  foldOverSteps(
    variant: Variant,
    start: Operand,
    next: (value: Expression, segment: Segment) => Expression,
  ): Expression {
    const register = this.#recurrence.register(start);
    this.#recurrence.assign("substep", register, this.pathOf(variant).segments.reduce<Expression>(next, register));
    return register;
  }

  sumOverSteps(variant: Variant, term: (segment: Segment) => Expression): Expression {
    return this.foldOverSteps(variant, 0, (sum, segment) => formula`${term(segment)} + ${sum}`);
  }

  discountedPayoff(variant: Variant, parts: number = 1): Expression {
    const own = refined(variant, parts);
    return formula`${discountOf(own.system, own.spec)} * ${this.measure(own, own.contract.payoff, parts)}`;
  }

  /** Richardson-Romberg's combination of a quantity on two step sizes, if the spec asks for it. */
  #extrapolated({ spec }: Variant, parts: number, valueOn: (parts: number) => Expression): Expression {
    const plain = valueOn(parts);
    return spec.extrapolate ? formula`2 * ${valueOn(2 * parts)} - ${plain}` : plain;
  }

  /** The discounted payoff, extrapolated if the spec says so. */
  estimate(variant: Variant, parts: number = 1): Expression {
    return this.#extrapolated(variant, parts, (own) => this.discountedPayoff(variant, own));
  }

  /** A formula in the state, extrapolated as the estimate is. A calibrated price has no bias to take out. */
  level(variant: Variant, expression: Expression): Expression {
    if (variant.system.calibration) return this.measure(variant, expression);
    return this.#extrapolated(variant, 1, (own) => this.measure(variant, expression, own));
  }

  build(outputs: readonly Expression[]): Engine {
    const names = outputs.map((output) => this.#recurrence.output(output));
    const stages = this.#recurrence.stages();
    const machine = new Machine<StageName>(stages, inputNames);
    const factors = Math.max(0, ...[...this.#paths.values()].map(({ path }) => path.system.loadings[0].length));
    const inletNames = Array.from({ length: this.#finest * factors }, (_, d) =>
      suppliedNormal(d % factors, Math.floor(d / factors)),
    );
    const used = namesIn(...stages.substep.values());
    const inlets = inletNames.map((name) => (used.has(name) ? machine.register(name) : undefined));
    const ofFirst = namesIn(...this.#recurrence.stages(names.slice(0, 1)).substep.values());
    const [start, substep, date, finish] = (["start", "substep", "date", "finish"] as const).map((stage) =>
      machine.runner(stage),
    );
    const { steps, substeps } = this.#grid;
    const { between, timeOf } = this.#stops ?? stopsOf(this.#grid, []);
    const inputs = new Float64Array(inputNames.length);
    /** The substeps taken since the start. It is unknown on a path that is resumed. */
    let taken = 0;
    let afterSubstep: ((years: number) => void) | undefined;
    const cross = (from: number, to: number, spansLeft: number, normals?: readonly Float64Array[]): void => {
      inputs[2] = (to - from) / substeps;
      for (let part = 0; part < substeps; part++) {
        inputs[0] = from + part * inputs[2];
        inputs[3] = spansLeft * substeps - part;
        for (let d = 0; normals && d < inlets.length; d++) inlets[d]?.set(normals[taken * inlets.length + d]);
        substep(inputs, taken++);
        afterSubstep?.(inputs[0] + inputs[2]);
      }
    };
    const advance = (step: number, normals?: readonly Float64Array[]): void => {
      const inner = between.get(step) ?? [];
      for (let span = 0, from = timeOf(step - 1); span <= inner.length; from = inner[span++])
        cross(from, span < inner.length ? inner[span] : timeOf(step), inner.length + 1 - span, normals);
      inputs[0] = timeOf(step);
      inputs[1] = step;
      date(inputs, step - 1);
    };
    const run: Engine["run"] = (seed, column, onDate, normals) => {
      machine.seed(seed, column);
      taken = 0;
      start(inputs.fill(0));
      for (let step = 0; step <= steps; step++) {
        if (step > 0) advance(step, normals);
        if (onDate || step === steps) finish(inputs);
        onDate?.(step);
      }
    };
    return {
      outputs: names.map((name) => machine.register(name)),
      takesNormals: inletNames.some((name) => ofFirst.has(name)),
      run,
      trace(seed: number, column: number, every: number, visit: (years: number) => void): void {
        const horizon = timeOf(steps);
        afterSubstep = (years): void => {
          if (taken % every !== 0 || years > horizon * (1 - SAME_TIME)) return;
          finish(inputs.with(0, years));
          visit(years);
        };
        run(seed, column);
        afterSubstep = undefined;
        visit(horizon);
      },
      resume(seed: number, column: number, step: number): void {
        machine.seed(seed, column);
        taken = Infinity;
        advance(step);
        finish(inputs);
      },
      register: (register) => machine.register([...namesIn(register)][0]),
    };
  }
}
