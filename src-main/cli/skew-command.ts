import { Option } from "commander";
import { driftTitles, estimatorTitles, volatilityTitles } from "../../core/analyses/skew/definition.ts";
import { choiceFlag, levelFlag, numberFlag, type AnalysisCommand } from "./flags.ts";

export function skewCommand(): AnalysisCommand {
  return {
    description: "look for a level that a series treats as a partial barrier",
    example: "eurofxref-hist.csv --column DKK",
    options: [
      choiceFlag("--method <name>", "the estimator (default: likelihood)", estimatorTitles),
      numberFlag("--threshold <g>", "the level (default: searched for)"),
      numberFlag("--lower <a>", "the lower wall (default: the series' least value)"),
      numberFlag("--upper <b>", "the upper wall (default: its greatest)"),
      new Option("--no-walls", "have no walls but those given"),
      choiceFlag(
        "--volatility <kind>",
        "one, or one on each side of the threshold (default: constant)",
        volatilityTitles,
      ),
      numberFlag("--sigma <s>", "the volatility per √year (default: estimated)"),
      new Option("--diffusion <formula>", 'the volatility as a formula in the level, such as "sigma * sqrt(x)"'),
      choiceFlag("--drift <kind>", "(default: none)", driftTitles),
      numberFlag("--replicates <n>", "bootstrap series for the tests (default: 199)"),
      new Option("--no-explore", "leave out the estimates against time"),
      levelFlag(),
    ],
  };
}
