// What only an earlier choice or formula needed goes with it, so that the page leaves no unused option behind.
import { unlessRefused } from "../../core/base/errors.ts";
import { namesInTexts } from "../../core/numerics/formula/names.ts";
import { parseFormula } from "../../core/numerics/formula/parse.ts";
import type { FormValues } from "../fields/form.ts";

/** Every formula that may name a parameter of a model or of a payoff. */
export const FORMULAS: readonly string[] = [
  ...["payoff", "barrier.on", "control.formula", "guide", "driver.formula"],
  ...["function", "timeChange"],
];

/** The values that each form has dropped, by path. */
const dropped: WeakMap<FormValues, Map<string, unknown>> = new WeakMap();

/** Removes those of the options that are set. */
export function drop(form: FormValues, ...paths: string[]): void {
  for (const path of paths) if (form.get(path) !== undefined) form.set(path, undefined);
}

/** Sets the formula at `path`. A parameter that no formula names any more is dropped, and returns with its name. */
export function retyping(
  form: FormValues,
  path: string,
  parameters: string,
  others: readonly string[] = [],
): (text?: string) => void {
  return (text) => {
    form.set(path, text);
    if (text === undefined || !unlessRefused(() => parseFormula(text))) return;
    const used = namesInTexts([text, ...others.map(form.get)]);
    const kept = dropped.get(form) ?? new Map<string, unknown>();
    dropped.set(form, kept);
    for (const name of new Set([...used, ...Object.keys(form.get(parameters) ?? {})])) {
      const place = `${parameters}.${name}`;
      if (!used.has(name)) {
        kept.set(place, form.get(place));
        form.set(place, undefined);
      } else if (kept.has(place)) {
        form.set(place, form.get(place) ?? kept.get(place));
        kept.delete(place);
      }
    }
  };
}
