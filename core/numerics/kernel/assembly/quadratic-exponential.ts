// Andersen's (2008) draw of a non-negative variable with a given mean and variance, from one normal.
import { BLOCK, COLUMN_BYTES } from "./layout";

/** Φ(−z), supplied by the host. */
declare function normalTail(z: f64): f64;

/** Above this ψ = variance/mean², the quadratic form gives way to an atom at zero with an exponential tail. */
const SWITCH: f64 = 1.5;
const CONSTANTS: usize = memory.data<f64>([0.5, SWITCH]);
const WIDE: usize = memory.data(BLOCK * 4 + 16, 16);

/** log Φ(−z) and its change across a cell, from z = −1. Lower normals always give zero once ψ is above the switch. */
const CELLS_PER_UNIT: f64 = 32;
const TAIL_CELLS: i32 = 352;
const TAILS: usize = memory.data((TAIL_CELLS + 1) * 16, 16);
for (let cell = 0; cell <= TAIL_CELLS; cell++) {
  const z = <f64>cell / CELLS_PER_UNIT - 1;
  const tail = normalTail(z);
  store<f64>(TAILS + <usize>cell * 16, Math.log(tail));
  store<f64>(TAILS + <usize>cell * 16, -Math.exp(-0.5 * z * z) / (Math.sqrt(2 * Math.PI) * tail * CELLS_PER_UNIT), 8);
}

/** Hermite's cubic, which is good to 1e-9 here. */
function logTail(z: f64): f64 {
  const position = min(max(z + 1, 0) * CELLS_PER_UNIT, <f64>TAIL_CELLS - 1e-9);
  const at = TAILS + <usize>(<i32>position) * 16;
  const u = position - floor(position);
  const rise = load<f64>(at, 16) - load<f64>(at);
  return load<f64>(at) + u * (rise + (1 - u) * ((1 - u) * (load<f64>(at, 8) - rise) - u * (load<f64>(at, 24) - rise)));
}

/** All three operands are columns, and none is the target. */
export function fillQuadraticExponential(target: usize, means: usize, variances: usize, normals: usize): void {
  const half = v128.load64_splat(CONSTANTS);
  const limit = v128.load64_splat(CONSTANTS, 8);
  let listed: usize = 0;
  for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
    // (b + a·Z)² has mean m and variance s² when b⁴ = m² − s²/2 and a² = m − b².
    const mean = v128.load(means + at);
    const variance = v128.load(variances + at);
    const z = v128.load(normals + at);
    const square = f64x2.mul(mean, mean);
    const b2 = f64x2.sqrt(f64x2.sub(square, f64x2.mul(half, variance)));
    const a2 = f64x2.abs(f64x2.sub(mean, b2));
    const ab = f64x2.sqrt(f64x2.mul(a2, b2));
    v128.store(target + at, f64x2.abs(f64x2.add(b2, f64x2.mul(z, f64x2.add(f64x2.add(ab, ab), f64x2.mul(a2, z))))));
    const wide = <usize>i64x2.bitmask(f64x2.gt(variance, f64x2.mul(limit, square)));
    store<u32>(listed, <u32>at, WIDE);
    listed += (wide & 1) << 2;
    store<u32>(listed, <u32>at + 8, WIDE);
    listed += (wide & 2) << 1;
  }
  for (let entry: usize = 0; entry < listed; entry += 4) {
    const at = <usize>load<u32>(entry, WIDE);
    const mean = load<f64>(means + at);
    // One over the chance of a value above zero.
    const rarity = 0.5 + (0.5 * load<f64>(variances + at)) / (mean * mean);
    const excess = -Math.log(rarity) - inline.always(logTail(load<f64>(normals + at)));
    store<f64>(target + at, mean > 0 ? mean * rarity * max(excess, 0) : 0);
  }
}
