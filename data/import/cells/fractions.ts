// Prices in fractions of a point: Treasuries in 32nds, grains in eighths, and shares before 2001.
import { visibleText } from "./numbers.ts";

/** 110-16, 110'16, 110-16+, 110-162 or 110-16 1/4. With a hyphen the price has two digits, as a month and a day do not. */
const THIRTY_SECONDS: RegExp =
  /^(?:(3[2-9]|[4-9]\d|[12]\d\d)[-:]|(\d{1,3})['’])([0-2]\d|3[01])(?:(\+)|['’.]?(\d)| ?(\d)[/⁄]([248]))?$/;
const EIGHTHS: RegExp = /^(\d{1,4})['’]([0-7])$/;
const COMMON: RegExp = /^(\d+)[ -](\d{1,3})\/(2|4|8|16|32|64|128|256)$/;

/** CME writes the first decimal of a part of a 32nd, and dealers write it in eighths. */
export type ThirdDigit = "decimal" | "eighths";

export function parseFraction(text: string, third: ThirdDigit = "decimal"): number {
  if (text.length > 16 || !/\d[-:'’/]\d/.test(text)) return NaN;
  const plain = visibleText(text.replace(/[¼-¾⅛-⅞]/, " $&")).replace("  ", " ");
  const [ticks, eighths, common]: ((string | undefined)[] | null)[] = [THIRTY_SECONDS, EIGHTHS, COMMON].map((form) =>
    form.exec(plain),
  );
  if (eighths) return Number(eighths[1]) + Number(eighths[2]) / 8;
  if (common && Number(common[2]) < Number(common[3])) return Number(common[1]) + Number(common[2]) / Number(common[3]);
  if (!ticks) return NaN;
  const [, dashed, marked, count, half, digit = "0", top, bottom] = ticks;
  const last = third === "decimal" ? Math.ceil(0.8 * Number(digit)) : Number(digit);
  const part = half ? 0.5 : top ? Number(top) / Number(bottom) : last / 8;
  return part < 1 ? Number(dashed ?? marked) + (Number(count) + part) / 32 : NaN;
}

/** Undefined unless these cells are fractions. 110'165 is also how the Swiss write thousands, so nearly all must be. */
export function fractionStyleOf(cells: readonly string[]): ThirdDigit | undefined {
  const marked = cells.filter((cell) => /\d[-:'’/]\d/.test(cell));
  const read = marked.filter((cell) => !Number.isNaN(parseFraction(cell)));
  const couldBeSwiss = read.every((cell) => /^\s*\d+['’]\d{3}\s*$/.test(cell));
  const thirds = new Set(read.map((cell) => /[-'’]\d\d['’.]?([\d+])\s*$/.exec(cell)?.[1]));
  if (read.length === 0 || read.length < 0.9 * marked.length) return undefined;
  if (couldBeSwiss && (read.length < cells.length || read.length < 5 || thirds.has("4"))) return undefined;
  const isDealers = thirds.has("+") || thirds.has("4") || (thirds.has("6") && !thirds.has("5") && !thirds.has("8"));
  return isDealers ? "eighths" : "decimal";
}

/** 110.16 for 110-16: the heading says so, or among many prices over several points no decimal passes .31. */
export function arePointedTicks(values: Float64Array, label: string): boolean {
  if (values.some((value) => value <= 32 || value >= 300 || value % 1 >= 0.3199)) return false;
  const known = values.filter(Number.isFinite);
  const distinct = (part: (value: number) => number): number => new Set(known.map(part)).size;
  return (
    (known.length > 0 && /32(nd|s\b)/i.test(label)) ||
    (distinct(Math.floor) > 2 && distinct((value) => Math.round(100 * (value % 1))) > 24)
  );
}
