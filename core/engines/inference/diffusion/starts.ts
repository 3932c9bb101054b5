// Where a fit starts: Bardou's two steps, the diffusion and then the drift given it, from many guesses. They run on
// Euler's likelihood of a few hundred pooled cells, so their cost does not grow with the series.
import { formula } from "../../../numerics/formula/build.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import { named, type Expression } from "../../../numerics/formula/expression.ts";
import { parseFormula } from "../../../numerics/formula/parse.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { clamp } from "../../../numerics/math/statistics.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";
import type { Path } from "../../../datasets/path.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import {
  boundsOf,
  maximise,
  freeParameters,
  bestMaximum,
  coordinatesFor,
  type FitProblem,
  type Maximum,
  type Values,
  type Start,
} from "../fit/search.ts";
import { typicalVolatility, isAutonomous, structureOf } from "./structure.ts";
import { logOf } from "./densities.ts";
import { likelihoodOf } from "./likelihood.ts";

const SUMS = ["x", "t", "cell:count", "cell:move", "cell:square", "cell:time"] as const;
const TIME_CELLS: number = 8 * BLOCK;
const MOST_GUESSES: number = 1500;

/** Steps pooled by `cellOf`: their mean start, their number, and the sums of Δx, Δx²/dt and dt. */
type PooledSteps = Record<(typeof SUMS)[number], Float64Array>;

function pooled(
  { values, steps, times }: Path,
  size: number,
  cellOf: (i: number) => number,
  byLevel: boolean,
): PooledSteps {
  const sums = SUMS.map(() => new Float64Array(size));
  const [levels, starts, counts, moves, squares, years] = sums;
  for (let i = 0; i < steps.length; i++) {
    const cell = cellOf(i);
    const move = values[i + 1] - values[i];
    const count = ++counts[cell];
    // A run of steps is placed at its first, since its mean level would know its own moves.
    if (byLevel) levels[cell] += values[i];
    else if (count === 1) [levels[cell], starts[cell]] = [values[i], times[i]];
    moves[cell] += move;
    squares[cell] += (move * move) / steps[i];
    years[cell] += steps[i];
  }
  if (byLevel) counts.forEach((count, cell) => (levels[cell] /= count));
  return Object.fromEntries(
    SUMS.map((name, k) => [name, sums[k].filter((_, cell) => counts[cell] > 0)]),
  ) as PooledSteps;
}

function singleSteps(path: Path): PooledSteps {
  return pooled(path, path.steps.length, (i) => i, false);
}

function cellsOf({ model, scales: { least, greatest } }: FitProblem<Diffusion>, path: Path): PooledSteps {
  const { values, steps } = path;
  if (steps.length <= BLOCK) return singleSteps(path);
  if (!isAutonomous(structureOf(model))) {
    const run = Math.ceil(steps.length / TIME_CELLS);
    return pooled(path, TIME_CELLS, (i) => Math.floor(i / run), false);
  }
  // A series that spans orders of magnitude is pooled by its logarithm.
  const isWide = least > 0 && greatest > 100 * least;
  const [from, to] = isWide ? [Math.log(least), Math.log(greatest)] : [least, greatest];
  const density = (BLOCK - 0.5) / (to - from);
  return pooled(path, BLOCK, (i) => (((isWide ? Math.log(values[i]) : values[i]) - from) * density) | 0, true);
}

/** Euler's log-likelihood less a constant. The drift is left out by giving the cells no time. */
function contrastOf(
  { model }: FitProblem<Diffusion>,
  cells: PooledSteps,
  withDrift: boolean,
): (values: Values) => number {
  const { drift, diffusion, compiled } = structureOf(model);
  const build = (): Expression => {
    const [, , count, move, square, time] = SUMS.map(named);
    const [b, sigma] = [drift.expression, diffusion.expression];
    const gain = formula`if(${time}, ${b} * (${move} + -0.5 * ${b} * ${time}), 0)`;
    return formula`(${gain} + -0.5 * ${square}) / ${sigma}^2 - ${count} * ${logOf(sigma)}`;
  };
  const bound = compiled("contrast", build).bind(
    withDrift ? cells : { ...cells, "cell:time": new Float64Array(cells.x.length) },
  );
  return (values) => bound.sum(values);
}

