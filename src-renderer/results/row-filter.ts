import type { Cell, Row } from "../../core/base/result.ts";
import { cellIn } from "../../core/presentation/text/table-text.ts";

/** Empty cells come last. */
export function compareCells(a: Cell, b: Cell): number {
  return a === b ? 0 : a === null ? 1 : b === null || a < b ? -1 : 1;
}

/**
 * Every term must hold. A term is text that some cell holds, or a comparison such as `strike>=4000`, in which a column
 * goes by its name or by its heading, with or without the unit.
 */
export function rowFilter(query: string, headed: readonly { name: string; heading: string }[]): (row: Row) => boolean {
  const columns = headed.map(({ name }) => name);
  const terms = headed
    .flatMap(({ name, heading }) => [heading, heading.replace(/ \(.*\)$/, "")].map((words) => ({ name, words })))
    .sort((a, b) => b.words.length - a.words.length)
    .reduce(
      (text, { name, words }) => text.split(` ${words.toLowerCase()}\n`).join(` ${name.toLowerCase()}`),
      ` ${query.toLowerCase().replace(/\s*([<>]=?|=)\s*/g, "\n$1")}`,
    )
    .replaceAll("\n", "")
    .split(/\s+/)
    .filter(Boolean);
  const tests = terms.map((term): ((row: Row) => boolean) => {
    const [, name, relation, bound] = /^([^<>=]+)([<>]=?|=)(.+)$/.exec(term) ?? [];
    const column = columns.find((each) => each.toLowerCase() === name);
    if (column === undefined)
      return (row) =>
        columns.some((each) =>
          String(cellIn(row, each) ?? "")
            .toLowerCase()
            .includes(term),
        );
    return (row) => {
      const cell = cellIn(row, column);
      if (cell === null || (typeof cell === "number" && Number.isNaN(Number(bound)))) return false;
      const order =
        typeof cell === "number" ? compareCells(cell, Number(bound)) : compareCells(String(cell).toLowerCase(), bound);
      return relation.includes("<=>"[order + 1]);
    };
  });
  return (row) => tests.every((test) => test(row));
}
