// A symbol and the columns beside it must describe one contract.
import { DAY, HOUR, MINUTE, isoDate, startOfDay, weekdayOf } from "../../../core/datasets/time.ts";
import { finiteMedian } from "../../../core/numerics/math/statistics.ts";
import { countOf } from "../../../core/base/text.ts";
import type { Reading } from "../cells/reading.ts";
import type { Table } from "../cells/table.ts";
import { paritySlope } from "./doubts.ts";
import type { ParsedQuote } from "./quotes.ts";

/** A symbol may bear the Saturday after the expiry, and a column the last day of trading. */
const SAME_EXPIRY: number = 3.5 * DAY;
const OPEN: number = 9 * HOUR + 30 * MINUTE;

const either = (own: number | undefined, other: number | undefined): number | undefined =>
  Number.isFinite(own) ? own : other;

/** Deep in the money, a price moves by about one for each unit of strike, and never by more. */
function steepestSlope(rows: readonly ParsedQuote[]): number {
  const slopes = [...Map.groupBy(rows, ({ expiry, side }) => `${expiry} ${side}`).values()].map((own) => {
    const points = own
      .map(({ strike = NaN, ask, price }) => [strike, either(ask, price) ?? NaN])
      .filter((point) => point.every(Number.isFinite))
      .sort((a, b) => a[0] - b[0]);
    const [first, last] = [points.at(0) ?? [NaN, NaN], points.at(-1) ?? [NaN, NaN]];
    return Math.abs((last[1] - first[1]) / (last[0] - first[0]));
  });
  return Math.max(...slopes.filter(Number.isFinite), -Infinity);
}

/** Strikes may be in cents. OptionMetrics, whose type column is `cp_flag`, writes strikes in thousandths, unless someone has divided them. */
function guessStrikeScale(rows: readonly ParsedQuote[], { columns }: Table, spot: number | undefined): number {
  const ratio = finiteMedian(
    rows.map(({ strike = NaN, contract, forward }) => strike / (contract?.strike ?? either(forward, spot) ?? NaN)),
  );
  const isOptionMetrics = columns.some(({ key }) => key === "cpflag");
  // Prices in a coin also change slowly with the strike, but are small.
  const slope = rows.some(({ ask, price = 0 }) => (ask || price) > 10) ? paritySlope(rows) : undefined;
  const areRound = isOptionMetrics || rows.every(({ strike = 0 }) => !(strike % 10 > 0));
  const factor = ratio ?? (slope && 1 / slope);
  if (factor !== undefined)
    return (areRound && [0.001, 0.01].find((scale) => factor * scale > 0.5 && factor * scale < 2)) || 1;
  const couldBe = isOptionMetrics && rows.every(({ strike = NaN }) => !(strike % 10 > 0 || strike < 500));
  return couldBe && !(steepestSlope(rows) > 0.005) ? 0.001 : 1;
}

export function scaleStrikes(
  rows: readonly ParsedQuote[],
  table: Table,
  spot: number | undefined,
  reading: Reading,
): void {
  const scale = reading.decide("strikeScale", () => guessStrikeScale(rows, table, spot));
  if (scale === 1) return;
  reading.note(`Strikes are multiplied by ${scale}.`);
  for (const quote of rows) quote.strike = Number(((quote.strike ?? NaN) * scale).toPrecision(12));
}

function doubtDisagreements(rows: readonly ParsedQuote[], reading: Reading): void {
  const tests: Record<string, (quote: ParsedQuote) => string | false> = {
    expiry: ({ expiry = NaN, contract }) =>
      Math.abs(expiry - (contract?.expiry ?? NaN)) > SAME_EXPIRY &&
      `${isoDate(expiry)} against the symbol's ${isoDate(contract?.expiry ?? NaN)}`,
    strike: ({ strike = NaN, contract }) =>
      Math.abs(strike / (contract?.strike ?? NaN) - 1) > 0.005 && `${strike} against the symbol's ${contract?.strike}`,
    type: ({ side = NaN, contract }) =>
      side === -(contract?.side ?? NaN) &&
      (side === 1 ? "a call against the symbol's put" : "a put against the symbol's call"),
  };
  for (const [field, test] of Object.entries(tests)) {
    const wrong = rows.filter(test);
    if (wrong.length === 0) continue;
    const outcome =
      field === "expiry"
        ? "The symbols' dates are used, since a spreadsheet may have swapped day and month. To use the column's, ignore the symbols (--role)."
        : "The column's is used. Check those rows.";
    reading.doubt({
      code: "symbols-disagree",
      message: `The ${field} of ${countOf(wrong.length, "quote")} disagrees with its symbol, first on line ${wrong[0].line}: ${String(test(wrong[0]))}. ${outcome}`,
    });
  }
}

/** Fills in from each symbol what the columns leave out, and times a morning settlement. */
export function completeContracts(rows: readonly ParsedQuote[], reading: Reading): void {
  doubtDisagreements(rows, reading);
  for (const quote of rows) {
    const { contract, expiry = NaN } = quote;
    const gap = Math.abs(expiry - (contract?.expiry ?? NaN));
    quote.root = contract?.root || quote.root;
    quote.side = either(quote.side, contract?.side) || (contract?.side ?? quote.side);
    quote.strike = either(quote.strike, contract?.strike);
    const own =
      gap < DAY
        ? Math.max(expiry, contract?.expiry ?? NaN)
        : gap > SAME_EXPIRY
          ? contract?.expiry
          : either(expiry, contract?.expiry);
    const isOpening = quote.isMorning === true && own !== undefined && own === startOfDay(own);
    quote.expiry = isOpening ? own + OPEN - (weekdayOf(own) === 6 ? DAY : 0) : own;
  }
}
