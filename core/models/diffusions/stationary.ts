// The stationary law of a diffusion by quadrature: p ∝ exp(∫2b/σ² dx) / σ².
import { evaluator } from "../../numerics/formula/evaluate.ts";
import { named } from "../../numerics/formula/expression.ts";
import { extent, interpolate, sum } from "../../numerics/math/statistics.ts";
import { domains } from "./domains.ts";
import type { Diffusion } from "../parts/model.ts";

export interface NumericDiffusion {
  readonly drift: (x: number) => number;
  readonly diffusion: (x: number) => number;
  readonly domain: Diffusion["domain"];
}

/** Ascending levels, with the width and the probability of the cell around each. */
export interface StationaryLaw {
  readonly levels: Float64Array;
  readonly widths: Float64Array;
  readonly masses: Float64Array;
}

const POINTS_EACH_SIDE: number = 800;
/** How far the grid reaches: in spreads on the whole line, and in logarithms or logits otherwise. */
const REACH: Readonly<Record<Diffusion["domain"], number>> = { real: 1e8, positive: 60, unit: 32 };
/** An integral counts as finite if its outermost cells hold less than this share of it. */
const NEGLIGIBLE: number = 1e-6;

/** Undefined where there is none. The grid is finest within `spread` of `centre`, and stops where σ does. */
export function stationaryLaw(
  { drift, diffusion, domain }: NumericDiffusion,
  centre: number,
  spread: number,
  negligible: number = NEGLIGIBLE,
): StationaryLaw | undefined {
  const [stretch, level, slope] = (["stretch", "level", "slope"] as const).map((part) =>
    evaluator(domains[domain][part](named("x")), ["x"]),
  );
  const [origin, unit] = [stretch([centre]), spread / slope([centre])];
  const spacing = Math.asinh(REACH[domain] / (domain === "real" ? 1 : unit)) / POINTS_EACH_SIDE;
  const side = (sign: number): [level: number, width: number, logMass: number][] => {
    const cellAt = (i: number): Record<"x" | "width" | "sigma" | "pull", number> => {
      const x = level([origin + sign * unit * Math.sinh(i * spacing)]);
      const [width, sigma] = [slope([x]) * unit * Math.cosh(i * spacing) * spacing, diffusion(x)];
      return { x, width, sigma, pull: (sign * width * drift(x)) / sigma ** 2 };
    };
    const cells: [number, number, number][] = [];
    for (let i = 0, integral = 0, previous = 0; i <= POINTS_EACH_SIDE; i++) {
      const { x, width, sigma, pull } = cellAt(i);
      // Simpson's rule for twice the pull.
      if (i > 0) integral += (previous + 4 * cellAt(i - 0.5).pull + pull) / 3;
      if (!(sigma > 0 && Number.isFinite(integral + pull))) break;
      previous = pull;
      cells.push([x, width, integral + Math.log(width / sigma ** 2)]);
    }
    return cells;
  };
  const cells = [...side(-1).slice(1).reverse(), ...side(1)];
  const [levels, widths, logMasses] = [0, 1, 2].map((part) => Float64Array.from(cells, (cell) => cell[part]));
  const [, peak] = extent(logMasses);
  const weights = logMasses.map((logMass) => Math.exp(logMass - peak));
  const total = sum(weights);
  // A law that the grid catches in a few cells is not resolved.
  if (!(total > 3) || !isSummable(weights, negligible)) return undefined;
  return { levels, widths, masses: weights.map((weight) => weight / total) };
}

function isSummable(terms: Float64Array, negligible: number = NEGLIGIBLE): boolean {
  const sizes = terms.map(Math.abs);
  return sizes[0] + sizes[sizes.length - 1] <= negligible * sum(sizes);
}

/** NaN where the tails are too fat for it. */
export function expectation({ levels, masses }: StationaryLaw, f: (x: number) => number): number {
  const terms = masses.map((mass, i) => (mass === 0 ? 0 : mass * f(levels[i])));
  return isSummable(terms) ? sum(terms) : NaN;
}

export function stationaryQuantile({ levels, masses }: StationaryLaw, probability: number): number {
  let below = 0;
  return interpolate(
    masses.map((mass) => (below += mass) - mass / 2),
    levels,
    probability,
  );
}
