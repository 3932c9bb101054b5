import type { Doubt } from "../../../core/datasets/doubts.ts";
import type { ReadOptions, Role } from "../../../core/datasets/read-options.ts";
import { DriftlabError, type Choice } from "../../../core/base/errors.ts";
import type { Grid } from "./grid.ts";
import type { Table } from "./table.ts";

/** The record of one pass over a file: what the user asked, what was decided, and how far it got. */
export class Reading {
  readonly fileName: string;
  readonly asked: ReadOptions;
  /** The user's choices with every guess added. */
  readonly choices: ReadOptions;
  readonly notes: string[] = [];
  readonly doubts: Doubt[] = [];
  readonly doubted: Set<string> = new Set();
  readonly progress: (fraction: number, message: string) => void;
  sheets: readonly string[] = [];
  /** The sheet, or the archive's file, that is being read. */
  partName: string = "";
  grid?: Grid;
  table?: Table;
  /** One for each of the table's columns. */
  roles?: readonly Role[];

  constructor(fileName: string, asked: ReadOptions, progress: Reading["progress"] = (): void => undefined) {
    this.fileName = fileName;
    this.asked = asked;
    this.choices = { ...asked };
    this.progress = progress;
  }

  note(text: string): void {
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  doubt(doubt: Doubt): void {
    this.doubts.push(doubt);
  }

  /** A guess that is in doubt is not recorded, so that reading the file again raises the doubt again. */
  doubtChoice(option: keyof ReadOptions, doubt: Doubt): void {
    this.doubted.add(option);
    this.doubt(doubt);
  }

  /** The choice already made for `option`, or else the guess, which is recorded. */
  decide<Option extends keyof ReadOptions>(
    option: Option,
    guess: () => NonNullable<ReadOptions[Option]>,
  ): NonNullable<ReadOptions[Option]> {
    return (this.choices[option] ??= guess());
  }
}

/** A refusal that one of the reading options can settle. */
export function readError(
  code: string,
  message: string,
  option: keyof ReadOptions,
  choices?: readonly Choice[],
): DriftlabError {
  return new DriftlabError(code, message, { field: `data.read.${option}`, choices });
}

export function notATable(what: string): DriftlabError {
  return new DriftlabError(
    "not-a-table",
    `${what}; choose a CSV, text, Excel, JSON or Parquet file with rows of numbers.`,
  );
}
