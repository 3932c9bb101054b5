// Turns a refusal into a line on standard error and an exit status.
import { CommanderError, type Command } from "commander";
import type { z } from "zod";
import { analyses } from "../../core/analyses/registry.ts";
import { optionsOf, type Option } from "../../core/base/options.ts";
import { DriftlabError, describeError, type ErrorInfo } from "../../core/base/errors.ts";
import { listOf } from "../../core/base/text.ts";
import { validate } from "../../core/base/validate.ts";
import { tell } from "./terminal.ts";

const EXIT_REFUSED: number = 1;
const EXIT_WRONG_FLAGS: number = 2;

function isItemOf(path: string | undefined, { path: own, kind }: Option): boolean {
  const rest = path?.startsWith(`${own}.`) ? path.slice(own.length + 1) : undefined;
  return rest !== undefined && (kind === "pairs" || /^\d+(\.|$)/.test(rest));
}

/** The flag of the option at fault. A refusal from reading a file gives its path within the options of reading. */
function flagFor(field: string | undefined, command: Command): string | undefined {
  const analysis = analyses.find(({ name }) => name === command.name());
  const path = field?.replace(/(^|\.)roles\..*/, "$1roles");
  const options = analysis ? optionsOf(analysis.options).filter(({ kind }) => kind !== "model") : [];
  const exact = options.find((option) => option.path === path || option.path === `data.read.${path}`);
  // The fault may be in one item of a list, or one of the values by name.
  const outer = options.findLast((option) => option.kind !== "switch" && isItemOf(path, option));
  const name = (exact ?? outer)?.flag?.name ?? (path?.endsWith("roles") ? "role" : path?.split(".").at(-1));
  return command.options.find((option) => option.name() === name || option.attributeName() === name)?.long;
}

/** Checks options that came from flags, so that a bad value is a wrong flag and not a refused spec. */
export function checkFlags(schema: z.ZodType, options: unknown, command: Command): void {
  try {
    validate(schema, options);
  } catch (error) {
    const { message, field = "" } = describeError(error);
    const flag = flagFor(field, command);
    const subject = flag === undefined ? field : /\.\d+(\.|$)/.test(field) ? `A value of ${flag}` : flag;
    throw new DriftlabError("wrong-flags", message.replace(`"${field}"`, subject));
  }
}

function hintFor({ field, choices, message }: ErrorInfo, command: Command): string {
  const flag = flagFor(field, command);
  const values = (choices ?? []).flatMap(({ value }) =>
    typeof value === "string" ? [/^[\w.-]+$/.test(value) ? value : `"${value}"`] : [],
  );
  if (flag !== undefined)
    return values.length > 0
      ? ` Use ${listOf(
          values.map((value) => `${flag} ${value}`),
          "or",
        )}.`
      : ` (See ${flag}.)`;
  return field === undefined || field === "" || command.name() !== "run" || message.includes(`"${field}"`)
    ? ""
    : ` (In the spec: "${field}".)`;
}

/** Returns the exit status. */
export function reportFailure(error: unknown, command: Command, subject?: string): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_WRONG_FLAGS;
  const info = describeError(error);
  tell(`driftlab: ${subject === undefined ? "" : `${subject}: `}${info.message}${hintFor(info, command)}`);
  return info.code === "wrong-flags" ? EXIT_WRONG_FLAGS : EXIT_REFUSED;
}
