// The grid to which a series was rounded, where it is coarse enough to change a fit.
import { median, sorted } from "../numerics/math/statistics.ts";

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

/** Of evenly spread steps, ascending. The stride shares no factor with a week of five or seven days. */
function moveSizes(values: Float64Array, level: (value: number) => number): Float64Array {
  let stride = Math.ceil(values.length / MOST_SAMPLED);
  while (stride % 5 === 0 || stride % 7 === 0) stride++;
  const sizes = new Float64Array(Math.ceil((values.length - 1) / stride));
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(level(values[i * stride + 1]) - level(values[i * stride]));
  return sorted(sizes);
}

/** A coarse tick is itself one of the smallest moves. */
function coarseTick(sizes: Float64Array): number | undefined {
  const moves = sizes.subarray(sizes.findIndex((size) => size > 0));
  if (moves.length < FEWEST_MOVES) return undefined;
  const isDivisor = (tick: number): boolean =>
    moves.filter((move) => Math.abs(move / tick - Math.max(1, Math.round(move / tick))) > SLACK).length <=
    MOST_STRAYS * moves.length;
  const hasManyTies = moves.length < (1 - MANY_TIES) * sizes.length;
  const tick = [MOST_STRAYS, MOST_STRAYS / 4, 0]
    .map((share) => moves[Math.floor(share * moves.length)])
    .map((least) => median(moves.filter((move) => Math.abs(move / least - 1) < SLACK)))
    .find((candidate) => (hasManyTies || candidate >= COARSE * median(sizes)) && isDivisor(candidate));
  return tick && Number(tick.toPrecision(5));
}

export function coarseGridOf(values: Float64Array): PriceGrid | undefined {
  const plain = coarseTick(moveSizes(values, (value) => value));
  const tick = plain ?? coarseTick(moveSizes(values, Math.exp));
  return tick === undefined ? undefined : { tick, isLogged: plain === undefined };
}

/** The grid's spacing at one value, in the series' own units. Rounding adds spacing²/6 to the variance of a move. */
export function spacingAt({ tick, isLogged }: PriceGrid, value: number): number {
  return isLogged ? tick / Math.exp(value) : tick;
}
