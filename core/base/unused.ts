// An option that was given and had no effect is never passed over in silence.
import type { z } from "zod";
import { optionsOf } from "./options.ts";
import { warningsFrom, type Warning } from "./result.ts";

/** By each option's path, what would make it apply, or the condition that ruled the warning out. */
export type Unused = Readonly<Record<string, string | false | undefined>>;

export const UNUSED: string = "unused-option";

/** One warning for them all. A path may go on to a name inside an option, as `parameters.K` does. */
export function unusedWarnings(schema: z.ZodType, unused: Unused): Warning[] {
  const sentences = Object.entries(unused).flatMap(([path, remedy]) => {
    if (!remedy) return [];
    const option = optionsOf(schema).findLast((each) => `${path}.`.startsWith(`${each.path}.`));
    const inner = path.slice((option?.path.length ?? -1) + 1);
    const subject = option?.kind === "pairs" && inner !== "" ? `The parameter "${inner}"` : `"${option?.title}"`;
    return `${subject}${option?.flag ? ` (--${option.flag.name})` : ""} was not used. ${remedy}`;
  });
  return warningsFrom({ [UNUSED]: sentences.join(" ") });
}

/** The same remedy for each of the parameters at `path` that is not among the `used`. */
export function unusedNames(path: string, given: object = {}, used: ReadonlySet<string>, remedy: string): Unused {
  return Object.fromEntries(Object.keys(given).map((name) => [`${path}.${name}`, !used.has(name) && remedy]));
}
