// Whether the drifts are those of a price, and whether `riskNeutral` has replaced the ones that were meant.
import { checkOf, type Check } from "../../../base/result.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import { namesIn, subexpressions, signature } from "../../../numerics/formula/expression.ts";
import { affineIn, factorOut } from "../../../numerics/formula/shape.ts";
import { formatNumber, listOf } from "../../../base/text.ts";
import type { Variant } from "./plan.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { valueOf, withValue } from "../options/sweep.ts";
import { systemOf, type System, type Variable } from "../system/system.ts";

function isMarked({ model }: SimulateSpec, { name }: Variable): boolean {
  return model.variables?.find(({ variable }) => variable === name)?.asset !== undefined;
}

function isVolatility({ variables }: System, { name }: Variable): boolean {
  return variables.some((other) => other.name !== name && namesIn(other.diffusion).has(name));
}

/** The variables that the payoff reads and that move as prices do, though nothing marks them as assets. */
function unmarkedPrices({ spec, system, contract }: Variant): Variable[] {
  const used = namesIn(contract.payoff);
  return system.variables.filter(
    (variable) =>
      !variable.asset &&
      !isMarked(spec, variable) &&
      used.has(variable.name) &&
      !isVolatility(system, variable) &&
      factorOut(variable.drift, variable.name).power >= 1 &&
      affineIn(variable.drift, variable.name) !== undefined &&
      factorOut(variable.diffusion, variable.name).power > 0,
  );
}

function growsAtRate({ spec, system }: Variant, { name, x0, drift, model }: Variable): boolean {
  const holdsAt = (factor: number): boolean => {
    const state = new Map(system.variables.map((each) => [each.name, factor * each.x0])).set("t", factor);
    const growth = (spec.rate - spec.dividendYield) * (state.get(name) ?? NaN);
    return Math.abs(evaluate(drift, state) - growth) <= 1e-12 * Math.abs(x0);
  };
  return !model?.threshold && !model?.step?.period && [0.5, 1, 1.7].every(holdsAt);
}

/** Whether every asset grows at the rate less the yield, which is what makes a discounted expectation a price. */
export function isRiskNeutral(variant: Variant): boolean {
  const { variables, calibration } = variant.system;
  if (calibration) return true;
  const assets = variables.filter(({ asset }) => asset);
  return assets.length > 0 && [...assets, ...unmarkedPrices(variant)].every((each) => growsAtRate(variant, each));
}

/** The parameters of the Greeks and the sweep. */
function movedParameters({ greeks, sweep }: SimulateSpec): string[] {
  return [...greeks.map((name) => name.replace(/^d\//, "")), ...(sweep ? [sweep.parameter] : [])];
}

/** Why an asset, with the drift that it was given, does not look like a traded price. */
function misfitOf({ spec, contract }: Variant, given: System, variable: Variable): string | undefined {
  const { name, drift } = variable;
  if (!variable.asset || isMarked(spec, variable)) return undefined;
  const others = [...namesIn(drift)].filter((used) => used !== name && used !== "t");
  const line = affineIn(drift, name);
  const reverts = !line || (factorOut(drift, name).power < 1 && signature(line.slope) !== "0");
  const isExponent = subexpressions(contract.payoff).some(
    (node) => node.kind === "call" && node.name === "exp" && signature(node.args[0]) === name,
  );
  if (isVolatility(given, variable)) return "it is another variable's volatility";
  if (others.length > 0) return `its own drift follows ${listOf(others)}`;
  if (reverts) return "its own drift pulls it to a level, as a rate's or a variance's does";
  return isExponent ? "the payoff takes it for a logarithm" : undefined;
}

/** Whether the parameter stood only in a drift that is now replaced. */
function isOverwritten({ spec, system, contract }: Variant, parameter: string): boolean {
  const value = valueOf(spec, parameter);
  const isOfModel = Object.hasOwn(spec.model.parameters ?? {}, parameter) || /\.(?!x0$)/.test(parameter);
  if (value === undefined || !isOfModel || namesIn(contract.written).has(parameter)) return false;
  const formOf = ({ variables, loadings }: System): string =>
    JSON.stringify([
      loadings,
      variables.map(({ x0, drift, diffusion }) => [x0, signature(drift), signature(diffusion)]),
    ]);
  const drifts = namesIn(...systemOf({ ...spec, riskNeutral: false }).variables.map(({ written }) => written.drift));
  return (
    drifts.has(parameter.replace(/.*\./, "")) &&
    formOf(systemOf(withValue(spec, parameter, 0.999 * value || 1e-3))) === formOf(system)
  );
}

function faultOf(variant: Variant): string | undefined {
  const { spec } = variant;
  const [given, moved] = [systemOf({ ...spec, riskNeutral: false }), movedParameters(spec)];
  for (const variable of given.variables) {
    const misfit = misfitOf(variant, given, variable);
    const remedy = spec.model.variables
      ? 'Mark each variable with "asset": true or false'
      : "If it is a traded price, give it the drift mu * x";
    if (misfit)
      return `"Risk-neutral" has replaced the drift of ${variable.name}, but ${misfit}. ${remedy}, or turn "Risk-neutral" off.`;
  }
  const left = unmarkedPrices(variant).filter((each) => moved.includes("rate") || !growsAtRate(variant, each));
  if (left.length > 0)
    return `"Risk-neutral" has left the drift of ${listOf(left.map(({ name }) => name))} as it was typed, though the payoff reads it as a price. Mark it with "asset": true, or false to keep its drift.`;
  const dead = moved.find((parameter) => isOverwritten(variant, parameter));
  return (
    dead &&
    `"Risk-neutral" has replaced the drift that held ${dead}, so moving it changes nothing. Move the rate instead.`
  );
}

export function riskNeutralChecks(variant: Variant): Check[] {
  const { spec, system, contract } = variant;
  if (system.calibration) {
    if (!namesIn(contract.written).has("rate") || Object.hasOwn(spec.parameters, "rate")) return [];
    const zeroRate = -Math.log(system.calibration.surface.discount(spec.horizon)) / spec.horizon;
    const fault = `The payoff's "rate" is 0, since a calibrated model has a discount curve in its place. Type a number: the curve's zero rate to the horizon is ${formatNumber(zeroRate, 4)}.`;
    return Math.abs(zeroRate) < 1e-9 ? [] : [checkOf("rate-is-zero", "The payoff's rate", false, fault)];
  }
  if (!spec.riskNeutral) return [];
  const assets = listOf(system.variables.flatMap(({ asset, name }) => (asset ? [name] : [])));
  const idle = 'No variable is an asset, so "Risk-neutral" changes nothing. Mark one with "asset": true.';
  const fault = faultOf(variant) ?? (assets === "" ? idle : undefined);
  const found = fault ?? `The drift of ${assets} is replaced by the rate less the yield.`;
  return [checkOf("risk-neutral-drift", "Risk-neutral drifts", fault === undefined, found)];
}
