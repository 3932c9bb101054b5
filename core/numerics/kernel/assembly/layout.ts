/** Paths in a column. A dozen columns then fit in a first-level cache. */
export const BLOCK: i32 = 256;
export const COLUMN_BYTES: usize = <usize>BLOCK * 8;

/** A scalar operand is eight copies of one number, and its address has this bit set. */
export const SCALAR_FLAG: usize = 1;

export function addressOf(operand: usize): usize {
  return operand & ~SCALAR_FLAG;
}

/** Value of a column or scalar operand for the path at byte offset `at`. */
export function valueAt(operand: usize, at: usize): f64 {
  return load<f64>(operand & SCALAR_FLAG ? addressOf(operand) : operand + at);
}
