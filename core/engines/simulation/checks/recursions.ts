// What is doubtful in a recursion's parameters, or in its place in a system.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { listOf } from "../../../base/text.ts";
import { correlationBetween, type System } from "../system/system.ts";

export function recursionWarnings(system: System): Warning[] {
  const levels = system.variables.flatMap(({ model }, i) => (model?.step?.sharesNormals ? [] : i));
  const diluted = levels
    .filter((i) => system.variables[i].model?.step?.hasOwnTails)
    .filter((i) => levels.some((j) => j !== i && Math.abs(correlationBetween(system, i, j)) > 1e-9))
    .map((i) => system.variables[i].name);
  return [
    ...system.variables.flatMap(({ model }) => model?.step?.warnings ?? []),
    ...warningsFrom({
      "independent-tails":
        diluted.length > 0 &&
        `The correlation holds for the normal part of each shock. The jumps or fat tails of ${listOf(diluted)} are drawn apart, so the moves are less correlated than stated, and joint crashes are too rare. Use normal shocks to keep the correlation.`,
    }),
  ];
}
