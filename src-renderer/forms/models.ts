// What the model editor offers, and where each choice starts.
import { dynamicsTitles } from "../../core/models/surface/spec.ts";
import { namesIn } from "../../core/numerics/formula/expression.ts";
import { constants } from "../../core/numerics/formula/functions.ts";
import { parseFormula } from "../../core/numerics/formula/parse.ts";
import { modelsWith } from "../../core/models/catalogue.ts";
import { latentName } from "../../core/models/parts/dynamics.ts";
import { exampleOf, type Model } from "../../core/models/parts/model.ts";
import type { ModelSpec } from "../../core/engines/simulation/options/model.ts";
import { choicesOf, type Choices } from "../fields/form.ts";

export const namedModels: readonly Model[] = modelsWith("dynamics").filter(
  ({ dynamics }) => dynamics.kind === "process",
);

export const EQUATIONS: Choices = [
  ...namedModels.map(({ name, title }) => ({ value: name, label: title })),
  { value: "typed", label: "Typed equation" },
];
export const DYNAMICS: Choices = choicesOf(dynamicsTitles).map(({ label, value }) => ({
  label: label[0].toUpperCase() + label.slice(1),
  value,
}));

export function kindOf({ name, variables }: Pick<ModelSpec, "name" | "variables">): string {
  return variables ? "system" : (name ?? "typed");
}

export function exampleModel(kind: string, variable: string = "x"): object {
  const model = modelsWith("dynamics").find(({ name }) => name === kind);
  const example = model && exampleOf(model);
  if (example) return example;
  if (kind === "system")
    return {
      variables: [
        { variable: "x", ...exampleModel("gbm") },
        { variable: "r", ...exampleModel("cir") },
      ],
      correlation: 0,
    };
  return { drift: `mu * ${variable}`, diffusion: `sigma * ${variable}`, x0: 100, parameters: { mu: 0.05, sigma: 0.2 } };
}

/** The names in some formulas that are not `known`, and so need a value. A formula that is being typed has none. */
export function freeNames(formulas: readonly unknown[], known: readonly string[]): string[] {
  const names = formulas.flatMap((text) => {
    try {
      return [...namesIn(parseFormula(typeof text === "string" ? text : ""))];
    } catch {
      return [];
    }
  });
  return [...new Set(names)].filter((name) => !known.includes(name) && !constants.has(name) && name !== "t");
}

/** The names that a model gives to formulas. */
export function variablesOf({ name, x0, variables }: ModelSpec): string[] {
  const stateOf = (variable: string, own?: string): string[] => {
    const dynamics = namedModels.find((model) => model.name === own)?.dynamics;
    const latent = (dynamics?.kind === "process" && dynamics.latent) || [];
    return [variable, ...latent.map((each) => latentName(variable, each))];
  };
  if (variables) return variables.flatMap((each) => stateOf(each.variable, each.name));
  return [...stateOf("x", name), ...(Array.isArray(x0) ? x0.map((_, i) => `x${i + 1}`) : [])];
}
