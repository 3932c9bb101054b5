// Each synthetic file stands for a kind. κ, θ and σ are the closed-form maximum likelihood, from NumPy.
import { expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { codesOf, expectRelative, fixture, readPath } from "../../support/data.ts";

const read = (name, options?) => readPath(fixture(`synthetic/series/${name}`), options);
const fit = async (name, data = {}, options?) =>
  runAnalysis({ analysis: "estimate", explore: false, data }, (await read(name, options)).dataset);

function expectFit({ statistics, estimates }, count, truth) {
  expect(statistics.observations).toBe(count);
  ["kappa", "theta", "sigma"].forEach((name, i) => expectRelative(estimates[name].value, truth[i], 0.01));
}

it.each([
  ["mixed-cell-formats.xlsx", "2015-01-01", "Yield", 60, [3.7668, 3.9496, 0.6889]],
  ["half-swapped-dates.csv", "2023-01-02", "Close", 130, [17.811, 81.596, 13.048]],
  ["quarter-codes.csv", "2008-01-01", "rate", 60, [1.8214, 5.1752, 0.95521]],
  ["year-dot-month.csv", "2012-01-01", "P", 72, [3.4566, 19.519, 4.2822]],
  ["london-midnights-in-utc.csv", "2023-01-02", "Close", 130, [50.227, 70.032, 11.713]],
  ["long-with-repeated-rows.csv", "2023-03-01", "AAA", 50, [59.953, 38.983, 7.7228]],
  ["long-with-two-keys.csv", "2019-01-01", "AUS LONG", 36, [1.4707, 1.3893, 0.61026]],
  ["zero-on-suspended-days.csv", "2023-01-02", "Close", 87, [22.932, 59.88, 10.315]],
  ["declared-missing-code.csv", "2015-01-01", "Spread", 60, [1.1454, 2.9547, 1.0323]],
  ["delivery-intervals.csv", "2023-05-13T00:00:00Z", "Price [EUR/MWh]", 72, [1983.4, 34.654, 1227.1]],
  ["iso-weeks.csv", "2020-06-01", "OBS_VALUE", 80, [12.874, 3.0909, 0.78466]],
  ["date-and-hour-number.csv", "2024-01-13T00:00:00Z", "Price", 240, [1510.2, 36.816, 615.32]],
  ["years-across.csv", "1990-01-01", "Aland", 30, [0.26832, 4.667, 0.6183]],
  ["numeric-identifier.csv", "2023-01-02", "PRC 90001", 45, [35.293, 29.511, 6.0019]],
])(
  "%s is read with no option and no doubt, and again from its recorded choices",
  async (name, first, column, count, truth) => {
    const { dataset, summary } = await read(name);
    expect(summary).toMatchObject({ first, defaultColumn: column, unread: [] });
    expect(summary.doubts).toBeUndefined();
    expectFit(await fit(name), count, truth);
    expect((await read(name, summary.read)).dataset).toEqual(dataset);
  },
);

it.each([
  ["percent-sign-as-label.xlsx", 40, 1.32, 1.54],
  ["ditto-marks.csv", 30, 48.3, 50.87],
  ["seconds-after-midnight.csv", 80, 49.93, 50.05],
])("%s keeps every row and value", async (name, rows, min, max) => {
  expect((await read(name)).summary).toMatchObject({ rows, columns: [{ min, max }] });
});

it("seconds after midnight span seconds", async () => {
  const { time } = (await read("seconds-after-midnight.csv")).dataset;
  expect(time.at(-1) - time[0]).toBe(197_500);
});

it("an hour's number can be given its role", async () => {
  const roles = [{ column: "Hour", role: "timeOfDay" }];
  expectFit(await fit("date-and-hour-number.csv", {}, { roles }), 240, [1510.2, 36.816, 615.32]);
});

it("repeated rows of a long table are counted", async () => {
  expect((await read("long-with-repeated-rows.csv")).summary.notes.join()).toMatch("3 rows repeat");
});

it("one session is a warning, whose step gives the session's fit", async () => {
  const { warnings, verdict } = await fit("one-session.csv");
  const [dt] = /1\/19656/.exec(warnings.find(({ code }) => code === "one-session").message);
  expect(verdict.text).toMatch(/^The file may be misread/);
  const mended = await fit("one-session.csv", { dt });
  expectFit(mended, 78, [5802.5, 99.998, 18.701]);
  expect(codesOf(mended)).not.toContain("one-session");
});

it("pounds among pence are named, only for a range that holds them, and can be adjusted", async () => {
  expect(codesOf(await fit("pounds-among-pence.csv"))).toContain("unit-change");
  expect(codesOf(await fit("pounds-among-pence.csv", { to: "2023-03-23" }))).not.toContain("unit-change");
  expectFit(await fit("pounds-among-pence.csv", {}, { adjust: true }), 100, [21.491, 402.81, 58.671]);
});

it("returns lower the verdict until they are cumulated", async () => {
  const plain = await fit("daily-returns.csv");
  expect([plain.verdict.tone, codesOf(plain)[0]]).toEqual(["caution", "looks-like-returns"]);
  const { values } = (await read("daily-returns.csv")).dataset.columns[0];
  const index = await fit("daily-returns.csv", { returns: "decimal" });
  expect(index.tables.series[0]).toEqual({ time: "2022-12-30", value: 100 });
  expectRelative(
    index.tables.series.at(-1).value,
    values.reduce((level, value) => level * (1 + value), 100),
    1e-12,
  );
  expect(codesOf(index)).not.toContain("looks-like-returns");
  expect(codesOf(await fit("daily-returns.csv", { returns: "percent" }))).toContain("returns-unit");
});

it.each([
  [["joint-plain-dates.csv", "joint-paris-midnights.csv"], {}, 100, 0.9],
  [["joint-month-labels.csv"], { resample: "month" }, 72, 0.669],
  [["joint-month-labels.csv"], {}, 72, 0.669],
])("joint aligns %s", async (names, data, count, correlation) => {
  const datasets = await Promise.all(names.map(async (name) => (await read(name)).dataset));
  const result = await runAnalysis(
    { analysis: "joint", model: "gbm", data, others: names.slice(1).map(() => ({})) },
    datasets,
  );
  expect(result.statistics.observations).toBe(count);
  expect(Math.abs(result.model.correlation[0][1] - correlation)).toBeLessThan(0.03);
});
