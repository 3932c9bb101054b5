// Quantities that follow from the parameters, with intervals that follow from theirs.
import type { Estimate, Warning } from "../../../base/result.ts";
import { formatNumber } from "../../../base/text.ts";
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { combination, moved } from "../../../numerics/math/minimise.ts";
import { criticalValue } from "../../../numerics/math/normal.ts";
import { extent } from "../../../numerics/math/statistics.ts";
import { expectation, stationaryQuantile } from "../../../models/diffusions/stationary.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { estimated, sensitivities, type Fit, type Interval } from "../fit/fit.ts";
import type { Values } from "../fit/search.ts";
import { longRunLaw, isAutonomous, structureOf } from "./structure.ts";
import { speedOf } from "./inversion.ts";
import { volatilityLoadings } from "./volatility-interval.ts";

interface Quantity {
  readonly name: string;
  readonly meaning: string;
  /** NaN where it does not exist. */
  readonly at: (values: Values) => number;
  /** The least that it can be. It has no greatest. */
  readonly least: number;
}

function longRunQuantities(fit: Fit<Diffusion>): Quantity[] {
  const known = new Map<string, number[]>();
  const summary = (values: Values): number[] => {
    const law = known.has(values.join()) ? undefined : longRunLaw(fit, values);
    if (law) {
      const mean = expectation(law, (x) => x);
      const [low, median, high] = [0.158655, 0.5, 0.841345].map((p) => stationaryQuantile(law, p));
      known.set(values.join(), [mean, median, Math.sqrt(expectation(law, (x) => (x - mean) ** 2)), (high - low) / 2]);
    }
    return known.get(values.join()) ?? [NaN, NaN, NaN, NaN];
  };
  const part = (name: string, least: number, first: number, meanings: readonly string[]): Quantity => {
    const choice = Number.isNaN(summary(fit.values)[first]) ? 1 : 0;
    return { name, least, meaning: meanings[choice], at: (values) => summary(values)[first + choice] };
  };
  return [
    part("longRunMean", fit.model.domain === "real" ? -Infinity : 0, 0, [
      "Long-run mean",
      "Long-run median (the mean is infinite)",
    ]),
    part("longRunSpread", 0, 2, [
      "Long-run standard deviation",
      "Long-run spread, half of 16% to 84% (the variance is infinite)",
    ]),
  ];
}

/** 2b/(σ²)′ at zero, for a variance that is proportional to x. Paths touch zero when it is under 1. */
function fellerRatio({ model, values, scales }: Fit<Diffusion>): Quantity[] {
  const structure = structureOf(model);
  const { drift, diffusion } = structure;
  const tiny = 1e-12 * Math.abs(scales.level);
  const slope = (own: Values, x: number): number => diffusion.at(own, x, 0) ** 2 / x;
  const isSquareRoot = Math.abs(slope(values, 2 * tiny) / slope(values, tiny) - 1) < 1e-6;
  const pushesAtZero = Number.isFinite(drift.at(values, 0, 0)) && model.speed !== undefined;
  if (!isAutonomous(structure) || !isSquareRoot || !pushesAtZero) return [];
  const at = (own: Values): number => (2 * drift.at(own, 0, 0)) / slope(own, tiny);
  return [{ name: "fellerRatio", meaning: "Feller's ratio, 2κθ/σ²", least: 0, at }];
}

function quantitiesOf(fit: Fit<Diffusion>, isDriftOnly: boolean): Quantity[] {
  const speed = speedOf(fit.model);
  if (speed && Math.abs(speed.at(fit.values)) * fit.scales.years < 1e-6) return [];
  const halfLife = (values: Values): number => (speed && speed.at(values) > 0 ? Math.LN2 / speed.at(values) : NaN);
  return [
    { name: "halfLife", meaning: "Half-life, in years", least: 0, at: halfLife },
    ...(isDriftOnly ? [] : [...longRunQuantities(fit), ...fellerRatio(fit)]),
  ];
}

/** The error that a quantity owes to the volatility at a given speed, and how far the volatility's interval moves it. */
function volatilityPart(
  fit: Fit<Diffusion>,
  slopes: readonly number[],
  ofSpeed: readonly number[] | undefined,
  volatility: Interval,
): { error: number; reach: Interval } {
  const whole = volatilityLoadings(fit);
  const own = ofSpeed ? moved(whole, ofSpeed, -dot(whole, ofSpeed) / dot(ofSpeed, ofSpeed)) : whole;
  const error = dot(slopes, own) / Math.hypot(...own);
  if (!Number.isFinite(error)) return { error: 0, reach: [0, 0] };
  return { error, reach: extent(volatility.map((end) => (end * error) / Math.hypot(...whole))) };
}

