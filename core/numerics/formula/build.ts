// Builds expressions, simplifying as it goes.
import { fold, isLiteral, literal, type Expression } from "./expression.ts";
import { constants, operations } from "./functions.ts";
import { parseFormula } from "./parse.ts";
import { LOOKUP, readTable, type LookupTable } from "./table.ts";

export type Operand = Expression | number;

export function toExpression(operand: Operand): Expression {
  return typeof operand === "number" ? literal(operand) : operand;
}

export function call(name: string, ...operands: readonly Operand[]): Expression {
  const args = operands.map(toExpression);
  const operation = operations.get(name);
  if (operation && args.every((arg) => arg.kind === "number")) {
    const [a, b, c] = args.map((arg) => arg.value);
    return literal(operation.evaluate(a, b, c));
  }
  return shorten(name, args) ?? { kind: "call", name, args };
}

function isCall(expression: Expression, name: string): expression is Expression & { kind: "call" } {
  return expression.kind === "call" && expression.name === name;
}

function shorten(name: string, [a, b, c]: readonly Expression[]): Expression | undefined {
  switch (name) {
    case "+":
      return isLiteral(a, 0) ? b : isLiteral(b, 0) ? a : undefined;
    case "-":
      return isLiteral(b, 0) ? a : isLiteral(a, 0) ? call("unary -", b) : undefined;
    case "*":
      return shortenProduct(a, b);
    case "/":
      return isLiteral(b, 1) || isLiteral(a, 0) ? a : undefined;
    case "^":
      return isLiteral(b, 1) ? a : isLiteral(b, 0) ? literal(1) : undefined;
    case "unary -":
      return isCall(a, "unary -") ? a.args[0] : undefined;
    case "log":
      return isCall(a, "exp") ? a.args[0] : undefined;
    case LOOKUP:
      return a.kind === "number" ? literal(readTable((b as LookupTable).entries(), a.value)) : undefined;
    case "if":
      return a.kind === "number" ? (a.value === 0 ? c : b) : undefined;
    default:
      return undefined;
  }
}

/** Keeps a numeric factor in front, where the next one can merge with it. */
function shortenProduct(a: Expression, b: Expression): Expression | undefined {
  if (b.kind === "number") return call("*", b, a);
  if (a.kind !== "number") return undefined;
  if (a.value === 0) return a;
  if (a.value === 1) return b;
  if (a.value === -1) return call("unary -", b);
  return isCall(b, "*") && b.args[0].kind === "number" ? call("*", a.value * b.args[0].value, b.args[1]) : undefined;
}

/** Replaces names by numbers or other expressions. */
export function substitute(expression: Expression, values: ReadonlyMap<string, Operand>): Expression {
  return fold<Expression>(expression, (node, args) => {
    if (node.kind === "call") return call(node.name, ...args);
    return node.kind === "name" ? toExpression(values.get(node.name) ?? constants.get(node.name) ?? node) : node;
  });
}

const templates: WeakMap<TemplateStringsArray, Expression> = new WeakMap();

/** An expression written in the formula language: formula`${drift} * ${dt} + sqrt(${variance})`. */
export function formula(parts: TemplateStringsArray, ...operands: readonly Operand[]): Expression {
  const template = templates.get(parts) ?? parseFormula(parts.reduce((text, part, i) => `${text}_${i - 1}${part}`));
  templates.set(parts, template);
  return substitute(template, new Map(operands.map((operand, i) => [`_${i}`, operand])));
}

export function total(terms: readonly Operand[]): Expression {
  return terms.reduce<Expression>((sum, term) => call("+", sum, term), literal(0));
}
