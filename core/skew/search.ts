// Finds the threshold of greatest likelihood: scan a grid, zoom on the best peaks, finish between data values.
import { linspace, sorted } from "../math/statistics.ts";
import { fitAlpha, stepsNear, type AlphaFit } from "./likelihood.ts";
import type { SkewPath } from "./process.ts";
import { scanScores, searchGrid, type Grid } from "./scan.ts";

const PEAKS: number = 3;
const PROBES: number = 17;
/** With no more data values than this in the window, every gap between them is tried. */
const FEW_VALUES: number = 100;
const PROFILE_LEVELS: number = 150;

export interface ThresholdSearch {
  readonly best: AlphaFit;
  /** Every level tried, ascending. */
  readonly profile: readonly AlphaFit[];
}

function bestOf(fits: readonly AlphaFit[]): AlphaFit {
  return fits.reduce((best, fit) => (fit.gain > best.gain ? fit : best));
}

function peaksOf(scores: Float64Array): number[] {
  const isPeak = (level: number): boolean => !(scores[level - 1] > scores[level] || scores[level + 1] > scores[level]);
  const peaks = Array.from(scores.keys())
    .filter(isPeak)
    .sort((a, b) => scores[b] - scores[a]);
  return peaks.slice(0, PEAKS).filter((level) => scores[level] >= scores[peaks[0]] / 4);
}

/** The likelihood jumps at each data value, so the last candidates are the midpoints between them. */
function zoom(path: SkewPath, grid: Grid, peak: number): AlphaFit[] {
  let from = grid.first + Math.max(peak - 1.5, 0) * grid.spacing;
  let to = grid.first + Math.min(peak + 1.5, grid.count - 1) * grid.spacing;
  const steps = stepsNear(path, from, to);
  const tried = [fitAlpha(path, grid.first + peak * grid.spacing, steps)];
  for (;;) {
    const inside = [...new Set(sorted(path.values.filter((value) => value > from && value < to)))];
    const finished = inside.length <= FEW_VALUES;
    const gaps = [from, ...inside].map((edge, i) => (edge + (inside[i] ?? to)) / 2);
    const levels = !finished ? linspace(from, to, PROBES) : path.tick > 0 ? gaps.slice(1, -1) : gaps;
    const { alpha } = bestOf(tried);
    tried.push(...levels.map((level) => fitAlpha(path, level, steps, alpha)));
    if (finished) return tried;
    const [centre, reach] = [bestOf(tried).threshold, (to - from) / 5];
    [from, to] = [Math.max(from, centre - reach), Math.min(to, centre + reach)];
  }
}

export function searchThreshold(path: SkewPath): ThresholdSearch {
  const grid = searchGrid(path);
  const every = Math.ceil(grid.count / PROFILE_LEVELS);
  const levels = Array.from({ length: Math.ceil(grid.count / every) }, (_, i) => grid.first + i * every * grid.spacing);
  const fits = [
    ...levels.map((level) => fitAlpha(path, level, stepsNear(path, level, level))),
    ...peaksOf(scanScores(path, grid)).flatMap((peak) => zoom(path, grid, peak)),
  ];
  return { best: bestOf(fits), profile: fits.sort((a, b) => a.threshold - b.threshold) };
}

/**
 * The span of the levels that a likelihood-ratio test keeps, out to the first levels that it rejects. The likelihood
 * has a cusp, so the cut-off is Hansen's (2000) and not a χ² quantile.
 */
export function thresholdInterval({ best, profile }: ThresholdSearch, level: number): [number | null, number | null] {
  const isKept = ({ gain }: AlphaFit): boolean => best.gain - gain <= -Math.log(1 - Math.sqrt(level));
  const [below, above] = [profile.findIndex(isKept) - 1, profile.findLastIndex(isKept) + 1];
  return [below >= 0 ? profile[below].threshold : null, above < profile.length ? profile[above].threshold : null];
}
