import { runAnalysis } from "../../core/analyses/run.ts";
import { diffusions, modelNamed } from "../../core/models/catalogue.ts";

export const estimate = (dataset, spec = {}) => runAnalysis({ analysis: "estimate", ...spec }, dataset);

/** One path from the simulation engine, which shares no scheme with the likelihoods. */
export async function pathOf(model, horizon, steps, seed = 1) {
  const spec = { analysis: "simulate", model, horizon, steps, payoff: "x", paths: 2, keptPaths: 1, seed };
  return (await runAnalysis(spec)).tables.paths.map(({ x }) => x);
}

const examples = new Map();

/** Forty years of a catalogue model at its example values, in steps of 1/200. */
export function examplePath(model) {
  const { name, exampleStart, parameters } = typeof model === "string" ? modelNamed(model, diffusions) : model;
  const truth = Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter.example]));
  if (!examples.has(name)) examples.set(name, pathOf({ name, x0: exampleStart, parameters: truth }, 40, 8000));
  return examples.get(name);
}

export const checkOf = ({ checks }, name) => checks.find((check) => check.name === name);
