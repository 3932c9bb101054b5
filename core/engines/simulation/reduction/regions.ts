// Grows a mixture of shifts until it covers every region that matters.
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { clamp, finiteMedian, range, sum } from "../../../numerics/math/statistics.ts";
import type { Plan } from "../run/plan.ts";
import type { PathColumn } from "./estimator.ts";
import { gaugeOf, isRare, pilotTerms, type Integrand } from "./gauge.ts";
import type { Pilot } from "./importance.ts";
import type { Mixture } from "./mixture.ts";
import { addRay, alongRay, inner } from "./rays.ts";
import type { NormalLayout } from "./sampler.ts";
import { isHarmful, MOST_REGIONS, survey } from "./survey.ts";

/** No weight exceeds the inverse of the plain paths' share. */
const PLAIN_SHARE: number = 1 / 16;
/** This much is spread evenly, so that a component whose region is small is still sampled. */
const EVEN_SHARE: number = 1 / 4;
const MOST_ROUNDS: number = 6;
/** A shift moves only by what stands this many standard errors out of the noise. */
const SIGNIFICANCE: number = 4;
/** Besides the main estimate, this many evenly spaced points of a sweep are served. */
const SERVED_POINTS: number = 5;

/** The first component is the plain one. Shares are multiples of a power of two, so each takes a whole net of a sequence. */
function withShares(shifts: readonly (readonly number[])[], sizes: readonly number[]): Mixture {
  const [total, grain] = [sum(sizes), 2 ** -Math.max(6, Math.ceil(Math.log2(8 * sizes.length)))];
  const exact = sizes.map(
    (size, k) =>
      (k === 0 ? PLAIN_SHARE : 0) +
      EVEN_SHARE / sizes.length +
      (1 - PLAIN_SHARE - EVEN_SHARE) * (size / total || (total > 0 ? 0 : 1 / sizes.length)),
  );
  const ends = exact.map((_, k) => grain * Math.round(sum(exact.slice(0, k + 1)) / grain));
  return shifts.map((shift, k) => ({ shift, share: ends[k] - (k === 0 ? 0 : ends[k - 1]) }));
}

/** Matching pursuit: of the way from `shift` to a noisy `target`, only the parts along itself and a few rays are taken. */
function towards({ rays }: Pilot, shift: readonly number[], target: Float64Array, noise: number): number[] {
  const point = Float64Array.from(shift);
  const stretch = inner(point, target) / inner(point, point);
  if (Number.isFinite(stretch)) point.set(point.map((x) => x * stretch));
  const [rest, all] = [target.map((x, d) => x - point[d]), [...rays.whole, ...rays.local]];
  for (let taken = 0; taken < 6 + 2 * rays.whole.length; taken++) {
    const lengths = all.map((ray) => alongRay(rest, ray));
    const best = lengths.reduce((most, length, i) => (Math.abs(length) > Math.abs(lengths[most]) ? i : most), 0);
    if (!(Math.abs(lengths[best]) > SIGNIFICANCE * noise)) break;
    addRay(point, all[best], lengths[best]);
    addRay(rest, all[best], -lengths[best]);
  }
  return [...point];
}

/**
 * One step of expectation-maximisation on the second moment. Each path's squared term is split among the components in
 * proportion to their densities. A shift goes to the mean of its part, and a share follows Neyman's rule.
 */
function refit(pilot: Pilot, integrand: Integrand, baseline: number, mixture: Mixture): Mixture {
  const { sampler } = pilot.estimator;
  const parts = mixture.map(({ shift }) => ({ mass: 0, squares: 0, totals: new Float64Array(shift.length) }));
  const point = new Float64Array(mixture[0].shift.length);
  let unit = 0;
  for (let index = 0; sampler && index < clamp(mixture.length, 12, 96); index++) {
    const column = pilot.run({ group: 1, mixture });
    const [values, { weights }, { terms }] = [integrand(column), column, sampler.densityOf(mixture)];
    for (let lane = 0; lane < BLOCK; lane++) {
      const term = Math.abs(values[lane] - baseline) * weights[lane];
      if (!(term > 0 && term < Infinity)) continue;
      // Terms are measured against the first, since the fourth power of a very rare one would underflow.
      unit ||= term;
      for (let d = 0; d < point.length; d++) point[d] = sampler.normals[d][lane];
      parts.forEach((part, k) => {
        const responsibility = terms[k][lane] * weights[lane];
        if (responsibility < 1e-3) return;
        const own = responsibility * (term / unit) ** 2;
        part.mass += own;
        part.squares += own * own;
        for (let d = 0; d < point.length; d++) part.totals[d] += own * point[d];
      });
    }
  }
  const shifts = mixture.map(({ shift }, k) => {
    const { mass, squares, totals } = parts[k];
    const noise = Math.sqrt(squares) / mass;
    const target = totals.map((total) => total / mass);
    return k > 0 && noise < 0.3 ? towards(pilot, shift, target, noise) : shift;
  });
  const sizes = parts.map(({ mass }, k) => Math.sqrt(mass * mixture[k].share));
  return withShares(shifts, sizes);
}

