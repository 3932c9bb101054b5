import { fold, type Expression } from "./expression.ts";
import { constants, operations, type Operation } from "./functions.ts";
import { readTable, tableIn } from "./table.ts";

export type Evaluator = (values: ArrayLike<number>) => number;

function operationNamed(name: string): Operation {
  const operation = operations.get(name);
  if (!operation) throw new RangeError(`${name}() has no value at a point`);
  return operation;
}

function constantNamed(name: string): number {
  const value = constants.get(name);
  if (value === undefined) throw new RangeError(`${name} has no value`);
  return value;
}

/** A function of the values of `names`, given in that order. */
export function evaluator(expression: Expression, names: readonly string[]): Evaluator {
  const nothing: Evaluator = () => 0;
  return fold<Evaluator>(expression, (node, [a = nothing, b = nothing, c = nothing]) => {
    const entries = tableIn(node)?.entries();
    if (entries) return (values) => readTable(entries, a(values));
    if (node.kind === "call") {
      const { evaluate } = operationNamed(node.name);
      return (values) => evaluate(a(values), b(values), c(values));
    }
    const index = node.kind === "name" ? names.indexOf(node.name) : -1;
    if (index >= 0) return (values) => values[index];
    const value = node.kind === "number" ? node.value : constantNamed(node.name);
    return () => value;
  });
}

export function evaluate(expression: Expression, values: ReadonlyMap<string, number>): number {
  return evaluator(expression, [...values.keys()])([...values.values()]);
}
