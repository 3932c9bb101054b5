import { refuse } from "../../base/errors.ts";
import { toLatex } from "../../numerics/formula/latex.ts";
import { parseFormula } from "../../numerics/formula/parse.ts";
import { averageOf, batchMeans, cumulative, type Average, type Sums } from "./average.ts";
import { DensityRecorder } from "./density.ts";
import { dynamicsOf } from "./dynamics.ts";
import { exactOf, type Exact } from "./exact.ts";
import { runPath, type Cells, type Course } from "./path.ts";
import { STIFFNESS, controlOf, paceOf, type ControlProcess, type Pace } from "./pilot.ts";
import { longRunSchema, stepRuleTitles, varianceTitles, type LongRunSpec } from "./definition.ts";
import { linspace, sum } from "../../numerics/math/statistics.ts";
import { alignedLatex, systemLatex } from "../../engines/simulation/run/describe.ts";
import { loggedWarnings } from "../../engines/simulation/options/logged.ts";
import { unusedInModel } from "../../engines/simulation/options/unused.ts";
import { unusedWarnings } from "../../base/unused.ts";
import { formatNumber, listOf } from "../../base/text.ts";
import type { Outcome } from "../../presentation/analysis.ts";
import type { Context } from "../../base/context.ts";
import { warningsFrom, type Estimate, type Warning } from "../../base/result.ts";
import { meanVerdict } from "../../presentation/text/verdict.ts";

const CELLS: number = 4000;
const [MOST_DEFAULT_STEPS, MOST_STEPS]: readonly number[] = [2e7, 2e9];

function courseOf(spec: LongRunSpec, { fastest, slowest }: Pace): Course {
  const round = (value: number): number => Number(value.toPrecision(2));
  const horizon = spec.horizon ?? round(Math.min(5000 / slowest, (MOST_DEFAULT_STEPS * STIFFNESS) / fastest));
  const shrinkage = spec.scheme === "decreasing" ? Math.sqrt(1 + slowest * horizon) : 1;
  const step = spec.step ?? round((STIFFNESS * Math.min(shrinkage, 20)) / fastest);
  const burnIn = spec.burnIn ?? round(Math.min(10 / slowest, horizon));
  const steps = (burnIn + horizon * shrinkage) / step;
  if (steps > MOST_STEPS)
    refuse(
      "horizon",
      `That takes about ${formatNumber(steps, 2)} steps, over the limit of ${formatNumber(MOST_STEPS)}. Shorten the horizon, or lengthen the step.`,
    );
  if (horizon < (1000 * step) / shrinkage && spec.step !== undefined)
    refuse("step", "The horizon must hold at least 1,000 steps. Shorten the step, or lengthen the horizon.");
  const cells = Math.max(1000, Math.min(CELLS, Math.floor(horizon / step)));
  return { scheme: spec.scheme, seed: spec.seed, stream: 0, horizon, burnIn, step, speed: slowest, cells };
}

function sumsOf({ times, values, squares, controls }: Cells, control?: ControlProcess): Sums {
  const rest = values.map((value, i) => value - sum(control?.coefficients.map((own, j) => own * controls[j][i]) ?? []));
  const [mean, square] = [values, squares].map((cells) => sum(cells) / sum(times));
  const spread = square - mean ** 2 > 1e-12 * square ? square - mean ** 2 : 0;
  return { times: cumulative(times), values: cumulative(rest), spread };
}

function warningsOf(plain: Average, mean: Estimate, sums: Sums, exact: Exact | undefined): Warning[] {
  const isOff =
    exact &&
    Math.abs(mean.value - exact.mean) >
      4 * (mean.stdError ?? 0) + 1e-3 * Math.sqrt(sums.spread) + 1e-4 * Math.abs(exact.mean);
  return warningsFrom({
    "short-run":
      plain.memories < 10 &&
      "The path is short against the function's memory, so the interval is too narrow. Lengthen the horizon.",
    "no-variance":
      exact?.variance === Infinity &&
      "The law's tails are so fat that the average has no finite variance, and the interval is too narrow. Use a bounded function.",
    "step-bias":
      isOff &&
      plain.memories >= 10 &&
      "The average is over four standard errors from the quadrature, which points to the bias of the step. Use a smaller one.",
  });
}

