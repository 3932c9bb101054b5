import { Option } from "commander";
import { exerciseMethodTitles } from "../../core/engines/simulation/options/backward.ts";
import { greekMethodTitles } from "../../core/engines/simulation/options/greeks.ts";
import { reductionTitles } from "../../core/engines/simulation/options/reduction.ts";
import { schemes } from "../../core/engines/simulation/options/spec.ts";
import { choiceFlag, levelFlag, numberFlag, picked, toList, type AnalysisCommand, type Flags } from "./flags.ts";
import { modelFlags, withModel } from "./model-flags.ts";

function toSpec({
  exerciseDates,
  exerciseMethod,
  exerciseToday,
  driver: formula,
  lending,
  borrowing,
  ...flags
}: Flags): Flags {
  const groups = {
    exercise: picked({ dates: exerciseDates, method: exerciseMethod, today: exerciseToday }),
    driver: picked({ formula, lending, borrowing }),
  };
  return {
    ...withModel(flags),
    ...Object.fromEntries(Object.entries(groups).filter(([, own]) => Object.keys(own).length > 0)),
  };
}

export function simulateCommand(): AnalysisCommand {
  return {
    description: 'run a Monte Carlo simulation; "run" takes barriers, baskets, systems and sweeps',
    example: '--model gbm --x0 100 --set mu=0.05 --set sigma=0.2 --rate 0.05 --payoff "max(x - 100, 0)"',
    options: [
      ...modelFlags(),
      new Option("--payoff <formula>", 'such as "max(average(x) - 100, 0)"').makeOptionMandatory(),
      numberFlag("--horizon <years>", "(default: 1)"),
      numberFlag("--steps <n>", "observation dates (default: 1)"),
      numberFlag("--substeps <n>", "steps of the scheme between dates (default: enough to keep the bias small)"),
      new Option("--scheme <name>", "(default: auto)").choices(schemes),
      numberFlag("--rate <r>", "discounts, as a decimal (default: 0)"),
      new Option("--risk-neutral", "replace the drift by the rate less the yield"),
      numberFlag("--dividend-yield <q>", "(default: 0)"),
      numberFlag("--paths <n>", "(default: 100000)"),
      numberFlag("--target-error <e>", "stop at this standard error"),
      new Option(
        "--variance-reduction <methods>",
        `auto (the default), none, or some of these with commas: ${Object.keys(reductionTitles).join(", ")}`,
      ).argParser((text) => (text === "auto" || text === "none" ? text : toList(text))),
      numberFlag("--shift <deviations>", "of the Brownian motions at the horizon, for the method shift"),
      new Option("--guide <formula>", "an approximate price in x and t, for guided and control-hedge"),
      new Option("--compare-methods", "also run each method of variance reduction, and tabulate them"),
      new Option("--greeks <names>", "with commas: delta, gamma, vega, or d/NAME for any parameter").argParser(toList),
      choiceFlag("--greek-method <name>", "(default: auto)", greekMethodTitles),
      new Option("--bias-check", "estimate the bias by running again at half the step"),
      numberFlag("--kept-paths <n>", "paths to keep whole, for --table paths"),
      levelFlag(),
      numberFlag("--exercise-dates <n>", "allow early exercise on this many dates"),
      new Option("--exercise-today", "allow it at the start too"),
      choiceFlag("--exercise-method <name>", "(default: least-squares)", exerciseMethodTitles),
      new Option("--driver <formula>", "solve the backward equation -dY = f dt - Z dW, with f in x, t, y and z"),
      numberFlag("--lending <rate>", "or hedge with this lending rate"),
      numberFlag("--borrowing <rate>", "and this borrowing rate"),
    ],
    toSpec,
  };
}
