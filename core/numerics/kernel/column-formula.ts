// One formula, evaluated down long columns of data again and again as a few scalars change.
import { formula } from "../formula/build.ts";
import { fold, named, namesIn, type Expression } from "../formula/expression.ts";
import { sum } from "../math/statistics.ts";
import { BLOCK } from "./kernel.ts";
import { Machine } from "./machine.ts";

/** Arrays of one length, by the names that the formula uses. */
export type Columns = Readonly<Record<string, Float64Array>>;

export interface BoundFormula {
  sum(inputs: ArrayLike<number>): number;
  values(inputs: ArrayLike<number>): Float64Array;
}

const RESULT: string = "formula:result";
/** Redoing these costs no more than loading their result. */
const CHEAP: ReadonlySet<string> = new Set(["+", "-", "*", "unary -"]);

interface Split {
  readonly main: Expression;
  /** The costly parts that depend on the data alone, by the names that stand for them in `main`. */
  readonly hoisted: Map<string, Expression>;
}

function splitOffData(expression: Expression, inputs: readonly string[]): Split {
  const ids = new Map<string, number>();
  const hoisted = new Map<string, Expression>();
  type Part = { id: number; whole: Expression; rest: Expression; varies: boolean; costly: boolean };
  const lifted = ({ id, whole, rest, varies, costly }: Part): Expression => {
    if (varies || !costly) return rest;
    hoisted.set(`formula:${id}`, whole);
    return named(`formula:${id}`);
  };
  const root = fold<Part>(expression, (node, args) => {
    const key = node.kind === "number" ? `#${node.value}` : `${node.name}(${args.map(({ id }) => id).join()})`;
    const id = ids.get(key) ?? ids.size;
    ids.set(key, id);
    if (node.kind !== "call") {
      return { id, whole: node, rest: node, varies: node.kind === "name" && inputs.includes(node.name), costly: false };
    }
    const varies = args.some((arg) => arg.varies);
    const costly = !CHEAP.has(node.name) || args.some((arg) => arg.costly);
    return { id, whole: node, rest: varies ? { ...node, args: args.map(lifted) } : node, varies, costly };
  });
  return { main: root.varies ? root.rest : expression, hoisted };
}

/** a^b as exp(b·log a) where b is not a plain number, which the kernel would otherwise hand back value by value. */
export function withoutGeneralPowers(expression: Expression): Expression {
  return fold<Expression>(expression, (node, args) => {
    if (node.kind !== "call") return node;
    return node.name === "^" && args[1].kind !== "number"
      ? formula`exp(${args[1]} * log(${args[0]}))`
      : { ...node, args };
  });
}

/** Views of a column in blocks. The last is padded with a value of its own, which keeps the kernel on its fast path. */
function blocksOf(column: Float64Array): Float64Array[] {
  return Array.from({ length: Math.ceil(column.length / BLOCK) }, (_, block) => {
    const view = column.subarray(block * BLOCK, (block + 1) * BLOCK);
    if (view.length === BLOCK) return view;
    const padded = new Float64Array(BLOCK).fill(view[0]);
    padded.set(view);
    return padded;
  });
}

type StageName = "hoist" | "main" | "add";

export class ColumnFormula {
  readonly #machine: Machine<StageName>;
  readonly #hoisted: readonly string[];
  readonly #reads: Readonly<Record<StageName, readonly string[]>>;

  /** `inputs` name the scalars. Every other name is a column. */
  constructor(expression: Expression, inputs: readonly string[]) {
    const { main, hoisted } = splitOffData(expression, inputs);
    const columnsIn = (...roots: Expression[]): string[] =>
      [...namesIn(...roots)].filter((name) => !inputs.includes(name));
    const [plain, add] = [main, formula`${main} + ${named(RESULT)}`].map((rule) => new Map([[RESULT, rule]]));
    this.#machine = new Machine({ hoist: hoisted, main: plain, add }, inputs);
    this.#hoisted = [...hoisted.keys()];
    this.#reads = { hoist: columnsIn(...hoisted.values()), main: columnsIn(main), add: columnsIn(main) };
  }

  /** Does the work that depends on the data alone, once. */
  bind(columns: Columns): BoundFormula {
    const { length } = Object.values(columns)[0];
    const count = Math.ceil(length / BLOCK);
    const blocks = new Map<string, Float64Array[]>();
    const runnerOf = (stage: StageName): ((block: number, inputs?: ArrayLike<number>) => void) => {
      const [run, names] = [this.#machine.runner(stage), this.#reads[stage]];
      const registers = names.map((name) => this.#machine.register(name));
      const sources = names.map((name) => blocks.get(name) ?? blocksOf(columns[name]));
      names.forEach((name, i) => blocks.set(name, sources[i]));
      return (block, inputs) => {
        for (let i = 0; i < registers.length; i++) registers[i].set(sources[i][block]);
        run(inputs);
      };
    };
    const collect = (run: (block: number) => void, names: readonly string[]): Float64Array[] => {
      const registers = names.map((name) => this.#machine.register(name));
      const outputs = names.map(() => new Float64Array(count * BLOCK));
      for (let block = 0; block < count; block++) {
        run(block);
        for (let i = 0; i < outputs.length; i++) outputs[i].set(registers[i], block * BLOCK);
      }
      return outputs;
    };
    const hoist = runnerOf("hoist");
    collect((block) => hoist(block, block === 0 ? [] : undefined), this.#hoisted).forEach((column, i) =>
      blocks.set(this.#hoisted[i], blocksOf(column)),
    );
    const [main, add, result] = [runnerOf("main"), runnerOf("add"), this.#machine.register(RESULT)];
    return {
      // The last block goes first, so that its padding can be cleared before the rest are added to it.
      sum(inputs: ArrayLike<number>): number {
        main(count - 1, inputs);
        result.fill(0, length - (count - 1) * BLOCK);
        for (let block = 0; block < count - 1; block++) add(block, block === 0 ? inputs : undefined);
        return sum(result);
      },
      values: (inputs) =>
        collect((block) => main(block, block === 0 ? inputs : undefined), [RESULT])[0].subarray(0, length),
    };
  }
}
