// Where a volatility model's search starts: the diffusion's own start, and typical values of the rest at the series' scale.
import { columnDot } from "../../../numerics/math/linear-algebra.ts";
import { Regression } from "../../../numerics/math/regression.ts";
import { clamp, linspace, mean, quantileOfSorted, sorted, spreadIndices } from "../../../numerics/math/statistics.ts";
import type { Path } from "../../../datasets/path.ts";
import type { VolatilityModel } from "../../../models/volatility/model.ts";
import { startsFor } from "../diffusion/starts.ts";
import { structureOf } from "../diffusion/structure.ts";
import type { Constraints } from "../fit/options.ts";
import { boundsOf, type FitProblem, type Values } from "../fit/search.ts";
import { baseProblem } from "./coordinates.ts";
import { moveReader } from "./moves.ts";

const LONG_SERIES: number = 3000;

type Problem = FitProblem<VolatilityModel>;

/** The diffusion's start, which is drawn back to its plain guess if some move is undefined there. */
function baseStart(problem: Problem, path: Path): { values: Values; sizes: Float64Array } {
  const { base, replaced } = problem.model;
  const [{ best, plain }, reader] = [startsFor(baseProblem(problem), path), moveReader(base, path)];
  const [first, second] = [best.values, plain].map((own) => (replaced < 0 ? own : own.with(replaced, 1)));
  const { sizes, logScales } = reader.at(first);
  const isDefined = Number.isFinite(mean(sizes) + mean(logScales));
  return isDefined ? { values: first, sizes } : { values: second, sizes: reader.at(second).sizes };
}

/** The mean of e², with the largest hundredth cut down so that a few outliers cannot set it. */
function typicalSquare(sizes: Float64Array): number {
  const squares = Float64Array.from(
    spreadIndices(0, sizes.length - 1, Math.min(sizes.length, 1000)),
    (i) => sizes[i] ** 2,
  );
  const most = quantileOfSorted(sorted(squares), 0.99) || Infinity;
  return mean(squares.map((square) => Math.min(square, most))) || mean(sizes.map((size) => size * size));
}

export interface Guesses {
  /** The user's start comes first, if there is one. */
  readonly all: readonly Values[];
  /** The series is long, and no few moves make most of its variance. Its volatility then has one peak, as a rule. */
  readonly isTame: boolean;
}

export function guessesFor(problem: Problem, path: Path): Guesses {
  const { model, constraints } = problem;
  const { process, shockKind, replaced, parameters } = model;
  const base = baseStart(problem, path);
  const [kept, square] = [base.values.filter((_, i) => i !== replaced), typicalSquare(base.sizes)];
  const volatilities = process.starts.map((own) => (own.length > 0 ? own.with(0, process.rescaled(own, square)) : own));
  const count = base.sizes.length;
  const isTame = count > LONG_SERIES && columnDot(base.sizes, base.sizes) < 2 * square * count;
  const own = [
    ...volatilities
      .slice(0, isTame && shockKind.starts.length > 1 ? 1 : undefined)
      .map((volatility) => [...kept, ...volatility, ...shockKind.starts[0]]),
    ...shockKind.starts.slice(1).map((shocks) => [...kept, ...volatilities[0], ...shocks]),
  ];
  const given = ({ fixed, start }: Partial<Constraints>, values: Values): Values =>
    parameters.map(({ name }, i) => {
      if (fixed && Object.hasOwn(fixed, name)) return fixed[name];
      return clamp(start && Object.hasOwn(start, name) ? start[name] : values[i], ...boundsOf(problem, i));
    });
  const asked = Object.keys(constraints.start).length > 0 ? [given(constraints, own[0])] : [];
  return {
    all: [...asked, ...own.map((values) => given({ fixed: constraints.fixed }, values))],
    isTame,
  };
}

/**
 * A diffusion such as √(a·x² + b·x + c) has no one factor in front, yet can change its overall size, as the volatility
 * process also can. The parameter that weighs most in that size is then held at its start, which loses nothing.
 */
export function withSizeHeld(problem: Problem, path: Path): Constraints {
  const { model, constraints, scales } = problem;
  const isFree = (name: string): boolean => !Object.hasOwn(constraints.fixed, name);
  if (model.replaced >= 0 || model.noise.volatility === "constant" || !isFree(model.added[0].name)) return constraints;
  const { diffusion, names } = structureOf(model.base);
  const candidates = diffusion.parameters.filter((i) => isFree(names[i]));
  const { values } = baseStart(problem, path);
  const levels = Float64Array.from(linspace(scales.least, scales.greatest, 31));
  const logSizes = (own: Values): Float64Array =>
    levels.map((x, k) => Math.log(diffusion.at(own, x, (scales.years * ((7 * k) % 31)) / 31)));
  const elasticities = candidates.map((i) => {
    const [up, down] = [1 + 1e-6, 1 - 1e-6].map((factor) => logSizes(values.with(i, factor * values[i])));
    return up.map((value, k) => (value - down[k]) / 2e-6);
  });
  // Each column comes with its mirror image, so that the regression has no constant to fit.
  const mirrored = (column: Float64Array): Float64Array => Float64Array.of(...column, ...column.map((x) => -x));
  const regression = new Regression(candidates.length);
  regression.add(mirrored(levels.map(() => 1)), elasticities.map(mirrored));
  const shares = regression.coefficients().map((weight, j) => elasticities[j].map((value) => weight * value));
  if (!levels.every((_, k) => Math.abs(shares.reduce((total, share) => total + share[k], -1)) < 1e-3))
    return constraints;
  const weights = shares.map((share) => mean(share));
  const held = candidates[weights.indexOf(Math.max(...weights))];
  return { ...constraints, fixed: { ...constraints.fixed, [names[held]]: values[held] } };
}
