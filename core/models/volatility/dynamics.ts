// A volatility model as a simulation takes it: with its state among its parameters, and a step of its own.
import { warningsFrom, type Warning } from "../../base/result.ts";
import { formatNumber, formatPercent, quoted } from "../../base/text.ts";
import { formula } from "../../numerics/formula/build.ts";
import type { Expression } from "../../numerics/formula/expression.ts";
import { nameToLatex } from "../../numerics/formula/latex.ts";
import { parseFormula } from "../../numerics/formula/parse.ts";
import type { Latent, OwnStep, Process, Setting } from "../parts/dynamics.ts";
import { refuseModel, type Model } from "../parts/model.ts";
import { positive, type Parameter, type Parameters } from "../parts/parameters.ts";
import { isLogged } from "./frame.ts";
import { nameBeside, splitValues, type VolatilityModel } from "./model.ts";
import { nextState, normalsPerStep, stepsToInfiniteMean, stepTerms } from "./step.ts";

export const TRADING_DAY: number = 1 / 252;
/** A fit that ends on a bound may pass it by rounding. */
const ROUNDING: number = 1e-9;
/** A price's variance per year that lies outside these was more likely given per day, or in percent. */
const [LEAST_VARIANCE, MOST_VARIANCE]: readonly number[] = [0.025 ** 2, 4];

export interface StartingState {
  /** In years. */
  readonly period: number;
  readonly v0: number;
  readonly v0Spread: number;
}

function stateParameters({ base, noise, process }: VolatilityModel): Parameter[] {
  const state = (name: string, meaning: string, example: number, unset: string): Parameter => ({
    ...positive(nameBeside(base, name), meaning, example),
    optional: true,
    unset,
  });
  return [
    ...(noise.volatility === "constant" ? [] : [state("v0", "Variance of the first step, per year", 0.04, "Long-run")]),
    ...(process.isHidden ? [state("v0Spread", "Deviation of that variance's logarithm", 0.3, "0, or long-run")] : []),
    state("period", "Length of one step, in years", TRADING_DAY, "1/252"),
  ];
}

function valuesIn(model: VolatilityModel, parameters: Parameters): number[] {
  return model.parameters.map(({ name }) => parameters[name]);
}

/** With no v0, the variance starts in its long run, and v0 is NaN if it has none. */
export function startingState(model: VolatilityModel, parameters: Parameters): StartingState {
  const { base, process, shockKind } = model;
  const given = (name: string): number | undefined => parameters[nameBeside(base, name)];
  const period = given("period") ?? TRADING_DAY;
  const v0 = given("v0");
  if (v0 !== undefined) return { period, v0, v0Spread: given("v0Spread") ?? 0 };
  const { volatility, shocks } = splitValues(model, valuesIn(model, parameters));
  const [law, [, phi, s]] = [shockKind.law(shocks), volatility];
  return {
    period,
    v0: process.persistence(volatility, law) < 1 - ROUNDING ? process.longRun(volatility, law) : NaN,
    v0Spread: given("v0Spread") ?? (process.isHidden ? s / Math.sqrt(1 - phi ** 2) : 0),
  };
}

function requireValid(model: VolatilityModel, { parameters, field }: Setting): void {
  const { base, added, noise } = model;
  const refuseAt = (name: string, flaw: string): never =>
    refuseModel(`${field}.parameters.${name}`, `${quoted(name)} ${flaw}`);
  for (const { name, bounds } of added) {
    const [value, [least, greatest]] = [parameters[name], bounds];
    if (value < least - ROUNDING || value > greatest + ROUNDING)
      refuseAt(name, `is ${value}, but it must lie between ${least} and ${greatest}.`);
  }
  const [, alpha, , gamma] = added.map(({ name }) => name);
  if (noise.volatility === "gjr" && parameters[alpha] + parameters[gamma] < -ROUNDING) {
    const least = formatNumber(-parameters[alpha]);
    refuseAt(
      gamma,
      `is ${parameters[gamma]}, so a fall could make the variance negative. Raise it to ${least} or more.`,
    );
  }
  const { period, v0 } = startingState(model, parameters);
  if (period === 0)
    refuseAt(nameBeside(base, "period"), "is 0. Give a step in years, such as 0.003968 for a trading day.");
  const cause = Number.isNaN(v0) ? "is needed, since this variance has no long run to start from" : "is 0";
  if (!(v0 > 0))
    refuseAt(nameBeside(base, "v0"), `${cause}. Give a variance per year, such as 0.04 for a volatility of 20%.`);
}

export function hasNumericFactor(node: Expression): boolean {
  if (node.kind === "number") return node.value !== 1;
  return node.kind === "call" && node.name === "*" && node.args.some(hasNumericFactor);
}

