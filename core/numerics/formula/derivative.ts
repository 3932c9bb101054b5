import { call, substitute, total } from "./build.ts";
import { fold, isLiteral, literal, type Expression } from "./expression.ts";
import { operations } from "./functions.ts";
import { formulaError, parseFormula } from "./parse.ts";
import { LOOKUP, tableIn } from "./table.ts";

/** The symbolic derivative in one name. At a kink or a step it takes the value from one side. */
export function derivative(expression: Expression, name: string): Expression {
  return fold<Expression>(expression, (node, inner) => {
    if (node.kind !== "call") return literal(Number(node.kind === "name" && node.name === name));
    if (inner.every((slope) => isLiteral(slope, 0))) return literal(0);
    // The branch not taken may be NaN, so it must be selected away rather than multiplied by zero.
    if (node.name === "if") return call("if", node.args[0], inner[1], inner[2]);
    const table = tableIn(node);
    if (table) {
      const at = (shift: number): Expression => call(LOOKUP, call("+", node.args[0], shift), table);
      return call("*", call("-", at(0.5), at(-0.5)), inner[0]);
    }
    const operation = operations.get(node.name);
    if (!operation) throw formulaError(`${node.name}() has no derivative in ${name}.`, node.column);
    const args = new Map(operation.args.map((argument, i) => [argument, node.args[i]]));
    const terms = (operation.partials ?? []).map((partial, i) =>
      isLiteral(inner[i], 0) ? 0 : call("*", substitute(parseFormula(partial), args), inner[i]),
    );
    return total(terms);
  });
}
