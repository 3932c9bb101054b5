// Each path function as a running total beside the state, so that no path is ever stored.
import { call, formula, toExpression, total } from "../../../numerics/formula/build.ts";
import { literal, literalValue, signature, type Call, type Expression } from "../../../numerics/formula/expression.ts";
import { bridgeArea, bridgeExtreme, onLevels, watch, withinSteps, type Watched } from "./bridge.ts";
import { dateAt, windowDates } from "./contract.ts";
import { valueAt, type CoupledPath } from "../schemes/coupled-path.ts";
import { exitTimeOf } from "./passage.ts";
import { DATE, type Recurrence } from "../system/recurrence.ts";
import type { SimulateSpec } from "../options/spec.ts";

type Grid = Pick<SimulateSpec, "horizon" | "steps" | "integration">;

export class Functionals {
  readonly #recurrence: Recurrence;
  readonly #path: CoupledPath;
  readonly #grid: Grid;
  readonly #made: Map<string, Expression> = new Map();

  constructor(recurrence: Recurrence, path: CoupledPath, grid: Grid) {
    this.#recurrence = recurrence;
    this.#path = path;
    this.#grid = grid;
  }

  /** The function's value at the horizon, in terms of registers. */
  valueOf(pathCall: Call): Expression {
    const key = signature(pathCall);
    const value = this.#made.get(key) ?? this.#make(pathCall);
    this.#made.set(key, value);
    return value;
  }

  #make({ name, args: [subject, ...rest] }: Call): Expression {
    const [first, second] = rest.map(literalValue);
    const { steps } = this.#grid;
    switch (name) {
      case "average":
        return this.#meanOver(subject, 1, steps);
      case "geometricAverage":
        return formula`exp(${this.#meanOver(formula`log(${subject})`, 1, steps)})`;
      case "windowAverage": {
        const window = windowDates(first, second, this.#grid);
        return this.#meanOver(subject, window.first, window.count);
      }
      case "at":
        return dateAt(first, this.#grid) === 0
          ? valueAt(subject, this.#path.initial)
          : this.#meanOver(subject, dateAt(first, this.#grid), 1);
      case "integral":
        return this.#integral(subject);
      case "maximum":
      case "minimum":
        return this.#extreme(subject, name === "maximum" ? 1 : -1);
      case "maximumOnDates":
      case "minimumOnDates":
        return this.#extremeOnDates(subject, name.slice(0, 3));
      case "firstPassage": {
        const startsBelow = literalValue(valueAt(subject, this.#path.initial)) < first;
        return startsBelow ? this.#exitTime(subject, -Infinity, first) : this.#exitTime(subject, first, Infinity);
      }
      case "exitTime":
        return this.#exitTime(subject, first, second);
      default:
        throw new RangeError(`${name} is not a path function`);
    }
  }

  #meanOver(subject: Expression, first: number, count: number): Expression {
    const sum = this.#recurrence.register(0);
    const added = formula`${sum} + ${valueAt(subject, this.#path.current)}`;
    const inWindow = formula`if(${first} <= ${DATE} < ${first + count}, ${added}, ${sum})`;
    this.#recurrence.assign("date", sum, count === this.#grid.steps ? added : inWindow);
    return formula`${sum} / ${count}`;
  }

  /** The trapezoid rule. On even steps it is every step's end, less half the difference between the last and first values. */
  #integral(subject: Expression): Expression {
    const { segments, initial, current } = this.#path;
    const [sum, seen] = [this.#recurrence.register(0), withinSteps(this.#path, subject)];
    const watched = this.#grid.integration === "bridge" ? onLevels(this.#path, subject) : undefined;
    const telescopes = seen === subject && toExpression(segments[0].dt).kind === "number";
    const terms = segments.map((segment) => {
      const [start, end] = [valueAt(seen, segment.from), valueAt(seen, segment.to)];
      const height = telescopes ? end : formula`(${start} + ${end}) / 2`;
      return formula`${segment.dt} * ${height} + ${watched ? bridgeArea(watched, segment) : 0}`;
    });
    this.#recurrence.assign("substep", sum, total([sum, ...terms]));
    if (!telescopes) return sum;
    return formula`${sum} - ${segments[0].dt} / 2 * (${valueAt(subject, current)} - ${valueAt(subject, initial)})`;
  }

  /** An extreme that is still the start is that very number, which a logarithm and back would round. */
  #levelOf(watched: Watched, subject: Expression, record: Expression): Expression {
    const { initial } = this.#path;
    return formula`if(${record} == ${watched.at(initial)}, ${valueAt(subject, initial)}, ${watched.toLevel(record)})`;
  }

  #extreme(subject: Expression, sign: number): Expression {
    const watched = watch(this.#path, subject);
    const record = this.#recurrence.register(watched.at(this.#path.initial));
    const extremes = this.#path.segments.map((segment) => bridgeExtreme(watched, segment, sign));
    const further = (a: Expression, b: Expression): Expression => call(sign > 0 ? "max" : "min", a, b);
    // A condition such as t == 0.5 holds within no step, so the dates are watched too.
    if (withinSteps(this.#path, subject) !== subject)
      this.#recurrence.assign("date", record, further(record, watched.at(this.#path.current)));
    this.#recurrence.assign("substep", record, extremes.reduce(further, record));
    return this.#levelOf(watched, subject, record);
  }

  #extremeOnDates(subject: Expression, pick: string): Expression {
    const watched = watch(this.#path, subject);
    const record = this.#recurrence.register(watched.at(this.#path.initial));
    this.#recurrence.assign("date", record, call(pick, record, watched.at(this.#path.current)));
    return this.#levelOf(watched, subject, record);
  }

  #exitTime(subject: Expression, lower: number, upper: number): Expression {
    const start = literalValue(valueAt(subject, this.#path.initial));
    if (!(start > lower && start < upper)) return literal(0);
    return exitTimeOf(this.#recurrence, this.#path, watch(this.#path, subject), [lower, upper], this.#grid.horizon);
  }
}
