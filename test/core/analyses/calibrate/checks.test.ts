// Each fault is planted in a synthetic chain that is otherwise clean.
import { describe, expect, it } from "vitest";
import { DAY, isoDate } from "../../../../core/datasets/time.ts";
import { hestonMarket, QUOTE_DAY, trueVolatility } from "../../../../validate/chains/chain.ts";
import { recovery } from "../../../../validate/chains/recovery.ts";
import {
  calibrateText,
  cleanChain,
  columnOf,
  failedChecks,
  HESTON,
  INDEX,
  volatilityText,
} from "../../../support/chains.ts";
import { refusal } from "../../../support/data.ts";

const TEXT = cleanChain(INDEX, [35, 91, 182, 364]);
const [HEADER, ...LINES] = TEXT.split("\n");
const strikes = () => [90, 95, 100, 105, 110];

it("a clean chain passes every check", async () => {
  expect(await calibrateText(TEXT)).toMatchObject({ verdict: { tone: "good" } });
});

it.each([
  ["spot-disagrees", { spot: 400 }],
  ["spot-disagrees", { spot: 4120 }],
  ["implausible-rate", { rate: 0.4 }],
  ["date-disagrees", { valuationDate: "2024-02-23" }],
])("%s is raised by %o", async (code, spec) => {
  const result = await calibrateText(TEXT, spec);
  expect(failedChecks(result)).toContain(code);
  expect(result.verdict.tone).toBe("caution");
});

it("the file's own volatilities show a valuation date that is a year early", async () => {
  const withVolatility = (line) => {
    const [, expiry, strike] = line.split(",");
    return `${line},${trueVolatility(INDEX, (Date.parse(expiry) - QUOTE_DAY) / DAY / 365, Number(strike))}`;
  };
  const text = [`${HEADER},implied_volatility`, ...LINES.map(withVolatility)].join("\n");
  expect(failedChecks(await calibrateText(text))).toEqual([]);
  expect(failedChecks(await calibrateText(text, { valuationDate: "2023-03-01" }))).toContain("volatilities-disagree");
});

it("a fit that set most quotes aside says so", async () => {
  const crossed = (line) => line.replace(/,([^,]+),([^,]+),(\d+)$/, ",$2,$1,$3");
  const lines = LINES.map((line, i) => (Math.floor(i / 2) % 3 === 1 ? line : crossed(line)));
  expect(failedChecks(await calibrateText([HEADER, ...lines].join("\n")))).toContain("quotes-unused");
});

it("a fall in total variance is named by its expiries, and spares the others", async () => {
  const lines = Object.entries({ 0.05: 0.25, 0.125: 0.45, 0.2: 0.3, 0.6: 0.3 }).flatMap(([years, vol]) =>
    strikes().map((strike) => [years, strike, 100, vol - 0.003, vol + 0.003]),
  );
  const { warnings, tables } = await calibrateText(["expiry,strike,forward,bid_iv,ask_iv", ...lines].join("\n"));
  expect(warnings.find(({ code }) => code === "variance-falls").message).toMatch(/from 0\.125.* to 0\.2/);
  expect([0, 3].map((i) => tables.expiries[i].atmVol)).toEqual([expect.closeTo(0.25, 2.3), expect.closeTo(0.3, 2.3)]);
});

it("a stale quote at the money that drags its neighbour out of the spread is flagged", async () => {
  expect(await recovery(1, 38)).toMatchObject({ status: "flagged", detail: expect.stringMatching(/at the money/) });
});

it("an event's extra variance is measured", async () => {
  const volatilityAt = (years) => Math.sqrt(0.09 + (years > 0.05 ? 0.06 ** 2 / years : 0));
  const { tables } = await calibrateText(volatilityText([0.02, 0.04, 0.06, 0.08, 0.15, 0.3], strikes, volatilityAt));
  expect(tables.events).toMatchObject([{ from: 0.04, to: 0.06, move: expect.closeTo(0.06, 3) }]);
});

it("an event does not bend the volatility before it, and widens the error bar within its stretch", async () => {
  const volatilityAt = (years) => Math.sqrt(0.09 + (years > 0.15 ? 0.1 ** 2 / years : 0));
  const text = volatilityText([0.05, 0.12, 0.2, 0.3, 0.55], strikes, volatilityAt);
  const [before, within] = (await calibrateText(text, { grid: { years: [0.083, 0.16], strikes: [100] } })).tables
    .impliedVol;
  expect(before.vol).toBeCloseTo(0.3, 2.7);
  expect(Math.abs(within.vol - volatilityAt(0.16))).toBeLessThan(within.error);
});

it("a left-out expiry is priced as a test, within its error bar", async () => {
  const { tables } = await calibrateText(TEXT, { exclude: [{ expiry: isoDate(QUOTE_DAY + 182 * DAY) }] });
  const [{ years, forward, atmVol, atmError }] = tables.leftOut;
  expect(tables.expiries).toHaveLength(3);
  expect(Math.abs(atmVol - trueVolatility(INDEX, years, forward))).toBeLessThan(atmError);
});

describe("many days", () => {
  const variances = [0.03, 0.05, 0.04, 0.08];
  const days = variances.map((v0, i) =>
    cleanChain(
      hestonMarket(4000 + 20 * i, 0.04, 0.015, { ...HESTON, v0 }),
      [28 - i, 91 - i, 364 - i],
      QUOTE_DAY + (3 + i) * DAY,
    )
      .split("\n")
      .slice(1),
  );

  it("are each calibrated, past one that has no market", async () => {
    const lines = days.flatMap((own, i) =>
      i === 2 ? own.map((line) => line.replace(/,[^,]+,[^,]+,(\d+)$/, ",0,0,$1")) : own,
    );
    const { tables, verdict } = await calibrateText([HEADER, ...lines].join("\n"), { eachDay: true, model: "heston" });
    expect(columnOf(tables.history, "outcome")).toEqual(["Good", "Good", "Failed", "Good"]);
    expect(columnOf(tables.history, "v0")).toEqual(variances.map((v0, i) => (i === 2 ? null : expect.closeTo(v0, 3))));
    expect(verdict).toMatchObject({ tone: "caution", text: expect.stringContaining("2024-03-06") });
  });

  it("are refused where there is only one", async () => {
    expect(await refusal(() => calibrateText(TEXT, { eachDay: true }))).toMatchObject({ field: "eachDay" });
  });
});

it("quotes that are stamped on a Sunday are said to be Friday's", async () => {
  const text = TEXT.replaceAll("2024-03-01,", "2024-03-03,");
  const { message } = (await calibrateText(text)).warnings.find(({ code }) => code === "weekend-quotes");
  // 1 − √(33/35) is 2.9%.
  expect(message).toMatch(/2\.9%.*2024-03-01/);
  expect(await calibrateText(text, { valuationDate: "2024-03-01" })).toMatchObject({ warnings: [] });
});

it("calls alone say that no dividends were assumed, until a yield is given", async () => {
  const text = [HEADER, ...LINES.filter((line) => line.includes(",C,"))].join("\n");
  const spec = { rate: 0.04, exercise: "european" };
  expect(failedChecks(await calibrateText(text, spec))).toContain("assumed-dividends");
  expect(failedChecks(await calibrateText(text, { ...spec, dividendYield: 0.015 }))).toEqual([]);
});
