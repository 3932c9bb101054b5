// A model's spec to the equations that the engine steps.
import { DriftlabError, blaming } from "../../../base/errors.ts";
import { call, formula, substitute, total, type Operand } from "../../../numerics/formula/build.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import { fold, named, type Expression } from "../../../numerics/formula/expression.ts";
import { checkNames, parseFormula } from "../../../numerics/formula/parse.ts";
import { correlationFactor } from "../../../numerics/math/correlation.ts";
import { dot, type MatrixRows } from "../../../numerics/math/linear-algebra.ts";
import { recognised } from "../../../models/diffusions/recognise.ts";
import { latentName, type OwnStep, type Structure } from "../../../models/parts/dynamics.ts";
import { refuseModel } from "../../../models/parts/model.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { isGaussian } from "../../../models/parts/transition.ts";
import { calibrationFor, type Calibration } from "../../../models/surface/dynamics.ts";
import { JUMPS } from "../../../models/surface/motions.ts";
import { dynamicsTitles } from "../../../models/surface/spec.ts";
import { quoted } from "../../../base/text.ts";
import { componentsOf, correlationOf, hasTables, type Component } from "./components.ts";
import { modelOf } from "../options/noise.ts";
import type { SimulateSpec } from "../options/spec.ts";

export interface Variable {
  readonly name: string;
  readonly x0: number;
  /** In the variables' names and `t`, with the parameters' values in place. */
  readonly drift: Expression;
  readonly diffusion: Expression;
  /** The same with the parameters' names, for display. */
  readonly written: { readonly drift: Expression; readonly diffusion: Expression };
  /** What its model declares of it. Absent when it is typed. */
  readonly model?: Structure;
  readonly parameters: Parameters;
  readonly asset: boolean;
  /** What the names in its model's formulas stand for: the parameters, and its process's variables. */
  readonly scope: ReadonlyMap<string, Operand>;
  /** Whether its model gives it a variance, as a variable of its own. */
  readonly hasVariance?: boolean;
  /** The value from which it takes its next step, where that is not its own. */
  readonly restart?: Expression;
}

export interface System {
  readonly title: string;
  /** Each level is followed at once by its latent variables. */
  readonly variables: readonly Variable[];
  /**
   * Variable i is driven by Σₖ loadings[i][k]·Wₖ, with independent Brownian motions Wₖ. The last of them load on nothing,
   * and give the further normals of the variables' own steps.
   */
  readonly loadings: MatrixRows;
  /** Names that stand for a formula in the variables: a basket's `x`. */
  readonly derived: ReadonlyMap<string, Expression>;
  /** The model's parameters that a payoff may use. */
  readonly parameters: ReadonlyMap<string, number>;
  /** Present for a calibrated model, whose variables are only what drives `x`. */
  readonly calibration?: Calibration;
}

type SystemSpec = Pick<SimulateSpec, "model" | "rate" | "riskNeutral" | "dividendYield">;

const RESERVED: readonly string[] = ["t", "T", "pi", "and", "or", "not", "this"];

/** A scheme may step below zero where the process cannot. Roots and fractional powers then see zero. */
function truncateRoots(expression: Expression): Expression {
  return fold<Expression>(expression, (node, args) => {
    if (node.kind !== "call") return node;
    const isRoot =
      node.name === "sqrt" ||
      (node.name === "^" && args[1].kind === "number" && args[1].value > 0 && !Number.isInteger(args[1].value));
    return call(node.name, ...(isRoot ? args.with(0, formula`max(${args[0]}, 0)`) : args));
  });
}

/** Each name must mean one thing. */
export function checkDistinct(names: readonly string[], taken: readonly string[], field: string): void {
  const clash = names.find((name, i) => RESERVED.includes(name) || taken.includes(name) || names.indexOf(name) < i);
  if (clash !== undefined) refuseModel(field, `The name ${quoted(clash)} is already taken. Choose another.`);
}

