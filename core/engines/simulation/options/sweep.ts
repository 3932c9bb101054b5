// A spec with one named value changed.
import { DriftlabError } from "../../../base/errors.ts";
import { didYouMean, listOf, quoted } from "../../../base/text.ts";
import type { SimulateSpec } from "./spec.ts";
import type { ModelSpec } from "./model.ts";

function withModelValue(model: ModelSpec, name: string, value: number): ModelSpec | undefined {
  const [variable, own = ""] = name.split(".");
  const { variables, parameters = {} } = model;
  if (name === "x0" && typeof model.x0 === "number") return { ...model, x0: value };
  if (name === "correlation" && (variables ?? Array.isArray(model.x0))) return { ...model, correlation: value };
  if (Object.hasOwn(parameters, name)) return { ...model, parameters: { ...parameters, [name]: value } };
  const at =
    variables?.findIndex(
      (each) => each.variable === variable && (own === "x0" || Object.hasOwn(each.parameters ?? {}, own)),
    ) ?? -1;
  if (!variables || at < 0) return undefined;
  const change = own === "x0" ? { x0: value } : { parameters: { ...variables[at].parameters, [own]: value } };
  return { ...model, variables: variables.with(at, { ...variables[at], ...change }) };
}

/** The names that a sweep can vary. */
export function sweepable({
  model,
  parameters,
  barrier,
}: Pick<SimulateSpec, "model" | "parameters" | "barrier">): string[] {
  const nested = (model.variables ?? []).flatMap((each) =>
    ["x0", ...Object.keys(each.parameters ?? {})].map((name) => `${each.variable}.${name}`),
  );
  const ofModel = [...new Set(["x0", ...Object.keys(model.parameters ?? {}), "correlation", ...nested])].filter(
    (name) => withModelValue(model, name, 0),
  );
  // A calibrated model brings its own discount curve.
  return [...Object.keys(parameters), ...ofModel, ...(model.surface ? [] : ["rate"]), ...(barrier ? ["barrier"] : [])];
}

/** The value that `withValue` would replace, if it is one number. */
export function valueOf({ model, parameters, rate, barrier }: SimulateSpec, name: string): number | undefined {
  const [variable, own] = name.split(".");
  const entry = model.variables?.find((each) => each.variable === variable);
  const { x0, correlation = 0 } = model;
  const nested = entry && { [name]: own === "x0" ? entry.x0 : entry.parameters?.[own] };
  // In the order of `withValue`, where a later entry wins.
  const all = new Map(
    Object.entries({
      barrier: barrier?.level,
      rate,
      ...nested,
      ...model.parameters,
      ...((model.variables ?? Array.isArray(x0)) && { correlation }),
      ...(typeof x0 === "number" && { x0 }),
      ...parameters,
    }),
  );
  const value = all.get(name);
  return typeof value === "number" ? value : undefined;
}

export function withValue(spec: SimulateSpec, name: string, value: number): SimulateSpec {
  if (Object.hasOwn(spec.parameters, name)) return { ...spec, parameters: { ...spec.parameters, [name]: value } };
  const model = withModelValue(spec.model, name, value);
  if (model) return { ...spec, model };
  if (name === "rate") return { ...spec, rate: value };
  if (name === "barrier" && spec.barrier) return { ...spec, barrier: { ...spec.barrier, level: value } };
  const known = sweepable(spec);
  const message = `There is no parameter ${quoted(name)} to sweep.${didYouMean(name, known)} Choose ${listOf(known, "or")}; to sweep a strike, name it in "parameters".`;
  throw new DriftlabError("bad-option", message, { field: "sweep.parameter" });
}
