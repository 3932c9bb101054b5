// One day's chain to a fitted model.
import { refuse } from "../../base/errors.ts";
import { countOf } from "../../base/text.ts";
import type { OptionChain } from "../../datasets/dataset.ts";
import { impliedTotalVolatility } from "../../models/diffusions/black.ts";
import type { Smiles } from "../../models/smiles/smile-model.ts";
import type { SurfaceSpec } from "../../models/surface/spec.ts";
import { Surface } from "../../models/surface/surface.ts";
import { forwardsOf, type Forwards } from "./forwards/forwards.ts";
import { slicesOf, type Slice } from "./forwards/slices.ts";
import type { CalibrateSpec } from "./options/spec.ts";
import { fitParametric, type ParametricFit } from "./parametric/parametric.ts";
import { modelSlices } from "./parametric/twin.ts";
import { screenChain, type ScreenedChain } from "./quotes/expiries.ts";
import { tallyReasons, type SetAside } from "./quotes/quote.ts";
import { fitSplines } from "./splines/spline-fit.ts";

/** The quotes that every model is fitted to. */
export interface Market {
  readonly chain: OptionChain;
  readonly screened: ScreenedChain;
  readonly forwards: Forwards;
  readonly slices: readonly Slice[];
  readonly setAside: readonly SetAside[];
  readonly inTheMoney: number;
}

export interface Calibrated {
  readonly parametric?: ParametricFit;
  /** For a parametric model, the spline surface that stands in for it. */
  readonly surface: Surface;
  readonly surfaceSpec: SurfaceSpec;
  readonly smiles: Smiles;
  readonly converged: boolean;
}

type Progress = (fraction: number, message: string) => void;

/** The model's own volatilities are exact, so its twin follows them closely. */
const TWIN_SMOOTHING: number = 0.3;
const WIDEST: number = 6;

export function marketOf(chain: OptionChain, spec: CalibrateSpec): Market {
  const screened = screenChain(chain, spec);
  const forwards = forwardsOf(screened, spec);
  const { slices, inTheMoney, ...rest } = slicesOf(forwards);
  const setAside = [...screened.setAside, ...rest.setAside];
  if (slices.length > 0) return { chain, screened, forwards, slices, setAside, inTheMoney };
  const why = setAside.length > 0 ? `Set aside: ${tallyReasons(setAside)}.` : "Every quote is deep in the money.";
  const message = `No quote can be fitted. ${[why, ...(chain.doubts ?? []).map((doubt) => doubt.message)].join(" ")} Check the valuation date and the spot; to fit last prices where there is no market, read the bid column as "ignore".`;
  refuse("data", message, "no-quotes");
}

export function surfaceSmiles(surface: Surface): Smiles {
  return (years) => {
    const law = surface.lawAt(years);
    return (k) => {
      const logValue = law.logTimeValue(k);
      return logValue === -Infinity ? 0 : impliedTotalVolatility(k, logValue) / Math.sqrt(years);
    };
  };
}

/** SABR and SVI have parameters only at the expiries, and the twin's volatilities between them. */
function parametricSmiles({ model, years: expiries, values }: ParametricFit, surface: Surface): Smiles {
  return (years) => {
    const own = values.at(model.scope === "shared" ? 0 : expiries.includes(years) ? expiries.indexOf(years) : Infinity);
    return own ? model.smile(own, { years, forward: surface.forward(years) }, WIDEST) : surfaceSmiles(surface)(years);
  };
}

/** Each cash dividend as a share of the forward just before it, which is worked back from the next expiry's. */
function dividendShares(slices: readonly Slice[], { dividends }: Forwards): NonNullable<SurfaceSpec["dividends"]> {
  return dividends.flatMap(({ years, amount }) => {
    const next = slices.find((slice) => slice.years >= years);
    if (!next || !(amount > 0)) return [];
    const back = (from: number): number => next.discount ** ((from - years) / next.years);
    const due = dividends.filter((own) => own.years >= years && own.years <= next.years);
    return {
      years,
      share: amount / due.reduce((total, own) => total + own.amount * back(own.years), next.forward * back(next.years)),
    };
  });
}

/** `before` is the same model's calibration on the day before, from which the search starts. */
export function calibrated(
  { slices, forwards }: Market,
  spec: CalibrateSpec,
  progress: Progress,
  before?: Calibrated,
): Calibrated {
  const message = `Fitting ${countOf(slices.length, "expiry", "expiries")}`;
  const parametric =
    spec.model === "collocation"
      ? undefined
      : fitParametric(
          spec.model,
          slices,
          spec.fixed,
          (fraction) => progress(0.7 * fraction, message),
          before?.parametric,
        );
  const done = parametric ? 0.7 : 0;
  const { knots, slopes, converged } = fitSplines(
    parametric ? modelSlices(parametric, slices) : slices,
    parametric ? TWIN_SMOOTHING : spec.smoothing,
    (fraction) => progress(done + (1 - done) * fraction, message),
    before?.surface.splines,
  );
  const dividends = dividendShares(slices, forwards);
  const surfaceSpec: SurfaceSpec = {
    ...{ map: parametric ? "spline" : spec.map, nodes: spec.nodes, tailProbability: spec.tailProbability },
    ...{ spot: forwards.spot, knots },
    slices: slices.map(({ years, forward, discount }, i) => ({ years, forward, discount, slopes: slopes[i] })),
    ...(dividends.length > 0 && { dividends }),
  };
  const surface = new Surface(surfaceSpec, spec.kernel);
  const smiles = parametric ? parametricSmiles(parametric, surface) : surfaceSmiles(surface);
  return { parametric, surface, surfaceSpec, smiles, converged: parametric?.converged ?? converged };
}
