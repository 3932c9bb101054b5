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

const LOG: usize = memory.data<f64>([Math.SQRT1_2, 1, ROUNDER, LN2_HIGH, LN2_LOW, f64.MIN_NORMAL_VALUE, Infinity]);
/** 2/3, 2/5, …: the series of 2·atanh(s)/s in s², each term stored twice. */
const ATANH: usize = memory.data(9 * 16, 16);
for (let k = 0; k < 9; k++) v128.store(ATANH + <usize>k * 16, f64x2.splat(2.0 / <f64>(2 * k + 3)));

function termPair(k: usize, z: v128): v128 {
  return f64x2.add(v128.load(ATANH + k * 16), f64x2.mul(z, v128.load(ATANH + k * 16 + 16)));
}

/** log x = n·ln 2 + 2·atanh((m − 1)/(m + 1)), with x = m·2ⁿ and m within a factor √2 of 1. */
export function fillLog(target: usize, source: usize): void {
  const rootHalf = v128.load64_splat(LOG);
  const one = v128.load64_splat(LOG, 8);
  const rounder = v128.load64_splat(LOG, 16);
  let ordinary = f64x2.eq(one, one);
  for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
    const x = v128.load(source + at);
    const inRange = v128.and(f64x2.ge(x, v128.load64_splat(LOG, 40)), f64x2.lt(x, v128.load64_splat(LOG, 48)));
    ordinary = v128.and(ordinary, inRange);
    const biased = i64x2.shr_u(i64x2.add(i64x2.sub(x, rootHalf), one), 52);
    const exponent = i64x2.sub(biased, i64x2.shr_u(one, 52));
    const m = i64x2.sub(x, i64x2.shl(exponent, 52));
    const n = f64x2.sub(i64x2.add(rounder, exponent), rounder);
    const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
    const z = f64x2.mul(s, s);
    const z2 = f64x2.mul(z, z);
    const z4 = f64x2.mul(z2, z2);
    const head = f64x2.add(inline.always(termPair(0, z)), f64x2.mul(z2, inline.always(termPair(2, z))));
    const rest = f64x2.add(inline.always(termPair(6, z)), f64x2.mul(z2, v128.load(ATANH, 128)));
    const series = f64x2.add(head, f64x2.mul(z4, f64x2.add(inline.always(termPair(4, z)), f64x2.mul(z2, rest))));
    const small = f64x2.add(f64x2.mul(f64x2.mul(s, z), series), f64x2.mul(n, v128.load64_splat(LOG, 32)));
    v128.store(target + at, f64x2.add(f64x2.mul(n, v128.load64_splat(LOG, 24)), f64x2.add(f64x2.add(s, s), small)));
  }
  if (!i64x2.all_true(ordinary)) mendLog(target, source);
}

function mendLog(target: usize, source: usize): void {
  for (let at: usize = 0; at < COLUMN_BYTES; at += 8) {
    const x = load<f64>(source + at);
    if (!(x >= f64.MIN_NORMAL_VALUE && x < Infinity)) store<f64>(target + at, Math.log(x));
  }
}
