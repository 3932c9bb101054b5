// Quotes one by one, as they are read, and by field, as they are stored.
import { quoteFields, rareQuoteFields, type QuoteField, type RareQuoteField } from "../../../core/datasets/dataset.ts";
import type { OptionSymbol } from "../cells/symbols.ts";

export type ParsedQuote = Partial<Record<Exclude<QuoteField, "root"> | RareQuoteField, number>> & {
  root?: string;
  contract?: OptionSymbol | null;
  /** Whether it settles on the opening prices. */
  isMorning?: boolean;
};

export type Quotes = Record<QuoteField, Float64Array> & Partial<Record<RareQuoteField, Float64Array>>;

export interface QuoteRows {
  readonly quotes: ParsedQuote[];
  /** Whether the strikes are shares of the spot, such as 0.9 or 90%. */
  readonly relative: boolean;
}

export function byField(rows: readonly ParsedQuote[], roots: readonly string[]): Quotes {
  const places = new Map(roots.map((root, i) => [root, i]));
  const valueOf = (quote: ParsedQuote, field: QuoteField | RareQuoteField): number =>
    (field === "root" ? places.get(quote.root ?? "") : quote[field]) ?? NaN;
  const given = rareQuoteFields.filter((field) => rows.some((quote) => Number.isFinite(quote[field])));
  return Object.fromEntries(
    [...quoteFields, ...given].map((field) => [field, Float64Array.from(rows, (quote) => valueOf(quote, field))]),
  ) as Quotes;
}
