import { Option } from "commander";
import { basisTitles, lawForms, samplerTitles } from "../../core/analyses/sample/definition.ts";
import {
  choiceFlag,
  levelFlag,
  numberFlag,
  parameterPairs,
  parametersIn,
  picked,
  type AnalysisCommand,
  type Flags,
} from "./flags.ts";

function toSpec(
  { law, set, density, cdf, lower, upper, proposal, setProposal, ...flags }: Flags,
  hasFile: boolean,
): Flags {
  const name = law ?? ((density ?? cdf) !== undefined ? undefined : hasFile ? "data" : "normal");
  return {
    law: picked({ name, density, cdf, lower, upper, parameters: set && parametersIn(set) }),
    ...(proposal !== undefined && { proposal: { name: proposal, parameters: parametersIn(setProposal) } }),
    ...flags,
  };
}

export function sampleCommand(): AnalysisCommand {
  return {
    description: 'draw from a law, or from a column of a file; "run" takes mixtures and tables',
    example: '--law gamma --set shape=5 --set scale=2 --method collocation --function "x^2"',
    options: [
      choiceFlag("--law <name>", "(default: normal, or the file's column)", lawForms).conflicts(["density", "cdf"]),
      new Option("--density <formula>", "or a density in x, up to a factor,").conflicts("cdf"),
      new Option("--cdf <formula>", "or a distribution function"),
      parameterPairs("--set <name=value>", "a parameter of the law; may be repeated"),
      numberFlag("--lower <a>", "truncate the law below"),
      numberFlag("--upper <b>", "and above"),
      new Option("--function <formula>", "in x, whose mean is wanted (default: x)"),
      choiceFlag("--method <name>", "(default: inversion)", samplerTitles),
      numberFlag("--draws <n>", "(default: 100000)"),
      choiceFlag("--proposal <name>", "the law that importance sampling or rejection draws from", lawForms),
      parameterPairs("--set-proposal <name=value>", "a parameter of that law; may be repeated"),
      numberFlag("--nodes <n>", "of collocation (default: 5)"),
      choiceFlag("--basis <name>", "the cheap law that it maps (default: normal)", basisTitles),
      numberFlag("--tail-probability <p>", "stretch its grid so that no node is further out than this"),
      numberFlag("--quantile <p>", "also find this quantile, by Robbins and Monro's recursion"),
      new Option("--compare", "also run each method, with its error and time"),
      new Option("--sequences", "also measure the low-discrepancy sequences"),
      numberFlag("--kept-draws <n>", "draws to keep, for --table draws (default: 1000)"),
      levelFlag(),
    ],
    toSpec,
  };
}
