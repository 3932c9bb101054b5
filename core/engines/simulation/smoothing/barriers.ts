// A payoff's tests of whether the path touched a level, however they are written.
import { call, formula, substitute } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import {
  fold,
  isLiteral,
  literal,
  literalValue,
  named,
  namesIn,
  subexpressions,
  signature,
} from "../../../numerics/formula/expression.ts";
import type { Call, Expression } from "../../../numerics/formula/expression.ts";
import { ARITHMETIC, ORDERINGS } from "../../../numerics/formula/functions.ts";
import { bridgeSurvival, watch, withinSteps } from "../contracts/bridge.ts";
import { pathCallsIn, resolvePaths, startOf } from "../contracts/contract.ts";
import type { EngineBuilder } from "../run/engine.ts";
import type { Variant } from "../run/plan.ts";

/** The event that `subject` reaches `lower` or `upper` before the time `until`. */
interface Touch {
  readonly subject: Expression;
  readonly lower: number;
  readonly upper: number;
  readonly until: number;
  readonly isOnDates: boolean;
}

/** A comparison that is true exactly when its touch happens, or exactly when it does not. */
interface TouchTest {
  readonly touch: Touch;
  readonly isTrueOnTouch: boolean;
}

const UNKNOWN: string = "path function";
/** Each one doubles the copies of the payoff. */
const MOST_TOUCHES: number = 4;

/** The levels whose touch a path function's value depends on. An extreme takes its level from a comparison. */
function bandOf(variant: Variant, { name, args: [subject, ...rest] }: Call, level: number): number[] | undefined {
  const [first, second] = rest.map(literalValue);
  if (name === "exitTime") return [first, second];
  if (name === "firstPassage") return startOf(subject, variant.system) < first ? [-Infinity, first] : [first, Infinity];
  if (name.startsWith("maximum")) return [-Infinity, level];
  return name.startsWith("minimum") ? [level, Infinity] : undefined;
}

/** Reads a comparison that is linear in one extreme or one stopping time. */
function touchTestOf(variant: Variant, node: Expression): TouchTest | undefined {
  if (node.kind !== "call" || !ORDERINGS.includes(node.name)) return undefined;
  const direction = node.name.startsWith(">") ? 1 : -1;
  const calls = pathCallsIn(node);
  const gap = resolvePaths(call("-", ...node.args), () => named(UNKNOWN));
  if (calls.length !== 1 || namesIn(gap).size !== 1) return undefined;
  if (subexpressions(gap).some((part) => part.kind === "call" && !ARITHMETIC.includes(part.name))) return undefined;
  const slope = derivative(gap, UNKNOWN);
  if (slope.kind !== "number" || slope.value === 0) return undefined;
  const threshold = -evaluate(gap, new Map([[UNKNOWN, 0]])) / slope.value;
  const [{ name, args }] = calls;
  const band = bandOf(variant, calls[0], threshold);
  if (!band || !Number.isFinite(threshold)) return undefined;
  const isTrueOnTouch = direction * slope.value > 0 === name.startsWith("maximum");
  // With "<" or ">", the comparison is false where the function equals the threshold.
  const tieIsTouch = node.name.endsWith("=") === isTrueOnTouch;
  const [subject, { horizon }, isOnDates] = [args[0], variant.spec, name.endsWith("OnDates")];
  if (args.length === 1) {
    const isOpen = !tieIsTouch && startOf(subject, variant.system) === threshold;
    const touch = { subject, lower: band[0], upper: band[1], until: horizon, isOnDates };
    return isOpen ? undefined : { touch, isTrueOnTouch };
  }
  // A stopping time is the horizon on a path that never touches.
  if (threshold <= 0 || threshold > horizon || (threshold === horizon && tieIsTouch)) return undefined;
  return { touch: { subject, lower: band[0], upper: band[1], until: threshold, isOnDates }, isTrueOnTouch };
}

/** Simplifies as `call` does, and also a connective that one side decides. */
function decided(name: string, args: readonly Expression[]): Expression {
  if (name === "&&" && args.some((arg) => isLiteral(arg, 0))) return literal(0);
  if (name === "||" && args.some((arg) => arg.kind === "number" && arg.value !== 0)) return literal(1);
  return call(name, ...args);
}

/**
 * The payoff without what the start has decided: a knock-in that is already in is its plain payoff. A passage before the
 * horizon is written as an extreme, which needs no steps to place it.
 */
export function settledPayoff(variant: Variant): Expression {
  return fold<Expression>(variant.contract.payoff, (node, args) => {
    if (node.kind !== "call") return node;
    if (node.name === "at" && isLiteral(args[1], 0)) return literal(startOf(args[0], variant.system));
    const own = decided(node.name, args);
    const test = touchTestOf(variant, own);
    if (!test) return own;
    const [{ subject, lower, upper, until }, start] = [test.touch, startOf(test.touch.subject, variant.system)];
    if (start <= lower || start >= upper) return literal(Number(test.isTrueOnTouch));
    if (pathCallsIn(own)[0].name !== "firstPassage" || until < variant.spec.horizon) return own;
    const touched =
      upper < Infinity ? formula`maximum(${subject}) >= ${upper}` : formula`minimum(${subject}) <= ${lower}`;
    return test.isTrueOnTouch ? touched : formula`1 - ${touched}`;
  });
}

