// A simulation's model and method, in LaTeX and in words.
import { nameToLatex, numberToLatex, toLatex } from "../../../numerics/formula/latex.ts";
import { equationToLatex } from "../../../models/parts/equation.ts";
import { countOf, formatNumber, listOf } from "../../../base/text.ts";
import type { Plan, Variant } from "./plan.ts";
import { schemeNames } from "../options/spec.ts";
import type { System } from "../system/system.ts";
import { describeStretch } from "./periods.ts";

const SHOWN_EQUATIONS: number = 4;

export function alignedLatex(lines: readonly string[]): string {
  return `\\begin{aligned} &${lines.join(" \\\\ &")} \\end{aligned}`;
}

/** A line for each of the first few equations. */
export function systemLatex(system: System): string[] {
  if (system.calibration) return [system.calibration.equation];
  const several = system.variables.length > 1;
  const equations = system.variables.slice(0, SHOWN_EQUATIONS).map(({ name, written, model }, i) => {
    const parts = { variable: nameToLatex(name), noise: several ? `W_{${i + 1}}` : "W", ...written };
    return (model?.latex ?? equationToLatex)(parts);
  });
  return system.variables.length > SHOWN_EQUATIONS ? [...equations, "\\vdots"] : equations;
}

export function simulationLatex({ system, contract, spec }: Variant): string {
  const time = spec.exercise ? "\\tau" : "T";
  const atRate = spec.rate === 0 ? "" : `e^{${numberToLatex(-spec.rate)}\\,${time}}\\,`;
  const discount = system.calibration ? `D(${time})\\,` : atRate;
  const payoff = toLatex(contract.written, new Map(), spec.exercise ? "factor" : "whole");
  const value = spec.driver
    ? `-dY = f\\,dt - Z\\,dW, \\quad Y_T = ${payoff}`
    : spec.exercise
      ? `\\max_{\\tau}\\,\\mathbb{E}\\left[${discount}${payoff}\\big|_{t = \\tau}\\right]`
      : `${discount}\\mathbb{E}\\left[${payoff}\\right]`;
  const barrier = spec.barrier ? `\\quad\\text{${spec.barrier.type} at }${numberToLatex(spec.barrier.level)}` : "";
  return alignedLatex([...systemLatex(system), value + barrier]);
}

/** The parameters of a calibrated model's variance, where it has one. */
export function describeDynamics({ calibration }: System): string | undefined {
  const values = Object.entries(calibration?.parameters ?? {}).map(
    ([name, value]) => `${name} ${formatNumber(value, 4)}`,
  );
  return values.length > 0 ? `${listOf(values)}. Those that were not given are fitted to the surface.` : undefined;
}

export function describeScheme({ main, spans, substeps, unbiased }: Plan): string {
  const { steps, extrapolate } = main.spec;
  const names = listOf([...new Set(main.steppers.map(({ scheme, title }) => title ?? schemeNames[scheme]))]);
  const named = spans > steps ? ` and ${countOf(spans - steps, "time")} that the formulas name,` : "";
  const grid = `${countOf(steps, "date")}${named} with ${countOf(substeps, "substep")} each`;
  const isTyped = main.system.variables.some(({ model }) => !model);
  const typed = isTyped ? " Roots and fractional powers take a negative base as zero." : "";
  const note =
    describeStretch(main.system, { ...main.spec, substeps }) || (unbiased && "The step size causes no bias.");
  const own = [...new Set(main.system.variables.flatMap(({ model }) => model?.step?.note ?? []))];
  return `${names}, on ${grid}${extrapolate ? ", extrapolated from half the step" : ""}.${[note, ...own].map((each) => (each ? ` ${each}` : "")).join("")}${typed}`;
}
