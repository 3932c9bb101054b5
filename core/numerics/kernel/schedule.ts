// A stage's graph to an ordered list of instructions, with columns reused as soon as they are free.
import type { Expression } from "../formula/expression.ts";
import type { Lowering, Node, Step } from "./lower.ts";

/** New values for registers, all computed from the old ones. */
export type Stage = ReadonlyMap<string, Expression>;

/** A register's name, or the number of a temporary column. */
export type ColumnId = string | number;

export interface Instruction {
  readonly code: string;
  readonly host?: string;
  readonly table?: Float64Array;
  readonly target: ColumnId;
  readonly operands: readonly (ColumnId | (Node & { kind: "scalar" }))[];
}

/** These read a source again after writing the target. */
const NEEDS_OWN_TARGET: ReadonlySet<string> = new Set(["Exp", "Log", "QuadraticExponential"]);

function stepsUnder(roots: readonly Node[], argsOf: (step: Step) => readonly Node[]): Step[] {
  const seen = new Set<Step>();
  const visit = (node: Node): void => {
    if (node.kind !== "step" || seen.has(node)) return;
    argsOf(node).forEach(visit);
    seen.add(node);
  };
  roots.forEach(visit);
  return [...seen];
}

/** The operands of each sum that can absorb a product which nothing else uses. */
function fusions(roots: readonly Node[]): Map<Step, readonly Node[]> {
  const steps = stepsUnder(roots, (step) => step.args);
  const uses = new Map<Node, number>();
  for (const node of [...roots, ...steps.flatMap((step) => step.args)]) uses.set(node, (uses.get(node) ?? 0) + 1);
  const fused = new Map<Step, readonly Node[]>();
  for (const step of steps.filter(({ code }) => code === "Add")) {
    const at = step.args.findIndex((arg) => arg.kind === "step" && arg.code === "Multiply" && uses.get(arg) === 1);
    if (at >= 0) fused.set(step, [...(step.args[at] as Step).args, step.args[1 - at]]);
  }
  return fused;
}

export function schedule(stage: Stage, lowering: Lowering): Instruction[] {
  const results = new Map<Node, string>();
  for (const [register, expression] of stage) {
    const node = lowering.lower(expression);
    const isOwnStep = node.kind === "step" && !results.has(node);
    results.set(isOwnStep ? node : lowering.step("Copy", [node], `copy to ${register}`), register);
  }
  const fused = fusions([...results.keys()]);
  const argsOf = (step: Step): readonly Node[] => fused.get(step) ?? step.args;
  const steps = stepsUnder([...results.keys()], argsOf);
  const lastRead = new Map<Node | string, number>();
  steps.forEach((step, at) =>
    argsOf(step).forEach((arg) => lastRead.set(arg.kind === "register" ? arg.name : arg, at)),
  );

  const places = new Map<Node, ColumnId>();
  const free: number[] = [];
  let temporaries = 0;
  const copies: Instruction[] = [];
  const instructions = steps.map((step, at): Instruction => {
    const operands = argsOf(step).map((arg) =>
      arg.kind === "scalar" ? arg : arg.kind === "register" ? arg.name : (places.get(arg) ?? NaN),
    );
    const finished = [...new Set(argsOf(step))].filter((arg) => lastRead.get(arg) === at && !results.has(arg));
    const released = finished.map((arg) => places.get(arg)).filter((place) => typeof place === "number");
    const shares = !NEEDS_OWN_TARGET.has(step.code);
    if (shares) free.push(...released);
    const register = results.get(step);
    const inPlace = register !== undefined && (lastRead.get(register) ?? -1) < at + Number(shares);
    const target = inPlace ? register : (free.pop() ?? temporaries++);
    if (!shares) free.push(...released);
    if (register !== undefined && !inPlace) copies.push({ code: "Copy", target: register, operands: [target] });
    places.set(step, target);
    const code = fused.has(step) ? "MultiplyAdd" : step.code;
    return { code, host: step.host, table: step.table?.entries(), target, operands };
  });
  return [...instructions, ...copies];
}
