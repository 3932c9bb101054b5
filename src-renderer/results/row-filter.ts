import type { Cell, Row } from "../../core/base/result.ts";
import { cellIn } from "../../core/presentation/text/table-text.ts";

/** Empty cells come last. */
export function compareCells(a: Cell, b: Cell): number {
  return a === b ? 0 : a === null ? 1 : b === null || a < b ? -1 : 1;
}

function lowered(cell: Cell): string {
  return String(cell ?? "").toLowerCase();
}

/**
 * Every term must hold. A term is text that some cell holds, or a comparison such as `strike>=4000`, in which a column
 * goes by its name or by its heading less the unit.
 */
export function rowFilter(query: string, headed: readonly { name: string; heading: string }[]): (row: Row) => boolean {
  const columns = headed.map(({ name }) => name);
  // A line break marks where a comparison's column ends.
  let text = ` ${lowered(query).replace(/\s*([<>]=?|=)\s*/g, "\n$1")}`;
  for (const { name, heading } of headed.toSorted((a, b) => b.heading.length - a.heading.length))
    text = text.replaceAll(` ${lowered(heading).replace(/ \(.*\)$/, "")}\n`, () => ` ${lowered(name)}`);
  const terms = text.replaceAll("\n", "").split(/\s+/).filter(Boolean);
  const tests = terms.map((term): ((row: Row) => boolean) => {
    const [, name, relation, bound] = /^([^<>=]+)([<>]=?|=)(.+)$/.exec(term) ?? [];
    const column = columns.find((each) => each.toLowerCase() === name);
    if (column === undefined) return (row) => columns.some((each) => lowered(cellIn(row, each)).includes(term));
    return (row) => {
      const cell = cellIn(row, column);
      if (cell === null || (typeof cell === "number" && Number.isNaN(Number(bound)))) return false;
      const order = typeof cell === "number" ? compareCells(cell, Number(bound)) : compareCells(lowered(cell), bound);
      return relation.includes("<=>"[order + 1]);
    };
  });
  return (row) => tests.every((test) => test(row));
}
