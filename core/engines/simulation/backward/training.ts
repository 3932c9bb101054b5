// Learns an exercise rule on paths that reach the money, and finds the drifts under which to value it.
import type { Row } from "../../../base/result.ts";
import { refuse, unlessRefused } from "../../../base/errors.ts";
import { clamp, extent } from "../../../numerics/math/statistics.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";
import type { Plan, Variant } from "../run/plan.ts";
import { fitCellRules } from "./cells.ts";
import { malliavinDensity } from "./density.ts";
import {
  drawComponents,
  driftsOf,
  mixtureOf,
  NO_DRIFT,
  scoutsOf,
  DriftSurvey,
  underlyingDirections,
  type DriftMixture,
} from "./drifts.ts";
import { fitContinuations } from "./least-squares.ts";
import { discountsOf, PolicyFollower, STREAMS, type Policy } from "./policy.ts";
import { drawnStepOf } from "./regressors.ts";
import type { ExerciseSpec } from "../options/backward.ts";
import { walkerFor, wholePaths, type Snapshot, type DateWalker } from "./walker.ts";
import { isBrownian } from "../system/system.ts";

export interface Training {
  readonly policy: Policy;
  readonly paths: number;
  /** The payoff at the start. */
  readonly today: number;
  readonly density: Row[];
}

/** Numbers held for the training paths. */
const TRAINING_VALUES: number = 3e7;
const [FEWEST_PATHS, PATHS_PER_FEATURE, CELL_PATHS]: readonly number[] = [2 ** 11, 2 ** 15, 2 ** 17];
const SCOUT_PATHS: number = 2 ** 13;
const BEARING_PATHS: number = 2 ** 11;
const MOST_GRID_DIMENSIONS: number = 3;
/** A quantity is rare when fewer plain paths than this share carry its mean. */
const RARE: number = 0.02;
/** The exercise region may lie this many standard deviations beyond where the payoff gets its mean. */
const BEYOND: number = 3;

interface Setting {
  readonly variant: Variant;
  readonly walker: DateWalker;
  readonly dates: number;
  readonly discounts: readonly number[];
}

function requireMethod({ system: { variables } }: Variant, method: ExerciseSpec["method"]): void {
  const tooCoarse = `A grid of cells is too coarse beyond ${MOST_GRID_DIMENSIONS} variables. Use "least-squares".`;
  if (method !== "least-squares" && variables.length > MOST_GRID_DIMENSIONS)
    refuse("exercise.method", tooCoarse, "bad-method");
  if (method === "malliavin" && !variables.every(isBrownian)) {
    const message =
      'Malliavin\'s weights need a state that the Brownian motions alone decide, as under GBM or a basket. Use "least-squares".';
    refuse("exercise.method", message, "bad-method");
  }
}

/** Each scout is read at one date, so the survey is of the payoffs of all the dates together. */
function surveyPayoffs({ variant: { spec }, walker, dates, discounts }: Setting, scouts: DriftMixture): DriftSurvey {
  const survey = new DriftSurvey(scouts);
  const drifts = driftsOf(scouts, drawComponents(scouts, SCOUT_PATHS, spec.seed, STREAMS.payoffs));
  let snapshot = walker.start(SCOUT_PATHS);
  for (let date = 1; date <= dates; date++) {
    snapshot = walker.advance(snapshot, date - 1, STREAMS.payoffs, drifts);
    for (let path = date - 1; path < SCOUT_PATHS; path += dates)
      survey.add(discounts[date] * snapshot.payoff[path], snapshot, path, (spec.horizon * date) / dates);
  }
  return survey;
}

/** Of what the rule pays before the horizon. */
function surveyExercises(plan: Plan, policy: Policy): DriftSurvey {
  const [survey, follower] = [new DriftSurvey(policy.mixture), new PolicyFollower(policy, false, plan)];
  const { dates, discounts } = follower;
  follower.walk(SCOUT_PATHS, STREAMS.exercises, (date, snapshot, stops) => {
    for (const path of stops) {
      const cash = date < dates ? discounts[date] * snapshot.payoff[path] : 0;
      survey.add(cash, snapshot, path, (policy.spec.horizon * date) / dates);
    }
  });
  return survey;
}

