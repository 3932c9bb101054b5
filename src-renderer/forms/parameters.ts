// Fields for the numbers that a model, a law or a formula names.
import type { Parameter } from "../../core/models/parts/parameters.ts";
import { constants } from "../../core/numerics/formula/functions.ts";
import { nameToLatex } from "../../core/numerics/formula/latex.ts";
import { namesInTexts } from "../../core/numerics/formula/names.ts";
import type { Control, Part, Steering } from "../fields/field.ts";
import type { FormValues } from "../fields/form.ts";

function partOf(path: string, name: string, rest: Partial<Control>): Part {
  const latex = nameToLatex(name);
  const isGreek = latex.includes("\\") && !latex.includes("text");
  return { path: `${path}.${name}`, title: name, symbol: isGreek ? latex : undefined, ...rest };
}

/** `adjust` adds to each parameter's field. */
export function parameterFields(
  path: string,
  parameters: readonly Parameter[],
  adjust: (parameter: Parameter) => Partial<Control> = ({ example }) => ({ default: example }),
): Steering {
  return { parts: [parameters.map((each) => partOf(path, each.name, { help: each.meaning, ...adjust(each) }))] };
}

/** The names in the formulas at some paths that are not `known`. A formula that is being typed has none. */
export function freeNames(form: FormValues, formulas: readonly string[], known: readonly string[]): string[] {
  return [...namesInTexts(formulas.map(form.get))].filter(
    (name) => !known.includes(name) && !constants.has(name) && name !== "t",
  );
}

/** A field for each free name in the formulas, and for each name that already has a value. */
export function freeFields(
  form: FormValues,
  path: string,
  formulas: readonly string[],
  known: readonly string[],
): Steering {
  const names = new Set([...freeNames(form, formulas, known), ...Object.keys(form.get(path) ?? {})]);
  return {
    parts: [[...names].map((name) => partOf(path, name, { help: `The value of ${name}`, unset: "Give a value" }))],
  };
}