/** A fit always gives its period, and its units are then not in doubt. */
function parameterWarnings(model: VolatilityModel, parameters: Parameters): Warning[] {
  const { base, noise, process, shockKind } = model;
  if (noise.volatility === "constant") return [];
  const { volatility, shocks } = splitValues(model, valuesIn(model, parameters));
  const law = shockKind.law(shocks);
  const persistence = process.persistence(volatility, law);
  const fades = persistence < 1 - ROUNDING;
  const variances = [startingState(model, parameters).v0, ...(fades ? [process.longRun(volatility, law)] : [])];
  const isFitted = Object.hasOwn(parameters, nameBeside(base, "period"));
  const odd = variances.find(
    (variance) => isLogged(base) && !isFitted && (variance < LEAST_VARIANCE || variance >= MOST_VARIANCE),
  );
  return warningsFrom({
    "high-persistence":
      !fades &&
      `The persistence is ${formatNumber(persistence, 4)}, so a shock to the variance never fades, and the paths spread without limit. Rely only on short horizons.`,
    "double-volatility":
      !isFitted &&
      hasNumericFactor(parseFormula(base.diffusion)) &&
      "The moving volatility multiplies the whole diffusion, so the number in front of it scales that volatility again. Remove the number.",
    "variance-units":
      odd !== undefined &&
      `These parameters give a volatility of ${formatPercent(Math.sqrt(odd), 3)} a year. Variances are per year and in decimals: multiply a daily omega or v0 by 252, and divide one in percent by 10,000. If they are right, give the period too.`,
  });
}

function noteOn({ base, noise, replaced }: VolatilityModel): string | undefined {
  if (isLogged(base)) return "The drift is that of the logarithm, so the mean grows faster by about σ²/2.";
  const isRelative = noise.volatility !== "constant" && replaced < 0;
  return isRelative
    ? "The variance v, on which vega acts, multiplies the square of the whole diffusion term."
    : undefined;
}

function ownStep(model: VolatilityModel, parameters: Parameters, part: "x" | "variance"): OwnStep {
  const { base, noise, process } = model;
  const [terms, { period, v0Spread }] = [
    stepTerms(model, valuesIn(model, parameters)),
    startingState(model, parameters),
  ];
  const { fall, rise } = stepsToInfiniteMean(model);
  return {
    isExact: true,
    period,
    stretches: true,
    ...(part === "x"
      ? {
          draws: normalsPerStep(model) - 1,
          inLogs: isLogged(base),
          lacksMean: Math.min(fall, rise) < Infinity,
          hasOwnTails: noise.shocks !== "normal",
          warnings: parameterWarnings(model, parameters),
          note: noteOn(model),
        }
      : { sharesNormals: true, inLogs: process.isLogarithmic }),
    next(state, dt, normals): Expression {
      const { x, t } = state;
      const variance = noise.volatility === "constant" ? 1 : state[nameBeside(base, "v")];
      const now = { x, t, variance, isFirst: formula`${t} < ${dt} / 2`, firstSpread: v0Spread };
      return nextState(model, terms, now, dt, normals)[part];
    },
  };
}

function varianceOf(model: VolatilityModel): Latent {
  const name = nameBeside(model.base, "v");
  const meaning = model.process.isHidden
    ? String.raw`\text{the median of } \sigma_{t+1}^2`
    : String.raw`\sigma_{t+1}^2`;
  return {
    name,
    drift: "0",
    diffusion: name,
    varianceFrom: nameBeside(model.base, "v0"),
    law: (parameters) => ({
      x0: startingState(model, parameters).v0,
      rho: 1,
      parameters,
      model: {
        title: model.title,
        parameters: [],
        domain: "positive",
        step: ownStep(model, parameters, "variance"),
        latex: ({ variable }) => `${variable} = ${meaning}`,
      },
    }),
  };
}

/** A formula's text, with a name replaced. */
function replacing(text: string, name: string | undefined, by: string): string {
  return text.replace(/[\p{L}\p{N}_]+/gu, (word) => (word === name ? by : word));
}

function processOf(model: VolatilityModel): Process {
  const { base, noise, replaced } = model;
  const latent = noise.volatility === "constant" ? [] : [varianceOf(model)];
  const plain = replacing(base.diffusion, base.parameters[replaced]?.name, "1");
  const diffusion = latent.length > 0 ? `sqrt(${latent[0].name}) * (${plain})` : plain;
  const drift = isLogged(base) ? `${replacing(base.drift, "sigma", "0")} + (${diffusion})^2 / (2 * x)` : base.drift;
  const own = base.dynamics?.kind === "process" ? base.dynamics : undefined;
  return {
    kind: "process",
    level(setting): ReturnType<Process["level"]> {
      own?.level(setting);
      requireValid(model, setting);
      const latex = ({ variable }: { variable: string }): string =>
        variable === nameToLatex("x") ? model.equation() : model.equation().replaceAll("X_t", () => `{${variable}}_t`);
      return { drift, diffusion, step: ownStep(model, setting.parameters, "x"), latex };
    },
    latent,
    mayStartAtZero: base.transition?.law === "chi-squared",
    isAsset: own?.isAsset,
  };
}

const simulated: WeakMap<VolatilityModel, Model & { dynamics: Process }> = new WeakMap();

export function withDynamics(model: VolatilityModel): Model & { dynamics: Process } {
  const own = simulated.get(model) ?? {
    ...model,
    parameters: [...model.parameters, ...stateParameters(model)],
    dynamics: processOf(model),
  };
  simulated.set(model, own);
  return own;
}
