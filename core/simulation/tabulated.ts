// Functions of time and state as tables that the kernel can read.
import { GRID_POINTS, type GridFunction } from "../collocation/grid-function.ts";
import { call, formula } from "../formula/build.ts";
import { named, type Expression } from "../formula/expression.ts";
import { LOOKUP, tableOf } from "../formula/table.ts";

/** Row n is for the time n·dt. */
export interface Rows {
  readonly dt: number;
  readonly count: number;
}

function rowNow({ dt }: Rows): Expression {
  return formula`round(${named("t")} / ${dt})`;
}

/** One number for each row, as a formula in `t`. */
export function overTime(rows: Rows, valueAt: (row: number) => number): Expression {
  return call(
    LOOKUP,
    rowNow(rows),
    tableOf(() => Float64Array.from({ length: rows.count }, (_, row) => valueAt(row))),
  );
}

/** One function for each row, as a formula in `t` and `state`. A row with none gives zero. */
export function overState(
  rows: Rows,
  state: Expression,
  functionAt: (row: number) => GridFunction | undefined,
): Expression {
  let made: (GridFunction | undefined)[] | undefined;
  const functions = (): (GridFunction | undefined)[] =>
    (made ??= Array.from({ length: rows.count }, (_, row) => functionAt(row)));
  const table = tableOf(() => {
    const entries = new Float64Array(rows.count * GRID_POINTS);
    functions().forEach((f, row) => f && entries.set(f.values, row * GRID_POINTS));
    return entries;
  });
  const scale = overTime(rows, (row) => 1 / (functions()[row]?.spacing ?? 1));
  const from = overTime(rows, (row) => functions()[row]?.from ?? 0);
  const within = formula`min(max(${state} * ${scale} + -(${from} * ${scale}), 0), ${GRID_POINTS - 1})`;
  return call(LOOKUP, formula`${within} + ${GRID_POINTS} * ${rowNow(rows)}`, table);
}
