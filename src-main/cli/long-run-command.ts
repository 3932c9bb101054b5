import { Option } from "commander";
import { stepRuleTitles, varianceTitles } from "../../core/analyses/long-run/definition.ts";
import { choiceFlag, levelFlag, numberFlag, type AnalysisCommand } from "./flags.ts";
import { modelFlags, withModel } from "./model-flags.ts";

export function longRunCommand(): AnalysisCommand {
  return {
    description: "find the stationary mean of a function from one long path",
    example: '--model ou --x0 0 --set kappa=0.5 --set theta=0 --set sigma=1 --function "x^2"',
    options: [
      ...modelFlags().filter(({ long }) => long !== "--dynamics"),
      new Option("--function <formula>", "in the model's variables (default: x)"),
      numberFlag("--horizon <years>", "(default: 5,000 times the model's memory)"),
      numberFlag("--step <years>", "(default: a hundredth of its memory)"),
      numberFlag("--burn-in <years>", "run first, and not counted (default: ten times its memory)"),
      choiceFlag("--scheme <name>", "(default: constant)", stepRuleTitles),
      choiceFlag("--variance <estimator>", "(default: batch-means)", varianceTitles),
      new Option("--edgeworth", "correct the interval for the start and for skewness"),
      numberFlag("--precision <half-width>", "report the horizon that this interval needs"),
      new Option("--control", "subtract an Ornstein-Uhlenbeck control process, learnt from a pilot"),
      new Option("--time-change <formula>", "make the path linger where this is large"),
      levelFlag(),
    ],
    toSpec: withModel,
  };
}
