// xoshiro256++ (Blackman and Vigna 2021, passes BigCrush and PractRand), seeded through SplitMix64.
import { COLUMN_BYTES } from "./layout";

/** Four words for each of four vector lanes, then four for the scalar lane that serves rejection samplers. */
const STATE_BYTES: i32 = 160;
export const STATE: usize = memory.data(STATE_BYTES, 16);
const SCALAR_STATE: usize = STATE + 128;

function mix(word: u64): u64 {
  word = (word ^ (word >> 30)) * join(0xbf58476d, 0x1ce4e5b9);
  word = (word ^ (word >> 27)) * join(0x94d049bb, 0x133111eb);
  return word ^ (word >> 31);
}

function join(high: u32, low: u32): u64 {
  return ((<u64>high) << 32) | (<u64>low);
}

/** Starts the stream that belongs to a seed and a block number, both whole numbers under 2⁵³. */
export function seedStream(seed: f64, stream: f64): void {
  const golden = join(0x9e3779b9, 0x7f4a7c15);
  let counter = mix(mix(<u64>seed + golden) + <u64>stream);
  for (let at: usize = 0; at < <usize>STATE_BYTES; at += 8) {
    counter += golden;
    store<u64>(STATE + at, mix(counter));
  }
}

export function nextWord(): u64 {
  const a = load<u64>(SCALAR_STATE);
  const b = load<u64>(SCALAR_STATE, 8);
  const c = load<u64>(SCALAR_STATE, 16) ^ a;
  const d = load<u64>(SCALAR_STATE, 24);
  store<u64>(SCALAR_STATE, a ^ d ^ b);
  store<u64>(SCALAR_STATE, b ^ c, 8);
  store<u64>(SCALAR_STATE, c ^ (b << 17), 16);
  store<u64>(SCALAR_STATE, rotl<u64>(d ^ b, 45), 24);
  return rotl<u64>(a + d, 23) + a;
}

/** 2⁻⁵³: centres a 52-bit fraction in its cell, so that neither 0 nor 1 occurs. */
const HALF_CELL: f64 = f64.EPSILON / 2;

export function nextUniform(): f64 {
  return <f64>(nextWord() >> 12) * f64.EPSILON + HALF_CELL;
}

function rotate(words: v128, by: i32): v128 {
  return v128.or(i64x2.shl(words, by), i64x2.shr_u(words, 64 - by));
}

function scramble(a: v128, d: v128): v128 {
  return i64x2.add(inline.always(rotate(i64x2.add(a, d), 23)), a);
}

/** Fills a column with random 64-bit words. Two vectors advance side by side, so neither waits on its own last step. */
export function fillWords(target: usize): void {
  let a = v128.load(STATE);
  let b = v128.load(STATE, 16);
  let c = v128.load(STATE, 32);
  let d = v128.load(STATE, 48);
  let e = v128.load(STATE, 64);
  let f = v128.load(STATE, 80);
  let g = v128.load(STATE, 96);
  let h = v128.load(STATE, 112);
  for (const end = target + COLUMN_BYTES; target < end; target += 32) {
    v128.store(target, inline.always(scramble(a, d)));
    v128.store(target, inline.always(scramble(e, h)), 16);
    const ca = v128.xor(c, a);
    const db = v128.xor(d, b);
    c = v128.xor(ca, i64x2.shl(b, 17));
    b = v128.xor(b, ca);
    a = v128.xor(a, db);
    d = inline.always(rotate(db, 45));
    const ge = v128.xor(g, e);
    const hf = v128.xor(h, f);
    g = v128.xor(ge, i64x2.shl(f, 17));
    f = v128.xor(f, ge);
    e = v128.xor(e, hf);
    h = inline.always(rotate(hf, 45));
  }
  v128.store(STATE, a);
  v128.store(STATE, b, 16);
  v128.store(STATE, c, 32);
  v128.store(STATE, d, 48);
  v128.store(STATE, e, 64);
  v128.store(STATE, f, 80);
  v128.store(STATE, g, 96);
  v128.store(STATE, h, 112);
}

const UNIFORM_CONSTANTS: usize = memory.data<f64>([1, 1 - HALF_CELL]);

export function fillUniforms(target: usize): void {
  fillWords(target);
  const one = v128.load64_splat(UNIFORM_CONSTANTS);
  const offset = v128.load64_splat(UNIFORM_CONSTANTS, 8);
  for (const end = target + COLUMN_BYTES; target < end; target += 16) {
    v128.store(target, f64x2.sub(v128.or(i64x2.shr_u(v128.load(target), 12), one), offset));
  }
}
