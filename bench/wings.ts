// How well a fit to the strikes near the money foresees the quotes that it was not shown.
import type { OptionChain } from "../core/datasets/dataset.ts";
import { calibrated, marketOf } from "../core/engines/calibration/calibrate.ts";
import { calibrateSchema } from "../core/engines/calibration/options/spec.ts";
import { mean } from "../core/numerics/math/statistics.ts";

type Span = readonly [from: number, to: number];

/** In shares of the spot. */
const [FITTED, PUTS, CALLS]: readonly Span[] = [
  [0.8, 1.15],
  [0.4, 0.7],
  [1.2, 1.5],
];
/** Under about ten weeks, such far quotes are at the least tick. */
const SHORTEST: number = 0.188;

/** Root mean square errors in volatility, or NaN where there are no such quotes. */
export function wingErrors(chain: OptionChain): { puts: number; calls: number } {
  const spec = calibrateSchema.parse({ analysis: "calibrate" });
  const market = marketOf(chain, spec);
  const within =
    ([from, to]: Span) =>
    ({ strike }: { strike: number }): boolean =>
      strike >= from * market.forwards.spot && strike <= to * market.forwards.spot;
  const slices = market.slices
    .map((slice) => ({ ...slice, targets: slice.targets.filter(within(FITTED)) }))
    .filter(({ targets }) => targets.length > 0);
  const { smiles } = calibrated({ ...market, slices }, spec, () => undefined);
  const [puts, calls] = [PUTS, CALLS].map((span) => {
    const misses = market.slices
      .filter(({ years }) => years >= SHORTEST)
      .flatMap(({ years, targets }) => {
        const smile = smiles(years);
        return targets.filter(within(span)).map(({ moneyness, marketVol }) => smile(moneyness) - marketVol);
      });
    return Math.sqrt(mean(misses.map((miss) => miss ** 2)));
  });
  return { puts, calls };
}
