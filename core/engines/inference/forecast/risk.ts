// Value at risk and expected shortfall from today's state, by horizon, for a fall and for a rise.
import type { Row } from "../../../base/result.ts";
import { countOf, formatNumber } from "../../../base/text.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import {
  clamp,
  mean,
  quantileOfSorted,
  range,
  sorted,
  spreadIndices,
  variance,
} from "../../../numerics/math/statistics.ts";
import { stepsToInfiniteMean } from "../../../models/volatility/step.ts";
import type { Fit } from "../fit/fit.ts";
import type { EstimateSpec } from "../fit/options.ts";
import { isVolatilityFit } from "../volatility/fitter.ts";
import { horizonOf, MOST_DATES } from "./fan.ts";
import { pathSource } from "./source.ts";

/** In steps. For daily prices they are a day, a week, two weeks, a month, a quarter, half a year and a year. */
const HORIZONS: readonly number[] = [1, 5, 10, 21, 63, 126, 252];
const LEVELS: readonly number[] = [0.95, 0.975, 0.99];
const SIGNS = { fall: -1, rise: 1 } as const;
/** Fat tails need four times a diffusion's paths for the same error. */
const BLOCKS = { fewest: 8, diffusion: 64, volatility: 256 } as const;
/** A model that takes every step has fewer paths at a horizon where they would take more than this many in all. */
const RISK_WORK: number = 8.3e6;
const PATHS_PER_DRAW: number = 16;
const FIRST_STREAM: number = 2 ** 30 + 2 ** 20;
/** A shortfall whose error is over this share of its distance from the median has not been measured. */
const MOST_ERROR: number = 0.1;

interface Tail {
  readonly valueAtRisk: number;
  readonly valueAtRiskError: number;
  readonly shortfall: number;
  readonly shortfallError: number;
}

/** Paths share parameters only within a block, so the errors come from the spread between blocks. */
function tailOf(
  ends: Float64Array,
  lossOf: (end: number) => number,
  quantile: (level: number) => number,
  level: number,
): Tail {
  const valueAtRisk = quantile(level);
  const [shares, excesses] = [0, 1].map(() => new Float64Array(ends.length / BLOCK));
  for (let path = 0; path < ends.length; path++) {
    const excess = lossOf(ends[path]) - valueAtRisk;
    if (!(excess > 0)) continue;
    shares[Math.floor(path / BLOCK)] += 1 / BLOCK;
    excesses[Math.floor(path / BLOCK)] += excess / (BLOCK * (1 - level));
  }
  const errorOf = (byBlock: Float64Array): number => Math.sqrt(variance(byBlock) / byBlock.length);
  const [below, above] = [-2, 2].map((errors) => quantile(level + errors * errorOf(shares)));
  return {
    valueAtRisk,
    valueAtRiskError: (above - below) / 4,
    shortfall: valueAtRisk + mean(excesses),
    shortfallError: errorOf(excesses),
  };
}

function noteOn(lost: number, isMeasured: boolean, isInfinite: boolean): string | null {
  if (lost > 0) return `Without ${countOf(lost, "exploded path")}`;
  if (isInfinite) return isMeasured ? "Infinite in theory" : "The shortfall is infinite";
  return isMeasured ? null : "A few paths decide the shortfall";
}

/** `ends` are the paths' levels at the horizon, in the order of their blocks. */
function rowsOf(
  fit: Fit,
  ends: Float64Array,
  steps: number,
  years: number,
  { log: isLogarithm, shift }: EstimateSpec["data"],
): Row[] {
  const today = fit.path.values[fit.path.values.length - 1];
  const all = sorted(ends);
  const ascending = Number.isFinite(all[0] + all[all.length - 1]) ? all : all.filter(Number.isFinite);
  const [lost, base] = [all.length - ascending.length, fit.scales.least > 0 ? today : NaN];
  return (["fall", "rise"] as const).flatMap((side) => {
    const sign = SIGNS[side];
    const lossOf = (end: number): number => sign * (end - today);
    const percentOf = (end: number): number =>
      (shift ? NaN : 100) * sign * (isLogarithm ? Math.expm1(end - today) : (end - today) / base);
    const endAt = (level: number): number => quantileOfSorted(ascending, 0.5 + sign * (level - 0.5));
    const quantile = (level: number): number => lossOf(endAt(level));
    const isInfinite = isVolatilityFit(fit) && steps >= stepsToInfiniteMean(fit.model)[side];
    return LEVELS.map((level) => {
      const { valueAtRisk, valueAtRiskError, ...tail } = tailOf(ends, lossOf, quantile, level);
      const reach = tail.shortfall - quantile(0.5);
      const isMeasured = lost === 0 && Number.isFinite(reach) && tail.shortfallError <= MOST_ERROR * reach;
      const { shortfall, shortfallError } = isMeasured ? tail : { shortfall: NaN, shortfallError: NaN };
      const inPercent = tailOf(ends, percentOf, (each) => percentOf(endAt(each)), level);
      const hasPercent =
        isMeasured && inPercent.shortfallError <= MOST_ERROR * (inPercent.shortfall - percentOf(endAt(0.5)));
      return {
        ...{ steps, years, side, level },
        ...{ valueAtRisk, valueAtRiskError, valueAtRiskPercent: inPercent.valueAtRisk },
        ...{ shortfall, shortfallError, shortfallPercent: hasPercent ? inPercent.shortfall : NaN },
        note: noteOn(lost, isMeasured, isInfinite),
      };
    });
  });
}

export interface Risk {
  readonly rows: Row[];
  readonly description: string;
}

export function riskOf(fit: Fit, spec: EstimateSpec): Risk {
  const [{ period, steps: last }, takesEach] = [horizonOf(fit, spec), isVolatilityFit(fit)];
  const horizons = [...HORIZONS.filter((steps) => steps < last), last];
  const blocks = horizons.map((steps) =>
    takesEach ? clamp(Math.floor(RISK_WORK / (BLOCK * steps)), BLOCKS.fewest, BLOCKS.volatility) : BLOCKS.diffusion,
  );
  // A diffusion's substeps between two stops are limited, so it stops as often as its fan does.
  const all = [
    ...new Set([...spreadIndices(0, last, 1 + (takesEach ? 1 : Math.min(last, MOST_DATES))), ...horizons]),
  ].sort((a, b) => a - b);
  const [run, today] = [
    pathSource(fit, spec, FIRST_STREAM, PATHS_PER_DRAW),
    fit.path.values[fit.path.values.length - 1],
  ];
  const samples = blocks.map((count) => new Float64Array(count * BLOCK));
  for (const block of range(0, blocks[0])) {
    const furthest = horizons[blocks.findLastIndex((count) => count > block)];
    const counts = all.filter((count) => count <= furthest);
    run(block, { counts, times: counts.map((count) => fit.scales.years + count * period) }, (levels, index) => {
      const at = horizons.indexOf(counts[index]);
      if (at >= 0) samples[at].set(levels, block * BLOCK);
    });
  }
  const [most, fewest] = [blocks[0], blocks[blocks.length - 1]].map((count) => formatNumber(count * BLOCK));
  return {
    rows: horizons.flatMap((steps, i) => rowsOf(fit, samples[i], steps, steps * period, spec.data)),
    description: `The change from today's ${formatNumber(today)} to the end of each horizon, on ${most === fewest ? most : `${fewest} to ${most}`} paths. Value at risk is the fall or rise that is exceeded with a chance of 1 less the level, and the shortfall is the mean of those beyond it. ± is the Monte Carlo error.${spec.data.log ? " Percentages are of the series before its logarithm was taken." : ""}`,
  };
}
