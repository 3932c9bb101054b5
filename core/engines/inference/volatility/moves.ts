// A series' moves with a diffusion's drift and level effect taken out, and the way back to that diffusion's parameters.
import { formula } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { isLiteral, named, type Expression } from "../../../numerics/formula/expression.ts";
import { ColumnFormula, withoutGeneralPowers, type BoundFormula } from "../../../numerics/kernel/column-formula.ts";
import { columnDot } from "../../../numerics/math/linear-algebra.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import type { Path } from "../../../datasets/path.ts";
import { coarseGridOf, spacingAt } from "../../../datasets/tick.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import type { FilterSlopes, Moves } from "../../../models/volatility/filters/filter.ts";
import { frameOf, isLogged } from "../../../models/volatility/frame.ts";
import { symbolsOf } from "../diffusion/exact.ts";
import type { Values } from "../fit/search.ts";

export interface ScaledMoves extends Moves {
  /** The logarithm of what each move of y was divided by. */
  readonly logScales: Float64Array;
}

export interface MoveReader {
  readonly at: (base: Values) => ScaledMoves;
  /** log |dy/dx| at the end of each step, which turns a density of y into one of the level. */
  readonly jacobians: Float64Array;
  /** The log-likelihood's slope in one of the diffusion's parameters, from its slopes in the moves. */
  readonly slope: (base: Values, index: number, moves: ScaledMoves, slopes: FilterSlopes) => number;
}

const compiled: WeakMap<Diffusion, Map<string, ColumnFormula | undefined>> = new WeakMap();
const PARTS = ["size", "logScale"] as const;

/** One part, or its derivative in a parameter. Undefined where that is zero. */
function formulaOf(
  base: Diffusion,
  part: (typeof PARTS)[number],
  isEven: boolean,
  by?: string,
): ColumnFormula | undefined {
  const [formulas, key] = [
    compiled.get(base) ?? new Map<string, ColumnFormula | undefined>(),
    `${part} ${isEven} ${by}`,
  ];
  if (formulas.has(key)) return formulas.get(key);
  const { move, size } = frameOf(base, symbolsOf(base), named("step:dt"), named("t"));
  const scale = withoutGeneralPowers(size);
  const whole: Expression =
    part === "size"
      ? formula`(${named("step:move")} - ${withoutGeneralPowers(move)}) * (1 / ${scale})`
      : formula`log(${scale})`;
  const expression = by === undefined ? whole : derivative(whole, by);
  const inputs = [...base.parameters.map(({ name }) => name), ...(isEven ? ["step:dt"] : [])];
  const own = by !== undefined && isLiteral(expression, 0) ? undefined : new ColumnFormula(expression, inputs);
  compiled.set(base, formulas.set(key, own));
  return own;
}

/** The variance that rounding adds to each move of y. The grid is found from the steps that are fitted. */
function roundingOf({ values, steps, fitted = steps.length }: Path, inLogs: boolean): Float64Array | undefined {
  const grid = coarseGridOf(values.subarray(0, fitted + 1));
  return grid && steps.map((_, i) => (spacingAt(grid, values[i]) / (inLogs ? values[i] : 1)) ** 2 / 6);
}

export function moveReader(base: Diffusion, path: Path): MoveReader {
  const { values, steps, times, step, fitted = steps.length } = path;
  const inLogs = isLogged(base);
  const [moves, jacobians] = [new Float64Array(steps.length), new Float64Array(steps.length)];
  for (let i = 0, from = inLogs ? Math.log(values[0]) : values[0]; i < steps.length; i++) {
    const to = inLogs ? Math.log(values[i + 1]) : values[i + 1];
    [moves[i], jacobians[i], from] = [to - from, inLogs ? -to : 0, to];
  }
  const columns = { "step:move": moves, "step:dt": steps, x: values.subarray(0, -1), t: times.subarray(0, -1) };
  const bound = new Map<string, BoundFormula | undefined>();
  const column = (own: Values, part: (typeof PARTS)[number], by?: string): Float64Array | undefined => {
    const key = `${part} ${by}`;
    if (!bound.has(key)) bound.set(key, formulaOf(base, part, step !== undefined, by)?.bind(columns));
    return bound.get(key)?.values([...own, step ?? NaN]);
  };
  const noise = roundingOf(path, inLogs);
  return {
    jacobians,
    at(own): ScaledMoves {
      const [sizes = moves, logScales = moves] = PARTS.map((part) => column(own, part));
      const rounding = noise?.slice();
      if (rounding) for (let i = 0; i < rounding.length; i++) rounding[i] *= Math.exp(-2 * logScales[i]);
      return { sizes, logScales, rounding, fitted };
    },
    slope(own, index, { rounding }, slopes): number {
      const [bySize, byScale] = PARTS.map((part) => column(own, part, base.parameters[index].name));
      let total = (bySize ? columnDot(bySize, slopes.sizes) : 0) - (byScale ? sum(byScale) : 0);
      if (byScale && rounding)
        for (let i = 0; i < rounding.length; i++) total -= 2 * rounding[i] * slopes.rounding[i] * byScale[i];
      return total;
    },
  };
}
