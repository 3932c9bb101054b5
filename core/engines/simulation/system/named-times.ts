// The times at which a formula jumps, bends or spikes. A grid that stepped over them would miss what happens there.
import { call, substitute } from "../../../numerics/formula/build.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { fold, subexpressions, type Call, type Expression } from "../../../numerics/formula/expression.ts";
import { operations } from "../../../numerics/formula/functions.ts";
import { extent, linspace, rankOf } from "../../../numerics/math/statistics.ts";
import { SAME_TIME } from "./grid.ts";

/** The most times that one simulation's formulas may name. */
export const MOST_NAMED_TIMES: number = 10_000;
const MESH: number = 4096;
/** A spike is looked for within each of this many cells, which the default steps would resolve. */
const CELLS: number = 32;
/** A span is halved while a formula strays from its chords by this share of its range. */
const STRAY: number = 0.1;
const DEEPEST_HALVING: number = 16;

const COMPARISONS: readonly string[] = ["<", "<=", ">", ">=", "==", "!="];
const ROUNDINGS: readonly string[] = ["floor", "ceil", "round"];

type OfTime = (time: number) => number;

/** The calls that depend on `t` and on nothing else, each after its arguments. */
function timeOnlyCalls(root: Expression): Call[] {
  const found: Call[] = [];
  fold<"constant" | "time" | "other">(root, (node, args) => {
    if (node.kind !== "call") return node.kind === "number" ? "constant" : node.name === "t" ? "time" : "other";
    if (args.includes("other") || !operations.has(node.name)) return "other";
    if (args.includes("time")) found.push(node);
    return args.includes("time") ? "time" : "constant";
  });
  return found;
}

function ofTime(expression: Expression): OfTime {
  const evaluate = evaluator(expression, ["t"]);
  return (time) => evaluate([time]);
}

/** A whole number that changes where the call switches from one branch to another, if it ever does. */
function branchOf(node: Call): OfTime | undefined {
  const { name, args } = node;
  if (ROUNDINGS.includes(name)) return ofTime(node);
  if (name === "abs" || name === "sign") return ofTime(call(">", args[0], 0));
  return COMPARISONS.includes(name) || name === "min" || name === "max" ? ofTime(call(">", ...args)) : undefined;
}

/** Bisects between neighbours of the mesh until each change of `branch` is placed. */
function changesOf(branch: OfTime, mesh: readonly number[], precision: number): number[] {
  const changes: number[] = [];
  const search = (from: number, before: number, to: number, after: number): void => {
    if (Object.is(before + 0, after + 0) || changes.length > MOST_NAMED_TIMES) return;
    const middle = (from + to) / 2;
    if (to - from <= precision) return void changes.push(middle);
    const own = branch(middle);
    search(from, before, middle, own);
    search(middle, own, to, after);
  };
  const branches = mesh.map(branch);
  for (let i = 1; i < mesh.length; i++) search(mesh[i - 1], branches[i - 1], mesh[i], branches[i]);
  return changes;
}

/** The ends of ever shorter spans around each feature of `f` that is much narrower than a cell. */
function spikesOf(f: OfTime, mesh: readonly number[], switches: readonly number[], horizon: number): number[] {
  const values = mesh.map(f);
  const [least, greatest] = extent(values.filter(Number.isFinite));
  const margin = SAME_TIME * horizon;
  const ends: number[] = [];
  const straysFromChord = (from: number, to: number): boolean => {
    const [start, end] = [f(from + margin), f(to - margin)];
    for (let i = rankOf(mesh, from + 2 * margin); mesh[i] < to - 2 * margin; i++) {
      const chord = start + ((end - start) * (mesh[i] - from)) / (to - from);
      if (Math.abs(values[i] - chord) > STRAY * (greatest - least) + 1e-9 * Math.abs(chord)) return true;
    }
    return false;
  };
  const halve = (from: number, to: number, depth: number): void => {
    if (depth === DEEPEST_HALVING || !straysFromChord(from, to)) return;
    ends.push(from, (from + to) / 2, to);
    halve(from, (from + to) / 2, depth + 1);
    halve((from + to) / 2, to, depth + 1);
  };
  const edges = ascending([...linspace(0, horizon, CELLS + 1), ...switches]);
  edges.slice(1).forEach((to, i) => halve(edges[i], to, 0));
  return ends;
}

function ascending(times: readonly number[]): number[] {
  return times.toSorted((a, b) => a - b);
}

/** Ascending, distinct, and strictly between the start and the horizon. */
export function distinctTimes(times: readonly number[], horizon: number): number[] {
  const gap = SAME_TIME * horizon;
  return ascending(times).filter((time, i, all) => time > gap && time < horizon - gap && !(time - all[i - 1] < gap));
}

export function timesNamedIn(expressions: readonly Expression[], horizon: number): number[] {
  const calls = [...new Set(expressions.flatMap(timeOnlyCalls))];
  if (calls.length === 0) return [];
  const typed = subexpressions(...calls).flatMap((node) => (node.kind === "number" ? [Math.abs(node.value)] : []));
  const margin = SAME_TIME * horizon;
  let switches: number[] = [];
  // An event may be far narrower than the mesh, but it lies at a number that was typed or at an inner call's switch.
  const mesh = (): number[] =>
    ascending([
      ...linspace(0, horizon, MESH + 1),
      ...typed.filter((time) => time < horizon),
      ...switches.flatMap((time) => [time - margin, time + margin]),
    ]);
  for (const branch of calls.flatMap((node) => branchOf(node) ?? [])) {
    const changes = changesOf(branch, mesh(), 1e-15 * horizon).map(
      (time) => typed.find((own) => Math.abs(own - time) < margin) ?? Number(time.toPrecision(14)),
    );
    switches = distinctTimes([...switches, ...changes], horizon);
    if (switches.length > MOST_NAMED_TIMES) return switches;
  }
  const inner = new Set(calls.flatMap(({ args }) => args));
  const outermost = calls.filter((node) => !inner.has(node));
  const spikes = outermost.flatMap((node) => spikesOf(ofTime(node), mesh(), switches, horizon));
  return distinctTimes([...switches, ...spikes], horizon);
}

/** Whether a formula holds no name but `t`, and changes with it only by jumping. */
export function isStepwiseInTime(expression: Expression): boolean {
  return (
    fold<"stepwise" | "gradual" | "other">(expression, (node, args) => {
      if (node.kind !== "call") return node.kind === "number" ? "stepwise" : node.name === "t" ? "gradual" : "other";
      if (args.includes("other") || !operations.has(node.name)) return "other";
      const moving = node.name === "if" ? args.slice(1) : operations.get(node.name)?.partials ? args : [];
      return moving.includes("gradual") ? "gradual" : "stepwise";
    }) === "stepwise"
  );
}

/** The formula with `time` for `t` in each comparison of times, so that a whole step sees one side of it. */
export function withSwitchesAt(expression: Expression, time: Expression, roundings: boolean): Expression {
  const isSwitch = ({ name }: Call): boolean =>
    COMPARISONS.includes(name) || name === "sign" || (roundings && ROUNDINGS.includes(name));
  const switches = new Set<Expression>(timeOnlyCalls(expression).filter(isSwitch));
  if (switches.size === 0) return expression;
  return fold<Expression>(expression, (node, args) =>
    switches.has(node) ? substitute(node, new Map([["t", time]])) : node.kind === "call" ? { ...node, args } : node,
  );
}
