// A diffusion's drift and level effect, with a volatility that moves, or shocks that are not normal, or both.
import { formula, substitute } from "../../numerics/formula/build.ts";
import { isLiteral, named, type Expression } from "../../numerics/formula/expression.ts";
import { nameToLatex, toLatex } from "../../numerics/formula/latex.ts";
import { parseFormula } from "../../numerics/formula/parse.ts";
import { coefficientsOf, scaleOf } from "../diffusions/coefficient.ts";
import type { Diffusion, Model } from "../parts/model.ts";
import type { Parameter } from "../parts/parameters.ts";
import type { BoundedParameter } from "./component.ts";
import { isLogged } from "./frame.ts";
import { volatilityProcesses, type Volatility, type VolatilityProcess } from "./processes.ts";
import { shockKinds, type ShockKind, type Shocks } from "./shock-kinds.ts";

export interface Noise {
  readonly volatility: Volatility;
  readonly shocks: Shocks;
}

/** Its parameters are the base's, then the volatility's, then the shocks'. */
export interface VolatilityModel extends Model {
  readonly base: Diffusion;
  readonly noise: Noise;
  readonly process: VolatilityProcess;
  readonly shockKind: ShockKind;
  /** The index in the base of the factor in front of its diffusion, where a moving σ takes its place. Otherwise −1. */
  readonly replaced: number;
  /** The volatility's and the shocks' parameters, under the names that they have here. */
  readonly added: readonly BoundedParameter[];
}

export function isVolatilityModel(model: Model): model is VolatilityModel {
  return model.likelihood?.kind === "volatility";
}

/** `name`, with a suffix for as long as the base has a parameter of that name. */
export function nameBeside({ parameters }: Diffusion, name: string, suffix: string = "_v"): string {
  let free = name;
  while (parameters.some((parameter) => parameter.name === free)) free += suffix;
  return free;
}

/** A model's values, in its three parts. The base's has 1 for the factor that was replaced. */
export function splitValues(
  { replaced, added, process }: VolatilityModel,
  values: readonly number[],
): Record<"base" | "volatility" | "shocks", number[]> {
  const first = values.length - added.length;
  const [base, middle] = [values.slice(0, first), first + process.parameters.length];
  if (replaced >= 0) base.splice(replaced, 0, 1);
  return { base, volatility: values.slice(first, middle), shocks: values.slice(middle) };
}

function equationOf({ base, noise, process, shockKind, replaced, added }: VolatilityModel): string {
  const symbols = new Map([["x", "X_t"]]);
  const factor = base.parameters[replaced]?.name;
  const written = (text: string, changes: Record<string, number>): Expression =>
    substitute(parseFormula(text), new Map(Object.entries(changes)));
  const [drift, diffusion] = [
    written(base.drift, isLogged(base) ? { sigma: 0 } : {}),
    written(base.diffusion, factor ? { [factor]: 1 } : {}),
  ].map((part) => (isLogged(base) ? withoutLevel(part) : part));
  const effect = isLiteral(diffusion, 1) ? "" : `${toLatex(diffusion, symbols, "factor")}\\,`;
  const moving = noise.volatility === "constant" ? "" : "\\sigma_t\\,";
  const step = `\\Delta ${isLogged(base) ? "\\log " : ""}X_t = ${toLatex(drift, symbols, "factor")}\\,\\Delta t + ${moving}${effect}\\sqrt{\\Delta t}\\,z_t`;
  const own = added.map(({ name }) => nameToLatex(name));
  const first = `${step}, \\quad ${shockKind.equation(own.slice(process.parameters.length))}`;
  return moving ? `\\begin{gathered} ${first} \\\\ ${process.equation(own)} \\end{gathered}` : first;
}

/** A coefficient of dX/X, from that of dX, which is a product with x. */
function withoutLevel(coefficient: Expression): Expression {
  if (coefficient.kind !== "call") return formula`1`;
  return coefficient.args.find((factor) => factor.kind !== "name" || factor.name !== "x") ?? named("x");
}

function ownParameters(base: Diffusion, replaced: number): Parameter[] {
  return base.parameters
    .filter((_, i) => i !== replaced)
    .map((parameter) =>
      isLogged(base) && parameter.name === "mu" ? { ...parameter, meaning: "Mean log return, per year" } : parameter,
    );
}

function build(base: Diffusion, noise: Noise): VolatilityModel {
  const [process, shockKind] = [volatilityProcesses[noise.volatility], shockKinds[noise.shocks]];
  const { drift, diffusion } = coefficientsOf(base);
  const scale = scaleOf(base, diffusion);
  const isReplaced = noise.volatility !== "constant" && (isLogged(base) || !drift.parameters.includes(scale));
  const replaced = isReplaced ? scale : -1;
  const added = [
    ...process.parameters.map((parameter) => ({ ...parameter, name: nameBeside(base, parameter.name) })),
    ...shockKind.parameters.map((parameter) => ({ ...parameter, name: nameBeside(base, parameter.name, "_z") })),
  ];
  const model: VolatilityModel = {
    name: [base.name, noise.volatility, noise.shocks].join("+"),
    title: `${base.title} (${describeNoise(noise)})`,
    use: base.use,
    domain: base.domain,
    parameters: [...ownParameters(base, replaced), ...added],
    equation: () => equationOf(model),
    likelihood: { kind: "volatility", bounds: Object.fromEntries(added.map(({ name, bounds }) => [name, bounds])) },
    ...{ base, noise, process, shockKind, replaced, added },
  };
  return model;
}

/** Such as "GJR-GARCH, skew t", without what is the default. */
export function describeNoise({ volatility, shocks }: Noise): string {
  const process = volatility === "sv" ? "stochastic volatility" : volatilityProcesses[volatility].title;
  const law = shocks === "t" ? shockKinds.t.title : shockKinds[shocks].title.toLowerCase();
  return [...(volatility === "constant" ? [] : [process]), ...(shocks === "normal" ? [] : [law])].join(", ");
}

export const plainNoise: Noise = { volatility: "constant", shocks: "normal" };

export function isPlain({ volatility, shocks }: Noise): boolean {
  return volatility === "constant" && shocks === "normal";
}

const built: WeakMap<Diffusion, Map<string, VolatilityModel>> = new WeakMap();

/** The diffusion itself, if its volatility is constant and its shocks are normal. */
export function withNoise(base: Diffusion, { volatility, shocks }: Noise): Diffusion | VolatilityModel {
  if (isPlain({ volatility, shocks })) return base;
  const models = built.get(base) ?? new Map<string, VolatilityModel>();
  const model = models.get(volatility + shocks) ?? build(base, { volatility, shocks });
  built.set(base, models.set(volatility + shocks, model));
  return model;
}
