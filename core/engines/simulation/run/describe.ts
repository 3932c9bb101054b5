// A simulation's model and method, in LaTeX and in words.
import { dynamicsTitles, type DynamicsName } from "../../../models/surface/spec.ts";
import { nameToLatex, numberToLatex, toLatex } from "../../../numerics/formula/latex.ts";
import { equationToLatex } from "../../../models/parts/equation.ts";
import { isSkew, skewSymbols } from "../../../models/skew/skew.ts";
import { countOf, listOf } from "../../../base/text.ts";
import { isBasket } from "../system/components.ts";
import type { Plan, Variant } from "./plan.ts";
import { schemeNames } from "../options/spec.ts";
import type { ModelSpec } from "../options/model.ts";
import { TYPED, type System } from "../system/system.ts";

const SHOWN_EQUATIONS: number = 4;

const DYNAMICS_LATEX: Readonly<Record<DynamicsName, string>> = {
  dupire: String.raw`dx = \frac{F'(t)}{F(t)}\,x\,dt + \sigma_{\text{loc}}(t, x)\,x\,dW`,
  bass: String.raw`x = F(t)\,\mathbb{E}\left[f_i(W_{T_i}) \mid W_t\right], \quad T_{i-1} < t \le T_i`,
  kernel: String.raw`x = g(t, X_t)`,
};

export function modelTitle({ spec: { model }, system }: { spec: { model: ModelSpec }; system: System }): string {
  if (system.calibration) return dynamicsTitles[system.calibration.dynamics];
  if (isBasket(model)) return `a basket of ${system.variables.length}`;
  if (model.variables) return `a system of ${model.variables.length}`;
  return system.variables[0].model?.title ?? TYPED;
}

export function alignedLatex(lines: readonly string[]): string {
  return `\\begin{aligned} &${lines.join(" \\\\ &")} \\end{aligned}`;
}

/** A line for each of the first few equations. */
export function systemLatex(system: System): string[] {
  if (system.calibration) return [DYNAMICS_LATEX[system.calibration.dynamics]];
  const several = system.variables.length > 1;
  const equations = system.variables.slice(0, SHOWN_EQUATIONS).map(({ name, written, model, parameters }, i) => {
    const parts = { variable: nameToLatex(name), noise: several ? `W_{${i + 1}}` : "W", ...written };
    const pushes = Object.entries({
      threshold: " + (2\\alpha - 1)\\,dL^{\\gamma}",
      lower: " + dL^{a}",
      upper: " - dL^{b}",
    });
    const local = isSkew(model) ? pushes.flatMap(([part, term]) => (part in parameters ? term : [])) : [];
    return equationToLatex(parts, isSkew(model) ? skewSymbols : new Map()) + local.join("");
  });
  return system.variables.length > SHOWN_EQUATIONS ? [...equations, "\\vdots"] : equations;
}

export function simulationLatex({ system, contract, spec }: Variant): string {
  const time = spec.exercise ? "\\tau" : "T";
  const discount = system.calibration
    ? `D(${time})\\,`
    : spec.rate === 0
      ? ""
      : `e^{${numberToLatex(-spec.rate)}\\,${time}}\\,`;
  const payoff = toLatex(contract.written, new Map(), spec.exercise ? "factor" : "whole");
  const value = spec.driver
    ? `-dY = f\\,dt - Z\\,dW, \\quad Y_T = ${payoff}`
    : spec.exercise
      ? `\\max_{\\tau}\\,\\mathbb{E}\\left[${discount}${payoff}\\big|_{t = \\tau}\\right]`
      : `${discount}\\mathbb{E}\\left[${payoff}\\right]`;
  const barrier = spec.barrier ? `\\quad\\text{${spec.barrier.type} at }${numberToLatex(spec.barrier.level)}` : "";
  return alignedLatex([...systemLatex(system), value + barrier]);
}

export function describeScheme({ main, spans, substeps, unbiased }: Plan): string {
  const { steps, extrapolate } = main.spec;
  const names = listOf([...new Set(main.steppers.map(({ scheme, title }) => title ?? schemeNames[scheme]))]);
  const named = spans > steps ? ` and ${countOf(spans - steps, "time")} that the formulas name,` : "";
  const grid = `${countOf(steps, "date")}${named} with ${countOf(substeps, "substep")} each`;
  const typed =
    !main.system.calibration && main.system.variables.some(({ model }) => !model)
      ? " Roots and fractional powers take a negative base as zero."
      : "";
  return `${names}, on ${grid}${extrapolate ? ", extrapolated from half the step" : ""}.${unbiased ? " The step size causes no bias." : ""}${typed}`;
}
