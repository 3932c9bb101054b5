// Other files of the kinds in series-cases.test.ts, and clean ones that must be left alone.
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { DAY, HOUR, isoDate } from "../../../core/datasets/time.ts";
import { RandomStream } from "../../../core/numerics/random/stream.ts";
import { codesOf, readText, refusal, valuesOf } from "../../support/data.ts";
import {
  walk,
  weekdays,
  months,
  hours,
  partsOf,
  table,
  daily,
  doubtsOf,
  hourOf,
  monthName,
} from "../../support/series-files.ts";

describe("times", () => {
  it.each([
    ["year.quarter", "Period", months(40, 3), (y, m) => `${y}.${(+m + 2) / 3}`],
    ["quarter before year", "Quarter", months(40, 3), (y, m) => `${(+m + 2) / 3}Q${y.slice(2)}`],
    ["year.month with no zero", "Date", months(40), (y, m) => `${y}.${+m}`],
    ["bare years", "TIME", months(15, 12), (y) => y],
    ["year and period", "year,period", months(40), (y, m) => `${y},M${m}`],
    [
      "a year on its first quarter only",
      "Year,Quarter",
      months(40, 3),
      (y, m) => `${+m === 1 ? y : ""},${(+m + 2) / 3}`,
    ],
    ["the first of each month", "Date", months(40), (y, m) => `01/${m}/${y}`],
    ["Excel's short months", "Date", months(40), (y, m, d, time) => `${+y - 2000}-${monthName(time)}`],
    [
      "Japanese eras",
      "基準日",
      weekdays(200),
      (y, m, d, time) => `${time < Date.UTC(2019, 4) ? `H${y - 1988}` : "R1"}.${+m}.${+d}`,
    ],
    ["Taiwanese years that pass 99", "日期", weekdays(60, Date.UTC(2010, 11, 6)), (y, m, d) => `${y - 1911}/${m}/${d}`],
    ["day first with no marks", "Date", weekdays(60), (y, m, d) => `${d}${m}${y}`],
    ["SAS's days, by their weekends", "date", weekdays(60), (y, m, d, time) => (time - Date.UTC(1960, 0)) / DAY],
    ["a century digit", "Date", weekdays(60), (y, m, d) => `${y - 1900}${m}${d}`],
    ["Thai years", "Date", weekdays(60), (y, m, d) => `${d}/${m}/${+y + 543}`],
    ["fiscal years", "Year", months(12, 12), (y) => `${y}-${`${+y + 1}`.slice(2)}`],
    ["unnamed years and months", ",", months(40), (y, m, d, time) => `${y},${monthName(time)}`],
    [
      "hours named by their end",
      "Date,Hour Ending",
      hours(72),
      (y, m, d, time) => `${y}-${m}-${d},${hourOf(time) + 1}:00`,
    ],
    ["ISO hours", "period", hours(48), (y, m, d, time) => new Date(time).toISOString().slice(0, 13)],
    ["running seasons", "SEAS,YR", months(40), (y, m) => `${"DJFMAMJJASONDJ".slice(m - 1, +m + 2)},${y}`],
    [
      "epoch times under any name",
      ",Start",
      hours(48),
      (y, m, d, time) => `${(time - hours(1)[0]) / HOUR},${time / 1000}.0`,
    ],
    ["swapped ISO dates", "Date", weekdays(200), (y, m, d) => (d <= 12 ? `${y}-${d}-${m}` : `${y}-${m}-${d}`)],
    ["Tokyo's midnights", "Date", weekdays(60), (y, m, d, time) => new Date(time - 9 * HOUR).toISOString()],
    [
      "half-hour slots",
      "Date,時刻コード",
      hours(144, 0.5),
      (y, m, d, time) => `${y}/${m}/${d},${2 * hourOf(time) + 1}`,
    ],
    [
      "slots with no known name",
      "Date,Nr",
      hours(192, 0.25),
      (y, m, d, time) => `${y}${m}${d},${4 * hourOf(time) + 1}`,
    ],
    [
      "ranges of hours",
      "Date,Hours",
      hours(72),
      (y, m, d, time) => `${d}-${m}-${y},${`0${hourOf(time)}`.slice(-2)} - ${`0${hourOf(time) + 1}`.slice(-2)}`,
    ],
  ])("are read from %s", async (_, header, times, write) => {
    const imported = await readText(table(`${header},Value`, times, write));
    expect([[...imported.dataset.time], valuesOf(imported)]).toEqual([times, walk(times.length)]);
    expect(imported.summary.doubts).toBeUndefined();
  });

  it("are put back when they were sorted after a swap", async () => {
    const [header, ...rows] = table("Date,Close", weekdays(500), (y, m, d) =>
      d <= 12 ? `${y}-${d}-${m}` : `${y}-${m}-${d}`,
    ).split("\n");
    expect(valuesOf(await readText([header, ...rows.sort()].join("\n")))).toEqual(walk(500));
  });

  it("are a question where seconds and serial dates fit alike", async () => {
    const text = ["Time,Price", ...walk(50).map((price, i) => `${34_200 + i},${price}`)].join("\n");
    expect(await refusal(() => readText(text))).toMatchObject({ code: "ambiguous", field: "data.read.timeCoding" });
    expect((await readText(text, { timeCoding: "serial" })).summary.first).toBe("1993-08-19");
  });

  it("may be months across, or hours across", async () => {
    const values = walk(72);
    const rows = (width, lead) =>
      Array.from({ length: 72 / width }, (_, i) => [lead(i), ...values.slice(width * i, width * (i + 1)), 1]);
    const byYear = await readText(
      [["Year", ...months(12).map(monthName), "Annual"], ...rows(12, (i) => 2008 + i)].join("\n"),
    );
    const byDay = await readText(
      [["Date", ...hours(24).map((_, i) => `H${i + 1}`), "Base"], ...rows(24, (i) => `2024-01-${13 + i}`)].join("\n"),
    );
    expect([[...byYear.dataset.time], valuesOf(byYear)]).toEqual([months(72), values]);
    expect([[...byDay.dataset.time], valuesOf(byDay)]).toEqual([hours(72), values]);
  });

  it("may be fiscal years with months across, months with years across, or months under years", async () => {
    const [values, names] = [walk(72), months(72).map(monthName)];
    const fiscal = [
      ["FY", ...names.slice(9, 21)],
      ...[0, 1, 2, 3].map((i) => [2009 + i, ...values.slice(9 + 12 * i, 21 + 12 * i)]),
    ];
    const down = [
      ["Month", 2008, 2009, 2010, 2011, 2012, 2013],
      ...names.slice(0, 12).map((name, m) => [name, ...values.filter((_, i) => i % 12 === m)]),
    ];
    const under = [
      ["", ...names.map((name, i) => (name === "Jan" ? 2008 + i / 12 : ""))],
      ["Maturity", ...names],
      [5, ...values],
    ];
    for (const [rows, from, to] of [
      [fiscal, 9, 57],
      [down, 0, 72],
      [under, 0, 72],
    ]) {
      const imported = await readText(rows.join("\n"));
      expect([[...imported.dataset.time], valuesOf(imported)]).toEqual([
        months(72).slice(from, to),
        values.slice(from, to),
      ]);
    }
  });

  it("that are a step apart in two files lower a joint verdict", async () => {
    const [first, noise] = [walk(200), walk(200, 2, 0.004)];
    const second = first.map((value, i) => value * noise[i]);
    const codesAt = async (shift) => {
      const files = [daily(first, "A"), daily(second.slice(shift), "B")].map(
        async (text) => (await readText(text)).dataset,
      );
      return codesOf(await runAnalysis({ analysis: "joint", model: "gbm", others: [{}] }, await Promise.all(files)));
    };
    expect(await codesAt(1)).toContain("shifted-times");
    expect(await codesAt(0)).not.toContain("shifted-times");
  });

  it("do not run across a strip of 24 futures, nor come from a daily column of hours", async () => {
    const strip = weekdays(60).map((time, i) => [isoDate(time), ...hours(24).map((_, k) => walk(60)[i] + k / 10)]);
    expect((await readText([["Date", ...hours(24).map((_, k) => k + 1)], ...strip].join("\n"))).summary.rows).toBe(60);
    expect(
      (
        await readText(
          daily(
            walk(60).map((value) => Math.round(value / 4)),
            "Hours",
          ),
        )
      ).summary.defaultColumn,
    ).toBe("Hours");
  });

  it("of several frequencies in one column give the commonest", async () => {
    const coarse = months(16, 3).map((time) => `${partsOf(time)[0]} Q${(+partsOf(time)[1] + 2) / 3},1`);
    const text = table(
      ["Title,Output", "Release date,15-05-2025", ...coarse].join("\n"),
      months(48),
      (y, m, d, time) => `${y} ${monthName(time)}`,
    );
    expect(valuesOf(await readText(text), "Output")).toEqual(walk(48));
  });

  it("belong to the values that their heading names", async () => {
    const rows = weekdays(30).map(
      (time, i) => `${isoDate(time)},${walk(30)[i]},${i < 20 ? `${isoDate(time + 7 * DAY)},${i + 0.5}` : ","}`,
    );
    const { dataset } = await readText(["date_coal,coal,date_gas,gas", ...rows].join("\n"));
    expect(dataset.columns[1].values[dataset.time.indexOf(weekdays(6)[5])]).toBe(0.5);
  });

  it("of a thin market that never closes keep the calendar", async () => {
    const random = new RandomStream(3);
    const times = hours(3000, 0.5).filter(() => random.uniform() < 0.15);
    const { summary } = await readText(table("Time,Close", times, (y, m, d, time) => new Date(time).toISOString()));
    expect(summary.notes.join()).toMatch("in calendar time");
  });

  it("that are not understood are a doubt that names the column", async () => {
    const { summary } = await readText(table("Stage,Value", months(30), (y, m) => `FY${y}#${m}`));
    expect(summary.doubts).toEqual([{ code: "time-column", message: expect.stringContaining('"Stage"') }]);
  });
});

