import { describe, expect, it } from "vitest";
import { selectObservations } from "../../../core/datasets/observations.ts";
import { codesOf, readText, refusal } from "../../support/data.ts";

async function observe(text, selection = {}) {
  return selectObservations((await readText(text)).dataset, selection, 2);
}

const dated = (dates) => `date,price\n${dates.map((date, i) => `${date},${i + 1}`).join("\n")}`;
const days = (from, count, keep = () => true) =>
  Array.from({ length: count }, (_, i) => new Date(Date.parse(from) + i * 864e5))
    .filter(keep)
    .map((date) => date.toISOString().slice(0, 10));
const weekdays = (from, count) => days(from, count, (date) => date.getUTCDay() % 6 !== 0);
const stepsIn = ({ clock }, perYear) => [...clock.steps].map((step) => Math.round(step * perYear * 1e6) / 1e6);

describe("the step", () => {
  it("takes weekends and holidays as no time, and a longer gap in full", async () => {
    const dates = weekdays("2024-01-01", 60).filter(
      (date) => date !== "2024-01-15" && !(date >= "2024-02-05" && date <= "2024-02-09"),
    );
    const steps = stepsIn(await observe(dated(dates)), 252);
    expect(steps.filter((step) => step !== 1)).toEqual([6]);
  });

  it("follows a market that trades from Sunday to Thursday", async () => {
    expect(new Set(stepsIn(await observe(dated(days("2024-01-01", 60, (date) => date.getUTCDay() < 5))), 252))).toEqual(
      new Set([1]),
    );
  });

  it("uses calendar time for data on every day, and for weekly data", async () => {
    expect(new Set(stepsIn(await observe(dated(days("2024-01-01", 30))), 365))).toEqual(new Set([1]));
    expect(
      new Set(stepsIn(await observe(dated(days("2024-01-01", 90, (date) => date.getUTCDay() === 5))), 365)),
    ).toEqual(new Set([7]));
  });

  it("counts months of any length alike", async () => {
    expect(stepsIn(await observe(dated(["2024-01-31", "2024-02-29", "2024-03-28", "2024-05-31"])), 12)).toEqual([
      1, 1, 2,
    ]);
  });

  it("gives an exchange's session 1/252 year, and its night one step", async () => {
    const bars = weekdays("2024-01-01", 12).flatMap((day) => [10, 11, 12, 13].map((hour) => `${day} ${hour}:00`));
    expect(new Set(stepsIn(await observe(dated(bars)), 252 * 4))).toEqual(new Set([1]));
  });

  it("is forced by dt, and assumed aloud where there is no time", async () => {
    expect(stepsIn(await observe(dated(["2024-01-01", "2024-01-02", "2024-03-01"]), { dt: 0.5 }), 1)).toEqual([
      0.5, 0.5,
    ]);
    expect(codesOf(await observe("1\n3\n2\n"))).toEqual(["assumed-step"]);
  });
});

describe("a selection", () => {
  const text =
    "date,Brent price,WTI price\n2024-01-30,80,76\n2024-01-31,82,\n2024-02-01,84,70\n2024-02-01,85,68\n2024-02-02,90,60\n";

  it("reports missing values and repeated times, and keeps the last of a repeat", async () => {
    const observations = await observe(text, { column: "wti" });
    expect([...observations.values]).toEqual([76, 68, 60]);
    expect(codesOf(observations)).toEqual(["missing-values", "repeated-times"]);
  });

  it.each([
    [{ from: "2024-01-31", to: "2024-02-01" }, [82, 85]],
    [{ resample: "month" }, [82, 90]],
    [{ minus: "WTI" }, [4, 17, 30]],
    [{ over: "WTI", from: "2024-02-01" }, [1.25, 1.5]],
    [{ scale: 0.5, shift: -39, log: true, to: "2024-01-31" }, [0, Math.LN2]],
  ])("applies %j", async (selection, expected) => {
    expect([...(await observe(text, selection)).values]).toEqual(expected);
  });

  it.each([
    [{ column: "Brnt price" }, "data.column", /Did you mean "Brent price"/],
    [{ column: "price" }, "data.column", /fits several columns/],
    [{ from: "2024-02-30" }, "data.from", /must be a date/],
    [{ from: "2030-01-01" }, "data.from", /0 usable observations.*2024-01-30 to 2024-02-02/],
    [{ shift: -82, log: true }, "data.log", /2 values are zero or below, the first on 2024-01-30/],
    [{ minus: "Brent" }, "data.column", /is constant/],
  ])("refuses %j", async (selection, field, message) => {
    expect(await refusal(() => observe(text, selection))).toMatchObject({
      field,
      message: expect.stringMatching(message),
    });
  });
});
