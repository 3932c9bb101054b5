import { formatNumber, formatPercent } from "../../base/text.ts";
import { fixable, modelTitles } from "../../engines/calibration/options/models.ts";
import type { Parameter } from "../../models/parts/parameters.ts";
import { nameToLatex } from "../../numerics/formula/latex.ts";
import { alike, measurement, plain, rmse, roughPercent, years } from "../../presentation/text/common-quantities.ts";
import type { Quantities, Quantity, TableDeclaration } from "../../presentation/text/quantities.ts";

/** The strikes of the moneyness matrix, in percent of the forward. */
export const MONEYNESS: readonly number[] = [80, 90, 95, 100, 105, 110, 120];

const share: Quantity = { storedUnit: "fraction", format: (value) => formatPercent(value, 4) };
const volatility: Quantity = { storedUnit: "decimal" };
const volatilityError: Quantity = {
  ...rmse,
  ...volatility,
  format: (value) => `${formatNumber(100 * value, 3)} vol points`,
};

const inPercent: Quantity = { ...volatility, format: (value) => `${(100 * value).toFixed(2)}%` };
const inPoints = (title: string): Quantity => ({ title, ...volatility, format: (value) => (100 * value).toFixed(2) });
const DELTA_COLUMNS: Readonly<Record<string, Quantity>> = {
  put10: inPoints("10Δ put"),
  put25: inPoints("25Δ put"),
  atmVol: inPoints("ATM"),
  call25: inPoints("25Δ call"),
  call10: inPoints("10Δ call"),
  riskReversal25: inPoints("25Δ RR"),
  butterfly25: inPoints("25Δ BF"),
  riskReversal10: inPoints("10Δ RR"),
  butterfly10: inPoints("10Δ BF"),
  atmError: inPoints("ATM error"),
  wingError: inPoints("Wing error"),
};
const PARAMETERS: readonly Parameter[] = Object.values(fixable).flat();
/** The names of every parametric model's parameters. */
export const SYMBOLS: readonly string[] = [...new Set(PARAMETERS.map(({ name }) => name)), "psi"];
const quoteColumns: TableDeclaration["columns"] = { halfSpreads: { title: "Error", unit: "half-spreads" } };
const expiryColumns: TableDeclaration["columns"] = alike({ unit: "per year" }, "rate", "dividendYield");
const forwardColumns: TableDeclaration["columns"] = alike({ unit: "years" }, "start", "end");

export const quantities: Quantities = {
  parameter: (name) => (SYMBOLS.includes(name) ? { title: name, symbol: nameToLatex(name) } : undefined),
  estimates: Object.fromEntries(
    ["", "1m", "3m", "1y", "2y"].map((tenor) => [
      `atmVol${tenor}`,
      { ...volatility, title: `ATM volatility ${tenor}`.trim() },
    ]),
  ),
  statistics: {
    ...alike(plain, "quotes", "expiries", "setAside", "inTheMoney", "spot", "repriced", "days"),
    ...alike(plain, "butterflyViolations", "calendarViolations"),
    rmse: volatilityError,
    ...alike(share, "insideSpread", "repricedWithinError"),
    martingaleDrift: roughPercent,
  },
  tables: {
    comparison: { title: "Models compared", leading: ["model", "parameters", "rmse", "insideSpread", "note"] },
    barriers: {
      title: "Model risk",
      leading: ["contract", "dynamics", "value", "stdError"],
      columns: measurement,
    },
    history: {
      leading: ["date", "atmVol", "skew", "butterfly", "rmse", "outcome"],
      leadingRows: (rows) => rows.slice(-10),
      columns: {
        atmVol3m: { ...volatility, title: "ATM volatility 3m" },
        atmVol1y: { ...volatility, title: "ATM volatility 1y" },
        ...alike(volatility, "skew", "butterfly"),
      },
    },
    expiries: {
      leading: ["root", "expiry", "years", "forward", "discount", "atmVol", "quotes", "insideSpread", "rmse"],
      columns: expiryColumns,
    },
    leftOut: {
      title: "Left-out expiries",
      leading: ["expiry", "quotes", "insideSpread", "rmse"],
      columns: expiryColumns,
    },
    deltaMatrix: {
      title: "Volatility by delta",
      leading: ["tenor", "years", ...Object.keys(DELTA_COLUMNS)],
      columns: DELTA_COLUMNS,
    },
    moneynessMatrix: {
      title: "Volatility by moneyness",
      columns: Object.fromEntries(MONEYNESS.map((percent) => [`at${percent}`, inPoints(`${percent}%`)])),
    },
    events: {
      leading: ["from", "to", "forwardVol", "usualVol", "move"],
      columns: {
        usualVol: { ...inPercent, title: "Usual volatility" },
        forwardVol: { ...inPercent, title: "Forward volatility" },
        move: { ...inPercent, title: "Implied move" },
      },
    },
    dividends: { leading: ["date", "years", "amount", "source"] },
    varianceSwaps: { columns: { error: volatility, extrapolated: { ...share, title: "Share beyond the quotes" } } },
    quotes: { columns: quoteColumns },
    leftOutQuotes: { title: "Left-out quotes", columns: quoteColumns },
    leftOutSmiles: { title: "Left-out smiles" },
    rivalSmiles: {
      title: "Smiles by model",
      columns: Object.fromEntries(Object.entries(modelTitles).map(([name, title]) => [name, { title, ...volatility }])),
    },
    localVol: { title: "Local volatility", columns: { from: { unit: "years" } } },
    impliedVol: { title: "Implied volatility" },
    forwardSmile: { columns: forwardColumns },
    dynamicsSmile: { title: "Forward smile by dynamics", columns: forwardColumns },
  },
  firstTable: "quotes",
  columns: {
    years,
    ...Object.fromEntries(
      SYMBOLS.flatMap(
        (name) =>
          [
            [name, { title: name }],
            [`${name}Error`, { title: `Error of ${name}` }],
          ] as const,
      ),
    ),
    vol: { ...volatility, title: "Volatility" },
    atmVol: { ...volatility, title: "ATM volatility" },
    atmError: { ...volatility, title: "ATM error" },
    forwardVol: { ...volatility, title: "Forward volatility" },
    wingError: DELTA_COLUMNS.wingError,
    rmse: volatilityError,
    ...alike(volatility, "marketVol", "modelVol", "bidVol", "askVol"),
    x: { title: "Kernel x" },
    insideSpread: share,
  },
};
