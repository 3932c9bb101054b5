// The tests of "no skew" and "no change of volatility". Flipping the signs of the observed moves keeps their fat
// tails, clusters and ticks, and breaks every tie between them and the level.
import { gather, type Context, type Task } from "../../base/context.ts";
import { extent, sum } from "../../numerics/math/statistics.ts";
import { RandomStream } from "../../numerics/random/stream.ts";
import type { SkewModel } from "./likelihood.ts";
import { reflect, sideChance, type Walls } from "../../models/skew/process.ts";
import { stepsOf, type Steps } from "./scan.ts";
import { touchScores, volatilityScores } from "./scores.ts";
import { searchLevels, wallPositions, type SkewSeries } from "./series.ts";
import { shapeAt, toPosition } from "./shape.ts";
import type { SkewSpec } from "./definition.ts";

export interface SkewTest {
  readonly observed: number;
  /** The position of the level with that score. With two volatilities, the test of no skew has its own scale. */
  readonly at: number;
  readonly replicated: readonly number[];
  readonly pValue: number;
}

interface FlipInput {
  readonly series: SkewSeries;
  readonly model: SkewModel;
  readonly spec: SkewSpec;
}

const STEPS_PER_BLOCK: number = 200_000;
/** A free walk's range is under this share of √(Σ move²) about once in a hundred. */
const CONFINED_RANGE: number = 0.85;

/** A series as one statistic sees it, with the moves that its drift does not explain. */
interface View {
  readonly series: SkewSeries;
  readonly moves: Float64Array;
  /** For the observed steps alone. */
  readonly weights?: Float64Array;
  readonly given?: number;
  readonly scores: (steps: Steps, levels: Float64Array) => Float64Array;
}

function viewsOf({ series, model, spec }: FlipInput): View[] {
  const { positions, values, steps, shape, sigma, stride } = series;
  const { threshold, pushes, kappa, centre } = model;
  const sideOf = (x: number): number => Number(x > threshold);
  const moves = steps.map(
    (dt, i) =>
      positions[i + 1] -
      positions[i] -
      (dt * (pushes[sideOf(values[i])] - kappa * (values[i] - centre))) / shapeAt(shape, values[i]),
  );
  const given = spec.threshold === undefined ? undefined : toPosition(shape, spec.threshold);
  const volatility: View = { series, moves, given, scores: (own, levels) => volatilityScores(own, levels, stride) };
  const skew: View = { series, moves, given, scores: (own, levels) => touchScores(own, levels, sigma) };
  return [spec.volatility === "two-sided" ? evened(skew, model) : skew, volatility];
}

/**
 * With two volatilities, each side is stretched to the common one. That leaves a skew β₀ even when α = ½, which the
 * weights 1/(1 + β₀·k) undo: they are the ratio of a Brownian step's density to that of a step with this skew.
 */
function evened(view: View, { threshold, sides }: SkewModel): View {
  const { values, steps, sigma, lower, upper } = view.series;
  const offset = (x: number): number => ((x - threshold) * sigma) / sides[Number(x > threshold)];
  const bias = 2 * sideChance(0.5, sides) - 1;
  const ends = view.moves.map((move, i) => offset(values[i] + move));
  const touchOf = (end: number, i: number): number =>
    Math.sign(end) * Math.exp((-2 * Math.max(end * offset(values[i]), 0)) / (sigma ** 2 * steps[i]));
  const stretched = (x: number): number => threshold + offset(x);
  return {
    ...view,
    series: {
      ...view.series,
      positions: values.map(stretched),
      lower: stretched(lower),
      upper: stretched(upper),
      tick: 0,
    },
    moves: ends.map((end, i) => end - offset(values[i])),
    weights: ends.map((end, i) => 1 / (1 + bias * touchOf(end, i))),
  };
}