/** The path functions but for barriers on dates, which see the start only if it has touched them. */
export function callsBesideDateBarriers(variant: Variant): Call[] {
  return pathCallsIn(
    fold<Expression>(variant.contract.payoff, (node, args) => {
      if (node.kind !== "call") return node;
      return touchTestOf(variant, node)?.touch.isOnDates ? named(UNKNOWN) : { ...node, args };
    }),
  );
}

/** The survival probability: the chance, given the steps, that no step's bridge reaches either level. */
function survival(builder: EngineBuilder, variant: Variant, { subject, lower, upper, until }: Touch): Expression {
  const watched = watch(builder.pathOf(variant), subject);
  return builder.foldOverSteps(variant, 1, (chance, segment) => {
    const missing = (level: number, side: number): Expression => {
      const own = watched.fromLevel(level);
      if (side * own === Infinity || (side < 0 && own < (watched.floor ?? -Infinity))) return literal(1);
      return bridgeSurvival(watched, segment, own, side);
    };
    const missed = formula`${missing(lower, -1)} * ${missing(upper, 1)}`;
    if (until === variant.spec.horizon) return formula`${chance} * ${missed}`;
    // The step that holds the deadline counts in part, so that the chance is continuous in the deadline too.
    const share = formula`min(max((${until} - ${segment.from.values.get("t") ?? NaN}) / ${segment.dt}, 0), 1)`;
    return formula`${chance} * (1 - ${share} * (1 - ${missed}))`;
  });
}

/** Names the bridge's draws behind a band. Events that share none are independent, given the steps. */
function drawsOf(subject: Expression, [lower, upper]: readonly number[]): string[] {
  const variables = [...namesIn(subject)].filter((name) => name !== "t").sort();
  return [lower, upper].flatMap((level, side) => (Number.isFinite(level) ? [`${side} ${variables.join()}`] : []));
}

/** The payoff with a name in place of each continuous touch that `wanted` accepts, and the touches by those names. */
function withTouchesNamed(
  variant: Variant,
  wanted: (name: string, touch: Touch) => boolean,
): { rest: Expression; touches: Map<string, Touch> } {
  const touches = new Map<string, Touch>();
  const rest = fold<Expression>(variant.contract.payoff, (node, args) => {
    if (node.kind !== "call") return node;
    const test = touchTestOf(variant, node);
    if (!test || test.touch.isOnDates) return call(node.name, ...args);
    const { subject, lower, upper, until } = test.touch;
    const name = `touch ${signature(subject)} ${lower} ${upper} ${until}`;
    if (!wanted(name, test.touch)) return call(node.name, ...args);
    touches.set(name, test.touch);
    return test.isTrueOnTouch ? named(name) : formula`1 - ${named(name)}`;
  });
  return { rest, touches };
}

/**
 * The payoff's mean over whether its continuous barriers were touched between the steps. It has the payoff's own mean,
 * and moves continuously with the parameters where an indicator jumps. Not discounted.
 */
export function survivalWeightedPayoff(builder: EngineBuilder, variant: Variant): Expression {
  const path = builder.pathOf(variant);
  // A skew process has a bridge of its own, and a formula that switches in time is also watched on the dates.
  const isBridged = ({ subject }: Touch): boolean =>
    !watch(path, subject).skew && withinSteps(path, subject) === subject;
  const all = withTouchesNamed(variant, (_, touch) => isBridged(touch));
  const own = ({ subject, lower, upper }: Touch): string[] => drawsOf(subject, [lower, upper]);
  const others = pathCallsIn(all.rest).filter(({ name }) => !name.endsWith("OnDates"));
  const draws = [
    ...[...all.touches.values()].flatMap(own),
    ...others.flatMap((other) => drawsOf(other.args[0], bandOf(variant, other, 0) ?? [])),
  ];
  const independent = [...all.touches]
    .filter(([, touch]) => own(touch).every((key) => draws.indexOf(key) === draws.lastIndexOf(key)))
    .slice(0, MOST_TOUCHES)
    .map(([name, touch]) => ({ name, missed: survival(builder, variant, touch) }));
  const meanOf = (payoff: Expression, next: number): Expression => {
    if (next === independent.length) return builder.measure(variant, payoff);
    const { name, missed } = independent[next];
    const [safe, hit] = [0, 1].map((outcome) => meanOf(substitute(payoff, new Map([[name, outcome]])), next + 1));
    // An outcome that cannot happen may have no finite payoff.
    return formula`if(${missed} == 0, 0, ${missed} * ${safe}) + if(${missed} == 1, 0, (1 - ${missed}) * ${hit})`;
  };
  return meanOf(withTouchesNamed(variant, (name) => independent.some((each) => each.name === name)).rest, 0);
}
