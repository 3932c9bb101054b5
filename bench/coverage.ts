// How often the default intervals cover, and the checks cry wolf, on series that behave as a market's do.
import { runAnalysis } from "../core/analyses/run.ts";
import type { Result } from "../core/base/result.ts";
import { median } from "../core/numerics/math/statistics.ts";
import { report, share } from "./harness.ts";
import {
  garchShocks,
  jumpShocks,
  marketTrials,
  marketValues,
  svShocks,
  truths,
  type Setting,
} from "./market-series.ts";
import { covers, seriesOf } from "./studies.ts";
import { DAY, typicalSetting, volatilityValues, type VolatilitySetting } from "./volatility-series.ts";

const REPEATS: number = 400;
const CHECKS: readonly string[] = ["autocorrelation", "ties", "influence", "time-scales"];

const [garch, sv, jumps] = [garchShocks(0.08, 0.9), svShocks(0.98, 0.15), jumpShocks(5 / 252, 0.3)];

export const settings: readonly (readonly [name: string, setting: Setting, level?: number])[] = [
  ...(["ou", "gbm", "cir"] as const).flatMap((model): [string, Setting][] => [
    ["Normal", { model }],
    ["GARCH-t, persistence 0.98", { model, shocks: garch }],
    ["GARCH-t, persistence 0.99", { model, shocks: garchShocks(0.08, 0.91) }],
    ["Stochastic volatility", { model, shocks: sv }],
    ["Jumps", { model, shocks: jumps }],
    ["Tick of about one daily move", { model, tick: model === "gbm" ? 1 : 0.1 }],
  ]),
  ["10 rows", { model: "gbm", rows: 10 }],
  ["30 rows", { model: "gbm", rows: 30 }],
  ["200 rows", { model: "ou", rows: 200 }],
  ["GARCH-t 0.98, 250 rows", { model: "gbm", shocks: garch, rows: 250 }],
  ["GARCH-t 0.98, 1,000 rows", { model: "gbm", shocks: garch, rows: 1000 }],
  ["GARCH-t 0.98, 10,000 rows", { model: "gbm", shocks: garch, rows: 10_000 }],
  ["GARCH-t 0.95, 1,000 weeks", { model: "ou", shocks: garchShocks(0.1, 0.85), rows: 1000, dt: 1 / 52 }],
  ["GARCH-t 0.98 and a tick", { model: "ou", shocks: garch, tick: 0.1 }],
  ["Tick of three daily moves", { model: "ou", tick: 0.3 }],
  ["Tick of five daily moves", { model: "gbm", tick: 4 }],
  ["Tick of one monthly move, 600 months", { model: "ou", tick: 0.4, rows: 600, dt: 1 / 12 }],
  ["GARCH-t 0.98, at 80%", { model: "gbm", shocks: garch }, 0.8],
  ["GARCH-t 0.98, at 99%", { model: "gbm", shocks: garch }, 0.99],
];

export function coverageRow(name: string, setting: Setting, level?: number): string[] {
  const trials = marketTrials(setting, REPEATS, level);
  const truth: Readonly<Record<string, number>> = truths[setting.model];
  const covered = (parameter: string): string =>
    parameter in truth ? share(trials.map(({ intervals }) => covers(intervals[parameter], truth[parameter]))) : "";
  const widening = median(trials.map((trial) => trial.widening)).toFixed(2);
  return [`${setting.model.toUpperCase()}: ${name}`, ...["kappa", "theta", "mu", "sigma"].map(covered), widening];
}

export async function alarmRow(name: string, setting: Setting): Promise<string[]> {
  const failures: string[][] = [];
  for (let seed = 0; seed < REPEATS / 2; seed++) {
    const spec = { analysis: "estimate", model: setting.model, explore: false, correction: "none" };
    const { checks = [] } = await runAnalysis(spec, seriesOf(marketValues(setting, seed), 1 / 252));
    failures.push(checks.filter(({ passed }) => !passed).map((check) => check.name));
  }
  return [name, ...CHECKS.map((check) => share(failures.map((failed) => failed.includes(check))))];
}

export async function benchCoverage(): Promise<void> {
  report(
    `Coverage of the default intervals over ${REPEATS} series of 2,500 days`,
    ["Series", "κ", "θ", "μ", "σ", "σ's width over Wald's"],
    settings.map((row) => coverageRow(...row)),
  );
  const rows = [];
  for (const [name, setting] of settings.slice(0, 6)) rows.push(await alarmRow(name, setting));
  report(`Checks that fail on ${REPEATS / 2} of the OU series`, ["Series", ...CHECKS], rows);
}

const OWN_SETTINGS: readonly VolatilitySetting[] = [
  typicalSetting("gbm", "garch", "normal"),
  typicalSetting("gbm", "garch", "t"),
  typicalSetting("gbm", "gjr", "skew-t"),
  typicalSetting("ou", "egarch", "t"),
  typicalSetting("gbm", "constant", "jumps"),
  typicalSetting("ou", "garch", "jumps"),
  typicalSetting("gbm", "sv", "normal"),
];

async function ownRow({ truth, ...model }: VolatilitySetting): Promise<string[]> {
  const [count, results] = [model.volatility === "sv" ? REPEATS / 2 : REPEATS, [] as Result[]];
  for (let seed = 0; seed < count; seed++) {
    const series = seriesOf(volatilityValues({ ...model, truth }, 2500, seed), DAY);
    results.push(await runAnalysis({ analysis: "estimate", ...model, explore: false }, series));
  }
  const covered = Object.entries(truth).map(([name, value]) => {
    const hits = results.map(({ estimates }) => covers(estimates[name], value));
    return `${name} ${share(hits)}`;
  });
  const isGood = results.map(({ verdict }) => verdict.tone === "good");
  return [Object.values(model).join(", "), String(count), covered.join(", "), share(isGood)];
}

export async function benchOwnCoverage(): Promise<void> {
  const rows = [];
  for (const setting of OWN_SETTINGS) rows.push(await ownRow(setting));
  report("Volatility models fitted to 2,500 of their own days", ["Model", "Series", "Covered", "Good verdicts"], rows);
}
