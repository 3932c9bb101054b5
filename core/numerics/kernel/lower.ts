// Expressions to a graph of kernel operations, in which equal subexpressions are one node.
import { formula } from "../formula/build.ts";
import { literal, type Call, type Expression } from "../formula/expression.ts";
import { operations } from "../formula/functions.ts";
import { tableIn, type LookupTable } from "../formula/table.ts";

export type Node =
  /** A column that lasts from one stage to the next. */
  | { readonly kind: "register"; readonly id: number; readonly name: string }
  /** The same for every path, and computed outside the kernel. */
  | { readonly kind: "scalar"; readonly id: number; readonly expression: Expression }
  | Step;

export interface Step {
  readonly kind: "step";
  readonly id: number;
  /** A name in `assembly/codes.ts`. */
  readonly code: string;
  readonly args: readonly Node[];
  /** For the code Host, the function's name. */
  readonly host?: string;
  /** For the code Lookup. */
  readonly table?: LookupTable;
}

/** A standard normal or a uniform for each path. Within one run of a stage, equal keys are the same draw. */
export function draw(law: "Normal" | "Uniform", key: string): Expression {
  return { kind: "call", name: `${law} ${key}`, args: [] };
}

/** A non-central χ² for each path. */
export function drawNoncentral(key: string, degrees: Expression, noncentrality: Expression): Expression {
  return { kind: "call", name: `Noncentral ${key}`, args: [degrees, noncentrality] };
}

/** A non-negative variable with this mean and variance, as an increasing function of a normal. */
export function quadraticExponential(mean: Expression, variance: Expression, normal: Expression): Expression {
  return { kind: "call", name: "QuadraticExponential", args: [mean, variance, normal] };
}

const CODES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "+": "Add",
    "-": "Subtract",
    "*": "Multiply",
    "/": "Divide",
    "<": "Less",
    "<=": "LessOrEqual",
    "==": "Equal",
    if: "Select",
    min: "Min",
    max: "Max",
    abs: "Abs",
    sqrt: "Sqrt",
    floor: "Floor",
    exp: "Exp",
    log: "Log",
  }),
);

/** The operations that the kernel lacks, in terms of those that it has. */
const REWRITES: ReadonlyMap<string, (a: Expression, b: Expression) => Expression> = new Map(
  Object.entries<(a: Expression, b: Expression) => Expression>({
    "unary -": (a) => ({ kind: "call", name: "*", args: [literal(-1), a] }),
    "unary !": (a) => formula`${a} == 0`,
    ">": (a, b) => formula`${b} < ${a}`,
    ">=": (a, b) => formula`${b} <= ${a}`,
    "!=": (a, b) => formula`1 - (${a} == ${b})`,
    "&&": (a, b) => formula`if(${a}, ${b} != 0, 0)`,
    "||": (a, b) => formula`if(${a}, 1, ${b} != 0)`,
    sign: (a) => formula`(0 < ${a}) - (${a} < 0) + (${a} - ${a})`,
    ceil: (a) => formula`-floor(-${a})`,
    round: (a) => formula`floor(${a} + 0.5)`,
    exprel: (a) =>
      formula`if(abs(${a}) < 0.01, 1 + ${a} * (1 / 2 + ${a} * (1 / 6 + ${a} * (1 / 24 + ${a} * (1 / 120 + ${a} / 720)))), (exp(${a}) - 1) / ${a})`,
    normpdf: (a) => formula`exp(-0.5 * (${a} * ${a})) / sqrt(2 * pi)`,
  }),
);

const LARGEST_MULTIPLIED_POWER: number = 64;

function rewritePower(base: Expression, exponent: Expression): Expression | undefined {
  if (base.kind === "number" && base.value > 0) return formula`exp(log(${base}) * ${exponent})`;
  if (exponent.kind !== "number" || !Number.isFinite(exponent.value)) return undefined;
  const power = exponent.value;
  if (!Number.isInteger(2 * power)) return formula`exp(${power} * log(${base}))`;
  if (Math.abs(power) > LARGEST_MULTIPLIED_POWER) return undefined;
  if (power < 0) return formula`1 / ${base}^${-power}`;
  if (!Number.isInteger(power)) return formula`sqrt(${base}) * ${base}^${power - 0.5}`;
  const half = formula`${base}^${Math.floor(power / 2)}`;
  return formula`${half} * ${half} * ${base}^${power % 2}`;
}

export class Lowering {
  readonly #scalarNames: readonly string[];
  readonly #byKey: Map<string, Node> = new Map();
  readonly #byExpression: Map<Expression, Node> = new Map();

  /** Every name but these is a register. */
  constructor(scalarNames: readonly string[]) {
    this.#scalarNames = scalarNames;
  }

  lower(expression: Expression): Node {
    const node = this.#byExpression.get(expression) ?? this.#build(expression);
    this.#byExpression.set(expression, node);
    return node;
  }

  step(code: string, args: readonly Node[], tag: string = code, table?: LookupTable): Node {
    const host = code === "Host" ? tag : undefined;
    const key = `${tag}(${args.map(({ id }) => id).join()})`;
    return this.#intern(key, (id) => ({ kind: "step", id, code, args, host, table }));
  }

  #intern(key: string, create: (id: number) => Node): Node {
    const node = this.#byKey.get(key) ?? create(this.#byKey.size);
    this.#byKey.set(key, node);
    return node;
  }

  #build(expression: Expression): Node {
    const scalar = (key: string, value: Expression = expression): Node =>
      this.#intern(key, (id) => ({ kind: "scalar", id, expression: value }));
    if (expression.kind === "number") return scalar(`#${expression.value}`);
    const { name } = expression;
    if (expression.kind === "name") {
      return this.#scalarNames.includes(name)
        ? scalar(name)
        : this.#intern(name, (id) => ({ kind: "register", id, name }));
    }
    const args = expression.args.map((arg) => this.lower(arg));
    const table = tableIn(expression);
    if (table) {
      const [position] = args;
      if (position.kind !== "scalar") return this.step("Lookup", [position], `table ${table.value}`, table);
      return scalar(`table ${table.value}(${position.id})`, { ...expression, args: [position.expression, table] });
    }
    if (!operations.has(name)) {
      // A draw, or one of the kernel's own functions, which read whole columns.
      const [code] = name.split(" ");
      const columns = args.map((arg) =>
        arg.kind === "scalar" && code !== "Noncentral" ? this.step("Copy", [arg]) : arg,
      );
      return this.step(code, columns, name);
    }
    // An argument may have simplified to a scalar, so the call is rebuilt from what the arguments became.
    if (!args.every((arg) => arg.kind === "scalar")) return this.#operation(expression, args);
    const key = `${name}(${args.map(({ id }) => id).join()})`;
    return scalar(key, { ...expression, args: args.map((arg) => arg.expression) });
  }

  #operation({ name, args: [a, b] }: Call, args: readonly Node[]): Node {
    const rewritten = name === "^" ? rewritePower(a, b) : REWRITES.get(name)?.(a, b);
    if (rewritten) return this.lower(rewritten);
    if (name === "/" && b.kind === "number") return this.step("Multiply", [args[0], this.lower(literal(1 / b.value))]);
    const bound = [a, b].findIndex((arg?: Expression) => arg?.kind === "number" && !Number.isNaN(arg.value));
    if ((name === "min" || name === "max") && bound >= 0)
      return this.step(name === "min" ? "AtMost" : "AtLeast", [args[1 - bound], args[bound]]);
    const code = CODES.get(name);
    return code === undefined ? this.step("Host", args, name) : this.step(code, args);
  }
}
