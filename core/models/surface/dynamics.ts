// A calibration's model as a system that the engine can step.
import { completeKernel } from "./kernels.ts";
import { kernelSchema, type DynamicsName, type KernelSpec, type SurfaceSpec } from "./spec.ts";
import { Surface } from "./surface.ts";
import { DriftlabError } from "../../base/errors.ts";
import { sum } from "../../numerics/math/statistics.ts";
import { formatNumber } from "../../base/text.ts";
import { expiryRows, kernelMotion, martingaleMotion, periodRows } from "./motions.ts";
import type { SimulateSpec } from "../../engines/simulation/options/spec.ts";
import type { ModelSpec } from "../../engines/simulation/options/model.ts";
import { systemOf, type System } from "../../engines/simulation/system/system.ts";

export const CALIBRATED: string = "local-vol";
/** Steps times substeps. Each has a row in the tables. */
export const MOST_CALIBRATED_STEPS: number = 8192;
/** Steps to the horizon by default. Under Bass's dynamics they limit how far an expiry moves. */
const FEWEST_STEPS: Readonly<Record<DynamicsName, number>> = { dupire: 64, bass: 128, kernel: 1 };
/** A period of Dupire's dynamics lasts this share of the time so far with one substep, and less with more. */
const LONGEST_PERIOD: number = 1 / 64;
const SHORTEST_PERIOD: number = 1 / 256;
/** Systems are kept until they hold this many steps together. A small one counts as `LEAST_WEIGHT` steps. */
const KEPT_STEPS: number = 4 * MOST_CALIBRATED_STEPS;
const LEAST_WEIGHT: number = 2048;

function refuse(field: string, message: string): never {
  throw new DriftlabError("bad-model", message, { field });
}

export function isCalibrated({ name, surface }: ModelSpec): boolean {
  return name === CALIBRATED || surface !== undefined;
}

function checked({ model, rate, dividendYield, scheme }: SimulateSpec): { spec: SurfaceSpec; dynamics: DynamicsName } {
  const { name, surface: spec, kernel, dynamics = spec?.map === "lagrange" ? "kernel" : "dupire", ...rest } = model;
  if (spec === undefined || (name ?? CALIBRATED) !== CALIBRATED)
    refuse(
      "model.surface",
      `The model "${CALIBRATED}" is a calibration's result. Take it whole from that result's "model".`,
    );
  const [stray] = Object.keys(rest);
  if (Object.keys(rest).length > 0) refuse(`model.${stray}`, `A calibrated model takes no "${stray}". Remove it.`);
  if (rate !== 0 || dividendYield !== 0)
    refuse(
      rate === 0 ? "dividendYield" : "rate",
      "A calibrated model brings its own forwards and discounts. Leave the rate and the yield empty.",
    );
  if (scheme !== "auto") refuse("scheme", 'A calibrated model has one scheme for each of its dynamics. Use "auto".');
  if (spec.map === "lagrange" && dynamics !== "kernel") {
    refuse(
      "model.dynamics",
      `Dupire's and Bass's dynamics need a surface with no arbitrage. Calibrate with the spline map, or use the ${kernel?.name ?? "brownian"} kernel's own dynamics.`,
    );
  }
  return { spec, dynamics };
}

/** All that a calibrated system depends on. */
interface Blueprint {
  readonly spec: SurfaceSpec;
  readonly kernel: KernelSpec;
  readonly dynamics: DynamicsName;
  readonly horizon: number;
  /** Steps in all. */
  readonly steps: number;
  /** Under Dupire's dynamics, the share of the time so far that a period lasts, and how much it is stretched. */
  readonly periods?: { readonly share: number; readonly stretch: number };
}

function systemFrom({ spec, kernel, dynamics, horizon, steps, periods }: Blueprint): System {
  const surface = new Surface(spec, kernel);
  const rows = { dt: horizon / steps, count: steps + 1 };
  const expiries = spec.slices.map(({ years }) => years);
  const ends = periods ? periodRows(expiries, rows, periods.share, periods.stretch) : expiryRows(expiries, rows);
  const market = { surface, spot: spec.spot, expiries };
  const motion = dynamics === "kernel" ? kernelMotion(market, rows) : martingaleMotion(market, ends, rows);
  const {
    variables: [driver, ...others],
    loadings,
  } = systemOf({ model: motion.model, rate: 0, dividendYield: 0, riskNeutral: false });
  // Between expiries, Bass's construction has a law of its own.
  const hasSurfaceLaw = dynamics !== "bass" || horizon >= Math.max(...expiries) || expiries.includes(horizon);
  return {
    variables: [{ ...driver, restart: motion.restart }, ...others],
    loadings,
    derived: new Map([["x", motion.price]]),
    parameters: new Map([["x0", spec.spot]]),
    calibration: { surface, dynamics, hasSurfaceLaw, fewestSteps: FEWEST_STEPS[dynamics] },
  };
}

/** The systems last asked for, by their blueprints' text, with the latest last. */
const kept: Map<string, { readonly system: System; readonly weight: number }> = new Map();

function keptSystem(blueprint: Blueprint): System {
  const key = JSON.stringify(blueprint);
  // It is built from a copy, because its tables are filled later, when the caller's spec may have changed.
  const entry = kept.get(key) ?? {
    system: systemFrom(JSON.parse(key) as Blueprint),
    weight: Math.max(blueprint.steps, LEAST_WEIGHT),
  };
  kept.delete(key);
  kept.set(key, entry);
  let weight = sum([...kept.values()].map((each) => each.weight));
  for (const [oldest, each] of kept) {
    if (weight <= KEPT_STEPS) break;
    kept.delete(oldest);
    weight -= each.weight;
  }
  return entry.system;
}

/**
 * The tables are for the spec's own dates and substeps, and are computed only when a path needs them. Equal models on
 * equal grids share them. `stretch` makes Dupire's periods that many times longer on the same steps, which shows the
 * bias that their length leaves.
 */
export function calibratedSystem(simulation: SimulateSpec, stretch: number = 1): System {
  const { spec, dynamics } = checked(simulation);
  const { model, horizon, substeps = 1 } = simulation;
  const kernel = completeKernel(model.kernel ?? kernelSchema.parse({}), "model.kernel");
  const steps = simulation.steps * substeps;
  if (steps > MOST_CALIBRATED_STEPS)
    refuse(
      "steps",
      `A calibrated model takes at most ${formatNumber(MOST_CALIBRATED_STEPS)} steps in all, and this needs ${formatNumber(steps)}. Use fewer dates or substeps.`,
    );
  const share = Math.max(LONGEST_PERIOD / substeps, SHORTEST_PERIOD);
  return keptSystem({
    spec,
    kernel,
    dynamics,
    horizon,
    steps,
    ...(dynamics === "dupire" && { periods: { share, stretch } }),
  });
}
