import type { Draft } from "../../../core/datasets/records.ts";
import type { Summary } from "../../../core/datasets/summary.ts";
import { estimateSchema } from "../../../core/engines/inference/fit/options.ts";
import { catalogue, diffusions } from "../../../core/models/catalogue.ts";
import type { Layout, Part } from "../../fields/field.ts";
import type { FormValues } from "../../fields/form.ts";
import { TYPED } from "../../forms/models.ts";
import { freeNames } from "../../forms/parameters.ts";
import type { Scene } from "../../forms/view.ts";

/** Observations, times the fits that the options call for, that finish in a few seconds. */
const QUICK_WORK: number = 1e6;
const CONSTRAINTS: readonly string[] = ["fixed", "bounds", "start"];

function choiceIn(form: FormValues): string {
  const model = form.get("model") ?? estimateSchema.shape.model.def.defaultValue;
  return typeof model === "string" ? model : TYPED.value;
}

/** A typed model starts from the equation on screen. What belonged to the old model's parameters goes. */
export function chooseModel(form: FormValues, chosen: string): void {
  const current = choiceIn(form);
  if (chosen === current) return;
  const { drift, diffusion } = diffusions.find(({ name }) => name === current) ?? diffusions[0];
  form.set("model", chosen === TYPED.value ? { drift, diffusion } : chosen);
  for (const option of CONSTRAINTS) form.set(option, undefined);
}

function constraintsOn(name: string): Part[] {
  return [
    { path: `fixed.${name}`, title: `${name} fixed at` },
    { path: `start.${name}`, title: `${name} starts at` },
    { path: `bounds.${name}.lower`, title: `${name} at least` },
    { path: `bounds.${name}.upper`, title: `${name} at most` },
  ];
}

export function layout({ form }: Scene): Layout {
  const current = choiceIn(form);
  const model = catalogue.find(({ name }) => name === current);
  const estimated = model?.parameters.filter(({ optional }) => !optional);
  const names = estimated?.map(({ name }) => name) ?? freeNames(form, ["model.drift", "model.diffusion"], ["x"]);
  // A name that has left a typed formula stays while it has a value, so that the value can be cleared.
  const earlier = CONSTRAINTS.flatMap((option) => Object.keys(form.get(option) ?? {})).filter((name) =>
    constraintsOn(name).some(({ path }) => form.get(path) !== undefined),
  );
  return {
    model: {
      current,
      moreChoices: [TYPED],
      choose: (chosen: string) => chooseModel(form, chosen),
      ...(model && { help: model.use + (model.domain === "positive" ? " For positive values." : "") }),
    },
    fixed: { parts: [...new Set([...names, ...earlier])].map(constraintsOn) },
    bounds: { parts: [] },
    start: { parts: [] },
    method: {},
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

export function isQuick({ explore, compare, interval, correction, replicates }: Draft, summary?: Summary): boolean {
  const bootstrap = [interval, correction].includes("bootstrap") ? Number(replicates) : 0;
  const fits = (explore ? 5 : 2) + (compare ? 25 : 0) + (interval === "profile" ? 25 : 0) + bootstrap;
  return summary?.kind === "series" && summary.rows * fits <= QUICK_WORK;
}