describe("keys", () => {
  const long = (names) =>
    [
      "Date,Name,Value",
      ...weekdays(30).flatMap((time, i) => names(i).map((name, k) => `${isoDate(time)},${name},${walk(30, k)[i]}`)),
    ].join("\n");

  it("that differ only invisibly are one", async () => {
    const { summary } = await readText(long((i) => [i % 2 ? "A\u00a0B" : "A B\u200b", "C"]));
    expect(summary.columns).toMatchObject([{ name: "A B", missing: 0 }, { name: "C" }]);
  });

  it("spelt in another case are one, and a code that is constant in each is not the default", async () => {
    const text = long((i) => [i === 0 ? "aa" : "AA", "BB"])
      .replace("Name,Value", "Name,PT,Load")
      .replace(/,(aa|BB),/gi, (key) => `${key}${key === ",BB," ? 7 : 3},`);
    expect((await readText(text)).summary).toMatchObject({ defaultColumn: "Load AA", columns: { length: 4 } });
  });

  it("that stand on their first row alone are filled down", async () => {
    const rows = ["A", "B"].flatMap((name, k) =>
      weekdays(20).map((time, i) => `${i ? "" : name},${isoDate(time)},${walk(20, k)[i]}`),
    );
    const imported = await readText(["Contract,Date,Close", ...rows].join("\n"), {
      roles: [{ column: "Contract", role: "key" }],
    });
    expect(valuesOf(imported, "B")).toEqual(walk(20, 1));
  });

  it("that are absent leave a doubt", async () =>
    expect(await doubtsOf(long(() => ["A", "A"]))).toEqual(["conflicting-rows"]));
});

