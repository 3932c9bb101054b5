// Finds the threshold of greatest likelihood: scan a grid, zoom on the best peaks, finish between data values.
import { clamp, interpolate, linspace, rankOf } from "../../numerics/math/statistics.ts";
import type { Sides } from "../../models/skew/process.ts";
import { bestBias, gatherTouches, stepsNear, stepsOf, sumsBelow, type BiasFit, type Steps } from "./scan.ts";
import { betweenTicks, searchLevels, type SkewSeries } from "./series.ts";
import { toLevel } from "./shape.ts";

const PEAKS: number = 4;
const PROBES: number = 7;
/** A side with few steps borrows this many at the common volatility. */
const BORROWED_STEPS: number = 2;
/** A stretch that falls further than this below the best is in no confidence set. */
const DEEPEST_KEPT: number = 15;

/** The fit at one threshold. Its gain is over a Brownian motion with one volatility. */
export interface Probe extends BiasFit {
  readonly position: number;
  readonly sides: Sides;
}

/** Thresholds over which the gain is a straight line, or nearly: `gain` at their middle, with this slope. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly gain: number;
  readonly slope: number;
}

export interface ThresholdSearch {
  readonly best: Probe;
  /** Ascending. */
  readonly profile: readonly Probe[];
  readonly stretches: readonly Stretch[];
}

/** "split" takes each side's volatility from the squared moves that start there. */
export type Volatilities = Sides | "split";

/** `near` are the only steps that can have touched the levels, where the caller knows them. */
export function probe(
  { positions, steps: lengths, sigma }: SkewSeries,
  levels: Float64Array,
  volatilities: Volatilities,
  near?: Steps,
): Probe[] {
  const steps = stepsOf(positions, lengths);
  const isCommon = volatilities !== "split" && volatilities.every((own) => own === sigma);
  const sums = isCommon ? undefined : sumsBelow(steps, levels, (i) => (steps.to[i] - steps.from[i]) ** 2 / lengths[i]);
  const splits = Array.from(levels, (_, i): { sides: Sides; gain: number } => {
    if (!sums) return { sides: [sigma, sigma], gain: 0 };
    const [counts, totals] = [sums.counts, sums.totals].map((below) => [below[i], below[levels.length] - below[i]]);
    const own = (side: number): number =>
      Math.sqrt((totals[side] + BORROWED_STEPS * sigma ** 2) / (counts[side] + BORROWED_STEPS));
    const sides: Sides = volatilities === "split" ? [own(0), own(1)] : volatilities;
    const gainOn = (side: number): number =>
      counts[side] * Math.log(sigma / sides[side]) + (totals[side] / 2) * (sigma ** -2 - sides[side] ** -2);
    return { sides, gain: gainOn(0) + gainOn(1) };
  });
  const touches = gatherTouches(
    near ?? steps,
    levels,
    splits.map(({ sides }) => sides),
  );
  return splits.map(({ sides, gain }, i) => {
    const fit = bestBias(touches, i);
    return { ...fit, position: levels[i], sides, gain: fit.gain + gain + touches.crossingGains[i] };
  });
}

function bestOf<Item extends { readonly gain: number }>(items: readonly Item[]): Item {
  return items.reduce((best, item) => (item.gain > best.gain ? item : best));
}

/**
 * The likelihood jumps by one fixed amount as the threshold passes a data value, and is continuous otherwise. So the
 * jumps are taken out of the probes, the rest is interpolated, and every gap between data values gets its own height.
 */
function gapsBetween(probes: readonly Probe[], ends: Float64Array): Stretch[] {
  const {
    bias,
    sides: [below, above],
  } = bestOf(probes);
  const jump = Math.log(((1 - bias) * above) / ((1 + bias) * below));
  const places = probes.map(({ position }) => position);
  const smooth = probes.map(({ position, gain }) => gain - jump * rankOf(ends, position));
  const [first, last] = [places[0], places[places.length - 1]];
  const gainAt = (passed: number, place: number): number => jump * passed + interpolate(places, smooth, place);
  const gaps: Stretch[] = [];
  for (let passed = 0, top = -Infinity; passed <= ends.length; passed++) {
    const from = passed === 0 ? first : ends[passed - 1];
    const to = passed === ends.length ? last : ends[passed];
    const gain = to > from ? gainAt(passed, (from + to) / 2) : -Infinity;
    if (gain > top - DEEPEST_KEPT)
      gaps.push({ from, to, gain, slope: (gainAt(passed, to) - gainAt(passed, from)) / (to - from) });
    top = Math.max(top, gain);
  }
  return gaps;
}

function clipped(stretch: Stretch, least: number, greatest: number): Stretch[] {
  const [from, to] = [Math.max(stretch.from, least), Math.min(stretch.to, greatest)];
  const gain = stretch.gain + (stretch.slope * (from + to - stretch.from - stretch.to)) / 2;
  return to > from ? [{ ...stretch, from, to, gain }] : [];
}

/** What of `stretches` lies outside the window, and then `inside`. */
function replaced(stretches: readonly Stretch[], [from, to]: readonly number[], inside: readonly Stretch[]): Stretch[] {
  return [
    ...stretches.flatMap((each) => [...clipped(each, -Infinity, from), ...clipped(each, to, Infinity)]),
    ...inside,
  ];
}

