// Finds a series' price grid, corrects a diffusion's fit for it where it matters, and says what was done.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { formatNumber, formatPercent } from "../../../base/text.ts";
import { mean, spreadIndices } from "../../../numerics/math/statistics.ts";
import { partOf } from "../../../datasets/path.ts";
import { coarseGridOf, type PriceGrid } from "../../../datasets/tick.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import type { Fit } from "../fit/fit.ts";
import { correctedFit, roundingOf, type Rounding } from "./rounding.ts";

/** Rounding matters once it adds this share to the volatility, or this many of its standard errors. */
const [MATERIAL_SHARE, MATERIAL_ERRORS]: readonly number[] = [0.005, 0.25];
/** The correction leans on normal moves where a tick is this many standard deviations, on this share of the steps. */
const [WIDE, MANY_WIDE]: readonly number[] = [4, 0.2];
/** A change of tick is looked for in this many stretches, of at least this many steps. */
const [STRETCHES, SHORTEST_STRETCH]: readonly number[] = [4, 50];

export interface GridTreatment {
  /** Corrected, or else the plain fit. */
  readonly fit: Fit<Diffusion>;
  /** What the correction took out, if there was one. */
  readonly rounding?: Rounding;
  readonly conventions: Record<string, string>;
  readonly warnings: Warning[];
}

const nameOf = ({ tick, isLogged }: PriceGrid): string =>
  `a tick of ${formatNumber(tick)}${isLogged ? " before the logarithm" : ""}`;

/** What rounding adds to the volatility, from its share of the variance. */
const inflationOf = (share: number): number => 1 / Math.sqrt(1 - share) - 1;

/** A stretch whose own tick is coarser than the whole series', and adds enough to matter. */
function changingTick(fit: Fit<Diffusion>, whole?: PriceGrid): string | undefined {
  const last = fit.path.steps.length;
  if (last < STRETCHES * SHORTEST_STRETCH) return undefined;
  const ends = spreadIndices(0, last, STRETCHES + 1);
  for (let k = 0; k < STRETCHES; k++) {
    const path = partOf(fit.path, ends[k], ends[k + 1]);
    const own = coarseGridOf(path.values);
    if (!own || (whole && (own.isLogged !== whole.isLogged || own.tick < 1.5 * whole.tick))) continue;
    const inflation = inflationOf(roundingOf({ ...fit, path }, own).share);
    if (inflation > STRETCHES * MATERIAL_SHARE)
      return `The tick changes: quarter ${k + 1} of the series has ${nameOf(own)}, which adds ${formatPercent(inflation, 2)} to its volatility, and the rest does not share it. That is not corrected. Fit a date range with one tick.`;
  }
  return undefined;
}

/** `error` is the standard error of the volatility, as a share of it. */
export function treatGrid(plain: Fit<Diffusion>, error: number, mayCorrect: boolean): GridTreatment {
  const grid = coarseGridOf(plain.path.values);
  const changing = warningsFrom({ "changing-tick": changingTick(plain, grid) });
  const untreated = { fit: plain, conventions: {}, warnings: changing };
  if (!grid) return untreated;
  const found = (share: number): string =>
    `The series has ${nameOf(grid)}, and rounding adds ${formatPercent(inflationOf(share), 2)} to its volatility.`;
  const { share } = roundingOf(plain, grid);
  if (!(inflationOf(share) > Math.min(MATERIAL_SHARE, MATERIAL_ERRORS * error)))
    return { ...untreated, conventions: { tick: `${found(share)} That is too little to correct.` } };
  const corrected = mayCorrect ? correctedFit(plain, grid) : undefined;
  if (!corrected) {
    const remedy = mayCorrect
      ? "The correction fails under this model: resample to longer steps, or try a simpler model."
      : "Leave the likelihood, the standard errors and the intervals at their defaults, which correct it.";
    const message = `${found(share)} It raises any speed of mean reversion too, and makes the moves look autocorrelated. ${remedy}`;
    const conventions = { tick: `${found(share)} That is not corrected.` };
    return { ...untreated, conventions, warnings: [...changing, { code: "price-grid", message }] };
  }
  const wide = mean(corrected.widthsOn(plain.path).map((width) => Number(width > WIDE)));
  const tick = `${found(corrected.share)} The estimates, the residuals, the forecast and the model to simulate are corrected for that. The log-likelihood, the ranking, and the rolling and kernel estimates are those of the rounded series.`;
  const coarse = `On ${formatPercent(wide, 2)} of the steps a typical move is under a quarter of the tick, so the correction for rounding is large and rests on normal moves. Resample to longer steps.`;
  return {
    fit: { ...corrected.fit, logLikelihood: plain.logLikelihood },
    rounding: corrected,
    conventions: { tick },
    warnings: [...changing, ...warningsFrom({ "coarse-tick": wide > MANY_WIDE && coarse })],
  };
}
