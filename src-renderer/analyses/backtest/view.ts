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
  return { ...modelLayout(form), holdout: {}, refit: {}, varLevel: {} };
}

export function isQuick(spec: Draft, summary?: Summary): boolean {
  if (summary?.kind !== "series") return false;
  const refits = (summary.rows * Number(spec.holdout)) / Number(spec.refit ?? Infinity);
  return summary.rows * (1 + fitCost(spec)) * (1 + refits) <= QUICK_WORK;
}
