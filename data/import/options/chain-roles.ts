// Which columns of an option file hold what.
import type { Role, SidedRole } from "../../../core/datasets/read-options.ts";
import { DAY } from "../../../core/datasets/time.ts";
import { median } from "../../../core/numerics/math/statistics.ts";
import { numbersIn } from "../cells/cells.ts";
import { parseNumber, parseTenor } from "../cells/numbers.ts";
import { parseSymbol } from "../cells/symbols.ts";
import { bestNamed, cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import { callWords, keyOf, putWords, quoteClockWords, wordsFor, Words } from "../cells/vocabulary.ts";
import { codingOf } from "../tables/time-columns.ts";
import { deltaColumns, holdsDeltaLabels, matrixRoles } from "./matrix-roles.ts";
import { quotesVolatilities } from "./volatility-markets.ts";

export type Side = "call" | "put";

export function sidedRole(side: Side, role: SidedRole): Role {
  return `${side}${role[0].toUpperCase()}${role.slice(1)}` as Role;
}

export function sideNamed(text: string): Side | undefined {
  const key = keyOf(text);
  return callWords.has(key) ? "call" : putWords.has(key) ? "put" : undefined;
}

/** "Call Bid", "bid_put" and "Cb" are a side and a name; "Call" alone is a price. */
function splitSide(column: Column, words: Words): { side?: Side; rank: number } {
  const own = words.rank(column.key);
  if (own < Infinity) return { rank: own };
  const affixed = /^(calls?|puts?|ce|pe)(.*)$|^(.+)(calls?|puts?)$/.exec(column.key);
  for (const match of [affixed, /^(c|p)(.+)$/.exec(column.key)]) {
    const rank = match ? words.rank((match.at(2) ?? match[3]) || "price") : Infinity;
    if (match && rank < Infinity) return { side: sideNamed(match.at(1) ?? match[4]), rank };
  }
  return { rank: Infinity };
}

/** Of two columns with one name, the calls are those that get cheaper as the strike rises. */
function callsComeFirst(table: Table, twins: readonly Column[], strike: Column | undefined): boolean {
  const titled = table.surroundings
    .map((row) => row.flatMap((cell) => sideNamed(cell) ?? []))
    .find((sides) => new Set(sides).size === 2);
  if (titled || !strike) return titled?.[0] !== "put";
  const value = (row: readonly string[], column: Column): number => parseNumber(cellOf(row, column), ".");
  const points = table.rows
    .slice(0, 500)
    .map((row) => [value(row, strike), value(row, twins[0]) - value(row, twins[1])]);
  const slopes = points
    .slice(1)
    .map(([level, gap], i) => (gap - points[i][1]) / (level - points[i][0]))
    .filter(Number.isFinite);
  return slopes.length === 0 || median(slopes) <= 0;
}

function holdsVolatilities(table: Table, column: Column): boolean {
  if (!/^vols?$/.test(column.key)) return true;
  // "Vol" is as often the volume, which is whole and widely spread.
  const values = numbersIn(sampleOf(table, column));
  const hasPrices = table.columns.some(({ key }) => /bid|last|price/.test(key));
  return values.every((value) => value < 1000) && !(hasPrices && values.every(Number.isInteger));
}

function assignSided(table: Table, roles: Map<Column, Role>): void {
  const strike = [...roles].find(([, role]) => role === "strike")?.[0];
  let order: readonly Side[] | undefined;
  for (const role of ["bid", "ask", "price", "volatility", "bidVolatility", "askVolatility"] as const) {
    // A market in volatilities is read only where there is none in prices.
    if (role.endsWith("Volatility") && [...roles.values()].some((other) => /(^ask|Ask)$/.test(other))) return;
    const free = table.columns.filter(
      (column) => !roles.has(column) && (column.type === "number" || column.type === "empty"),
    );
    const ranked = free
      .map((column) => ({ column, ...splitSide(column, wordsFor(role)) }))
      .filter(({ column, rank }) => rank < Infinity && (role !== "volatility" || holdsVolatilities(table, column)))
      .sort((a, b) => a.rank - b.rank);
    const named = (["call", "put"] as const).flatMap((side) => ranked.find((entry) => entry.side === side) ?? []);
    for (const { column, side } of named) roles.set(column, sidedRole(side ?? "call", role));
    if (named.length > 0 || ranked.length === 0) continue;
    const twins = ranked.filter(({ column }) => column.key === ranked[0].column.key).map(({ column }) => column);
    if (twins.length === 2) {
      const sides = (order ??= callsComeFirst(table, twins, strike) ? ["call", "put"] : ["put", "call"]);
      twins.forEach((column, i) => roles.set(column, sidedRole(sides[i], role)));
    } else roles.set(twins[0], role);
  }
}

function assignByContent(table: Table, roles: Map<Column, Role>): void {
  const symbols = table.columns.filter((column) => column.type === "symbol");
  const sides = symbols.map((column) => {
    const held = new Set(sampleOf(table, column).flatMap((cell) => parseSymbol(cell)?.side ?? []));
    return sideNamed(column.label) ?? (held.size === 1 ? (held.has(1) ? "call" : "put") : undefined);
  });
  if (sides.includes("call") && sides.includes("put")) {
    for (const side of ["call", "put"] as const) roles.set(symbols[sides.indexOf(side)], sidedRole(side, "symbol"));
    return;
  }
  if (symbols.length > 0) roles.set(symbols[0], "symbol");
  const namesSides = (column: Column): boolean => {
    const cells = sampleOf(table, column);
    return cells.filter((cell) => sideNamed(cell)).length > 0.3 * cells.length;
  };
  const types = table.columns.filter((column) => column.type === "text" && namesSides(column));
  const type = types.find((column) => new Set(sampleOf(table, column)).size > 1) ?? types.at(-1);
  if (type) roles.set(type, "type");
}

function assignByName(table: Table, roles: Map<Column, Role>): void {
  const isTime = (column: Column): boolean => column.type === "date" || codingOf(table, column) !== undefined;
  const isNumber = (column: Column): boolean => column.type === "number";
  const take = (role: Role, fits: (column: Column) => boolean, words: Words = wordsFor(role)): boolean => {
    const free = table.columns.filter(
      (candidate) => !roles.has(candidate) && words.has(candidate.key) && fits(candidate),
    );
    const column = bestNamed(free, words);
    if (column) roles.set(column, role);
    return column !== undefined;
  };
  if (!take("strike", isNumber) && roles.size === 0) take("moneyness", isNumber);
  take("expiry", isTime);
  if (!take("term", isNumber))
    take("term", (column) => isNumber(column) && !column.key.includes("date"), wordsFor("expiry"));
  if (take("quoted", isTime)) take("timeOfDay", ({ type }) => type === "time of day", quoteClockWords);
  // On a crypto venue, whose symbols have an hour, the underlying of each option is the future of its expiry.
  const isCrypto = [...roles].some(
    ([column, role]) => role === "symbol" && (parseSymbol(sampleOf(table, column)[0])?.expiry ?? 0) % DAY > 0,
  );
  if (isCrypto) take("forward", isNumber, new Words("underlying(price)?"));
  for (const role of ["spot", "forward", "rate", "dividendYield", "discount", "weight"] as const)
    if (![...roles.values()].includes(role)) take(role, isNumber);
  const holdsOnly =
    (pattern: RegExp) =>
    (column: Column): boolean =>
      column.type !== "empty" && sampleOf(table, column).every((cell) => pattern.test(cell.trim()));
  take("exercise", holdsOnly(/^(a|e|am[a-z]*|eu[a-z]*|\?)$/i));
  take(
    "settlement",
    (column) =>
      holdsOnly(/^([01](\.0)?|true|false|am|pm|open|close)$/i)(column) &&
      !(column.key === "settlement" && isNumber(column)),
  );
  // A column that names each contract is no root.
  const repeats = (column: Column): boolean => {
    const cells = table.rows.slice(0, 200).map((row) => cellOf(row, column));
    return new Set(cells).size <= Math.max(2, cells.length / 3);
  };
  take("root", (column) => column.type === "text" && repeats(column));
  if (![...roles.values()].some((role) => /strike|moneyness|symbol/i.test(role))) take("delta", () => true);
}

export function guessChainRoles(table: Table, isKnownChain: boolean): Role[] {
  const hasStrikes = table.columns.some(({ key }) => key.length > 1 && wordsFor("strike").has(key));
  const roles = new Map<Column, Role>(hasStrikes ? [] : deltaColumns(table).map((column) => [column, "matrix"]));
  const listed = (): Role[] => table.columns.map((column) => roles.get(column) ?? "ignore");
  if (roles.size > 0) {
    assignByName(table, roles);
    const tenors = table.columns.find(
      (column) => !roles.has(column) && sampleOf(table, column).every(parseTenor) && column.type === "number",
    );
    if (tenors && !listed().includes("term")) roles.set(tenors, "term");
    // With no expiry, these are a history of quotes.
    return listed().some((role) => role === "term" || role === "expiry") ? listed() : table.columns.map(() => "ignore");
  }
  const matrix = matrixRoles(table, isKnownChain);
  if (matrix) return matrix;
  const deltas = hasStrikes ? undefined : table.columns.find((column) => holdsDeltaLabels(table, column));
  if (deltas) roles.set(deltas, "delta");
  else assignByContent(table, roles);
  assignByName(table, roles);
  assignSided(table, roles);
  if (!quotesVolatilities(table, listed())) return listed();
  return listed().map((role) =>
    /price$/i.test(role) ? "ignore" : (role.replace(/(bid|ask)$/i, "$1Volatility") as Role),
  );
}

/** Whether the roles found are enough to call the table option quotes. A column named "K" is not, alone. */
export function looksLikeChain(table: Table, roles: readonly Role[]): boolean {
  const has = (pattern: RegExp): boolean => roles.some((role) => pattern.test(role));
  if (has(/matrix/)) return !isCounter(table);
  const clearStrike = table.columns.some(({ index, key }) => roles[index] === "strike" && key.length > 1);
  const quoted = has(/bid|ask|price|volatility/i);
  return (
    clearStrike || (quoted && (has(/symbol/i) || (has(/strike|moneyness|delta/) && has(/expiry|term|type|call|put/))))
  );
}

/** pandas heads the columns of a bare array 0, 1, 2. */
function isCounter({ columns }: Table): boolean {
  return columns.slice(1).every(({ label }, i) => label === String(i));
}
