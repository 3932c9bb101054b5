// The editor of a model to simulate. What it offers, and each model's fields, follow from the catalogue.
import { analyses } from "../../core/analyses/registry.ts";
import type { ModelSpec, VariableSpec } from "../../core/engines/simulation/options/model.ts";
import { unlessRefused } from "../../core/base/errors.ts";
import { volatilityModelIn } from "../../core/engines/simulation/options/noise.ts";
import { modelsWith } from "../../core/models/catalogue.ts";
import { isDiffusion } from "../../core/models/diffusions/diffusion.ts";
import { latentName } from "../../core/models/parts/dynamics.ts";
import { exampleOf, type Model, type ModelWith } from "../../core/models/parts/model.ts";
import { real } from "../../core/models/parts/parameters.ts";
import { dynamicsParameters, usualDynamics, type DynamicsName } from "../../core/models/surface/spec.ts";
import { withDynamics } from "../../core/models/volatility/dynamics.ts";
import type { CardSteering, Choices, Layout, Steering } from "../fields/field.ts";
import type { FormValues } from "../fields/form.ts";
import { FORMULAS, retyping } from "./leftovers.ts";
import { noiseLayout } from "./noise.ts";
import { freeFields, parameterFields } from "./parameters.ts";
import type { Scene } from "./view.ts";

const MODELS: readonly ModelWith<"dynamics">[] = modelsWith("dynamics");
const FITTED: string = "run ";

function choiceOf({ name, title }: Model): Choices[number] {
  return { value: name, label: title };
}

export const TYPED: Choices[number] = { value: "typed", label: "Typed equation" };
const SYSTEM: Choices[number] = { value: "system", label: "System of equations" };
/** What a variable of a system may follow. A model with no example comes only from a fit. */
const EQUATIONS: Choices = [
  ...MODELS.filter(({ dynamics, example }) => dynamics.kind === "process" && example).map(choiceOf),
  TYPED,
];

function named(name: unknown): ModelWith<"dynamics"> | undefined {
  return MODELS.find((model) => model.name === name);
}

/** The model of a spec with a moving volatility or shocks that are not normal. A formula that is being typed has none. */
function moving(spec: ModelSpec): ModelWith<"dynamics"> | undefined {
  const model = unlessRefused(() => volatilityModelIn(spec));
  return model && withDynamics(model);
}

/** Where each choice starts. */
export function exampleModel(choice: string = MODELS[0].name, variable: string = "x"): object | undefined {
  const model = named(choice);
  if (model) return exampleOf(model);
  if (choice === SYSTEM.value)
    return {
      variables: [
        { variable: "x", ...exampleModel("gbm") },
        { variable: "r", ...exampleModel("cir") },
      ],
      correlation: 0,
    };
  return { drift: `mu * ${variable}`, diffusion: `sigma * ${variable}`, x0: 100, parameters: { mu: 0.05, sigma: 0.2 } };
}

/** The names that a model gives to formulas. */
export function variablesOf(model: ModelSpec): string[] {
  const copies = Array.isArray(model.x0) ? model.x0.map((_, i) => `x${i + 1}`) : [];
  return (model.variables ?? [{ ...model, variable: "x" }]).flatMap(({ variable, ...own }) => {
    const dynamics = (moving(own) ?? named(own.name))?.dynamics;
    const latent = (dynamics?.kind === "process" && dynamics.latent) || [];
    return [variable, ...latent.map((each) => latentName(variable, each)), ...copies];
  });
}

