// Every form of a model's spec as one list of checked components.
import { DriftlabError, blaming } from "../../../base/errors.ts";
import { checkNames, parseFormula } from "../../../numerics/formula/parse.ts";
import { correlationFlaw, nearestCorrelation } from "../../../numerics/math/correlation.ts";
import type { MatrixRows } from "../../../numerics/math/linear-algebra.ts";
import { modelWith } from "../../../models/catalogue.ts";
import { heston } from "../../../models/heston/heston.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { isSkew, skewModels } from "../../../models/skew/skew.ts";
import { didYouMean, listOf, quoted } from "../../../base/text.ts";
import type { ModelSpec, VariableSpec } from "../options/model.ts";

export interface Component {
  readonly variable: string;
  /** Its place in the spec, for errors. */
  readonly field: string;
  readonly x0: number;
  /** Absent when typed. */
  readonly model?: Diffusion;
  readonly drift: string;
  readonly diffusion: string;
  readonly parameters: Parameters;
  readonly asset: boolean;
}

function refuse(field: string, message: string): never {
  throw new DriftlabError("bad-model", message, { field });
}

/** `shared` are a system's parameters, which stand in for any that the component leaves out. */
function checkedParameters(model: Diffusion, own: Parameters, shared: Parameters, field: string): Parameters {
  const names = model.parameters.map(({ name }) => name);
  const stray = Object.keys(own).find((name) => !names.includes(name));
  if (stray !== undefined) {
    const message = `The ${model.title} model has no parameter ${quoted(stray)}.${didYouMean(stray, names)} It takes ${listOf(names)}; the payoff's own go in the spec's "parameters".`;
    refuse(`${field}.parameters.${stray}`, message);
  }
  const values = new Map(Object.entries({ ...shared, ...own }));
  const needed = model.parameters.filter(({ name, optional }) => !optional || values.has(name));
  const entries = needed.map(({ name, meaning, range, example }): [string, number] => {
    const value = values.get(name);
    const place = `${field}.parameters.${name}`;
    if (value === undefined)
      refuse(
        place,
        `The ${model.title} model needs ${quoted(name)} (${meaning.toLowerCase()}). Give it, such as ${example}.`,
      );
    if (range === "positive" && value < 0) refuse(place, `${quoted(name)} is ${value}, but it cannot be negative.`);
    if (range === "correlation" && Math.abs(value) > 1)
      refuse(place, `${quoted(name)} is ${value}, but it must lie between −1 and 1.`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}

function componentOf(spec: VariableSpec, shared: Parameters, field: string, isFirst: boolean): Component {
  const { variable, name, drift, diffusion, x0, parameters = {} } = spec;
  if (name === undefined) {
    if (drift === undefined || diffusion === undefined) {
      refuse(
        `${field}.${drift === undefined ? "drift" : "diffusion"}`,
        'Give the model a "name", or type both its "drift" and its "diffusion".',
      );
    }
    return {
      variable,
      field,
      x0,
      drift,
      diffusion,
      parameters: { ...shared, ...parameters },
      asset: spec.asset ?? isFirst,
    };
  }
  const others = [heston, ...skewModels];
  const model = blaming(`${field}.name`, () => modelWith("dynamics", name)) as Diffusion;
  if (model.dynamics?.kind !== "process")
    refuse(`${field}.name`, `The model "${model.name}" cannot be a variable of a system.`);
  const { level } = model.dynamics;
  if (drift !== undefined || (diffusion !== undefined && !isSkew(model)))
    refuse(`${field}.name`, "A model is either named or typed. Remove the name, or the drift and diffusion.");
  const checked = checkedParameters(model, parameters, shared, field);
  if (diffusion !== undefined) blaming(`${field}.diffusion`, () => checkNames(parseFormula(diffusion), ["x"]));
  if (model.domain === "unit" && (x0 < 0 || x0 > 1)) {
    refuse(`${field}.x0`, `The start is ${x0}, but the ${model.title} model takes only values from 0 to 1.`);
  }
  const mayStartAtZero = !["lognormal", "power"].includes(model.transition?.law ?? "") && !others.includes(model);
  if (model.domain === "positive" && (x0 < 0 || (x0 === 0 && !mayStartAtZero))) {
    refuse(`${field}.x0`, `The start is ${x0}, but the ${model.title} model takes only positive values.`);
  }
  if (model.transition?.law === "chi-squared" && checked.kappa * checked.theta < 0) {
    refuse(
      `${field}.parameters.theta`,
      "kappa × theta is negative, which would push the process below zero. Give them the same sign.",
    );
  }
  const equation = level({ x0, parameters: checked, diffusion, field });
  return {
    variable,
    field,
    x0,
    model,
    drift: equation.drift,
    diffusion: equation.diffusion,
    parameters: checked,
    asset: spec.asset ?? "mu" in checked,
  };
}

export function isBasket({ name }: ModelSpec): boolean {
  return name?.toLowerCase() === "basket";
}

/** Entry `index` of each list. Without an index, a list is an error. */
function entryOf(value: number | readonly number[], field: string, index?: number, count?: number): number {
  if (typeof value === "number") return value;
  if (index === undefined) refuse(field, 'A list of values is for the model "basket". Give one number.');
  if (value.length !== count)
    refuse(
      field,
      `The basket has ${count} assets but this list has ${value.length} values. Give one for each, or one number for all.`,
    );
  return value[index];
}

function parametersOf({ parameters = {} }: ModelSpec, index?: number, count?: number): Parameters {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, value]) => [name, entryOf(value, `model.parameters.${name}`, index, count)]),
  );
}

