import type { Family } from "../case.ts";
import { drawBarrier } from "./barriers.ts";
import { drawBasket } from "./baskets.ts";
import { drawBermudan } from "./bermudans.ts";
import { drawCalibrated } from "./calibrated.ts";
import { drawCurveOption } from "./curves.ts";
import { drawDatedBarrier, drawDiffusion } from "./diffusions.ts";
import { drawBond, drawEuropean } from "./europeans.ts";
import { drawFixings } from "./fixings.ts";
import { drawGreek } from "./greeks.ts";
import { drawMethod } from "./methods.ts";
import { drawParity } from "./parities.ts";
import { drawRare } from "./rare.ts";
import { drawHestonOption, drawTwoFactorOption } from "./two-factor.ts";

/** The costly families are the rarer ones. A change to the weights renumbers the cases. */
export const families: readonly Family[] = [
  { name: "europeans", weight: 14, draw: drawEuropean },
  { name: "bonds", weight: 2, draw: drawBond },
  { name: "curves", weight: 6, draw: drawCurveOption },
  { name: "heston", weight: 5, draw: drawHestonOption },
  { name: "two-factor", weight: 3, draw: drawTwoFactorOption },
  { name: "diffusions", weight: 8, draw: drawDiffusion },
  { name: "barriers", weight: 12, draw: drawBarrier },
  { name: "dated-barriers", weight: 3, draw: drawDatedBarrier },
  { name: "fixings", weight: 7, draw: drawFixings },
  { name: "baskets", weight: 6, draw: drawBasket },
  { name: "rare", weight: 6, draw: drawRare },
  { name: "parities", weight: 4, draw: drawParity },
  { name: "greeks", weight: 7, draw: drawGreek },
  { name: "bermudans", weight: 3, draw: drawBermudan },
  { name: "calibrated", weight: 2, draw: drawCalibrated },
  { name: "methods", weight: 12, draw: drawMethod },
];
