// A calibration's model as a driver, and the tables that map it to the price.
import { formatNumber, listOf, quoted } from "../../base/text.ts";
import { sum } from "../../numerics/math/statistics.ts";
import { refuseModel } from "../parts/model.ts";
import { completeKernel } from "./kernels.ts";
import { localVolatility } from "./local-volatility.ts";
import { expiryRows, kernelMotion, martingaleMotion, periodRows, type Motion } from "./motions.ts";
import { fittedToSurface, hestonMotion, leveragedMotion } from "./stochastic.ts";
import type { Parameters } from "../parts/parameters.ts";
import {
  dynamicsParameters,
  dynamicsTitles,
  kernelSchema,
  usualDynamics,
  type DynamicsName,
  type KernelSpec,
  type SurfaceSpec,
} from "./spec.ts";
import { Surface } from "./surface.ts";

/** Steps times substeps. Each has a row in the tables. */
export const MOST_CALIBRATED_STEPS: number = 8192;
/** A period of Dupire's dynamics lasts this share of the time so far with one substep, and less with more. */
const LONGEST_PERIOD: number = 1 / 64;
const SHORTEST_PERIOD: number = 1 / 256;
/** Calibrations are kept until they hold this many steps together. A small one counts as `LEAST_WEIGHT` steps. */
const KEPT_STEPS: number = 4 * MOST_CALIBRATED_STEPS;
const LEAST_WEIGHT: number = 2048;

const RANGES: Readonly<Partial<Record<string, readonly number[]>>> = {
  ...{ rho: [-1, 1], mixing: [0, 1] },
  ...{ jumpRate: [0, 100], jumpMean: [-5, 5], jumpSpread: [0, 5] },
};

interface Traits {
  /** In LaTeX. */
  readonly equation: string;
  /** Steps to the horizon by default. With 1, any steps have the model's law. */
  readonly fewestSteps: number;
  /** Whether the tables keep the price a martingale, for which they are made for one step. */
  readonly isMartingale: boolean;
  /** Whether short periods stand for a diffusion. Their length then biases the path, but not the law at the horizon. */
  readonly hasShortPeriods?: boolean;
  /** Whether every step ends on the surface's law. */
  readonly isAnchored?: boolean;
}

const VARIANCE: string = String.raw`dv = \kappa(\theta - v)\,dt + \xi\sqrt{v}\,dB`;
const OWN_FORWARD: string = String.raw`\frac{dx}{x} = \frac{F'(t)}{F(t)}\,dt`;

const TRAITS: Readonly<Record<DynamicsName, Traits>> = {
  dupire: { equation: localVolatility.equation(), fewestSteps: 64, isMartingale: true, hasShortPeriods: true },
  // The steps limit how far an expiry moves.
  bass: {
    equation: String.raw`x = F(t)\,\mathbb{E}\left[f_i(W_{T_i}) \mid W_t\right], \quad T_{i-1} < t \le T_i`,
    fewestSteps: 128,
    isMartingale: true,
  },
  kernel: { equation: "x = g(t, X_t)", fewestSteps: 1, isMartingale: false },
  "local-stochastic": {
    equation: String.raw`${OWN_FORWARD} + L(t, x)\sqrt{v}\,dW, \quad ${VARIANCE.replace("\\xi", "m\\,\\xi")}`,
    ...{ fewestSteps: 64, isMartingale: true, isAnchored: true },
  },
  heston: {
    equation: String.raw`${OWN_FORWARD} + \sqrt{v}\,dW, \quad ${VARIANCE}`,
    fewestSteps: 64,
    isMartingale: true,
  },
  bates: {
    equation: String.raw`${OWN_FORWARD} + \sqrt{v}\,dW + (e^J - 1)\,d\tilde{N}, \quad ${VARIANCE}`,
    ...{ fewestSteps: 64, isMartingale: true },
  },
};

export interface Calibration extends Motion, Traits {
  readonly title: string;
  readonly surface: Surface;
  readonly spot: number;
  /** Whether the law at the horizon is the surface's. */
  readonly hasSurfaceLaw: boolean;
  /** Of a variance and jumps, with those that were fitted to the surface. */
  readonly parameters: Parameters;
}

/** What a simulation's spec says of it. */
interface Request extends Readonly<Record<"rate" | "dividendYield" | "horizon" | "steps", number>> {
  readonly model: {
    name?: string;
    surface?: SurfaceSpec;
    kernel?: KernelSpec;
    dynamics?: DynamicsName;
    parameters?: object;
  };
  readonly scheme: string;
  readonly substeps?: number;
}

function checked({ model, rate, dividendYield, scheme }: Request): { spec: SurfaceSpec; dynamics: DynamicsName } {
  const { name, surface: spec, kernel, dynamics = usualDynamics(spec), ...rest } = model;
  const unfitted = `The model "${localVolatility.name}" is a calibration's result. Take it whole from that result's "model".`;
  if (spec === undefined || (name !== undefined && name !== localVolatility.name))
    refuseModel("model.surface", unfitted);
  for (const stray of Object.keys(rest).filter((key) => key !== "parameters"))
    refuseModel(`model.${stray}`, `A calibrated model takes no "${stray}". Remove it.`);
  const curves = "A calibrated model brings its own forwards and discounts. Leave the rate and the yield empty.";
  if (rate !== 0 || dividendYield !== 0) refuseModel(rate === 0 ? "dividendYield" : "rate", curves);
  if (scheme !== "auto")
    refuseModel("scheme", 'A calibrated model has one scheme for each of its dynamics. Use "auto".');
  if (spec.map === "lagrange" && dynamics !== "kernel") {
    const message = `These dynamics need a surface with no arbitrage. Calibrate with the spline map, or use the ${kernel?.name ?? "brownian"} kernel's own dynamics.`;
    refuseModel("model.dynamics", message);
  }
  return { spec, dynamics };
}