describe("values", () => {
  it("in 32nds and eighths are read, and Swiss thousands stay", async () => {
    const read = async (cells) => valuesOf(await readText(daily(cells)));
    expect(await read(["110-16", "110-16+", "110-162", "99-31 1/4"])).toEqual([
      110.5, 110.515625, 110.5078125, 99.9765625,
    ]);
    expect(await read(["110'165", "110'170", "110'172", "110'317", "111'000"])).toEqual([
      110.515625, 110.53125, 110.5390625, 110.9921875, 111,
    ]);
    expect(await read(["450'2", "451'6", "449'0"])).toEqual([450.25, 451.75, 449]);
    expect(await read(["110'165", "110'870", "111'472", "110'317", "111'000"])).toEqual([
      110165, 110870, 111472, 110317, 111000,
    ]);
  });

  it("are missing by a plain code or by the user's, and are kept on request", async () => {
    const text = daily(walk(60).with(7, -999).with(9, "gap").with(11, 55));
    expect(valuesOf(await readText(text, { missing: ["GAP", 55] })).filter(Number.isNaN)).toHaveLength(3);
    expect(valuesOf(await readText(text, { asWritten: true }))[7]).toBe(-999);
  });

  it("take a rate cut for no split, and a peg for no returns", async () => {
    const random = new RandomStream(1);
    expect(await doubtsOf(daily(walk(200).map((value, i) => value / (i < 90 ? 50 : 500))))).toEqual([]);
    expect(await doubtsOf(daily(walk(200).map(() => 1 + random.normal() / 2000)))).toEqual([]);
  });

  it("keep the zeros of what is no price, with a doubt", async () => {
    const text = daily(walk(100).with(30, 0).with(60, 0), "Flow");
    expect([valuesOf(await readText(text))[30], await doubtsOf(text)]).toEqual([0, ["missing-code"]]);
  });

  it("keep a true zero and a true 99.99", async () => {
    for (const values of [
      walk(200).map((value) => Math.abs(Math.round(value - 80)) / 100),
      walk(200).map((value) => Math.min(99.99, Math.round(100 * value + 1900) / 100)),
    ])
      expect(valuesOf(await readText(daily(values)))).toEqual(values);
  });

  it.each([2, 3, 7, 1 / 10])("name a split of %d, which can be adjusted", async (factor) => {
    const text = daily(walk(200).map((value, i) => (i < 120 ? value * factor : value)));
    expect(await doubtsOf(text)).toEqual(["unadjusted-split"]);
    expect(valuesOf(await readText(text, { adjust: true }))).toEqual(
      walk(200).map((value) => expect.closeTo(value, 9)),
    );
  });

  it("raise no doubt and lose no row on clean series, however volatile", async () => {
    for (let seed = 0; seed < 100; seed++) {
      const values = walk(40 + 5 * seed, seed, 0.002 + seed / 2000);
      const imported = await readText(daily(values));
      expect([imported.dataset.doubts, valuesOf(imported)]).toEqual([undefined, values]);
    }
  });

  it("that are returns give the same fit as their prices, and spare the other columns", async () => {
    const prices = walk(301);
    const rows = weekdays(301).map(
      (time, i) => `${isoDate(time)},${prices[i]},${i ? 100 * Math.log(prices[i] / prices[i - 1]) : ""}`,
    );
    const { dataset } = await readText(["Date,Close,Move", ...rows].join("\n"));
    const fit = (data) => runAnalysis({ analysis: "estimate", model: "gbm", explore: false, data }, dataset);
    const [plain, cumulated] = [await fit({}), await fit({ column: "Move", returns: "log-percent" })];
    expect(cumulated.estimates.sigma.value).toBeCloseTo(plain.estimates.sigma.value, 4);
    expect(codesOf(plain)).not.toContain("looks-like-returns");
    expect((await refusal(() => fit({ column: "Move", returns: "decimal" }))).message).toMatch('choose "percent"');
  });
});
