// One copy of the model's state. Several coupled paths share one Brownian path, each at its own step or parameters.
import { formula, substitute, total, type Operand } from "../../../numerics/formula/build.ts";
import { named, type Expression, type Name } from "../../../numerics/formula/expression.ts";
import { draw } from "../../../numerics/kernel/lower.ts";
import { TIME, type Recurrence } from "../system/recurrence.ts";
import type { Stepper } from "./stepper.ts";
import type { System } from "../system/system.ts";

/** At the ends of a step, the time at its middle. Elsewhere it is `t`. */
export const MIDDLE: Name = named("@middle");

export interface Point {
  /** The variables' levels, `t` and `MIDDLE`. */
  readonly values: ReadonlyMap<string, Operand>;
  readonly stored: readonly Expression[];
}

/** One step of the scheme. */
export interface Segment {
  readonly from: Point;
  readonly to: Point;
  readonly dt: Operand;
  /** Its standard normals: the independent ones, and the correlated one of each variable. */
  readonly factors: readonly Expression[];
  readonly normals: readonly Expression[];
  /** The logarithm of the weight that undoes a tilt. */
  readonly logWeight: Expression;
  /** Tells its draws from those of other segments. Coupled paths with equal steps share it. */
  readonly key: string;
}

export interface CoupledPath {
  readonly system: System;
  readonly steppers: readonly Stepper[];
  readonly initial: Point;
  /** The state between stages. */
  readonly current: Point;
  /** The steps that make up one substep. */
  readonly segments: readonly Segment[];
}

/** How far to move each independent normal of a step, given its start. */
export type Tilt = (from: Point, dt: Operand) => Expression[];

/** Where a coupled path's normals come from. */
export interface Noise {
  /** From registers that the caller fills, in place of the kernel's generator. */
  readonly hasSuppliedNormals?: boolean;
  readonly tilt?: Tilt;
}

/** The register of Brownian motion k over one of the finest parts of a substep. */
export function suppliedNormal(k: number, part: number): string {
  return `@normal ${k} ${part}`;
}

export interface Division {
  /** The length of a substep, in years. */
  readonly dt: Operand;
  /** How many steps this coupled path takes in a substep, and how many the finest coupled path takes. */
  readonly parts: number;
  readonly finest: number;
}

const LEVELS: Readonly<Record<Stepper["stores"], (stored: Expression) => Expression>> = {
  level: (stored) => stored,
  logarithm: (stored) => formula`exp(${stored})`,
  truncated: (stored) => formula`max(${stored}, 0)`,
};

export function pointOf(
  system: System,
  steppers: readonly Stepper[],
  stored: readonly Expression[],
  time: Operand,
): Point {
  const levels = stored.map((value, i) => LEVELS[steppers[i].stores](value));
  return { stored, values: valuesAt(system, levels, time) };
}

function valuesAt({ variables }: System, levels: readonly Operand[], time: Operand): Point["values"] {
  return new Map(variables.map(({ name }, i) => [name, levels[i]])).set("t", time).set(MIDDLE.name, time);
}

/** The ends of one step, which know its middle. */
function endsOf(from: Point, to: Point, dt: Operand): Pick<Segment, "from" | "to" | "dt"> {
  const middle = formula`${from.values.get("t") ?? NaN} + ${dt} / 2`;
  const within = ({ stored, values }: Point): Point => ({
    stored,
    values: new Map([...values, [MIDDLE.name, middle]]),
  });
  return { from: within(from), to: within(to), dt };
}

/** A coarse step's normal is the scaled sum of the fine ones that it spans. */
function noiseOf(
  { loadings }: System,
  part: number,
  { parts, finest }: Division,
  hasSuppliedNormals: boolean,
  pushes: readonly Expression[],
): Pick<Segment, "factors" | "normals" | "logWeight"> {
  const span = finest / parts;
  const fine = (k: number, i: number): Expression =>
    hasSuppliedNormals ? named(suppliedNormal(k, i)) : draw("Normal", `${k} ${i}`);
  const drawn = loadings[0].map((_, k) => total(Array.from({ length: span }, (__, i) => fine(k, part * span + i))));
  const sums = drawn.map((normal, k) => formula`${normal} + ${pushes[k] ?? 0}`);
  return {
    factors: sums.map((own) => formula`${1 / Math.sqrt(span)} * ${own}`),
    normals: loadings.map((row) => total(row.map((loading, k) => formula`${loading / Math.sqrt(span)} * ${sums[k]}`))),
    logWeight: total(pushes.map((push, k) => formula`-${push} * (${drawn[k]} + ${push} / 2)`)),
  };
}

export function createCoupledPath(
  recurrence: Recurrence,
  system: System,
  steppers: readonly Stepper[],
  division: Division,
  { hasSuppliedNormals = false, tilt }: Noise,
): CoupledPath {
  const levels = system.variables.map(({ x0 }) => x0);
  const starts = levels.map((x0, i) => formula`${steppers[i].stores === "logarithm" ? Math.log(x0) : x0}`);
  const registers = starts.map((start) => recurrence.register(start));
  const current = pointOf(system, steppers, registers, TIME);
  const dt = formula`${division.dt} / ${division.parts}`;
  const segments: Segment[] = [];
  for (let part = 0, from = current; part < division.parts; part++, from = segments[part - 1].to) {
    const noise = noiseOf(system, part, division, hasSuppliedNormals, tilt?.(from, dt) ?? []);
    const start = { ...from, ...noise, dt, key: `${part}/${division.parts}` };
    const stored = steppers.map((stepper) => stepper.next(start));
    const to = pointOf(system, steppers, stored, formula`${TIME} + ${part + 1} * ${dt}`);
    segments.push({ ...noise, ...endsOf(from, to, dt), key: start.key });
  }
  registers.forEach((register, i) =>
    recurrence.assign("substep", register, segments[segments.length - 1].to.stored[i]),
  );
  const initial = { stored: starts, values: valuesAt(system, levels, 0) };
  return { system, steppers, initial, current, segments };
}

/** The same path seen at fewer points. With exact steps, that is the coarser scheme. */
export function coarsen(path: CoupledPath, parts: number): CoupledPath {
  const span = path.segments.length / parts;
  const segments = Array.from({ length: parts }, (_, part) => {
    const fine = path.segments.slice(part * span, (part + 1) * span);
    const joined = (kind: "factors" | "normals"): Expression[] =>
      fine[0][kind].map((_, k) => formula`${1 / Math.sqrt(span)} * ${total(fine.map((segment) => segment[kind][k]))}`);
    return {
      ...fine[0],
      factors: joined("factors"),
      normals: joined("normals"),
      ...endsOf(fine[0].from, fine[span - 1].to, formula`${span} * ${fine[0].dt}`),
      key: `${part}/${parts}`,
    };
  });
  return { ...path, segments };
}

export function valueAt(expression: Expression, point: Point): Expression {
  return substitute(expression, point.values);
}