interface Fit {
  readonly mixture: Mixture;
  /** Whether a last survey found nothing more. */
  readonly isCovered: boolean;
}

function grow(
  plan: Plan,
  pilot: Pilot,
  integrand: Integrand,
  baseline: number,
  layout: NormalLayout,
  paths: number,
): Fit {
  const { steps, factors } = pilot.estimator.dimensions;
  const plain = new Array<number>(steps * factors).fill(0);
  let mixture = layout.shift ? withShares([plain, layout.shift], [1, 1]) : [{ shift: plain, share: 1 }];
  for (let round = 0; ; round++) {
    const current = { ...layout, mixture };
    const [terms] = pilotTerms(pilot, [integrand], current, [baseline]);
    // Where plain paths seldom pay, every region is worth a shift, even one that they would visit often enough.
    const judged = mixture.length === 1 && isRare(terms) ? terms.fill(baseline) : terms;
    const gauge = gaugeOf(plan, pilot, judged, layout.group, paths, baseline);
    const regions = survey(pilot, integrand, current, gauge);
    const isCovered = !isHarmful(regions, gauge);
    if (isCovered || round === MOST_ROUNDS || mixture.length > MOST_REGIONS) return { mixture, isCovered };
    mixture = withShares(
      [...mixture.map(({ shift }) => shift), ...regions.map(({ point }) => [...point])],
      [...mixture.map(({ share }) => share * mixture.length), ...regions.map(() => 1)],
    );
    for (let step = 0; step < 2; step++) mixture = refit(pilot, integrand, baseline, mixture);
  }
}

/** The main estimate's integrand, and then each point's of a sweep. */
function integrandsOf({ swept }: Plan, main: Integrand): Integrand[] {
  return [main, ...swept.map((_, k) => (column: PathColumn) => column.swept[k])];
}

/** Those of `integrandsOf` that are surveyed, by index: the main one, and a sweep's at even spaces from end to end. */
export function servedIntegrands(plan: Plan, main: Integrand, points: number): Map<number, Integrand> {
  const [all, { length }] = [integrandsOf(plan, main), plan.swept];
  const spaced = range(0, length > 0 ? points : 0).map((i) => 1 + Math.round((i * (length - 1)) / (points - 1)));
  return new Map([0, ...spaced].map((k) => [k, all[k]]));
}

export interface Cover extends Fit {
  /** For each of `integrandsOf`, its median on plain paths. Only departures from it are weighted. */
  readonly baselines: readonly number[];
}

/** A mixture for a run of about `paths` under `layout`, whose shift is one start. A sweep's points pool theirs. */
export function coverFor(plan: Plan, pilot: Pilot, main: Integrand, layout: NormalLayout, paths: number): Cover {
  const samples = pilotTerms(pilot, integrandsOf(plan, main), { group: 1 });
  const baselines = samples.map((terms) => finiteMedian(terms) || 0);
  const fits = [...servedIntegrands(plan, main, SERVED_POINTS)].map(([k, integrand]) => {
    // One shift for several rare regions lies between them, and is a poor start.
    const shift = k === 0 && !isRare(samples[0]) ? layout.shift : undefined;
    return grow(plan, pilot, integrand, baselines[k], { ...layout, shift }, paths);
  });
  const isCovered = fits.every((fit) => fit.isCovered);
  if (fits.length === 1) return { ...fits[0], baselines };
  const shifted = fits.flatMap(({ mixture }) => mixture.slice(1));
  const mixture = withShares(
    [fits[0].mixture[0].shift, ...shifted.map(({ shift }) => shift)],
    [sum(fits.map((fit) => fit.mixture[0].share)), ...shifted.map(({ share }) => share)],
  );
  return { mixture, isCovered, baselines };
}

/** Whether paths under `layout` miss nothing that matters, at the ends of a sweep too. `terms` are a pilot's, if run. */
export function covers(
  plan: Plan,
  pilot: Pilot,
  main: Integrand,
  layout: NormalLayout,
  paths: number,
  terms?: Float64Array,
): boolean {
  const integrands = [...servedIntegrands(plan, main, 2).values()];
  const samples = terms && integrands.length === 1 ? [terms] : pilotTerms(pilot, integrands, layout);
  return integrands.every((integrand, k) => {
    const gauge = gaugeOf(plan, pilot, samples[k], layout.group, paths);
    const regions = survey(pilot, integrand, layout, gauge);
    return !isHarmful(regions, gauge);
  });
}

/** The layout with a mixture. Its `shift` stays that of least entropy, or else is the mixture's mean. */
export function withMixture(layout: NormalLayout, mixture: Mixture): NormalLayout {
  const mean = mixture[0].shift.map((_, d) => sum(mixture.map(({ shift, share }) => share * shift[d])));
  return { ...layout, mixture, shift: layout.shift ?? mean };
}
