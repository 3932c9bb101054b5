// Payoffs of the final value under one-factor models, and bonds.
import type { Case } from "../case.ts";
import type { Draw } from "../draw.ts";
import { cirBond, vasicekBond } from "../oracles/rates.ts";
import { exact } from "../oracles/truth.ts";
import { drawMarket, priceCase } from "./market.ts";
import { optionCase } from "./options.ts";
import { drawBm, drawCev, drawCir, drawCirRate, drawExpOu, drawGbm, drawOu, drawOuRate } from "./underlyings.ts";
import { revertingEquation } from "./underlyings.ts";

export function drawEuropean(draw: Draw): Case {
  const drawModel = draw.pick([drawGbm, drawGbm, drawGbm, drawBm, drawOu, drawExpOu, drawCir, drawCev, drawCev]);
  return optionCase(draw, drawModel(draw, draw.chance(0.5)));
}

export function drawBond(draw: Draw): Case {
  const horizon = draw.chance(0.5) ? drawMarket(draw).horizon : draw.pick([2, 5, 10, 30]);
  const name = draw.pick(["ou", "cir"] as const);
  const rate = (name === "ou" ? drawOuRate : drawCirRate)(draw, horizon);
  const { title, model } = revertingEquation(name, draw.chance(0.5), rate);
  const truth = exact((name === "ou" ? vasicekBond : cirBond)(rate, horizon));
  return priceCase(draw, `${title} bond`, { model, horizon, payoff: "exp(-integral(x))" }, truth);
}
