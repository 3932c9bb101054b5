// The flags that belong to commands, and to no option of a spec.
import { existsSync, globSync } from "node:fs";
import { extname } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { misread, readNumber } from "../../core/base/flag-text.ts";
import { listOf, quoted } from "../../core/base/text.ts";
import { allFormats, type ExportFormat } from "../../data/export/export.ts";
import { DeclaredFlag, withReader } from "../flags/option-flags.ts";
import { tell } from "./terminal.ts";

/** Says so when a flag's value takes the place of another that it was given, or refuses that. */
function watchRepeats(command: Command, flag: Option): void {
  const declared = flag instanceof DeclaredFlag ? flag : undefined;
  let kept: string[] = [];
  command.on(`option:${flag.name()}`, (text: string) => {
    const replaced = kept.filter((earlier) => declared?.replaces(earlier, text) ?? true);
    const lost = replaced.filter((earlier) => earlier !== text && Number(earlier) !== Number(text));
    kept = [...kept.filter((earlier) => !replaced.includes(earlier)), text];
    if (lost.length === 0) return;
    const given = `${flag.long} was given as ${listOf(lost.map(quoted))}, and again as ${quoted(text)}.`;
    if (declared?.once !== undefined) misread(`${given} ${declared.once}`);
    tell(`Note: ${given} Only the last applies.`);
  });
}

export function withOptions(command: Command, options: readonly Option[], ...examples: string[]): Command {
  options.forEach((option) => command.addOption(option));
  for (const option of options) if (option.required) watchRepeats(command, option);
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

export function wholeFlag(flags: string, description: string, least: number, most: number): Option {
  return withReader(new Option(flags, description), (text) => {
    const value = readNumber(text);
    const isValid = Number.isInteger(value) && value >= least && value <= most;
    return isValid ? value : misread(`It must be a whole number from ${least} to ${most}.`);
  });
}

export function formatOfPath(path: string): ExportFormat {
  const format = allFormats.find((candidate) => `.${candidate}` === extname(path).toLowerCase());
  if (!format)
    throw new InvalidArgumentError(
      `Its name must end in ${listOf(
        allFormats.map((name) => `.${name}`),
        "or",
      )}.`,
    );
  return format;
}

export function outputFlags(): Option[] {
  return [
    new Option("--json", "print the result as JSON, and nothing else"),
    new Option(
      "--out <file>",
      "write it to a .json, .csv, .tex, .xlsx or .html file, or a calibration to a .py script for QuantLib",
    ).argParser((path) => formatOfPath(path) && path),
    new Option("--table <name>", "print this table as CSV, or write it to a .csv or .tex --out"),
  ].map((option) => option.helpGroup("Output:"));
}

export function runFlags(): Option[] {
  return [wholeFlag("--threads <n>", "threads to use (default: all cores)", 1, 256), ...outputFlags()];
}

export function workspaceFlag(): Option {
  return new Option("--workspace <file>", "a .driftlab file (default: the one in your data folder)");
}
