import { countOf, quoted } from "../base/text.ts";
import type { Unread, UnreadCell } from "./dataset.ts";

export const nothingUnread: Unread = { count: 0, cells: [] };
export const UNREAD_CELLS_KEPT: number = 100;

export function mergeUnread(parts: readonly Unread[]): Unread {
  const cells = parts.flatMap((part) => part.cells).sort((a, b) => a.line - b.line);
  return { count: parts.reduce((sum, part) => sum + part.count, 0), cells: cells.slice(0, UNREAD_CELLS_KEPT) };
}

/** `2 cells could not be read (line 7, Close: "abc"; line 9, …)`. */
export function describeUnread({ count, cells }: Unread): string {
  const place = ({ line, column, text }: UnreadCell): string => `line ${line}, ${column}: ${quoted(text)}`;
  const examples = cells.slice(0, 3).map(place).join("; ");
  return `${countOf(count, "cell")} could not be read (${examples}${count > 3 ? "; …" : ""})`;
}
