// The spline surface that has a parametric model's volatilities. It gives that model a density, a local volatility and paths.
import { extent } from "../../../numerics/math/statistics.ts";
import type { Slice } from "../forwards/slices.ts";
import type { ParametricFit } from "./parametric.ts";

/** Points stand this many standard deviations apart, out to this many. */
const [SPACING, DEPTH]: readonly number[] = [0.4, 3.7];
const WIDEST: number = 6;

/** Hagan's formula has arbitrage far out, so SABR's points stay near the quotes. */
export function modelSlices({ name, model, values }: ParametricFit, slices: readonly Slice[]): Slice[] {
  return slices.map((slice, i) => {
    const [smile, root] = [model.smile(values[i], slice, WIDEST), Math.sqrt(slice.years)];
    const total = smile(0) * root;
    const [low, high] =
      name === "sabr" ? extent([...slice.targets.map(({ moneyness }) => moneyness), -total, total]) : [-WIDEST, WIDEST];
    const points = [[0, smile(0)]];
    for (const side of [-1, 1])
      for (let [k, volatility, count] = [0, points[0][1], 0]; count < 20 && k > low && k < high; count++) {
        k += side * SPACING * volatility * root * (1 + count / 8);
        volatility = smile(k);
        if (!(Math.abs(k) < DEPTH * volatility * root && Math.abs(k) < WIDEST)) break;
        points.push([k, volatility]);
      }
    const blank = { ...slice.targets[0], bidVol: NaN, askVol: NaN, weight: NaN };
    const targets = points
      .sort((a, b) => a[0] - b[0])
      .map(([moneyness, marketVol]) => ({ ...blank, moneyness, marketVol }));
    return { ...slice, targets };
  });
}
