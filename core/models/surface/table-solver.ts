// Call prices from an exported table of local volatility, by Dupire's forward equation and finite differences.
import type { Row } from "../../base/result.ts";
import { interpolate, linspace, range } from "../../numerics/math/statistics.ts";

const NODES: number = 1001;
/** The grid in log(K/F) reaches this far, and is this many times as dense at the money as at its ends. */
const [REACH, CROWDING]: readonly number[] = [4, 400];
const SHARES: readonly number[] = linspace(-1, 1, NODES).map((u) =>
  Math.exp((REACH * Math.sinh(u * Math.asinh(CROWDING))) / CROWDING),
);

/** One implicit step of ∂c/∂t = ½σ²x²·∂²c/∂x², where x = K/F, by Thomas's algorithm. */
function stepped(calls: Float64Array, vols: readonly number[], dt: number): Float64Array {
  const [factors, next] = [new Float64Array(NODES), calls.slice()];
  for (let i = 1; i < NODES - 1; i++) {
    const [below, above] = [SHARES[i] - SHARES[i - 1], SHARES[i + 1] - SHARES[i]];
    const scale = (dt * (SHARES[i] * vols[i]) ** 2) / (below + above);
    const pivot = 1 + scale / below + scale / above - (scale / below) * factors[i - 1];
    factors[i] = scale / above / pivot;
    next[i] = (calls[i] + (scale / below) * next[i - 1]) / pivot;
  }
  for (let i = NODES - 2; i > 0; i--) next[i] += factors[i] * next[i + 1];
  return next;
}

/** By the end of each of the table's intervals, the undiscounted call over the forward, as a function of log(K/F). */
export function callsFromTable(
  rows: readonly Row[],
  forward: (years: number) => number,
  steps: number,
): Map<number, (k: number) => number> {
  let calls: Float64Array = Float64Array.from(SHARES, (share) => Math.max(1 - share, 0));
  const intervals = [...Map.groupBy(rows, (row) => Number(row.years))].map(([end, own]) => {
    const [strikes, vols] = ["strike", "vol"].map((column) => own.map((row) => Number(row[column])));
    const dt = (end - Number(own[0].from)) / steps;
    for (const step of range(0, steps)) {
      const level = forward(end - (steps - step - 0.5) * dt);
      const local = SHARES.map((share) => interpolate(strikes, vols, share * level));
      // Two half steps against one whole one give the second order, and damp the payoff's kink.
      const whole = stepped(calls, local, dt);
      calls = stepped(stepped(calls, local, dt / 2), local, dt / 2).map((value, i) => 2 * value - whole[i]);
    }
    const values = [...calls];
    return [end, (k: number): number => interpolate(SHARES, values, Math.exp(k))] as const;
  });
  return new Map(intervals);
}
