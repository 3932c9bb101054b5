// The SIMD kernel: runs a list of instructions over columns of paths.
import { sweep } from "./arithmetic";
import { fillNoncentral } from "./chi-squared";
import { Code } from "./codes";
import { fillExp, fillLog } from "./elementary";
import { fillUniforms } from "./generator";
import { fillLookup } from "./lookup";
import { fillNormals } from "./normals";
import { fillQuadraticExponential } from "./quadratic-exponential";

export { Code, fillNormals, fillUniforms };
export { STATE, seedStream } from "./generator";

/** Where the host may lay out its columns and instructions. */
export function firstFreeAddress(): usize {
  return (__heap_base + 63) & ~63;
}

declare function hostFunction(index: usize, target: usize, a: usize, b: usize): void;

/** An instruction is five 32-bit words: a code, a target and three operands. */
export function run(start: usize, end: usize): void {
  for (let at = start; at < end; at += 20) {
    execute(load<i32>(at), load<usize>(at, 4), load<usize>(at, 8), load<usize>(at, 12), load<usize>(at, 16));
  }
}

function execute(code: Code, target: usize, a: usize, b: usize, c: usize): void {
  if (code == Code.Copy) inline.always(sweep(Code.Copy, target, a, b, c));
  else if (code == Code.Add) inline.always(sweep(Code.Add, target, a, b, c));
  else if (code == Code.Subtract) inline.always(sweep(Code.Subtract, target, a, b, c));
  else if (code == Code.Multiply) inline.always(sweep(Code.Multiply, target, a, b, c));
  else if (code == Code.Divide) inline.always(sweep(Code.Divide, target, a, b, c));
  else if (code == Code.MultiplyAdd) inline.always(sweep(Code.MultiplyAdd, target, a, b, c));
  else if (code == Code.Min) inline.always(sweep(Code.Min, target, a, b, c));
  else if (code == Code.Max) inline.always(sweep(Code.Max, target, a, b, c));
  else if (code == Code.AtMost) inline.always(sweep(Code.AtMost, target, a, b, c));
  else if (code == Code.AtLeast) inline.always(sweep(Code.AtLeast, target, a, b, c));
  else if (code == Code.Less) inline.always(sweep(Code.Less, target, a, b, c));
  else if (code == Code.LessOrEqual) inline.always(sweep(Code.LessOrEqual, target, a, b, c));
  else if (code == Code.Equal) inline.always(sweep(Code.Equal, target, a, b, c));
  else if (code == Code.Select) inline.always(sweep(Code.Select, target, a, b, c));
  else if (code == Code.Abs) inline.always(sweep(Code.Abs, target, a, b, c));
  else if (code == Code.Sqrt) inline.always(sweep(Code.Sqrt, target, a, b, c));
  else if (code == Code.Floor) inline.always(sweep(Code.Floor, target, a, b, c));
  else if (code == Code.Exp) fillExp(target, a);
  else if (code == Code.Log) fillLog(target, a);
  else if (code == Code.Normal) fillNormals(target);
  else if (code == Code.Uniform) fillUniforms(target);
  else if (code == Code.Noncentral) fillNoncentral(target, a, b);
  else if (code == Code.QuadraticExponential) fillQuadraticExponential(target, a, b, c);
  else if (code == Code.Lookup) fillLookup(target, a, b, c);
  else hostFunction(c, target, a, b);
}