function typedCoefficient(component: Component, part: "drift" | "diffusion", starts: Map<string, number>): Expression {
  return blaming(`${component.field}.${part}`, () => {
    const expression = parseFormula(component[part]);
    checkNames(expression, [...starts.keys(), "t", ...Object.keys(component.parameters)]);
    const value = evaluate(expression, new Map([...Object.entries(component.parameters), ...starts, ["t", 0]]));
    if (Number.isFinite(value)) return expression;
    const message = `The ${part} has no finite value at the start. Check its roots, logarithms and divisions against x0.`;
    throw new DriftlabError("bad-formula", message);
  });
}

/** The component under which an asset grows at this rate. With no such form, it loses its model and its drift. */
function riskNeutralForm(component: Component, growth: number): Component & { growth?: number } {
  const { process, parameters, model, asset } = component;
  if (!asset) return component;
  if (process?.riskNeutral) return { ...component, parameters: process.riskNeutral(parameters, growth) };
  if (model?.step) {
    const message = `The ${model.title} model has no risk-neutral form, since no one drift hedges all its risks. Turn that off for an expectation, or price under Heston's model or a calibrated one.`;
    refuseModel("riskNeutral", message);
  }
  return { ...component, model: undefined, growth };
}

function variablesOf(component: Component & { growth?: number }, starts: Map<string, number>): Variable[] {
  const { variable: name, x0, asset, process, model, parameters, field, growth } = component;
  const latent = process?.latent ?? [];
  if (!process) checkDistinct(Object.keys(parameters), [...starts.keys()], `${field}.parameters`);
  const renamed = new Map(latent.map((each) => [each.name, named(latentName(name, each))])).set("x", named(name));
  const write = (text: string): Expression => substitute(parseFormula(text), renamed);
  const [ownDrift, diffusion] = (["drift", "diffusion"] as const).map((part) =>
    process ? write(component[part]) : typedCoefficient(component, part, starts),
  );
  const drift = growth === undefined ? ownDrift : formula`${growth} * ${named(name)}`;
  const values = new Map(Object.entries(parameters));
  const scope = new Map<string, Operand>([...values, ...renamed]);
  const variable = (own: Omit<Variable, "drift" | "diffusion" | "scope">): Variable => {
    const numeric = (part: Expression): Expression =>
      own.model?.domain === "positive" ? substitute(part, values) : truncateRoots(substitute(part, values));
    return { ...own, scope, drift: numeric(own.written.drift), diffusion: numeric(own.written.diffusion) };
  };
  const others = latent.map((each) => {
    const written = { drift: write(each.drift), diffusion: write(each.diffusion) };
    return variable({ ...each.law(parameters), name: latentName(name, each), written, asset: false });
  });
  const hasVariance = latent.some(({ varianceFrom }) => varianceFrom);
  return [variable({ name, x0, written: { drift, diffusion }, model, parameters, asset, hasVariance }), ...others];
}

/** How many further normals these variables' own steps take. */
export function drawsOf(variables: readonly Variable[]): number {
  return variables.reduce((count, { model }) => count + (model?.step?.draws ?? 0), 0);
}

/** A latent variable has its correlation with its level, and a Brownian motion of its own for the rest. */
function loadingsOf(components: readonly Component[], correlation: MatrixRows, factors: number): number[][] {
  const further = new Array<number>(factors - components.length).fill(0);
  let next = components.length;
  return correlationFactor(correlation).flatMap((row, i) => {
    const [own, { process, parameters }] = [[...row, ...further], components[i]];
    const laws = process?.latent?.map(({ law }) => law(parameters)) ?? [];
    const rowFor = (rho: number): number[] => own.map((loading) => rho * loading).with(next++, Math.sqrt(1 - rho ** 2));
    return [own, ...laws.map(({ rho, model }) => (model.step?.sharesNormals ? own : rowFor(rho)))];
  });
}

function weightedSum({ weights }: SystemSpec["model"], components: readonly Component[]): Expression {
  const count = components.length;
  if (weights && weights.length !== count)
    refuseModel("model.weights", `The basket has ${count} assets but ${weights.length} weights. Give one for each.`);
  return total(components.map(({ variable }, i) => formula`${weights?.[i] ?? 1 / count} * ${named(variable)}`));
}

