import { toExpression, type Operand } from "../../../numerics/formula/build.ts";
import { named, namesIn, type Expression, type Name } from "../../../numerics/formula/expression.ts";
import type { Stage } from "../../../numerics/kernel/schedule.ts";

/** In the order that they run: `substep` repeats between dates, and `date` follows each run of them. */
export type StageName = "start" | "substep" | "date" | "finish";

/** The time at which the substep starts, or that of the date; and the date's number, from 1. */
export const TIME: Name = named("@time");
export const DATE: Name = named("@date");
/** The substep's length on an uneven grid, and how many substeps remain before the next date, this one included. */
export const DURATION: Name = named("@duration");
export const REMAINING: Name = named("@remaining");
export const inputNames: readonly string[] = [TIME.name, DATE.name, DURATION.name, REMAINING.name];

/** Registers, each with its starting value and its rule for a substep or a date. */
export class Recurrence {
  readonly #stages: Record<StageName, Map<string, Expression>> = {
    start: new Map(),
    substep: new Map(),
    date: new Map(),
    finish: new Map(),
  };

  register(start: Operand): Name {
    const register = named(`@${this.#stages.start.size}`);
    this.#stages.start.set(register.name, toExpression(start));
    return register;
  }

  assign(stage: "substep" | "date", register: Name, value: Expression): void {
    this.#stages[stage].set(register.name, value);
  }

  /** The name of a register that holds `value` once `finish` has run. */
  output(value: Expression): string {
    const name = `@output ${this.#stages.finish.size}`;
    this.#stages.finish.set(name, value);
    return name;
  }

  /** The stages, without the registers that none of these outputs depends on. */
  stages(outputs: readonly string[] = [...this.#stages.finish.keys()]): Record<StageName, Stage> {
    const { start, substep, date, finish } = this.#stages;
    const needed = namesIn(...outputs.flatMap((name) => finish.get(name) ?? []));
    for (const name of needed) {
      for (const used of namesIn(...[substep.get(name), date.get(name)].filter((rule) => rule !== undefined)))
        needed.add(used);
    }
    const prune = (stage: Stage): Stage => new Map([...stage].filter(([name]) => needed.has(name)));
    return { start: prune(start), substep: prune(substep), date: prune(date), finish };
  }
}
