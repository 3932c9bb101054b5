// How often the default intervals cover, and the checks cry wolf, on series that behave as a market's do.
import type { Result } from "../core/base/result.ts";
import { median } from "../core/numerics/math/statistics.ts";
import { report, share } from "./harness.ts";
import { garchShocks, jumpShocks, marketFits, svShocks, truths, type Setting } from "./market-series.ts";
import { covers } from "./studies.ts";

const REPEATS: number = 400;
const CHECKS: readonly string[] = ["autocorrelation", "ties", "influence"];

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

/** The width of σ's interval over that of Wald's from the Hessian. */
function wideningOf({ estimates: { sigma }, tables }: Result): number {
  const wald = tables.intervals.find(({ parameter, method }) => parameter === "sigma" && method === "wald");
  return ((sigma.high ?? Infinity) - (sigma.low ?? 0)) / (Number(wald?.high) - Number(wald?.low));
}

export async function coverageRow(name: string, setting: Setting, level?: number): Promise<string[]> {
  const results = await marketFits(setting, REPEATS, { level });
  const truth: Readonly<Record<string, number>> = truths[setting.model];
  const covered = (parameter: string): string =>
    parameter in truth ? share(results.map(({ estimates }) => covers(estimates[parameter], truth[parameter]))) : "";
  const alarms = (check: string): string =>
    share(results.map(({ checks = [] }) => checks.some(({ name, passed }) => name === check && !passed)));
  return [
    `${setting.model.toUpperCase()}: ${name}`,
    ...["kappa", "theta", "mu", "sigma"].map(covered),
    median(results.map(wideningOf)).toFixed(2),
    ...CHECKS.map(alarms),
  ];
}

export async function benchCoverage(): Promise<void> {
  const rows = [];
  for (const row of settings) rows.push(await coverageRow(...row));
  const head = ["Series", "κ", "θ", "μ", "σ", "Width over Wald's", "Autocorrelation", "Zero moves", "Single rows"];
  report(`Coverage of the default intervals, and failed checks, over ${REPEATS} series of 2,500 days`, head, rows);
}
