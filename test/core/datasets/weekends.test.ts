import { describe, expect, it } from "vitest";
import { selectObservations } from "../../../core/datasets/observations.ts";
import { DAY, isoDate, weekdayOf } from "../../../core/datasets/time.ts";
import { RandomStream } from "../../../core/numerics/random/stream.ts";
import { codesOf, readText } from "../../support/data.ts";

/** Ten weeks from a Monday. `rests` says whether a day repeats the one before. */
async function observed(rests, selection = {}) {
  const random = new RandomStream(1);
  let price = 100;
  const rows = Array.from({ length: 70 }, (_, i) => {
    const time = Date.UTC(2024, 0, 1) + i * DAY;
    if (!rests(weekdayOf(time) % 6 === 0, random)) price += random.normal();
    return `${isoDate(time)},${price}`;
  });
  return selectObservations((await readText(`Date,Close\n${rows.join("\n")}`)).dataset, selection, 2);
}

describe("weekends", () => {
  it("that are filled forward are left out and counted, which gives trading days", async () => {
    const { values, clock, warnings } = await observed((isWeekend) => isWeekend);
    expect([values.length, clock.kind]).toEqual([50, "trading-days"]);
    expect(warnings).toEqual([
      { code: "filled-weekends", message: expect.stringMatching(/^20 weekend rows.*2024-01-06/) },
    ]);
  });

  it.each([
    ["the market trades on them", () => false, {}],
    ["every day is as stale", (_, random) => random.uniform() < 0.9, {}],
    ["the step is given as a calendar day", (isWeekend) => isWeekend, { dt: 1 / 365 }],
  ])("stay if %s", async (_, rests, selection) => {
    const observations = await observed(rests, selection);
    expect([observations.values.length, codesOf(observations)]).toEqual([70, []]);
  });
});
