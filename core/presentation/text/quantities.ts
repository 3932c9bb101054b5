// What an analysis declares of the names in its results, and the labels that follow. Results hold only the names.
import type { Result, Row } from "../../base/result.ts";
import { formatNumber } from "../../base/text.ts";

type ByName<Item> = Readonly<Record<string, Item>>;

/** An estimate, a statistic or a column. */
export interface Quantity {
  /** By default, its name in plain words. */
  readonly title?: string;
  /** Of the number that the result holds. */
  readonly unit?: string;
  /** In place of `unit`, where only the bare number needs one, as when the format writes a unit of its own. */
  readonly storedUnit?: string;
  /** In LaTeX, if it stands in the equation. */
  readonly symbol?: string;
  /** An estimate needs none: its digits follow its standard error. */
  readonly format?: (value: number, row: Row) => string;
  /** The titles of the names that a column's cells hold. */
  readonly cells?: ByName<string>;
}

export interface TableDeclaration {
  readonly title?: string;
  /** The columns to show beside the answer, if the table is short and central enough to stand there. */
  readonly leading?: readonly string[];
  /** The rows to show there, if not all. */
  readonly leadingRows?: (rows: readonly Row[]) => readonly Row[];
  readonly columns?: ByName<Quantity>;
  /** Whether its other columns are named by the user. */
  readonly hasUserColumns?: boolean;
}

export interface Quantities {
  /** Declares an estimate whose name is the model's or the user's, which no other declaration may then claim. */
  parameter?(name: string, result: Result): Quantity | undefined;
  readonly estimates?: ByName<Quantity>;
  readonly statistics?: ByName<Quantity>;
  readonly tables?: ByName<TableDeclaration>;
  /** The table that the page opens on. By default, the result's first. */
  readonly firstTable?: string;
  /** Those that mean the same in every table. */
  readonly columns?: ByName<Quantity>;
}

/** A heading is the title and then the unit. The stored one stands over bare numbers, as the result holds them. */
export type Label = Quantity & Readonly<Record<"title" | "heading" | "storedHeading", string>>;

/** "excessKurtosis" becomes "Excess kurtosis". */
export function inWords(name: string): string {
  const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A user's name may be "constructor" or "__proto__". */
function own<Item>(items: ByName<Item> | undefined, name: string): Item | undefined {
  return items && Object.hasOwn(items, name) ? items[name] : undefined;
}

function labelOf(name: string, quantity: Quantity = {}): Label {
  const { title = inWords(name), unit, storedUnit = unit } = quantity;
  const [heading, storedHeading] = [unit, storedUnit].map((each) =>
    each === undefined ? title : `${title} (${each})`,
  );
  return { ...quantity, title, storedUnit, heading, storedHeading };
}

/** A result, and the labels of the names in it. */
export class Labels {
  readonly quantities: Quantities;
  readonly result: Result;

  constructor(result: Result, quantities: Quantities = {}) {
    [this.result, this.quantities] = [result, quantities];
  }

  estimate(name: string): Label {
    return labelOf(name, this.quantities.parameter?.(name, this.result) ?? own(this.quantities.estimates, name));
  }

  statistic(name: string): Label {
    return labelOf(name, own(this.quantities.statistics, name));
  }

  tableTitle(name: string): string {
    return own(this.quantities.tables, name)?.title ?? inWords(name);
  }

  column(table: string, name: string): Label {
    const { columns, hasUserColumns } = own(this.quantities.tables, table) ?? {};
    return labelOf(name, own(columns, name) ?? (hasUserColumns ? { title: name } : own(this.quantities.columns, name)));
  }

  headings(table: string, columns: readonly string[]): string[] {
    return columns.map((name) => this.column(table, name).heading);
  }

  cellText(table: string, row: Row, column: string): string {
    const [cell, { format, cells }] = [row[column], this.column(table, column)];
    if (typeof cell === "number") return format?.(cell, row) ?? formatNumber(cell);
    return cell === null ? "–" : (own(cells, String(cell)) ?? String(cell));
  }
}
