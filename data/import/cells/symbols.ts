// What an option's symbol says of it.
import { HOUR } from "../../../core/datasets/time.ts";
import { calendarDay, monthNumber } from "./dates.ts";

export interface OptionSymbol {
  readonly root: string;
  /** NaN when the symbol has none. */
  readonly expiry: number;
  readonly side: 1 | -1;
  readonly strike: number;
}

interface SymbolForm {
  /** With groups among root, year, month, day, side, strike, hundredths, thousandths, and code (month and side in one letter). */
  readonly pattern: RegExp;
  /** The hour of expiry in UTC, where the venue fixes one. */
  readonly hour?: number;
}

const FORMS: readonly SymbolForm[] = [
  // OCC: SPXW190510C00800000, and brokers' short form .SPY240119C470
  {
    pattern:
      /^(?:O:|[.-])?(?<root>[A-Z][A-Z\d.]{0,5}?) *(?<year>\d\d)(?<month>\d\d)(?<day>\d\d)(?<side>[CP])(?:(?<thousandths>\d{8})|(?<strike>\d{1,6}(?:\.\d+)?))(?:-[A-Z])?$/,
  },
  // Cboe before 2019: 11 Jan 1075.00 (SPXW1128A1075-E)
  {
    pattern:
      /^\d+ [A-Z]{3} (?<strike>[\d.]+) \((?<root>[A-Z]+\d??)(?<year>\d\d)(?<day>\d\d)(?<code>[A-X])[\d.]+(?:-[A-Z\d]+)?\)$/,
  },
  // Deribit: BTC-22MAY20-9250-P
  {
    pattern: /^(?<root>[A-Z_]+)-(?<day>\d\d?)(?<month>[A-Z]{3})(?<year>\d\d)-(?<strike>\d+(?:[.D]\d+)?)-(?<side>[CP])$/,
    hour: 8,
  },
  // OKX and Binance: BTC-USD-240628-60000-C
  {
    pattern:
      /^(?<root>[A-Z]+)(?:-USD[TC]?)?-(?<year>\d\d)(?<month>\d\d)(?<day>\d\d)-(?<strike>\d+(?:\.\d+)?)-(?<side>[CP])$/,
    hour: 8,
  },
  // Delta Exchange: P-BTC-75200-140926
  {
    pattern: /^(?<side>[CP])-(?<root>[A-Z]+)-(?<strike>\d+(?:\.\d+)?)-(?<day>\d\d)(?<month>\d\d)(?<year>\d\d)$/,
    hour: 12,
  },
  // Bloomberg: SPX US 12/17/21 C4200 Index
  {
    pattern:
      /^(?<root>\^?[A-Z\d]+)(?: [A-Z]{2})? (?<month>\d\d?)\/(?<day>\d\d?)\/(?<year>\d\d) (?<side>[CP])(?<strike>\d+(?:\.\d+)?)(?: [A-Z]+)?$/,
  },
  // Interactive Brokers: SPY 15MAR24 470 C, and SPY Mar15'24 470 CALL
  {
    pattern:
      /^(?<root>[A-Z][A-Z\d.]*) (?<day>\d\d)(?<month>[A-Z]{3})(?<year>\d\d) (?<strike>[\d.]+) (?<side>[CP])(?:ALL|UT)?$/,
  },
  {
    pattern:
      /^(?:[A-Z]+ \()?(?<root>[A-Z][A-Z\d.]*)\)? (?<month>[A-Z]{3}) ?(?<day>\d\d) ?'(?<year>\d\d) (?<strike>[\d.]+) (?<side>[CP])(?:ALL|UT)?(?: .*)?$/,
  },
  // Refinitiv: VIXC172101300.U has the strike 13.00. With the month's letter in lower case, the strike is ten times that.
  { pattern: /^(?<root>[A-Z]{1,6})(?<code>[A-X])(?<day>\d\d)(?<year>\d\d)(?<hundredths>\d{5})\.U(?:\^[A-X]\d\d)?$/ },
  // A strike with its side: 19.50C
  { pattern: /^(?<strike>\d[\d,]*(?:\.\d+)?)(?<side>[CP])$/ },
];

export function parseSymbol(text: string): OptionSymbol | null {
  if (text.length > 64) return null;
  const upper = text.trim().toUpperCase();
  for (const { pattern, hour = 0 } of FORMS) {
    const groups: Partial<Record<string, string>> | undefined = pattern.exec(upper)?.groups;
    if (!groups) continue;
    const { root = "", year, month = "", day, side, code, strike = "", hundredths, thousandths } = groups;
    // A to L are calls from January to December, and M to X are puts.
    const letter = code === undefined ? undefined : code.charCodeAt(0) - "A".charCodeAt(0);
    const monthOfYear = letter === undefined ? Number(month) || monthNumber(month) : (letter % 12) + 1;
    const expiry = calendarDay(Number(year), monthOfYear, Number(day)) + hour * HOUR;
    const [digits, scale] = hundredths
      ? [hundredths, /^[A-Z]+[a-x]\d/.test(text.trim()) ? 10 : 100]
      : [thousandths ?? strike.replaceAll(",", "").replace("D", "."), thousandths ? 1000 : 1];
    const level = Number(digits) / scale;
    if ((year !== undefined && Number.isNaN(expiry)) || !Number.isFinite(level)) return null;
    return { root, expiry, side: (letter === undefined ? side === "C" : letter < 12) ? 1 : -1, strike: level };
  }
  return null;
}
