import { InvalidArgumentError, Option } from "commander";
import {
  correctionTitles,
  errorTitles,
  intervalTitles,
  methodTitles,
} from "../../core/engines/inference/fit/options.ts";
import { diffusions } from "../../core/models/catalogue.ts";
import {
  choiceFlag,
  levelFlag,
  numberFlag,
  pairsFlag,
  parameterPairs,
  parametersIn,
  picked,
  toNumber,
  type AnalysisCommand,
  type Flags,
} from "./flags.ts";

/** `0:1`, with either end left empty. */
function toBounds(name: string, text: string): [string, Flags] {
  const ends = text.split(":");
  if (ends.length !== 2) throw new InvalidArgumentError("Write it as NAME=LOWER:UPPER, with either end left empty.");
  const [lower, upper] = ends.map((end) => (end.trim() === "" ? undefined : toNumber(end)));
  return [name, picked({ lower, upper })];
}

function toSpec({
  drift,
  diffusion,
  fix,
  bound,
  start,
  horizon,
  holdout,
  parameterUncertainty,
  ...flags
}: Flags): Flags {
  return {
    ...flags,
    ...((drift ?? diffusion) !== undefined && { model: { drift, diffusion } }),
    fixed: parametersIn(fix),
    bounds: parametersIn(bound),
    start: parametersIn(start),
    forecast: { horizon, holdout, parameterUncertainty },
  };
}

export function estimateCommand(): AnalysisCommand {
  return {
    description: "fit a diffusion to a series by maximum likelihood",
    example: "vix.csv --model cir --dt 1/252 --out fit.json",
    options: [
      new Option("--model <name>", "the model (default: ou)")
        .choices(diffusions.map(({ name }) => name))
        .conflicts(["drift", "diffusion"]),
      new Option("--drift <formula>", "or a typed drift in x and t, whose other names are parameters,"),
      new Option("--diffusion <formula>", "with a typed diffusion"),
      new Option("--compare", "also fit every model that suits the series, and rank them"),
      choiceFlag("--method <name>", "the likelihood (default: the most accurate)", methodTitles),
      parameterPairs("--fix <name=value>", "hold a parameter; may be repeated"),
      pairsFlag("--bound <name=lower:upper>", "keep a parameter within bounds; may be repeated", toBounds),
      parameterPairs("--start <name=value>", "also start the search from here; may be repeated"),
      choiceFlag("--errors <kind>", "the standard errors (default: hessian)", errorTitles),
      choiceFlag("--interval <kind>", "the intervals (default: auto)", intervalTitles),
      choiceFlag("--correction <kind>", "of the drift's bias (default: jackknife)", correctionTitles),
      numberFlag("--replicates <n>", "simulated series for the bootstrap (default: 399)"),
      numberFlag("--bandwidth <h>", "of the kernel estimate (default: cross-validated)"),
      numberFlag("--window <n>", "observations in each rolling window (default: an eighth)"),
      numberFlag("--horizon <years>", "of the forecast (default: a fifth of the series, up to 1)"),
      numberFlag("--holdout <share>", "the end on which the forecast is checked (default: 0.1)"),
      new Option("--no-parameter-uncertainty", "forecast as if the parameters were known"),
      new Option("--no-explore", "leave out the kernel estimate, rolling windows and the forecast"),
      levelFlag(),
    ],
    toSpec,
  };
}
