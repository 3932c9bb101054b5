/** The instruction set. It is exported from the module, where the compiler looks each number up by name. */
export enum Code {
  Copy,
  Add,
  Subtract,
  Multiply,
  Divide,
  MultiplyAdd,
  Min,
  Max,
  /** Min and Max for a second operand that is never NaN, which are then one machine instruction. */
  AtMost,
  AtLeast,
  Less,
  LessOrEqual,
  Equal,
  Select,
  Abs,
  Sqrt,
  Floor,
  Exp,
  Log,
  Normal,
  Uniform,
  Noncentral,
  QuadraticExponential,
  /** The second and third operands are the table's address and length. */
  Lookup,
  /** A function that the host computes. The third operand is its number. */
  Host,
}
