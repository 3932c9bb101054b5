// The named laws. A parameter's example is the value that applies when it is left out.
import { positive, real, type Parameter } from "../../models/parts/parameters.ts";

const location: Parameter = real("location", "The centre", 0);
const scale: Parameter = positive("scale", "Stretches the law", 1);

function degrees(example: number): Parameter {
  return positive("degrees", "Of freedom", example);
}

function law(title: string, ...parameters: Parameter[]): { title: string; parameters: readonly Parameter[] } {
  return { title, parameters };
}

export const lawForms = {
  normal: law("Normal", real("mean", "The expected value", 0), positive("sd", "The standard deviation", 1)),
  lognormal: law("Lognormal", real("mu", "The logarithm's mean", 0), positive("sigma", "Its standard deviation", 1)),
  gamma: law("Gamma", positive("shape", "Less skewed as it grows", 1), scale),
  "noncentral-chi-squared": law("Non-central χ²", degrees(3), positive("noncentrality", "Sum of squared means", 1)),
  student: law("Student", degrees(5), location, scale),
  cauchy: law("Cauchy", location, scale),
  beta: law("Beta", positive("alpha", "Pulls towards 1", 2), positive("beta", "Pulls towards 0", 2)),
  exponential: law("Exponential", positive("rate", "One over the mean", 1)),
  uniform: law("Uniform", real("from", "The least value", 0), real("to", "The greatest value", 1)),
  poisson: law("Poisson", positive("mean", "The expected count", 1)),
  binomial: law("Binomial", positive("trials", "How many", 10), positive("probability", "Of each success", 0.5)),
} as const;

export type LawName = keyof typeof lawForms;
