// Reads the columns of an option file by role, in the units of a stored chain.
import type { SeriesColumn, Unread } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { DAY, startOfDay } from "../../../core/datasets/time.ts";
import { extent, median } from "../../../core/numerics/math/statistics.ts";
import { formatNumber, quoted } from "../../../core/base/text.ts";
import { sideNamed } from "./chain-roles.ts";
import { hasPercentSigns, readCells } from "../tables/number-columns.ts";
import { parseTenor } from "../cells/numbers.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { parseSymbol, type OptionSymbol } from "../cells/symbols.ts";
import { cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import { parseStamp, parseTimeOfDay } from "../cells/dates.ts";
import { readValues } from "../tables/value-columns.ts";
import { inNewYork } from "./valuation.ts";
import { codingOf, decideDateOrder, readTimes } from "../tables/time-columns.ts";

const UNITS_PER_YEAR: Readonly<Record<"years" | "months" | "days", number>> = { years: 1, months: 12, days: 365 };
/** A median above these can only be in percent. */
const PERCENT_ABOVE: Readonly<Record<"volatilityUnit" | "rateUnit", number>> = { volatilityUnit: 4, rateUnit: 0.3 };

const US_ROOTS: RegExp = /^[\^$_]?(SPXW?|XSP|NDXP?|RUTW?|DJX|VIXW?|SPY|QQQ|IWM)$/;
const ZONED: RegExp = /:\d\d(\.\d+)? ?([AP]M )?(Z|UTC|GMT|[ECP][SD]T|CES?T|BST|JST|HKT|[+-]\d\d:?\d\d)\s*$/i;

/** Up to this median, volatilities are decimals. Between it and percent, a pegged currency and a wild share look alike. */
const MOST_DECIMAL: number = 2;

function askUnit(size: number): never {
  const choices = [
    { label: `${formatNumber(size, 3)}%`, value: "percent" },
    { label: `${formatNumber(100 * size, 3)}%`, value: "decimal" },
  ];
  const message = `Volatilities of about ${formatNumber(size, 3)} could be ${choices[0].label} or ${choices[1].label}. Say which unit they have.`;
  throw readError("ambiguous", message, "volatilityUnit", choices);
}

export class ChainFields {
  readonly unread: Unread[] = [];
  readonly #table: Table;
  readonly #roles: readonly Role[];
  readonly #reading: Reading;
  readonly #cache: Map<Column, Float64Array> = new Map();
  readonly #contracts: Map<Column | undefined, (OptionSymbol | null)[]> = new Map();

  constructor(table: Table, roles: readonly Role[], reading: Reading) {
    this.#table = table;
    this.#roles = roles;
    this.#reading = reading;
  }

  /** The column with the first of these roles that any has. */
  column(...roles: Role[]): Column | undefined {
    return roles.map((role) => this.#table.columns.find(({ index }) => this.#roles[index] === role)).find(Boolean);
  }

  #read(column: Column | undefined, read: (column: Column) => SeriesColumn): Float64Array {
    if (!column) return new Float64Array(this.#table.rows.length).fill(NaN);
    const known = this.#cache.get(column);
    if (known) return known;
    const { values, unread } = read(column);
    this.unread.push(unread);
    this.#cache.set(column, values);
    return values;
  }

  numbers(column: Column | undefined): Float64Array {
    return this.#read(column, (found) => readValues(this.#table, found, this.#reading));
  }

  /** A zero means that there is no quote. */
  positive(column: Column | undefined): Float64Array {
    return this.numbers(column).map((value) => (value > 0 ? value : NaN));
  }

  times(column: Column | undefined): Float64Array {
    return this.#read(column, (found) => readTimes(this.#table, found, this.#reading));
  }

  /** Whether the options are listed in the US, as far as their symbols or roots tell. */
  isAmericanListed(): boolean {
    const root = this.column("root");
    if (root && sampleOf(this.#table, root).some((cell) => US_ROOTS.test(cell.trim()))) return true;
    return this.contracts(this.column("symbol", "callSymbol")).some(
      (contract) => contract?.root && contract.expiry === startOfDay(contract.expiry),
    );
  }

  /** An expiry with no time of day settles by the exchange's clock, so a stamp with a zone is put on that clock. */
  quotedTimes(): Float64Array {
    const column = this.column("quoted");
    const clock = this.column("timeOfDay");
    const hours =
      clock && this.#read(clock, (found) => readCells(this.#table, found, (text) => parseTimeOfDay(text)?.wall ?? NaN));
    const times = this.times(column).map((time, row) => time + ((time === startOfDay(time) && hours?.[row]) || 0));
    const expiries = [
      this.times(this.column("expiry")),
      this.contracts(this.column("symbol", "callSymbol")).map((contract) => contract?.expiry ?? NaN),
    ];
    if (!column || expiries.some((own) => own.some((time) => time > startOfDay(time)))) return times;
    const isZoned =
      codingOf(this.#table, column) === "epoch" || sampleOf(this.#table, column).some((cell) => ZONED.test(cell));
    if (!isZoned) return times;
    this.#reading.note(
      `The quotes' times are taken ${this.isAmericanListed() ? "on New York's clock" : "on the clock as written"}, as the expiries are.`,
    );
    if (this.isAmericanListed()) return inNewYork(times);
    const order = this.#reading.choices.dateOrder ?? "day-first";
    const isUtc =
      codingOf(this.#table, column) === "epoch" ||
      sampleOf(this.#table, column).some((cell) => /(Z|UTC|GMT|\+00:?00)\s*$/i.test(cell));
    const message = `${quoted(column.name)} is in UTC, and nothing says in which zone the options settle. It is taken as the exchange's time, which matters within a week of expiry. Give the local time as the valuation date.`;
    if (
      isUtc &&
      !this.#reading.asked.valuationDate &&
      !(extent(expiries[0])[0] - extent(times)[1] >= 7 * DAY && expiries[0].some(Number.isFinite))
    )
      this.#reading.doubt({ code: "valuation-date", message });
    return times.map((time, row) => parseStamp(cellOf(this.#table.rows[row], column), order)?.wall ?? time);
  }

  sides(column: Column | undefined): Float64Array {
    const sideOf = (text: string): number => ({ call: 1, put: -1, none: NaN })[sideNamed(text) ?? "none"];
    return this.#read(column, (found) => readCells(this.#table, found, sideOf));
  }

  contracts(column: Column | undefined): (OptionSymbol | null)[] {
    const known = this.#contracts.get(column);
    if (known) return known;
    const contracts = this.#table.rows.map((row) => (column ? parseSymbol(cellOf(row, column)) : null));
    this.#contracts.set(column, contracts);
    this.#read(column, (found) => readCells(this.#table, found, (_, row) => contracts[row]?.strike ?? NaN));
    return contracts;
  }

  /** A volatility or a rate, as a decimal. `like` are the columns that share its unit. */
  decimals(
    column: Column | undefined,
    option: "volatilityUnit" | "rateUnit",
    like: readonly Column[] = [],
  ): Float64Array {
    const values = option === "rateUnit" ? this.numbers(column) : this.positive(column);
    if (!column || !values.some(Number.isFinite)) return values;
    // Percent signs settle a column, and say nothing of the others.
    const bare = [column, ...like].filter((each) => !hasPercentSigns(this.#table, each));
    if (bare.length > 0 && !bare.includes(column)) return values.map((value) => value / 100);
    const unit = this.#reading.decide(option, () => {
      const sizes = bare.flatMap((each) => [...this.numbers(each).filter((value) => Math.abs(value) > 0)]);
      const marked = bare.length === 0 || (like.length === 0 && /%|percent|pct/i.test(column.label));
      const isLarge = sizes.length > 0 && median(sizes.map(Math.abs)) > PERCENT_ABOVE[option];
      const size = sizes.length > 0 ? median(sizes) : NaN;
      const isFitted = !this.#roles.some((role) => /(price|ask)$/i.test(role));
      if (option === "volatilityUnit" && isFitted && !marked && !isLarge && size > MOST_DECIMAL) askUnit(size);
      return marked || isLarge ? "percent" : "decimal";
    });
    const subject = option === "rateUnit" ? "Rates" : "Volatilities";
    this.#reading.note(`${subject} are read as ${unit === "percent" ? "percentages" : "decimals"}.`);
    return unit === "percent" ? values.map((value) => value / 100) : values;
  }

  /** Times to expiry in years. */
  terms(column: Column | undefined): Float64Array {
    if (column && sampleOf(this.#table, column).some((cell) => parseTenor(cell) > 0)) {
      return this.#read(column, (found) => readCells(this.#table, found, parseTenor));
    }
    return column ? this.toYears(this.numbers(column), column.label) : this.numbers(column);
  }

  toYears(terms: Float64Array, label: string): Float64Array {
    const unit = this.#reading.decide("termUnit", () => {
      if (/day|dte/i.test(label)) return "days";
      if (/month/i.test(label)) return "months";
      const [, longest] = extent(terms);
      const whole = !terms.some((term) => term % 1 > 0);
      const areDays = !/year/i.test(label) && (longest > 50 || (whole && longest > 10));
      const message = `The terms${label && ` in ${quoted(label)}`} are whole numbers up to ${longest}, and are read as days. If they are years or months, say so (--term-unit).`;
      if (areDays && longest <= 50 && !this.column("expiry"))
        this.#reading.doubtChoice("termUnit", { code: "expiry-date", message });
      return areDays ? "days" : "years";
    });
    this.#reading.note(`Times to expiry${label === "" ? "" : ` (${quoted(label)})`} are read as ${unit}.`);
    return terms.map((term) => term / UNITS_PER_YEAR[unit]);
  }

  /** The right order makes each expiry agree with its symbol, and come no earlier than its quote. */
  settleDateOrder(): void {
    const [expiry, quotedAt] = [this.column("expiry"), this.column("quoted")];
    const contracts = this.contracts(this.column("symbol", "callSymbol"));
    const columns = [expiry, quotedAt].filter((column) => column !== undefined);
    const judge = ([first, second]: readonly (Float64Array | undefined)[]): number => {
      const isWrong = (day: number, row: number): boolean =>
        Math.abs(startOfDay(day) - startOfDay(contracts[row]?.expiry ?? NaN)) > 0 ||
        day < startOfDay(second?.[row] ?? NaN);
      return expiry && first ? first.filter(isWrong).length : 0;
    };
    decideDateOrder(this.#table, columns, judge, this.#reading);
  }
}
