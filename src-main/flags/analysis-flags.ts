// From an analysis command's flags to its spec.
import { optionsOf, type Option } from "../../core/base/options.ts";
import type { Warning } from "../../core/base/result.ts";
import { unusedWarnings } from "../../core/base/unused.ts";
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

/** With no file, the flags that choose or change its column reach no spec. */
export function filelessWarnings({ options }: Analysis, { data }: Flags): Warning[] {
  const remedy = "It applies to a file's column, and no file was given.";
  const keys = Object.keys(data ?? {}).filter((key) => key !== "read");
  return unusedWarnings(options, Object.fromEntries(keys.map((key) => [`data.${key}`, remedy])));
}