/** Those of the spec's parameters that these dynamics take. Another's are kept for when the user switches back. */
function parametersFor(dynamics: DynamicsName, given: object = {}): Parameters {
  const known = Object.values(dynamicsParameters).flat();
  const entries = Object.entries(given).filter(([name, value]: [string, unknown]) => {
    const [place, parameter] = [`model.parameters.${name}`, known.find((each) => each.name === name)];
    const names = listOf((dynamicsParameters[dynamics] ?? []).map((each) => each.name)) || "none";
    if (!parameter)
      refuseModel(place, `A calibrated model has no parameter ${quoted(name)}. These dynamics take ${names}.`);
    const [least, greatest] = RANGES[name] ?? [1e-9, 100];
    if (typeof value !== "number" || value < least || value > greatest)
      refuseModel(place, `${quoted(name)} is ${String(value)}, but it must lie between ${least} and ${greatest}.`);
    return dynamicsParameters[dynamics]?.some((each) => each.name === name);
  });
  return Object.fromEntries<number>(entries);
}

/** All that a calibration depends on. */
interface Blueprint {
  readonly spec: SurfaceSpec;
  readonly kernel: KernelSpec;
  readonly dynamics: DynamicsName;
  readonly given: Parameters;
  readonly horizon: number;
  /** Steps in all. */
  readonly steps: number;
  /** Under Dupire's dynamics, the share of the time so far that a period lasts, and how much it is stretched. */
  readonly periods?: { readonly share: number; readonly stretch: number };
}

/** By the surface, the dynamics and the given parameters. Every grid of a run shares one fit. */
let lastFit: { readonly key: string; readonly parameters: Parameters } | undefined;

function completed({ spec, dynamics, given }: Blueprint, surface: Surface): Parameters {
  if (!dynamicsParameters[dynamics]) return {};
  const key = JSON.stringify([spec, dynamics, given]);
  if (lastFit?.key !== key) lastFit = { key, parameters: fittedToSurface(surface, dynamics === "bates", given) };
  return lastFit.parameters;
}

function built(blueprint: Blueprint): Calibration {
  const { spec, kernel, dynamics, horizon, steps, periods } = blueprint;
  const surface = new Surface(spec, kernel);
  const [{ expiries }, parameters] = [surface, completed(blueprint, surface)];
  const rows = { dt: horizon / steps, count: steps + 1 };
  const market = { surface, spot: spec.spot, expiries };
  const ends = periods ? periodRows(expiries, rows, periods.share, periods.stretch) : expiryRows(expiries, rows);
  const [martingale, heston] = [
    (): Motion => martingaleMotion(market, ends, rows),
    (): Motion => hestonMotion(market, parameters, rows),
  ];
  const motion = {
    ...{ dupire: martingale, bass: martingale, heston, bates: heston },
    kernel: (): Motion => kernelMotion(market, rows),
    "local-stochastic": (): Motion => leveragedMotion(market, parameters, rows),
  }[dynamics]();
  // Between expiries, Bass's construction has a law of its own.
  const hasSurfaceLaw =
    dynamics === "bass"
      ? horizon >= Math.max(...expiries) || expiries.includes(horizon)
      : !["heston", "bates"].includes(dynamics);
  return {
    ...motion,
    ...TRAITS[dynamics],
    title: dynamicsTitles[dynamics],
    surface,
    spot: spec.spot,
    hasSurfaceLaw,
    parameters,
  };
}

/** Those last asked for, by their blueprints' text, with the latest last. */
const kept: Map<string, { readonly calibration: Calibration; readonly weight: number }> = new Map();

function keptOrBuilt(blueprint: Blueprint): Calibration {
  const key = JSON.stringify(blueprint);
  // It is built from a copy, because its tables are filled later, when the caller's spec may have changed.
  const entry = kept.get(key) ?? {
    calibration: built(JSON.parse(key) as Blueprint),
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
  return entry.calibration;
}

/**
 * The tables are for the spec's own dates and substeps, and are computed only when a path needs them. Equal models on
 * equal grids share them. `stretch` makes Dupire's periods that many times longer on the same steps, which shows the
 * bias that their length leaves.
 */
export function calibrationFor(simulation: Request, stretch: number = 1): Calibration {
  const { spec, dynamics } = checked(simulation);
  const { model, horizon, substeps = 1 } = simulation;
  const kernel = completeKernel(model.kernel ?? kernelSchema.parse({}), "model.kernel");
  const steps = simulation.steps * substeps;
  if (steps > MOST_CALIBRATED_STEPS)
    refuseModel(
      "steps",
      `A calibrated model takes at most ${formatNumber(MOST_CALIBRATED_STEPS)} steps in all, and this needs ${formatNumber(steps)}. Use fewer dates or substeps.`,
    );
  const share = Math.max(LONGEST_PERIOD / substeps, SHORTEST_PERIOD);
  const periods = TRAITS[dynamics].hasShortPeriods ? { share, stretch } : undefined;
  return keptOrBuilt({
    spec,
    kernel,
    dynamics,
    given: parametersFor(dynamics, model.parameters),
    horizon,
    steps,
    periods,
  });
}
