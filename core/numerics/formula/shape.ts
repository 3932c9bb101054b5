// What kind of function a formula is of one name, proved from how it is written.
import { call, formula } from "./build.ts";
import { fold, isLiteral, literal, named, namesIn, type Expression } from "./expression.ts";

/** intercept + slope·x, where neither part holds x. */
export interface Affine {
  readonly intercept: Expression;
  readonly slope: Expression;
}

export function affineIn(expression: Expression, name: string): Affine | undefined {
  return fold<Affine | undefined>(expression, (node, args) => {
    if (node.kind === "name" && node.name === name) return { intercept: literal(0), slope: literal(1) };
    const parts = args.filter((arg) => arg !== undefined);
    if (parts.length < args.length) return undefined;
    const intercepts = parts.map(({ intercept }) => intercept);
    const isFree = parts.map(({ slope }) => isLiteral(slope, 0));
    const each = (combine: (...own: Expression[]) => Expression): Affine => ({
      intercept: combine(...intercepts),
      slope: combine(...parts.map(({ slope }) => slope)),
    });
    if (node.kind !== "call") return { intercept: node, slope: literal(0) };
    const [a, b] = intercepts;
    if (isFree.every(Boolean)) return { intercept: call(node.name, ...intercepts), slope: literal(0) };
    if (["+", "-", "unary -"].includes(node.name)) return each((...own) => call(node.name, ...own));
    if (node.name === "*" && isFree[0]) return each((_, own) => formula`${a} * ${own}`);
    if ((node.name === "*" || node.name === "/") && isFree[1]) return each((own) => call(node.name, own, b));
    return node.name === "if" && isFree[0] ? each((_, yes, no) => call("if", a, yes, no)) : undefined;
  });
}

/** (x − floor)^power · rest, above the floor. The rest may still hold x. Zero has an infinite power. */
export interface Factored {
  readonly power: number;
  readonly rest: Expression;
}

/** k, if the formula is k·(x − floor) for a number k. */
function multipleOf(expression: Expression, name: string, floor: number): number | undefined {
  const { intercept, slope } = affineIn(expression, name) ?? {};
  if (intercept?.kind !== "number" || slope?.kind !== "number" || slope.value === 0) return undefined;
  return Math.abs(intercept.value + slope.value * floor) <= 1e-12 * Math.abs(intercept.value) ? slope.value : undefined;
}

/** Takes out the power of x − floor with which the formula vanishes there. It is 0 where none can be shown. */
export function factorOut(expression: Expression, name: string, floor: number = 0): Factored {
  const height = formula`${named(name)} - ${floor}`;
  const { power, rest } = fold<Factored>(expression, (node, args) => {
    const whole = { power: isLiteral(node, 0) ? Infinity : 0, rest: node };
    const multiple = floor !== 0 || node.kind === "name" ? multipleOf(node, name, floor) : undefined;
    if (multiple !== undefined) return { power: 1, rest: literal(multiple) };
    if (node.kind !== "call" || args.every((arg) => arg.power === 0)) return whole;
    const [a, b] = args;
    const sharing = (terms: readonly Factored[], ...first: Expression[]): Factored => {
      const least = Math.min(...terms.map((term) => term.power));
      const rests = terms.map((term) =>
        term.power === Infinity ? term.rest : formula`${term.rest} * ${height}^${term.power - least}`,
      );
      return least === 0 ? whole : { power: least, rest: call(node.name, ...first, ...rests) };
    };
    switch (node.name) {
      case "*":
        return { power: a.power + b.power, rest: call("*", a.rest, b.rest) };
      case "/":
        return { power: a.power - b.power, rest: call("/", a.rest, b.rest) };
      case "sqrt":
        return { power: a.power / 2, rest: call("sqrt", a.rest) };
      case "^":
        return node.args[1].kind === "number"
          ? { power: a.power * node.args[1].value, rest: call("^", a.rest, node.args[1]) }
          : whole;
      case "if":
        return sharing(args.slice(1), node.args[0]);
      default:
        return ["+", "-", "unary -", "abs", "max", "min"].includes(node.name) ? sharing(args) : whole;
    }
  });
  return { power: Number(power.toPrecision(13)), rest };
}

/** The level under which a root or a fractional power of an affine function of x has no value, if there is one. */
export function floorsOf(nodes: readonly Expression[], name: string): number[] {
  return nodes.flatMap((node) => {
    if (node.kind !== "call" || node.name !== "max" || !isLiteral(node.args[1], 0)) return [];
    const { intercept, slope } = (namesIn(node).has(name) && affineIn(node.args[0], name)) || {};
    return intercept?.kind === "number" && slope?.kind === "number" && slope.value > 0
      ? [-intercept.value / slope.value + 0]
      : [];
  });
}
