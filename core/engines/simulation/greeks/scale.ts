// How far a parameter must move to matter, measured on a few paths.
import { call, formula } from "../../../numerics/formula/build.ts";
import { subexpressions, named, type Expression } from "../../../numerics/formula/expression.ts";
import { CONNECTIVES, isStepFunction, PASSAGES } from "../../../numerics/formula/functions.ts";
import { mean } from "../../../numerics/math/statistics.ts";
import { pathCallsIn, resolvePaths } from "../contracts/contract.ts";
import { EngineBuilder } from "../run/engine.ts";
import type { Plan, Variant } from "../run/plan.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { valueOf } from "../options/sweep.ts";
import { fitStencil, planOver, type Stencil } from "./stencil.ts";

export interface Scale {
  /** The move that shifts the paths, against the payoff's nearest jump or kink, by about their own spread. */
  readonly size: number;
  /** Whether the parameter moves any path towards a jump or a kink. */
  readonly movesSwitch: boolean;
  /** Whether the paths differ at all. */
  readonly isRandom: boolean;
  /** The variables' levels over their spread, by which rounding in them is magnified in a payoff. */
  readonly cancellation: number;
}

/** A quantity whose sign decides a branch. On the first date its distance from zero counts, and not only its spread. */
interface SwitchGap {
  readonly gap: Expression;
  readonly isEarly: boolean;
}

interface Response {
  readonly size: number;
  /** Whether its sign can change: it does more than grow in proportion. */
  readonly canSwitch: boolean;
  readonly isSpread: boolean;
  readonly cancellation: number;
}

const COLUMNS: number = 2;
const MOST_PROBES: number = 4;
/** A normal's standard deviation over its mean absolute deviation. */
const SPREAD: number = Math.sqrt(Math.PI / 2);
/** Moves below this share of a quantity are rounding. */
const ROUNDING: number = 1e-11;

function gapsIn(expression: Expression): Expression[] {
  const inner = new Set(pathCallsIn(expression).flatMap(({ args }) => subexpressions(...args)));
  return subexpressions(expression).flatMap((node) => {
    if (node.kind !== "call" || inner.has(node) || CONNECTIVES.includes(node.name)) return [];
    if (!isStepFunction(node.name) && !["max", "min", "abs"].includes(node.name)) return [];
    // A rounding switches at every whole number, so growth in proportion crosses its steps too.
    return [formula`${node.args[0]} - ${node.args.at(1) ?? (["abs", "sign"].includes(node.name) ? 0 : 0.5)}`];
  });
}

function gapsOf({ contract: { payoff }, spec }: Variant): SwitchGap[] {
  const onFirstDate = (subject: Expression): Expression => call("at", subject, spec.horizon / spec.steps);
  const calls = pathCallsIn(payoff);
  const inner = calls.flatMap(({ args: [subject] }) => gapsIn(subject));
  const levels = calls.flatMap(({ name, args: [subject, ...rest] }) =>
    PASSAGES.includes(name) ? rest.map((level) => formula`${subject} - ${level}`) : [],
  );
  const early = [
    ...gapsIn(payoff)
      .filter((gap) => pathCallsIn(gap).some(({ name }) => name.endsWith("OnDates")))
      .map((gap) => resolvePaths(gap, (own) => (own.name.endsWith("OnDates") ? onFirstDate(own.args[0]) : own))),
    ...calls.flatMap(({ name, args }) => (/verage$/.test(name) ? gapsIn(args[0]).map(onFirstDate) : [])),
  ];
  return [
    ...[...gapsIn(payoff), ...inner, ...levels].map((gap) => ({ gap, isEarly: false })),
    ...early.map((gap) => ({ gap, isEarly: true })),
  ];
}

