import { runAnalysis } from "../../core/analyses/run.ts";

export { gbm, heston } from "../../bench/contracts.ts";
export const cir = (kappa, theta, sigma, x0) => ({ name: "cir", x0, parameters: { kappa, theta, sigma } });
export const brownian = { name: "bm", x0: 0, parameters: { mu: 0, sigma: 1 } };
export const simulate = (spec) => runAnalysis({ analysis: "simulate", ...spec });
export const priceOf = async (spec) => (await simulate(spec)).estimates.price;