/** For each parameter, the user's start and then the model's guesses, within its bounds. */
function guessesFor(problem: FitProblem<Diffusion>): number[][] {
  const { model, constraints, scales } = problem;
  const sizes = new Map(Object.entries(scales));
  return model.parameters.map(({ name, guesses = [] }, i) => {
    if (Object.hasOwn(constraints.fixed, name)) return [constraints.fixed[name]];
    const own = guesses.map((guess) => evaluate(parseFormula(guess), sizes)).filter(Number.isFinite);
    const all = Object.hasOwn(constraints.start, name) ? [constraints.start[name], ...own] : own;
    return [...new Set(all.map((guess) => clamp(guess, ...boundsOf(problem, i))))];
  });
}

/** Every way to give the parameters in `varied` one of their guesses, or a fixed sample of them if there are many. */
function combinations(base: Values, guesses: readonly (readonly number[])[], varied: readonly number[]): Values[] {
  if (varied.reduce((count, i) => count * guesses[i].length, 1) <= MOST_GUESSES)
    return varied.reduce<Values[]>(
      (all, i) => all.flatMap((values) => guesses[i].map((guess) => values.with(i, guess))),
      [base],
    );
  const random = new RandomStream(0);
  const drawn = (): Values =>
    base.map((value, i) => (varied.includes(i) ? guesses[i][Math.floor(random.uniform() * guesses[i].length)] : value));
  return [base, ...Array.from({ length: MOST_GUESSES }, drawn)];
}

interface TwoSteps {
  /** The first guess, before any search. */
  readonly plain: Values;
  readonly diffusion: Maximum;
  readonly drift: Maximum;
  readonly contrast: (values: Values) => number;
  /** The second step's values, with the axes of both in the coordinates of all the free parameters. */
  readonly joint: Required<Start>;
}

/** The diffusion from the squared moves alone, and then the rest. `from` stands in for the guesses. */
function twoSteps(problem: FitProblem<Diffusion>, cells: PooledSteps, from?: Values): TwoSteps {
  const { model, constraints, scales } = problem;
  const { scale, diffusion: coefficient, names } = structureOf(model);
  const free = freeParameters(problem);
  const guesses = from ? from.map((value) => [value]) : guessesFor(problem);
  const [first, second] = [true, false].map((isIn) => free.filter((i) => coefficient.parameters.includes(i) === isIn));
  // The factor in front needs no guess: it is whatever gives the series' own volatility.
  const isSolved = !from && free.includes(scale) && !Object.hasOwn(constraints.start, names[scale]);
  const balanced = (values: Values): Values =>
    isSolved
      ? values.with(
          scale,
          clamp(scales.volatility / typicalVolatility(problem, values.with(scale, 1)), ...boundsOf(problem, scale)),
        )
      : values;
  const shapes = combinations(
    guesses.map(([guess]) => guess),
    guesses,
    first.filter((i) => !isSolved || i !== scale),
  );
  const diffusion = bestMaximum(problem, contrastOf(problem, cells, false), shapes.map(balanced), first);
  const contrast = contrastOf(problem, cells, true);
  const drift = bestMaximum(problem, contrast, combinations(diffusion.values, guesses, second), second);
  const axes = [diffusion, drift].flatMap(({ axes: own, coordinates }) =>
    own.map((axis) => free.map((i) => axis[coordinates.free.indexOf(i)] ?? 0)),
  );
  return { plain: balanced(shapes[0]), diffusion, drift, contrast, joint: { values: drift.values, axes } };
}

/** Goes on from the second step with every parameter free. */
export function startsFor(problem: FitProblem<Diffusion>, path: Path): { best: Start; plain: Values } {
  const { plain, contrast, joint } = twoSteps(problem, cellsOf(problem, path));
  const together = maximise(problem, contrast, joint, freeParameters(problem));
  return { best: together.converged ? together : { values: joint.values }, plain };
}

export function twoStepEstimate(problem: FitProblem<Diffusion>, path: Path, from: Values): Maximum {
  const { diffusion, drift, joint } = twoSteps(problem, singleSteps(path), from);
  const coordinates = coordinatesFor(problem, joint.values, freeParameters(problem));
  return {
    ...joint,
    logLikelihood: likelihoodOf(problem.model, "two-step", path).total(joint.values),
    converged: diffusion.converged && drift.converged,
    coordinates,
    point: coordinates.toPoint(joint.values),
    onBound: [...diffusion.onBound, ...drift.onBound],
  };
}
