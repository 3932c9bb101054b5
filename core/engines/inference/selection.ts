// Chooses a model from the series: levels or logarithms, then the drift, then the volatility and the shocks.
import type { Context } from "../../base/context.ts";
import { refuse } from "../../base/errors.ts";
import { lacksMemory, NO_MEMORY } from "../../datasets/memory.ts";
import { scalesOf, type Path } from "../../datasets/path.ts";
import type { Noise } from "../../models/volatility/model.ts";
import type { Volatility } from "../../models/volatility/processes.ts";
import type { Shocks } from "../../models/volatility/shock-kinds.ts";
import { byBic, fitCandidates, keyOf, type Candidate, type Entry } from "./candidates.ts";
import { pivotFor } from "./diffusion/pivot.ts";
import type { ModelSpec } from "./fit/options.ts";
import { chosenModel } from "./fit/problem.ts";

/** Each scale's random walk, and the same with a pull to a level. Its first parameter is the speed. */
const SCALES = { levels: ["bm", "ou"], logarithms: ["gbm", "exp-ou"] } as const;
/** The scale and the drift are judged under the best of these, so that neither is chosen to mimic the noise. */
const FIRST_NOISES: readonly Noise[] = [
  { volatility: "constant", shocks: "normal" },
  { volatility: "constant", shocks: "t" },
  { volatility: "gjr", shocks: "skew-t" },
];
const QUICK_VOLATILITIES: readonly Volatility[] = ["constant", "garch", "gjr", "egarch"];
const QUICK_SHOCKS: readonly Shocks[] = ["normal", "t", "skew-t"];
/** Those that take a few hundredths of a second on decades of days, the slowest first. */
export const QUICK_NOISES: readonly Noise[] = QUICK_VOLATILITIES.toReversed().flatMap((volatility) =>
  QUICK_SHOCKS.map((shocks) => ({ volatility, shocks })),
);
const REVERSION_SIGNIFICANCE: number = 0.05;
/** Fewer steps cannot tell one process from another, and more take a hidden volatility too long. */
export const [FEWEST_FOR_VOLATILITY, MOST_FOR_HIDDEN]: readonly number[] = [100, 20_000];
export const FEWEST_CYCLES: number = 3;
/** A lead in BIC under this is a tie. Logarithms win one, since they keep a positive series positive. */
export const TIE: number = 2;
/** The 1% point of the deviance of a pull to a trend, against a random walk: twice Dickey and Fuller's (1981) Φ₃. */
const TREND_DEVIANCE: number = 16.6;

export interface Selection {
  readonly chosen: Entry;
  /** Every model that was fitted, in order of BIC. */
  readonly entries: readonly Entry[];
  readonly scale: keyof typeof SCALES;
  /** How far behind in BIC the other scale came. It is negative if that led but failed a check, and NaN if it has no fit. */
  readonly scaleLead: number;
  readonly reversionPValue: number;
  /** The fits of the chosen drift, in order of BIC. */
  readonly rivals: readonly Entry[];
}

/** Fits those that are new, and returns the entries of all. */
type Trial = (candidates: readonly Candidate[], message: string, to: number) => Promise<Entry[]>;

const fitted = (entries: readonly Entry[]): Entry[] => byBic(entries).filter(({ maximum }) => maximum);

function trialsOn(path: Path, given: Partial<Noise>, context: Context, all: Map<string, Entry>): Trial {
  let from = 0;
  return async (asked, message, to) => {
    const wanted = asked.map(({ model, volatility, shocks }) => ({
      model,
      volatility: given.volatility ?? (path.steps.length < FEWEST_FOR_VOLATILITY ? "constant" : volatility),
      shocks: given.shocks ?? shocks,
    }));
    const distinct = [...new Map(wanted.map((candidate) => [keyOf(candidate), candidate])).values()];
    const candidates = distinct.filter(
      (candidate) =>
        !all.has(keyOf(candidate)) &&
        3 * chosenModel(candidate.model, candidate).parameters.length <= path.steps.length,
    );
    const entries = await fitCandidates({ path, candidates, withChecks: true }, context, {
      message,
      from,
      to: Math.max(from, to),
    });
    for (const entry of entries) all.set(keyOf(entry), entry);
    from = Math.max(from, to);
    return distinct.flatMap((candidate) => all.get(keyOf(candidate)) ?? []);
  };
}

/** The likelihood ratio of a pull to a level has Dickey and Fuller's law, under which BIC alone finds too many. */
function reversionPValue(walk: Entry | undefined, pulled: Entry | undefined, steps: number): number {
  if (!walk?.maximum || !pulled?.maximum) return pulled?.maximum ? 0 : 1;
  const root = Math.sqrt(Math.max(0, 2 * (pulled.logLikelihood - walk.logLikelihood)));
  return pivotFor("level", steps).randomWalkPValue(Math.sign(pulled.maximum.values[0]) * root);
}

type Drift = Omit<Selection, "entries" | "rivals">;

function scaleOf({ model }: Entry): Selection["scale"] {
  return SCALES.logarithms.some((name) => name === model) ? "logarithms" : "levels";
}

