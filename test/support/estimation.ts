import { runAnalysis } from "../../core/analyses/run.ts";
import { modelWith } from "../../core/models/catalogue.ts";
import { exampleOf } from "../../core/models/parts/model.ts";

export const estimate = (dataset, spec = {}) => runAnalysis({ analysis: "estimate", ...spec }, dataset);

/** One path from the simulation engine, which shares no scheme with the likelihoods. */
export async function pathOf(model, horizon, steps, seed = 1) {
  const spec = { analysis: "simulate", model, horizon, steps, payoff: "x", paths: 2, keptPaths: 1, seed };
  return (await runAnalysis(spec)).tables.paths.map(({ x }) => x);
}

const examples = new Map();

/** 1/200 of a year, but for a recursion that is defined at a step of its own. */
export function exampleStep(name) {
  const model = modelWith("dynamics", name);
  return model.dynamics.level(exampleOf(model)).step?.period ?? 1 / 200;
}

/** 8,000 steps of a catalogue model at its example values. */
export function examplePath(model) {
  const example = exampleOf(typeof model === "string" ? modelWith("dynamics", model) : model);
  const { name } = example;
  if (!examples.has(name)) examples.set(name, pathOf(example, 8000 * exampleStep(name), 8000));
  return examples.get(name);
}

export const checkOf = ({ checks }, name) => checks.find((check) => check.name === name);
