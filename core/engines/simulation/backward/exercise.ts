// Early exercise: a rule is learnt on one set of paths, and valued on others.
import type { Context } from "../../../base/context.ts";
import { checkOf, type Check, type Estimate, type Row } from "../../../base/result.ts";
import { normalEstimate } from "../../../numerics/math/interval.ts";
import { refuse } from "../../../base/errors.ts";
import { countOf, formatMeasured, formatNumber, formatPercent } from "../../../base/text.ts";
import type { Plan } from "../run/plan.ts";
import { bracketOf } from "./duality-gap.ts";
import { lowerBoundOf } from "./lower-bound.ts";
import { exerciseMethodTitles, type ExerciseSpec } from "../options/backward.ts";
import { train } from "./training.ts";

/** What a backward method puts in place of a plain simulation's answer. */
export interface Backward {
  readonly estimates: Record<string, Estimate> & { readonly price: Estimate };
  readonly paths: number;
  readonly description: string;
  readonly checks?: readonly Check[];
  readonly tables: Readonly<Record<string, readonly Row[]>>;
  /** Discounted, where each path has a cash flow of its own. */
  readonly payoffs?: Float64Array;
}

/** The most of the price's variance that one of many paths may make. */
const MOST_DOMINANCE: number = 0.1;
const [FEWEST_PATHS, MANY_PATHS]: readonly number[] = [100, 1000];
/** Today's payoff clearly wins when it is this many standard errors above the continuation value's interval. */
const CLEAR_MARGIN: number = 2;

function beats(today: number, { value, high, stdError }: Estimate): boolean {
  return today > (high ?? value) + CLEAR_MARGIN * (stdError ?? 0) + 1e-9 * value;
}

/** The greater of a sure payoff and an estimate of the continuation value. */
function atLeast(today: number, continuation: Estimate): Estimate {
  const [low, high] = [continuation.low, continuation.high].map((end) => (end === null ? null : Math.max(today, end)));
  return { ...continuation, value: Math.max(today, continuation.value), low, high };
}

function reachCheck(dominance: number, paths: number): Check {
  const passed = paths < MANY_PATHS ? paths >= FEWEST_PATHS : dominance <= MOST_DOMINANCE;
  const found = `The most extreme path makes ${formatPercent(Math.min(dominance, 1), 2)} of the price's variance.`;
  const remedy = "Too few paths carry the gain from exercise, so the error bar may be too small: use more paths.";
  return checkOf("rare-exercise", "Enough paths exercise", passed, found, remedy);
}

function todayCheck(today: number, price: Estimate): Check {
  const found = `Exercising today pays ${formatNumber(today)}, and waiting is worth ${formatMeasured(price.value, price.stdError)}.`;
  const remedy = 'The price is for dates after the start only. If today is an exercise date, turn on "exercise.today".';
  return checkOf("exercise-today", "Exercise today", !beats(today, price), found, remedy);
}

/** `european` is the value with no early exercise, which serves as a control. */
export async function valueExercise(
  plan: Plan,
  exercise: ExerciseSpec,
  european: Estimate,
  paths: number,
  context: Context,
): Promise<Backward> {
  context.progress({ fraction: 0, message: "Learning when to exercise" });
  const { policy, today, density, paths: trained } = train(plan, exercise);
  if (exercise.today && !Number.isFinite(today))
    refuse("exercise.today", "The payoff has no finite value today. Check it at t = 0, or turn this off.");
  const lower = await lowerBoundOf(policy, european, paths, context);
  const { price, upperBound, check } = await bracketOf(policy, exercise, lower.price, context);
  const now = normalEstimate(today, 0, policy.spec.level, "exact");
  const winsToday = Number.isFinite(today) && beats(today, price);
  const isTakenToday = exercise.today && winsToday;
  const withToday = (continuation: Estimate): Estimate =>
    isTakenToday ? now : exercise.today ? atLeast(today, continuation) : continuation;
  const description = [
    `${exercise.today ? "Today, and on" : "On"} ${countOf(exercise.dates, "date")} after the start.`,
    `${exerciseMethodTitles[exercise.method]} learnt a rule on ${formatNumber(trained)} other paths, so the estimate is a lower bound.`,
    policy.mixture.length > 1 && "Exercise is rare, so some paths are drifted towards it, and weighted.",
  ];
  return {
    estimates: {
      price: withToday(price),
      ...(upperBound && { upperBound: { ...withToday(upperBound), meaning: "Upper bound" } }),
      ...(isTakenToday && { continuation: { ...price, meaning: "Without exercise today" } }),
      ...(winsToday && !exercise.today && { exerciseToday: { ...now, meaning: "If exercised today" } }),
      european: { ...lower.european, meaning: "Without early exercise" },
    },
    paths,
    payoffs: lower.payoffs.length > 1 ? lower.payoffs : undefined,
    description: isTakenToday
      ? `${description[0]} Exercising today is best, so the price is today's payoff. The histogram and the boundary are those of waiting.`
      : description.filter(Boolean).join(" "),
    checks: [
      isTakenToday
        ? { ...check, passed: true, message: "Today's payoff is above the whole interval of the continuation value." }
        : check,
      ...(isTakenToday ? [] : [reachCheck(lower.dominance, paths)]),
      ...(!exercise.today && today > 0 && today < Infinity ? [todayCheck(today, price)] : []),
    ],
    tables: { ...lower.tables, ...(density.length > 0 && { density }) },
  };
}
