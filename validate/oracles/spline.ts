// The law at one expiry of a calibrated surface, rebuilt from the table "spline" as docs/calibration.md describes.
import type { Row } from "../../core/base/result.ts";
import { normalCdf, normalDensity } from "../../core/numerics/math/normal.ts";
import { findRoot } from "../../core/numerics/math/scalar-search.ts";
import { lawOf, type Law } from "./laws.ts";
import { converged, exact, piecewise } from "./truth.ts";

const REACH: number = 14;

/** `rows` are those of the expiry, by rising knot. */
export function splineLaw(forward: number, rows: readonly Row[]): Law {
  const [knots, levels, slopes] = ["knot", "logLevel", "slope"].map((name) => rows.map((row) => Number(row[name])));
  const logMap = (z: number): number => {
    const last = knots.findLastIndex((knot) => knot <= z);
    const m = Math.max(last, 0);
    const bend = last < 0 || m === knots.length - 1 ? 0 : (slopes[m + 1] - slopes[m]) / (knots[m + 1] - knots[m]);
    return levels[m] + slopes[m] * (z - knots[m]) + (bend * (z - knots[m]) ** 2) / 2;
  };
  const scoreOf = (strike: number): number => findRoot((z) => logMap(z) - Math.log(strike / forward), -1e3, 1e3, 1e-17);
  const weighted = (z: number): number => forward * Math.exp(logMap(z)) * normalDensity(z);
  return lawOf(
    forward,
    (side, strike) => exact(normalCdf(-side * scoreOf(strike))),
    (side, strike) => {
      const range = side > 0 ? ([scoreOf(strike), REACH] as const) : ([-REACH, scoreOf(strike)] as const);
      return converged((fineness) => piecewise(weighted, range, knots, 3 * fineness));
    },
  );
}
