// Every form of a model's spec as one list of checked components.
import { DriftlabError, blaming, refuse } from "../../../base/errors.ts";
import { checkNames, parseFormula } from "../../../numerics/formula/parse.ts";
import { correlationFlaw, nearestCorrelation } from "../../../numerics/math/correlation.ts";
import type { MatrixRows } from "../../../numerics/math/linear-algebra.ts";
import { modelWith } from "../../../models/catalogue.ts";
import type { Process, Structure } from "../../../models/parts/dynamics.ts";
import type { Coefficients } from "../../../models/parts/equation.ts";
import { refuseModel, type Model } from "../../../models/parts/model.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { withDynamics } from "../../../models/volatility/dynamics.ts";
import { didYouMean, listOf, quoted } from "../../../base/text.ts";
import type { ModelSpec, VariableSpec } from "../options/model.ts";
import { modelOf, requirePlain, requireReplaced, volatilityModelIn } from "../options/noise.ts";

export interface Component extends Coefficients {
  readonly variable: string;
  /** Its place in the spec, for errors. */
  readonly field: string;
  readonly x0: number;
  /** Both are absent when it is typed. */
  readonly model?: Structure;
  readonly process?: Process;
  readonly parameters: Parameters;
  readonly asset: boolean;
}

/** `shared` are a system's parameters, which stand in for any that the component leaves out. */
function checkedParameters(model: Model, own: Parameters, shared: Parameters, field: string): Parameters {
  const names = model.parameters.map(({ name }) => name);
  const stray = Object.keys(own).find((name) => !names.includes(name));
  if (stray !== undefined) {
    const each = model.dynamics?.kind === "copies" ? ", each as one number or a list with one for each asset" : "";
    const message = `The ${model.title} model has no parameter ${quoted(stray)}.${didYouMean(stray, names)} It takes ${listOf(names)}${each}.`;
    refuseModel(`${field}.parameters.${stray}`, message);
  }
  const values = new Map(Object.entries({ ...shared, ...own }));
  const needed = model.parameters.filter(({ name, optional }) => !optional || values.has(name));
  const entries = needed.map(({ name, meaning, range, example }): [string, number] => {
    const value = values.get(name);
    const place = `${field}.parameters.${name}`;
    const wanted = `needs ${quoted(name)} (${meaning.toLowerCase()}). Give it, such as ${example}.`;
    if (value === undefined) refuseModel(place, `The ${model.title} model ${wanted}`);
    if (range === "positive" && value < 0)
      refuseModel(place, `${quoted(name)} is ${value}, but it cannot be negative.`);
    if (range === "correlation" && Math.abs(value) > 1)
      refuseModel(place, `${quoted(name)} is ${value}, but it must lie between −1 and 1.`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}

function componentOf(spec: VariableSpec, shared: Parameters, field: string, isFirst: boolean): Component {
  const { variable, name, drift, diffusion, x0, parameters: own = {} } = spec;
  if (name === undefined && field !== "model")
    requirePlain(spec, field, "A typed variable of a system is a diffusion", "Leave it out, or name the model");
  const moving = volatilityModelIn(spec, field);
  if (name === undefined && !moving) {
    const message = 'Give the model a "name", or type both its "drift" and its "diffusion".';
    if (drift === undefined) refuseModel(`${field}.drift`, message);
    if (diffusion === undefined) refuseModel(`${field}.diffusion`, message);
    return { variable, field, x0, drift, diffusion, parameters: { ...shared, ...own }, asset: spec.asset ?? isFirst };
  }
  if (moving) requireReplaced(moving, own, field);
  const model = moving ? withDynamics(moving) : blaming(`${field}.name`, () => modelWith("dynamics", name ?? ""));
  const { dynamics: process, domain, title } = model;
  const whole = `The model "${model.name}" cannot be a system's variable. Choose another.`;
  if (process.kind !== "process") refuse(`${field}.name`, whole, "unknown-model");
  if (name !== undefined && (drift !== undefined || (diffusion !== undefined && !process.takesDiffusion)))
    refuseModel(`${field}.name`, "A model is either named or typed. Remove the name, or the drift and diffusion.");
  const parameters = checkedParameters(model, own, shared, field);
  if (diffusion !== undefined && !moving)
    blaming(`${field}.diffusion`, () => checkNames(parseFormula(diffusion), ["x"]));
  if (domain === "unit" && (x0 < 0 || x0 > 1))
    refuseModel(`${field}.x0`, `The start is ${x0}, but the ${title} model takes only values from 0 to 1.`);
  if (domain === "positive" && (x0 < 0 || (x0 === 0 && !process.mayStartAtZero)))
    refuseModel(`${field}.x0`, `The start is ${x0}, but the ${title} model takes only positive values.`);
  const level = process.level({ x0, parameters, diffusion, field });
  const asset = spec.asset ?? process.isAsset ?? false;
  return { ...level, variable, field, x0, model: { ...model, ...level }, process, parameters, asset };
}

export function hasTables(spec: ModelSpec): boolean {
  if (spec.surface) requirePlain(spec, "model", "A calibrated model has dynamics of its own");
  return spec.surface !== undefined || modelOf(spec)?.dynamics.kind === "tables";
}

/** Entry `index` of each list. Without an index, a list is an error. */
function entryOf(value: number | readonly number[], field: string, index?: number, count?: number): number {
  if (typeof value === "number") return value;
  if (index === undefined) refuseModel(field, 'A list of values is for the model "basket". Give one number.');
  const advice = "Give one for each, or one number for all.";
  if (value.length !== count)
    refuseModel(field, `The basket has ${count} assets but this list has ${value.length} values. ${advice}`);
  return value[index];
}

function parametersOf({ parameters = {} }: ModelSpec, index?: number, count?: number): Parameters {
  const entry = (name: string): number => entryOf(parameters[name], `model.parameters.${name}`, index, count);
  return Object.fromEntries(Object.keys(parameters).map((name) => [name, entry(name)]));
}

/** A system's parameter such as `WTI.theta` or `WTI.x0` replaces that variable's own value. */
function withQualified(spec: VariableSpec, shared: Parameters): VariableSpec {
  const prefix = `${spec.variable}.`;
  const entries = Object.entries(shared).filter(([name]) => name.startsWith(prefix));
  const { x0 = spec.x0, ...own } = Object.fromEntries(
    entries.map(([name, value]) => [name.slice(prefix.length), value]),
  );
  return { ...spec, x0, parameters: { ...spec.parameters, ...own } };
}

export function componentsOf(spec: ModelSpec): Component[] {
  const { variables, x0, name, drift, diffusion, volatility, shocks } = spec;
  const model = modelOf(spec);
  const dynamics = model?.dynamics;
  const stray = (["kernel", "dynamics"] as const).find((key) => spec[key]);
  if (stray) refuseModel(`model.${stray}`, "Only a calibrated model has a kernel and dynamics. Remove them.");
  const unweighted = 'Weights are for the model "basket". Elsewhere, write the weighted sum in the payoff.';
  if (spec.weights && dynamics?.kind !== "copies") refuseModel("model.weights", unweighted);
  if (variables) {
    const message =
      'In a system, each entry of "variables" has its own start and equation. Remove them from "model" itself. To change a start, set the parameter NAME.x0.';
    if ((x0 ?? name ?? drift ?? diffusion) !== undefined) refuseModel("model.variables", message);
    requirePlain(spec, "model", "A system has several equations", "Give it to a variable");
    const shared = parametersOf(spec);
    return variables.map((variable, i) =>
      componentOf(withQualified(variable, shared), shared, `model.variables.${i}`, i === 0),
    );
  }
  if (x0 === undefined) refuseModel("model.x0", 'The model has no start value. Give "x0".');
  if (!model || dynamics?.kind !== "copies") {
    const single = {
      name,
      drift,
      diffusion,
      volatility,
      shocks,
      x0: entryOf(x0, "model.x0"),
      parameters: parametersOf(spec),
    };
    return [componentOf({ ...single, variable: "x", asset: true }, {}, "model", true)];
  }
  if (typeof x0 === "number") refuseModel("model.x0", 'A basket needs a start for each asset. Give "x0" as a list.');
  return x0.map((start, i) => {
    const parameters = checkedParameters(model, parametersOf(spec, i, x0.length), {}, "model");
    const copy = { name: dynamics.of.name, x0: start, parameters };
    return componentOf({ ...copy, variable: `x${i + 1}` }, {}, "model", true);
  });
}

export function correlationOf({ correlation = 0 }: ModelSpec, size: number): MatrixRows {
  const field = "model.correlation";
  const indices = Array.from({ length: size }, (_, i) => i);
  const matrix =
    typeof correlation === "number" ? indices.map((i) => indices.map((j) => (i === j ? 1 : correlation))) : correlation;
  if (matrix.length !== size || matrix.some((row) => row.length !== size))
    refuseModel(field, `The correlation matrix must have ${size} rows of ${size} numbers, one for each variable.`);
  const flaw = correlationFlaw(matrix);
  if (flaw === undefined) return matrix;
  const nearest = nearestCorrelation(matrix);
  const choices = [{ label: "Use the nearest valid matrix", value: nearest }];
  const message = `This is not a correlation matrix: ${flaw}. The nearest valid one is ${JSON.stringify(nearest)}.`;
  throw new DriftlabError("bad-correlation", message, { field, choices });
}
