// Calibrated models on fine grids: every market file repriced, path-dependent prices, and the cost beside GBM.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { runAnalysis } from "../core/analyses/run.ts";
import { calibratedModelSchema, dynamicsTitles, type DynamicsName } from "../core/models/surface/spec.ts";
import { Surface } from "../core/models/surface/surface.ts";
import { BLOCK } from "../core/numerics/kernel/kernel.ts";
import { mergeMoments, momentsOf, noMoments, standardError } from "../core/numerics/math/moments.ts";
import { MOST_CALIBRATED_STEPS } from "../core/models/surface/dynamics.ts";
import { expiryRows } from "../core/models/surface/motions.ts";
import { EngineBuilder } from "../core/engines/simulation/run/engine.ts";
import { planOf } from "../core/engines/simulation/run/plan.ts";
import { simulateSchema } from "../core/engines/simulation/options/spec.ts";
import type { ModelSpec } from "../core/engines/simulation/options/model.ts";
import { formatNumber } from "../core/base/text.ts";
import { loadFile } from "../data/disk/files.ts";
import { readDataset } from "../data/import/read.ts";
import { DupireEquation } from "./dupire-equation.ts";
import { marketFile, report } from "./harness.ts";

const SX5E: string = "surface-andreasen-huge-sx5e-2010-03.csv";
const DAYS: number = 252;
/** The normal scores of the strikes that are repriced at each expiry. */
const SCORES: readonly number[] = [-2, -1, 0, 1, 2];
/** What some files lack, by the start of their names. */
const FLAGS: Readonly<Record<string, object>> = {
  "barchart-wti": { expiry: "2025-12-16", valuationDate: "2025-09-08" },
  nse: { valuationDate: "2024-06-28" },
  matrix: { spot: 2772.7 },
};

export type Calibrated = ModelSpec & Required<Pick<ModelSpec, "surface" | "kernel">>;

export async function calibratedFrom(path: string, options: object = {}): Promise<Calibrated> {
  const flags = Object.entries(FLAGS).find(([start]) => basename(path).startsWith(start))?.[1];
  const { dataset } = await readDataset(loadFile(path));
  const { model } = await runAnalysis({ analysis: "calibrate", ...flags, ...options }, dataset);
  return calibratedModelSchema.parse(model);
}

function lastExpiry({ surface }: Calibrated): number {
  return surface.slices[surface.slices.length - 1].years;
}

export function dailyDates(model: Calibrated): number {
  return Math.ceil(DAYS * lastExpiry(model));
}

/**
 * Simulates to the last expiry on `steps` dates. On the date nearest each expiry it gives the misses of the forward and
 * of five out-of-the-money options from the surface's prices for that date, in standard errors.
 */
export function repricingMisses(
  model: Calibrated,
  steps: number,
  paths: number,
  seed: number = 1,
): Record<"forwards" | "vanillas", number[]> {
  const horizon = lastExpiry(model);
  const surface = new Surface(model.surface, model.kernel);
  const { main, substeps } = planOf(simulateSchema.parse({ analysis: "simulate", model, horizon, steps, payoff: "x" }));
  const builder = new EngineBuilder({ horizon, steps, substeps }, 1);
  const engine = builder.build([builder.measure(main, main.contract.plain)]);
  const expiries = model.surface.slices.map(({ years }) => years);
  const claims = new Map(
    expiryRows(expiries, { dt: horizon / steps, count: steps + 1 }).map((date) => {
      const years = (horizon * date) / steps;
      const options = SCORES.map((z) => {
        const strike = surface.forward(years) * surface.lawAt(years).level(z);
        const value = surface.price(years, strike, z < 0 ? "put" : "call") / surface.discount(years);
        return { strike, side: z < 0 ? -1 : 1, value, moments: noMoments };
      });
      return [date, [{ strike: 0, side: 1, value: surface.forward(years), moments: noMoments }, ...options]];
    }),
  );
  for (let column = 0; column * BLOCK < paths; column++) {
    engine.run(seed, column, (date) => {
      for (const claim of claims.get(date) ?? []) {
        const payoffs = engine.outputs[0].map((price) => Math.max(claim.side * (price - claim.strike), 0));
        claim.moments = mergeMoments(claim.moments, momentsOf(payoffs));
      }
    });
  }
  const misses = [...claims.values()].map((own) =>
    own.map(({ value, moments }) => (moments.mean - value) / standardError(moments)),
  );
  return { forwards: misses.map(([forward]) => forward), vanillas: misses.flatMap((own) => own.slice(1)) };
}

export function worstOf(misses: readonly number[]): number {
  return Math.max(...misses.map(Math.abs));
}

export interface PathContract {
  readonly name: string;
  readonly spec: object;
  /** From the backward equation. */
  readonly value: number;
}

