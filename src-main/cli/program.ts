import { Command } from "commander";
import { version } from "../../core/version.ts";
import { addAnalysisCommands } from "./analysis-commands.ts";
import { addDataCommands } from "./data-commands.ts";
import { addWorkbenchCommands } from "./workbench-commands.ts";

export function createProgram(): Command {
  const program = new Command("driftlab")
    .description(
      "Estimate diffusions, fit skew processes, calibrate local volatility and run Monte Carlo simulations.\nWith no command, opens the workbench.",
    )
    .version(version)
    .helpCommand(true)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error/, "driftlab")) });
  addWorkbenchCommands(program);
  addDataCommands(program);
  addAnalysisCommands(program);
  return program;
}
