// The flags that choose a model to simulate.
import { Option } from "commander";
import { dynamicsNames } from "../../core/models/surface/spec.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { diffusions } from "../../core/models/catalogue.ts";
import { heston } from "../../core/models/heston/heston.ts";
import { skewModels } from "../../core/models/skew/skew.ts";
import { numberFlag, parameterPairs, parametersIn, picked, type Flags } from "./flags.ts";
import { loadFittedModel } from "./spec-file.ts";

export function modelFlags(): Option[] {
  return [
    new Option("--model <name>", "a model from the catalogue")
      .choices([...diffusions, heston, ...skewModels].map(({ name }) => name))
      .conflicts(["drift", "fitted"]),
    new Option("--drift <formula>", "or a typed drift,").conflicts("fitted"),
    new Option("--diffusion <formula>", "with a typed diffusion,").conflicts("fitted"),
    new Option("--fitted <result>", "or the model in the JSON result of estimate, skew, calibrate or joint"),
    new Option("--dynamics <name>", "of a calibrated model (default: dupire)").choices(dynamicsNames),
    numberFlag("--x0 <start>", "the start value"),
    parameterPairs("--set <name=value>", "a parameter of the model; may be repeated"),
  ];
}

/** Puts the model in place of its flags. */
export function withModel({ model: name, drift, diffusion, fitted, dynamics, x0, set, ...rest }: Flags): Flags {
  const base = typeof fitted === "string" ? loadFittedModel(fitted) : picked({ name, drift, diffusion });
  if (Object.keys(base).length === 0)
    throw new DriftlabError("wrong-flags", "Give --model, or --drift and --diffusion, or --fitted.");
  const parameters = set && { ...(base.parameters as object | undefined), ...parametersIn(set) };
  return { model: { ...base, ...picked({ x0, dynamics, parameters }) }, ...rest };
}
