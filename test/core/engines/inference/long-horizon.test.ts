// What passes the checks on single steps, and still spoils a value at risk.
import { describe, expect, it } from "vitest";
import { DAY, HOUR } from "../../../../core/datasets/time.ts";
import { calendarWarnings } from "../../../../core/engines/inference/checks/calendar.ts";
import { seasonalMeanWarnings } from "../../../../core/engines/inference/checks/cycles.ts";
import { smoothingWarnings } from "../../../../core/engines/inference/checks/residuals.ts";
import { recentWarnings } from "../../../../core/engines/inference/forecast/doubts.ts";
import { scheduleWarnings } from "../../../../core/engines/inference/checks/scheduled.ts";
import { wanderPValue } from "../../../../core/engines/inference/checks/wander.ts";
import { mean, range } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";
import { codesOf, marketFile, needsMarketFiles, readPath, expectRelative } from "../../../support/data.ts";
import { runAnalysis } from "../../../../core/analyses/run.ts";
import { fitDaily, pricesOf } from "../../../support/volatility.ts";

/** A fast reversion about a level that takes random steps of this size, and has this trend. */
function reverting(seed, wander, trend = 0) {
  const random = new RandomStream(seed);
  let [departure, level] = [0, 100];
  return Float64Array.from({ length: 1500 }, () => {
    level += trend + wander * random.normal();
    return level + (departure = 0.9 * departure + random.normal());
  });
}

describe("a level that wanders", () => {
  function rejected(wander) {
    return mean(
      range(1, 201).map((seed) => {
        const values = reverting(seed, wander);
        const centre = mean(values);
        const [before, after] = [values.subarray(0, -1), values.subarray(1)].map((own) => own.map((x) => x - centre));
        const slope = mean(before.map((x, i) => x * after[i])) / mean(before.map((x) => x * x));
        const residuals = after.map((x, i) => x - slope * before[i]);
        return Number(wanderPValue(residuals, -Math.LN2 / Math.log(slope), false) < 0.02);
      }),
    );
  }

  it("is found in most series, and in a fixed one within three binomial errors of 2%", () => {
    expect(rejected(0.25)).toBeGreaterThan(0.85);
    expect(rejected(0)).toBeLessThan(0.02 + 3 * 0.01);
  });

  it("lowers the verdict of a reverting fit", async () => {
    expect(codesOf(await fitDaily(reverting(1, 0.25), { model: "ou" }))).toContain("wandering-level");
    expect(codesOf(await fitDaily(reverting(1, 0), { model: "ou" }))).not.toContain("wandering-level");
  });

  it("may be behind a trend that was chosen, and the forecast says so", async () => {
    const [values, plain] = [reverting(2, 0, 0.02), { volatility: "constant", shocks: "normal", explore: true }];
    expect(codesOf(await fitDaily(values, { ...plain, model: "auto" }))).toContain("extrapolated-trend");
    expect(codesOf(await fitDaily(values, { ...plain, model: "trend-ou" }))).not.toContain("extrapolated-trend");
  });
});

describe("a volatility with seasons", () => {
  function messageFor(step, sizeAt, seed = 1) {
    const random = new RandomStream(seed);
    const times = Float64Array.from({ length: 3001 }, (_, i) => Date.UTC(2015, 0) + i * step);
    const residuals = times.subarray(1).map((time) => sizeAt(new Date(time)) * random.normal());
    return calendarWarnings(residuals, times, "moment").at(0)?.message;
  }

  it.each([
    [HOUR, (date) => (date.getUTCHours() === 14 ? 2 : 1), /time of day.*from 14:00/],
    [DAY, (date) => (date.getUTCDay() === 6 ? 0.6 : 1), /day of the week.*Saturdays/],
    [DAY, (date) => (date.getUTCMonth() === 11 ? 1.8 : 1), /time of year.*December/],
  ])("is named", (step, sizeAt, words) => {
    expect(messageFor(step, sizeAt)).toMatch(words);
  });

  it("is not seen in one storm, or in clean residuals", () => {
    expect(messageFor(DAY, (date) => (date.toISOString().startsWith("2020-03") ? 5 : 1))).toBeUndefined();
    expect(range(1, 41).flatMap((seed) => messageFor(DAY, () => 1, seed) ?? [])).toEqual([]);
  });
});

it("draws of a persistence that the data reject do not blow up a year's value at risk", async (context) => {
  needsMarketFiles(context);
  const { dataset } = await readPath(marketFile("series/ecb-eurofxref-hist.csv"));
  const data = { column: "SEK", from: "2016-01-01", to: "2019-12-31" };
  const spec = { model: "gbm", volatility: "garch", shocks: "t", data, forecast: { horizon: 1 } };
  const { tables } = await runAnalysis({ analysis: "estimate", ...spec }, dataset);
  const [fall, rise] = tables.risk.filter(({ steps, level }) => steps === 252 && level === 0.99);
  // The posterior predictive law, by Markov chain Monte Carlo under flat priors, gives 0.97 and 2.21.
  expectRelative(fall.valueAtRisk, 0.97, 0.15);
  expectRelative(rise.valueAtRisk, 2.21, 0.15);
});

