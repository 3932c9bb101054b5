// JSON to a grid. The table is the largest that the document holds, as records, columns or arrays of rows.
import { isoMoment } from "../../../core/datasets/time.ts";
import { parseCodedTime } from "../cells/dates.ts";
import type { Grid, GridRow } from "../cells/grid.ts";
import { checkCells, checkColumns } from "../cells/limits.ts";
import { notATable } from "../cells/reading.ts";
import {
  fromArrays,
  fromColumns,
  fromKeyed,
  fromRecords,
  isList,
  isObject,
  isPlain,
  textOf,
  type Block,
  type Json,
  type Place,
} from "./json-shapes.ts";

const [DEEPEST, MOST_ASIDES]: readonly number[] = [12, 200];

/** In cells. A lone record, such as a reply's metadata, is less of a table than any that has two rows. */
function sizeOf(blocks: readonly Block[]): number {
  const cells = blocks.reduce((total, { rows }) => total + rows.length * rows[0].length, 0);
  return blocks.length === 1 && blocks[0].rows.length === 1 ? cells / (cells + 1) : cells;
}

/** Blocks of one shape make one table. */
function largestTable(blocks: readonly Block[]): Block[] {
  const shapeOf = ({ names, rows, path }: Block): string =>
    `${path.length} ${names.length > 0 ? names.slice(0, 2).join() : rows[0].length}`;
  return [...Map.groupBy(blocks, shapeOf).values()].sort((a, b) => sizeOf(b) - sizeOf(a)).at(0) ?? [];
}

/** A service may give some of the records a second time, as a selection. */
function withoutCopies(blocks: readonly Block[]): Block[] {
  const textsOf = ({ names, rows }: Block): string[] =>
    rows.map((row) =>
      row
        .flatMap((cell, i) => (cell ? `${names[i]}=${cell}` : []))
        .sort()
        .join(),
    );
  const first = new Set(blocks.length === 2 ? textsOf(blocks[0]) : []);
  return blocks.filter((block, i) => i === 0 || first.size === 0 || !textsOf(block).every((text) => first.has(text)));
}

const hasInner = (value: unknown): boolean =>
  isList(value) ||
  (isObject(value) &&
    Object.values(value).some((inner) => isList(inner) || (isObject(inner) && Object.keys(inner).length > 20)));

/** A node is one table, or holds tables further in, whichever has more cells. */
function blocksIn(node: unknown, place: Place, parent: Json = {}): Block[] {
  if (place.path.length > DEEPEST || isPlain(node)) return [];
  const larger = (own: Block[], inner: Block[]): Block[] => (sizeOf(own) >= sizeOf(largestTable(inner)) ? own : inner);
  if (isList(node)) {
    if (node.every(isPlain))
      return node.length < 3
        ? []
        : [{ names: [place.path.at(-1) ?? "value"], rows: node.map((value) => [textOf(value)]), ...place }];
    if (node.every((row) => isList(row) && row.every(isPlain))) return [fromArrays(node as unknown[][], parent, place)];
    const deeper = { ...place, path: [...place.path, ""] };
    const records = node.filter(isObject);
    return larger(
      records.length > 0 ? [fromRecords(records, place)] : [],
      node.filter(hasInner).flatMap((item) => blocksIn(item, deeper)),
    );
  }
  if (!isObject(node)) return [];
  const plain = Object.entries(node)
    .filter(([, value]) => isPlain(value))
    .slice(0, MOST_ASIDES);
  const around = new Map([...place.around, ...plain.map(([key, value]): [string, string] => [key, textOf(value)])]);
  const inner = Object.entries(node).flatMap(([key, value]) =>
    blocksIn(value, { path: [...place.path, key], around }, node),
  );
  return [fromKeyed(node, place), fromColumns(node, { ...place, around }), inner].reduce(larger);
}

/** Blocks of one shape are stacked. What differs around them, such as "calls" and "puts", becomes a column. */
function stacked(blocks: readonly Block[]): GridRow[] {
  const differs = (textAt: (block: Block) => string | undefined): boolean =>
    blocks.some((block) => textAt(block) !== textAt(blocks[0]));
  const names = [...new Set(blocks.flatMap((block) => block.names))];
  const levels = [...blocks[0].path.keys()].filter((level) => differs(({ path }) => path[level]));
  const outer = [...blocks[0].around.keys()].filter(
    (key) => !names.includes(key) && differs(({ around }) => around.get(key)),
  );
  const rows = blocks.flatMap(({ names: own, rows: cells, path, around }) => {
    const places = names.map((name) => own.indexOf(name));
    const extra = [...outer.map((key) => around.get(key) ?? ""), ...levels.map((level) => path[level])];
    return blocks.length === 1
      ? cells
      : cells.map((row) => [...(own.length > 0 ? places.map((place) => row[place] ?? "") : row), ...extra]);
  });
  return names.length > 0 ? [[...names, ...outer, ...levels.map(() => "Group")], ...rows] : rows;
}

/** Labelled values outside the table, which may give the spot or the valuation date. */
function asidesIn(node: unknown, asides: GridRow[] = [], depth: number = 0): GridRow[] {
  const inner = isList(node) && node.length === 1 ? node[0] : node;
  for (const [key, value] of depth < DEEPEST && isObject(inner) ? Object.entries(inner).slice(0, MOST_ASIDES) : []) {
    if (asides.length >= MOST_ASIDES) break;
    const time = /time|date/i.test(key) ? parseCodedTime(Number(value), "epoch") : NaN;
    const label = key.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ");
    if (!isPlain(value)) asidesIn(value, asides, depth + 1);
    else asides.push([label, Number.isNaN(time) ? textOf(value) : isoMoment(time)]);
  }
  return asides;
}

export function isJson(text: string): boolean {
  return /^\s*(\{\s*"|\[\s*[[{]|\[\s*-?\d[^\n]*\]\s*$)/.test(text.slice(0, 4096));
}

/** One document, or one on each line. Python writes NaN where JSON has null. */
function parse(text: string): unknown {
  const plain = text.replace(/(?<=[:,[]\s{0,20})(NaN|-?Infinity)(?=\s{0,20}[,\]}])/g, "null");
  try {
    return JSON.parse(plain);
  } catch (error) {
    try {
      return plain
        .split("\n")
        .filter((line) => line.trim() !== "")
        .map((line): unknown => JSON.parse(line));
    } catch {
      throw notATable(
        `The file starts as JSON, but is broken or cut short (${(error as Error).message.slice(0, 100)})`,
      );
    }
  }
}

export function readJson(text: string): Grid {
  const document = parse(text);
  const isSdmx = [document, isObject(document) && document.data].some((node) => isObject(node) && "dataSets" in node);
  if (isSdmx)
    throw notATable(
      "The file is SDMX-JSON, whose times and names are coded apart from its values. The same service offers CSV",
    );
  const blocks = blocksIn(document, { path: [], around: new Map() });
  const largest = withoutCopies(largestTable(blocks));
  const asides = asidesIn(document);
  if (largest.length === 0)
    throw notATable(
      `The file is JSON with no table in it${asides.length > 0 ? ` (${asides[0].join(": ").slice(0, 200)})` : ""}`,
    );
  const rows = stacked(largest);
  checkColumns(rows.slice(0, 2));
  checkCells(rows.length * rows[0].length);
  return { rows, lineOf: (row) => row + 1, asides };
}
