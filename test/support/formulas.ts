import * as fc from "fast-check";
import { functionNames, operations } from "../../core/numerics/formula/functions.ts";

const OPERATORS = ["+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!=", "and", "or"];

/** Random well-formed formulas in the given names. */
export function formulaText(names, functions = functionNames) {
  return fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...names, "0.5", "2", "0"),
      fc.tuple(tie("any"), fc.constantFrom(...OPERATORS), tie("any")).map((parts) => `(${parts.join(" ")})`),
      fc
        .tuple(tie("any"), fc.constantFrom("2", "3", "-1", "0.5", "1.5", "0.3"))
        .map(([base, power]) => `(${base})^${power}`),
      fc.tuple(fc.constantFrom("-", "!"), tie("any")).map(([sign, operand]) => `(${sign}${operand})`),
      fc
        .tuple(fc.constantFrom(...functions), tie("any"), tie("any"), tie("any"))
        .map(([name, ...args]) => `${name}(${args.slice(0, operations.get(name).args.length).join(", ")})`),
    ),
  })).any;
}
