// The figures that lead a calibration: at-the-money volatilities, and a parametric model's parameters.
import { bareEstimate, checkOf, type Check, type Estimate, type Findings, type Row } from "../../base/result.ts";
import { formatNumber, formatPercent, listOf } from "../../base/text.ts";
import { surfaceSmiles } from "../../engines/calibration/calibrate.ts";
import { uncertaintyOf } from "../../engines/calibration/parametric/errors.ts";
import type { ParametricFit } from "../../engines/calibration/parametric/parametric.ts";
import { fixable } from "../../engines/calibration/options/models.ts";
import type { Range } from "../../models/smiles/smile-model.ts";
import { clamp } from "../../numerics/math/statistics.ts";
import { studentCritical } from "../../numerics/special/student.ts";
import type { Review } from "./review.ts";

export interface Estimated extends Pick<Findings, "estimates" | "covariance"> {
  readonly checks: Check[];
  /** Where each expiry has its own. */
  readonly parameters: Row[];
}

const TENORS: readonly (readonly [name: string, words: string, years: number])[] = [
  ["1m", "1 month", 1 / 12],
  ["3m", "3 months", 0.25],
  ["1y", "1 year", 1],
  ["2y", "2 years", 2],
];
/** A volatility whose error bar is over this share of it has not been measured. */
const UNMEASURED: number = 0.2;
/** The surface that stands in for a model may miss it by this much within two standard deviations. */
const TWIN_ERROR: number = 0.003;
const SVI_MEANINGS: Readonly<Record<string, string>> = {
  theta: "Total variance at the money",
  psi: "Its slope in log strike, over rho",
};

/** At the usual tenors within the quotes. The interval is the error bar there. */
function atTheMoney({ market: { slices }, fit, errorAt }: Review): Pick<Estimated, "estimates" | "checks"> {
  const [first, last] = [slices[0].years, slices[slices.length - 1].years];
  const within = TENORS.filter(([, , years]) => years >= first && years <= last);
  const found = (within.length > 0 ? within : [["", `${formatNumber(first, 3)} years`, first] as const]).map(
    ([name, words, years]) => {
      const value = fit.smiles(years)(0);
      return { name, words, value, error: errorAt(years, 0, value).error };
    },
  );
  const hasSpreads = slices[0].targets[0].askVol > 0;
  const entries = found.map(({ name, words, value, error }): [string, Estimate] => {
    const band = hasSpreads && { low: Math.max(0, value - error), high: value + error, method: "bid-ask" };
    return [`atmVol${name}`, { ...bareEstimate(value, "none"), ...band, meaning: `At-the-money volatility, ${words}` }];
  });
  const vague = found.filter(({ value, error }) => error > UNMEASURED * value);
  const message = `At ${listOf(vague.map(({ words, value, error }) => `${words} (${formatPercent(value, 2)} give or take ${formatPercent(error, 2)})`))}, the at-the-money volatility rests on wide spreads or on distant strikes.`;
  const checks =
    vague.length > 0 && !fit.parametric
      ? [checkOf("thin-market", "Quotes near the money", false, message, "Do not rely on it.")]
      : [];
  return { estimates: Object.fromEntries(entries), checks };
}

function isOnBound(value: number, range: Range | undefined): boolean {
  if (!range) return false;
  const [own, low, high] = [value, range.low, range.high].map((each) => (range.isScale ? Math.log(each) : each));
  return Math.min(own - low, high - own) < 1e-3 * (high - low);
}

/** Wald's interval, in the logarithm of a scale, and within the bounds of any other. */
function intervalOf(value: number, half: number, range: Range | undefined): Pick<Estimate, "low" | "high"> {
  if (range?.isScale) return { low: value * Math.exp(-half / value), high: value * Math.exp(half / value) };
  const [low, high] = [value - half, value + half].map((end) => clamp(end, range?.low ?? 0, range?.high ?? Infinity));
  return { low, high };
}

