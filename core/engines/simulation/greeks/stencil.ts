// The values of a parameter over which a Greek is differenced, and the weight of each.
import { DriftlabError, blaming, refuse } from "../../../base/errors.ts";
import { formatNumber, quoted } from "../../../base/text.ts";
import { planOf, type Plan, type Variant } from "../run/plan.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { valueOf } from "../options/sweep.ts";
import { regimeOf } from "./regime.ts";
import { settledPayoff } from "../smoothing/barriers.ts";

export interface Stencil {
  readonly parameter: string;
  readonly order: 1 | 2;
  readonly bump: number;
  /** 0 for a central difference, 1 for one from above and −1 for one from below. Each has an error of order bump². */
  readonly side: number;
  /** Whether the difference is taken again at twice the bump, to measure that error and take it out. */
  readonly isDoubled: boolean;
}

/** A sweep keeps twelve digits, so it cannot tell apart values that are closer than this share of their size. */
const RESOLUTION: number = 1e-11;
/** A one-sided difference is noisier, so it is taken only where a central one must shrink more than this many times. */
const CENTRAL_HALVINGS: number = 2;
const MOST_HALVINGS: number = 30;

/** In bumps from the parameter's value. */
function offsetsOf({ order, side }: Stencil): number[] {
  if (side === 0) return order === 1 ? [-1, 1] : [-1, 0, 1];
  return Array.from({ length: order + 2 }, (_, i) => side * i);
}

function spanOf(stencil: Stencil): [first: number, last: number] {
  const offsets = offsetsOf(stencil).map((offset) => (stencil.isDoubled ? 2 : 1) * offset);
  return [Math.min(...offsets), Math.max(...offsets)];
}

/** A one-sided stencil starts a hair off the value, where rounding cannot put it on the wrong side of a kink. */
function sweepOf(spec: SimulateSpec, stencil: Stencil): SimulateSpec {
  const { parameter, bump, side } = stencil;
  const [value, [first, last]] = [valueOf(spec, parameter) ?? NaN, spanOf(stencil)];
  const origin = value + side * Math.max(1e-4 * bump, RESOLUTION * Math.abs(value));
  const sweep = { parameter, from: origin + first * bump, to: origin + last * bump, points: last - first + 1 };
  return { ...spec, sweep };
}

function withSettledPayoff<Own extends Variant>(variant: Own): Own {
  return { ...variant, contract: { ...variant.contract, payoff: settledPayoff(variant) } };
}

/** Its swept variants are the stencil's points. */
export function planOver(spec: SimulateSpec, stencil: Stencil): Plan {
  const plan = blaming("greeks", () => planOf(sweepOf(spec, stencil)), "");
  return { ...plan, main: withSettledPayoff(plan.main), swept: plan.swept.map(withSettledPayoff) };
}

/** The derivative at zero of the polynomial through `points`, as a weight for each of them (Lagrange). */
function slopeWeights(points: readonly number[], order: number): number[] {
  return points.map((own, i) => {
    const times = (product: readonly number[], other: number): number[] =>
      [...product, 0].map((term, k) => ((product[k - 1] ?? 0) - other * term) / (own - other));
    const coefficients = points.toSpliced(i, 1).reduce(times, [1]);
    return order * coefficients[order];
  });
}

/** For each swept variant, its weight in the difference at `multiple` times the bump. */
export function weightsOf({ main, swept }: Plan, stencil: Stencil, multiple: number): number[] {
  const [value, [first]] = [valueOf(main.spec, stencil.parameter) ?? NaN, spanOf(stencil)];
  const used = offsetsOf(stencil).map((offset) => multiple * offset - first);
  const points = used.map((i) => swept[i].value - value);
  const weights = slopeWeights(points, stencil.order);
  return swept.map((_, i) => weights[used.indexOf(i)] ?? 0);
}

/** The regime at the parameter's value and then at each point, or the reason why a point is out of range. */
function regimesOver(spec: SimulateSpec, stencil: Stencil): string[] | DriftlabError {
  try {
    const { main, swept } = blaming("greeks", () => planOf(sweepOf(spec, stencil)), "");
    return [main, ...swept].map(regimeOf);
  } catch (error) {
    if (error instanceof DriftlabError) return error;
    throw error;
  }
}

function smallestBump(spec: SimulateSpec, { parameter }: Stencil): number {
  return 100 * RESOLUTION * Math.abs(valueOf(spec, parameter) ?? 0);
}

/** Copies that would not step alike all fall back on Euler's scheme, which a smaller bump may avoid. */
function keepsScheme(spec: SimulateSpec, stencil: Stencil): boolean {
  const narrow = { ...stencil, bump: Math.max(1e-6 * stencil.bump, smallestBump(spec, stencil)) };
  const [own, best] = [stencil, narrow].map((each) => planOf(sweepOf(spec, each)).main.steppers);
  return own.every(({ scheme, stores }, i) => scheme === best[i].scheme && stores === best[i].stores);
}

/** The stencil nearest to `wanted` that stays within the parameter's range and crosses no kink of the value. */
export function fitStencil(spec: SimulateSpec, wanted: Stencil): Stencil {
  let refusal: DriftlabError | undefined;
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    for (const side of halvings < CENTRAL_HALVINGS ? [0] : [0, 1, -1]) {
      const shrunk = wanted.bump / 2 ** (side === 0 ? halvings : halvings - CENTRAL_HALVINGS + 1);
      const stencil = { ...wanted, side, bump: Math.max(shrunk, smallestBump(spec, wanted)) };
      const regimes = regimesOver(spec, stencil);
      if (regimes instanceof DriftlabError) refusal = regimes;
      else if (new Set(regimes).size === 1 && keepsScheme(spec, stencil)) return stencil;
    }
  }
  if (refusal) throw refusal;
  const place = `${quoted(wanted.parameter)} = ${formatNumber(valueOf(spec, wanted.parameter))}`;
  refuse("greeks", `The value jumps on both sides of ${place}, so it has no slope there. Use a sweep to see it.`);
}

/** The same stencil on the other side, if the parameter sits exactly on a kink. */
export function acrossKink(spec: SimulateSpec, stencil: Stencil): Stencil | undefined {
  if (stencil.side === 0) return undefined;
  const other = { ...stencil, side: -stencil.side };
  const regimes = regimesOver(spec, other);
  if (regimes instanceof DriftlabError) return undefined;
  const [own, ...beyond] = regimes;
  return beyond.includes(own) ? undefined : other;
}
