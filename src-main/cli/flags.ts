// The flags that several commands share. Each is the kebab-case form of an option in a spec.
import { existsSync, globSync } from "node:fs";
import { extname } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { readOptionsSchema, type ReadOptions } from "../../core/datasets/read-options.ts";
import { periods, selectionSchema } from "../../core/datasets/selection.ts";
import { listOf } from "../../core/base/text.ts";
import { exportFormats, type ExportFormat } from "../../data/export/export.ts";

export type Flags = Record<string, unknown>;

export interface AnalysisCommand {
  readonly description: string;
  readonly example: string;
  /** Each sets the spec's option of the same name, unless `toSpec` says otherwise. */
  readonly options: readonly Option[];
  readonly toSpec?: (flags: Flags, hasFile: boolean) => Flags;
}

export function withOptions(command: Command, options: readonly Option[], ...examples: string[]): Command {
  options.forEach((option) => command.addOption(option));
  const lines = examples.map((example) => `\n  driftlab ${command.name()} ${example}`.trimEnd());
  return command.addHelpText("after", `\nExample${lines.length > 1 ? "s" : ""}:${lines.join("")}`);
}

/** Windows' shells leave `*.csv` to the program. A pattern that matches nothing stays, to be reported. */
export function expanded(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const matches = /[*?]/.test(path) && !existsSync(path) ? globSync(path).sort() : [];
    return matches.length > 0 ? matches : path;
  });
}

export function toList(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

export function toNumber(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

export function numberFlag(flags: string, description: string): Option {
  return new Option(flags, description).argParser(toNumber);
}

export function wholeFlag(flags: string, description: string, least: number, most: number): Option {
  return new Option(flags, description).argParser((text) => {
    const value = toNumber(text);
    if (!Number.isInteger(value) || value < least || value > most)
      throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
    return value;
  });
}

/** A flag that may be repeated, each time with NAME=VALUE. */
export function pairsFlag<T>(flags: string, description: string, convert: (name: string, value: string) => T): Option {
  return new Option(flags, description).argParser((text, earlier: T[] | undefined) => {
    const at = text.lastIndexOf("=");
    if (at < 1) throw new InvalidArgumentError("Write it as NAME=VALUE.");
    return [...(earlier ?? []), convert(text.slice(0, at), text.slice(at + 1))];
  });
}

function grouped(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

const { shape } = readOptionsSchema;

export function readFlags(): Option[] {
  return grouped("Reading the file (worked out from its content when left out):", [
    new Option("--sheet <name>", "a workbook's sheet"),
    new Option("--encoding <name>", "such as utf-8 or windows-1250"),
    new Option("--delimiter <d>", "between columns").choices(shape.delimiter.unwrap().options),
    numberFlag("--header-line <n>", "the line that names the columns, or 0 for none"),
    numberFlag("--first-line <n>", "the first line of data"),
    numberFlag("--last-line <n>", "the last line of data"),
    new Option("--decimal <mark>", "the decimal mark").choices(shape.decimal.unwrap().options),
    new Option("--date-order <order>", "for dates such as 01/02/2024").choices(shape.dateOrder.unwrap().options),
    numberFlag("--earliest-year <year>", "two-digit years fall in the hundred years from this one"),
    new Option("--kind <kind>", "what the file holds").choices(shape.kind.unwrap().options),
    pairsFlag("--role <column=role>", "what a column holds, such as Settle=price; may be repeated", (column, role) => ({
      column,
      role,
    })),
  ]);
}

export function parameterPairs(flags: string, description: string): Option {
  return pairsFlag(flags, description, (name, value) => [name, toNumber(value)]);
}

/** What a repeated flag gathered, by name. */
export function parametersIn(pairs: unknown): Record<string, unknown> {
  return Object.fromEntries((pairs ?? []) as [string, unknown][]);
}

/** Takes one of the keys of a table of titles. */
export function choiceFlag(flags: string, description: string, titles: object): Option {
  return new Option(flags, description).choices(Object.keys(titles));
}

export function levelFlag(): Option {
  return numberFlag("--level <p>", "the confidence level (default: 0.95)");
}

export function chainFlags(): Option[] {
  return grouped("Option quotes:", [
    new Option("--valuation-date <date>", "when they were quoted, such as 2024-01-31"),
    new Option("--expiry <date>", "when they expire, if the file does not say"),
    numberFlag("--spot <s>", "the underlying's price"),
    new Option("--volatility-unit <unit>", "of implied volatilities").choices(shape.volatilityUnit.unwrap().options),
    new Option("--rate-unit <unit>", "of a rate column").choices(shape.rateUnit.unwrap().options),
    new Option("--term-unit <unit>", "of times to expiry").choices(shape.termUnit.unwrap().options),
    numberFlag("--strike-scale <factor>", "multiply the strikes, such as by 0.001"),
    new Option("--price-unit <unit>", "of prices").choices(shape.priceUnit.unwrap().options),
  ]);
}

export function seriesFlags(): Option[] {
  return grouped("Choosing the observations:", [
    new Option("--column <name>", "the column, or a word that only its name has"),
    new Option("--from <date>", "the first date"),
    new Option("--to <date>", "the last date"),
    new Option("--dt <years>", "force equal steps, such as 1/252"),
    new Option("--minus <name>", "take the spread over another column"),
    new Option("--over <name>", "take the ratio to another column"),
    new Option("--resample <period>", "keep the last observation of each period").choices(periods),
    numberFlag("--scale <factor>", "multiply the values"),
    numberFlag("--shift <amount>", "then add this"),
    new Option("--log", "then take logarithms"),
  ]);
}

export function severalSeriesFlags(): Option[] {
  const columns = new Option("--columns <a,b,…>", "each by its name, or a word that only its name has (default: all)");
  const shared = seriesFlags().filter((option) => ["from", "to", "dt", "resample", "log"].includes(option.name()));
  return grouped("Choosing the observations:", [columns.argParser(toList), ...shared]);
}

export function formatOfPath(path: string): ExportFormat {
  const format = exportFormats.find((candidate) => `.${candidate}` === extname(path).toLowerCase());
  if (!format)
    throw new InvalidArgumentError(
      `Its name must end in ${listOf(
        exportFormats.map((name) => `.${name}`),
        "or",
      )}.`,
    );
  return format;
}

export function outputFlags(): Option[] {
  return grouped("Output:", [
    new Option("--json", "print the result as JSON, and nothing else"),
    new Option("--out <file>", "write it to a .json, .csv, .tex, .xlsx or .html file").argParser(
      (path) => formatOfPath(path) && path,
    ),
    new Option("--table <name>", "print this table as CSV, or write it to a .csv or .tex --out"),
  ]);
}

export function runFlags(): Option[] {
  return [
    numberFlag("--seed <n>", "for random numbers (default: 1)"),
    wholeFlag("--threads <n>", "threads to use (default: all cores)", 1, 256),
    ...outputFlags(),
  ];
}

export function workspaceFlag(): Option {
  return new Option("--workspace <file>", "a .driftlab file (default: the one in your data folder)");
}

/** The flags that were given, among those named. */
export function picked(flags: Flags, names: readonly string[] = Object.keys(flags)): Flags {
  return Object.fromEntries(names.flatMap((name) => (flags[name] === undefined ? [] : [[name, flags[name]]])));
}

export function readOptionsFrom(flags: Flags): ReadOptions {
  return picked({ ...flags, roles: flags.role }, Object.keys(shape));
}

export function selectionFrom(flags: Flags): Flags {
  return picked(flags, [...Object.keys(selectionSchema.shape), "columns"]);
}
