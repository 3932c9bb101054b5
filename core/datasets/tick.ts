// The grid to which a series was rounded, where it is coarse enough to change a fit.
import {
  gathered,
  mean,
  median,
  quantileOfSorted,
  range,
  sorted,
  spreadIndices,
  sum,
} from "../numerics/math/statistics.ts";

export interface PriceGrid {
  readonly tick: number;
  /** The series is the logarithm of the one that was rounded. */
  readonly isLogged: boolean;
}

/** A grid matters once its tick is this share of the median move, or this share of the moves are zero. */
const [COARSE, MANY_TIES]: readonly number[] = [0.1, 0.05];
/** Quotes stored in single precision miss their grid by a little, and a few corrected ones by a lot. */
const [SLACK, MOST_STRAYS]: readonly number[] = [0.02, 0.02];
/** Fewer moves than this can lie on a grid by chance. */
const FEWEST_MOVES: number = 8;
const MOST_SAMPLED: number = 1500;
/** Arithmetic leaves less than this share of a large move where there was none. */
const DUST: number = 1e-9;
/** Past this many ticks, a move is a whole number of them by the limits of arithmetic alone. */
const MOST_TICKS: number = 1e9;

/** The size of every `stride`-th move. */
export function moveSizes(
  values: Float64Array,
  stride: number = 1,
  level: (value: number) => number = Number,
): Float64Array {
  const sizes = new Float64Array(Math.ceil((values.length - 1) / stride));
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(level(values[i * stride + 1]) - level(values[i * stride]));
  const sample = sorted(gathered(sizes, spreadIndices(0, sizes.length - 1, Math.min(sizes.length, 200))));
  const least = DUST * quantileOfSorted(sample, 0.9);
  return sizes.map((size) => (size < least ? 0 : size));
}

/** The mean tick among the moves, as the shortest decimal that their scatter allows. */
function refined(moves: Float64Array, rough: number): number {
  const near = moves.filter((move) => move < 20 * rough && Math.abs(move / rough - Math.round(move / rough)) <= SLACK);
  const counts = near.map((move) => Math.round(move / rough));
  const tick = sum(near) / sum(counts);
  const scatter = mean(near.map((move, i) => Math.abs(move - counts[i] * tick))) + DUST * tick;
  const decimals = range(1, 9).map((digits) => Number(tick.toPrecision(digits)));
  return decimals.find((decimal) => Math.abs(decimal - tick) <= scatter) ?? tick;
}

/** A coarse tick is itself one of the smallest moves. `sizes` ascend. */
function coarseTick(sizes: Float64Array): number | undefined {
  const moves = sizes.filter((size) => size > 0);
  if (moves.length < FEWEST_MOVES || !sizes.every(Number.isFinite)) return undefined;
  const isStray = (ticks: number): boolean =>
    ticks > MOST_TICKS || Math.abs(ticks - Math.max(1, Math.round(ticks))) > SLACK;
  const isDivisor = (tick: number): boolean =>
    moves.filter((move) => isStray(move / tick)).length <= MOST_STRAYS * moves.length;
  const ties = sizes.length - moves.length;
  const tick = [MOST_STRAYS, MOST_STRAYS / 4, 0]
    .map((share) => moves[Math.floor(share * moves.length)])
    .map((least) => mean(moves.filter((move) => Math.abs(move / least - 1) < 2 * SLACK)))
    .find(
      (candidate) => (ties > MANY_TIES * sizes.length || candidate >= COARSE * median(sizes)) && isDivisor(candidate),
    );
  if (tick === undefined) return undefined;
  // Rounding gives about one tie for two moves of a tick. A walk that never rests was not rounded.
  const singles = moves.filter((move) => move < 1.5 * tick).length;
  return singles > 10 * (ties + 2) ? undefined : refined(moves, tick);
}

export function coarseGridOf(values: Float64Array): PriceGrid | undefined {
  if (values.length <= FEWEST_MOVES) return undefined;
  // The stride shares no factor with a week of five or seven days.
  let stride = Math.ceil(values.length / MOST_SAMPLED);
  while (stride % 5 === 0 || stride % 7 === 0) stride++;
  const plain = coarseTick(moveSizes(values, stride).sort());
  const tick = plain ?? coarseTick(moveSizes(values, stride, Math.exp).sort());
  return tick === undefined ? undefined : { tick, isLogged: plain === undefined };
}

/** The grid's spacing at one value, in the series' own units. Rounding adds spacing²/6 to the variance of a move. */
export function spacingAt({ tick, isLogged }: PriceGrid, value: number): number {
  return isLogged ? tick / Math.exp(value) : tick;
}
