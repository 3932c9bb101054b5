export type GridRow = readonly string[];

/** A file's cells as text, before anything is known of what they mean. */
export interface Grid {
  readonly rows: readonly GridRow[];
  /** The line of the file, or the row of the sheet, on which a row starts. */
  readonly lineOf: (row: number) => number;
  /** Labelled values from outside the rows, such as a workbook's small sheets. */
  readonly asides: readonly GridRow[];
  /** Its cells are a workbook's, whose percent signs and dates are only formats of a number. */
  readonly isFormatted?: boolean;
}
