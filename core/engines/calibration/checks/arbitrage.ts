// Looks for arbitrage in a surface's prices alone, without using how they were made.
import { linspace } from "../../../numerics/math/statistics.ts";
import type { Law } from "../../../models/surface/law.ts";

export interface Violations {
  readonly butterflyViolations: number;
  readonly calendarViolations: number;
}

export const ARBITRAGE_STRIKES: number = 301;
export const ARBITRAGE_REACH: number = 6;

/** Checks each expiry at strikes out to six standard deviations, against its neighbours and the expiry before. */
export function findArbitrage(laws: readonly Pick<Law, "level" | "logTimeValue">[]): Violations {
  let [butterflyViolations, calendarViolations] = [0, 0];
  laws.forEach((law, i) => {
    const levels = linspace(-ARBITRAGE_REACH, ARBITRAGE_REACH, ARBITRAGE_STRIKES).map((z) => law.level(z));
    const strikes = [...new Set(levels)].filter((level) => level > 0).sort((a, b) => a - b);
    const logValues = strikes.map((strike) => law.logTimeValue(Math.log(strike)));
    if (i > 0)
      calendarViolations += strikes.filter(
        (strike, j) => laws[i - 1].logTimeValue(Math.log(strike)) > logValues[j] + 1e-9,
      ).length;
    for (let j = 1; j < strikes.length - 1; j++) {
      // Three prices of the kind that is out of the money at the middle strike.
      const side = strikes[j] < 1 ? -1 : 1;
      const [left, middle, right] = [j - 1, j, j + 1].map(
        (at) => Math.exp(logValues[at]) + Math.max(0, side * (1 - strikes[at])),
      );
      const share = (strikes[j] - strikes[j - 1]) / (strikes[j + 1] - strikes[j - 1]);
      if (middle > (left + share * (right - left)) * (1 + 1e-9)) butterflyViolations++;
    }
  });
  return { butterflyViolations, calendarViolations };
}
