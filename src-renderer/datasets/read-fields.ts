import { optionsOf } from "../../core/base/options.ts";
import { QUOTE_OPTIONS, readOptionsSchema } from "../../core/datasets/read-options.ts";
import type { Preview } from "../../core/datasets/summary.ts";
import { arrange, choicesOf, hasControl, type Field, type Layout } from "../fields/field.ts";
import type { FormValues } from "../fields/form.ts";

/** The usual ones. Any other can be detected, or named in a spec. */
const ENCODINGS: readonly string[] = [
  ...["utf-8", "utf-16le", "utf-16be", "windows-1252", "windows-1250", "windows-1251"],
  ...["macintosh", "shift_jis", "gb18030", "big5", "euc-kr"],
];

/** Every guess is shown as the value that applies until the user changes it. */
export function readFields({ read, sheets, summary, error }: Preview, form: FormValues): Field[] {
  const chain = summary?.kind === "options" ? summary : undefined;
  const isSeries = read.kind !== "options";
  const layout: Layout = {
    kind: {},
    sheet: { shown: sheets.length > 0, unset: "All, as one chain", choices: choicesOf(sheets) },
    encoding: {
      shown: read.encoding !== undefined,
      choices: choicesOf([...new Set([read.encoding ?? ENCODINGS[0], ...ENCODINGS])]),
    },
    delimiter: { shown: read.delimiter !== undefined || error?.field === "data.read.delimiter" },
    decimal: {},
    dateOrder: { shown: Boolean(read.dateOrder ?? error) },
    headerLine: read.headerLine === 0 ? { default: "None" } : {},
    earliestYear: { shown: read.earliestYear !== undefined },
    timeCoding: {
      shown:
        isSeries &&
        (read.timeCoding !== undefined ||
          error !== null ||
          summary?.doubts?.some(({ code }) => code === "time-column") === true),
    },
    missing: {},
    firstLine: {},
    lastLine: {},
    adjust: { shown: isSeries },
    asWritten: { shown: isSeries },
    valuationDate: { default: chain?.valuationDate, unset: "YYYY-MM-DD" },
    spot: { default: chain?.spot },
    expiry: {
      shown: chain?.expiries === 1 && typeof chain.firstExpiry !== "number",
      default: chain?.firstExpiry,
      unset: "YYYY-MM-DD",
    },
    volatilityUnit: { shown: read.volatilityUnit !== undefined },
    volatilityModel: { shown: read.volatilityModel !== undefined },
    rateUnit: { shown: read.rateUnit !== undefined },
    termUnit: { shown: read.termUnit !== undefined },
  };
  const options = optionsOf(readOptionsSchema)
    .filter(({ group }) => group !== QUOTE_OPTIONS || read.kind === "options")
    .map((option) => ({ ...option, default: (read as Record<string, unknown>)[option.path] }));
  // A question about a choice is asked above the preview.
  return arrange(options, layout, form)
    .filter((field) => field.shown && hasControl(field))
    .map((field) => ({ ...field, quiet: field.choices && field.group !== QUOTE_OPTIONS }));
}
