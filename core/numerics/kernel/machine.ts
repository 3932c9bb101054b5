import { evaluator, type Evaluator } from "../formula/evaluate.ts";
import { namesIn } from "../formula/expression.ts";
import { operations } from "../formula/functions.ts";
import { BLOCK, COLUMN_BYTES, createKernel, type Kernel } from "./kernel.ts";
import { Lowering } from "./lower.ts";
import { schedule, type ColumnId, type Instruction, type Stage } from "./schedule.ts";

/** As in `assembly/layout.ts` and `assembly/index.ts`. */
const SCALAR_COPIES: number = 8;
const SCALAR_FLAG: number = 1;
const INSTRUCTION_BYTES: number = 20;

const MOST_KEPT_SCALARS: number = 2 ** 20;

const hostNames: readonly string[] = [...operations.keys()];

interface Varying {
  /** Index into the memory, as numbers. */
  readonly at: number;
  readonly evaluate: Evaluator;
}

interface LoadedStage {
  readonly start: number;
  readonly end: number;
  /** The scalars that depend on the inputs, and so are written before each run. */
  readonly varying: readonly Varying[];
}

type Operand = Instruction["operands"][number];

/** Runs stages of formulas over columns of paths, in the SIMD kernel. */
export class Machine<StageName extends string> {
  readonly #kernel: Kernel;
  readonly #numbers: Float64Array;
  readonly #addresses: Map<Operand | Float64Array, number> = new Map();
  readonly #stages: Record<StageName, LoadedStage>;

  /** `inputs` name the scalars, such as the time, that `run` is given. Every other name is a register. */
  constructor(stages: Readonly<Record<StageName, Stage>>, inputs: readonly string[]) {
    const lowering = new Lowering(inputs);
    const programs = Object.entries<Stage>(stages).map(([name, stage]) => [name, schedule(stage, lowering)] as const);
    const all = programs.flatMap(([, instructions]) => instructions);
    const operands = [...new Set(all.flatMap(({ target, operands: sources }) => [target, ...sources]))];
    const sizeOf = (operand: Operand): number => (typeof operand === "object" ? 8 * SCALAR_COPIES : COLUMN_BYTES);
    const tables = [...new Set(all.flatMap(({ table }) => (table ? [table] : [])))];
    const sizes = [...operands.map(sizeOf), ...tables.map(({ byteLength }) => byteLength)];
    const bytes = sizes.reduce((sum, size) => sum + size, all.length * INSTRUCTION_BYTES);
    this.#kernel = createKernel(bytes, (index, target, a, b) => this.#callHost(index, target, a, b));
    this.#numbers = new Float64Array(this.#kernel.memory.buffer);
    let next = this.#kernel.firstFreeAddress();
    [...operands, ...tables].forEach((item, i) => {
      this.#addresses.set(item, next);
      if (item instanceof Float64Array) this.#numbers.set(item, next / 8);
      next += sizes[i];
    });
    const loaded = programs.map(([name, instructions]) => {
      const stage = this.#load(instructions, next, inputs);
      next = stage.end;
      return [name, stage];
    });
    this.#stages = Object.fromEntries(loaded) as Record<StageName, LoadedStage>;
  }

  #addressOf(operand: Operand | Float64Array): number {
    const address = this.#addresses.get(operand);
    if (address === undefined) throw new RangeError(`no stage uses ${JSON.stringify(operand)}`);
    return address;
  }

  #load(instructions: readonly Instruction[], start: number, inputs: readonly string[]): LoadedStage {
    const words = new Int32Array(this.#kernel.memory.buffer);
    instructions.forEach(({ code, host, table, target, operands }, i) => {
      const [a = 0, b = a, c = 0] = operands.map(
        (operand) => this.#addressOf(operand) + (typeof operand === "object" ? SCALAR_FLAG : 0),
      );
      const rest = table
        ? [this.#addressOf(table), table.length]
        : [b, host === undefined ? c : hostNames.indexOf(host)];
      const encoded = [this.#kernel[`Code.${code}`].value, this.#addressOf(target), a, ...rest];
      words.set(encoded, (start + i * INSTRUCTION_BYTES) / 4);
    });
    const varying: Varying[] = [];
    const scalars = instructions.flatMap(({ operands }) => operands.filter((operand) => typeof operand === "object"));
    for (const scalar of new Set(scalars)) {
      const [at, evaluate] = [this.#addressOf(scalar) / 8, evaluator(scalar.expression, inputs)];
      if (namesIn(scalar.expression).size > 0) varying.push({ at, evaluate });
      else this.#numbers.fill(evaluate([]), at, at + SCALAR_COPIES);
    }
    return { start, end: start + instructions.length * INSTRUCTION_BYTES, varying };
  }

  #callHost(index: number, target: number, a: number, b: number): void {
    const evaluate = operations.get(hostNames[index])?.evaluate ?? ((): number => NaN);
    const numbers = this.#numbers;
    const [strideA, strideB] = [a, b].map((operand) => (operand & SCALAR_FLAG ? 0 : 1));
    for (let i = 0; i < BLOCK; i++) {
      numbers[(target >> 3) + i] = evaluate(numbers[(a >> 3) + i * strideA], numbers[(b >> 3) + i * strideB], NaN);
    }
  }

  /** Starts the random stream that belongs to a seed and a number. */
  seed(seed: number, stream: number): void {
    this.#kernel.seedStream(seed, stream);
  }

  /**
   * A function that runs a stage, given the values of the inputs. Without them, those of its last run stand. A caller
   * that comes back to the same inputs may number them from 0 with `turn`, and their scalars are then computed once.
   */
  runner(name: StageName): (inputs?: ArrayLike<number>, turn?: number) => void {
    const { start, end, varying } = this.#stages[name];
    const numbers = this.#numbers;
    const { run } = this.#kernel;
    const kept: number[] = [];
    const write = (inputs: ArrayLike<number>, first: number): void => {
      for (let i = 0; i < varying.length; i++) {
        const { at, evaluate } = varying[i];
        const value = first + i < kept.length ? kept[first + i] : evaluate(inputs);
        if (first + i === kept.length && first < MOST_KEPT_SCALARS) kept.push(value);
        for (let copy = 0; copy < SCALAR_COPIES; copy++) numbers[at + copy] = value;
      }
    };
    return (inputs, turn = Infinity) => {
      if (inputs) write(inputs, turn * varying.length);
      if (end > start) run(start, end);
    };
  }

  /** A live view of a register. */
  register(name: ColumnId): Float64Array {
    const at = this.#addressOf(name) / 8;
    return this.#numbers.subarray(at, at + BLOCK);
  }
}
