// What simulating the model shows: the forward smile, and on request the repricing, the drift and the model risk.
import { inlineContext, type Context } from "../../base/context.ts";
import { blaming } from "../../base/errors.ts";
import type { Findings, Row } from "../../base/result.ts";
import { countOf, formatNumber, formatYears } from "../../base/text.ts";
import type { Calibrated } from "../../engines/calibration/calibrate.ts";
import {
  ALLOWANCE,
  ERRORS_ALLOWED,
  forwardSmiles,
  reprice,
  smilesUnder,
} from "../../engines/calibration/checks/repricing.ts";
import type { Slice } from "../../engines/calibration/forwards/slices.ts";
import type { CalibrateSpec } from "../../engines/calibration/options/spec.ts";
import { dynamicsLabel, RIVAL_DYNAMICS, underEachDynamics } from "../../engines/simulation/model-risk.ts";
import type { ModelSpec } from "../../engines/simulation/options/model.ts";
import { simulateSchema } from "../../engines/simulation/options/spec.ts";
import { describeDynamics } from "../../engines/simulation/run/describe.ts";
import { martingaleDrift } from "../../engines/simulation/run/martingale.ts";
import { planOf } from "../../engines/simulation/run/plan.ts";
import { localVolatility } from "../../models/surface/local-volatility.ts";
import { dynamicsTitles, type KernelSpec } from "../../models/surface/spec.ts";
import { mean } from "../../numerics/math/statistics.ts";

export type Part = Partial<Pick<Findings, "tables" | "statistics" | "conventions">>;
type FittedModel = ModelSpec & { kernel: KernelSpec };

/** Heston's and Bates's models move by their own equations, and the others by their surface's local volatility. */
export function modelToSimulate({ parametric, surfaceSpec }: Calibrated, { kernel }: CalibrateSpec): FittedModel {
  const model = { name: localVolatility.name, kernel, surface: surfaceSpec };
  if (parametric?.name !== "heston" && parametric?.name !== "bates") return model;
  const entries = parametric.model.names.map((name, i) => [name, parametric.values[0][i]] as const);
  return { ...model, dynamics: parametric.name, parameters: Object.fromEntries(entries) };
}

const horizonOf = (slices: readonly Slice[]): number => Math.min(1, slices[slices.length - 1].years);

async function repricing(
  spec: CalibrateSpec,
  slices: readonly Slice[],
  fit: Calibrated,
  context: Context,
): Promise<Part> {
  const { reprice: dynamics, paths, seed, level } = spec;
  if (dynamics === undefined) return {};
  const run = { model: { ...modelToSimulate(fit, spec), dynamics }, paths, seed };
  const driftRun = { ...run, horizon: horizonOf(slices), paths: Math.min(paths, 1e6) };
  const drift = blaming("reprice", () => martingaleDrift(driftRun, level), "model.");
  const tables = await reprice(slices, fit.smiles, run, context);
  const judged = tables.repriced.filter(({ withinError }) => withinError !== null);
  const repricing =
    `Under ${dynamicsTitles[dynamics]}, ${formatNumber(paths)} paths to each of ${countOf(tables.repricedForwards.length, "expiry", "expiries")}. ` +
    `The error allowed is ${ERRORS_ALLOWED} standard errors plus ${100 * ALLOWANCE} volatility point. Quotes on which too few paths pay are not judged.`;
  return {
    tables: { ...tables, drift: drift.rows },
    statistics: {
      repriced: judged.length,
      repricedWithinError: mean(judged.map(({ withinError }) => Number(withinError))),
      martingaleDrift: drift.rms,
    },
    conventions: { repricing },
  };
}

/** The barriers stand where the surface puts one chance in ten beyond them at the horizon. */
async function modelRisk(
  spec: CalibrateSpec,
  slices: readonly Slice[],
  fit: Calibrated,
  context: Context,
): Promise<Part> {
  const [model, horizon, { surface }] = [modelToSimulate(fit, spec), horizonOf(slices), fit];
  const round = (level: number): number => Number(level.toPrecision(4));
  const [spot, forward] = [0, horizon].map(surface.forward);
  const [down, up] = [Math.min, Math.max].map((outer, i) =>
    round(outer(spot, forward) * surface.splines.lawAt(horizon).level([-1.28, 1.28][i])),
  );
  const strike = round(spot);
  const contracts = [
    [`Put at ${strike}, out at ${down}`, `max(${strike} - x, 0)`, { type: "down-and-out", level: down }],
    [`Call at ${strike}, out at ${up}`, `max(x - ${strike}, 0)`, { type: "up-and-out", level: up }],
  ] as const;
  const specs = contracts.map(([, payoff, barrier]) =>
    simulateSchema.parse({ analysis: "simulate", model, horizon, payoff, barrier, seed: spec.seed, level: spec.level }),
  );
  const barriers: Row[] = [];
  for (const [i, own] of specs.entries()) {
    const rows = await underEachDynamics(own, spec.paths, {
      ...inlineContext,
      progress: context.progress.bind(context),
    });
    barriers.push(...rows.map((row) => ({ contract: contracts[i][0], ...row })));
  }
  const rivals = RIVAL_DYNAMICS.map((dynamics) => [dynamicsLabel(dynamics), { ...model, dynamics }] as const);
  const { system } = planOf({ ...specs[0], model: { ...model, dynamics: "local-stochastic" } }).main;
  return {
    tables: {
      barriers,
      dynamicsSmile: smilesUnder(rivals, "dynamics", { horizon, paths: spec.paths, seed: spec.seed }),
    },
    conventions: {
      modelRisk: `The barriers are watched throughout ${formatYears(horizon)}. For local-stochastic volatility: ${describeDynamics(system)}`,
    },
  };
}

export async function simulatedParts(
  spec: CalibrateSpec,
  slices: readonly Slice[],
  fit: Calibrated,
  context: Context,
): Promise<Part[]> {
  const byKernel = fit.parametric
    ? {}
    : { tables: { forwardSmile: forwardSmiles(modelToSimulate(fit, spec), horizonOf(slices), spec.seed) } };
  const isSound = fit.surfaceSpec.map === "spline";
  return [
    byKernel,
    await repricing(spec, slices, fit, context),
    spec.modelRisk && isSound ? await modelRisk(spec, slices, fit, context) : {},
  ];
}
