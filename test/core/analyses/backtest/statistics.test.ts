import { describe, expect, test } from "vitest";
import { binomialBand } from "../../../../core/analyses/backtest/binomial.ts";
import { testBreaches } from "../../../../core/analyses/backtest/breaches.ts";
import { meanScore } from "../../../../core/analyses/backtest/scores.ts";
import { testUniformity } from "../../../../core/analyses/backtest/uniformity.ts";
import { normalCdf } from "../../../../core/numerics/math/normal.ts";
import { mean, range, sum } from "../../../../core/numerics/math/statistics.ts";
import { RandomStream } from "../../../../core/numerics/random/stream.ts";

/** The share of seeded samples whose p-value is under 5%. */
const rejections = (runs, pValueOf) =>
  mean(range(0, runs).map((run) => Number(pValueOf(new RandomStream(7, run)) < 0.05)));
/** Three standard errors of such a share. */
const slack = (runs) => 3 * Math.sqrt((0.05 * 0.95) / runs);

describe("the tests of breaches", () => {
  test("match the sums over every sequence of 11 steps", () => {
    const [steps, rate] = [11, 0.2];
    const logOf = (flags, p = mean(flags)) => sum(flags.map((flag) => Math.log(flag ? p : 1 - p)));
    const all = range(0, 2 ** steps).map((code) => {
      const flags = range(0, steps).map((i) => (code >> i) & 1);
      const after = (state) => flags.slice(1).filter((_, i) => flags[i] === state);
      const byRate = 2 * (logOf(flags) - logOf(flags, rate));
      const byOrder = 2 * (logOf(after(0)) + logOf(after(1)) - logOf(flags.slice(1)));
      return {
        flags,
        count: sum(flags),
        chance: Math.exp(logOf(flags, rate)),
        byRate,
        byOrder,
        joint: byRate + byOrder,
      };
    });
    for (const own of all.filter((_, code) => code % 23 === 0 || code === all.length - 1)) {
      const tail = (among, ratio) =>
        sum(among.filter((each) => each[ratio] >= own[ratio] - 1e-9).map(({ chance }) => chance)) /
        sum(among.map(({ chance }) => chance));
      const found = testBreaches(own.flags.map(Boolean), rate);
      expect(found.kupiecPValue).toBeCloseTo(tail(all, "byRate"), 10);
      expect(found.coveragePValue).toBeCloseTo(tail(all, "joint"), 10);
      expect(found.independencePValue).toBeCloseTo(
        tail(
          all.filter(({ count }) => count === own.count),
          "byOrder",
        ),
        10,
      );
    }
  });

  const chain = (random, steps, rate, again = rate) => {
    let last = false;
    return range(0, steps).map(() => (last = random.uniform() < (last ? again : rate)));
  };

  test("keep their size with 2.5 breaches expected", () => {
    const all = range(0, 600).map((run) => testBreaches(chain(new RandomStream(7, run), 250, 0.01), 0.01));
    for (const name of ["kupiecPValue", "independencePValue", "coveragePValue"])
      expect(mean(all.map((tests) => Number(tests[name] < 0.05))), name).toBeLessThan(0.05 + slack(600));
  });

  test("find twice the rate, and breaches that come together", () => {
    expect(rejections(100, (random) => testBreaches(chain(random, 2000, 0.02), 0.01).kupiecPValue)).toBeGreaterThan(
      0.85,
    );
    expect(
      rejections(100, (random) => testBreaches(chain(random, 2000, 0.007, 0.3), 0.01).independencePValue),
    ).toBeGreaterThan(0.85);
  });
});

describe("the test of uniformity", () => {
  const pValue = (spread) => (random) =>
    testUniformity(
      range(0, 1000).map(() => normalCdf(spread * random.normal())),
      0.95,
    ).pValue;

  test("keeps its size, and finds a volatility that is a fifth too high", () => {
    expect(Math.abs(rejections(600, pValue(1)) - 0.05)).toBeLessThan(slack(600));
    expect(rejections(100, pValue(1.2))).toBeGreaterThan(0.95);
  });

  test("has the band of SciPy's binomial quantiles", () => {
    expect(binomialBand(1000, 0.05, 0.95)).toEqual([37, 64]);
  });
});

describe("the mean of scores", () => {
  const scores = (random, persistence, shift = 0) => {
    let slow = random.normal();
    return range(0, 2000).map(() => {
      slow = persistence * slow + Math.sqrt(1 - persistence ** 2) * random.normal();
      return shift + 0.5 * slow + (1 - random.normal() ** 2) / 2;
    });
  };

  test.each([0, 0.97])("keeps its size when the scores have a part with autocorrelation %s", (persistence) => {
    expect(
      Math.abs(rejections(500, (random) => meanScore(scores(random, persistence), 0.95).pValue) - 0.05),
    ).toBeLessThan(slack(500));
  });

  test("finds a lead of four standard errors", () => {
    const lead = 4 * Math.sqrt(0.75 / 2000);
    expect(rejections(200, (random) => meanScore(scores(random, 0, lead), 0.95).pValue)).toBeGreaterThan(0.85);
  });
});
