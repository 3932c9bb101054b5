// How often the estimator's intervals cover, and its checks cry wolf, on series from a known model.
import { runAnalysis } from "../core/analyses/run.ts";
import type { Result } from "../core/base/result.ts";
import { methodTitles, type Method } from "../core/engines/inference/fit/options.ts";
import { mean } from "../core/numerics/math/statistics.ts";
import { RandomStream } from "../core/numerics/random/stream.ts";
import { formatNumber } from "../core/base/text.ts";
import { report, share } from "./harness.ts";
import { cirValues, covers, densityError, edgeworthDistances, ouValues, seriesOf } from "./studies.ts";

const REPEATS: number = 1000;
const STEPS: number = 1000;

async function repeated(values: (random: RandomStream) => Float64Array, dt: number, spec: object): Promise<Result[]> {
  const results = [];
  for (let seed = 0; seed < REPEATS; seed++) {
    const { tables, ...result } = await runAnalysis(
      { analysis: "estimate", explore: false, seed, ...spec },
      seriesOf(values(new RandomStream(seed, 2 ** 20)), dt),
    );
    results.push({ ...result, tables: { intervals: tables.intervals } });
  }
  return results;
}

function coverageBy(results: readonly Result[], method: string, truth: number): string {
  const rows = results.flatMap(({ tables }) =>
    tables.intervals.filter((row) => row.parameter === "kappa" && row.method === method),
  );
  return share(rows.map((row) => covers(row, truth)));
}

function biasOf(results: readonly Result[], field: "value" | "corrected", truth: number): string[] {
  const errors = results.map(({ estimates: { kappa } }) => (kappa[field] ?? NaN) - truth);
  return [mean(errors), Math.sqrt(mean(errors.map((error) => error ** 2)))].map((figure) => figure.toFixed(3));
}

async function benchCoverage(): Promise<void> {
  const ou = { model: "ou", theta: 0, spread: Math.SQRT1_2 };
  const cases = [
    {
      ...ou,
      name: "OU, κT = 10",
      years: 10,
      values: (dt: number, random: RandomStream): Float64Array => ouValues(1, dt, STEPS, random),
    },
    {
      ...ou,
      name: "OU, κT = 10, from θ",
      years: 10,
      values: (dt: number, random: RandomStream): Float64Array => ouValues(1, dt, STEPS, random, false),
    },
    ...[3, 50].map((years) => ({
      ...ou,
      name: `OU, κT = ${years}`,
      years,
      values: (dt: number, random: RandomStream): Float64Array => ouValues(1, dt, STEPS, random),
    })),
    {
      name: "CIR, κT = 10",
      model: "cir",
      theta: 8,
      spread: 4,
      years: 10,
      values: (dt: number, random: RandomStream): Float64Array => cirValues(1, 8, dt, STEPS, random),
    },
  ];
  const rows = [];
  for (const { name, model, theta, spread, years, values } of cases) {
    const results = await repeated((random) => values(years / STEPS, random), years / STEPS, { model });
    const of = (estimate: string, truth: number): string =>
      share(results.flatMap(({ estimates }) => (estimate in estimates ? covers(estimates[estimate], truth) : [])));
    rows.push([
      name,
      ...[of("kappa", 1), coverageBy(results, "wald", 1), coverageBy(results, "edgeworth", 1)],
      ...[of("theta", theta), of("sigma", model === "ou" ? 1 : 2), of("longRunSpread", spread)],
      ...[biasOf(results, "value", 1)[0], biasOf(results, "corrected", 1)[0]],
    ]);
  }
  const head = ["Series", "κ, default", "κ, Wald", "κ, Edgeworth", "θ", "σ", "Spread", "Bias of κ", "Corrected"];
  report(`Coverage of 95% intervals over ${REPEATS} series of ${STEPS} steps, with κ = 1`, head, rows);
}

async function benchCorrections(): Promise<void> {
  const rows = [];
  for (const correction of ["none", "romberg", "jackknife"]) {
    const results = await repeated((random) => ouValues(0.5, 0.05, STEPS, random, false), 0.05, {
      fixed: { theta: 0 },
      correction,
    });
    rows.push([correction, ...biasOf(results, correction === "none" ? "value" : "corrected", 0.5)]);
  }
  report("The speed of a centred OU process, θ = 0.5 and T = 50", ["Correction", "Bias", "RMSE"], rows);
  const distances = Object.entries(edgeworthDistances(200_000)).map(([name, value]) => [name, formatNumber(value, 2)]);
  report(
    "Its Edgeworth expansion: ρ, Kolmogorov distances, and the tails of the 95% interval",
    ["", "Value"],
    distances,
  );
  const values = (random: RandomStream): Float64Array => ouValues(1, 0.05, 200, random);
  const profiled = await repeated(values, 0.05, { interval: "profile" });
  const resampled = await repeated(values, 0.05, { interval: "bootstrap", correction: "bootstrap", replicates: 99 });
  const row = [
    coverageBy(profiled, "profile", 1),
    coverageBy(resampled, "bootstrap", 1),
    biasOf(resampled, "value", 1)[0],
    biasOf(resampled, "corrected", 1)[0],
  ];
  report(
    "OU with κT = 10 and 200 steps",
    ["Profile covers", "Bootstrap covers", "Bias", "Corrected by bootstrap"],
    [row],
  );
}

async function benchChecks(): Promise<void> {
  const results = await repeated((random) => ouValues(5, 0.01, STEPS, random), 0.01, { explore: true });
  const walks = await repeated((random) => ouValues(0, 0.01, STEPS, random), 0.01, {});
  const outcomes = (among: readonly Result[], name: string): boolean[] =>
    among.flatMap(({ checks = [] }) => checks.filter((check) => check.name === name).map(({ passed }) => passed));
  const rows = (results[0].checks ?? []).map(({ name, title }) => [
    title,
    share(outcomes(results, name).map((passed) => !passed)),
  ]);
  report(
    "Checks that fail on a right model",
    ["Check", "Fails"],
    [...rows, ["A random walk is said to revert", share(outcomes(walks, "reversion"))]],
  );
}

export async function benchIntervals(): Promise<void> {
  const methods = (Object.keys(methodTitles) as Method[]).filter((method) => method !== "two-step");
  report(
    "L¹ error of a monthly CIR step",
    ["Density", "Error"],
    methods.map((method) => [methodTitles[method], formatNumber(densityError(method), 2)]),
  );
  await benchCoverage();
  await benchCorrections();
  await benchChecks();
}
