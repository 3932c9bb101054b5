// The fields for the volatility and the shocks of a model to simulate.
import { unlessRefused } from "../../core/base/errors.ts";
import type { ModelSpec } from "../../core/engines/simulation/options/model.ts";
import { diffusionIn, noiseIn } from "../../core/engines/simulation/options/noise.ts";
import type { Diffusion } from "../../core/models/parts/model.ts";
import { examplesOf } from "../../core/models/parts/parameters.ts";
import { withDynamics } from "../../core/models/volatility/dynamics.ts";
import { isVolatilityModel, nameBeside, withNoise, type Noise } from "../../core/models/volatility/model.ts";
import type { Layout } from "../fields/field.ts";
import type { FormValues } from "../fields/form.ts";

type Values = NonNullable<ModelSpec["parameters"]>;

/** What is typical of the new model. A volatility starts at the size of the one that it replaces. */
function typicalValues(base: Diffusion, noise: Noise, given: Values): Values {
  const model = withNoise(base, noise);
  const [examples, v0] = [examplesOf(model.parameters), given[nameBeside(base, "v0")]];
  const moving = withNoise(base, { ...noise, volatility: "garch" });
  const factor = isVolatilityModel(moving) ? base.parameters[moving.replaced] : undefined;
  const size = Number(v0 === undefined ? (factor ? (given[factor.name] ?? factor.example) : 1) : Math.sqrt(Number(v0)));
  const rounded = (value: number): number => Number(value.toPrecision(4));
  if (!isVolatilityModel(model) || noise.volatility === "constant")
    return { ...examples, ...(factor && { [factor.name]: rounded(size) }) };
  const { process, added, shockKind } = model;
  const own = process.parameters.map(({ example }) => example);
  const usual = process.longRun(own, shockKind.law(shockKind.parameters.map(({ example }) => example)));
  return {
    ...examples,
    [added[0].name]: rounded(process.rescaled(own, size ** 2 / usual)),
    [nameBeside(base, "v0")]: rounded(size ** 2),
  };
}

/** A new process reuses names such as `omega` with another meaning, so only the other parts keep their values. */
function chooseNoise(form: FormValues, path: string, key: keyof Noise, chosen?: string | null): void {
  const before = form.get(path) as ModelSpec;
  const after = { ...before, [key]: chosen ?? undefined };
  const [base, given] = [unlessRefused(() => diffusionIn(before, path)), before.parameters ?? {}];
  if (!base || noiseIn(before)[key] === noiseIn(after)[key]) return form.set(`${path}.${key}`, after[key]);
  const model = withNoise(base, noiseIn(after));
  const [names, changed] = isVolatilityModel(model)
    ? [
        withDynamics(model).parameters,
        key === "volatility" ? model.added.slice(0, model.process.parameters.length) : [],
      ]
    : [model.parameters, []];
  const typical = typicalValues(base, noiseIn(after), given);
  const values = names.flatMap(({ name, optional }) => {
    const isKept = Object.hasOwn(given, name) && !changed.some((each) => each.name === name);
    return isKept
      ? [[name, given[name]]]
      : Object.hasOwn(typical, name) && (!optional || key === "volatility")
        ? [[name, typical[name]]]
        : [];
  });
  form.set(`${path}.${key}`, after[key]);
  form.set(`${path}.parameters`, Object.fromEntries(values));
}

export function noiseLayout(form: FormValues, path: string, shown: boolean): Layout {
  const entries = (["volatility", "shocks"] as const).map((key) => [
    `${path}.${key}`,
    { shown, share: 0.5, choose: (chosen?: string): void => chooseNoise(form, path, key, chosen) },
  ]);
  return Object.fromEntries(entries) as Layout;
}
