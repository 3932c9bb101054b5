// The editor of a model to fit: its drift and diffusion, its volatility and shocks, and constraints on its parameters.
import { AUTO, estimateSchema, type ModelSpec } from "../../core/engines/inference/fit/options.ts";
import { unlessRefused } from "../../core/base/errors.ts";
import type { Draft } from "../../core/datasets/records.ts";
import { catalogue, diffusions } from "../../core/models/catalogue.ts";
import { isDiffusion } from "../../core/models/diffusions/diffusion.ts";
import { typedModel } from "../../core/models/diffusions/typed.ts";
import { plainNoise, withNoise, type Noise } from "../../core/models/volatility/model.ts";
import type { Layout, Part } from "../fields/field.ts";
import type { FormValues } from "../fields/form.ts";
import { TYPED } from "./models.ts";
import { freeNames } from "./parameters.ts";

const CONSTRAINTS: readonly string[] = ["fixed", "bounds", "start"];

function choiceIn(form: FormValues): string {
  const model = form.get("model") ?? estimateSchema.shape.model.def.defaultValue;
  return typeof model === "string" ? model : TYPED.value;
}

function noiseIn(form: FormValues): Noise {
  const [volatility, shocks] = (["volatility", "shocks"] as const).map((key) => form.get(key) ?? plainNoise[key]);
  return { volatility, shocks } as Noise;
}

/** A typed model starts from the equation on screen. What belonged to the old model's parameters goes. */
export function chooseModel(form: FormValues, chosen: string, noise?: Noise): void {
  const current = choiceIn(form);
  if (chosen === current && !noise) return;
  const { drift, diffusion } = diffusions.find(({ name }) => name === current) ?? diffusions[0];
  form.set("model", chosen === TYPED.value ? { drift, diffusion } : chosen);
  for (const option of [...CONSTRAINTS, ...(chosen === AUTO ? ["method"] : [])]) form.set(option, undefined);
  if (noise) for (const key of ["volatility", "shocks"] as const) form.set(key, noise[key]);
}

/** A new process reuses names such as `omega` with another meaning, so constraints go but for the diffusion's own. */
function chooseNoise(form: FormValues, key: keyof Noise, chosen: string | null | undefined): void {
  const before = parameterNames(form);
  const plain = parameterNames(form, { ...noiseIn(form), [key]: plainNoise[key] });
  form.set(key, chosen ?? undefined);
  const kept = parameterNames(form).filter((name) => plain.includes(name));
  for (const name of before.filter((each) => !kept.includes(each)))
    for (const option of CONSTRAINTS) form.set(`${option}.${name}`, undefined);
  form.set("method", undefined);
}

/** None are known before an automatic choice. A formula that is being typed has only its own names. */
function parameterNames(form: FormValues, noise: Noise = noiseIn(form)): string[] {
  const choice = form.get("model") as ModelSpec["model"] | undefined;
  const { drift = "", diffusion = "" } = typeof choice === "object" ? choice : {};
  const base =
    typeof choice === "object"
      ? unlessRefused(() => typedModel({ drift, diffusion }))
      : catalogue.find(({ name }) => name === choiceIn(form));
  if (!base) return freeNames(form, ["model.drift", "model.diffusion"], ["x"]);
  const { parameters } = isDiffusion(base) ? withNoise(base, noise) : base;
  return parameters.filter(({ optional }) => !optional).map(({ name }) => name);
}

function constraintsOn(name: string): Part[] {
  return [
    { path: `fixed.${name}`, title: `${name} fixed at` },
    { path: `start.${name}`, title: `${name} starts at` },
    { path: `bounds.${name}.lower`, title: `${name} at least` },
    { path: `bounds.${name}.upper`, title: `${name} at most` },
  ];
}

export function modelLayout(form: FormValues): Layout {
  const current = choiceIn(form);
  const [model, isAutomatic] = [catalogue.find(({ name }) => name === current), current === AUTO];
  // A name that has left a typed formula stays while it has a value, so that the value can be cleared.
  const earlier = CONSTRAINTS.flatMap((option) => Object.keys(form.get(option) ?? {})).filter((name) =>
    constraintsOn(name).some(({ path }) => form.get(path) !== undefined),
  );
  const noiseField = (key: keyof Noise, plain: string): Layout[string] => ({
    unset: isAutomatic ? "Choose from the data" : plain,
    choose: (chosen: string) => chooseNoise(form, key, chosen),
  });
  const { volatility, shocks } = noiseIn(form);
  return {
    model: {
      current,
      moreChoices: [TYPED],
      choose: (chosen: string) => chooseModel(form, chosen),
      ...(isAutomatic && { help: "Levels or logarithms, then the drift, the volatility and the shocks." }),
      ...(model && { help: model.use + (model.domain === "positive" ? " For positive values." : "") }),
    },
    volatility: noiseField("volatility", "Constant"),
    shocks: noiseField("shocks", "Normal"),
    fixed: { shown: !isAutomatic, parts: [...new Set([...parameterNames(form), ...earlier])].map(constraintsOn) },
    bounds: { shown: !isAutomatic, parts: [] },
    start: { shown: !isAutomatic, parts: [] },
    method: { shown: !isAutomatic && volatility === plainNoise.volatility && shocks === plainNoise.shocks },
  };
}

/** About how many fits of a plain diffusion one fit of this model costs. */
export function fitCost({ model, volatility, shocks }: Draft): number {
  const [ofVolatility, ofShocks] = [volatility === "sv" ? 40 : 1, shocks === "jumps" ? 5 : 1];
  return model === AUTO ? 30 : ofVolatility * ofShocks;
}
