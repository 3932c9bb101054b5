import { runAnalysis } from "../../core/analyses/run.ts";
import { chainText, CLEAN, hestonMarket } from "../../validate/chains/chain.ts";
import { Draw } from "../../validate/draw.ts";
import { readText } from "./data.ts";

export const HESTON = { v0: 0.05, kappa: 1.8, theta: 0.07, xi: 0.55, rho: -0.65 };
export const INDEX = hestonMarket(4000, 0.04, 0.015, HESTON);

export const cleanChain = (market, days, day?) => chainText(market, days, CLEAN, new Draw(1, 0), day);

export async function calibrateText(text, spec = {}) {
  return runAnalysis({ analysis: "calibrate", ...spec }, (await readText(text)).dataset);
}

/** A file of volatilities on a forward of 100, with no rate. */
export function volatilityText(times, strikesAt, volatilityAt) {
  const lines = times.flatMap((years) =>
    strikesAt(years).map((strike) => [years, strike, 100, volatilityAt(years, strike)]),
  );
  return ["expiry,strike,forward,implied_vol", ...lines].join("\n");
}

export const columnOf = (rows, name) => rows.map((row) => row[name]);
export const failedChecks = ({ checks }) => checks.filter(({ passed }) => !passed).map(({ name }) => name);
