// Contracts with values known from closed forms, QuantLib or long independent simulations.
export interface Contract {
  readonly name: string;
  readonly value: number;
  /** How far the known value itself may be off. */
  readonly slack: number;
  readonly spec: Record<string, unknown>;
}

export function gbm(mu: number, sigma: number, x0: number = 100): object {
  return { name: "gbm", x0, parameters: { mu, sigma } };
}

export const heston: object = {
  name: "heston",
  x0: 100,
  parameters: { mu: 0.05, v0: 0.04, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.7 },
};

function contract(
  name: string,
  value: number,
  model: object,
  rate: number,
  payoff: string,
  more: object = {},
  slack: number = 1e-6,
): Contract {
  return {
    name,
    value,
    slack,
    spec: { analysis: "simulate", model, rate, payoff, varianceReduction: "none", ...more },
  };
}

/** Dates, volatility, and each strike's value. */
const ASIANS: readonly (readonly [number, number, Readonly<Record<number, number>>])[] = [
  [16, 0.3, { 40: 11.079, 50: 4.171, 60: 1.081 }],
  [16, 0.1, { 40: 10.798, 50: 1.919, 55: 0.202 }],
  [64, 0.3, { 40: 10.985, 50: 4.023, 60: 0.985 }],
  [64, 0.1, { 40: 10.74, 50: 1.845, 55: 0.174 }],
];

const CALLS: readonly (readonly [number, Readonly<Record<number, number>>])[] = [
  [0.1, { 30: 21.463, 50: 3.4025, 70: 0.0035 }],
  [0.3, { 30: 21.598, 50: 7.116, 70: 1.559 }],
];

const barrier = { type: "up-and-out", level: 130 };
const tenAssets = {
  name: "basket",
  x0: new Array<number>(10).fill(50),
  parameters: { mu: 0.05, sigma: 0.1 * Math.sqrt(10) },
  correlation: 1,
};

export const contracts: readonly Contract[] = [
  contract("Call 100", 10.450584, gbm(0.05, 0.2), 0.05, "max(x - 100, 0)"),
  contract("Put 105", 14.881656, gbm(0, 0.3), 0, "max(105 - x, 0)"),
  contract("Call 80", 23.53439, gbm(0, 0.3), 0, "max(x - 80, 0)"),
  contract("Call 150", 1.485894, gbm(0, 0.3), 0, "max(x - 150, 0)"),
  contract("Call 150, σ 0.25", 0.671863, gbm(0, 0.25), 0, "max(x - 150, 0)"),
  ...CALLS.flatMap(([sigma, values]) =>
    Object.entries(values).map(([strike, value]) =>
      contract(
        `Call ${strike} on 50, σ ${sigma}`,
        value,
        gbm(0.05, sigma, 50),
        0.05,
        `max(x - ${strike}, 0)`,
        {},
        value < 0.01 ? 5e-5 : 5e-4,
      ),
    ),
  ),
  contract("Digital", 0.157527, gbm(0, 0.25, 1), 0, "0.95 < x < 1.05"),
  contract("Continuous geometric Asian", 6.769951, gbm(0.1, 0.2), 0.1, "max(exp(integral(log(x)) / T) - 100, 0)"),
  contract("Continuous arithmetic Asian", 7.04, gbm(0.1, 0.2), 0.1, "max(integral(x) / T - 100, 0)", {}, 0.005),
  ...ASIANS.flatMap(([steps, sigma, values]) =>
    Object.entries(values).map(([strike, value]) =>
      contract(
        `Asian ${strike}, ${steps} dates, σ ${sigma}`,
        value,
        gbm(0.05, sigma, 50),
        0.05,
        `max(average(x) - ${strike}, 0)`,
        { steps },
        0.002,
      ),
    ),
  ),
  contract("Up-and-out call, 10 steps", 9.211057, gbm(0, 0.15), 0, "max(x - 90, 0)", { steps: 10, barrier }),
  contract(
    "The same, watched on its dates",
    9.9,
    gbm(0, 0.15),
    0,
    "max(x - 90, 0)",
    { steps: 10, barrier: { ...barrier, monitoring: "dates" } },
    0.05,
  ),
  contract("Floating lookback call", 23.788437, gbm(0.05, 0.3), 0.05, "x - minimum(x)"),
  contract(
    "Exchange",
    10.524316,
    { name: "basket", x0: [100, 100], parameters: { mu: 0, sigma: [0.2, 0.3] }, correlation: 0.5 },
    0,
    "max(x1 - x2, 0)",
  ),
  contract("Basket of ten", 7.424, tenAssets, 0.05, "max(x - 50, 0)", {}, 5e-4),
  ...Object.entries({ 80: 25.291688, 100: 10.055483, 120: 1.549141 }).map(([strike, value]) =>
    contract(`Heston call ${strike}`, value, heston, 0.05, `max(x - ${strike}, 0)`),
  ),
  contract(
    "CIR bond",
    0.844661,
    { name: "cir", x0: 0.03, parameters: { kappa: 0.5, theta: 0.04, sigma: 0.3 } },
    0,
    "exp(-integral(x))",
    { horizon: 5 },
  ),
  contract("Mean exit time", 1, { name: "bm", x0: 0, parameters: { mu: 0, sigma: 1 } }, 0, "exitTime(x, -1, 1)", {
    horizon: 12,
  }),
];
