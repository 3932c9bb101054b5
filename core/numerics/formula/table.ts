// A table of numbers inside a formula. Users cannot type one; calibrated models are built from them.
import type { Expression, Literal } from "./expression.ts";

/** lookup(position, table) reads along straight lines between entries, and is level beyond the ends. */
export const LOOKUP: string = "lookup";

/** Its `value` only tells it from other tables. */
export interface LookupTable extends Literal {
  readonly entries: () => Float64Array;
}

let tablesMade: number = 0;

/** The entries, at least two, are computed when they are first needed. */
export function lookupTable(compute: () => Float64Array): LookupTable {
  let entries: Float64Array | undefined;
  return { kind: "number", value: tablesMade++, entries: () => (entries ??= compute()) };
}

/** The table that a node looks up in, if it is a lookup. */
export function tableIn(node: Expression): LookupTable | undefined {
  return node.kind === "call" && node.name === LOOKUP ? (node.args[1] as LookupTable) : undefined;
}

export function readTable(entries: Float64Array, position: number): number {
  const within = Math.min(Math.max(position, 0), entries.length - 1);
  const below = Math.min(Math.floor(within), entries.length - 2);
  return entries[below] + (within - below) * (entries[below + 1] - entries[below]);
}
