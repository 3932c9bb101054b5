// Functions of time and state as tables that the kernel can read.
import type { GridFunction } from "./grid-function.ts";
import { call, formula } from "../../numerics/formula/build.ts";
import { named, type Expression } from "../../numerics/formula/expression.ts";
import { LOOKUP, lookupTable } from "../../numerics/formula/table.ts";
import { clamp } from "../../numerics/math/statistics.ts";

/** Row n is for the time n·dt. */
export interface Rows {
  readonly dt: number;
  readonly count: number;
  /** A time is read as this share of a step earlier. */
  readonly lag?: number;
}

/** One number for each row, as a formula in `t`. */
export function overTime({ dt, count, lag = 0 }: Rows, valueAt: (row: number) => number): Expression {
  return call(
    LOOKUP,
    formula`round(${named("t")} / ${dt} - ${lag})`,
    lookupTable(() => Float64Array.from({ length: count }, (_, row) => valueAt(row))),
  );
}

/** Where one function lies among a table's entries. */
interface Place {
  readonly from: number;
  readonly width: number;
  readonly first: number;
  readonly cells: number;
}

interface Packed {
  readonly entries: Float64Array;
  readonly places: readonly Place[];
}

/** Each function's end values are repeated, since a slope is read half a cell each way. */
function packed(functions: readonly GridFunction[], factorAt: (row: number) => number): Packed {
  const entries = new Float64Array(functions.reduce((size, { values }) => size + values.length + 2, 0));
  let next = 0;
  const places = functions.map(({ from, spacing, values }, row): Place => {
    const [first, cells] = [next + 1, values.length - 1];
    const factor = factorAt(row);
    for (let i = -1; i <= cells + 1; i++) entries[first + i] = factor * values[clamp(i, 0, cells)];
    next += values.length + 2;
    return { from, width: cells * spacing, first, cells };
  });
  return { entries, places };
}

/**
 * One function for each row, times that row's factor, as a formula in `t` and `state`. Each is level beyond its grid.
 * They are made when first read.
 */
export function overState(
  rows: Rows,
  state: Expression,
  functions: () => readonly GridFunction[],
  factorAt: (row: number) => number = (): number => 1,
): Expression {
  let made: Packed | undefined;
  const table = (): Packed => (made ??= packed(functions(), factorAt));
  const ofRow = (read: (place: Place) => number): Expression => overTime(rows, (row) => read(table().places[row]));
  const [scale, shift] = [ofRow(({ width }) => 1 / width), ofRow(({ from, width }) => -from / width)];
  const share = formula`min(max(${state} * ${scale} + ${shift}, 0), 1)`;
  return call(
    LOOKUP,
    formula`${share} * ${ofRow(({ cells }) => cells)} + ${ofRow(({ first }) => first)}`,
    lookupTable(() => table().entries),
  );
}
