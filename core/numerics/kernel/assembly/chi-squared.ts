// Exact draws of a non-central χ², for the square-root process.
import { nextUniform } from "./generator";
import { COLUMN_BYTES, valueAt } from "./layout";
import { nextNormal } from "./normals";

/** Marsaglia and Tsang (2000), with unit scale. */
function nextGamma(shape: f64): f64 {
  if (shape <= 0) return 0;
  if (shape < 1) return nextGamma(shape + 1) * Math.exp(Math.log(nextUniform()) / shape);
  const d = shape - 1.0 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const z = nextNormal();
    const root = 1 + c * z;
    if (root <= 0) continue;
    const cube = root * root * root;
    const u = nextUniform();
    if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < 0.5 * z * z + d * (1 - cube + Math.log(cube))) return d * cube;
  }
  return unreachable();
}

/** Stirling's series, good to 1e-9 from k = 5; a product below that. */
function logFactorial(k: f64): f64 {
  if (k < 5) return k < 2 ? 0 : Math.log(k) + logFactorial(k - 1);
  const h = 1 / (k * k);
  return (k + 0.5) * Math.log(k) - k + 0.5 * Math.log(2 * Math.PI) + (1.0 / 12 - h * (1.0 / 360 - h / 1260)) / k;
}

/** Inversion for a small mean, and Hörmann's transformed rejection (1993) for a large one. */
function nextPoisson(mean: f64): f64 {
  if (mean < 10) {
    let count: f64 = 0;
    for (let mass = Math.exp(-mean), left = nextUniform(); left > mass && mass > 0; mass *= mean / count) {
      left -= mass;
      count++;
    }
    return count;
  }
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = 0.02483 * b - 0.059;
  for (;;) {
    const u = nextUniform() - 0.5;
    const v = nextUniform();
    const edge = 0.5 - abs(u);
    const count = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
    if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
    if (count < 0 || (edge < 0.013 && v > edge)) continue;
    const envelope = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
    if (Math.log(envelope) <= count * Math.log(mean) - mean - logFactorial(count)) return count;
  }
  return unreachable();
}

function nextNoncentral(degrees: f64, noncentrality: f64): f64 {
  if (!isFinite(degrees + noncentrality)) return NaN;
  if (degrees < 1) return 2 * nextGamma(degrees / 2 + nextPoisson(noncentrality / 2));
  const shifted = nextNormal() + Math.sqrt(noncentrality);
  return shifted * shifted + 2 * nextGamma((degrees - 1) / 2);
}

export function fillNoncentral(target: usize, degrees: usize, noncentrality: usize): void {
  for (let at: usize = 0; at < COLUMN_BYTES; at += 8) {
    store<f64>(target + at, nextNoncentral(valueAt(degrees, at), valueAt(noncentrality, at)));
  }
}
