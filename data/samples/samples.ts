// One synthetic sample for each analysis. Each is simulated from the model that its description states.
import type { Draft } from "../../core/datasets/records.ts";
import { DAY, YEAR, isoDate, weekdayOf } from "../../core/datasets/time.ts";
import { hestonCall } from "../../core/models/heston/fourier.ts";
import { numbersOf, ouStep } from "../../core/models/diffusions/transitions.ts";
import { RandomStream } from "../../core/numerics/random/stream.ts";
import { simulateSkew } from "../../core/models/skew/process.ts";

export interface Sample {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly spec: Draft;
  readonly file?: { readonly name: string; readonly text: () => string };
}

function datedSeries(header: string, values: Iterable<number | number[]>, decimals: number): string {
  let day = Date.UTC(2010, 0, 3);
  const lines = Array.from(values, (value) => {
    day += weekdayOf(day) === 5 ? 3 * DAY : DAY;
    const cells = [value].flat().map((each) => each.toFixed(decimals));
    return `${isoDate(day)},${cells.join()}\n`;
  });
  return `date,${header}\n${lines.join("")}`;
}

/** With 4κθ/σ² = d a whole number, a CIR process is the sum of d squared Ornstein-Uhlenbeck processes. */
function shortRate(): string {
  const [kappa, theta, sigma] = [2, 4, 1];
  const random = new RandomStream(1);
  const { decay, variance } = numbersOf(ouStep({ kappa: kappa / 2, theta: 0, sigma: sigma / 2 }, 1 / 252));
  const count = (4 * kappa * theta) / sigma ** 2;
  let parts = new Array<number>(count).fill(Math.sqrt(theta / count));
  const rates = Array.from({ length: 15 * 252 }, () => {
    parts = parts.map((part) => decay * part + Math.sqrt(variance) * random.normal());
    return parts.reduce((total, part) => total + part * part, 0);
  });
  return datedSeries("rate", rates, 4);
}

function currencyBand(): string {
  const process = { lower: 7.4, upper: 7.5, threshold: 7.44, alpha: 0.75, sigma: 0.06 };
  return datedSeries("rate", simulateSkew(process, 1 / 252, 15 * 252, new RandomStream(2)), 5);
}

/** Series i is an Ornstein-Uhlenbeck process whose noise is cos(angleᵢ)·W₁ + sin(angleᵢ)·W₂. */
function linkedPrices(): string {
  const random = new RandomStream(4);
  const angles = [0, 0.25, 0.5, 0.9, 1.2, 1.5];
  const laws = angles.map((_, i) => {
    const theta = 50 + 10 * i;
    return { theta, ...numbersOf(ouStep({ kappa: 2, theta, sigma: 10 + 2 * i }, 1 / 252)) };
  });
  let prices = laws.map(({ theta }) => theta);
  const rows = Array.from({ length: 10 * 252 }, () => {
    const [first, second] = [random.normal(), random.normal()];
    return (prices = laws.map(({ theta, decay, variance }, i) => {
      const shock = Math.cos(angles[i]) * first + Math.sin(angles[i]) * second;
      return theta + decay * (prices[i] - theta) + Math.sqrt(variance) * shock;
    }));
  });
  return datedSeries("A,B,C,D,E,F", rows, 3);
}

/** GARCH(1,1) log returns. A normal over the root of a χ² with 6 degrees, times 2, is Student's t with unit variance. */
function stormyPrice(): string {
  const [omega, alpha, beta] = [3e-6, 0.09, 0.89];
  const random = new RandomStream(5);
  let [price, variance] = [100, omega / (1 - alpha - beta)];
  const prices = Array.from({ length: 15 * 252 }, () => {
    const chiSquared = -2 * Math.log(random.uniform() * random.uniform() * random.uniform());
    const move = 2 * Math.sqrt(variance / chiSquared) * random.normal();
    variance = omega + alpha * move ** 2 + beta * variance;
    return (price *= Math.exp(3e-4 + move));
  });
  return datedSeries("price", prices, 3);
}

