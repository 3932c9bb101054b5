// What takes further passes over the series: rolling fits, the forecast and its risks, and a diffusion's kernel estimate.
import type { Context } from "../../base/context.ts";
import { warningsFrom, type Row, type Warning } from "../../base/result.ts";
import { countOf, formatNumber, formatYears } from "../../base/text.ts";
import { criticalValue } from "../../numerics/math/normal.ts";
import type { Observations } from "../../datasets/observations.ts";
import { timeLabel } from "../../datasets/time.ts";
import { riskDoubts } from "../../engines/inference/forecast/doubts.ts";
import { forecastOf } from "../../engines/inference/forecast/fan.ts";
import { holdoutCheck, holdoutOf } from "../../engines/inference/forecast/holdout.ts";
import { riskOf } from "../../engines/inference/forecast/risk.ts";
import { drawsParameters, hasForecast } from "../../engines/inference/forecast/source.ts";
import { isVolatilityFit } from "../../engines/inference/volatility/fitter.ts";
import type { FitCheck } from "../../engines/inference/checks/findings.ts";
import { estimated, type Fit } from "../../engines/inference/fit/fit.ts";
import { kernelEstimates, kernelTable } from "../../engines/inference/diffusion/kernel-estimate.ts";
import { rollingFits, windowSize, type RollingFit } from "../../engines/inference/rolling.ts";
import type { EstimateSpec } from "../../engines/inference/fit/options.ts";
import { isDiffusionFit } from "../../engines/inference/diffusion/fitter.ts";

export interface Exploration {
  readonly checks: FitCheck[];
  readonly tables: Record<string, Row[]>;
  readonly conventions: Record<string, string>;
  readonly warnings: Warning[];
}

export const unexplored: Exploration = { checks: [], tables: {}, conventions: {}, warnings: [] };

function rollingTable(
  fit: Fit,
  windows: readonly RollingFit[],
  { times, timeKind }: Observations,
  level: number,
): Row[] {
  return estimated(fit).flatMap((i) =>
    windows.map(({ end, fit: own }) => {
      const [value, half] = [own?.values[i] ?? NaN, criticalValue(level) * (own?.errors[i] || NaN)];
      return {
        parameter: fit.model.parameters[i].name,
        time: timeLabel(times[end], timeKind),
        value,
        low: value - half,
        high: value + half,
      };
    }),
  );
}

function kernelPart(fit: Fit, spec: EstimateSpec): Exploration {
  if (!isDiffusionFit(fit)) return unexplored;
  const { diffusion, drift } = kernelEstimates(fit.path, fit.scales, spec.level, spec.bandwidth);
  const kernel = `Gaussian, with ${spec.bandwidth === undefined ? "cross-validated " : ""}bandwidths of ${formatNumber(diffusion.bandwidth, 3)} for the diffusion and ${formatNumber(drift.bandwidth, 3)} for the drift.`;
  const tables = { diffusion: kernelTable(fit, "diffusion", diffusion), drift: kernelTable(fit, "drift", drift) };
  return { ...unexplored, tables, conventions: { kernel } };
}

async function rollingPart(
  fit: Fit,
  observations: Observations,
  spec: EstimateSpec,
  context: Context,
): Promise<Exploration> {
  if (spec.window === undefined && isVolatilityFit(fit) && fit.model.process.isHidden)
    return {
      ...unexplored,
      conventions: { rolling: "None, since they are slow for a hidden volatility. Give a window to have them." },
    };
  const size = windowSize(observations.values.length, spec.window);
  if (size === undefined || estimated(fit).length === 0) return unexplored;
  const windows = await rollingFits(fit, size, context);
  const failed = windows.filter((window) => !window.fit).length;
  const rolling = `${countOf(windows.length, "window")} of ${formatNumber(size)} observations, dated by their ends${failed > 0 ? `; ${failed} had no proper maximum` : ""}.`;
  return {
    ...unexplored,
    tables: { rolling: rollingTable(fit, windows, observations, spec.level) },
    conventions: { rolling },
  };
}

function forecastPart(fit: Fit, { times, timeKind, values }: Observations, spec: EstimateSpec): Exploration {
  if (!hasForecast(fit)) {
    const forecast = "None. The forecast, its held-out check and the kernel estimate are made only for diffusions.";
    return { ...unexplored, conventions: { forecast } };
  }
  const [forecast, risk] = [forecastOf(fit, spec), riskOf(fit, spec)];
  const { warnings: doubts, isWithheld } = riskDoubts(risk.rows, values, spec.data.log);
  if (isWithheld) return { ...unexplored, warnings: doubts };
  const holdout = holdoutOf(fit, spec);
  // Dates ahead follow the series' own ratio of calendar time to model time.
  const [last, pace] = [times[times.length - 1], (times[times.length - 1] - times[0]) / fit.scales.years];
  const dateAt = (years: number): string | number =>
    timeLabel(timeKind === "moment" ? 1000 * Math.round((last + pace * years) / 1000) : last + pace * years, timeKind);
  const lost = `${countOf(forecast.lost, "forecast path")} of ${formatNumber(forecast.paths)} exploded, and the fan leaves them out. Shorten the horizon, or turn off parameter uncertainty.`;
  const horizon = formatYears(forecast.ahead[forecast.ahead.length - 1]);
  const noHoldout =
    spec.forecast.holdout > 0 && !holdout
      ? " It has no held-out check: the end is too short, or the rest could not be fitted."
      : "";
  return {
    checks: holdout ? [holdoutCheck(holdout)] : [],
    tables: {
      forecast: forecast.bands.map((bands, i) => ({
        time: dateAt(forecast.ahead[i]),
        years: forecast.ahead[i],
        ...bands,
      })),
      holdout:
        holdout?.indices.map((index, i) => ({
          time: timeLabel(times[index], timeKind),
          observed: values[index],
          ...holdout.bands[i],
        })) ?? [],
      risk: risk.rows,
    },
    conventions: {
      forecast: `${horizon} ahead, from ${formatNumber(forecast.paths)} paths ${drawsParameters(fit, spec) ? "with" : "without"} parameter uncertainty. The checks test single steps, so further ahead it rests on the model alone.${noHoldout}`,
      risk: risk.description,
    },
    warnings: [...warningsFrom({ "exploded-paths": forecast.lost > 0 && lost }), ...doubts],
  };
}

export async function explore(
  fit: Fit,
  observations: Observations,
  spec: EstimateSpec,
  context: Context,
): Promise<Exploration> {
  const rolling = await rollingPart(fit, observations, spec, context);
  context.progress({ fraction: 0.75, message: "Forecasting" });
  const [kernel, forecast] = [kernelPart(fit, spec), forecastPart(fit, observations, spec)];
  return {
    ...forecast,
    tables: { ...kernel.tables, ...rolling.tables, ...forecast.tables },
    conventions: { ...kernel.conventions, ...rolling.conventions, ...forecast.conventions },
  };
}