export function componentsOf(spec: ModelSpec): Component[] {
  const { variables, x0, name, drift, diffusion } = spec;
  if (spec.kernel ?? spec.dynamics)
    refuse(
      spec.kernel ? "model.kernel" : "model.dynamics",
      "Only a calibrated model has a kernel and dynamics. Remove them.",
    );
  if (spec.weights && !isBasket(spec))
    refuse("model.weights", 'Weights are for the model "basket". Elsewhere, write the weighted sum in the payoff.');
  if (variables) {
    if ([x0, name, drift, diffusion].some((part) => part !== undefined)) {
      refuse(
        "model.variables",
        'In a system, each entry of "variables" has its own start and equation. Remove them from "model" itself.',
      );
    }
    return variables.map((variable, i) => componentOf(variable, parametersOf(spec), `model.variables.${i}`, i === 0));
  }
  if (x0 === undefined) refuse("model.x0", 'The model has no start value. Give "x0".');
  if (!isBasket(spec)) {
    const single = {
      variable: "x",
      name,
      drift,
      diffusion,
      x0: entryOf(x0, "model.x0"),
      parameters: parametersOf(spec),
      asset: true,
    };
    return [componentOf(single, {}, "model", true)];
  }
  if (typeof x0 === "number") refuse("model.x0", 'A basket needs a start for each asset. Give "x0" as a list.');
  return x0.map((start, i) =>
    componentOf(
      { variable: `x${i + 1}`, name: "gbm", x0: start, parameters: parametersOf(spec, i, x0.length) },
      {},
      "model",
      true,
    ),
  );
}

export function correlationOf({ correlation = 0 }: ModelSpec, size: number): MatrixRows {
  const field = "model.correlation";
  const indices = Array.from({ length: size }, (_, i) => i);
  const matrix =
    typeof correlation === "number" ? indices.map((i) => indices.map((j) => (i === j ? 1 : correlation))) : correlation;
  if (matrix.length !== size || matrix.some((row) => row.length !== size))
    refuse(field, `The correlation matrix must have ${size} rows of ${size} numbers, one for each variable.`);
  const flaw = correlationFlaw(matrix);
  if (flaw === undefined) return matrix;
  const nearest = nearestCorrelation(matrix);
  const choices = [{ label: "Use the nearest valid matrix", value: nearest }];
  throw new DriftlabError(
    "bad-correlation",
    `This is not a correlation matrix: ${flaw}. The nearest valid one is ${JSON.stringify(nearest)}.`,
    { field, choices },
  );
}