function optionChain(): string {
  const heston = { v0: 0.03, kappa: 1.5, theta: 0.05, xi: 0.5, rho: -0.7 };
  const [today, spot, rate, dividendYield] = [Date.UTC(2024, 0, 2), 1000, 0.04, 0.015];
  const random = new RandomStream(3);
  const lines = [30, 91, 182, 365, 728].flatMap((days) => {
    const years = (days * DAY) / YEAR;
    const forward = spot * Math.exp((rate - dividendYield) * years);
    const spacing = 5 * Math.ceil(7 * Math.sqrt(years));
    return Array.from({ length: 21 }, (_, i) => spot + (i - 12) * spacing).flatMap((strike) => {
      const call = hestonCall(heston, years, forward, strike);
      return Object.entries({ call, put: call - forward + strike }).map(([type, value]) => {
        const price = Math.exp(-rate * years) * value;
        const [bid, ask] = [-1, 1].map((side) =>
          Math.max(0, price + side * (0.5 + random.uniform()) * (0.03 + 0.07 * Math.sqrt(price))),
        );
        return `${isoDate(today)},${spot},${isoDate(today + days * DAY)},${strike},${type},${bid.toFixed(2)},${ask.toFixed(2)}\n`;
      });
    });
  });
  return `quote_date,spot,expiry,strike,type,bid,ask\n${lines.join("")}`;
}

export const samples: readonly Sample[] = [
  {
    name: "estimate",
    title: "Estimate a short rate",
    description: "Fifteen years of a synthetic daily rate from a CIR model with κ = 2, θ = 4 and σ = 1.",
    spec: { analysis: "estimate", model: "cir" },
    file: { name: "synthetic-short-rate.csv", text: shortRate },
  },
  {
    name: "skew",
    title: "Find a defended level",
    description: "A synthetic exchange rate in a band, which leaves 7.44 upwards 75% of the time.",
    spec: { analysis: "skew" },
    file: { name: "synthetic-currency-band.csv", text: currencyBand },
  },
  {
    name: "calibrate",
    title: "Calibrate an option chain",
    description: "Synthetic bids and asks at five expiries, set around the prices of a Heston model.",
    spec: { analysis: "calibrate" },
    file: { name: "synthetic-option-chain.csv", text: optionChain },
  },
  {
    name: "simulate",
    title: "Price an Asian call",
    description: "A synthetic contract on the mean of twelve monthly prices, under Black-Scholes.",
    spec: {
      analysis: "simulate",
      model: { name: "gbm", x0: 100, parameters: { mu: 0.05, sigma: 0.2 } },
      steps: 12,
      rate: 0.05,
      payoff: "max(average(x) - K, 0)",
      parameters: { K: 100 },
      paths: 1_000_000,
    },
  },
  {
    name: "joint",
    title: "Count the factors of six prices",
    description: "Six synthetic mean-reverting prices, which two Brownian motions drive between them.",
    spec: { analysis: "joint", model: "ou" },
    file: { name: "synthetic-six-prices.csv", text: linkedPrices },
  },
  {
    name: "long-run",
    title: "Average over the long run",
    description: "The share of its time that a synthetic CIR rate spends above 5, from one long path.",
    spec: {
      analysis: "long-run",
      model: { name: "cir", x0: 4, parameters: { kappa: 2, theta: 4, sigma: 1 } },
      function: "x > 5",
      horizon: 20_000,
    },
  },
  {
    name: "sample",
    title: "Draw by collocation",
    description: "Synthetic draws from a gamma law through five exact quantiles, beside the other samplers.",
    spec: {
      analysis: "sample",
      law: { name: "gamma", parameters: { shape: 5, scale: 2 } },
      method: "collocation",
      function: "x^2",
      compare: true,
    },
  },
  {
    name: "backtest",
    title: "Backtest a value at risk",
    description: "Fifteen years of a synthetic price with clustered volatility and fat tails, from a GARCH-t model.",
    spec: { analysis: "backtest", model: "auto" },
    file: { name: "synthetic-stormy-price.csv", text: stormyPrice },
  },
];
