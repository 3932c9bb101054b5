// Early exercise on one asset, against finite differences.
import type { Case } from "../case.ts";
import type { Draw } from "../draw.ts";
import { solveBackward } from "../oracles/finite-differences.ts";
import { griddedCev, griddedGbm, griddedLocalVolatility, scoredLevel, vanillaProblem } from "./diffusions.ts";
import { drawTameMarket, priceCase } from "./market.ts";
import { sideName, vanillaFormula } from "./options.ts";

export function drawBermudan(draw: Draw): Case {
  const market = drawTameMarket(draw, 1);
  const gridded = (draw.chance(0.75) ? griddedGbm : draw.pick([griddedCev, griddedLocalVolatility]))(draw, market);
  const side = draw.chance(0.75) ? -1 : 1;
  const isFar = draw.chance(0.15);
  const K = scoredLevel(market, side * (isFar ? draw.between(2, 3.2) : draw.between(-0.8, 1.2)));
  // The dual's time grows as the square of the dates, so many dates go without it.
  const dates = draw.pick([2, 3, 4, 4, 6, 8, 12, 12, 50]);
  const upperBound = dates <= 12;

  const european = vanillaProblem(market, side, K);
  const replace = (x: number, onward: number): number => Math.max(onward, european.pays(x));
  const problem = { ...european, killing: (): number => market.rate, dates: { count: dates, replace } };
  const terms = { payoff: vanillaFormula(side, "x"), parameters: { K }, exercise: { dates, upperBound } };
  const title = `${gridded.title} ${isFar ? "far " : ""}${sideName(side)} on ${dates} dates`;
  const drawn = priceCase(draw, title, { ...gridded.spec, ...terms }, solveBackward(gridded.diffusion, problem));
  return { ...drawn, ...(upperBound && { upperBound: "upperBound" }) };
}
