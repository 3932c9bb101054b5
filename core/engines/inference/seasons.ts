// A clock of 252 rows a year, on a series that has 261, takes a yearly cycle out of step with the seasons.
import { warningsFrom, type Warning } from "../../base/result.ts";
import { formatNumber } from "../../base/text.ts";
import { sum } from "../../numerics/math/statistics.ts";
import type { Observations } from "../../datasets/observations.ts";
import { pathOf } from "../../datasets/path.ts";
import { DAY } from "../../datasets/time.ts";
import { candidateTask, keyOf, type Candidate } from "./candidates.ts";
import { periodsOf } from "./diffusion/time-scales.ts";
import type { Fit } from "./fit/fit.ts";
import { FEWEST_CYCLES, type Selection } from "./selection.ts";
import { driftView } from "./volatility/drift-view.ts";

const CALENDAR_YEAR: number = 365.25 * DAY;
/** Of a cycle, over the whole series. */
const MOST_SLIP: number = 0.05;
/** A lead in BIC that leaves no doubt. */
const DECISIVE: number = 10;

/** Whether a yearly cycle on the calendar's time beats the same pull to a fixed level. */
function hidesCycle({ entries }: Selection, { values, clock }: Observations, stretch: number): boolean {
  const candidate: Candidate = { model: "seasonal-ou", volatility: "constant", shocks: "t" };
  const plain = entries.find((entry) => keyOf(entry) === keyOf({ ...candidate, model: "ou" }));
  const path = pathOf(
    values,
    clock.steps.map((step) => step * stretch),
  );
  return plain !== undefined && candidateTask.prepare({ path, candidates: [candidate] })(0).bic < plain.bic - DECISIVE;
}

/** `selection` is given only if it was made on all the observations. */
export function cycleWarnings(fit: Fit, observations: Observations, selection?: Selection): Warning[] {
  const [{ times, timeKind, clock }, drift] = [observations, driftView(fit)];
  if (timeKind !== "date" && timeKind !== "moment") return [];
  const [years, own] = [(times[times.length - 1] - times[0]) / CALENDAR_YEAR, sum(clock.steps)];
  const cycle = drift ? Math.max(0, ...periodsOf(drift)) : 0;
  if (!(Math.abs(own - years) > MOST_SLIP * (cycle || 1))) return [];
  const isHidden = !cycle && selection && years >= FEWEST_CYCLES && hidesCycle(selection, observations, years / own);
  const effect = cycle
    ? "the model's cycle slips out of step with the seasons, and the fit is off"
    : "the choice missed a yearly cycle that the series has";
  return warningsFrom({
    "cycle-slips":
      (cycle > 0 || isHidden) &&
      `The series spans ${formatNumber(years, 4)} years of the calendar, but ${formatNumber(own, 4)} on its clock, so ${effect}. Set the step (--dt) to 1/${Number((clock.steps.length / years).toPrecision(5))}.`,
  });
}
