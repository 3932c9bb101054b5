// Heston's, Bates's, the SABR and the SVI model, fitted to the same quotes as the spline.
import { refuse } from "../../../base/errors.ts";
import { countOf, didYouMean, formatNumber, listOf, quoted } from "../../../base/text.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { essviSmiles } from "../../../models/smiles/essvi.ts";
import { fitSmiles, type SmileFit } from "../../../models/smiles/fit.ts";
import { batesSmiles, hestonSmiles } from "../../../models/smiles/heston.ts";
import { sabrSmiles } from "../../../models/smiles/sabr.ts";
import type { QuotedSmile, SmileModel } from "../../../models/smiles/smile-model.ts";
import { mean, sum } from "../../../numerics/math/statistics.ts";
import type { Slice } from "../forwards/slices.ts";
import { fixable, modelTitles, type ParametricName } from "../options/models.ts";

const MODELS: Readonly<Record<ParametricName, SmileModel>> = {
  heston: hestonSmiles,
  bates: batesSmiles,
  sabr: sabrSmiles,
  svi: essviSmiles,
};

/** A few parameters miss a smile by about this much, so no spread counts as narrower. */
const MODEL_ERROR: number = 0.005;
/** With spreads, a quote that is off by more than about this many units pulls no harder. */
const OUTLIER: number = 4;

export interface ParametricFit {
  readonly name: ParametricName;
  readonly model: SmileModel;
  readonly fixed: Parameters;
  readonly years: readonly number[];
  /** The parameters of each expiry. */
  readonly values: readonly number[][];
  /** One for each expiry, or one for them all. */
  readonly fits: readonly SmileFit[];
  readonly converged: boolean;
}

/** SABR's β and ρ trade off on one smile, so β is always held. */
function checkedFixed(name: ParametricName, given: Parameters): Parameters {
  const names = fixable[name].map((parameter) => parameter.name);
  for (const [own, value] of Object.entries(given)) {
    const field = `fixed.${own}`;
    if (!names.includes(own))
      refuse(
        field,
        `${modelTitles[name]} cannot hold ${quoted(own)} fixed.${didYouMean(own, names)} It can hold ${listOf(names, "or")}.`,
      );
    const { low, high } = MODELS[name].bounds[own];
    const least = own.startsWith("jump") && low > 0 ? 0 : low;
    if (value < least || value > high)
      refuse(
        field,
        `${quoted(own)} is ${value}, but it must lie between ${formatNumber(least)} and ${formatNumber(high)}.`,
      );
  }
  return name === "sabr" ? { beta: 1, ...given } : given;
}

function smilesOf(slices: readonly Slice[]): QuotedSmile[] {
  const weights = slices.flatMap(({ targets }) => targets.map(({ weight }) => weight)).filter(Number.isFinite);
  const usual = weights.length > 0 ? Math.sqrt(mean(weights.map((weight) => weight ** 2))) : 1;
  return slices.map(({ years, forward, targets }) => ({
    ...{ years, forward },
    moneyness: targets.map(({ moneyness }) => moneyness),
    volatilities: targets.map(({ marketVol }) => marketVol),
    units: targets.map(({ bidVol, askVol, weight }) =>
      askVol > 0 ? Math.hypot((askVol - bidVol) / 2, MODEL_ERROR) : MODEL_ERROR / (weight / usual || 1),
    ),
  }));
}

/** The parameters of the earlier expiry that is nearest in time, made to suit this one. */
function carriedOver({ years, values, name }: ParametricFit, smile: QuotedSmile): number[] {
  const distances = years.map((own) => Math.abs(Math.log(own / smile.years)));
  const nearest = distances.indexOf(Math.min(...distances));
  return name === "svi"
    ? values[nearest].with(2, values[nearest][2] * Math.sqrt(smile.years / years[nearest]))
    : values[nearest];
}

/** `before` is the same model's fit on the day before. */
export function fitParametric(
  name: ParametricName,
  slices: readonly Slice[],
  given: Parameters,
  progress: (fraction: number) => void,
  before?: ParametricFit,
): ParametricFit {
  const [model, fixed, smiles] = [MODELS[name], checkedFixed(name, given), smilesOf(slices)];
  const [count, free] = [
    sum(slices.map(({ targets }) => targets.length)),
    model.names.length - Object.keys(fixed).length,
  ];
  if (count < free)
    refuse(
      "model",
      `${modelTitles[name]} has ${free} free parameters, and there ${count > 1 ? "are" : "is"} only ${countOf(count, "quote")} to fit. Hold some fixed (--set), or use collocation.`,
      "no-quotes",
    );
  const outlier = slices[0].targets[0].askVol > 0 ? OUTLIER : undefined;
  let iterations = 0;
  const onIteration = (): void => progress(++iterations / (iterations + 30 * groups.length));
  const groups = model.scope === "separate" ? smiles.map((smile) => [smile]) : [smiles];
  const fits = groups.map((own) => {
    const earlier = before && own.map((smile) => carriedOver(before, smile));
    return fitSmiles(model, own, { fixed, outlier, earlier, onIteration });
  });
  const values = fits.flatMap((fit) => fit.values);
  if (!fits.every(({ value }) => Number.isFinite(value)))
    refuse(
      "model",
      `${modelTitles[name]} gives no prices at these strikes. Free a fixed parameter, or check the units of the quotes.`,
      "not-converged",
    );
  return {
    name,
    model,
    fixed,
    years: slices.map(({ years }) => years),
    values,
    fits,
    converged: fits.every(({ converged }) => converged),
  };
}