/** `further` are independent components beside those of the spec. */
export function systemOf(
  { model, riskNeutral, rate, dividendYield }: SystemSpec,
  further: readonly Component[] = [],
): System {
  const components = [...componentsOf(model), ...further].map((each) =>
    riskNeutral ? riskNeutralForm(each, rate - dividendYield) : each,
  );
  const starts = components.flatMap(({ variable, x0, process, parameters }) => [
    [variable, x0] as const,
    ...(process?.latent ?? []).map((each) => [latentName(variable, each), each.law(parameters).x0] as const),
  ]);
  const names = starts.map(([name]) => name);
  checkDistinct(names, [], "model.variables");
  const variables = components.flatMap((component) => variablesOf(component, new Map(starts)));
  const shared = Object.entries(model.parameters ?? {}).filter(
    (entry): entry is [string, number] => typeof entry[1] === "number",
  );
  const [[first], isSum] = [variables, modelOf(model)?.dynamics.kind === "copies"];
  const single = components.length === 1 && !isSum ? { ...first.parameters, x0: first.x0 } : {};
  const factors = variables.filter((each) => !each.model?.step?.sharesNormals).length + drawsOf(variables);
  const group = isSum ? "basket" : model.variables && "system";
  return {
    title: group ? `a ${group} of ${components.length}` : (first.model?.title ?? "a typed model"),
    variables,
    loadings: loadingsOf(components, correlationOf(model, components.length), factors),
    derived: new Map(isSum ? [["x", weightedSum(model, components)]] : []),
    parameters: new Map([...shared, ...Object.entries<number>(single)]),
  };
}

function jumpFactor(step: OwnStep): Component {
  const coefficients = { drift: "0", diffusion: "0" };
  return {
    ...{ ...coefficients, variable: JUMPS, field: "model", x0: 1, parameters: {}, asset: false },
    model: { title: dynamicsTitles.bates, parameters: [], domain: "positive", step },
    process: { kind: "process", level: () => coefficients },
  };
}

/** The same for any model. Tables are made for the spec's own steps, with periods `stretch` times as long as usual. */
export function steppedSystem(spec: SimulateSpec, stretch?: number): System {
  if (!hasTables(spec.model)) return systemOf(spec);
  const calibration = calibrationFor(spec, stretch);
  const { title, driver, restart, leverage, jumps, price, spot } = calibration;
  const further = jumps ? [jumpFactor(jumps)] : [];
  const { variables, loadings } = systemOf({ ...spec, model: { variables: [driver] }, riskNeutral: false }, further);
  const diffusion = leverage ? formula`${leverage} * ${variables[0].diffusion}` : variables[0].diffusion;
  return {
    title,
    variables: variables.with(0, { ...variables[0], restart, diffusion }),
    loadings,
    derived: new Map([["x", price]]),
    parameters: new Map([["x0", spot]]),
    calibration,
  };
}

/** A diffusion with no exact step is given the structure of a model whose equation it has. */
export function withNamedForms(system: System): System {
  const variables = system.variables.map((variable) => {
    const { threshold, step, transition, domain } = variable.model ?? {};
    const isKnown = threshold ?? step ?? (transition && transition.law !== "absorbed");
    const form = isKnown ? undefined : recognised(variable, domain);
    return form ? { ...variable, model: form[0], parameters: form[1] } : variable;
  });
  return { ...system, variables };
}

/** Whether it, or its logarithm, is a Brownian motion with a constant drift. */
export function isBrownian({ model }: Variable): boolean {
  return model?.transition !== undefined && isGaussian(model.transition) && model.speed === undefined;
}

export function isGeometric(variable: Variable): boolean {
  return isBrownian(variable) && variable.model?.transition?.law === "lognormal";
}

export function isSquareRoot({ model }: Variable): boolean {
  return model?.transition?.law === "chi-squared";
}

/** The only step that it can take, in years, if it holds a recursion. */
export function periodOf({ variables }: System): number | undefined {
  return variables.map(({ model }) => model?.step?.period).find((period) => period !== undefined);
}

export function correlationBetween({ loadings }: System, i: number, j: number): number {
  return dot(loadings[i], loadings[j]);
}

export function discountOf({ calibration }: System, { rate, horizon }: Pick<SimulateSpec, "rate" | "horizon">): number {
  return calibration ? calibration.surface.discount(horizon) : Math.exp(-rate * horizon);
}
