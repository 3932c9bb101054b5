/** A root of `f` between two points where its signs differ, by Ridders' method. */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance: number = 1e-13): number {
  let [a, b, atA, atB] = [from, to, f(from), f(to)];
  if (atA === 0 || atB === 0) return atA === 0 ? a : b;
  if (!(Math.sign(atA) * Math.sign(atB) < 0)) throw new RangeError(`no sign change between ${from} and ${to}`);
  let root = NaN;
  for (let iteration = 0; iteration < 200; iteration++) {
    const middle = (a + b) / 2;
    const atMiddle = f(middle);
    const jump = ((middle - a) * Math.sign(atA) * atMiddle) / Math.sqrt(atMiddle * atMiddle - atA * atB);
    const previous = root;
    root = Number.isFinite(jump) ? middle + jump : middle;
    const atRoot = f(root);
    if (atRoot === 0 || Math.abs(root - previous) <= tolerance * Math.abs(to - from)) break;
    if (Math.sign(atRoot) !== Math.sign(atMiddle)) [a, atA, b, atB] = [middle, atMiddle, root, atRoot];
    else if (Math.sign(atRoot) !== Math.sign(atA)) [b, atB] = [root, atRoot];
    else [a, atA] = [root, atRoot];
  }
  return root;
}
