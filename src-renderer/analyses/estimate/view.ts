import type { Draft } from "../../../core/datasets/records.ts";
import type { Summary } from "../../../core/datasets/summary.ts";
import { AUTO } from "../../../core/engines/inference/fit/options.ts";
import type { Layout } from "../../fields/field.ts";
import { fitCost, modelLayout } from "../../forms/fitted-model.ts";
import type { Scene } from "../../forms/view.ts";

/** Observations, times the fits that the options call for, that finish in a few seconds. */
const QUICK_WORK: number = 1e6;

export function start(): object {
  return { model: AUTO };
}

export function layout({ form }: Scene): Layout {
  return {
    ...modelLayout(form),
    errors: {},
    interval: {},
    correction: {},
    level: {},
    seed: {},
    explore: {},
    "forecast.horizon": {},
    "forecast.holdout": {},
  };
}

export function isQuick(spec: Draft, summary?: Summary): boolean {
  const { explore, compare, interval, correction, replicates } = spec;
  const bootstrap = [interval, correction].includes("bootstrap") ? Number(replicates) : 0;
  const fits = (explore ? 4 : 1) + (compare ? 25 : 0) + bootstrap + fitCost(spec) * (interval === "profile" ? 26 : 1);
  return summary?.kind === "series" && summary.rows * fits <= QUICK_WORK;
}