/** Each probe stands for the thresholds that are nearer to it than to its neighbours. */
function stretchesAround(probes: readonly Probe[]): Stretch[] {
  const at = (i: number): number => probes[clamp(i, 0, probes.length - 1)].position;
  return probes.map(({ position, gain }, i) => ({
    from: (at(i - 1) + position) / 2,
    to: (position + at(i + 1)) / 2,
    gain,
    slope: 0,
  }));
}

function zoom(series: SkewSeries, window: readonly number[], sides: Sides): ThresholdSearch {
  let [from, to] = window;
  const near = stepsNear(stepsOf(series.positions, series.steps), window, Math.max(...sides));
  if (series.tick > 0) {
    // Rounding hides where the threshold is between two ticks, so each gap is tried at its middle.
    const count = Math.round((toLevel(series.shape, to) - toLevel(series.shape, from)) / series.tick);
    const levels = Float64Array.from(
      new Set(linspace(from, to, 2 * count + 2).map((place) => betweenTicks(series, place))),
    );
    const probes = probe(series, levels, sides, near);
    return { best: bestOf(probes), profile: probes, stretches: stretchesAround(probes) };
  }
  const allEnds = near.to.filter((end) => end > from && end < to).sort();
  let stretches: Stretch[] = [];
  const profile: Probe[] = [];
  for (;;) {
    const ends = allEnds.subarray(rankOf(allEnds, from), rankOf(allEnds, to));
    const probes = probe(series, Float64Array.from(linspace(from, to, PROBES)), sides, near);
    const gaps = gapsBetween(probes, ends);
    const gap = bestOf(gaps);
    const [centre, spacing] = [(gap.from + gap.to) / 2, (to - from) / (PROBES - 1)];
    profile.push(...probes);
    stretches = replaced(stretches, [from, to], gaps);
    // Each data value also bends the continuous part, so interpolation is out by about a tenth of this.
    const doubt = (Math.sqrt(ends.length / (PROBES - 1)) * spacing) / series.stride;
    if (doubt < 0.2) {
      const [best] = probe(series, Float64Array.of(centre), sides, near);
      const offset = best.gain - gap.gain;
      return {
        best,
        profile: [...profile, best],
        stretches: stretches.map((each) => ({ ...each, gain: each.gain + offset })),
      };
    }
    const rivals = gaps.filter(({ gain }) => gain > gap.gain - DEEPEST_KEPT);
    [from, to] = [
      Math.max(rivals[0].from, centre - 1.5 * spacing),
      Math.min(rivals[rivals.length - 1].to, centre + 1.5 * spacing),
    ];
  }
}

/** Half a stride off a threshold, the gain is still over a third of its peak, so lesser peaks cannot win. */
function peaksOf(grid: readonly Probe[]): number[] {
  const isPeak = (i: number): boolean => !(grid[i - 1]?.gain > grid[i].gain || grid[i + 1]?.gain > grid[i].gain);
  const peaks = [...grid.keys()].filter(isPeak).sort((a, b) => grid[b].gain - grid[a].gain);
  return peaks.slice(0, PEAKS).filter((i) => i === peaks[0] || grid[i].gain >= grid[peaks[0]].gain / 3);
}

export function gridProfile(series: SkewSeries, volatilities: Volatilities): Probe[] {
  return probe(series, searchLevels(series), volatilities);
}

/** Zooms on the peaks of a grid that is not empty. `sides` replaces the grid's own volatilities. */
export function searchThreshold(series: SkewSeries, grid: readonly Probe[], sides?: Sides): ThresholdSearch {
  const at = (i: number): number => grid[clamp(i, 0, grid.length - 1)].position;
  let stretches = stretchesAround(grid);
  const zooms = (grid.length > 1 ? peaksOf(grid) : []).map((i) => {
    const window = [at(i - 1), at(i + 1)];
    const found = zoom(series, window, sides ?? grid[i].sides);
    stretches = replaced(stretches, window, found.stretches);
    return found;
  });
  return {
    best: bestOf(zooms.length > 0 ? zooms.map(({ best }) => best) : grid),
    profile: [...grid, ...zooms.flatMap(({ profile }) => profile)].sort((a, b) => a.position - b.position),
    stretches: stretches.sort((a, b) => a.from - b.from),
  };
}

/** The likelihood has a cusp, so the cut-off is Hansen's (2000) and not a χ² quantile. */
function cutOff(level: number): number {
  return -Math.log(1 - Math.sqrt(level));
}

/** Joins ascending stretches that touch. */
export function joined(stretches: readonly Pick<Stretch, "from" | "to">[]): [from: number, to: number][] {
  const runs: [number, number][] = [];
  for (const { from, to } of stretches) {
    const last = runs.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else runs.push([from, to]);
  }
  return runs;
}

/** The thresholds that a likelihood-ratio test keeps. */
export function confidenceSet({ best, stretches }: ThresholdSearch, level: number): [from: number, to: number][] {
  const kept = stretches.flatMap((each) => {
    const room = each.gain - best.gain + cutOff(level);
    if (each.slope === 0) return room >= 0 ? [each] : [];
    const edge = (each.from + each.to) / 2 - room / each.slope;
    return each.slope > 0 ? clipped(each, edge, Infinity) : clipped(each, -Infinity, edge);
  });
  return joined(kept);
}
