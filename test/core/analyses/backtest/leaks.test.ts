import { describe, expect, test } from "vitest";
import { inferClock } from "../../../../core/datasets/clock.ts";
import { DAY, HOUR, weekdayOf } from "../../../../core/datasets/time.ts";
import { backtest, DT, garchPrices } from "../../../support/backtest.ts";
import { seriesOf } from "../../../support/data.ts";

const [ROWS, FITTED] = [600, 420];
const prices = garchPrices(ROWS, 3);
const rounded = prices.map((price) => Math.round(2 * price) / 2);

/** From `row` on: another level, twenty times the volatility, no grid, and a negative value. */
const rewritten = (values, row) =>
  values.map((value, i) => (i < row ? value : i === ROWS - 9 ? -5 : 1.5 * value * Math.exp(0.2 * Math.sin(i * i))));

/** Uneven steps take another formula, which rounds differently. */
function expectSameRows(rows, others) {
  expect(rows.length).toBe(others.length);
  rows.forEach((row, k) => {
    const close = Object.entries(row).map(([name, cell]) => [
      name,
      typeof cell === "number" ? expect.closeTo(cell, 7) : cell,
    ]);
    expect(others[k]).toEqual(Object.fromEntries(close));
  });
}

const quantilesOf = ({ lower, upper }) => ({ lower, upper });

const CASES = [
  ["auto", { model: "auto" }, prices],
  ["auto on a grid", { model: "auto", shocks: "t" }, rounded],
  ["OU on a grid", {}, rounded],
  ["CKLS", { model: "ckls" }, prices],
  ["GJR on a grid", { model: "gbm", volatility: "gjr", shocks: "skew-t" }, rounded],
  [
    "a GARCH that remembers its start",
    { model: "bm", volatility: "garch", fixed: { alpha: 0.002, beta: 0.997 } },
    prices,
  ],
  ["a hidden volatility", { model: "gbm", volatility: "sv" }, prices],
];

describe.each(CASES)("%s", (_, spec, values) => {
  test("a rewritten holdout changes neither the choice, the estimates nor the first forecast", async () => {
    const [plain, wild] = [await backtest(values, spec), await backtest(rewritten(values, FITTED), spec)];
    expect(wild.title).toBe(plain.title);
    expect(wild.tables.fits).toEqual(plain.tables.fits);
    expectSameRows([quantilesOf(plain.tables.forecasts[0])], [quantilesOf(wild.tables.forecasts[0])]);
    expect(wild.statistics.logScore).toBeLessThan(plain.statistics.logScore - 1);
  });

  test("with refits, no forecast moves when its future is rewritten", async () => {
    const [row, refitted] = [FITTED + 100, { ...spec, refit: 50 }];
    const [plain, wild] = [await backtest(values, refitted), await backtest(rewritten(values, row), refitted)];
    expect(wild.tables.fits.slice(0, 3)).toEqual(plain.tables.fits.slice(0, 3));
    expect(wild.tables.fits[3]).not.toEqual(plain.tables.fits[3]);
    expectSameRows(plain.tables.forecasts.slice(0, 100), wild.tables.forecasts.slice(0, 100));
    expectSameRows([quantilesOf(plain.tables.forecasts[100])], [quantilesOf(wild.tables.forecasts[100])]);
  });
});

describe("the clock", () => {
  const MONDAY = Date.UTC(2015, 0, 5);
  const timesFrom = (next) => {
    let time = MONDAY;
    return Float64Array.from(prices, (_, i) => (i === 0 ? time : (time = next(time, i))));
  };
  const weekday = (time) => time + (weekdayOf(time) === 5 ? 3 : 1) * DAY;
  const session = (hours) => (time) => ((time % DAY) / HOUR < hours - 1 ? time + HOUR : time - (time % DAY) + DAY);

  test.each([
    ["weekends that start to trade", weekday, (time) => time + DAY],
    ["sessions that lengthen", session(6), session(16)],
    ["months that become days", (time) => time + 31 * DAY, (time) => time + DAY],
  ])("%s in the holdout do not change the fit", async (_, before, after) => {
    const [steady, changed] = [timesFrom(before), timesFrom((time, i) => (i <= 300 ? before : after)(time))];
    expect(inferClock(changed, "moment").steps[0]).not.toBe(inferClock(steady, "moment").steps[0]);
    const on = (time) =>
      backtest({ ...seriesOf(prices, DT), timeKind: "moment", time }, { model: "gbm", holdout: 0.5 });
    const [plain, wild] = [await on(steady), await on(changed)];
    expect(wild.tables.fits).toEqual(plain.tables.fits);
    expectSameRows([plain.tables.forecasts[0]], [wild.tables.forecasts[0]]);
    expect(wild.statistics.stepsScored).toBe(300);
  });
});
