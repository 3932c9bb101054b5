import type { Command } from "commander";
import { reportFailure } from "./failure.ts";
import { createProgram } from "./program.ts";

const program: Command = createProgram();
let chosen: Command = program;
program.hook("preAction", (_, command) => {
  chosen = command;
});

// A reader that stops early, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : reportFailure(error, chosen)),
);
process.on("uncaughtException", (error) => process.exit(reportFailure(error, chosen)));

program.parseAsync().catch((error: unknown) => {
  process.exitCode = reportFailure(error, chosen);
});
