// A model's spec to the equations that the engine steps.
import type { DynamicsName } from "../../../models/surface/spec.ts";
import type { Surface } from "../../../models/surface/surface.ts";
import { DriftlabError, blaming } from "../../../base/errors.ts";
import { call, formula, substitute, total, type Operand } from "../../../numerics/formula/build.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import { fold, named, type Expression } from "../../../numerics/formula/expression.ts";
import { checkNames, parseFormula } from "../../../numerics/formula/parse.ts";
import { correlationFactor } from "../../../numerics/math/correlation.ts";
import { dot, type MatrixRows } from "../../../numerics/math/linear-algebra.ts";
import { diffusions, modelNamed } from "../../../models/catalogue.ts";
import { heston, hestonVariance } from "../../../models/heston/heston.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { isSkew } from "../../../models/skew/skew.ts";
import { quoted } from "../../../base/text.ts";
import { componentsOf, correlationOf, isBasket, type Component } from "./components.ts";
import type { SimulateSpec } from "../options/spec.ts";

export interface Variable {
  readonly name: string;
  readonly x0: number;
  /** In the variables' names and `t`, with the parameters' values in place. */
  readonly drift: Expression;
  readonly diffusion: Expression;
  /** The same with the parameters' names, for display. */
  readonly written: { readonly drift: Expression; readonly diffusion: Expression };
  /** The named model that it follows, if any. */
  readonly model?: Diffusion;
  readonly parameters: Parameters;
  readonly asset: boolean;
  /** The value from which it takes its next step, where that is not its own. */
  readonly restart?: Expression;
}

export interface Calibration {
  readonly surface: Surface;
  readonly dynamics: DynamicsName;
  /** Whether the law at the horizon is the surface's. */
  readonly hasSurfaceLaw: boolean;
  readonly fewestSteps: number;
}

export interface System {
  /** A Heston price is followed at once by its variance. */
  readonly variables: readonly Variable[];
  /** Variable i is driven by Σₖ loadings[i][k]·Wₖ, with independent Brownian motions Wₖ. */
  readonly loadings: MatrixRows;
  /** Names that stand for a formula in the variables: a basket's `x`. */
  readonly derived: ReadonlyMap<string, Expression>;
  /** The model's parameters that a payoff may use. */
  readonly parameters: ReadonlyMap<string, number>;
  /** Present for a calibrated model, whose variables are only what drives `x`. */
  readonly calibration?: Calibration;
}

export type Dynamics = Pick<SimulateSpec, "model" | "rate" | "riskNeutral" | "dividendYield">;

/** The title of an equation with no name. */
export const TYPED: string = "a typed model";

const RESERVED: readonly string[] = ["t", "T", "pi", "and", "or", "not", "this"];

function varianceName({ variable }: Component): string {
  return variable === "x" ? "v" : `${variable}_v`;
}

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
  if (clash !== undefined)
    throw new DriftlabError("bad-model", `The name ${quoted(clash)} is already taken. Choose another.`, { field });
}

function typedCoefficient(
  component: Component,
  part: "drift" | "diffusion",
  starts: ReadonlyMap<string, number>,
): Expression {
  return blaming(`${component.field}.${part}`, () => {
    const expression = parseFormula(component[part]);
    checkNames(expression, [...starts.keys(), "t", ...Object.keys(component.parameters)]);
    const value = evaluate(expression, new Map([...Object.entries(component.parameters), ...starts, ["t", 0]]));
    if (Number.isFinite(value)) return expression;
    throw new DriftlabError(
      "bad-formula",
      `The ${part} has no finite value at the start. Check its roots, logarithms and divisions against x0.`,
    );
  });
}

