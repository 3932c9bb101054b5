// A simulation's model and method, in LaTeX and in words.
import { nameToLatex, numberToLatex, toLatex } from "../formula/latex.ts";
import { equationToLatex } from "../models/equation.ts";
import { countOf, listOf } from "../text.ts";
import { isBasket } from "./components.ts";
import type { Plan, Variant } from "./plan.ts";
import { schemeNames } from "./spec.ts";

const SHOWN_EQUATIONS: number = 4;

export function modelTitle({ spec: { model }, system }: Variant): string {
  if (isBasket(model)) return `a basket of ${system.variables.length}`;
  if (model.variables) return `a system of ${model.variables.length}`;
  return system.variables[0].model?.title ?? "a typed model";
}

export function simulationLatex({ system, contract, spec }: Variant): string {
  const several = system.variables.length > 1;
  const equations = system.variables.slice(0, SHOWN_EQUATIONS).map(({ name, written }, i) => {
    const parts = { variable: nameToLatex(name), noise: several ? `W_{${i + 1}}` : "W", ...written };
    return equationToLatex(parts, new Map());
  });
  const discount = spec.rate === 0 ? "" : `e^{${numberToLatex(-spec.rate)}\\,T}\\,`;
  const barrier = spec.barrier ? `\\quad\\text{${spec.barrier.type} at }${numberToLatex(spec.barrier.level)}` : "";
  const lines = [
    ...equations,
    ...(system.variables.length > SHOWN_EQUATIONS ? ["\\vdots"] : []),
    `${discount}\\mathbb{E}\\left[${toLatex(contract.written)}\\right]${barrier}`,
  ];
  return `\\begin{aligned} &${lines.join(" \\\\ &")} \\end{aligned}`;
}

export function describeScheme({ main, substeps, unbiased }: Plan): string {
  const { steps, extrapolate } = main.spec;
  const names = listOf([...new Set(main.steppers.map(({ scheme }) => schemeNames[scheme]))]);
  const grid = `${countOf(steps, "date")} with ${countOf(substeps, "substep")} each`;
  const typed = main.system.variables.some(({ model }) => !model)
    ? " Roots and fractional powers take a negative base as zero."
    : "";
  return `${names}, on ${grid}${extrapolate ? ", extrapolated from half the step" : ""}.${unbiased ? " The step size causes no bias." : ""}${typed}`;
}
