/** A formula as a tree. Operators are calls too: `a + b` is `add(a, b)`. Subtrees may be shared. */
export type Expression = Literal | Name | Call;

export interface Literal {
  readonly kind: "number";
  readonly value: number;
}

export interface Name {
  readonly kind: "name";
  readonly name: string;
  /** Where it was typed, counted from 1. */
  readonly column?: number;
}

export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Expression[];
  readonly column?: number;
}

export function literal(value: number): Literal {
  return { kind: "number", value };
}

export function named(name: string): Name {
  return { kind: "name", name };
}

export function isLiteral(expression: Expression, value: number): boolean {
  return expression.kind === "number" && expression.value === value;
}

/** Every distinct node, each after its arguments. */
export function subexpressions(...roots: readonly Expression[]): Expression[] {
  const seen = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (seen.has(node)) return;
    if (node.kind === "call") node.args.forEach(visit);
    seen.add(node);
  };
  roots.forEach(visit);
  return [...seen];
}

export function namesIn(...roots: readonly Expression[]): Set<string> {
  return new Set(subexpressions(...roots).flatMap((node) => (node.kind === "name" ? [node.name] : [])));
}

/** Computes a value for each node from those of its arguments, once however often the node is shared. */
export function fold<T>(root: Expression, combine: (node: Expression, args: T[]) => T): T {
  const values = new Map<Expression, T>();
  for (const node of subexpressions(root)) {
    values.set(node, combine(node, node.kind === "call" ? node.args.map((arg) => values.get(arg) as T) : []));
  }
  return values.get(root) as T;
}

/** Equal for formulas that are written alike. */
export function signature(expression: Expression): string {
  return fold<string>(expression, (node, args) =>
    node.kind === "number" ? `${node.value}` : node.kind === "name" ? node.name : `${node.name}(${args.join()})`,
  );
}

/** A formula's value if it is a plain number, and otherwise NaN. */
export function literalValue(expression: Expression | undefined): number {
  return expression?.kind === "number" ? expression.value : NaN;
}
