// exp and log of a column, to within a few units in the last place. Source and target must differ.
// Constants are loaded from memory because V8 would rebuild a vector literal at every use.
import { COLUMN_BYTES } from "./layout";

/** ln 2, split so that a whole number times the first part is exact. */
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** 1.5·2⁵²: adding it leaves the nearest whole number in the low bits. */
const ROUNDER: f64 = 6755399441055744;

const CELLS: i32 = 256;
/** The bits of 2^(j/256), less j·2⁴⁴, so that adding n·2⁴⁴ gives 2^(n/256) for any n ≡ j. */
const POWERS: usize = memory.data(CELLS * 8, 16);
for (let j = 0; j < CELLS; j++) {
  store<u64>(POWERS + <usize>j * 8, reinterpret<u64>(Math.pow(2, <f64>j / CELLS)) - ((<u64>j) << 44));
}

const EXP: usize = memory.data<f64>([256 / Math.LN2, ROUNDER, LN2_HIGH / 256, LN2_LOW / 256, 0.5, 1.0 / 6, 1.0 / 24]);
const EXP_LIMIT: f64 = 700;

/** eˣ = 2^(n/256)·eʳ with |r| < 0.0014, where four terms of the series suffice. */
export function fillExp(target: usize, source: usize): void {
  const scale = v128.load64_splat(EXP);
  const rounder = v128.load64_splat(EXP, 8);
  const high = v128.load64_splat(EXP, 16);
  const low = v128.load64_splat(EXP, 24);
  const half = v128.load64_splat(EXP, 32);
  const sixth = v128.load64_splat(EXP, 40);
  const last = v128.load64_splat(EXP, 48);
  let largest = half;
  for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
    const x = v128.load(source + at);
    largest = f64x2.pmax(largest, f64x2.abs(x));
    const bits = f64x2.add(f64x2.mul(x, scale), rounder);
    const n = f64x2.sub(bits, rounder);
    const r = f64x2.sub(f64x2.sub(x, f64x2.mul(n, high)), f64x2.mul(n, low));
    const square = f64x2.mul(r, r);
    const inner = f64x2.add(f64x2.add(half, f64x2.mul(r, sixth)), f64x2.mul(square, last));
    const first = v128.load64_zero((<usize>i8x16.extract_lane_u(bits, 0)) << 3, POWERS);
    const cell = v128.load64_lane((<usize>i8x16.extract_lane_u(bits, 8)) << 3, first, 1, POWERS);
    const power = i64x2.add(cell, i64x2.shl(bits, 44));
    v128.store(target + at, f64x2.add(power, f64x2.mul(power, f64x2.add(r, f64x2.mul(square, inner)))));
  }
  if (v128.any_true(f64x2.gt(largest, f64x2.splat(EXP_LIMIT)))) mendExp(target, source);
}

function mendExp(target: usize, source: usize): void {
  for (let at: usize = 0; at < COLUMN_BYTES; at += 8) {
    const x = load<f64>(source + at);
    if (abs(x) > EXP_LIMIT) store<f64>(target + at, Math.exp(x));
  }
}

/** The bits of a number near √½ that has an 8-bit fraction. Counting from it keeps log c small on both sides of 1. */
const FIRST_CELL: u64 = reinterpret<u64>(0.70703125);
const CELL_BITS: u64 = (<u64>1) << 44;
const LOGS: usize = memory.data(CELLS * 8, 16);
for (let j = 0; j < CELLS; j++)
  store<f64>(LOGS + <usize>j * 8, Math.log(reinterpret<f64>(FIRST_CELL + <u64>j * CELL_BITS)));

const LOG_LIMIT: f64 = 1e300;
const LOG: usize = memory.data<f64>([
  ROUNDER,
  ROUNDER + 1023,
  Math.LN2,
  -0.5,
  1.0 / 3,
  -0.25,
  0.2,
  -1.0 / 6,
  1 / LOG_LIMIT,
  LOG_LIMIT,
]);
const LOG_BITS: usize = memory.data(24, 8);
store<u64>(LOG_BITS, CELL_BITS / 2);
store<u64>(LOG_BITS, ~(CELL_BITS - 1), 8);
store<u64>(LOG_BITS, reinterpret<u64>(1.0) - FIRST_CELL, 16);

function logConstant(index: usize): v128 {
  return v128.load64_splat(LOG + 8 * index);
}

/** log x = n·ln 2 + log c + log(1 + r), where c·2ⁿ is x rounded to 8 bits, so that |r| < 0.002. */
export function fillLog(target: usize, source: usize): void {
  const halfCell = v128.load64_splat(LOG_BITS);
  const cellMask = v128.load64_splat(LOG_BITS, 8);
  const offset = v128.load64_splat(LOG_BITS, 16);
  let ordinary = f64x2.eq(offset, offset);
  for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
    const x = v128.load(source + at);
    ordinary = v128.and(ordinary, v128.and(f64x2.gt(x, logConstant(8)), f64x2.lt(x, logConstant(9))));
    const rounded = v128.and(i64x2.add(x, halfCell), cellMask);
    const r = f64x2.div(f64x2.sub(x, rounded), rounded);
    const cell = i64x2.shr_u(i64x2.add(rounded, offset), 44);
    const n = f64x2.sub(v128.or(i64x2.shr_u(cell, 8), logConstant(0)), logConstant(1));
    const first = v128.load64_zero((<usize>i8x16.extract_lane_u(cell, 0)) << 3, LOGS);
    const tabled = v128.load64_lane((<usize>i8x16.extract_lane_u(cell, 8)) << 3, first, 1, LOGS);
    const square = f64x2.mul(r, r);
    const low = f64x2.add(logConstant(3), f64x2.mul(r, logConstant(4)));
    const high = f64x2.add(f64x2.add(logConstant(5), f64x2.mul(r, logConstant(6))), f64x2.mul(square, logConstant(7)));
    const series = f64x2.add(r, f64x2.mul(square, f64x2.add(low, f64x2.mul(square, high))));
    v128.store(target + at, f64x2.add(f64x2.mul(n, logConstant(2)), f64x2.add(tabled, series)));
  }
  if (!i64x2.all_true(ordinary)) mendLog(target, source);
}

function mendLog(target: usize, source: usize): void {
  for (let at: usize = 0; at < COLUMN_BYTES; at += 8) {
    const x = load<f64>(source + at);
    if (!(x > 1 / LOG_LIMIT && x < LOG_LIMIT)) store<f64>(target + at, Math.log(x));
  }
}