describe("a mean with seasons", () => {
  function messageFor(count, step, moveAt, seed = 1) {
    const [random, moves] = [new RandomStream(seed), []];
    const times = Float64Array.from({ length: count + 1 }, (_, i) => Date.UTC(1990, 0) + i * step);
    for (let i = 0; i < count; i++) moves.push(moveAt(i, moves) + random.normal());
    let level = 0;
    const levels = Float64Array.from([0, ...moves], (move) => (level = 0.9 * level + move));
    return seasonalMeanWarnings(Float64Array.from(moves), times, levels, "date").at(0)?.message;
  }

  it("is found with two peaks a year, and as an echo of the year before", () => {
    expect(messageFor(2900, DAY, (i) => 0.25 * Math.sin((4 * Math.PI * i) / 365.25))).toMatch(/each year/);
    expect(messageFor(360, 30.4375 * DAY, (i, moves) => 0.4 * (moves[i - 12] ?? 0))).toMatch(/each year/);
  });

  it("is not seen in clean residuals", () => {
    expect(range(1, 41).flatMap((seed) => messageFor(1000, DAY, () => 0, seed) ?? [])).toEqual([]);
  });
});

it("GARCH warns of a leverage effect where there is one", async () => {
  const isWarned = async (values) =>
    codesOf(await fitDaily(values, { volatility: "garch", shocks: "t" })).includes("leverage-effect");
  for (const seed of [1, 2, 3]) {
    expect(await isWarned(pricesOf("gjr", "t", 2500, seed, { alpha: 0.005, gamma: 0.17, beta: 0.89 }))).toBe(true);
    expect(await isWarned(pricesOf("garch", "t", 2500, seed))).toBe(false);
  }
});

it("monthly means of a random walk are mostly told from its month ends", () => {
  const shareWarned = (pick) =>
    mean(
      range(1, 101).map((seed) => {
        const random = new RandomStream(seed);
        let level = 0;
        const months = range(0, 241).map(() => pick(range(0, 21).map(() => (level += random.normal()))));
        return smoothingWarnings(Float64Array.from(months.slice(1), (value, i) => value - months[i])).length;
      }),
    );
  expect(shareWarned(mean)).toBeGreaterThan(0.8);
  expect(shareWarned((days) => days.at(-1))).toBeLessThan(0.01 + 3 * 0.01);
});

it("a change in volatility over the last months is seen, and a short series is called short", () => {
  const codesFor = (count, late) => {
    const random = new RandomStream(5);
    const residuals = Float64Array.from({ length: count }, (_, i) => (i < count - 80 ? 1 : late) * random.normal());
    return recentWarnings(residuals).map(({ code }) => code);
  };
  expect([1.45, 0.6, 1].map((late) => codesFor(2500, late))).toEqual([
    ["recent-volatility"],
    ["recent-volatility"],
    [],
  ]);
  expect(codesFor(19, 1)).toEqual(["few-moves"]);
});

it("large moves on a schedule are told from as many at random", () => {
  function messageFor(isEvent, seed = 1) {
    const random = new RandomStream(seed);
    const times = Float64Array.from({ length: 3001 }, (_, i) => Date.UTC(2012, 0) + i * DAY);
    const residuals = times.subarray(1).map((time) => (isEvent(new Date(time), random) ? 6 : 1) * random.normal());
    return scheduleWarnings(residuals, times, "date").at(0)?.message;
  }
  expect(messageFor((date) => date.getUTCDate() === 28)).toMatch(/each month/);
  const isEarnings = (date) => date.getUTCMonth() % 3 === 0 && date.getUTCDay() === 4 && date.getUTCDate() > 23;
  expect(messageFor(isEarnings)).toMatch(/each (month|quarter)/);
  expect(range(1, 41).flatMap((seed) => messageFor((_, random) => random.uniform() < 0.02, seed) ?? [])).toEqual([]);
});

it("a level that moved in the last months is seen, and a fixed one is left alone", async () => {
  async function shareWarned(shift) {
    let warned = 0;
    for (const seed of range(1, 21)) {
      const values = reverting(seed, 0).map((value, i) => value + shift * (1 - 0.9 ** Math.max(0, i - 1440)));
      const result = await fitDaily(values, { model: "ou" });
      if (codesOf(result).some((code) => /recent-level|wandering-level/.test(code))) warned++;
    }
    return warned / 20;
  }
  // The shift is four long-run deviations of 1 / √(1 − 0.9²).
  expect(await shareWarned(9.2)).toBeGreaterThan(0.9);
  expect(await shareWarned(0)).toBeLessThan(0.015 + 3 * 0.027);
});
