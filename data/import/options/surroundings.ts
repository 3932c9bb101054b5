// What a chain's title rows, headings, footer and names say of it.
import { startOfDay } from "../../../core/datasets/time.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { datesIn, findTime, type FoundDate } from "../cells/dated-text.ts";
import { parseCodedTime, type DateOrder } from "../cells/dates.ts";
import type { GridRow } from "../cells/grid.ts";
import { parseNumber, type DecimalMark } from "../cells/numbers.ts";
import { expiryInFileName, spotInTitle } from "../cells/vocabulary.ts";

export interface StatedDate extends FoundDate {
  readonly meaning: "expiry" | "valuation" | "unlabelled" | "download" | "other";
}

/** By the words before a date or above it. The first that matches decides. */
const MEANINGS: readonly (readonly [StatedDate["meaning"], RegExp])[] = [
  [
    "other",
    /\bdiv|earning|\bex[- .]?d|52.?(w|high|low)|record|payable|\bipo\b|listed|inception|first trade|post market|pre market/i,
  ],
  ["expiry", /(\bexp(?!ort)|matur|到期)(?!.*(as of|valuation))/i],
  ["download", /(report|export|download|print|run|creat\w+) (date|time)|erstellt/i],
  [
    "valuation",
    /\bstand\b|(prices|settlements?) for|as of|valuation|quote|pricing|trad(e|ing) da|market time|\bdate\b|datum|日期/i,
  ],
  ["download", /export|download|print|generat|creat/i],
];

/** Each date has every meaning that its digits allow, unless the file's other dates show their order. */
export function datesAround(rows: readonly GridRow[], given: DateOrder | undefined): StatedDate[] {
  const lines = rows.map((row) => row.join(" ").replace(/\s+/g, " "));
  const orders = new Set(lines.flatMap((line) => datesIn(line, undefined).flatMap(({ order }) => order ?? [])));
  const order = given ?? (orders.size === 1 ? [...orders][0] : undefined);
  return rows.flatMap((row, i) =>
    datesIn(lines[i], order).map((found) => {
      const column = row.findIndex((cell) => cell.includes(found.text));
      const above = (i > 0 && row[column]?.trim().startsWith(found.text) && rows[i - 1].at(column)) || "";
      // A label that a number has already answered is not the date's, unless "on" joins them.
      const before = found.before.slice(-40).replace(/.*\d[.,]\d+(?!\d| ?\(| on )/, "");
      const meaningOf = (label: string): StatedDate["meaning"] | undefined =>
        MEANINGS.find(([, words]) => words.test(label))?.[0];
      return {
        ...found,
        meaning:
          meaningOf(before) ?? (/\d{2}[-/.]/.test(above) || column < 1 ? undefined : meaningOf(above)) ?? "unlabelled",
      };
    }),
  );
}

/** A heading such as "21-Jun-24 (109d); R 4.00; IFwd 18000" speaks for the quotes below it. */
export function termsInHeading(
  text: string,
  order: DateOrder | undefined,
): Record<"expiry" | "years" | "forward" | "rate", number> {
  const numberAfter = (pattern: RegExp): number => parseNumber(pattern.exec(text)?.slice(1).find(Boolean) ?? "", ".");
  return {
    expiry: startOfDay(findTime(text, order) ?? NaN),
    years: numberAfter(/\((\d{1,4}) ?d?\)|(\d{1,4}) ?(?:days?|dte)\b|剩余(\d{1,4})个?(?:自然日|天)/i) / 365,
    forward: numberAfter(/\b(?:I?Fwd|Forward)[ :]+(\d[\d,.]*\d)/i),
    rate: numberAfter(/; ?R (-?[\d.]+)/) / 100,
  };
}

/** A date in a file's name may be the day of the download, so it must be called an expiry. A sheet's name need not. */
export function expiryFromName(name: string, isPart: boolean = false): number | undefined {
  const dateIn = (text: string, compactForm: RegExp): number | undefined => {
    const compact = compactForm.exec(text)?.[1];
    const time = compact && parseCodedTime(Number(compact.padStart(8, "20")), "compact");
    return time || findTime(text.replaceAll("_", "-"), undefined);
  };
  const called = expiryInFileName.map((pattern) => pattern.exec(name)?.[1]).find((match) => match !== undefined);
  const own = called === undefined ? undefined : dateIn(called.slice(0, 12), /^(\d{8}|\d{6})(?!\d)/);
  // Of two dates in a name, the earlier is the day of the quotes.
  const plain = name.replace(/.*\//, "").replaceAll("_", " ");
  const compact = plain.match(/(?<!\d)(\d{8}|\d{6})(?!\d)/g)?.map((digits) => dateIn(digits, /(.+)/) ?? NaN) ?? [];
  const written = [plain, plain.replaceAll(" ", "-")]
    .flatMap((text) => datesIn(text, undefined))
    .flatMap(({ times }) => (times.length === 1 ? times : []));
  const [, latest] = extent([...compact, ...written]);
  return own ?? (isPart && latest > 0 ? latest : undefined);
}

/** A price beside its label or under it, or else the number after the underlying's name. It must be of the size of the strikes. */
export function spotAround(
  rows: readonly GridRow[],
  mark: DecimalMark,
  [least, greatest]: readonly [number, number],
): number | undefined {
  const labelledIn = (cells: GridRow): string => spotInTitle.exec(cells.join(" ").normalize("NFKC"))?.[1] ?? "";
  const under = rows
    .slice(1)
    .flatMap((row, i) => rows[i].map((label, column) => labelledIn([label, row.at(column) ?? ""])));
  const afterName = rows.slice(0, 3).map((row) => (/\(.*\)|^\^/.test(row.at(0) ?? "") ? (row.at(1) ?? "") : ""));
  return [...rows.map(labelledIn), ...afterName, ...under]
    .flatMap((text) => [mark, "." as const, "," as const].map((each) => parseNumber(text, each)))
    .find((value) => value > least / 2 && value < 2 * greatest);
}