/** Absolute moves are used, since a scheme that branches would inflate their squares. */
function responseOf(before: readonly number[], after: readonly number[], bump: number, isEarly: boolean): Response {
  const kept = before.flatMap((value, i) => (Number.isFinite(value + after[i]) ? [i] : []));
  const over = (term: (a: number, b: number) => number): number => mean(kept.map((i) => term(before[i], after[i])));
  const [centre, level, move] = [over((a) => a), over(Math.abs), over((a, b) => Math.abs(b - a))];
  const spread = over((a) => Math.abs(a - centre));
  const growth = over((_, b) => Math.abs(b)) / level;
  const isSpread = spread > ROUNDING * level;
  return {
    size: isSpread && move > ROUNDING * level ? (SPREAD * (isEarly ? 2 * level : spread) * bump) / move : Infinity,
    canSwitch: (isSpread ? over((a, b) => Math.abs(b - growth * a)) : move) > ROUNDING * level,
    isSpread,
    cancellation: isSpread ? level / spread : 1,
  };
}

function responsesOf({ main, swept, substeps }: Plan): { variables: Response[]; gaps: Response[] } {
  const ends = [swept[0], swept[swept.length - 1]];
  const builder = new EngineBuilder({ ...main.spec, substeps }, 1);
  const levels = main.system.variables.map(({ name }): SwitchGap => ({ gap: named(name), isEarly: false }));
  const [first, second] = ends.map((variant) => [...levels, ...gapsOf(variant)]);
  // A parameter that sits at zero or one can simplify a branch away at one end.
  const count = first.length === second.length ? first.length : levels.length;
  const engine = builder.build(
    [first, second].flatMap((own, end) => own.slice(0, count).map(({ gap }) => builder.measure(ends[end], gap))),
  );
  const samples = engine.outputs.map((): number[] => []);
  for (let column = 0; column < COLUMNS; column++) {
    engine.run(main.spec.seed, column);
    engine.outputs.forEach((output, i) => samples[i].push(...output));
  }
  const bump = ends[1].value - ends[0].value;
  const all = first.slice(0, count).map(({ isEarly }, i) => responseOf(samples[i], samples[count + i], bump, isEarly));
  return { variables: all.slice(0, levels.length), gaps: all.slice(levels.length) };
}

/** The size is infinite if nothing responds. */
function probed(spec: SimulateSpec, parameter: string, bump: number): Scale {
  const wanted: Stencil = { parameter, order: 1, bump, side: 0, isDoubled: false };
  const { variables, gaps } = responsesOf(planOver(spec, fitStencil(spec, wanted)));
  const switches = gaps.filter(({ canSwitch }) => canSwitch);
  const [ofState, ofSwitches] = [variables, switches].map((own) => Math.min(...own.map(({ size }) => size)));
  const most = Math.max(Math.abs(valueOf(spec, parameter) ?? NaN), ofState);
  return {
    size: ofSwitches < Infinity ? Math.min(ofSwitches, most) : ofState,
    movesSwitch: switches.length > 0,
    isRandom: [...variables, ...gaps].some(({ isSpread }) => isSpread),
    cancellation: Math.max(...variables.map(({ cancellation }) => cancellation)),
  };
}

export function scaleOf(spec: SimulateSpec, parameter: string): Scale {
  const own = Math.abs(valueOf(spec, parameter) ?? NaN);
  let scale = probed(spec, parameter, 1e-4 * (own || 0.01));
  // A value next to zero says nothing of the scale, and its own share may be lost in rounding.
  if (own > 0 && own < 1e-4 && scale.size === Infinity) scale = probed(spec, parameter, 1e-6);
  if (scale.size === Infinity) return { ...scale, size: parameter === "rate" ? 1 / spec.horizon : own || 0.1 };
  // Paths may move as the root of a small bump, as they do in a time or in a variance near zero.
  for (let probes = 0; probes < MOST_PROBES; probes++) {
    const { size } = probed(spec, parameter, scale.size / 10);
    if (!(size > 2 * scale.size && size < Infinity)) break;
    scale = { ...scale, size };
  }
  return scale;
}
