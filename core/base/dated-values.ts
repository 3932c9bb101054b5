// Curves and schedules as they are typed in a flag or a field, or pasted from two columns of a spreadsheet.
import { misread, readNumber } from "./flag-text.ts";

interface Curve {
  readonly times: readonly number[];
  readonly zeroRates: readonly number[];
}

interface Payment {
  readonly at: string | number;
  readonly amount: number;
}

const YEARS_IN: Readonly<Record<string, number>> = { d: 1 / 365, w: 7 / 365, m: 1 / 12, y: 1 };

/** Years, or a tenor such as 3M. */
function readTime(text: string): number {
  const [, count, unit] = /^(\d+(?:\.\d+)?)([dwmy])$/i.exec(text) ?? [];
  return unit ? Number(count) * YEARS_IN[unit.toLowerCase()] : readNumber(text);
}

function readRate(text: string): number {
  const plain = text.replace("−", "-");
  return plain.endsWith("%") ? readNumber(plain.slice(0, -1)) / 100 : readNumber(plain);
}

function readRows(text: string, example: string): string[][] {
  const rows = text.split(/[\n,;]/).flatMap((row) => (row.trim() === "" ? [] : [row.trim().split(/\s*=\s*|\s+/)]));
  return rows.length > 0 && rows.every(({ length }) => length === 2) ? rows : misread(`Write it as ${example}.`);
}

/** One rate, or a rate for each time. */
export function readCurve(text: string): number | Curve {
  if (!/[=\s,;]/.test(text.trim())) return readRate(text.trim());
  const rows = readRows(text, "one number, or as times with their rates: 3M=0.045,2Y=0.04");
  return { times: rows.map(([time]) => readTime(time)), zeroRates: rows.map(([, rate]) => readRate(rate)) };
}

export function readSchedule(text: string, earlier: readonly Payment[] = []): Payment[] {
  const rows = readRows(text, "dates or years with their amounts: 2024-05-10=0.25,2024-08-09=0.25");
  const timeOf = (at: string): string | number => (/^\d{4}-/.test(at) ? at : readTime(at));
  return [...earlier, ...rows.map(([at, amount]) => ({ at: timeOf(at), amount: readNumber(amount) }))];
}

/** What `readCurve` or `readSchedule` reads back. */
export function datedText(value: Curve | readonly Payment[], separator: string): string {
  const rows =
    "times" in value
      ? value.times.map((time, i) => [time, value.zeroRates[i]])
      : value.map(({ at, amount }) => [at, amount]);
  return rows.map((row) => row.join("=")).join(separator);
}
