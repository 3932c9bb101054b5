// A typed GBM whose volatility and drift depend on time: smooth curves, steps and one-day events.
import type { Case } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import { piecewise } from "../oracles/truth.ts";
import { DAY, drawTameMarket, type Market } from "./market.ts";
import { optionCase } from "./options.ts";
import { gbmEquation, lognormal, quantityIn, type Equation } from "./underlyings.ts";

interface Curve {
  readonly title: string;
  readonly formula: string;
  readonly at: (t: number) => number;
  /** The times at which it is not smooth. */
  readonly breaks: readonly number[];
}

/** A GBM by its logarithm's law between any two times. */
export interface Clocked extends Equation {
  /** ∫ drift dt. */
  readonly growth: (from: number, to: number) => number;
  /** ∫ volatility² dt. */
  readonly variance: (from: number, to: number) => number;
}

type Shape = (draw: Draw, level: number, horizon: number) => Curve;

const flat: Shape = (_, level) => ({ title: "flat", formula: `${level}`, at: () => level, breaks: [] });

const decaying: Shape = (draw, level, horizon) => {
  const [extra, speed] = [rounded(level * draw.between(-0.7, 2)), rounded(draw.scale(0.5, 20) / horizon)];
  const formula = `${level} + ${extra} * exp(-${speed} * t)`;
  return { title: "decaying", formula, at: (t) => level + extra * Math.exp(-speed * t), breaks: [] };
};

const sloping: Shape = (draw, level, horizon) => {
  const [slope, end] = [
    rounded((level * draw.between(-0.7, 1.5)) / horizon),
    rounded(horizon * draw.between(0.3, 1.3)),
  ];
  const formula = `${level} + ${slope} * min(t, ${end})`;
  return { title: "sloping", formula, at: (t) => level + slope * Math.min(t, end), breaks: [end] };
};

const seasonal: Shape = (draw, level) => {
  const swing = draw.between(0.1, 0.7);
  const at = (t: number): number => level * (1 + swing * Math.sin(2 * Math.PI * t));
  return { title: "seasonal", formula: `${level} * (1 + ${swing} * sin(2 * pi * t))`, at, breaks: [] };
};

const stepped: Shape = (draw, level, horizon) => {
  const times = Array.from({ length: draw.whole(1, 4) }, () => rounded(horizon * draw.between(0.02, 0.98)));
  const breaks = times.sort((a, b) => a - b);
  const levels = breaks.map(() => rounded(level * draw.scale(0.4, 2.5)));
  const formula = breaks.reduceRight((rest, time, i) => `if(t < ${time}, ${levels[i]}, ${rest})`, `${level}`);
  return { title: "stepped", formula, at: (t) => levels[breaks.findIndex((time) => t < time)] ?? level, breaks };
};

/** One day of a much higher level, such as an earnings date, in the ways that it is commonly written. */
const event: Shape = (draw, level, horizon) => {
  const [from, peak] = [rounded(horizon * draw.between(0.05, 0.9)), rounded(level * draw.between(3, 10))];
  const to = from + DAY;
  const formula = draw.pick([
    `if(t >= ${from} and t < ${from} + 1 / 365, ${peak}, ${level})`,
    `${level} + (${peak} - ${level}) * (${from} <= t < ${to})`,
    `if(abs(t - ${from} - 0.5 / 365) < 0.5 / 365, ${peak}, ${level})`,
  ]);
  return { title: "one-day", formula, at: (t) => (t >= from && t < to ? peak : level), breaks: [from, to] };
};

export function drawCurves(draw: Draw, { spot, volatility, carry, horizon }: Market): Clocked {
  const sigma = draw.pick([flat, decaying, sloping, seasonal, stepped, stepped, event, event])(
    draw,
    volatility,
    horizon,
  );
  const mu = draw.pick([flat, flat, flat, decaying, sloping, stepped])(draw, carry, horizon);
  return {
    title: `${sigma.title} volatility, ${mu.title} drift,`,
    model: { drift: `(${mu.formula}) * x`, diffusion: `(${sigma.formula}) * x`, x0: spot },
    growth: (from, to) => piecewise(mu.at, [from, to], mu.breaks, 16),
    variance: (from, to) => piecewise((t) => sigma.at(t) ** 2, [from, to], sigma.breaks, 128),
  };
}

export function steadyGbm(market: Market, typed: boolean): Clocked {
  return {
    ...gbmEquation(market, typed),
    growth: (from, to) => market.carry * (to - from),
    variance: (from, to) => market.volatility ** 2 * (to - from),
  };
}

export function drawCurveOption(draw: Draw): Case {
  const market = drawTameMarket(draw);
  const curves = drawCurves(draw, market);
  const forward = market.spot * Math.exp(curves.growth(0, market.horizon));
  const deviation = Math.sqrt(curves.variance(0, market.horizon));
  return optionCase(draw, { ...quantityIn(market, curves), ...lognormal(forward, deviation) });
}
