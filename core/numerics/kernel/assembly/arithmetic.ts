// Element-wise operations. Each operand is a column or a scalar, and the target may be one of them.
import { COLUMN_BYTES, SCALAR_FLAG, addressOf } from "./layout";
import { Code } from "./codes";

const ONE: usize = memory.data<f64>([1, 1], 16);

function truth(mask: v128): v128 {
  return v128.and(mask, v128.load(ONE));
}

/** `code` is a constant wherever this is inlined, so one branch survives. */
function apply(code: Code, a: usize, b: usize, c: usize): v128 {
  const x = v128.load(a);
  if (code == Code.Add) return f64x2.add(x, v128.load(b));
  if (code == Code.Subtract) return f64x2.sub(x, v128.load(b));
  if (code == Code.Multiply) return f64x2.mul(x, v128.load(b));
  if (code == Code.Divide) return f64x2.div(x, v128.load(b));
  if (code == Code.MultiplyAdd) return f64x2.add(f64x2.mul(x, v128.load(b)), v128.load(c));
  if (code == Code.Min) return f64x2.min(x, v128.load(b));
  if (code == Code.Max) return f64x2.max(x, v128.load(b));
  if (code == Code.AtMost) return f64x2.pmin(x, v128.load(b));
  if (code == Code.AtLeast) return f64x2.pmax(x, v128.load(b));
  if (code == Code.Less) return truth(f64x2.lt(x, v128.load(b)));
  if (code == Code.LessOrEqual) return truth(f64x2.le(x, v128.load(b)));
  if (code == Code.Equal) return truth(f64x2.eq(x, v128.load(b)));
  if (code == Code.Select) return v128.bitselect(v128.load(c), v128.load(b), f64x2.eq(x, f64x2.splat(0)));
  if (code == Code.Abs) return f64x2.abs(x);
  if (code == Code.Sqrt) return f64x2.sqrt(x);
  if (code == Code.Floor) return f64x2.floor(x);
  return x;
}

function strideOf(operand: usize): usize {
  return operand & SCALAR_FLAG ? 0 : 64;
}

/** Applies one operation down a column, eight paths at a time. */
export function sweep(code: Code, target: usize, first: usize, second: usize, third: usize): void {
  const strideA = strideOf(first);
  const strideB = strideOf(second);
  const strideC = strideOf(third);
  let a = addressOf(first);
  let b = addressOf(second);
  let c = addressOf(third);
  for (const end = target + COLUMN_BYTES; target < end; target += 64, a += strideA, b += strideB, c += strideC) {
    v128.store(target, inline.always(apply(code, a, b, c)));
    v128.store(target, inline.always(apply(code, a + 16, b + 16, c + 16)), 16);
    v128.store(target, inline.always(apply(code, a + 32, b + 32, c + 32)), 32);
    v128.store(target, inline.always(apply(code, a + 48, b + 48, c + 48)), 48);
  }
}
