// Heston's (1993) model, and Bates's (1996) with normal jumps in the logarithm, as models of implied volatilities.
import { clamp } from "../../numerics/math/statistics.ts";
import { impliedTotalVolatility, logVega } from "../diffusions/black.ts";
import { timeValuesOf } from "../heston/strip.ts";
import type { Parameters } from "../parts/parameters.ts";
import {
  boxCoordinates,
  CORRELATION,
  relativeSkew,
  volatilityAt,
  type QuotedSmile,
  type Range,
  type SmileModel,
} from "./smile-model.ts";

/** A price under this share of the forward is beyond the integral's digits, and is taken to be this. */
export const LEAST_PRICE: number = 1e-11;

const scale = (low: number, high: number): Range => ({ low, high, isScale: true });
const VARIANCE: Range = scale(1e-6, 25);
const DIFFUSION = { v0: VARIANCE, kappa: scale(1e-3, 100), theta: VARIANCE, xi: scale(0.01, 20), rho: CORRELATION };
const JUMPS = { jumpRate: scale(1e-3, 50), jumpMean: { low: -1, high: 1 }, jumpSpread: scale(1e-3, 1.5) };

/** A slow variance and a fast one, each with the skew's sign. */
function diffusionGuesses(smiles: readonly QuotedSmile[]): number[][] {
  const [short, long] = [smiles[0], smiles[smiles.length - 1]].map((smile) => volatilityAt(smile, 0));
  const rho = clamp(4 * relativeSkew(smiles[smiles.length >> 1]), -0.7, 0.7);
  return [
    [short ** 2, 1, long ** 2, 2.5 * long, rho],
    [short ** 2, 5, long ** 2, 6 * long, rho],
  ];
}

/** Rare falls, frequent small jumps, and rare rises. */
function jumpGuesses(smiles: readonly QuotedSmile[]): number[][] {
  const [[v0, , theta, xi, rho]] = diffusionGuesses(smiles);
  const size = Math.sqrt(theta);
  const jumps = [
    [0.15, -size, size / 2],
    [2, -size / 6, size / 5],
    [0.3, size / 2, size / 2],
  ];
  return jumps.map((own) => [0.8 * v0, 1.5, 0.8 * theta, xi, rho, ...own]);
}

function fourierModel(
  equation: string,
  bounds: SmileModel["bounds"],
  guessesFor: (smiles: readonly QuotedSmile[]) => number[][],
): SmileModel {
  const names = Object.keys(bounds);
  const named = (values: readonly number[]): Parameters =>
    Object.fromEntries(names.map((name, i) => [name, values[i]]));
  const totalAt = (k: number, price: number): number =>
    impliedTotalVolatility(k, Math.log(Math.max(price, LEAST_PRICE * Math.exp(k / 2))));
  return {
    ...{ equation, names, bounds, scope: "shared" },
    coordinates: (smiles, fixed, earlier) =>
      boxCoordinates({ names, bounds }, fixed, earlier?.slice(0, 1) ?? guessesFor(smiles), smiles.length),
    smile(values, { years }, widest) {
      const priceAt = timeValuesOf(named(values), [], years, widest);
      return (k) => totalAt(k, priceAt(k)[0]) / Math.sqrt(years);
    },
    slopes(values, { years, moneyness }): ReturnType<NonNullable<SmileModel["slopes"]>> {
      const steps = values.map((value, i) => (bounds[names[i]].isScale ? value : value > 0 ? -1 : 1) * 1e-5 || 1e-8);
      const nearby = steps.map((step, i) => named(values.with(i, values[i] + step)));
      const priceAt = timeValuesOf(named(values), nearby, years, Math.max(...moneyness.map(Math.abs)));
      const slopes = steps.map((): number[] => []);
      const volatilities = moneyness.map((k) => {
        const prices = priceAt(k);
        const total = totalAt(k, prices[0]);
        const vega = prices[0] > 10 * LEAST_PRICE ? Math.exp(logVega(k, total)) * Math.sqrt(years) : Infinity;
        steps.forEach((step, i) => slopes[i].push((prices[i + 1] - prices[0]) / (step * vega)));
        return total / Math.sqrt(years);
      });
      return { volatilities, slopes };
    },
  };
}

const VARIANCE_EQUATION: string = String.raw`dv_t = \kappa(\theta - v_t)\,dt + \xi\sqrt{v_t}\,dB_t, \quad dW_t\,dB_t = \rho\,dt`;

export const hestonSmiles: SmileModel = fourierModel(
  String.raw`\frac{dS_t}{S_t} = \frac{dF_t}{F_t} + \sqrt{v_t}\,dW_t, \quad ${VARIANCE_EQUATION}`,
  DIFFUSION,
  diffusionGuesses,
);

export const batesSmiles: SmileModel = fourierModel(
  String.raw`\begin{aligned} &\frac{dS_t}{S_{t-}} = \frac{dF_t}{F_t} + \sqrt{v_t}\,dW_t + (e^J - 1)\,dN_t - \lambda\,\mathbb{E}[e^J - 1]\,dt \\ &${VARIANCE_EQUATION} \end{aligned}`,
  { ...DIFFUSION, ...JUMPS },
  jumpGuesses,
);
