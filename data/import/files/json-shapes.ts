// The shapes that a table takes in JSON, each to rows of text.
import { isoMoment } from "../../../core/datasets/time.ts";
import { typeOf } from "../cells/cells.ts";
import type { GridRow } from "../cells/grid.ts";
import { checkCells, shortened } from "../cells/limits.ts";

export type Json = Record<string, unknown>;

/** Rows that were found together. `path` has the keys that lead to them. */
export interface Block {
  readonly names: readonly string[];
  readonly rows: readonly GridRow[];
  readonly path: readonly string[];
  /** The plain values of the objects around them. */
  readonly around: ReadonlyMap<string, string>;
}

export type Place = Pick<Block, "path" | "around">;

/** One more than a file may have, so that the excess is refused. */
const MOST_FIELDS: number = 5001;

export const isObject = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);
export const isList = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > 0;
/** Yahoo wraps a number as `{ raw, fmt }`. */
export const isPlain = (value: unknown): boolean =>
  typeof value !== "object" || value === null || value instanceof Date || "raw" in value;
const isIndex = (key: string): boolean => ["date", "number"].includes(typeOf(key));

export function textOf(value: unknown): string {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? "" : isoMoment(value.getTime()).replace(/T00:00:00Z$/, "");
  if (isObject(value)) return isObject(value.raw) ? "" : textOf(value.raw);
  return ["string", "number", "boolean", "bigint"].includes(typeof value) ? shortened(String(value)) : "";
}

/** A nested field keeps its own name, unless that is taken or says nothing alone. */
function fieldsOf(
  record: Json,
  fields: Map<string, string> = new Map(),
  outer: string = "",
  depth: number = 0,
): Map<string, string> {
  const entries = Object.entries(record);
  for (const [key, value] of entries)
    if (isPlain(value))
      fields.set(
        outer && (fields.has(key) || /^(id|value|[ohlc])$/.test(key) || /^(ce|pe|call|put)$/i.test(outer))
          ? `${outer} ${key}`
          : key,
        textOf(value),
      );
  if (depth < 3)
    for (const [key, value] of entries) if (isObject(value) && !isPlain(value)) fieldsOf(value, fields, key, depth + 1);
  return fields;
}

export function fromRecords(records: readonly Json[], place: Place): Block {
  const places = new Map<string, number>();
  const rows = records.map((record, i) => {
    const row: string[] = [];
    for (const [name, text] of fieldsOf(record))
      if (places.size < MOST_FIELDS) row[places.get(name) ?? places.set(name, places.size).size - 1] = text;
    checkCells(i * places.size);
    return Array.from(row, (cell?: string) => cell ?? "");
  });
  return { names: [...places.keys()], rows, ...place };
}

export function rowsOfRecords(records: readonly Json[]): GridRow[] {
  const { names, rows } = fromRecords(records, { path: [], around: new Map() });
  return [names, ...rows];
}

/** A list beside the rows may name their columns, and another may be their index. */
export function fromArrays(arrays: readonly unknown[][], parent: Json, place: Place): Block {
  const nameOf = (item: unknown): unknown => (isObject(item) ? (item.name ?? item.id) : item);
  const lists = Object.entries(parent).filter((entry): entry is [string, unknown[]] => isList(entry[1]));
  const names = lists
    .map(([, list]) => list.map(nameOf))
    .find(
      (list): list is string[] => list.length === arrays[0].length && list.every((name) => typeof name === "string"),
    );
  const index = lists.find(([key, list]) => key === "index" && list.length === arrays.length)?.[1];
  const rows = arrays.map((row, i) => [...(index ? [index[i]] : []), ...row].map(textOf));
  return { names: names ? [...(index ? [""] : []), ...names] : [], rows, ...place };
}

/** Lists of plain values, also inside objects and lists of one object. */
function listsIn(node: Json, depth: number = 0): [string, unknown[]][] {
  return Object.entries(node).flatMap(([key, value]): [string, unknown[]][] => {
    const inner = isList(value) && value.length === 1 ? value[0] : value;
    if (isObject(inner)) return depth < 3 ? listsIn(inner, depth + 1) : [];
    return isList(value) && value.every(isPlain) ? [[key, value]] : [];
  });
}

export function fromColumns(node: Json, place: Place): Block[] {
  const lists = listsIn(node);
  const cellsIn = (own: typeof lists): number => own.length * own[0][1].length;
  const byLength = [...Map.groupBy(lists, ([, list]) => list.length).values()];
  const columns = byLength.sort((a, b) => cellsIn(b) - cellsIn(a)).at(0) ?? [];
  const length = columns.at(0)?.[1].length ?? 0;
  const names = columns.map(([name]) => name);
  if (length * columns.length < 3 || length < 2 || new Set(names).size < names.length) return [];
  return [{ names, rows: Array.from({ length }, (_, i) => columns.map(([, list]) => textOf(list[i]))), ...place }];
}

/** Keyed by date, as Alpha Vantage writes it, or by column and then by date, as pandas does. */
export function fromKeyed(node: Json, place: Place): Block[] {
  const isKeyed = (value: unknown): value is Json =>
    isObject(value) && Object.keys(value).length > 1 && Object.keys(value).slice(0, 20).every(isIndex);
  const entries = Object.entries(node);
  if (isKeyed(node)) {
    const records = entries.map(([key, value]) => ({
      "": key,
      ...(isPlain(value) ? { [place.path.at(-1) ?? "value"]: value } : isObject(value) && value),
    }));
    return [fromRecords(records, place)];
  }
  const columns = entries.filter(
    (entry): entry is [string, Json] => isKeyed(entry[1]) && Object.values(entry[1]).every(isPlain),
  );
  if (columns.length < 2) return [];
  const keys = [...new Set(columns.flatMap(([, column]) => Object.keys(column)))];
  checkCells(keys.length * columns.length);
  return [
    {
      names: ["", ...columns.map(([name]) => name)],
      rows: keys.map((key) => [key, ...columns.map(([, column]) => textOf(column[key]))]),
      ...place,
    },
  ];
}