/** In order of BIC. */
async function fitScales(path: Path, trial: Trial, isLogarithm?: boolean): Promise<Entry[]> {
  const models = [...SCALES.levels, ...(scalesOf(path).least > 0 && !isLogarithm ? SCALES.logarithms : [])];
  const candidates = FIRST_NOISES.toReversed().flatMap((noise) => models.map((model) => ({ model, ...noise })));
  const entries = fitted(await trial(candidates, "Choosing between levels and logarithms", 0.15));
  const message = "No model has a proper maximum on this series. Check its values, or name a model.";
  return entries.length > 0 ? entries : refuse("model", message, "not-converged");
}

/** `best` is the leader of its scale among the `entries`. */
async function chooseDrift(best: Entry, entries: readonly Entry[], path: Path, trial: Trial): Promise<Drift> {
  const [{ years }, scale] = [scalesOf(path), scaleOf(best)];
  const [walk, pulled] = SCALES[scale].map((model) =>
    entries.find((entry) => keyOf(entry) === keyOf({ ...best, model })),
  );
  const pValue = reversionPValue(walk, pulled, path.steps.length);
  const plain = walk && (best === walk || pValue >= REVERSION_SIGNIFICANCE) ? walk : best;
  if (plain === walk && lacksMemory(path.values))
    refuse("model", `No model that reverts has a proper maximum. ${NO_MEMORY}`, "not-converged");
  const showsCycles = years >= FEWEST_CYCLES && years / path.steps.length <= 0.26;
  const timed = ["trend-ou", ...(showsCycles ? ["seasonal-ou"] : [])].map((model) => ({ ...best, model }));
  const level = entries.find((entry) => keyOf(entry) === keyOf({ ...best, model: "bm" })) ?? best;
  const isFound = ({ model, bic, logLikelihood }: Entry): boolean =>
    bic < entries[0].bic && (model !== "trend-ou" || 2 * (logLikelihood - level.logLikelihood) > TREND_DEVIANCE);
  const found = fitted(await trial(timed, "Choosing the drift", 0.2)).find(isFound);
  const chosen = found ?? plain;
  const scaleLead = (entries.find((entry) => scaleOf(entry) !== scale)?.bic ?? NaN) - best.bic;
  return chosen === plain
    ? { chosen, scale, scaleLead, reversionPValue: pValue }
    : { chosen, scale: "levels", scaleLead: NaN, reversionPValue: NaN };
}

const flawCount = ({ flaws = [] }: Entry): number => flaws.length;

/** The best by BIC of those that fail the fewest checks. */
function preferred(entries: readonly Entry[]): Entry {
  return fitted(entries).reduce((best, entry) => (flawCount(entry) < flawCount(best) ? entry : best));
}

/** A hidden volatility fattens the tails itself. Normal shocks then lose about n/ν² in deviance, and save log n in BIC. */
function mayBeNormal({ shocks, maximum }: Entry, steps: number): boolean {
  const nu = maximum?.values.at(shocks === "t" ? -1 : -2) ?? Infinity;
  return shocks.endsWith("t") && steps / nu ** 2 < 3 * Math.log(steps);
}

async function fitNoises(drift: Entry, steps: number, trial: Trial): Promise<void> {
  const quick = QUICK_NOISES.map((noise) => ({ model: drift.model, ...noise }));
  const [leader] = fitted([drift, ...(await trial(quick, "Choosing the volatility", 0.4))]);
  // The two slow kinds are tried only beside the leader, and only where it shows that there is something to find.
  const slow: Candidate[] = [];
  if (leader.volatility !== "constant" && steps <= MOST_FOR_HIDDEN) slow.push({ ...leader, volatility: "sv" });
  if (leader.shocks !== "normal" || flawCount(leader) > 0) slow.push({ ...leader, shocks: "jumps" });
  const entries = await trial(slow, "Trying a hidden volatility and jumps", 0.9);
  const hidden = entries.find(({ volatility }) => volatility === "sv");
  if (hidden && mayBeNormal(hidden, steps)) await trial([{ ...hidden, shocks: "normal" }], "Trying normal shocks", 1);
}

/** A volatility or shocks that are `given` are kept. Only the steps of `path` are seen. */
export async function selectModel(
  path: Path,
  given: Pick<ModelSpec, keyof Noise | "data">,
  context: Context,
): Promise<Selection> {
  const all = new Map<string, Entry>();
  const trial = trialsOn(path, given, context, all);
  const first = await fitScales(path, trial, given.data.log);
  const selectFrom = async (best: Entry): Promise<Selection> => {
    const drift = await chooseDrift(best, first, path, trial);
    await fitNoises(drift.chosen, path.steps.length, trial);
    const rivals = fitted([...all.values()].filter(({ model }) => model === drift.chosen.model));
    return { ...drift, chosen: preferred(rivals), entries: byBic([...all.values()]), rivals };
  };
  const leader = first.find((entry) => scaleOf(entry) === "logarithms" && entry.bic < first[0].bic + TIE) ?? first[0];
  const selection = await selectFrom(leader);
  // The scale that BIC put second has its turn if it passes a check that the winner fails.
  const others = first.filter((entry) => scaleOf(entry) !== scaleOf(leader));
  if (!others.some((entry) => flawCount(entry) < flawCount(selection.chosen))) return selection;
  const second = await selectFrom(others[0]);
  return flawCount(second.chosen) < flawCount(selection.chosen) ? second : { ...selection, entries: second.entries };
}