/** Contracts on `steps` dates that vanillas do not determine. The barrier lies at the normal score `score`. */
export function pathContracts(model: Calibrated, horizon: number, steps: number, score: number): PathContract[] {
  const surface = new Surface(model.surface, model.kernel);
  const { spot } = model.surface;
  const level = spot * surface.lawAt(horizon).level(score);
  const equation = new DupireEquation(surface, horizon, steps, level);
  const common = { model, horizon, steps };
  const barriers = (["continuous", "dates"] as const).map((monitoring) => ({
    name: `Down-and-out put, ${monitoring}`,
    spec: { ...common, payoff: `max(${1.1 * spot} - x, 0)`, barrier: { type: "down-and-out", level, monitoring } },
    value: equation.downAndOut((price) => Math.max(1.1 * spot - price, 0), level, monitoring),
  }));
  return [
    ...barriers,
    {
      name: "Forward start",
      spec: { ...common, payoff: "max(x - at(x, T / 2), 0)" },
      value: equation.onTwoDates((halfway, last) => Math.max(last - halfway, 0)),
    },
    {
      name: "Asian on two dates",
      spec: { ...common, payoff: `max((at(x, T / 2) + x) / 2 - ${spot}, 0)` },
      value: equation.onTwoDates((halfway, last) => Math.max((halfway + last) / 2 - spot, 0)),
    },
  ];
}

/** Processor time, which other work on the machine disturbs less than it does the clock. */
async function secondsOf(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

async function benchCost(model: Calibrated): Promise<void> {
  const knockIn = { analysis: "simulate", steps: 504, payoff: "max(2772.7 - x, 0) * (minimumOnDates(x) < 1660)" };
  const gbm = { name: "gbm", x0: 2772.7, parameters: { mu: 0, sigma: 0.25 } };
  const rows = [];
  let runs = 0;
  for (const varianceReduction of ["auto", "none"]) {
    const least = [Infinity, Infinity];
    for (let repeat = 0; repeat < 3; repeat++) {
      // Each run has a horizon of its own, so that none finds its tables already made.
      const spec = { ...knockIn, varianceReduction, horizon: 2 + 1e-6 * runs++ };
      for (const [i, each] of [gbm, model].entries())
        least[i] = Math.min(least[i], await secondsOf(() => runAnalysis({ ...spec, model: each })));
    }
    rows.push([varianceReduction, ...[...least, least[1] / least[0]].map((value) => formatNumber(value, 2))]);
  }
  const head = ["Variance reduction", "GBM (s)", "Local volatility (s)", "Ratio"];
  report("A knock-in on 504 dates and 100,000 paths, set-up included", head, rows);
}

async function benchPathContracts(models: ReadonlyMap<string, Calibrated>): Promise<void> {
  const rows = [];
  for (const file of [SX5E, "cac40-2025-02-12.csv", "cboe-spx-2011-01-24.csv"]) {
    const model = models.get(file);
    for (const { name, spec, value } of model ? pathContracts(model, 1, DAYS, -1) : []) {
      const { price } = (await runAnalysis({ analysis: "simulate", ...spec, paths: 400_000 })).estimates;
      const miss = (price.value - value) / (price.stdError ?? NaN);
      rows.push([`${file}: ${name}`, formatNumber(price.value, 5), formatNumber(value, 5), miss.toFixed(1)]);
    }
  }
  report("One year of daily dates, on 400,000 paths", ["Contract", "Simulated", "Finite differences", "Errors"], rows);
}

async function repricingRow(model: Calibrated, dynamics: DynamicsName, seed: number): Promise<string[]> {
  const cells: string[] = [];
  for (const [steps, paths] of [
    [dailyDates(model), 50_000],
    [MOST_CALIBRATED_STEPS, 10_000],
  ]) {
    const seconds = await secondsOf(() => {
      const { forwards, vanillas } = repricingMisses({ ...model, dynamics }, steps, paths, seed);
      cells.push(worstOf(forwards).toFixed(1), worstOf(vanillas).toFixed(1));
    });
    cells.push(seconds.toFixed(1));
  }
  return cells;
}

export async function benchLocalVolatility(): Promise<void> {
  const folder = marketFile("options");
  if (folder === undefined) return report("Local volatility", ["Market files"], [["–"]]);
  const models = new Map<string, Calibrated>();
  for (const file of readdirSync(folder)) models.set(file, await calibratedFrom(join(folder, file)));
  const sx5e = models.get(SX5E);
  if (sx5e) await benchCost(sx5e);
  await benchPathContracts(models);
  for (const dynamics of Object.keys(dynamicsTitles) as DynamicsName[]) {
    const rows: string[][] = [];
    // Each file has a seed of its own, so that their misses are independent.
    for (const [file, model] of models)
      rows.push([file, formatNumber(dailyDates(model)), ...(await repricingRow(model, dynamics, rows.length + 1))]);
    report(
      `Worst misses under ${dynamics}, in standard errors: on daily dates with 50,000 paths, then on 8,192 with 10,000`,
      ["File", "Dates", "Forwards", "Vanillas", "Seconds", "Forwards", "Vanillas", "Seconds"],
      rows,
    );
  }
}
