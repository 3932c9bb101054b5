// Calls, puts, digitals and their combinations, on any underlying whose law is known.
import type { Case } from "../case.ts";
import type { Draw } from "../draw.ts";
import { combined, scaled, type Side, type Truth } from "../oracles/truth.ts";
import { priceCase, quotedLevel } from "./market.ts";
import type { Underlying } from "./underlyings.ts";

interface Option {
  readonly title: string;
  readonly payoff: string;
  readonly parameters: Readonly<Record<string, number>>;
  readonly value: Truth;
}

/** How far the strikes are from the money, in deviations. A rare option is always out of the money. */
const DEPTHS = {
  ordinary: { scores: [0, 1.8], leastChance: 0.02 },
  deep: { scores: [1.8, 3.1], leastChance: 1e-3 },
  rare: { scores: [3, 5.5], leastChance: 1e-9 },
} as const;

export type Depth = keyof typeof DEPTHS;

export function vanillaFormula(side: Side, on: string, strike: string = "K"): string {
  return side > 0 ? `max(${on} - ${strike}, 0)` : `max(${strike} - ${on}, 0)`;
}

export function digitalFormula(side: Side, on: string, strike: string = "K"): string {
  return `(${on} ${side > 0 ? ">" : "<"} ${strike})`;
}

export function sideName(side: Side): string {
  return side > 0 ? "call" : "put";
}

/** A strike on one side of the median. It is drawn in where a skewed law leaves too little beyond it. */
export function drawStrike(draw: Draw, { law, levelAt }: Underlying, side: Side, depth: Depth): number {
  const { scores, leastChance } = DEPTHS[depth];
  let score = draw.between(scores[0], scores[1]);
  while (score > -3 && law.chance(side, levelAt(side * score)).value < leastChance) score -= 0.3;
  return quotedLevel(levelAt(side * score));
}

function drawOneStrike(draw: Draw, underlying: Underlying, depth: Depth): Option {
  const { formula, law } = underlying;
  const side = draw.side();
  const K = drawStrike(draw, underlying, depth === "rare" ? side : draw.side(), depth);
  const [title, parameters] = [sideName(side), { K }];
  return draw.chance(0.7)
    ? { title, payoff: vanillaFormula(side, formula), parameters, value: law.option(side, K) }
    : { title: `digital ${title}`, payoff: digitalFormula(side, formula), parameters, value: law.chance(side, K) };
}

function drawTwoStrikes(draw: Draw, underlying: Underlying, depth: Depth): Option {
  const { formula, law } = underlying;
  const [L, U] = ([-1, 1] as const).map((side) => drawStrike(draw, underlying, side, depth)).sort((a, b) => a - b);
  const parameters = { L, U };
  const kind = draw.pick(depth === "rare" ? ["strangle", "wings"] : ["strangle", "strangle", "wings", "spread"]);
  if (kind === "wings") {
    const value = combined([1, law.chance(-1, L)], [1, law.chance(1, U)]);
    return { title: "digital strangle", payoff: `${formula} < L or ${formula} > U`, parameters, value };
  }
  const upper = vanillaFormula(1, formula, "U");
  if (kind === "strangle") {
    const value = combined([1, law.option(-1, L)], [1, law.option(1, U)]);
    return { title: kind, payoff: `${vanillaFormula(-1, formula, "L")} + ${upper}`, parameters, value };
  }
  const value = combined([1, law.option(1, L)], [-1, law.option(1, U)]);
  return { title: "call spread", payoff: `${vanillaFormula(1, formula, "L")} - ${upper}`, parameters, value };
}

export function optionCase(
  draw: Draw,
  underlying: Underlying,
  depth: Depth = draw.chance(0.15) ? "deep" : "ordinary",
): Case {
  const { title, value, ...contract } = (draw.chance(0.75) ? drawOneStrike : drawTwoStrikes)(draw, underlying, depth);
  const name = `${underlying.title} ${depth === "ordinary" ? "" : `${depth} `}${title}`;
  return priceCase(draw, name, { ...underlying.spec, ...contract }, scaled(underlying.discount, value));
}