function variablesOf(component: Component, starts: ReadonlyMap<string, number>, dynamics: Dynamics): Variable[] {
  const { variable: name, x0, asset } = component;
  let { model, parameters } = component;
  if (!model) checkDistinct(Object.keys(parameters), [...starts.keys()], `${component.field}.parameters`);
  const renamed = new Map<string, Operand>([
    ["x", named(name)],
    ["v", named(varianceName(component))],
  ]);
  const write = (text: string): Expression => substitute(parseFormula(text), renamed);
  const [ownDrift, diffusion] = (["drift", "diffusion"] as const).map((part) =>
    model ? write(component[part]) : typedCoefficient(component, part, starts),
  );
  let drift = ownDrift;
  if (dynamics.riskNeutral && asset) {
    if (isSkew(model)) {
      const message =
        "No change of drift removes a skew, so a skew process has no risk-neutral form. Turn that off: the result is then a discounted expectation.";
      throw new DriftlabError("bad-model", message, { field: "riskNeutral" });
    }
    const growth = dynamics.rate - dynamics.dividendYield;
    if (model?.drift === "mu * x") parameters = { ...parameters, mu: growth };
    else [model, drift] = [undefined, formula`${growth} * ${named(name)}`];
  }
  const values = new Map(Object.entries(parameters));
  const variable = (own: Omit<Variable, "drift" | "diffusion">): Variable => {
    const [numericDrift, numericDiffusion] = [own.written.drift, own.written.diffusion].map((part) =>
      substitute(part, values),
    );
    const guard = own.model?.domain === "positive" ? (part: Expression): Expression => part : truncateRoots;
    return { ...own, drift: guard(numericDrift), diffusion: guard(numericDiffusion) };
  };
  const main = variable({ name, x0, written: { drift, diffusion }, model, parameters, asset });
  if (model !== heston) return [main];
  const { v0, kappa, theta, xi } = parameters;
  const written = { drift: write(hestonVariance.drift), diffusion: write(hestonVariance.diffusion) };
  return [
    main,
    variable({
      name: varianceName(component),
      x0: v0,
      written,
      model: modelNamed("cir", diffusions),
      parameters: { kappa, theta, sigma: xi },
      asset: false,
    }),
  ];
}

/** A Heston variance has correlation ρ with its price, and a Brownian motion of its own for the rest. */
function loadingsOf(components: readonly Component[], correlation: MatrixRows): number[][] {
  const withVariance = components.filter(({ model }) => model === heston);
  return correlationFactor(correlation).flatMap((row, i) => {
    const own = [...row, ...withVariance.map(() => 0)];
    if (components[i].model !== heston) return [own];
    const { rho } = components[i].parameters;
    return [
      own,
      own
        .map((loading) => rho * loading)
        .with(row.length + withVariance.indexOf(components[i]), Math.sqrt(1 - rho ** 2)),
    ];
  });
}

function basketOf({ weights }: Dynamics["model"], components: readonly Component[]): Expression {
  if (weights && weights.length !== components.length) {
    const message = `The basket has ${components.length} assets but ${weights.length} weights. Give one for each.`;
    throw new DriftlabError("bad-model", message, { field: "model.weights" });
  }
  return total(
    components.map(({ variable }, i) => formula`${weights?.[i] ?? 1 / components.length} * ${named(variable)}`),
  );
}

export function systemOf(dynamics: Dynamics): System {
  const { model } = dynamics;
  const components = componentsOf(model);
  const startList = components.flatMap((component): [string, number][] => [
    [component.variable, component.x0],
    ...(component.model === heston ? [[varianceName(component), component.parameters.v0] as [string, number]] : []),
  ]);
  checkDistinct(
    startList.map(([name]) => name),
    [],
    "model.variables",
  );
  const variables = components.flatMap((component) => variablesOf(component, new Map(startList), dynamics));
  const shared = Object.entries(model.parameters ?? {}).filter(
    (entry): entry is [string, number] => typeof entry[1] === "number",
  );
  const single =
    components.length === 1 && !isBasket(model)
      ? [...Object.entries(variables[0].parameters), ["x0", variables[0].x0] as const]
      : [];
  return {
    variables,
    loadings: loadingsOf(components, correlationOf(model, components.length)),
    derived: new Map(isBasket(model) ? [["x", basketOf(model, components)]] : []),
    parameters: new Map([...shared, ...single]),
  };
}

export function correlationBetween({ loadings }: System, i: number, j: number): number {
  return dot(loadings[i], loadings[j]);
}

export function discountOf({ calibration }: System, { rate, horizon }: Pick<SimulateSpec, "rate" | "horizon">): number {
  return calibration ? calibration.surface.discount(horizon) : Math.exp(-rate * horizon);
}
