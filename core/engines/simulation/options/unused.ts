// The options of a model and of a simulation that have no effect.
import { refuse } from "../../../base/errors.ts";
import { misread } from "../../../base/flag-text.ts";
import { quoted } from "../../../base/text.ts";
import { unusedNames, type Unused } from "../../../base/unused.ts";
import { namesInTexts } from "../../../numerics/formula/names.ts";
import type { ModelSpec, VariableSpec } from "./model.ts";
import { modelOf } from "./noise.ts";
import type { SimulateSpec } from "./spec.ts";

type Texts = readonly (string | undefined)[];

/** What to do instead, if the model has a correlation and no pair of assets for it. */
function correlationRemedy(model: ModelSpec): string | undefined {
  const { correlation, variables, x0 } = model;
  if (correlation === undefined || (variables ?? [x0].flat()).length > 1) return undefined;
  // A system that is being built has its zero before it has a second variable.
  if (variables && correlation === 0) return undefined;
  const own = modelOf(model)?.parameters.find(({ range }) => range === "correlation");
  const example = typeof correlation === "number" && Math.abs(correlation) <= 1 ? correlation : own?.example;
  const cause = "It is between the assets of a basket or the variables of a system, and this model has one.";
  return own
    ? `${cause} Its own correlation is the parameter ${own.name}, as in --set ${own.name}=${example}.`
    : `${cause} Remove it.`;
}

/** A spec is only warned of a correlation with nothing to correlate, but flags are refused. */
export function checkModelFlags<Draft extends Record<string, unknown>>(spec: Draft): Draft {
  const remedy = correlationRemedy(spec.model ?? {});
  return remedy === undefined ? spec : misread(`--correlation does not apply. ${remedy}`);
}

/** The names by which a system's parameters reach this variable: qualified, or bare where it has no value of its own. */
function namesReaching(spec: VariableSpec): string[] {
  const { variable, drift, diffusion, parameters = {} } = spec;
  const own = modelOf(spec)?.parameters.map(({ name }) => name) ?? [...namesInTexts([drift, diffusion])];
  return [
    ...["x0", ...own].map((name) => `${variable}.${name}`),
    ...own.filter((name) => !Object.hasOwn(parameters, name)),
  ];
}

function unusedInSystem({ variables, parameters }: ModelSpec, used: ReadonlySet<string>): Unused {
  if (!variables) return {};
  const [{ variable, parameters: own = {} }] = variables;
  const remedy = `To change one variable's value, put its name first, as in ${variable}.${Object.keys(own).at(0) ?? "x0"}.`;
  return unusedNames("model.parameters", parameters, new Set([...used, ...variables.flatMap(namesReaching)]), remedy);
}

/** `formulas` are the analysis's own, which may use the model's parameters too. */
export function unusedInModel(model: ModelSpec, formulas: Texts): Unused {
  const { drift, diffusion, parameters } = model;
  const isTyped = !modelOf(model) && drift !== undefined;
  const used = namesInTexts([drift, diffusion, ...formulas]);
  return {
    "model.correlation": correlationRemedy(model),
    ...(isTyped && unusedNames("model.parameters", parameters, used, "Write it in the equation, or remove it.")),
    ...unusedInSystem(model, used),
  };
}

function formulasOf({ payoff, barrier, control, guide, driver }: SimulateSpec): Texts {
  return [payoff, barrier?.on, control?.formula, guide, driver?.formula];
}

/** Refuses a parameter of the payoff that was given to a named model. */
export function checkPayoffParameters(spec: SimulateSpec): void {
  const [model, used] = [modelOf(spec.model), namesInTexts(formulasOf(spec))];
  const stray = Object.keys(spec.model.parameters ?? {}).find(
    (name) => used.has(name) && model?.parameters.every((own) => own.name !== name),
  );
  if (stray === undefined) return;
  const message = `The ${model?.title} model has no parameter ${quoted(stray)}. The payoff uses it, so give it in the payoff's "parameters".`;
  refuse("parameters", message, "bad-model");
}

/** Whether other dynamics can stand in for the model's own, and price the same vanillas. */
export function hasModelRisk({ model, exercise, driver }: SimulateSpec): boolean {
  return model.surface?.map === "spline" && !exercise && !driver;
}

/** What a run turned out to do. */
interface Done {
  /** Of variance reduction. */
  readonly methods: readonly string[];
  /** Whether the assets grow at the rate less the yield. */
  readonly isPrice: boolean;
  readonly hasIntegral: boolean;
}

export function unusedInSimulation(spec: SimulateSpec, { methods, isPrice, hasIntegral }: Done): Unused {
  const lacks = (...wanted: string[]): boolean =>
    !spec.compareMethods && !methods.some((method) => wanted.some((each) => method.startsWith(each)));
  const choose = (what: string): string => `Choose ${what} among the methods of variance reduction.`;
  const formulas = formulasOf(spec);
  return {
    ...unusedInModel(spec.model, formulas),
    ...unusedNames("parameters", spec.parameters, namesInTexts(formulas), "Write it in the payoff, or remove it."),
    dividendYield:
      spec.dividendYield !== 0 &&
      !spec.riskNeutral &&
      !isPrice &&
      'Turn on "Risk-neutral" (--risk-neutral), or take the yield from the drift yourself.',
    "control.formula": spec.control && lacks("control-typed") && choose('"control-typed"'),
    controlCoefficients: spec.controlCoefficients === "adaptive" && lacks("control") && choose("a control"),
    shift: spec.shift !== undefined && lacks("shift") && choose('"shift"'),
    guide: spec.guide !== undefined && lacks("guided", "control-hedge") && choose('"guided" or "control-hedge"'),
    modelRisk:
      spec.modelRisk &&
      !hasModelRisk(spec) &&
      "It needs a calibrated surface, and a contract with no choice or driver.",
    greekMethod: spec.greekMethod !== "auto" && spec.greeks.length === 0 && "Ask for a Greek (--greeks).",
    varianceReduction:
      spec.driver &&
      Array.isArray(spec.varianceReduction) &&
      spec.varianceReduction.length > 0 &&
      "A backward equation is solved on plain paths.",
    integration:
      spec.integration === "bridge" &&
      !hasIntegral &&
      !spec.control?.formula.includes("integral") &&
      "It applies to integral() in the payoff.",
  };
}