/** The greatest score, or that of the level nearest to a given threshold that can be judged. */
function statisticOf(
  { series, given, scores }: View,
  positions: Float64Array,
  steps: Steps,
  walls: Walls,
): Pick<SkewTest, "observed" | "at"> {
  const grid = searchLevels(series, positions, walls);
  const levels = given === undefined ? grid : Float64Array.from(new Set([...grid, given])).sort();
  const all = scores(steps, levels);
  const merits =
    given === undefined ? all : levels.map((level, i) => (Number.isNaN(all[i]) ? NaN : -Math.abs(level - given)));
  const best = merits.indexOf(extent(merits)[1]);
  return { observed: all[best] ?? 0, at: levels[best] ?? NaN };
}

/**
 * A given wall folds the flipped series. An extreme does so only if the series is more confined than a free walk can
 * be; otherwise the flipped series is free too, and takes its walls from its own extremes as the observed one did.
 */
function flipper(view: View, spec: SkewSpec): (signs: Float64Array) => number {
  const { series, moves } = view;
  const [least, greatest] = extent(series.positions);
  const isConfined = greatest - least < CONFINED_RANGE * Math.sqrt(sum(moves.map((move) => move * move)));
  const own = wallPositions(series);
  const folds = {
    lower: spec.lower !== undefined ? own.lower : isConfined ? least : -Infinity,
    upper: spec.upper !== undefined ? own.upper : isConfined ? greatest : Infinity,
  };
  // A typed volatility's scale ends with the data, and flipped moves on it are on no lattice.
  const flipped = series.shape ? { ...view, series: { ...series, tick: 0 } } : view;
  const positions = series.positions.slice();
  return (signs) => {
    for (let i = 0; i < moves.length; i++) positions[i + 1] = reflect(positions[i] + signs[i] * moves[i], folds);
    const [lowest, highest] = spec.walls ? extent(positions) : [-Infinity, Infinity];
    const walls = {
      lower: spec.lower === undefined ? lowest : own.lower,
      upper: spec.upper === undefined ? highest : own.upper,
    };
    return statisticOf(flipped, positions, stepsOf(positions, series.steps), walls).observed;
  };
}

function replicatesPerBlock({ values }: SkewSeries): number {
  return Math.ceil(STEPS_PER_BLOCK / values.length);
}

export const signFlipTask: Task<FlipInput, number[][]> = {
  name: "skew-sign-flips",
  prepare(input: FlipInput): (block: number) => number[][] {
    const { series, spec } = input;
    const flippers = viewsOf(input).map((view) => flipper(view, spec));
    const signs = new Float64Array(series.steps.length);
    const size = replicatesPerBlock(series);
    const replicate = (index: number): number[] => {
      const random = new RandomStream(spec.seed, index);
      for (let i = 0; i < signs.length; i++) signs[i] = 2 * Number(random.uniform() < 0.5) - 1;
      return flippers.map((flip) => flip(signs));
    };
    return (block) =>
      Array.from({ length: Math.min(size, spec.replicates - block * size) }, (_, i) => replicate(block * size + i));
  },
};

export async function testThreshold(
  input: FlipInput,
  context: Context,
): Promise<Record<"skew" | "volatility", SkewTest>> {
  const { replicates } = input.spec;
  const work = { task: signFlipTask, input, count: Math.ceil(replicates / replicatesPerBlock(input.series)) };
  const all = (
    await gather(context, work, { message: "Testing against series with no threshold", from: 0.05, to: 0.85 })
  ).flat();
  const [skew, volatility] = viewsOf(input).map((view, k): SkewTest => {
    const { positions, steps } = view.series;
    const from = positions.subarray(0, -1);
    const { observed, at } = statisticOf(
      view,
      positions,
      { from, to: from.map((start, i) => start + view.moves[i]), lengths: steps, weights: view.weights },
      wallPositions(view.series),
    );
    const replicated = all.map((statistics) => statistics[k]);
    return {
      observed,
      at,
      replicated,
      pValue: (1 + replicated.filter((score) => score >= observed).length) / (replicates + 1),
    };
  });
  return { skew, volatility };
}
