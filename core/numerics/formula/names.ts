import { unlessRefused } from "../../base/errors.ts";
import { namesIn } from "./expression.ts";
import { parseFormula } from "./parse.ts";

/** The names in some formulas. One that is absent, or cannot be read, has none. */
export function namesInTexts(texts: readonly unknown[]): ReadonlySet<string> {
  return namesIn(
    ...texts.flatMap((text) => (typeof text === "string" && unlessRefused(() => parseFormula(text))) || []),
  );
}
