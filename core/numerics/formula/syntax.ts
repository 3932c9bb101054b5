// Teaches jsep the formula syntax: powers that bind tighter than a sign, word operators, and positions.
import jsep from "jsep";

const DEEPEST_NESTING: number = 100;

/** Where each token starts, counted from 1. */
export const columns: WeakMap<jsep.Expression, number> = new WeakMap();
export const bracketed: WeakSet<jsep.Expression> = new WeakSet();

for (const operator of ["|", "^", "&", "<<", ">>", ">>>", "%", "===", "!==", "??", "**"]) jsep.removeBinaryOp(operator);
jsep.removeUnaryOp("~");
jsep.removeAllLiterals();
jsep.addBinaryOp("or", jsep.binary_ops["||"]);
jsep.addBinaryOp("and", jsep.binary_ops["&&"]);
for (const operator of ["=", "<>"]) jsep.addBinaryOp(operator, jsep.binary_ops["=="]);

interface Progress {
  depth: number;
  /** Set while jsep's own reader is asked for the token, so that the hook stands aside once. */
  delegating: boolean;
}

const parsers: WeakMap<jsep.HookScope, Progress> = new WeakMap();

jsep.hooks.add("gobble-token", function (this: jsep.HookScope, env: { node?: jsep.Expression }): void {
  const progress = parsers.get(this) ?? { depth: 0, delegating: false };
  parsers.set(this, progress);
  if (progress.delegating) {
    progress.delegating = false;
    return;
  }
  if (++progress.depth > DEEPEST_NESTING) this.throwError(`More than ${DEEPEST_NESTING} levels of nesting`);
  env.node = readPower(this, progress);
  progress.depth--;
});

function readPower(parser: jsep.HookScope, progress: Progress): jsep.Expression | undefined {
  const start = parser.index;
  if (/^not\b/.test(parser.expr.slice(start, start + 4))) return readNegation(parser);
  progress.delegating = true;
  const base = parser.gobbleToken();
  if (!base) return undefined;
  if (parser.expr[start] === "(") bracketed.add(base);
  if (!columns.has(base)) columns.set(base, start + 1);
  parser.gobbleSpaces();
  const operator = ["^", "**"].find((symbol) => parser.expr.startsWith(symbol, parser.index));
  if (operator === undefined) return base;
  parser.index += operator.length;
  const exponent = parser.gobbleToken();
  if (!exponent) parser.throwError(`Expected expression after ${operator}`);
  const power: jsep.Expression = { type: "BinaryExpression", operator: "^", left: base, right: exponent };
  columns.set(power, start + 1);
  return power;
}

/** `not x > 1` would mean different things in Python and in C, so the brackets are required. */
function readNegation(parser: jsep.HookScope): jsep.Expression {
  parser.index += "not".length;
  parser.gobbleSpaces();
  if (parser.char !== "(") parser.throwError('Expected ( after "not"');
  const argument = parser.gobbleToken();
  if (!argument) parser.throwError('Expected expression after "not"');
  return { type: "UnaryExpression", operator: "!", argument, prefix: true };
}
