import { Command } from "commander";
import { version } from "../../core/base/version.ts";
import { addAnalysisCommands } from "./analysis-commands.ts";
import { addDataCommands } from "./data-commands.ts";
import { addWorkbenchCommands } from "./workbench-commands.ts";

const EXAMPLES: string = `
Examples:
  driftlab prices.csv
  driftlab estimate vix.csv --model cir --out fit.json
  driftlab simulate --fitted fit.json --payoff "max(average(x) - 20, 0)" --steps 12
  driftlab calibrate spx_quotedata.csv --out report.html`;

export function createProgram(): Command {
  const program = new Command("driftlab")
    .description(
      "Estimate diffusions, fit skew processes, calibrate local volatility and run Monte Carlo simulations.\nWith no command, opens the workbench.",
    )
    .addHelpText("after", EXAMPLES)
    .version(version)
    .helpCommand(true)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error/, "driftlab")) });
  addWorkbenchCommands(program);
  addDataCommands(program);
  addAnalysisCommands(program);
  return program;
}