/** A drifted path is carried some way along its direction by a date of its own, and is there released. */
function trainingPaths(
  { variant: { spec }, walker, dates }: Setting,
  mixture: DriftMixture,
  count: number,
): { snapshots: Snapshot[]; releases: Int32Array } {
  const components = drawComponents(mixture, count, spec.seed, STREAMS.training);
  const random = new RandomStream(spec.seed, 2 ** 48);
  const releases = components.map((component) =>
    component === 0 ? 0 : Math.ceil((dates - 1) * random.uniform() ** 2),
  );
  const speeds = new Float64Array(count).map((_, path) => {
    const furthest = mixture[components[path]].speed * Math.sqrt(spec.horizon) + BEYOND;
    return releases[path] && (furthest * random.uniform()) / Math.sqrt((spec.horizon * releases[path]) / dates);
  });
  const drifts = driftsOf(mixture, components, (path) => speeds[path]);
  const snapshots = wholePaths(walker, { count, dates, stream: STREAMS.training }, (date) => {
    for (const drift of drifts) for (let path = 0; path < count; path++) if (releases[path] === date) drift[path] = 0;
    return drifts.length > 0 ? drifts : undefined;
  });
  return { snapshots, releases };
}

function learn(plan: Plan, { dates, method }: ExerciseSpec, isDrifted: boolean): Training {
  const { spec, system } = plan.main;
  const [walker, discounts] = [walkerFor(plan, dates, true), discountsOf(plan, dates)];
  const setting = { variant: plan.main, walker, dates, discounts };
  const start = walker.start(1);
  const room = TRAINING_VALUES / (dates * Object.values(start).flat().length);
  const [paths, cellPaths] = [PATHS_PER_FEATURE * Math.min(2, start.features.length), CELL_PATHS].map((most) =>
    Math.floor(clamp(room, FEWEST_PATHS, most)),
  );
  const plainPaths = (count: number, stream: number): Snapshot[] => wholePaths(walker, { count, dates, stream });
  const directions = underlyingDirections(plainPaths(BEARING_PATHS, STREAMS.bearing)[dates]);
  const scouts = isDrifted ? scoutsOf(system, directions, spec.horizon) : NO_DRIFT;
  const payoffs = surveyPayoffs(setting, scouts);
  const isRare = payoffs.effectiveShare < RARE;
  const fitted = (): Policy["continuations"] => {
    const spread = isDrifted ? directions.map((direction) => ({ direction, speed: 0, share: 0.1 })) : [];
    const mixture = mixtureOf(isRare ? 0.25 : 0.75, [...payoffs.components, ...spread]);
    const { snapshots, releases } = trainingPaths(setting, mixture, paths);
    if (snapshots.slice(1).some(({ payoff }) => extent(payoff)[0] < 0)) {
      const message =
        "The payoff can be negative, but a right to exercise is never worth less than nothing. Write it as max(…, 0).";
      refuse("payoff", message, "bad-method");
    }
    return fitContinuations(snapshots, discounts, releases);
  };
  const continuations = fitted();
  const gridded = method === "least-squares" ? [] : plainPaths(cellPaths, STREAMS.training);
  const cells = method === "least-squares" ? undefined : fitCellRules(gridded, discounts, spec.horizon / dates, method);
  const exercises = surveyExercises(plan, { spec, continuations, cells, mixture: scouts, driftsToHorizon: false });
  const drifted = [payoffs, exercises].flatMap((survey) => (survey.effectiveShare < RARE ? survey.components : []));
  const mixture = mixtureOf(isRare ? 0.25 : 0.5, drifted);
  return {
    policy: { spec, continuations, cells, mixture, driftsToHorizon: isRare && payoffs.isHeavyTailed },
    paths: cells ? cellPaths : paths,
    today: start.payoff[0],
    density: method === "malliavin" ? malliavinDensity(plan.main, gridded[dates], spec.horizon) : [],
  };
}

export function train(plan: Plan, exercise: ExerciseSpec): Training {
  requireMethod(plan.main, exercise.method);
  // An exact square-root step takes no normal, so no drift moves it.
  const canDrift = plan.main.steppers.some((_, i) => !drawnStepOf(plan.main, i, 1));
  // Drifted paths may go where the model or the payoff is not defined, and plain paths never do.
  return unlessRefused(() => learn(plan, exercise, canDrift)) ?? learn(plan, exercise, false);
}
