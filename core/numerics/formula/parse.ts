import jsep from "jsep";
import { DriftlabError } from "../../base/errors.ts";
import { didYouMean, listOf, quoted } from "../../base/text.ts";
import { fold, literal, subexpressions, type Call, type Expression } from "./expression.ts";
import { aliases, constants, functionNames, operations, ORDERINGS, pathFunctions } from "./functions.ts";
import { bracketed, columns } from "./syntax.ts";

const LONGEST_FORMULA: number = 4000;
const TALLEST_TREE: number = 400;

export function formulaError(message: string, column: number | undefined): DriftlabError {
  const place = column === undefined ? "" : `Column ${column}: `;
  return new DriftlabError("bad-formula", place + message, { column });
}

/** Reads a formula and checks its functions. `checkNames` checks the rest. */
export function parseFormula(text: string): Expression {
  if (text.trim() === "") throw formulaError("The formula is empty. Type one, such as max(x - 100, 0).", undefined);
  if (text.length > LONGEST_FORMULA) {
    throw formulaError(`The formula has ${text.length} characters. Shorten it to ${LONGEST_FORMULA}.`, undefined);
  }
  const plain = text.replace(/[−–]/g, "-").replace(/[×·]/g, "*").replace(/\s/g, " ");
  const expression = convert(readSyntax(plain));
  if (fold<number>(expression, (_, heights) => 1 + Math.max(0, ...heights)) > TALLEST_TREE) {
    throw formulaError(`The formula chains more than ${TALLEST_TREE} operations. Group them in brackets.`, undefined);
  }
  return expression;
}

function readSyntax(text: string): jsep.Expression {
  // jsep would take a space between arguments for a comma, and `x.y` or `x[0]` for a member.
  const stray = /[^\p{L}\p{N}_ .,()+\-*/^<>=!&|?:]/u.exec(text);
  if (stray) throw formulaError(`${quoted(stray[0])} has no meaning in a formula. Remove it.`, stray.index + 1);
  const blanked = text.replace(/\b(and|or|not)\b/g, (word) => "&".repeat(word.length));
  const juxtaposed = /(?:[\p{L}\p{N}_.] +|\) *)(?=[\p{L}\p{N}_])|(?:\)|(?<![\p{L}\p{N}_])[\d.]+) *(?=\()/u.exec(
    blanked,
  );
  if (juxtaposed) {
    const column = juxtaposed.index + juxtaposed[0].length + 1;
    throw formulaError("An operator or comma is missing. Write a product with *.", column);
  }
  try {
    return jsep(text);
  } catch (error) {
    const { description, index } = error as { description?: string; index?: number };
    if (description === undefined || index === undefined) throw error;
    throw formulaError(explain(description), Math.min(index, text.length) + 1);
  }
}

function explain(description: string): string {
  if (/^(Expected \)|Unclosed)/.test(description)) return "A bracket is not closed. Add the missing ).";
  if (description.startsWith("Variable names")) return "A name follows a number. Write a product with *, as in 2 * x.";
  if (description.startsWith("missing unaryOp")) return "A sign has nothing after it. Add a number or a name.";
  return `${description}. Correct the formula there.`;
}

function convert(syntax: jsep.Expression): Expression {
  const node = syntax as jsep.CoreExpression;
  const column = columns.get(syntax);
  switch (node.type) {
    case "Literal":
      if (typeof node.value === "number" && Number.isFinite(node.value)) return literal(node.value);
      throw formulaError(`${quoted(node.raw)} is not a finite number. Correct it.`, column);
    case "Identifier":
      return { kind: "name", name: node.name, column };
    case "UnaryExpression":
      if (node.operator === "+") return convert(node.argument);
      return { kind: "call", name: `unary ${node.operator}`, args: [convert(node.argument)], column };
    case "BinaryExpression":
      return convertBinary(node);
    case "ConditionalExpression":
      return { kind: "call", name: "if", args: [node.test, node.consequent, node.alternate].map(convert), column };
    case "CallExpression":
      if (node.callee.type !== "Identifier") break;
      return convertCall((node.callee as jsep.Identifier).name, node.arguments.map(convert), column);
    default:
  }
  throw formulaError("This is not one formula. Use a point for decimals, and commas only between arguments.", column);
}

/** `a < x < b` means `a < x and x < b`. */
function convertBinary(node: jsep.BinaryExpression): Call {
  const name = aliases.get(node.operator) ?? node.operator;
  const left = convert(node.left);
  const right = convert(node.right);
  const inner = node.left as jsep.CoreExpression;
  const chained = inner.type === "BinaryExpression" && ORDERINGS.includes(inner.operator) && !bracketed.has(inner);
  if (!chained || !ORDERINGS.includes(name)) return { kind: "call", name, args: [left, right] };
  return { kind: "call", name: "&&", args: [left, { kind: "call", name, args: [convert(inner.right), right] }] };
}

function convertCall(typed: string, args: Expression[], column: number | undefined): Expression {
  const name = aliases.get(typed) ?? typed;
  const expected = operations.get(name)?.args ?? pathFunctions.get(name);
  if (expected === undefined) {
    const hint = didYouMean(typed, [...functionNames, ...pathFunctions.keys()]);
    throw formulaError(`There is no function ${quoted(typed)}.${hint || " For a product, add *."}`, column);
  }
  if ((name === "max" || name === "min") && args.length > 2) {
    return args.reduce((left, right) => ({ kind: "call", name, args: [left, right], column }));
  }
  if (args.length !== expected.length) {
    const overPath = name === "max" || name === "min" ? ` For the extreme of a path, use ${name}imum(x).` : "";
    const usage = `${typed}(${expected.join(", ")})`;
    const message = `Write ${usage}, with ${expected.length} in the brackets, not ${args.length}.${overPath}`;
    throw formulaError(message, column);
  }
  return { kind: "call", name, args, column };
}

/** Refuses any name outside `known`, and path functions unless they are allowed. */
export function checkNames(expression: Expression, known: readonly string[], allowPaths: boolean = false): void {
  for (const node of subexpressions(expression)) {
    if (node.kind === "name" && !known.includes(node.name) && !constants.has(node.name)) {
      const hint = didYouMean(node.name, known) || ` Use ${listOf(known, "or")}, or add it as a parameter.`;
      throw formulaError(`${quoted(node.name)} is not defined.${hint}`, node.column);
    }
    if (node.kind === "call" && !allowPaths && pathFunctions.has(node.name)) {
      throw formulaError(`${node.name}() needs a whole path, so it cannot be used here. Remove it.`, node.column);
    }
  }
}