/** A named model's parameters, or a typed drift and diffusion. */
function equationLayout(form: FormValues, path: string, variables: readonly string[], mayTypeNoise: boolean): Layout {
  const [drift, diffusion, x0, parameters] = ["drift", "diffusion", "x0", "parameters"].map((key) => `${path}.${key}`);
  const spec = (form.get(path) ?? {}) as ModelSpec;
  const [model, own] = [named(spec.name), moving(spec)];
  const noise = noiseLayout(form, path, model ? isDiffusion(model) : mayTypeNoise);
  if (!model) {
    // A value that has lost its place stays in view, so that it can be cleared.
    const strays = Object.keys(spec.parameters ?? {}).filter(
      (name) => !own?.parameters.some((each) => each.name === name),
    );
    const listed = own && [...own.parameters, ...strays.map((name) => real(name, "No longer in the model", 0))];
    return {
      [drift]: { choose: retyping(form, drift, parameters, [diffusion, ...FORMULAS]) },
      [diffusion]: { choose: retyping(form, diffusion, parameters, [drift, ...FORMULAS]) },
      ...noise,
      [x0]: {},
      [parameters]: listed
        ? parameterFields(parameters, listed, ({ unset = "Give a value" }) => ({ unset }))
        : freeFields(form, parameters, [drift, diffusion], variables),
    };
  }
  const { dynamics } = model;
  const isBasket = dynamics.kind === "copies";
  const ofSurface = spec.surface && (dynamicsParameters[spec.dynamics ?? usualDynamics(spec.surface)] ?? []);
  return {
    ...noise,
    [x0]: isBasket
      ? { kind: "list", title: "Start values", help: "One for each asset, named x1, x2, … The basket is x." }
      : { shown: dynamics.kind === "process" },
    [parameters]: parameterFields(
      parameters,
      ofSurface ?? (own ?? model).parameters,
      ({ meaning, optional, unset }) => ({
        unset: unset ?? (optional ? "None" : ""),
        ...(isBasket && { kind: "numbers", help: `${meaning}; or one for all` }),
      }),
    ),
    [drift]: { shown: false },
    [diffusion]: {
      shown: dynamics.kind === "process" && dynamics.takesDiffusion === true,
      title: "Or a volatility in the level x",
      help: "It takes the place of sigma",
      unset: "None",
    },
  };
}

function systemSteering(form: FormValues, entries: readonly VariableSpec[], variables: readonly string[]): Steering {
  const variable = Array.from("yzuwpq").find((letter) => !variables.includes(letter)) ?? `x${variables.length + 1}`;
  return {
    addition: { label: "Add a variable", item: { variable, ...exampleModel("gbm") } },
    card(path, i): CardSteering {
      const { variable, name = TYPED.value } = entries[i];
      const choose = (chosen: string): void => form.set(path, { variable, ...exampleModel(chosen, variable) });
      return {
        heading: [variable, EQUATIONS.find(({ value }) => value === name)?.label ?? ""],
        removal: entries.length > 1 ? `Remove ${variable}` : undefined,
        layout: {
          [`${path}.variable`]: { share: 0.35 },
          [`${path}.name`]: { share: 0.65, choices: EQUATIONS, current: name, choose },
          ...equationLayout(form, path, variables, false),
        },
      };
    },
  };
}

function fittedChoices({ analyses: items, datasets }: Scene["workspace"]): Choices {
  return items.flatMap(({ name, spec, lastRun, datasetId }) => {
    const source = datasets.find(({ id }) => id === datasetId)?.name;
    return lastRun && analyses.some((each) => each.name === spec.analysis && each.fitsModel)
      ? [{ value: `${FITTED}${lastRun.id}`, label: `Fitted: ${name} (${source})` }]
      : [];
  });
}

/** For the option of the kind "model" at `path`. */
export function modelLayout({ form, workspace, takeModel }: Scene, path: string): Layout {
  const spec = (form.get(path) ?? {}) as ModelSpec;
  const [model, variables] = [named(spec.name), variablesOf(spec)];
  const current = spec.variables ? SYSTEM.value : (spec.name ?? TYPED.value);
  const kind = model?.dynamics.kind;
  const others = MODELS.filter((each) => (each.example ? each.dynamics.kind !== "process" : each === model));
  return {
    [`${path}.name`]: {
      path,
      current,
      choices: [...EQUATIONS, ...others.map(choiceOf), SYSTEM, ...fittedChoices(workspace)],
      ...(model && { help: model.use }),
      choose(chosen: string): void {
        if (chosen.startsWith(FITTED)) takeModel(path, Number(chosen.slice(FITTED.length)));
        else if (chosen !== current) form.set(path, exampleModel(chosen));
      },
    },
    ...(spec.variables
      ? Object.fromEntries(
          ["drift", "diffusion", "volatility", "shocks", "x0", "parameters"].map((key) => [
            `${path}.${key}`,
            { shown: false },
          ]),
        )
      : equationLayout(form, path, variables, true)),
    [`${path}.variables`]: spec.variables ? systemSteering(form, spec.variables, variables) : {},
    [`${path}.weights`]: { shown: kind === "copies" },
    [`${path}.correlation`]: { shown: kind === "copies" || current === SYSTEM.value },
    [`${path}.dynamics`]: {
      shown: kind === "tables",
      default: usualDynamics(spec.surface),
      choose(dynamics?: DynamicsName): void {
        form.set(`${path}.dynamics`, dynamics);
        // One dynamics' parameters mean nothing to another.
        if (dynamics !== spec.dynamics) form.set(`${path}.parameters`, undefined);
      },
    },
    [path]: {},
  };
}
