import { blaming } from "../../base/errors.ts";
import { substitute } from "./build.ts";
import type { Expression } from "./expression.ts";
import { checkNames, parseFormula } from "./parse.ts";

/** The formula typed in `field`, in `variables` alone, with the parameters' values in place. */
export function formulaIn(
  field: string,
  text: string,
  variables: readonly string[],
  parameters: ReadonlyMap<string, number> = new Map(),
): Expression {
  return blaming(field, () => {
    const expression = parseFormula(text);
    checkNames(expression, [...variables, ...parameters.keys()]);
    return substitute(expression, new Map([...parameters].filter(([name]) => !variables.includes(name))));
  });
}
