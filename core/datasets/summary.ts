// What `driftlab inspect` and the import preview say about a file.
import type { ErrorInfo } from "../base/errors.ts";
import type { Warning } from "../base/result.ts";
import type { UnreadCell } from "./dataset.ts";
import type { ReadOptions, Role } from "./read-options.ts";

interface Common {
  /** One for every guess. */
  readonly notes: readonly string[];
  /** Where the reading may be wrong. Of a series' columns, only the default one is covered. */
  readonly doubts?: readonly Warning[];
  /** The first cells that could not be read. */
  readonly unread: readonly UnreadCell[];
  readonly read: ReadOptions;
}

export interface ColumnSummary {
  readonly name: string;
  readonly missing: number;
  readonly min: number | null;
  readonly max: number | null;
}

export interface SeriesSummary extends Common {
  readonly kind: "series";
  readonly rows: number;
  readonly first: string | number | null;
  readonly last: string | number | null;
  readonly columns: readonly ColumnSummary[];
  readonly defaultColumn: string;
  /** The usual step, in years. */
  readonly step: number | null;
}

export interface OptionsSummary extends Common {
  readonly kind: "options";
  readonly quotes: number;
  readonly calls: number;
  readonly puts: number;
  /** Quotes with a bid and an ask above zero. */
  readonly twoSided: number;
  readonly expiries: number;
  readonly firstExpiry: string | number | null;
  readonly lastExpiry: string | number | null;
  readonly spot: number | null;
  readonly valuationDate: string | null;
  /** Its volatilities are quoted by delta, and have no strikes yet. */
  readonly byDelta?: boolean;
}

export type Summary = SeriesSummary | OptionsSummary;

export type ColumnType = "date" | "time of day" | "number" | "symbol" | "text" | "empty";

export interface PreviewRow {
  readonly line: number;
  readonly part: "header" | "data" | "skipped";
  readonly cells: readonly string[];
}

/** A small picture of the data: the default column against time, or quotes against strike. */
export interface Sketch {
  readonly x: string;
  readonly y: string;
  readonly points: readonly (readonly [string | number, number])[];
}

/** How a file was read, as far as reading got. It has either a summary or an error. */
export interface Preview {
  readonly sheets: readonly string[];
  readonly read: ReadOptions;
  readonly rows: readonly PreviewRow[];
  readonly columns: readonly { readonly name: string; readonly type: ColumnType; readonly role: Role }[];
  readonly summary: Summary | null;
  readonly sketch: Sketch | null;
  readonly error: ErrorInfo | null;
}