export function run(spec: LongRunSpec, _: undefined, context: Context): Outcome<LongRunSpec> {
  const dynamics = dynamicsOf(spec);
  const pace = paceOf(dynamics, spec.seed);
  const exact = exactOf(dynamics, pace);
  if (spec.edgeworth && (!exact || spec.control || spec.timeChange !== undefined))
    refuse("edgeworth", "Edgeworth's correction needs one variable, with no control or time change. Turn it off.");
  const course = courseOf(spec, pace);
  const { horizon, step, burnIn, speed, cells } = course;
  const control = controlOf(dynamics, course, spec.control);
  const recorder = exact && new DensityRecorder(exact);
  const path =
    runPath(dynamics, {
      ...course,
      controlSpeeds: control?.speeds,
      onStep: recorder && ((from, to, dt): void => recorder.record(from, to, dt)),
      onCell: (fraction) => context.progress({ fraction, message: "Following the path" }),
    }) ??
    refuse(
      "step",
      'The path exploded. Use a smaller step or the scheme "implicit", and check that the model reverts.',
      "exploded",
    );
  const [plainSums, sums] = [sumsOf(path), sumsOf(path, control)];
  const plain = batchMeans(plainSums, cells, spec.level);
  if (!exact && plain.memories < 4)
    refuse(
      "model",
      "The average does not settle: the function has no stationary law under this model, or the horizon is too short to show one. Check that its variables revert, or lengthen the horizon.",
      "no-stationary-law",
    );
  const estimateAt = (end: number): Estimate => {
    const { batches } = batchMeans(plainSums, end, spec.level);
    const { value, stdError, critical } = averageOf(sums, end, spec, speed, batches);
    const centre = value - (spec.edgeworth && exact ? exact.shift(path.states[0][0], critical) / sums.times[end] : 0);
    const [low, high] = [centre - critical * stdError, centre + critical * stdError];
    return { value, stdError, low, high, method: spec.variance, meaning: "Stationary mean" };
  };
  const mean = estimateAt(cells);
  const [stdError, halfWidth] = [mean.stdError ?? NaN, ((mean.high ?? NaN) - (mean.low ?? NaN)) / 2];
  const unused = unusedInModel(spec.model, [spec.function, spec.timeChange]);
  const warnings = [
    ...unusedWarnings(longRunSchema, unused),
    ...loggedWarnings(spec.model, spec.function),
    ...warningsOf(plain, mean, sums, exact),
  ];
  const running = linspace(cells / 40, cells, 79).map((position) => {
    const [end, time] = [Math.max(100, Math.round(position)), (horizon * Math.max(100, Math.round(position))) / cells];
    const { value, low, high, stdError: error } = estimateAt(end);
    const without = control && { plain: plainSums.values[end] / plainSums.times[end] };
    return { time, value, low, high, variance: time * (error ?? NaN) ** 2, ...without };
  });
  const average = `\\lim_{T \\to \\infty} \\frac{1}{T} \\int_0^T ${toLatex(parseFormula(spec.function), new Map(), "factor")}\\,dt`;
  return {
    spec: { ...spec, horizon, step, burnIn },
    title: `Long-run average under ${dynamics.system.title}`,
    equation: alignedLatex([...systemLatex(dynamics.system), average]),
    verdict: meanVerdict(mean, exact?.mean ?? NaN, warnings, spec.level),
    estimates: { mean },
    statistics: {
      asymptoticVariance: horizon * stdError ** 2,
      ...(exact && { exactMean: exact.mean }),
      ...(exact && !control && spec.timeChange === undefined && { exactVariance: exact.variance }),
      ...(control && {
        varianceRatio: (plain.stdError / batchMeans(sums, cells, spec.level, plain.batches).stdError) ** 2,
        controlSpeed: control.speed,
      }),
      ...(spec.precision !== undefined && { horizonNeeded: Math.ceil(horizon * (halfWidth / spec.precision) ** 2) }),
      steps: path.steps,
    },
    conventions: {
      scheme: `Euler, ${stepRuleTitles[spec.scheme].toLowerCase()}, from a step of ${formatNumber(step)} years. The first ${formatNumber(burnIn)} years are not counted. The interval leaves out the bias of the step.`,
      interval: `${varianceTitles[spec.variance]}${spec.variance === "batch-means" ? `, over ${plain.batches} batches` : ""}${spec.edgeworth ? ", centred by Edgeworth's expansion" : ""}.`,
      ...(control && {
        control: `${spec.control === true ? "Learnt on another path. It acts as" : "Given:"} an Ornstein-Uhlenbeck process with speed ${formatNumber(control.speed, 3)} and weights ${listOf(control.weights.map((weight) => formatNumber(weight, 3)))}.`,
      }),
      ...(spec.timeChange !== undefined && {
        timeChange: `The horizon covers ${formatNumber(sums.times[cells], 4)} years of the model's own time.`,
      }),
    },
    warnings,
    tables: {
      running: running.filter(({ time }, i) => time !== running[i - 1]?.time),
      ...recorder?.tables(speed),
      path: path.states.map(([value], i) => ({ time: (horizon * i) / cells, value })),
    },
  };
}
