// Andersen's (2008) draw of a non-negative variable with a given mean and variance, from one normal.
import { COLUMN_BYTES } from "./layout";

/** Φ(−z), supplied by the host. */
declare function normalTail(z: f64): f64;

/** Above this ψ = variance/mean², the quadratic form gives way to an atom at zero with an exponential tail. */
const SWITCH: f64 = 1.5;
const CONSTANTS: usize = memory.data<f64>([0.5, SWITCH]);

/** All three operands are columns, and none is the target. */
export function fillQuadraticExponential(target: usize, means: usize, variances: usize, normals: usize): void {
  const half = v128.load64_splat(CONSTANTS);
  const limit = v128.load64_splat(CONSTANTS, 8);
  for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
    // (b + a·Z)² has mean m and variance s² when b⁴ = m² − s²/2 and a² = m − b².
    const mean = v128.load(means + at);
    const spread = f64x2.mul(half, v128.load(variances + at));
    const b2 = f64x2.sqrt(f64x2.sub(f64x2.mul(mean, mean), spread));
    const a = f64x2.sqrt(f64x2.abs(f64x2.sub(mean, b2)));
    const root = f64x2.add(f64x2.sqrt(b2), f64x2.mul(a, v128.load(normals + at)));
    v128.store(target + at, f64x2.mul(root, root));
  }
  for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
    const mean = v128.load(means + at);
    const wide = i64x2.bitmask(f64x2.gt(v128.load(variances + at), f64x2.mul(limit, f64x2.mul(mean, mean))));
    if (wide == 0) continue;
    for (let lane: usize = at; lane < at + 16; lane += 8) {
      if (!(wide & (lane == at ? 1 : 2))) continue;
      const drawn = exponentialDraw(load<f64>(means + lane), load<f64>(variances + lane), load<f64>(normals + lane));
      store<f64>(target + lane, drawn);
    }
  }
}

function exponentialDraw(mean: f64, variance: f64, z: f64): f64 {
  const chanceAboveZero = (2 * mean * mean) / (variance + mean * mean);
  const tail = normalTail(z);
  return tail >= chanceAboveZero ? 0 : (mean / chanceAboveZero) * Math.log(chanceAboveZero / tail);
}
