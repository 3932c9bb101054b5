// Paths of a fitted volatility model from its last filtered state. Each path has parameters of its own.
import { formula } from "../../../numerics/formula/build.ts";
import { named, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { withoutGeneralPowers } from "../../../numerics/kernel/column-formula.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { draw } from "../../../numerics/kernel/lower.ts";
import { Machine } from "../../../numerics/kernel/machine.ts";
import { range } from "../../../numerics/math/statistics.ts";
import { startingState, type StartingState } from "../../../models/volatility/dynamics.ts";
import { isLogged } from "../../../models/volatility/frame.ts";
import { splitValues, type VolatilityModel } from "../../../models/volatility/model.ts";
import { nextState, normalsPerStep, stepTerms } from "../../../models/volatility/step.ts";
import type { PathRunner } from "../diffusion/paths.ts";
import { structureOf } from "../diffusion/structure.ts";
import type { Fit } from "../fit/fit.ts";
import { namedValues, type Values } from "../fit/search.ts";

/** A level beyond e to this power is held there, so that it keeps its place among the quantiles. */
const GREATEST_LOG: number = 700;
const INPUTS: readonly string[] = ["step:t", "step:dt", "step:first"];

export function lastStateOf({ model, likelihood, values }: Fit<VolatilityModel>): StartingState {
  return startingState(model, { ...namedValues(model, values), ...likelihood.state?.(values) });
}

/** One step for each observation in the journey's `counts`. */
export function volatilityRunner(fit: Fit<VolatilityModel>, eachItsOwn: boolean): PathRunner {
  const { model, values } = fit;
  const [{ v0, v0Spread }, central] = [lastStateOf(fit), stepTerms(model, values)];
  const inLogs = { x: isLogged(model.base), variance: model.process.isLogarithmic ?? false };
  const levelOf = (part: "x" | "variance"): Expression =>
    inLogs[part] ? formula`exp(${named(`step:${part}`)})` : named(`step:${part}`);
  const [t, dt, isFirst] = INPUTS.map(named);
  const terms = central.map((term, i) => (eachItsOwn && i !== model.replaced ? named(`term ${i}`) : term));
  const normals = range(0, normalsPerStep(model)).map((k) => draw("Normal", `step ${k}`));
  const state = { x: levelOf("x"), variance: levelOf("variance"), t, isFirst, firstSpread: v0Spread };
  const next = nextState(model, terms, state, dt, normals);
  const rules = (["x", "variance"] as const).map(
    (part) => [`step:${part}`, withoutGeneralPowers(inLogs[part] ? formula`log(${next[part]})` : next[part])] as const,
  );
  const level = inLogs.x ? formula`exp(min(${named("step:x")}, ${GREATEST_LOG}))` : state.x;
  const machine = new Machine({ step: new Map(rules), finish: new Map([["level", level]]) }, INPUTS);
  const [step, finish] = [machine.runner("step"), machine.runner("finish")];
  const [stored, variances, levels] = ["step:x", "step:variance", "level"].map((name) => machine.register(name));
  const used = namesIn(...rules.map(([, rule]) => rule));
  const registers = central.flatMap((_, i) =>
    used.has(`term ${i}`) ? [[i, machine.register(`term ${i}`)] as const] : [],
  );
  const { diffusion } = structureOf(model.base);
  const inputs = new Float64Array(INPUTS.length);
  return (
    { seed, stream, start, times, counts = range(0, times.length), drawValues = (): Values => values },
    visit,
  ) => {
    const sizeAt = (own: Values): number => diffusion.at(splitValues(model, own).base, start, times[0]);
    const size = sizeAt(values);
    for (let lane = 0, [last, own, variance] = [values, central, v0]; lane < BLOCK; lane++) {
      const drawn = eachItsOwn ? drawValues() : values;
      // The data fix the size of today's moves, so another level effect means another variance.
      if (drawn !== last && model.noise.volatility !== "constant") variance = v0 * (size / sizeAt(drawn)) ** 2;
      if (drawn !== last) [last, own] = [drawn, stepTerms(model, drawn)];
      for (const [i, register] of registers) register[lane] = own[i];
      variances[lane] = inLogs.variance ? Math.log(variance) : variance;
    }
    machine.seed(seed, stream);
    stored.fill(inLogs.x ? Math.log(start) : start);
    for (let index = 1; index < times.length; index++) {
      const count = counts[index] - counts[index - 1];
      inputs[1] = (times[index] - times[index - 1]) / count;
      for (let taken = 0; taken < count; taken++) {
        inputs[0] = times[index - 1] + taken * inputs[1];
        inputs[2] = Number(index === 1 && taken === 0);
        step(inputs);
      }
      finish();
      visit(levels, index);
    }
  };
}
