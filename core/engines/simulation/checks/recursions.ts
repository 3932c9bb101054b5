// What is doubtful in a recursion's parameters, its equation, or its place in a system.
import { warningsFrom, type Row, type Warning } from "../../../base/result.ts";
import { listOf } from "../../../base/text.ts";
import { substitute } from "../../../numerics/formula/build.ts";
import { namesIn, subexpressions } from "../../../numerics/formula/expression.ts";
import { ORDERINGS } from "../../../numerics/formula/functions.ts";
import { startOf } from "../contracts/contract.ts";
import type { Plan } from "../run/plan.ts";
import { correlationBetween, type System, type Variable } from "../system/system.ts";

/** A level within this many of a step's deviations of zero often crosses it. */
const NEAR_ZERO: number = 2.5;

function nearsZero({ name, model, diffusion }: Variable, system: System, fan: readonly Row[]): boolean {
  const { period = NaN, inLogs } = model?.step ?? {};
  if (inLogs || model?.domain === "real") return false;
  const deviationAt = (level: number): number =>
    startOf(substitute(diffusion, new Map([[name, level]])), system) * Math.sqrt(period);
  return fan
    .filter(({ variable }) => variable === name)
    .flatMap(({ p05, p25 }) => [Number(p05), Number(p25)])
    .some((level) => NEAR_ZERO * deviationAt(level) > level);
}

function switchesInTime({ drift, diffusion }: Variable): boolean {
  return subexpressions(drift, diffusion).some(
    (node) => node.kind === "call" && ORDERINGS.includes(node.name) && namesIn(node).has("t"),
  );
}

/** One of each kind, from the model as given or from any point of its sweep. */
export function recursionWarnings({ main: { system }, swept }: Plan, fan: readonly Row[]): Warning[] {
  const levels = system.variables.flatMap(({ model }, i) => (model?.step?.sharesNormals ? [] : i));
  const where = (test: (variable: Variable, i: number) => boolean | undefined): string =>
    listOf(
      levels
        .filter((i) => system.variables[i].model?.step?.stretches && test(system.variables[i], i))
        .map((i) => system.variables[i].name),
    );
  const diluted = where(
    ({ model }, i) =>
      model?.step?.hasOwnTails && levels.some((j) => j !== i && Math.abs(correlationBetween(system, i, j)) > 1e-9),
  );
  const [reflected, switching] = [where((variable) => nearsZero(variable, system, fan)), where(switchesInTime)];
  const own = [system, ...swept.map((variant) => variant.system)]
    .flatMap(({ variables }) => variables)
    .flatMap(({ model }) => model?.step?.warnings ?? []);
  return [
    ...own.filter(({ code }, i) => own.findIndex((other) => other.code === code) === i),
    ...warningsFrom({
      "independent-tails":
        diluted &&
        `The correlation holds for the normal part of each shock. The jumps or fat tails of ${diluted} are drawn apart, so the moves are less correlated than stated, and joint crashes are too rare. Use normal shocks to keep the correlation.`,
      "near-zero":
        reflected &&
        `Paths of ${reflected} come within a step's move of zero. A move that crosses it is turned back, which raises the mean, perhaps by much. Use a constant volatility with normal shocks, or a model in logarithms.`,
      "sampled-times":
        switching &&
        `The equation of ${switching} switches in time, but this model reads it once a step, at the middle. A short event is then lost, or lasts the whole step. Make each switch fall on the end of a step.`,
    }),
  ];
}
