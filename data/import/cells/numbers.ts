// One cell to a number.
export type DecimalMark = "." | ",";

const CURRENCY: RegExp = /^(?:US|[ACRS]|HK|NZ)\$|\p{Sc}|^(?:USD|EUR|GBP|CHF|JPY)|(?:USD|EUR|GBP|CHF|JPY|kr|zł)$/gu;
const SUFFIX_EXPONENTS: Readonly<Record<string, number>> = { k: 3, K: 3, M: 6, Mio: 6, B: 9, bn: 9, Mrd: 9 };

/** Groups are of three digits, or of two before the last three as in India. */
function digitsPattern(group: string, point: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${group} '’]\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3}(?=\\.|$)`;
  return new RegExp(`^(?=[${point}]?\\d)(${grouped}|\\d*)(?:[${point}](\\d*))?(?:[eE]([+-]?\\d{1,3}))?$`);
}

const DIGITS: Readonly<Record<DecimalMark, RegExp>> = { ".": digitsPattern(",", "."), ",": digitsPattern(".", ",") };
const POWERS_OF_TEN: readonly number[] = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const [ZERO, MINUS]: readonly number[] = ["0".charCodeAt(0), "-".charCodeAt(0)];

/** NaN unless the whole cell is a number. A percent sign is dropped: "4.5%" is 4.5. */
export function parseNumber(text: string, mark: DecimalMark): number {
  // Most cells are a sign and at most 15 digits. One division then rounds correctly.
  const point = mark.charCodeAt(0);
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  let whole = 0;
  let pointAt = -1;
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit >= 0 && digit <= 9) whole = 10 * whole + digit;
    else if (digit + ZERO === point && pointAt < 0) pointAt = i;
    else return parseDecorated(text, mark);
  }
  const digits = text.length - start - (pointAt < 0 ? 0 : 1);
  if (digits <= 0) return NaN;
  if (digits >= POWERS_OF_TEN.length) return finite(Number(mark === "." ? text : text.replace(",", ".")));
  const size = pointAt < 0 ? whole : whole / POWERS_OF_TEN[text.length - 1 - pointAt];
  return start === 1 ? -size : size;
}

function finite(value: number): number {
  return Number.isFinite(value) ? value : NaN;
}

/** Full-width and other variant characters in their plain form, without invisible ones or spaces at the ends. */
export function visibleText(text: string): string {
  const plain = text.normalize("NFKC");
  return plain.replace(/\p{Cf}/gu, "").trim();
}

function parseDecorated(text: string, mark: DecimalMark): number {
  if (text.length > 64 || !/[\d０-９]/.test(text)) return NaN;
  let rest = visibleText(text)
    .replace(/[−–‒]/g, "-")
    .replace(/^(?:'|="(?=.*"$))|(?<=^=".*)"$/g, "")
    .replace(CURRENCY, "")
    .replace(/%(?=\)?$)/, "")
    .trim();
  const signed = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(rest);
  rest = (signed ? (signed.at(1) ?? signed.at(2) ?? signed[3]) : rest.replace(/^\+/, "")).trim();
  const [, body = rest, suffix = ""] = /^(.*\d) ?(k|K|M|Mio|B|bn|Mrd)$/.exec(rest) ?? [];
  const match = DIGITS[mark].exec(body);
  if (!match) return NaN;
  const [, whole, fraction = "", exponent = "0"] = match;
  const size = Number(
    `${whole.replace(/\D/g, "") || 0}.${fraction}e${Number(exponent) + (suffix ? SUFFIX_EXPONENTS[suffix] : 0)}`,
  );
  return finite(signed ? -size : size);
}

const YEARS_PER_UNIT: Readonly<Record<string, number>> = { d: 1 / 365, w: 7 / 365, m: 1 / 12, y: 1 };

/** "ON" (overnight), "3M", "1Y" or "2 weeks" in years, or NaN. */
export function parseTenor(text: string): number {
  if (/^\s*O\/?N\s*$/.test(text)) return YEARS_PER_UNIT.d;
  const match = /^(\d+(?:\.\d+)?) ?(d|days?|w|wk|weeks?|m|mo|months?|y|yrs?|years?)$/.exec(text.trim().toLowerCase());
  return match ? finite(Number(match[1]) * YEARS_PER_UNIT[match[2][0]]) : NaN;
}