function twinCheck({ market: { slices }, fit: { smiles, surface, parametric } }: Review): Check[] {
  if (parametric?.model.scope === "shared") return [];
  const gaps = slices.flatMap(({ years, targets }) => {
    const [own, twin] = [smiles(years), surfaceSmiles(surface)(years)];
    return targets
      .filter(({ moneyness, marketVol }) => Math.abs(moneyness) < 2 * marketVol * Math.sqrt(years))
      .map(({ moneyness }) => Math.abs(own(moneyness) - twin(moneyness)));
  });
  const gap = Math.max(0, ...gaps);
  const found = `Densities, local volatility and paths come from the nearest surface that has no arbitrage. Near the money it is within ${formatNumber(100 * gap, 2)} volatility points of the model.`;
  return [
    checkOf(
      "rough-twin",
      "Surface for simulation",
      gap <= TWIN_ERROR,
      found,
      "For simulation, use collocation or SVI.",
    ),
  ];
}

function parametersOf(review: Review, fit: ParametricFit, level: number): Estimated {
  const { model, fixed, values, fits, name: modelName } = fit;
  const errors = fits
    .map(uncertaintyOf)
    .flatMap(({ covariances, degrees }) => covariances.map((matrix) => ({ matrix, degrees })));
  const estimatesOf = (i: number): [string, Estimate][] =>
    model.names.map((name, k) => {
      const [value, range] = [values[i][k], Object.hasOwn(model.bounds, name) ? model.bounds[name] : undefined];
      const meaning = fixable[modelName].find((each) => each.name === name)?.meaning ?? SVI_MEANINGS[name];
      if (Object.hasOwn(fixed, name) || isOnBound(value, range))
        return [name, { ...bareEstimate(value, Object.hasOwn(fixed, name) ? "given" : "on a bound"), meaning }];
      const stdError = Math.sqrt(errors[i].matrix[k][k]);
      return [
        name,
        {
          value,
          stdError,
          ...intervalOf(value, studentCritical(level, errors[i].degrees) * stdError, range),
          method: "wald",
          meaning,
        },
      ];
    });
  const isOneSet = model.scope === "shared" || values.length === 1;
  const sets = (isOneSet ? [0] : [...values.keys()]).map(estimatesOf);
  const named = (test: (estimate: Estimate, name: string) => boolean): string[] => [
    ...new Set(sets.flat().flatMap(([name, own]) => (test(own, name) ? name : []))),
  ];
  const bound = named(({ method }) => method === "on a bound");
  const vague = named(
    ({ method, stdError, value }, name) =>
      method === "wald" && !(Number(stdError) < (/^(rho|jumpMean)$/.test(name) ? 0.5 : Math.abs(value))),
  );
  const remedy = "Other values fit about as well. Hold one fixed (--set), or add expiries and strikes.";
  return {
    estimates: isOneSet ? Object.fromEntries(sets[0]) : {},
    ...(isOneSet && { covariance: { names: model.names, matrix: errors[0].matrix } }),
    parameters: isOneSet
      ? []
      : sets.map((own, i) => {
          const { expiry, years, forward } = review.market.slices[i];
          const cells = own.flatMap(([name, { value, stdError }]) => [
            [name, value],
            [`${name}Error`, stdError],
          ]);
          return { expiry, years, forward, ...(Object.fromEntries(cells) as Row) };
        }),
    checks: [
      ...(bound.length > 0
        ? [
            checkOf(
              "on-bound",
              "Bounds",
              false,
              `The fit ends on a bound of ${listOf(bound)}, which has no standard error there.`,
              "The model may not suit this market. Hold it at a plausible value (--set).",
            ),
          ]
        : []),
      checkOf(
        "unidentified",
        "Parameters are determined",
        vague.length === 0,
        vague.length === 0
          ? "Each standard error is smaller than its parameter."
          : `The quotes leave ${listOf(vague)} undetermined${isOneSet ? "" : " at some expiries"}.`,
        remedy,
      ),
      ...twinCheck(review),
    ],
  };
}

export function estimatesOf(review: Review, level: number): Estimated {
  const [volatilities, { parametric }] = [atTheMoney(review), review.fit];
  if (!parametric) return { ...volatilities, parameters: [] };
  const own = parametersOf(review, parametric, level);
  return { ...own, estimates: { ...own.estimates, ...volatilities.estimates } };
}
