import { COLUMN_BYTES } from "./layout";

/** Reads a table of `count` numbers along straight lines. Any position is safe, and NaN gives NaN. */
export function fillLookup(target: usize, positions: usize, table: usize, count: usize): void {
  const zero = f64x2.splat(0);
  const last = f64x2.splat(<f64>(count - 1));
  const lastCell = f64x2.splat(<f64>(count - 2));
  const shifter = f64x2.splat(4503599627370496);
  for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
    const within = f64x2.pmin(f64x2.pmax(v128.load(positions + at), zero), last);
    // With NaN second, pmin gives the first operand, which keeps the read inside the table.
    const below = f64x2.pmin(lastCell, f64x2.floor(within));
    const cells = f64x2.add(below, shifter);
    const first = v128.load(table + ((<usize>i32x4.extract_lane(cells, 0)) << 3), 0, 8);
    const second = v128.load(table + ((<usize>i32x4.extract_lane(cells, 2)) << 3), 0, 8);
    const left = v128.shuffle<f64>(first, second, 0, 2);
    const rise = f64x2.sub(v128.shuffle<f64>(first, second, 1, 3), left);
    v128.store(target + at, f64x2.add(left, f64x2.mul(f64x2.sub(within, below), rise)));
  }
}
