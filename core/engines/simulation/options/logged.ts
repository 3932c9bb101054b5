// A model that was fitted to logarithms simulates logarithms, which a formula can easily take for levels.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { listOf } from "../../../base/text.ts";
import { namesInTexts } from "../../../numerics/formula/names.ts";
import type { ModelSpec } from "./model.ts";

/** A formula that has an exp or a log of its own is taken to know the scale. */
export function loggedWarnings(model: ModelSpec, formula: string): Warning[] {
  const used = namesInTexts([formula]);
  const names = (model.variables ?? [{ ...model, variable: "x" }])
    .filter(({ logged, variable }) => logged && used.has(variable))
    .map(({ variable }) => variable);
  return warningsFrom({
    "logged-state":
      names.length > 0 &&
      !/\b(exp|log|ln)\s*\(/.test(formula) &&
      `The model was fitted to logarithms, so ${listOf(names)} ${names.length > 1 ? "are logarithms" : "is a logarithm"}, from the start value on. For the series itself, write exp(${names[0]}).`,
  });
}
