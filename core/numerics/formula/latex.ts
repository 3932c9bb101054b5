import { fold, type Call, type Expression } from "./expression.ts";

/** LaTeX with the strength of its outermost operator, which tells when it needs brackets. */
interface Piece {
  readonly text: string;
  readonly strength: number;
}

const [LOGIC, COMPARISON, SUM, PRODUCT, POWER, ATOM]: readonly number[] = [0, 1, 2, 3, 4, 5];

const GREEK: ReadonlySet<string> = new Set(
  "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega".split(" "),
);

const RELATIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({ "<": "<", "<=": "\\le", ">": ">", ">=": "\\ge", "==": "=", "!=": "\\ne" }),
);

/** `sigma1` and `sigma_1` become σ₁. Names hold only letters, digits and underscores, so they are inert. */
export function nameToLatex(name: string): string {
  const [, stem, subscript] = /^(.+?)(?:_(.+)|(\d+))?$/u.exec(name)?.filter(Boolean) ?? ["", name];
  const word = (text: string): string => {
    if (GREEK.has(text)) return `\\${text} `;
    const inert = text.replace(/[^\p{L}\p{N}]/gu, "\\_");
    return /^([a-z]|\d+)$/i.test(text) ? text : `\\textit{${inert}}`;
  };
  return subscript === undefined ? word(stem) : `{${word(stem)}}_{${word(subscript)}}`;
}

export function numberToLatex(value: number): string {
  const [digits, exponent] = String(Number(value.toPrecision(10))).split("e");
  return exponent === undefined ? digits : `${digits} \\times 10^{${Number(exponent)}}`;
}

/** `symbols` overrides how names are written. As a `factor`, a sum comes in brackets. */
export function toLatex(
  expression: Expression,
  symbols: ReadonlyMap<string, string> = new Map(),
  as: "whole" | "factor" = "whole",
): string {
  const piece = fold<Piece>(expression, (node, args) => {
    if (node.kind === "call") return callToLatex(node, args);
    if (node.kind === "name") return { text: symbols.get(node.name) ?? nameToLatex(node.name), strength: ATOM };
    const text = numberToLatex(node.value);
    return { text, strength: node.value < 0 ? SUM : text.includes("times") ? PRODUCT : ATOM };
  });
  return operand(piece, as === "factor" ? PRODUCT : SUM);
}

/** A condition that is used as a number is written as an indicator. */
function operand({ text, strength }: Piece, least: number): string {
  if (strength >= least) return text;
  return strength <= COMPARISON && least > COMPARISON ? `\\mathbf{1}_{\\{${text}\\}}` : `\\left(${text}\\right)`;
}

function callToLatex({ name }: Call, args: readonly Piece[]): Piece {
  const [a, b, c] = args;
  const relation = RELATIONS.get(name);
  if (relation) return { text: `${operand(a, SUM)} ${relation} ${operand(b, SUM)}`, strength: COMPARISON };
  switch (name) {
    case "+":
      return { text: `${operand(a, SUM)} + ${operand(b, b.text.startsWith("-") ? PRODUCT : SUM)}`, strength: SUM };
    case "-":
      return { text: `${operand(a, SUM)} - ${operand(b, PRODUCT)}`, strength: SUM };
    case "*": {
      const right = operand(b, PRODUCT);
      return { text: `${operand(a, PRODUCT)}${/^\d/.test(right) ? " \\cdot " : "\\,"}${right}`, strength: PRODUCT };
    }
    case "/":
      return { text: `\\frac{${operand(a, SUM)}}{${operand(b, SUM)}}`, strength: POWER };
    case "^":
      return { text: `{${operand(a, ATOM)}}^{${operand(b, SUM)}}`, strength: POWER };
    case "unary -":
      return { text: `-${operand(a, PRODUCT)}`, strength: SUM };
    case "unary !":
      return { text: `\\text{not } ${operand(a, COMPARISON)}`, strength: LOGIC };
    case "&&":
    case "||": {
      const word = name === "&&" ? "and" : "or";
      return { text: `${operand(a, COMPARISON)} \\text{ ${word} } ${operand(b, COMPARISON)}`, strength: LOGIC };
    }
    case "if": {
      const rows = `${operand(b, SUM)} & \\text{if } ${a.text} \\\\ ${operand(c, SUM)} & \\text{otherwise}`;
      return { text: `\\begin{cases} ${rows} \\end{cases}`, strength: SUM };
    }
    case "sqrt":
      return { text: `\\sqrt{${operand(a, SUM)}}`, strength: ATOM };
    case "abs":
      return { text: `\\left|${operand(a, SUM)}\\right|`, strength: ATOM };
    case "integral":
      return { text: `\\int_0^T ${operand(a, PRODUCT)}\\,dt`, strength: PRODUCT };
    default: {
      const head = name === "normcdf" ? "\\Phi" : name === "normpdf" ? "\\varphi" : `\\operatorname{${name}}`;
      return { text: `${head}\\left(${args.map((arg) => operand(arg, SUM)).join(",\\ ")}\\right)`, strength: ATOM };
    }
  }
}
