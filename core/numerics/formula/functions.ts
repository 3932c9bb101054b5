import { normalCdf, normalDensity } from "../math/normal.ts";

export interface Operation {
  /** Its arguments' names, which `partials` and error messages use. */
  readonly args: readonly string[];
  readonly evaluate: (a: number, b: number, c: number) => number;
  /** The derivative in each argument. Absent for a step function, whose derivative is zero wherever it exists. */
  readonly partials?: readonly string[];
}

function unary(evaluate: (a: number) => number, derivative?: string): Operation {
  return { args: ["a"], evaluate, partials: derivative === undefined ? undefined : [derivative] };
}

function binary(evaluate: (a: number, b: number) => number, ...partials: string[]): Operation {
  return { args: ["a", "b"], evaluate, partials: partials.length === 0 ? undefined : partials };
}

/** Reached through symbols. Comparisons give 1 or 0, and any number but 0 is true. */
const operators: Record<string, Operation> = {
  "+": binary((a, b) => a + b, "1", "1"),
  "-": binary((a, b) => a - b, "1", "-1"),
  "*": binary((a, b) => a * b, "b", "a"),
  "/": binary((a, b) => a / b, "1 / b", "-a / b^2"),
  "^": binary((a, b) => a ** b, "b * a^(b - 1)", "a^b * log(a)"),
  "unary -": unary((a) => -a, "-1"),
  "<": binary((a, b) => Number(a < b)),
  "<=": binary((a, b) => Number(a <= b)),
  ">": binary((a, b) => Number(a > b)),
  ">=": binary((a, b) => Number(a >= b)),
  "==": binary((a, b) => Number(a === b)),
  "!=": binary((a, b) => Number(a !== b)),
  "&&": binary((a, b) => Number(a !== 0 && b !== 0)),
  "||": binary((a, b) => Number(a !== 0 || b !== 0)),
  "unary !": unary((a) => Number(a === 0)),
};

const functions: Record<string, Operation> = {
  if: { args: ["a", "b", "c"], evaluate: (a, b, c) => (a !== 0 ? b : c), partials: ["0", "a != 0", "a == 0"] },
  max: binary((a, b) => Math.max(a, b), "a > b", "a <= b"),
  min: binary((a, b) => Math.min(a, b), "a < b", "a >= b"),
  abs: unary(Math.abs, "sign(a)"),
  sign: unary(Math.sign),
  sqrt: unary(Math.sqrt, "0.5 / sqrt(a)"),
  exp: unary(Math.exp, "exp(a)"),
  exprel: unary((a) => (a === 0 ? 1 : Math.expm1(a) / a), "if(abs(a) < 1e-5, 0.5 + a / 3, (exp(a) - exprel(a)) / a)"),
  log: unary(Math.log, "1 / a"),
  sin: unary(Math.sin, "cos(a)"),
  cos: unary(Math.cos, "-sin(a)"),
  tan: unary(Math.tan, "1 + tan(a)^2"),
  atan: unary(Math.atan, "1 / (1 + a^2)"),
  sinh: unary(Math.sinh, "cosh(a)"),
  cosh: unary(Math.cosh, "sinh(a)"),
  tanh: unary(Math.tanh, "1 - tanh(a)^2"),
  floor: unary(Math.floor),
  ceil: unary(Math.ceil),
  round: unary((a) => Math.floor(a + 0.5)),
  normcdf: unary(normalCdf, "normpdf(a)"),
  normpdf: unary(normalDensity, "-a * normpdf(a)"),
};

export const operations: ReadonlyMap<string, Operation> = new Map(Object.entries({ ...operators, ...functions }));
export const functionNames: readonly string[] = Object.keys(functions);

export const ARITHMETIC: readonly string[] = ["+", "-", "*", "/", "unary -"];
export const ORDERINGS: readonly string[] = ["<", "<=", ">", ">="];
export const CONNECTIVES: readonly string[] = ["&&", "||", "unary !"];

/** Whether an operation is piecewise constant, as a comparison or a rounding is. */
export function isStepFunction(name: string): boolean {
  return operations.has(name) && !operations.get(name)?.partials;
}

/** Other spellings, as in spreadsheets and NumPy. */
export const aliases: ReadonlyMap<string, string> = new Map([
  ["ln", "log"],
  ["pow", "^"],
  ["**", "^"],
  ["and", "&&"],
  ["or", "||"],
  ["not", "!"],
  ["=", "=="],
  ["<>", "!="],
]);

export const constants: ReadonlyMap<string, number> = new Map([["pi", Math.PI]]);

/** Functions of a whole path, with their arguments' names. The first is a formula in the state; the rest are fixed. */
export const pathFunctions: ReadonlyMap<string, readonly string[]> = new Map([
  ["average", ["x"]],
  ["geometricAverage", ["x"]],
  ["windowAverage", ["x", "from", "to"]],
  ["integral", ["x"]],
  ["maximum", ["x"]],
  ["minimum", ["x"]],
  ["maximumOnDates", ["x"]],
  ["minimumOnDates", ["x"]],
  ["at", ["x", "time"]],
  ["firstPassage", ["x", "level"]],
  ["exitTime", ["x", "lower", "upper"]],
]);

/** The path functions that give a stopping time, and those that give a running extreme. */
export const PASSAGES: readonly string[] = ["firstPassage", "exitTime"];
export const EXTREMES: readonly string[] = ["maximum", "minimum", "maximumOnDates", "minimumOnDates"];
