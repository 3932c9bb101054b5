// From an analysis command's flags to its spec.
import { optionsOf, type Option } from "../../core/base/options.ts";
import { QUOTE_OPTIONS } from "../../core/datasets/read-options.ts";
import type { Analysis } from "../../core/presentation/analysis.ts";
import type { Flags } from "./option-flags.ts";

/** Its own options, then the choice of data, and then the ways of reading the file that apply to its input. */
export function commandOptions({ options, input }: Analysis): Option[] {
  const rank = ({ path }: Option): number => Number(path.startsWith("data.")) + Number(path.startsWith("data.read."));
  return optionsOf(options)
    .filter(({ group }) => input === "options" || group !== QUOTE_OPTIONS)
    .sort((a, b) => rank(a) - rank(b));
}

/** The spec for one file, or for none. */
export function specOf(analysis: Analysis, { data, ...values }: Flags, path: string | undefined): Flags {
  const source = path !== undefined && { data: { path, read: {}, ...(data as Flags | undefined) } };
  const spec = { analysis: analysis.name, ...values, ...source };
  return analysis.fromFlags?.(spec) ?? spec;
}
