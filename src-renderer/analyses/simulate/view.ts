import type { Draft } from "../../../core/datasets/records.ts";
import { DEFAULT_MOST_PATHS, DEFAULT_PATHS, type SimulateSpec } from "../../../core/engines/simulation/options/spec.ts";
import { sweepable, valueOf } from "../../../core/engines/simulation/options/sweep.ts";
import { noiseIn } from "../../../core/engines/simulation/options/noise.ts";
import { TRADING_DAY } from "../../../core/models/volatility/dynamics.ts";
import { isPlain } from "../../../core/models/volatility/model.ts";
import { choicesOf, type Layout } from "../../fields/field.ts";
import type { FormValues } from "../../fields/form.ts";
import { drop, FORMULAS, retyping } from "../../forms/leftovers.ts";
import { exampleModel, variablesOf } from "../../forms/models.ts";
import { freeFields } from "../../forms/parameters.ts";
import type { Scene } from "../../forms/view.ts";

/** Path-steps that finish in about a second. */
const QUICK_WORK: number = 1.5e8;

const DRIVERS: Readonly<Record<string, object>> = {
  rates: { lending: 0.04, borrowing: 0.06 },
  typed: { formula: "-rate * y" },
};

/** Where a barrier or a sweep starts: 30% below a value, and 30% above. */
function around(centre: number): number[] {
  return [0.7, 1.3].map((factor) => Number((factor * centre).toPrecision(3)));
}

function chooseBarrier(form: FormValues, { model, barrier }: SimulateSpec, type?: string): void {
  const [below, above] = around(model.surface?.spot ?? [model.x0 ?? 100].flat()[0]);
  const level = barrier?.type[0] === type?.[0] ? barrier?.level : type?.startsWith("up") ? above : below;
  // A model that moves in whole steps has no path between them.
  const watching = !barrier && !isPlain(noiseIn(model)) && { monitoring: "dates" };
  form.set("barrier", type && { ...watching, ...barrier, type, level });
}

function chooseSweep(form: FormValues, spec: SimulateSpec, parameter?: string): void {
  const [from, to] = around(valueOf(spec, parameter ?? "") || 0.05);
  form.set("sweep", parameter && { parameter, from, to });
}

function backwardLayout(form: FormValues): Layout {
  const hasRates = (form.get("driver.lending") ?? form.get("driver.borrowing")) !== undefined;
  const dates = Number(form.get("steps")) > 1 ? form.get("steps") : 10;
  return {
    exercise: { kind: "switch", choose: (isOn?: true) => form.set("exercise", isOn && { dates, today: true }) },
    "exercise.dates": {},
    "exercise.today": {},
    "exercise.method": {},
    "exercise.upperBound": {},
    driver: {
      kind: "choice",
      choices: choicesOf({ rates: "Lending and borrowing rates", typed: "Typed" }),
      current: form.get("driver") && (hasRates ? "rates" : "typed"),
      choose: (kind: string) => form.set("driver", DRIVERS[kind]),
    },
    "driver.formula": { shown: !hasRates },
    "driver.lending": { shown: hasRates },
    "driver.borrowing": { shown: hasRates },
  };
}

function reductionLayout(form: FormValues): Layout {
  const current = ([form.get("varianceReduction") ?? []].flat() as string[]).filter((method) => method !== "auto");
  return {
    varianceReduction: {
      current,
      // The latest choice decides whether it is a list of methods. What only the old methods needed goes with them.
      choose(values?: string[]): void {
        const methods = values?.at(-1) === "none" ? "none" : values?.filter((value) => value !== "none");
        form.set("varianceReduction", methods);
        if (!methods?.includes("control-typed")) form.set("control", undefined);
        if (!methods?.includes("shift")) form.set("shift", undefined);
        if (!methods?.includes("guided") && !methods?.includes("control-hedge")) drop(form, "guide");
        if (![methods].flat().some((method) => method?.startsWith("control"))) drop(form, "controlCoefficients");
      },
    },
    control: { shown: current.includes("control-typed") || form.get("control") !== undefined },
    controlCoefficients: { shown: current.some((method) => method.startsWith("control")) },
    shift: { shown: current.includes("shift") },
    guide: { shown: current.includes("guided") || current.includes("control-hedge") },
  };
}

export function layout({ form }: Scene): Layout {
  const [model = {}, parameters = {}, barrier, rate] = ["model", "parameters", "barrier", "rate"].map(form.get);
  const spec = { model, parameters, barrier, rate } as SimulateSpec;
  const known = [...variablesOf(spec.model), ...Object.keys(spec.model.parameters ?? {}), "T", "x0", "rate"];
  // A calibrated model brings its own forwards and discounts.
  const hasCurves = spec.model.surface !== undefined;
  const greeks = [...(hasCurves ? [] : ["delta", "gamma", "vega"]), ...sweepable(spec).map((name) => `d/${name}`)];
  return {
    payoff: { choose: retyping(form, "payoff", "parameters", FORMULAS) },
    parameters: freeFields(form, "parameters", ["payoff", "barrier.on"], known),
    horizon: {},
    steps: {},
    rate: { shown: !hasCurves },
    paths: form.get("targetError") ? { unset: `Up to 1e${Math.log10(DEFAULT_MOST_PATHS)}` } : {},
    riskNeutral: {
      shown: !hasCurves,
      choose(isOn?: true): void {
        form.set("riskNeutral", isOn);
        if (!isOn) drop(form, "dividendYield");
      },
    },
    dividendYield: { shown: form.get("riskNeutral") === true },
    modelRisk: { shown: hasCurves },
    "barrier.type": { shown: true, choose: (type?: string) => chooseBarrier(form, spec, type) },
    "barrier.level": {},
    "barrier.rebate": {},
    barrier: { shown: barrier !== undefined },
    "sweep.parameter": {
      shown: true,
      choices: choicesOf(sweepable(spec)),
      choose: (parameter?: string) => chooseSweep(form, spec, parameter),
    },
    sweep: { shown: form.get("sweep") !== undefined },
    ...backwardLayout(form),
    greeks: {
      choices: choicesOf(greeks),
      choose(names?: string[]): void {
        form.set("greeks", names);
        if (!names?.length) drop(form, "greekMethod");
      },
    },
    ...reductionLayout(form),
    targetError: { share: 1 },
    scheme: {},
    substeps: {},
    integration: { share: 0.5 },
    multilevel: {},
    biasCheck: {},
    extrapolate: {},
    keptPaths: { share: 1 },
  };
}

export function start(): object {
  return { model: exampleModel("gbm"), rate: 0.05, payoff: "max(x - K, 0)", parameters: { K: 100 } };
}

/** A volatility model takes each of its own steps, at about five times the cost of a diffusion's. */
function ownWork({ model, horizon }: Partial<SimulateSpec>): number | undefined {
  if (!model || isPlain(noiseIn(model))) return undefined;
  return (5 * (horizon ?? 1)) / Number(model.parameters?.period ?? TRADING_DAY);
}

export function isQuick(draft: Draft): boolean {
  const {
    paths = DEFAULT_PATHS,
    steps,
    substeps,
    targetError,
    sweep,
    compareMethods,
    modelRisk,
    greeks,
    exercise,
  } = draft as SimulateSpec;
  const allSteps = ownWork(draft as SimulateSpec) ?? (substeps === undefined ? Math.max(steps, 64) : steps * substeps);
  const runs = (sweep ? 5 : 1) * (1 + 6 * greeks.length) * (compareMethods || modelRisk ? 30 : 1);
  return (exercise?.dates ?? 0) <= 12 && targetError === undefined && paths * allSteps * runs <= QUICK_WORK;
}