/**
 * The delta method, but for the speed and the volatility, whose own intervals are carried through. The parts are added in
 * quadrature (Zou and Donner 2008). A quantity that is one parameter under another name takes that parameter's interval.
 */
function intervalOf(
  fit: Fit<Diffusion>,
  quantity: Quantity,
  slopes: readonly number[],
  parameters: readonly Estimate[],
  level: number,
  volatility?: Interval,
): Interval {
  const { values, coordinates, point, axes } = fit;
  const [value, error] = [quantity.at(values), Math.hypot(...slopes)];
  const ends = ({ low, high }: Estimate): Interval => [low ?? -Infinity, high ?? Infinity];
  const twin = estimated(fit).find(
    (i) => Math.hypot(values[i] - value, (parameters[i].stdError ?? 0) - error) < 0.02 * error,
  );
  if (twin !== undefined) return ends(parameters[twin]);
  const k = speedOf(fit.model)?.index ?? -1;
  const loadings = estimated(fit).includes(k)
    ? sensitivities(fit, (own) => [own[k]]).map(([slope]) => slope)
    : undefined;
  const shared = loadings ? dot(slopes, loadings) / Math.hypot(...loadings) : 0;
  const stormy = volatility ? volatilityPart(fit, slopes, loadings, volatility) : { error: 0, reach: [0, 0] };
  const rest = criticalValue(level) * Math.sqrt(Math.max(error ** 2 - shared ** 2 - stormy.error ** 2, 0));
  // A positive quantity goes as a power of the volatility.
  const [down, up] = stormy.reach.map((move) => (quantity.least === 0 ? value * Math.expm1(move / value) : move));
  const reached = !loadings
    ? []
    : ends(parameters[k]).map((end) => {
        const shifted = moved(point, combination(axes, loadings), (end - values[k]) / dot(loadings, loadings));
        // With no speed there is no long run, and with an infinite one it shrinks to a point.
        if (end === 0 || end === Infinity) return end === 0 ? NaN : quantity.least;
        return quantity.at(coordinates.toValues(shifted));
      });
  const [lowest, highest] = extent([value, ...reached]);
  const isOpen = reached.some(Number.isNaN);
  if (isOpen && quantity.name === "longRunMean") return [-Infinity, Infinity];
  return [
    value - Math.hypot(value - lowest, down, rest),
    isOpen ? Infinity : value + Math.hypot(highest - value, up, rest),
  ];
}

/**
 * `parameters` are the estimates of the model's own parameters, in order. `volatility` is the cosine interval's. Where
 * the noise is not the diffusion's, only what follows from the drift holds.
 */
export function derivedEstimates(
  fit: Fit<Diffusion>,
  parameters: readonly Estimate[],
  level: number,
  { volatility, isDriftOnly = false }: { volatility?: Interval; isDriftOnly?: boolean },
): Record<string, Estimate> {
  const taken = structureOf(fit.model).names;
  const quantities = quantitiesOf(fit, isDriftOnly).filter(
    ({ name, at }) => Number.isFinite(at(fit.values)) && !taken.includes(name),
  );
  const slopes = sensitivities(fit, (values) => quantities.map(({ at }) => at(values)), 1e-3);
  const entries = quantities.map((quantity, j): [string, Estimate] => {
    const own = slopes.map((row) => row[j]);
    const [{ name, meaning, at, least }, stdError] = [quantity, Math.hypot(...own)];
    const common = { value: at(fit.values), meaning };
    if (!(stdError > 1e-9 * Math.abs(common.value)))
      return [name, { ...common, stdError: null, low: null, high: null, method: "none" }];
    const [low, high] = intervalOf(fit, quantity, own, parameters, level, volatility);
    return [name, { ...common, stdError, low: Math.max(low, least), high, method: "derived" }];
  });
  return Object.fromEntries(entries);
}

export function fellerWarnings(ratio?: Estimate): Warning[] {
  if (!ratio || ratio.value >= 1) return [];
  const message = `Feller's ratio 2κθ/σ² is ${formatNumber(ratio.value, 3)}, under 1, so paths of the fitted model touch zero. Simulate it with the exact scheme.`;
  return [{ code: "feller-condition", message }];
}
