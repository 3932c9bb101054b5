// A model that was fitted to logarithms simulates logarithms, which a formula can easily take for levels.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { listOf } from "../../../base/text.ts";
import { fold, subexpressions } from "../../../numerics/formula/expression.ts";
import { parseFormula } from "../../../numerics/formula/parse.ts";
import type { ModelSpec } from "./model.ts";

/** The names that no exp() holds. A formula with a log() of its own is taken to know the scale, and has none. */
function bareNames(formula: string): string[] {
  const expression = parseFormula(formula);
  if (subexpressions(expression).some((node) => node.kind === "call" && node.name === "log")) return [];
  return fold<string[]>(expression, (node, args) =>
    node.kind === "name" ? [node.name] : node.kind === "call" && node.name === "exp" ? [] : [...new Set(args.flat())],
  );
}

/** `watched` is what a barrier compares with its level. */
export function loggedWarnings(
  model: ModelSpec,
  formula: string,
  watched?: string,
  greeks: readonly string[] = [],
): Warning[] {
  const logged = (model.variables ?? ["x", "x0"].map((variable) => ({ ...model, variable })))
    .filter(({ logged }) => logged)
    .map(({ variable }) => variable);
  if (logged.length === 0) return [];
  const [inFormula, inBarrier] = [formula, watched ?? "0"].map((text) =>
    bareNames(text).filter((name) => logged.includes(name)),
  );
  const names = [...new Set([...inFormula, ...inBarrier])];
  const barrier = inBarrier.length > 0 ? ", and have the barrier watch that (--barrier-on)" : "";
  return warningsFrom({
    "logged-greeks":
      greeks.some((name) => /^(delta|gamma)$|x0$/.test(name)) &&
      "The model was fitted to logarithms, so delta and gamma are slopes in the logarithm. For a price S, delta is this delta over S, and gamma is this gamma less this delta, over S².",
    "logged-state":
      names.length > 0 &&
      `The model was fitted to logarithms, so ${listOf(names)} ${names.length > 1 ? "are logarithms" : "is a logarithm"}. For the series itself, write exp(${names.at(-1)})${barrier}.`,
  });
}
