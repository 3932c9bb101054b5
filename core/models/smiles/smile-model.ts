// A parametric model of implied volatilities, as its fit sees it.
import { slopesAt } from "../../numerics/math/residuals.ts";
import { clamp, interpolate } from "../../numerics/math/statistics.ts";
import type { Parameters } from "../parts/parameters.ts";

/** Black's volatility at a time, by log(K/F). */
export type Smiles = (years: number) => (moneyness: number) => number;

export interface Expiry {
  readonly years: number;
  readonly forward: number;
}

/** The quotes of one expiry, by rising log(K/F). An error counts as (model − volatility) / unit. */
export interface QuotedSmile extends Expiry {
  readonly moneyness: readonly number[];
  readonly volatilities: readonly number[];
  readonly units: readonly number[];
}

/** Unbounded coordinates for a fit, in which 1 is a long move. */
export interface Coordinates {
  /** The parameters of each expiry, in the model's order. */
  readonly toValues: (point: readonly number[]) => number[][];
  readonly starts: readonly (readonly number[])[];
}

export interface SmileModel {
  /** In LaTeX. */
  readonly equation: string;
  readonly names: readonly string[];
  /** Whether one set of parameters serves every expiry, or each has its own with no tie between them, or they are tied. */
  readonly scope: "shared" | "separate" | "tied";
  /** Where a fit stops, by name. */
  readonly bounds: Readonly<Record<string, Range>>;
  /** `earlier` are the parameters of each expiry on another day, from which to start. */
  readonly coordinates: (
    smiles: readonly QuotedSmile[],
    fixed: Parameters,
    earlier?: readonly number[][],
  ) => Coordinates;
  /** Black's volatility by log(K/F), up to `widest` either way. */
  readonly smile: (values: readonly number[], expiry: Expiry, widest: number) => (moneyness: number) => number;
  /** The volatilities at the quotes, and their slopes in each parameter. */
  readonly slopes: (values: readonly number[], smile: QuotedSmile) => { volatilities: number[]; slopes: number[][] };
}

export interface Range {
  readonly low: number;
  readonly high: number;
  /** Whether it is searched in its logarithm. */
  readonly isScale?: boolean;
}

export const CORRELATION: Range = { low: -0.999, high: 0.999 };

/** The logistic function maps the line onto the range. A scale's coordinate is about its logarithm. */
export function fromCoordinate(x: number, { low, high, isScale }: Range): number {
  if (!isScale) return low + (high - low) / (1 + Math.exp(-x));
  const width = Math.log(high / low);
  return low * Math.exp(width / (1 + Math.exp((-4 * x) / width)));
}

export function toCoordinate(value: number, { low, high, isScale }: Range): number {
  const share = isScale ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  const within = clamp(share, 0.01, 0.99);
  return Math.log(within / (1 - within)) * (isScale ? Math.log(high / low) / 4 : 1);
}

/** For one set of parameters, each within its own range. */
export function boxCoordinates(
  { names, bounds }: Pick<SmileModel, "names" | "bounds">,
  fixed: Parameters,
  guesses: readonly (readonly number[])[],
  expiries: number,
): Coordinates {
  const free = names.filter((name) => !Object.hasOwn(fixed, name));
  return {
    starts: guesses.map((guess) => free.map((name) => toCoordinate(guess[names.indexOf(name)], bounds[name]))),
    toValues(point: readonly number[]): number[][] {
      const values = names.map((name) => fixed[name] ?? fromCoordinate(point[free.indexOf(name)], bounds[name]));
      return new Array<number[]>(expiries).fill(values);
    },
  };
}

export function volatilityAt({ moneyness, volatilities }: QuotedSmile, k: number): number {
  return interpolate(moneyness, volatilities, k);
}

/** The change in volatility over one standard deviation around the forward, as a share of the volatility. */
export function relativeSkew(smile: QuotedSmile): number {
  const half = (volatilityAt(smile, 0) * Math.sqrt(smile.years)) / 2;
  return (volatilityAt(smile, half) - volatilityAt(smile, -half)) / volatilityAt(smile, 0);
}

/** The slopes of a smile that has a closed form, by differences. */
export function differenced(smile: SmileModel["smile"]): SmileModel["slopes"] {
  return (values, quoted) => {
    const sizes = values.map((value) => Math.max(Math.abs(value), 1e-5));
    const at = (shares: readonly number[]): number[] =>
      quoted.moneyness.map(
        smile(
          values.map((value, i) => value + shares[i] * sizes[i]),
          quoted,
          Infinity,
        ),
      );
    const origin = values.map(() => 0);
    const volatilities = at(origin);
    const slopes = slopesAt(at, origin, 1e-6, volatilities);
    return { volatilities, slopes: slopes.map((column, i) => column.map((slope) => slope / sizes[i])) };
  };
}
