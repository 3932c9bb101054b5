// Turns a refusal into a line on standard error and an exit status.
import { CommanderError, type Command } from "commander";
import type { z } from "zod";
import { DriftlabError, describeError, type ErrorInfo } from "../../core/base/errors.ts";
import { listOf } from "../../core/base/text.ts";
import { validate } from "../../core/base/validate.ts";
import { tell } from "./terminal.ts";

const EXIT_REFUSED: number = 1;
const EXIT_WRONG_FLAGS: number = 2;

function flagFor(field: string | undefined, command: Command): string | undefined {
  const name = /(^|\.)roles(\.|$)/.test(field ?? "") ? "role" : field?.split(".").at(-1);
  return command.options.find((option) => option.attributeName() === name)?.long;
}

/** Checks options that came from flags, so that a bad value is a wrong flag and not a refused spec. */
export function checkFlags(schema: z.ZodType, options: unknown, command: Command): void {
  try {
    validate(schema, options);
  } catch (error) {
    const { message, field = "" } = describeError(error);
    throw new DriftlabError("wrong-flags", message.replace(`"${field}"`, flagFor(field, command) ?? field));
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
