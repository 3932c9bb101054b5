import { closest, distance } from "fastest-levenshtein";

/** ` Did you mean "kappa"?`, or nothing when no known name is near. */
export function didYouMean(name: string, known: readonly string[]): string {
  if (known.length === 0 || name.length > 200) return "";
  const lowered = known.map((candidate) => candidate.toLowerCase());
  const nearest = closest(name.toLowerCase(), lowered);
  const tolerance = Math.min(name.length - 1, Math.max(2, name.length / 3));
  if (distance(name.toLowerCase(), nearest) > tolerance) return "";
  return ` Did you mean "${known[lowered.indexOf(nearest)]}"?`;
}

/** "a, b and c", cut short after `most` items. */
export function listOf(items: readonly string[], conjunction: string = "and", most: number = 12): string {
  if (items.length > most) return `${items.slice(0, most).join(", ")} and ${items.length - most} more`;
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items[items.length - 1]}`;
}

/** "1 row", "2,500 rows". */
export function countOf(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

/** A user's text in quotes, shortened to fit in a sentence. */
export function quoted(text: string): string {
  return `"${text.length > 90 ? `${text.slice(0, 87)}…` : text}"`;
}

/** A number to `digits` significant digits. Whole numbers keep all of theirs, and no locale is consulted. */
export function formatNumber(value: number | null | undefined, digits: number = 6): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e15)) return Number(value.toPrecision(digits)).toExponential();
  if (Number.isInteger(value) || size >= 10 ** digits) return value.toFixed(0).replace(/\B(?=(\d{3})+$)/g, ",");
  return String(Number(value.toPrecision(digits)));
}

/** A number down to the second digit of its uncertainty (the third when that starts with 1). */
export function formatMeasured(value: number | null, uncertainty: number | null): string {
  if (value === null || uncertainty === null || !(uncertainty > Math.abs(value) * 1e-12)) return formatNumber(value);
  const decimals = 1 - Math.floor(Math.log10(uncertainty / 2));
  if (decimals > 10 || Math.abs(value) >= 1e15) return formatNumber(value, 4);
  return value.toFixed(Math.max(0, decimals)).replace(/^-(?=[0.]*$)/, "");
}

export function formatPercent(share: number, digits: number = 3): string {
  return `${formatNumber(100 * share, digits)}%`;
}

export function formatPValue(pValue: number): string {
  return pValue < 1e-4 ? "< 0.0001" : formatNumber(pValue, 2);
}

/** "46.4 days" or "3.2 years". */
export function formatYears(years: number): string {
  if (years >= 1) return `${formatNumber(years, 3)} ${years === 1 ? "year" : "years"}`;
  return 365 * years < 1 ? `${formatNumber(24 * 365 * years, 3)} hours` : `${formatNumber(365 * years, 3)} days`;
}
